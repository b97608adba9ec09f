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
    en: 'The file is an old (.xls) or password-protected Excel workbook.',
    fr: 'Le fichier est un classeur Excel ancien (.xls) ou protégé par un mot de passe.',
    de: 'Die Datei ist eine alte (.xls) oder kennwortgeschützte Excel-Arbeitsmappe.',
  },
  'files.isPdf': {
    en: 'The file is a PDF.',
    fr: 'Le fichier est un PDF.',
    de: 'Die Datei ist ein PDF.',
  },
  'files.isSqlite': {
    en: 'The file is an SQLite database, but not a GeoPackage.',
    fr: 'Le fichier est une base SQLite, mais pas un GeoPackage.',
    de: 'Die Datei ist eine SQLite-Datenbank, aber kein GeoPackage.',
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
  'files.notData': {
    en: 'The row does not look like data. To leave it out, list its line in {setting}.',
    fr: 'La ligne ne ressemble pas à des données. Pour l’ignorer, ajoutez son numéro à {setting}.',
    de: 'Die Zeile sieht nicht nach Daten aus. Um sie auszulassen, tragen Sie ihre Nummer unter {setting} ein.',
  },
  'files.secondHeader': {
    en: 'Line {line} looks like a second header, or like units: {cells}.',
    fr: 'La ligne {line} ressemble à un second en-tête, ou à des unités : {cells}.',
    de: 'Zeile {line} sieht aus wie eine zweite Kopfzeile oder wie Einheiten: {cells}.',
  },
  'files.totalRow': {
    en: 'Line {line} looks like a total: {cells}.',
    fr: 'La ligne {line} ressemble à un total : {cells}.',
    de: 'Zeile {line} sieht aus wie eine Summe: {cells}.',
  },
  'files.rowsInCell': {
    en: 'A cell holds what looks like whole rows, as when two ditto marks pair up as quotes. Write the values out, or add rows_in_cell to {setting} if the cell is right.',
    fr: 'Une cellule contient ce qui ressemble à des lignes entières, comme lorsque deux signes « idem » sont pris pour des guillemets. Écrivez les valeurs en entier, ou ajoutez rows_in_cell à {setting} si la cellule est correcte.',
    de: 'Eine Zelle enthält etwas, das wie ganze Zeilen aussieht, etwa wenn zwei Wiederholungszeichen als Anführungszeichen gelten. Schreiben Sie die Werte aus, oder tragen Sie rows_in_cell unter {setting} ein, wenn die Zelle stimmt.',
  },
  'files.rowsInCell.inPanel': {
    en: 'A cell holds what looks like whole rows, as when two ditto marks pair up as quotes. Write the values out, or use {setting} if the cell is right.',
    fr: 'Une cellule contient ce qui ressemble à des lignes entières, comme lorsque deux signes « idem » sont pris pour des guillemets. Écrivez les valeurs en entier, ou utilisez {setting} si la cellule est correcte.',
    de: 'Eine Zelle enthält etwas, das wie ganze Zeilen aussieht, etwa wenn zwei Wiederholungszeichen als Anführungszeichen gelten. Schreiben Sie die Werte aus, oder wählen Sie {setting}, wenn die Zelle stimmt.',
  },
  'files.quotedLines': {
    en: 'A quote on line {first} pairs up with one on line {last}.',
    fr: 'Un guillemet de la ligne {first} forme une paire avec un autre de la ligne {last}.',
    de: 'Ein Anführungszeichen in Zeile {first} bildet ein Paar mit einem in Zeile {last}.',
  },
  'files.backslashQuotes': {
    en: 'Line {line} has a backslash before a quote inside a cell. If the file writes its quotes that way, set {setting} to a backslash.',
    fr: 'La ligne {line} a une barre oblique inverse devant un guillemet, dans une cellule. Si le fichier écrit ainsi ses guillemets, réglez {setting} sur la barre oblique inverse.',
    de: 'Zeile {line} hat in einer Zelle einen Backslash vor einem Anführungszeichen. Wenn die Datei Anführungszeichen so schreibt, setzen Sie {setting} auf den Backslash.',
  },
  'files.markedCell': {
    en: 'Line {line} still holds {mark}. Replace it with the right value, or empty the cell.',
    fr: 'La ligne {line} contient encore {mark}. Remplacez ce texte par la bonne valeur, ou videz la cellule.',
    de: 'Zeile {line} enthält noch {mark}. Ersetzen Sie das durch den richtigen Wert, oder leeren Sie die Zelle.',
  },
  'files.markedRow': {
    en: 'Line {line} still ends with {mark}. Correct the row and remove that mark, or delete the row.',
    fr: 'La ligne {line} se termine encore par {mark}. Corrigez-la et retirez cette marque, ou supprimez la ligne.',
    de: 'Zeile {line} endet noch mit {mark}. Korrigieren Sie die Zeile und entfernen Sie diese Markierung, oder löschen Sie die Zeile.',
  },
  'files.badTimeZone': {
    en: 'The time zone "{name}" is unknown. Set {setting} to a name such as Europe/Paris or UTC, or to an offset such as +02:00.',
    fr: 'Le fuseau horaire « {name} » est inconnu. Indiquez dans {setting} un nom comme Europe/Paris ou UTC, ou un décalage comme +02:00.',
    de: 'Die Zeitzone „{name}“ ist unbekannt. Geben Sie für {setting} einen Namen wie Europe/Berlin oder UTC an, oder einen Versatz wie +02:00.',
  },
} as const satisfies Topic;
