import type { Topic } from '../language.ts';

/** The labels of the checks that every import makes, and what they say of a value. */
export const CHECKS = {
  'checks.inColumn': { en: '"{header}": {reason}', fr: '« {header} » : {reason}', de: '„{header}“: {reason}' },
  'checks.missingId': {
    en: '"{header}" is empty, but it names each row',
    fr: '« {header} » est vide, alors que cette colonne identifie chaque ligne',
    de: '„{header}“ ist leer, bezeichnet aber jede Zeile',
  },
  'checks.notNull': {
    en: '"{header}" is empty, but the table needs a value',
    fr: '« {header} » est vide, alors que la table demande une valeur',
    de: '„{header}“ ist leer, aber die Tabelle braucht einen Wert',
  },
  'checks.integerRange': {
    en: 'The value is past the greatest whole number that the column can hold, {greatest}.',
    fr: 'La valeur dépasse le plus grand entier que la colonne peut contenir, {greatest}.',
    de: 'Der Wert übersteigt die größte ganze Zahl, die die Spalte aufnehmen kann: {greatest}.',
  },
  'checks.floatRange': {
    en: 'The value is too large or too small to be stored.',
    fr: 'La valeur est trop grande ou trop petite pour être enregistrée.',
    de: 'Der Wert ist zu groß oder zu klein, um gespeichert zu werden.',
  },
  'checks.numericRange': {
    en: 'The value has more than {count, plural, one {# digit} other {# digits}} before the decimal sign.',
    fr: 'La valeur a plus de {count, plural, one {# chiffre} other {# chiffres}} avant le signe décimal.',
    de: 'Der Wert hat mehr als {count, plural, one {# Stelle} other {# Stellen}} vor dem Dezimalzeichen.',
  },
  'checks.notInEnum': {
    en: 'The value is not one of {values}.',
    fr: 'La valeur ne fait pas partie de {values}.',
    de: 'Der Wert ist keiner von {values}.',
  },
  'checks.tooLong': {
    en: 'The value is longer than {count, plural, one {# character} other {# characters}}.',
    fr: 'La valeur dépasse {count, plural, one {# caractère} other {# caractères}}.',
    de: 'Der Wert ist länger als {count, number} Zeichen.',
  },
  'checks.rounded': {
    en: 'The value is rounded to {count, plural, one {# decimal} other {# decimals}}.',
    fr: 'La valeur est arrondie à {count, plural, one {# décimale} other {# décimales}}.',
    de: 'Der Wert wird auf {count, plural, one {# Nachkommastelle} other {# Nachkommastellen}} gerundet.',
  },
  'checks.notOfType': {
    en: 'The value is not of the type {type}.',
    fr: 'La valeur n’est pas du type {type}.',
    de: 'Der Wert ist nicht vom Typ {type}.',
  },
  'checks.swapped': {
    en: 'The coordinates are out of range, but would fit the other way round: longitude and latitude seem swapped. Map them the other way round with {setting}.',
    fr: 'Les coordonnées sont hors limites, mais conviendraient dans l’autre ordre : la longitude et la latitude semblent inversées. Associez-les dans l’autre sens avec {setting}.',
    de: 'Die Koordinaten liegen außerhalb des Bereichs, würden aber umgekehrt passen: Länge und Breite scheinen vertauscht. Ordnen Sie sie unter {setting} umgekehrt zu.',
  },
  'checks.notDegrees': {
    en: 'The coordinates are out of range for degrees. If they are in a projected CRS, set {srid}. Otherwise choose other columns with {columns}.',
    fr: 'Les coordonnées sont hors limites pour des degrés. Si elles sont dans un SCR projeté, réglez {srid}. Sinon, choisissez d’autres colonnes avec {columns}.',
    de: 'Die Koordinaten sind für Grad zu groß. Wenn sie in einem projizierten KBS vorliegen, setzen Sie {srid}. Wählen Sie sonst mit {columns} andere Spalten.',
  },
  'checks.degrees': {
    en: 'The coordinates look like degrees, not like EPSG:{srid}: set {setting} to 4326.',
    fr: 'Les coordonnées ressemblent à des degrés, pas à EPSG:{srid} : réglez {setting} sur 4326.',
    de: 'Die Koordinaten sehen nach Grad aus, nicht nach EPSG:{srid}: Setzen Sie {setting} auf 4326.',
  },
  'checks.outsideArea': {
    en: 'The coordinates lie far outside the area of EPSG:{srid} ({name}). They may be swapped, or in another CRS: check {setting}.',
    fr: 'Les coordonnées sont loin de la zone de EPSG:{srid} ({name}). Elles sont peut-être inversées, ou dans un autre SCR : vérifiez {setting}.',
    de: 'Die Koordinaten liegen weit außerhalb des Gebiets von EPSG:{srid} ({name}). Sie sind vielleicht vertauscht oder in einem anderen KBS: Prüfen Sie {setting}.',
  },
  'checks.notWkt': {
    en: 'The value is not a geometry in WKT.',
    fr: 'La valeur n’est pas une géométrie en WKT.',
    de: 'Der Wert ist keine Geometrie in WKT.',
  },
  'checks.missingPosition': {
    en: 'The cell is empty, but every row needs its position.',
    fr: 'La cellule est vide, alors que chaque ligne doit avoir sa position.',
    de: 'Die Zelle ist leer, aber jede Zeile braucht ihre Position.',
  },
  'checks.notAPair': {
    en: 'The value is not a pair such as "43.61, 3.87".',
    fr: 'La valeur n’est pas une paire telle que « 43.61, 3.87 ».',
    de: 'Der Wert ist kein Paar wie „43.61, 3.87“.',
  },
  'checks.unknownSrid': {
    en: 'The geometry names an SRID that is not an EPSG code.',
    fr: 'La géométrie cite un SRID qui n’est pas un code EPSG.',
    de: 'Die Geometrie nennt eine SRID, die kein EPSG-Code ist.',
  },
  'checks.dimensionDropped': {
    en: 'The geometry has a Z or an M, which the table does not keep.',
    fr: 'La géométrie a un Z ou un M, que la table ne conserve pas.',
    de: 'Die Geometrie hat ein Z oder ein M, das die Tabelle nicht speichert.',
  },
  'checks.dimensionAdded': {
    en: 'The geometry lacks the Z or M of the table, which is set to 0.',
    fr: 'La géométrie n’a pas le Z ou le M de la table, qui est mis à 0.',
    de: 'Der Geometrie fehlt das Z oder M der Tabelle. Es wird auf 0 gesetzt.',
  },
  'checks.nearOrigin': {
    en: 'The position looks like degrees, but is read as a place near the origin of the CRS: check {setting}.',
    fr: 'La position ressemble à des degrés, mais elle est lue comme un lieu proche de l’origine du SCR : vérifiez {setting}.',
    de: 'Die Position sieht nach Grad aus, wird aber als Ort nahe dem Ursprung des KBS gelesen: Prüfen Sie {setting}.',
  },
  'checks.wrongGeometryType': {
    en: 'The geometry is not a {type}, as the table needs.',
    fr: 'La géométrie n’est pas du type {type}, que demande la table.',
    de: 'Die Geometrie ist nicht vom Typ {type}, den die Tabelle braucht.',
  },
  'checks.invalidGeometry': {
    en: 'The geometry is not valid',
    fr: 'La géométrie n’est pas valide',
    de: 'Die Geometrie ist ungültig',
  },
  'checks.invalidGeometryReason': {
    en: '{key, select, selfintersection {Self-intersection} ringselfintersection {Self-intersection of a ring} holeliesoutsideshell {A hole outside its polygon} holesarenested {A hole within a hole} nestedshells {A polygon within another} interiorisdisconnected {An interior that is cut in two} duplicaterings {A repeated ring} toofewpointsingeometrycomponent {Too few points} other {{reason}}} at {place}',
    fr: '{key, select, selfintersection {Auto-intersection} ringselfintersection {Auto-intersection d’un anneau} holeliesoutsideshell {Un trou hors de son polygone} holesarenested {Un trou dans un trou} nestedshells {Un polygone dans un autre} interiorisdisconnected {Un intérieur coupé en deux} duplicaterings {Un anneau répété} toofewpointsingeometrycomponent {Trop peu de points} other {{reason}}} en {place}',
    de: '{key, select, selfintersection {Selbstüberschneidung} ringselfintersection {Selbstüberschneidung eines Rings} holeliesoutsideshell {Ein Loch außerhalb seines Polygons} holesarenested {Ein Loch in einem Loch} nestedshells {Ein Polygon in einem anderen} interiorisdisconnected {Ein zweigeteiltes Inneres} duplicaterings {Ein doppelter Ring} toofewpointsingeometrycomponent {Zu wenige Punkte} other {{reason}}} bei {place}',
  },
  'checks.malformedRow': {
    en: 'The row does not fit the header. Correct it, or list its line in {setting} if it is not data.',
    fr: 'La ligne ne correspond pas à l’en-tête. Corrigez-la, ou ajoutez son numéro à {setting} si ce ne sont pas des données.',
    de: 'Die Zeile passt nicht zur Kopfzeile. Korrigieren Sie sie, oder tragen Sie ihre Nummer unter {setting} ein, wenn sie keine Daten enthält.',
  },
  'checks.unreadableCell': {
    en: 'A cell has no usable value',
    fr: 'Une cellule n’a pas de valeur utilisable',
    de: 'Eine Zelle hat keinen brauchbaren Wert',
  },
  'checks.duplicate': {
    en: 'The table already has this row',
    fr: 'La table contient déjà cette ligne',
    de: 'Die Tabelle enthält diese Zeile bereits',
  },
  'checks.cannotBeWorkedOut': {
    en: 'The rule cannot be worked out for these values',
    fr: 'La règle ne peut pas être évaluée pour ces valeurs',
    de: 'Die Regel lässt sich für diese Werte nicht auswerten',
  },
  'checks.outsideFeature': {
    en: 'The row does not lie within the feature that was clicked',
    fr: 'La ligne ne se trouve pas dans l’objet cliqué',
    de: 'Die Zeile liegt nicht im angeklickten Objekt',
  },
  'checks.sameAsLine': {
    en: 'The same as on line {line}',
    fr: 'Identique à la ligne {line}',
    de: 'Wie in Zeile {line}',
  },
  'checks.repeatedId': {
    en: '"{header}" must differ in every row',
    fr: '« {header} » doit être différent à chaque ligne',
    de: '„{header}“ muss in jeder Zeile verschieden sein',
  },
  'checks.repeatedKey': {
    en: 'Several rows have the same {columns}',
    fr: 'Plusieurs lignes ont la même valeur de {columns}',
    de: 'Mehrere Zeilen haben denselben Wert in {columns}',
  },
  'checks.repeatedRow': {
    en: 'Several rows are the same in every imported column',
    fr: 'Plusieurs lignes sont identiques dans toutes les colonnes importées',
    de: 'Mehrere Zeilen sind in allen importierten Spalten gleich',
  },
  'checks.severalMatches': {
    en: 'Several rows of the table have this key',
    fr: 'Plusieurs lignes de la table ont cette clé',
    de: 'Mehrere Zeilen der Tabelle haben diesen Schlüssel',
  },
  'checks.unknownId': {
    en: 'No row of the table has this id',
    fr: 'Aucune ligne de la table n’a cet identifiant',
    de: 'Keine Zeile der Tabelle hat diese ID',
  },
  'checks.rowNotEditable': {
    en: 'The row with this key lies outside the layer, the clicked feature or what you may change',
    fr: 'La ligne qui a cette clé est hors de la couche, de l’objet cliqué ou de ce que vous pouvez modifier',
    de: 'Die Zeile mit diesem Schlüssel liegt außerhalb des Layers, des angeklickten Objekts oder dessen, was Sie ändern dürfen',
  },
  'checks.tableNeedsValue': {
    en: 'The table needs a value in "{column}"',
    fr: 'La table demande une valeur dans « {column} »',
    de: 'Die Tabelle braucht einen Wert in „{column}“',
  },
  'checks.foreignKey': {
    en: '{count, plural, =0 {The row} other {{columns}}} must refer to an existing row of another table ({constraint})',
    fr: '{count, plural, =0 {La ligne doit} one {{columns} doit} other {{columns} doivent}} désigner une ligne existante d’une autre table ({constraint})',
    de: '{count, plural, =0 {Die Zeile muss} one {{columns} muss} other {{columns} müssen}} auf eine vorhandene Zeile einer anderen Tabelle verweisen ({constraint})',
  },
  'checks.unique': {
    en: '{count, plural, =0 {The row} other {{columns}}} must be unique, but another row has the same value ({constraint})',
    fr: '{count, plural, =0 {La ligne} other {La valeur de {columns}}} doit être unique, mais une autre ligne a la même valeur ({constraint})',
    de: '{count, plural, =0 {Die Zeile} other {Der Wert von {columns}}} muss eindeutig sein, aber eine andere Zeile hat denselben Wert ({constraint})',
  },
  'checks.tableCheck': {
    en: '{count, plural, =0 {The row} other {{columns}}} breaks a check of the table ({constraint})',
    fr: '{count, plural, =0 {La ligne} other {La valeur de {columns}}} enfreint une contrainte de la table ({constraint})',
    de: '{count, plural, =0 {Die Zeile} other {Der Wert von {columns}}} verletzt eine Bedingung der Tabelle ({constraint})',
  },
  'checks.exclusion': {
    en: '{count, plural, =0 {The row} other {{columns}}} conflicts with another row ({constraint})',
    fr: '{count, plural, =0 {La ligne} other {La valeur de {columns}}} est en conflit avec une autre ligne ({constraint})',
    de: '{count, plural, =0 {Die Zeile} other {Der Wert von {columns}}} steht im Konflikt mit einer anderen Zeile ({constraint})',
  },
  'checks.refused': {
    en: 'The table refuses the row',
    fr: 'La table refuse la ligne',
    de: 'Die Tabelle lehnt die Zeile ab',
  },
  'checks.roundedToMultiple': {
    en: 'The value is rounded to a multiple of {step, number}.',
    fr: 'La valeur est arrondie à un multiple de {step, number}.',
    de: 'Der Wert wird auf ein Vielfaches von {step, number} gerundet.',
  },
  'checks.roundedFloat': {
    en: 'The number has more digits than the column keeps, and is rounded.',
    fr: 'Le nombre a plus de chiffres que la colonne n’en conserve, et il est arrondi.',
    de: 'Die Zahl hat mehr Stellen, als die Spalte speichert, und wird gerundet.',
  },
  'checks.roundedSeconds': {
    en: 'The seconds are rounded to {count, plural, one {# decimal} other {# decimals}}.',
    fr: 'Les secondes sont arrondies à {count, plural, one {# décimale} other {# décimales}}.',
    de: 'Die Sekunden werden auf {count, plural, one {# Nachkommastelle} other {# Nachkommastellen}} gerundet.',
  },
  'checks.roundedDuration': {
    en: 'The duration is more precise than the type {type} can hold, and is cut or rounded.',
    fr: 'La durée est plus précise que ne le permet le type {type}, et elle est tronquée ou arrondie.',
    de: 'Die Dauer ist genauer, als der Typ {type} erlaubt, und wird gekürzt oder gerundet.',
  },
  'checks.durationNeedsUnit': {
    en: 'The duration has no unit. Write it like "90 minutes" or "01:30:00".',
    fr: 'La durée n’a pas d’unité. Écrivez-la comme « 90 minutes » ou « 01:30:00 ».',
    de: 'Die Dauer hat keine Einheit. Schreiben Sie sie wie „90 minutes“ oder „01:30:00“.',
  },
  'checks.notAsWritten': {
    en: 'A value of the type {type} must be written exactly as PostgreSQL writes it, with dates such as 2024-12-31.',
    fr: 'Une valeur du type {type} doit être écrite exactement comme PostgreSQL l’écrit, avec des dates telles que 2024-12-31.',
    de: 'Ein Wert vom Typ {type} muss genau so geschrieben sein, wie PostgreSQL ihn schreibt, mit Daten wie 2024-12-31.',
  },
  'checks.unstorableCharacter': {
    en: 'The value has a character that the database’s encoding, {encoding}, lacks. Replace that character.',
    fr: 'La valeur contient un caractère absent de l’encodage de la base de données, {encoding}. Remplacez ce caractère.',
    de: 'Der Wert enthält ein Zeichen, das die Zeichenkodierung der Datenbank, {encoding}, nicht kennt. Ersetzen Sie dieses Zeichen.',
  },
  'checks.sequenceBehind': {
    en: 'The sequence of "{column}" could not be moved past the imported values, so later inserts may fail. Ask an administrator to set {sequence}, and to grant UPDATE on it.',
    fr: 'La séquence de « {column} » n’a pas pu être avancée au-delà des valeurs importées : des insertions futures peuvent échouer. Demandez à un administrateur de régler {sequence} et d’y accorder le droit UPDATE.',
    de: 'Die Sequenz von „{column}“ konnte nicht hinter die importierten Werte gesetzt werden, daher können spätere Einfügungen fehlschlagen. Bitten Sie einen Administrator, {sequence} zu setzen und UPDATE darauf zu gewähren.',
  },
  'checks.selfReference': {
    en: 'The value of {columns} must refer to a row of the table or of the file ({constraint})',
    fr: 'La valeur de {columns} doit désigner une ligne de la table ou du fichier ({constraint})',
    de: 'Der Wert von {columns} muss auf eine Zeile der Tabelle oder der Datei verweisen ({constraint})',
  },
  'checks.refersToRejected': {
    en: 'The row refers to a row of the file that is left out',
    fr: 'La ligne désigne une ligne du fichier qui est écartée',
    de: 'Die Zeile verweist auf eine Zeile der Datei, die ausgelassen wird',
  },
  'checks.noPartition': {
    en: 'No partition of the table takes this value of {columns}. Correct the value, or have a partition added.',
    fr: 'Aucune partition de la table n’accepte cette valeur de {columns}. Corrigez la valeur, ou faites ajouter une partition.',
    de: 'Keine Partition der Tabelle nimmt diesen Wert von {columns} an. Korrigieren Sie den Wert, oder lassen Sie eine Partition anlegen.',
  },
  'checks.rowSecurity': {
    en: 'The table’s row security does not allow this row',
    fr: 'La sécurité au niveau des lignes de la table n’autorise pas cette ligne',
    de: 'Die Zeilensicherheit der Tabelle erlaubt diese Zeile nicht',
  },
  'checks.outsideView': {
    en: 'The view refuses the row, because it would not show it',
    fr: 'La vue refuse la ligne, car elle ne l’afficherait pas',
    de: 'Die Sicht lehnt die Zeile ab, weil sie sie nicht zeigen würde',
  },
  'checks.refusedTogether': {
    en: 'The table takes each of these rows alone, but refuses them together',
    fr: 'La table accepte chacune de ces lignes seule, mais les refuse ensemble',
    de: 'Die Tabelle nimmt jede dieser Zeilen einzeln an, lehnt sie aber gemeinsam ab',
  },
  'checks.leavesGroup': {
    en: 'This value of "{column}" would move the row out of what you may change',
    fr: 'Cette valeur de « {column} » ferait sortir la ligne de ce que vous pouvez modifier',
    de: 'Mit diesem Wert von „{column}“ läge die Zeile außerhalb dessen, was Sie ändern dürfen',
  },
  'checks.notVisible': {
    en: 'You will not see this row, because its "{column}" is not one of yours',
    fr: 'Vous ne verrez pas cette ligne, car sa valeur de « {column} » n’est pas l’une des vôtres',
    de: 'Sie werden diese Zeile nicht sehen, weil ihr Wert in „{column}“ keiner von Ihren ist',
  },
  'checks.lookalikeKey': {
    en: 'The key looks the same as that of another row, but differs in an invisible character, a kind of space, or how an accent is encoded. Type it again, in the file or in the table.',
    fr: 'La clé semble identique à celle d’une autre ligne, mais en diffère par un caractère invisible, un type d’espace ou le codage d’un accent. Saisissez-la de nouveau, dans le fichier ou dans la table.',
    de: 'Der Schlüssel sieht aus wie der einer anderen Zeile, unterscheidet sich aber durch ein unsichtbares Zeichen, eine Art Leerzeichen oder die Kodierung eines Akzents. Tippen Sie ihn neu ein, in der Datei oder in der Tabelle.',
  },
  'checks.nearDuplicate': {
    en: 'The row lies within {metres, number} m of another',
    fr: 'La ligne est à moins de {metres, number} m d’une autre',
    de: 'Die Zeile liegt höchstens {metres, number} m von einer anderen entfernt',
  },
  'checks.nearStored': {
    en: '{metres, number} m from the stored row {id}',
    fr: 'À {metres, number} m de la ligne enregistrée {id}',
    de: '{metres, number} m von der gespeicherten Zeile {id} entfernt',
  },
  'checks.nearRow': {
    en: '{metres, number} m from {id}, on line {line}',
    fr: 'À {metres, number} m de {id}, ligne {line}',
    de: '{metres, number} m von {id} in Zeile {line} entfernt',
  },
  'checks.nearLine': {
    en: '{metres, number} m from the row on line {line}',
    fr: 'À {metres, number} m de la ligne {line}',
    de: '{metres, number} m von Zeile {line} entfernt',
  },
} as const satisfies Topic;
