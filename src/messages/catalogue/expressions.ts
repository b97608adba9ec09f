import type { Topic } from '../language.ts';

export const EXPRESSIONS = {
  'expressions.unexpected': {
    en: 'The expression has an unexpected "{found}" at character {position}.',
    fr: 'L’expression contient « {found} », inattendu, au caractère {position}.',
    de: 'Der Ausdruck enthält bei Zeichen {position} unerwartet „{found}“.',
  },
  'expressions.unclosedQuote': {
    en: 'The quotation mark at character {position} is never closed.',
    fr: 'Le guillemet du caractère {position} n’est jamais fermé.',
    de: 'Das Anführungszeichen bei Zeichen {position} wird nie geschlossen.',
  },
  'expressions.endsEarly': {
    en: 'The expression ends too early.',
    fr: 'L’expression se termine trop tôt.',
    de: 'Der Ausdruck endet zu früh.',
  },
  'expressions.tooLarge': {
    en: 'The expression, or a number in it, is too large.',
    fr: 'L’expression, ou l’un de ses nombres, est trop grande.',
    de: 'Der Ausdruck oder eine Zahl darin ist zu groß.',
  },
  'expressions.unknownField': {
    en: 'The layer has no field "{name}".',
    fr: 'La couche n’a pas de champ « {name} ».',
    de: 'Der Layer hat kein Feld „{name}“.',
  },
  'expressions.unsupportedField': {
    en: 'The field "{name}" has the type {type}, which is not supported in expressions.',
    fr: 'Le champ « {name} » est de type {type}, qui n’est pas pris en charge dans les expressions.',
    de: 'Das Feld „{name}“ hat den Typ {type}, der in Ausdrücken nicht unterstützt wird.',
  },
  'expressions.unknownVariable': {
    en: 'The variable @{name} is not known here. Define it in the properties of the project.',
    fr: 'La variable @{name} est inconnue ici. Définissez-la dans les propriétés du projet.',
    de: 'Die Variable @{name} ist hier unbekannt. Legen Sie sie in den Projekteigenschaften an.',
  },
  'expressions.unknownLayer': {
    en: 'The project has no layer "{name}".',
    fr: 'Le projet n’a pas de couche « {name} ».',
    de: 'Das Projekt hat keinen Layer „{name}“.',
  },
  'expressions.unreadableLayer': {
    en: 'The layer "{name}" cannot be read here. {reason}',
    fr: 'La couche « {name} » ne peut pas être lue ici. {reason}',
    de: 'Der Layer „{name}“ kann hier nicht gelesen werden. {reason}',
  },
  'expressions.unsupportedFunction': {
    en: 'The function "{name}" is not supported.',
    fr: 'La fonction « {name} » n’est pas prise en charge.',
    de: 'Die Funktion „{name}“ wird nicht unterstützt.',
  },
  'expressions.wrongArguments': {
    en: 'The arguments do not fit the supported form, {signature}.',
    fr: 'Les arguments ne correspondent pas à la forme prise en charge, {signature}.',
    de: 'Die Argumente passen nicht zur unterstützten Form {signature}.',
  },
  'expressions.unsupportedArgument': {
    en: 'The function "{name}" is not supported with the argument "{value}".',
    fr: 'La fonction « {name} » n’est pas prise en charge avec l’argument « {value} ».',
    de: 'Die Funktion „{name}“ wird mit dem Argument „{value}“ nicht unterstützt.',
  },
  'expressions.needsConstant': {
    en: '"{name}" is supported only where its names, patterns and formats are written out, not computed.',
    fr: '« {name} » n’est pris en charge que si ses noms, motifs et formats sont écrits tels quels, et non calculés.',
    de: '„{name}“ wird nur unterstützt, wenn Namen, Muster und Formate ausgeschrieben und nicht berechnet sind.',
  },
  'expressions.unsupportedTypes': {
    en: '"{name}" is not supported for these types: {types}.',
    fr: '« {name} » n’est pas pris en charge pour ces types : {types}.',
    de: '„{name}“ wird für diese Typen nicht unterstützt: {types}.',
  },
  'expressions.cannotConvert': {
    en: 'A value of the type "{from}" stands where the type "{to}" is needed.',
    fr: 'Une valeur de type « {from} » se trouve là où il faut le type « {to} ».',
    de: 'Ein Wert vom Typ „{from}“ steht dort, wo der Typ „{to}“ nötig ist.',
  },
  'expressions.unknownNull': {
    en: 'In QGIS, "{operator}" has no fixed result here for an empty value. Put coalesce() around its operands.',
    fr: 'Dans QGIS, « {operator} » n’a pas ici de résultat fixe pour une valeur vide. Entourez ses opérandes de coalesce().',
    de: 'In QGIS hat „{operator}“ hier für einen leeren Wert kein festes Ergebnis. Setzen Sie die Operanden in coalesce().',
  },
  'expressions.needsForm': {
    en: '"{name}" has a value only in the filter of a value relation.',
    fr: '« {name} » n’a de valeur que dans le filtre d’une valeur relationnelle.',
    de: '„{name}“ hat nur im Filter einer Wertbeziehung einen Wert.',
  },
  'expressions.noFeatureId': {
    en: '$id is supported only for the own features of a layer whose key is one whole number.',
    fr: '$id n’est pris en charge que pour les propres objets d’une couche dont la clé est un seul entier.',
    de: '$id wird nur für die eigenen Objekte eines Layers unterstützt, dessen Schlüssel eine ganze Zahl ist.',
  },
  'expressions.unsupportedPattern': {
    en: '"{part}" is not supported in this regular expression.',
    fr: '« {part} » n’est pas pris en charge dans cette expression régulière.',
    de: '„{part}“ wird in diesem regulären Ausdruck nicht unterstützt.',
  },
  'expressions.invalidPattern': {
    en: '"{pattern}" is not a valid regular expression.',
    fr: '« {pattern} » n’est pas une expression régulière valide.',
    de: '„{pattern}“ ist kein gültiger regulärer Ausdruck.',
  },
  'expressions.unsupportedDateFormat': {
    en: '"{code}" is not supported in this date format.',
    fr: '« {code} » n’est pas pris en charge dans ce format de date.',
    de: '„{code}“ wird in diesem Datumsformat nicht unterstützt.',
  },
  'expressions.unsupportedEllipsoid': {
    en: 'The project measures on the ellipsoid {ellipsoid}. Only WGS 84 and GRS 1980 are supported.',
    fr: 'Le projet mesure sur l’ellipsoïde {ellipsoid}. Seuls WGS 84 et GRS 1980 sont pris en charge.',
    de: 'Das Projekt misst auf dem Ellipsoid {ellipsoid}. Nur WGS 84 und GRS 1980 werden unterstützt.',
  },
  'expressions.unsupportedUnit': {
    en: 'The project measures in "{unit}", which is not supported for this layer. Use area(), length() or perimeter().',
    fr: 'Le projet mesure en « {unit} », ce qui n’est pas pris en charge pour cette couche. Utilisez area(), length() ou perimeter().',
    de: 'Das Projekt misst in „{unit}“, was für diesen Layer nicht unterstützt wird. Verwenden Sie area(), length() oder perimeter().',
  },
  'expressions.type.null': { en: 'NULL', fr: 'NULL', de: 'NULL' },
  'expressions.type.boolean': { en: 'boolean', fr: 'booléen', de: 'Wahrheitswert' },
  'expressions.type.condition': { en: 'condition', fr: 'condition', de: 'Bedingung' },
  'expressions.type.integer': { en: 'whole number', fr: 'nombre entier', de: 'ganze Zahl' },
  'expressions.type.real': { en: 'number', fr: 'nombre', de: 'Zahl' },
  'expressions.type.text': { en: 'text', fr: 'texte', de: 'Text' },
  'expressions.type.date': { en: 'date', fr: 'date', de: 'Datum' },
  'expressions.type.datetime': { en: 'date and time', fr: 'date et heure', de: 'Datum und Uhrzeit' },
  'expressions.type.time': { en: 'time', fr: 'heure', de: 'Uhrzeit' },
  'expressions.type.interval': { en: 'interval', fr: 'intervalle', de: 'Intervall' },
  'expressions.type.geometry': { en: 'geometry', fr: 'géométrie', de: 'Geometrie' },
  'expressions.type.array': { en: 'array', fr: 'tableau', de: 'Array' },
  'expressions.type.feature': { en: 'feature', fr: 'objet', de: 'Objekt' },
  'expressions.type.mixed': {
    en: 'different from row to row',
    fr: 'différent d’une ligne à l’autre',
    de: 'von Zeile zu Zeile verschieden',
  },
} as const satisfies Topic;
