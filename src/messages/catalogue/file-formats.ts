import type { Topic } from '../language.ts';

/** What is said of encodings, GeoJSON files and workbooks. */
export const FILE_FORMATS = {
  'encoding.set': {
    en: 'Save the file as UTF-8, or set {setting} to its encoding, such as windows-1250 or iso-8859-5.',
    fr: 'Enregistrez le fichier en UTF-8, ou indiquez son encodage dans {setting}, par exemple windows-1250 ou iso-8859-5.',
    de: 'Speichern Sie die Datei als UTF-8, oder geben Sie ihre Kodierung unter {setting} an, etwa windows-1250 oder iso-8859-5.',
  },
  'encoding.unknown': {
    en: 'The encoding "{name}" is unknown. Set {setting} to a name such as utf-8, utf-16 or windows-1252.',
    fr: 'L’encodage « {name} » est inconnu. Indiquez dans {setting} un nom comme utf-8, utf-16 ou windows-1252.',
    de: 'Die Kodierung „{name}“ ist unbekannt. Geben Sie für {setting} einen Namen wie utf-8, utf-16 oder windows-1252 an.',
  },
  'encoding.contradicted': {
    en: 'The file is {actual}, so reading it as {asked} would garble it. Set {setting} to {actual}.',
    fr: 'Le fichier est en {actual} : le lire en {asked} déformerait son texte. Réglez {setting} sur {actual}.',
    de: 'Die Datei ist in {actual} kodiert. Als {asked} gelesen, würde ihr Text entstellt. Setzen Sie {setting} auf {actual}.',
  },
  'encoding.notUtf8': {
    en: 'Line {line} is not UTF-8.',
    fr: 'La ligne {line} n’est pas en UTF-8.',
    de: 'Zeile {line} ist nicht in UTF-8 kodiert.',
  },
  'encoding.mixed': {
    en: 'Line {line} is not UTF-8, though other parts of the file seem to be.',
    fr: 'La ligne {line} n’est pas en UTF-8, alors que d’autres parties du fichier semblent l’être.',
    de: 'Zeile {line} ist nicht in UTF-8 kodiert, obwohl andere Teile der Datei es zu sein scheinen.',
  },
  'encoding.garbled': {
    en: 'Line {line} is not UTF-8, and as Windows-1252 the file would hold "{text}".',
    fr: 'La ligne {line} n’est pas en UTF-8, et en Windows-1252 le fichier contiendrait « {text} ».',
    de: 'Zeile {line} ist nicht in UTF-8 kodiert, und als Windows-1252 enthielte die Datei „{text}“.',
  },
  'encoding.nul': {
    en: 'Line {line} holds a NUL character, so the file is not a text. Save its table as CSV again.',
    fr: 'La ligne {line} contient un caractère NUL : le fichier n’est donc pas un texte. Enregistrez de nouveau son tableau en CSV.',
    de: 'Zeile {line} enthält ein NUL-Zeichen, die Datei ist also kein Text. Speichern Sie die Tabelle erneut als CSV.',
  },
  'encoding.undecodable': {
    en: 'Line {line} cannot be read as {encoding}.',
    fr: 'La ligne {line} ne peut pas être lue en {encoding}.',
    de: 'Zeile {line} lässt sich nicht als {encoding} lesen.',
  },
  'encoding.cutOff': {
    en: 'The file is cut off. Save it again.',
    fr: 'Le fichier est tronqué. Enregistrez-le de nouveau.',
    de: 'Die Datei ist abgeschnitten. Speichern Sie sie erneut.',
  },
  'geojson.invalidFile': {
    en: 'The file is not valid JSON, or is cut off. Export the file again as GeoJSON.',
    fr: 'Le fichier n’est pas du JSON valide, ou il est tronqué. Exportez-le de nouveau en GeoJSON.',
    de: 'Die Datei ist kein gültiges JSON oder ist abgeschnitten. Exportieren Sie sie erneut als GeoJSON.',
  },
  'geojson.invalidFeature': {
    en: 'Feature {line} is not valid JSON, or is cut off. Export the file again as GeoJSON.',
    fr: 'L’objet {line} n’est pas du JSON valide, ou il est tronqué. Exportez de nouveau le fichier en GeoJSON.',
    de: 'Objekt {line} ist kein gültiges JSON oder ist abgeschnitten. Exportieren Sie die Datei erneut als GeoJSON.',
  },
  'geojson.notCollection': {
    en: 'The file is JSON, but not a GeoJSON FeatureCollection.',
    fr: 'Le fichier est du JSON, mais pas une FeatureCollection GeoJSON.',
    de: 'Die Datei ist JSON, aber keine GeoJSON-FeatureCollection.',
  },
  'geojson.notFeature': {
    en: 'Item {line} of "features" is not a Feature.',
    fr: 'L’élément {line} de « features » n’est pas de type Feature.',
    de: 'Eintrag {line} in „features“ ist nicht vom Typ Feature.',
  },
  'geojson.tooDeep': {
    en: 'The JSON nests too deep.',
    fr: 'Le JSON a trop de niveaux imbriqués.',
    de: 'Das JSON ist zu tief verschachtelt.',
  },
  'geojson.featureTooLarge': {
    en: 'A feature is too large.',
    fr: 'Un objet est trop volumineux.',
    de: 'Ein Objekt ist zu groß.',
  },
  'geojson.tooManyProperties': {
    en: 'The features have too many properties.',
    fr: 'Les objets ont trop de propriétés.',
    de: 'Die Objekte haben zu viele Eigenschaften.',
  },
  'geojson.unknownCrs': {
    en: 'The file\'s "crs" is not an EPSG code. Export it in EPSG:4326.',
    fr: 'Le « crs » du fichier n’est pas un code EPSG. Exportez-le en EPSG:4326.',
    de: 'Das „crs“ der Datei ist kein EPSG-Code. Exportieren Sie sie in EPSG:4326.',
  },
  'geojson.badCharacter': {
    en: 'Feature {line} holds a character that text cannot store. Remove it.',
    fr: 'L’objet {line} contient un caractère qu’un texte ne peut pas stocker. Supprimez-le.',
    de: 'Objekt {line} enthält ein Zeichen, das ein Text nicht speichern kann. Entfernen Sie es.',
  },
  'workbook.damaged': {
    en: 'The workbook is damaged. Open it and save it again, as .xlsx or CSV.',
    fr: 'Le classeur est endommagé. Ouvrez-le et enregistrez-le de nouveau, en .xlsx ou en CSV.',
    de: 'Die Arbeitsmappe ist beschädigt. Öffnen Sie sie und speichern Sie sie erneut als .xlsx oder CSV.',
  },
  'workbook.otherArchive': {
    en: 'This archive is not an .xlsx workbook. Unpack it, or save its table as .xlsx or CSV.',
    fr: 'Cette archive n’est pas un classeur .xlsx. Décompressez-la, ou enregistrez son tableau en .xlsx ou en CSV.',
    de: 'Dieses Archiv ist keine .xlsx-Arbeitsmappe. Entpacken Sie es, oder speichern Sie die Tabelle als .xlsx oder CSV.',
  },
  'workbook.tooLarge': {
    en: 'The workbook unpacks to too much.',
    fr: 'Le classeur est trop volumineux une fois décompressé.',
    de: 'Die Arbeitsmappe ist entpackt zu groß.',
  },
  'files.xmlTooDeep': {
    en: 'The XML of the file nests too deep.',
    fr: 'Le XML du fichier a trop de niveaux imbriqués.',
    de: 'Das XML der Datei ist zu tief verschachtelt.',
  },
  'workbook.cellTooLarge': {
    en: 'A cell is too large.',
    fr: 'Une cellule est trop volumineuse.',
    de: 'Eine Zelle ist zu groß.',
  },
  'workbook.tooMuchText': {
    en: 'The workbook holds too much distinct text. Try saving it as CSV.',
    fr: 'Le classeur contient trop de textes différents. Essayez de l’enregistrer en CSV.',
    de: 'Die Arbeitsmappe enthält zu viele verschiedene Texte. Versuchen Sie, sie als CSV zu speichern.',
  },
  'workbook.tooManyMerges': {
    en: 'The workbook has too many merged cells. Try saving it as CSV.',
    fr: 'Le classeur a trop de cellules fusionnées. Essayez de l’enregistrer en CSV.',
    de: 'Die Arbeitsmappe hat zu viele verbundene Zellen. Versuchen Sie, sie als CSV zu speichern.',
  },
  'workbook.mergedHeader': {
    en: 'Cell {cell} is merged from the header down into row {line}. Keep the header to one row.',
    fr: 'La cellule {cell} est fusionnée de l’en-tête jusqu’à la ligne {line}. Limitez l’en-tête à une seule ligne.',
    de: 'Zelle {cell} ist von der Kopfzeile bis in Zeile {line} verbunden. Beschränken Sie die Kopfzeile auf eine Zeile.',
  },
  'workbook.uncalculated': {
    en: 'Cell {cell} holds a formula that was never calculated. Open the workbook in a spreadsheet, and save it again.',
    fr: 'La cellule {cell} contient une formule qui n’a jamais été calculée. Ouvrez le classeur dans un tableur et enregistrez-le de nouveau.',
    de: 'Zelle {cell} enthält eine Formel, die nie berechnet wurde. Öffnen Sie die Arbeitsmappe in einer Tabellenkalkulation und speichern Sie sie erneut.',
  },
  'workbook.errorCell': {
    en: 'Cell {cell} holds the error {error}. Correct it and save the workbook again, or list it in {setting} if it means no value.',
    fr: 'La cellule {cell} contient l’erreur {error}. Corrigez-la et enregistrez de nouveau le classeur, ou ajoutez-la à {setting} si elle signifie une valeur absente.',
    de: 'Zelle {cell} enthält den Fehler {error}. Korrigieren Sie ihn und speichern Sie die Arbeitsmappe erneut, oder tragen Sie ihn unter {setting} ein, wenn er für einen fehlenden Wert steht.',
  },
  'workbook.noSuchSheet': {
    en: 'The workbook has no sheet "{name}". Set {setting} to one of {sheets}.',
    fr: 'Le classeur n’a pas de feuille « {name} ». Choisissez pour {setting} l’une de celles-ci : {sheets}.',
    de: 'Die Arbeitsmappe hat kein Blatt „{name}“. Wählen Sie für {setting} eines von diesen: {sheets}.',
  },
  'workbook.severalSheets': {
    en: 'The sheets {sheets} all have the expected columns. Set {setting} to the one to read.',
    fr: 'Les feuilles {sheets} ont toutes les colonnes attendues. Indiquez dans {setting} celle qu’il faut lire.',
    de: 'Die Blätter {sheets} haben alle die erwarteten Spalten. Geben Sie unter {setting} an, welches gelesen werden soll.',
  },
  'workbook.noDate': {
    en: 'Cell {cell} is formatted as a date, but holds a day that does not exist, such as day 0. Empty it, or enter a date.',
    fr: 'La cellule {cell} est au format date, mais contient un jour qui n’existe pas, comme le jour 0. Videz-la ou saisissez une date.',
    de: 'Zelle {cell} ist als Datum formatiert, enthält aber einen Tag, den es nicht gibt, etwa den Tag 0. Leeren Sie sie, oder geben Sie ein Datum ein.',
  },
  'workbook.hiddenRow': {
    en: 'The row is hidden or filtered out in the workbook, but it is read like the others. To leave it out, list it in {setting}.',
    fr: 'La ligne est masquée ou filtrée dans le classeur, mais elle est lue comme les autres. Pour l’ignorer, ajoutez-la à {setting}.',
    de: 'Die Zeile ist in der Arbeitsmappe ausgeblendet oder weggefiltert, wird aber wie die anderen gelesen. Um sie auszulassen, tragen Sie sie unter {setting} ein.',
  },
  'encoding.assumed': {
    en: 'The file was read as Windows-1252, which gives "{word}".',
    fr: 'Le fichier a été lu en Windows-1252, ce qui donne « {word} ».',
    de: 'Die Datei wurde als Windows-1252 gelesen, was „{word}“ ergibt.',
  },
  'encoding.offer': {
    en: '{name} ("{word}")',
    fr: '{name} (« {word} »)',
    de: '{name} („{word}“)',
  },
  'encoding.choose': {
    en: 'Likely encodings are: {offers}. Set {setting} to the one that reads right, or save the file as UTF-8.',
    fr: 'Encodages probables : {offers}. Indiquez dans {setting} celui qui donne le bon texte, ou enregistrez le fichier en UTF-8.',
    de: 'Wahrscheinliche Kodierungen: {offers}. Geben Sie unter {setting} diejenige an, die den richtigen Text ergibt, oder speichern Sie die Datei als UTF-8.',
  },
} as const satisfies Topic;
