import type { Topic } from '../language.ts';

export const WKT = {
  'wkt.expectedType': {
    en: 'A geometry type is expected at character {at}.',
    fr: 'Un type de géométrie est attendu au caractère {at}.',
    de: 'Bei Zeichen {at} wird ein Geometrietyp erwartet.',
  },
  'wkt.expectedOpening': {
    en: 'An opening bracket is expected at character {at}.',
    fr: 'Une parenthèse ouvrante est attendue au caractère {at}.',
    de: 'Bei Zeichen {at} wird eine öffnende Klammer erwartet.',
  },
  'wkt.expectedClosing': {
    en: 'A closing bracket is expected at character {at}.',
    fr: 'Une parenthèse fermante est attendue au caractère {at}.',
    de: 'Bei Zeichen {at} wird eine schließende Klammer erwartet.',
  },
  'wkt.expectedPosition': {
    en: 'A pair of numbers is expected at character {at}.',
    fr: 'Une paire de nombres est attendue au caractère {at}.',
    de: 'Bei Zeichen {at} wird ein Zahlenpaar erwartet.',
  },
  'wkt.expectedEnd': {
    en: 'The end is expected at character {at}.',
    fr: 'La fin du texte est attendue au caractère {at}.',
    de: 'Bei Zeichen {at} wird das Ende erwartet.',
  },
  'wkt.mixedParts': {
    en: 'The parts of the geometry differ in dimensions.',
    fr: 'Les parties de la géométrie n’ont pas les mêmes dimensions.',
    de: 'Die Teile der Geometrie haben verschiedene Dimensionen.',
  },
  'wkt.mixedPoints': {
    en: 'The points of the geometry differ in dimensions.',
    fr: 'Les points de la géométrie n’ont pas les mêmes dimensions.',
    de: 'Die Punkte der Geometrie haben verschiedene Dimensionen.',
  },
  'wkt.otherDimensions': {
    en: 'The points do not have the dimensions that the geometry names.',
    fr: 'Les points n’ont pas les dimensions que la géométrie annonce.',
    de: 'Die Punkte haben nicht die Dimensionen, die die Geometrie angibt.',
  },
  'wkt.tooDeep': {
    en: 'The geometry nests more than {levels, number} deep.',
    fr: 'La géométrie a plus de {levels, number} niveaux imbriqués.',
    de: 'Die Geometrie ist mehr als {levels, number} Ebenen tief verschachtelt.',
  },
  'wkt.gap': {
    en: 'A curve has a gap.',
    fr: 'Une courbe est interrompue.',
    de: 'Eine Kurve hat eine Lücke.',
  },
  'wkt.shortLine': {
    en: 'A line needs two points.',
    fr: 'Une ligne a besoin de deux points.',
    de: 'Eine Linie braucht zwei Punkte.',
  },
  'wkt.shortArc': {
    en: 'An arc needs three points.',
    fr: 'Un arc a besoin de trois points.',
    de: 'Ein Bogen braucht drei Punkte.',
  },
  'wkt.badTriangle': {
    en: 'A triangle needs four points.',
    fr: 'Un triangle a besoin de quatre points.',
    de: 'Ein Dreieck braucht vier Punkte.',
  },
  'wkt.shortRing': {
    en: 'A ring needs four points.',
    fr: 'Un anneau a besoin de quatre points.',
    de: 'Ein Ring braucht vier Punkte.',
  },
  'wkt.openRing': {
    en: 'A ring is not closed.',
    fr: 'Un anneau n’est pas fermé.',
    de: 'Ein Ring ist nicht geschlossen.',
  },
  'wkt.wrongMember': {
    en: 'A {owner} cannot hold a {member}.',
    fr: 'Une géométrie {owner} ne peut pas contenir de {member}.',
    de: 'Eine Geometrie vom Typ {owner} kann kein {member} enthalten.',
  },
  'wkt.emptyPart': {
    en: 'A part of a {owner} is empty.',
    fr: 'Une partie d’une géométrie {owner} est vide.',
    de: 'Ein Teil einer Geometrie vom Typ {owner} ist leer.',
  },
  'wkt.hugeNumber': {
    en: 'A number is too large.',
    fr: 'Un nombre est trop grand.',
    de: 'Eine Zahl ist zu groß.',
  },
  'wkt.unknownNotation': {
    en: 'The text is neither WKT nor GeoJSON.',
    fr: 'Le texte n’est ni du WKT ni du GeoJSON.',
    de: 'Der Text ist weder WKT noch GeoJSON.',
  },
  'wkt.hasSrid': {
    en: 'The text must not name an SRID.',
    fr: 'Le texte ne doit pas indiquer de SRID.',
    de: 'Der Text darf keine SRID nennen.',
  },
  'wkt.damagedWkb': {
    en: 'The text starts like WKB in hex, but is cut off or damaged.',
    fr: 'Le texte commence comme du WKB en hexadécimal, mais il est tronqué ou endommagé.',
    de: 'Der Text beginnt wie hexadezimales WKB, ist aber abgeschnitten oder beschädigt.',
  },
  'wkt.unknownCrs': {
    en: 'The geometry\'s "crs" is not an EPSG code.',
    fr: 'Le « crs » de la géométrie n’est pas un code EPSG.',
    de: 'Das „crs“ der Geometrie ist kein EPSG-Code.',
  },
} as const satisfies Topic;
