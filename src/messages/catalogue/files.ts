import type { Topic } from '../language.ts';

export const FILES = {
  'files.raiseLimit': {
    en: 'Reduce or split the file, or ask the operator to raise [limits] {limit} = {value}.',
    fr: 'Réduisez ou découpez le fichier, ou demandez à l’administrateur d’augmenter [limits] {limit} = {value}.',
    de: 'Verkleinern oder teilen Sie die Datei, oder bitten Sie den Betreiber, [limits] {limit} = {value} zu erhöhen.',
  },
  'files.tooLarge': {
    en: 'The file is too large.',
    fr: 'Le fichier est trop volumineux.',
    de: 'Die Datei ist zu groß.',
  },
  'files.cellTooLarge': {
    en: 'A cell on line {line} is too large.',
    fr: 'Une cellule de la ligne {line} est trop volumineuse.',
    de: 'Eine Zelle in Zeile {line} ist zu groß.',
  },
  'files.rowTooLarge': {
    en: 'The row on line {line} is too large.',
    fr: 'La ligne {line} est trop volumineuse.',
    de: 'Die Zeile {line} ist zu groß.',
  },
  'files.rowTooLargeOrOpenQuote': {
    en: 'The row on line {line} is too large, or holds a quote that is never closed.',
    fr: 'La ligne {line} est trop volumineuse, ou contient un guillemet qui n’est jamais fermé.',
    de: 'Die Zeile {line} ist zu groß oder enthält ein Anführungszeichen, das nie geschlossen wird.',
  },
  'files.tooManyColumns': {
    en: 'The file has too many columns.',
    fr: 'Le fichier a trop de colonnes.',
    de: 'Die Datei hat zu viele Spalten.',
  },
  'files.lineTooWide': {
    en: 'Line {line} has too many columns.',
    fr: 'La ligne {line} a trop de colonnes.',
    de: 'Zeile {line} hat zu viele Spalten.',
  },
  'files.noSpace': {
    en: 'The server has no temporary space left for this file. Nothing was written: try again later.',
    fr: 'Le serveur n’a plus d’espace temporaire pour ce fichier. Rien n’a été écrit : réessayez plus tard.',
    de: 'Der Server hat keinen temporären Speicherplatz mehr für diese Datei. Es wurde nichts geschrieben: Versuchen Sie es später erneut.',
  },
  'files.badPath': {
    en: '"{path}" is not a file that can be read. Check its path.',
    fr: '« {path} » n’est pas un fichier lisible. Vérifiez son chemin.',
    de: '„{path}“ ist keine lesbare Datei. Prüfen Sie den Pfad.',
  },
  'files.changed': {
    en: 'The file changed while it was being read.',
    fr: 'Le fichier a été modifié pendant sa lecture.',
    de: 'Die Datei wurde während des Lesens geändert.',
  },
  'files.saveAs': {
    en: 'Save its table in one of these formats: {formats}.',
    fr: 'Enregistrez son tableau dans l’un de ces formats : {formats}.',
    de: 'Speichern Sie die Tabelle in einem dieser Formate: {formats}.',
  },
  'files.isOldWorkbook': {
    en: 'The file is an old or password-protected Excel workbook.',
    fr: 'Le fichier est un classeur Excel ancien ou protégé par un mot de passe.',
    de: 'Die Datei ist eine alte oder kennwortgeschützte Excel-Arbeitsmappe.',
  },
  'files.isGzip': {
    en: 'The file is compressed with gzip.',
    fr: 'Le fichier est compressé avec gzip.',
    de: 'Die Datei ist mit gzip komprimiert.',
  },
  'files.isPdf': {
    en: 'The file is a PDF.',
    fr: 'Le fichier est un PDF.',
    de: 'Die Datei ist ein PDF.',
  },
  'files.isSqlite': {
    en: 'The file is a GeoPackage or SQLite database.',
    fr: 'Le fichier est un GeoPackage ou une base SQLite.',
    de: 'Die Datei ist ein GeoPackage oder eine SQLite-Datenbank.',
  },
  'files.isShapefile': {
    en: 'The file is a shapefile.',
    fr: 'Le fichier est un shapefile.',
    de: 'Die Datei ist ein Shapefile.',
  },
  'files.isPicture': {
    en: 'The file is a picture.',
    fr: 'Le fichier est une image.',
    de: 'Die Datei ist ein Bild.',
  },
  'files.isMarkup': {
    en: 'The file is XML or HTML.',
    fr: 'Le fichier est en XML ou en HTML.',
    de: 'Die Datei ist XML oder HTML.',
  },
  'files.empty': {
    en: 'The file is empty. It needs a header line, and rows below it.',
    fr: 'Le fichier est vide. Il lui faut une ligne d’en-tête, suivie de lignes de données.',
    de: 'Die Datei ist leer. Sie braucht eine Kopfzeile und darunter Datenzeilen.',
  },
  'files.wrongWidth': {
    en: 'Line {line} has {cells, plural, one {# cell} other {# cells}}, but the header names {width, number}.',
    fr: 'La ligne {line} a {cells, plural, one {# cellule} other {# cellules}}, mais l’en-tête en nomme {width, number}.',
    de: 'Zeile {line} hat {cells, plural, one {# Zelle} other {# Zellen}}, aber die Kopfzeile nennt {width, number}.',
  },
  'files.quoteDelimiter': {
    en: 'Quote any cell that holds the delimiter.',
    fr: 'Mettez entre guillemets toute cellule qui contient le séparateur.',
    de: 'Setzen Sie jede Zelle, die das Trennzeichen enthält, in Anführungszeichen.',
  },
  'files.repeatedHeader': {
    en: 'Line {line} repeats the header. Remove it.',
    fr: 'La ligne {line} répète l’en-tête. Supprimez-la.',
    de: 'Zeile {line} wiederholt die Kopfzeile. Entfernen Sie sie.',
  },
  'files.splitNumber': {
    en: 'Line {line} has more cells than the others. If {number} is one number, quote it. Otherwise remove the last comma.',
    fr: 'La ligne {line} a plus de cellules que les autres. Si {number} est un seul nombre, mettez-le entre guillemets. Sinon, supprimez la dernière virgule.',
    de: 'Zeile {line} hat mehr Zellen als die anderen. Wenn {number} eine einzige Zahl ist, setzen Sie sie in Anführungszeichen. Entfernen Sie sonst das letzte Komma.',
  },
  'files.openQuote': {
    en: 'A quote opened on line {line} is never closed properly. Close it, or remove it.',
    fr: 'Un guillemet ouvert à la ligne {line} n’est jamais fermé correctement. Fermez-le ou supprimez-le.',
    de: 'Ein in Zeile {line} geöffnetes Anführungszeichen wird nie richtig geschlossen. Schließen oder entfernen Sie es.',
  },
  'files.badDelimiter': {
    en: '"{text}" cannot be a delimiter. Set {setting} to one sign, such as ";", or to "tab".',
    fr: '« {text} » ne peut pas être un séparateur. Indiquez dans {setting} un seul signe, comme « ; », ou « tab ».',
    de: '„{text}“ kann kein Trennzeichen sein. Geben Sie für {setting} ein einzelnes Zeichen wie „;“ oder „tab“ an.',
  },
  'files.badDateFormat': {
    en: '"{text}" is not a date format. Set {setting} to DD/MM/YYYY, MM/DD/YYYY or YYYY-MM-DD.',
    fr: '« {text} » n’est pas un format de date. Réglez {setting} sur DD/MM/YYYY, MM/DD/YYYY ou YYYY-MM-DD.',
    de: '„{text}“ ist kein Datumsformat. Setzen Sie {setting} auf DD/MM/YYYY, MM/DD/YYYY oder YYYY-MM-DD.',
  },
} as const satisfies Topic;
