import type { Topic } from '../language.ts';

/** What is said of a row's position, and of the columns that hold it. */
export const POSITIONS = {
  'positions.zero': {
    en: 'The position is 0, 0, which is what a device or a formula gives when it has none. Correct it, or add zero_position to {setting} if it is meant.',
    fr: 'La position est 0, 0 : c’est ce qu’un appareil ou une formule donne faute de position. Corrigez-la, ou ajoutez zero_position à {setting} si elle est voulue.',
    de: 'Die Position ist 0, 0. Das liefern Geräte oder Formeln, wenn sie keine Position haben. Korrigieren Sie sie, oder tragen Sie zero_position unter {setting} ein, wenn sie so gemeint ist.',
  },
  'positions.zero.inPanel': {
    en: 'The position is 0, 0, which is what a device or a formula gives when it has none. Correct it, or use {setting} if it is meant.',
    fr: 'La position est 0, 0 : c’est ce qu’un appareil ou une formule donne faute de position. Corrigez-la, ou utilisez {setting} si elle est voulue.',
    de: 'Die Position ist 0, 0. Das liefern Geräte oder Formeln, wenn sie keine Position haben. Korrigieren Sie sie, oder wählen Sie {setting}, wenn sie so gemeint ist.',
  },
  'positions.acceptedZero': {
    en: 'The position is 0, 0, and is accepted as it is.',
    fr: 'La position est 0, 0, et elle est acceptée telle quelle.',
    de: 'Die Position ist 0, 0 und wird so angenommen.',
  },
  'positions.wrapped': {
    en: 'The longitude is past 180, and is read as a western one: 350 becomes -10.',
    fr: 'La longitude dépasse 180 et est lue comme une longitude ouest : 350 devient -10.',
    de: 'Die Länge liegt über 180 und wird als westliche Länge gelesen: Aus 350 wird -10.',
  },
  'positions.hugeZ': {
    en: 'The Z is too large to be stored.',
    fr: 'Le Z est trop grand pour être enregistré.',
    de: 'Der Z-Wert ist zu groß, um gespeichert zu werden.',
  },
  'positions.disagree': {
    en: 'The row has a different geometry under "{other}". Which one counts? Map it with {columns}, or set {source} in the action.',
    fr: 'La ligne a une autre géométrie sous « {other} ». Laquelle faut-il lire ? Associez-la avec {columns}, ou réglez {source} dans l’action.',
    de: 'Die Zeile hat unter „{other}“ eine andere Geometrie. Welche gilt? Ordnen Sie sie mit {columns} zu, oder setzen Sie {source} in der Aktion.',
  },
  'positions.disagree.inPanel': {
    en: 'The row has a different geometry under "{other}". Which one counts? Choose it under {columns}.',
    fr: 'La ligne a une autre géométrie sous « {other} ». Laquelle faut-il lire ? Choisissez-la sous {columns}.',
    de: 'Die Zeile hat unter „{other}“ eine andere Geometrie. Welche gilt? Wählen Sie sie unter {columns}.',
  },
  'positions.saysLongitudeFirst': {
    en: 'The header "{header}" suggests that the longitude comes first, but the latitude is read first. If that is wrong, map the column as lonlat with {setting}.',
    fr: 'L’en-tête « {header} » suggère que la longitude vient en premier, mais c’est la latitude qui est lue d’abord. Si c’est une erreur, associez la colonne à lonlat avec {setting}.',
    de: 'Die Überschrift „{header}“ legt nahe, dass die Länge zuerst steht, aber die Breite wird zuerst gelesen. Wenn das falsch ist, ordnen Sie die Spalte mit {setting} als lonlat zu.',
  },
  'positions.saysLatitudeFirst': {
    en: 'The header "{header}" suggests that the latitude comes first, but the longitude is read first. If that is wrong, map the column as latlon with {setting}.',
    fr: 'L’en-tête « {header} » suggère que la latitude vient en premier, mais c’est la longitude qui est lue d’abord. Si c’est une erreur, associez la colonne à latlon avec {setting}.',
    de: 'Die Überschrift „{header}“ legt nahe, dass die Breite zuerst steht, aber die Länge wird zuerst gelesen. Wenn das falsch ist, ordnen Sie die Spalte mit {setting} als latlon zu.',
  },
  'positions.unknownKey': {
    en: 'The action\'s "columns" maps "{name}", which is not a name that it imports, so that mapping has no effect.',
    fr: 'Le réglage « columns » de l’action associe « {name} », qui n’est pas un nom qu’elle importe : cette association est sans effet.',
    de: 'Die Einstellung „columns“ der Aktion ordnet „{name}“ zu. Diesen Namen importiert sie nicht, die Zuordnung hat also keine Wirkung.',
  },
  'positions.curveConverted': {
    en: 'The geometry has curves, which the table cannot keep. They are converted to short straight segments.',
    fr: 'La géométrie comporte des courbes, que la table ne peut pas conserver. Elles sont converties en courts segments droits.',
    de: 'Die Geometrie enthält Kurven, die die Tabelle nicht speichern kann. Sie werden in kurze gerade Abschnitte umgewandelt.',
  },
} as const satisfies Topic;
