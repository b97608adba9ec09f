import type { Topic } from '../language.ts';

/** The sheet of rules in a workbook template. */
export const GUIDE = {
  'guide.name': { en: 'Rules', fr: 'Règles', de: 'Regeln' },
  'guide.general': { en: 'How it works', fr: 'Mode d’emploi', de: 'So geht es' },
  'guide.columns': { en: 'Columns', fr: 'Colonnes', de: 'Spalten' },
  'guide.furtherRules': { en: 'Further rules', fr: 'Autres règles', de: 'Weitere Regeln' },
  'guide.filling': { en: 'Filling it in', fr: 'Saisie', de: 'Ausfüllen' },
  'guide.howToFill': {
    en: 'Use the first sheet, with one row for each feature. Leave its first row as it is.',
    fr: 'Utilisez la première feuille, avec une ligne par objet. Ne modifiez pas sa première ligne.',
    de: 'Verwenden Sie das erste Blatt, mit einer Zeile je Objekt. Lassen Sie seine erste Zeile unverändert.',
  },
  'guide.importing': { en: 'What the import does', fr: 'Effet de l’import', de: 'Wirkung des Imports' },
  'guide.effect.insert': {
    en: 'The rows are added to the layer "{layer}".',
    fr: 'Les lignes sont ajoutées à la couche « {layer} ».',
    de: 'Die Zeilen werden dem Layer „{layer}“ hinzugefügt.',
  },
  'guide.effect.update': {
    en: 'The rows update those of the layer "{layer}". No row is added.',
    fr: 'Les lignes mettent à jour celles de la couche « {layer} ». Aucune ligne n’est ajoutée.',
    de: 'Die Zeilen aktualisieren die des Layers „{layer}“. Es wird keine Zeile hinzugefügt.',
  },
  'guide.effect.upsert': {
    en: 'A row that the layer "{layer}" already has is updated. The others are added.',
    fr: 'Une ligne déjà présente dans la couche « {layer} » est mise à jour. Les autres sont ajoutées.',
    de: 'Eine Zeile, die der Layer „{layer}“ schon hat, wird aktualisiert. Die anderen werden hinzugefügt.',
  },
  'guide.matchedBy': {
    en: 'Rows are recognised by: {columns}.',
    fr: 'Les lignes sont reconnues par : {columns}.',
    de: 'Zeilen werden erkannt an: {columns}.',
  },
  'guide.missing.delete': {
    en: 'Rows of the layer that the file lacks are deleted.',
    fr: 'Les lignes de la couche absentes du fichier sont supprimées.',
    de: 'Zeilen des Layers, die in der Datei fehlen, werden gelöscht.',
  },
  'guide.missing.set': {
    en: 'Rows of the layer that the file lacks are marked.',
    fr: 'Les lignes de la couche absentes du fichier sont marquées.',
    de: 'Zeilen des Layers, die in der Datei fehlen, werden markiert.',
  },
  'guide.withinFeature': {
    en: 'Every row must lie within the chosen feature.',
    fr: 'Chaque ligne doit se trouver à l’intérieur de l’objet choisi.',
    de: 'Jede Zeile muss innerhalb des gewählten Objekts liegen.',
  },
  'guide.column': {
    en: 'Column {letters}: {header}',
    fr: 'Colonne {letters} : {header}',
    de: 'Spalte {letters}: {header}',
  },
  'guide.required': { en: 'Required.', fr: 'Obligatoire.', de: 'Pflichtfeld.' },
  'guide.expected': { en: 'Should be filled in.', fr: 'À remplir de préférence.', de: 'Sollte ausgefüllt werden.' },
  'guide.optional': { en: 'May be empty.', fr: 'Peut rester vide.', de: 'Darf leer bleiben.' },
  'guide.hasDefault': {
    en: 'If it is empty, a new row gets the default value.',
    fr: 'Si la cellule est vide, une nouvelle ligne reçoit la valeur par défaut.',
    de: 'Bleibt die Zelle leer, erhält eine neue Zeile den Vorgabewert.',
  },
  'guide.type.text': { en: 'A text.', fr: 'Un texte.', de: 'Ein Text.' },
  'guide.type.shortText': {
    en: 'A text of at most {count, plural, one {# character} other {# characters}}.',
    fr: 'Un texte d’au plus {count, plural, one {# caractère} other {# caractères}}.',
    de: 'Ein Text mit höchstens {count, plural, one {# Zeichen} other {# Zeichen}}.',
  },
  'guide.type.integer': { en: 'A whole number.', fr: 'Un nombre entier.', de: 'Eine ganze Zahl.' },
  'guide.type.number': { en: 'A number.', fr: 'Un nombre.', de: 'Eine Zahl.' },
  'guide.type.boolean': { en: 'Yes or no.', fr: 'Oui ou non.', de: 'Ja oder nein.' },
  'guide.type.date': {
    en: 'A date, such as 2024-03-21.',
    fr: 'Une date, par exemple 2024-03-21.',
    de: 'Ein Datum, etwa 2024-03-21.',
  },
  'guide.type.time': {
    en: 'A time, such as 14:30.',
    fr: 'Une heure, par exemple 14:30.',
    de: 'Eine Uhrzeit, etwa 14:30.',
  },
  'guide.type.timestamp': {
    en: 'A date and a time, such as 2024-03-21 14:30.',
    fr: 'Une date et une heure, par exemple 2024-03-21 14:30.',
    de: 'Datum und Uhrzeit, etwa 2024-03-21 14:30.',
  },
  'guide.type.uuid': { en: 'A UUID.', fr: 'Un UUID.', de: 'Eine UUID.' },
  'guide.type.json': { en: 'A text in JSON.', fr: 'Un texte en JSON.', de: 'Ein Text in JSON.' },
  'guide.type.array': {
    en: 'A list, such as ["a", "b"] or [1, 2].',
    fr: 'Une liste, par exemple ["a", "b"] ou [1, 2].',
    de: 'Eine Liste, etwa ["a", "b"] oder [1, 2].',
  },
  'guide.type.range': {
    en: 'A range, such as [1,5].',
    fr: 'Un intervalle, par exemple [1,5].',
    de: 'Ein Bereich, etwa [1,5].',
  },
  'guide.list.short': {
    en: 'Choose from the drop-down list.',
    fr: 'Choisissez dans la liste déroulante.',
    de: 'Wählen Sie aus der Auswahlliste.',
  },
  'guide.list.long': {
    en: 'Type a name from the field’s list, which is too long to be shown here.',
    fr: 'Saisissez un nom de la liste du champ, trop longue pour figurer ici.',
    de: 'Geben Sie einen Namen aus der Liste des Feldes ein; sie ist zu lang, um hier zu stehen.',
  },
  'guide.list.several': {
    en: 'One or more names from the field’s list, separated by semicolons.',
    fr: 'Un ou plusieurs noms de la liste du champ, séparés par des points-virgules.',
    de: 'Ein oder mehrere Namen aus der Liste des Feldes, durch Semikolons getrennt.',
  },
  'guide.degrees': {
    en: '{axis, select, X {The longitude} other {The latitude}} in degrees (EPSG:{srid}).',
    fr: '{axis, select, X {La longitude} other {La latitude}} en degrés (EPSG:{srid}).',
    de: '{axis, select, X {Die Länge} other {Die Breite}} in Grad (EPSG:{srid}).',
  },
  'guide.projected': {
    en: 'The {axis} coordinate in EPSG:{srid}.',
    fr: 'La coordonnée {axis} en EPSG:{srid}.',
    de: 'Die {axis}-Koordinate in EPSG:{srid}.',
  },
  'guide.z': { en: 'The height, as a number.', fr: 'L’altitude, sous forme de nombre.', de: 'Die Höhe, als Zahl.' },
  'guide.wkt': {
    en: 'A geometry of the type {type}, as WKT in EPSG:{srid}.',
    fr: 'Une géométrie de type {type}, en WKT et en EPSG:{srid}.',
    de: 'Eine Geometrie vom Typ {type}, als WKT in EPSG:{srid}.',
  },
  'guide.latlon': {
    en: 'The latitude, a comma, and the longitude.',
    fr: 'La latitude, une virgule, puis la longitude.',
    de: 'Die Breite, ein Komma und die Länge.',
  },
  'guide.lonlat': {
    en: 'The longitude, a comma, and the latitude.',
    fr: 'La longitude, une virgule, puis la latitude.',
    de: 'Die Länge, ein Komma und die Breite.',
  },
  'guide.blocks': { en: 'Must be met', fr: 'À respecter', de: 'Muss erfüllt sein' },
  'guide.warns': { en: 'Gives a warning', fr: 'Donne un avertissement', de: 'Ergibt eine Warnung' },
} as const satisfies Topic;
