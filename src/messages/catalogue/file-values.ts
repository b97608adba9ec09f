import type { Topic } from '../language.ts';

/** Why a cell cannot be read. The importer puts the name of the column before each. */
export const FILE_VALUES = {
  'values.unsettled': {
    en: 'The value depends on the rest of its column.',
    fr: 'La valeur dépend du reste de sa colonne.',
    de: 'Der Wert hängt vom Rest seiner Spalte ab.',
  },
  'values.notNumber': {
    en: 'The value is not a number.',
    fr: 'La valeur n’est pas un nombre.',
    de: 'Der Wert ist keine Zahl.',
  },
  'values.notWhole': {
    en: 'The value is not a whole number.',
    fr: 'La valeur n’est pas un nombre entier.',
    de: 'Der Wert ist keine ganze Zahl.',
  },
  'values.ambiguousNumber': {
    en: 'The value could hold a decimal sign or a thousands separator. Set {setting} to "." or ",".',
    fr: 'La valeur peut contenir un signe décimal ou un séparateur de milliers. Réglez {setting} sur « . » ou « , ».',
    de: 'Der Wert könnte ein Dezimalzeichen oder ein Tausendertrennzeichen enthalten. Setzen Sie {setting} auf „.“ oder „,“.',
  },
  'values.severalPoints': {
    en: 'The value has several points, as when a spreadsheet mangles a number. If the points separate thousands, set {setting} to ",".',
    fr: 'La valeur a plusieurs points, comme lorsqu’un tableur déforme un nombre. Si les points séparent les milliers, réglez {setting} sur « , ».',
    de: 'Der Wert hat mehrere Punkte, wie wenn eine Tabellenkalkulation eine Zahl entstellt. Wenn die Punkte Tausender trennen, setzen Sie {setting} auf „,“.',
  },
  'values.lostDigits': {
    en: 'The value is in scientific notation and may have lost digits. Write it out in full.',
    fr: 'La valeur est en notation scientifique et a peut-être perdu des chiffres. Écrivez-la en entier.',
    de: 'Der Wert steht in wissenschaftlicher Schreibweise und hat vielleicht Ziffern verloren. Schreiben Sie ihn vollständig aus.',
  },
  'values.mixedSigns': {
    en: 'The column has a decimal point on line {point} and a decimal comma on line {comma}, which leaves this cell in doubt. Correct one of them, or set {setting}.',
    fr: 'La colonne a un point décimal à la ligne {point} et une virgule décimale à la ligne {comma} : cette cellule est donc ambiguë. Corrigez l’une des deux lignes, ou réglez {setting}.',
    de: 'Die Spalte hat in Zeile {point} einen Dezimalpunkt und in Zeile {comma} ein Dezimalkomma. Diese Zelle ist daher mehrdeutig. Korrigieren Sie eine der Zeilen, oder setzen Sie {setting}.',
  },
  'values.notDate': {
    en: 'The value is not a date, such as 2024-04-30.',
    fr: 'La valeur n’est pas une date, comme 2024-04-30.',
    de: 'Der Wert ist kein Datum wie 2024-04-30.',
  },
  'values.notTime': {
    en: 'The value is not a time, such as 08:30:00.',
    fr: 'La valeur n’est pas une heure, comme 08:30:00.',
    de: 'Der Wert ist keine Uhrzeit wie 08:30:00.',
  },
  'values.hasTime': {
    en: 'The value has a time of day, which a date cannot keep.',
    fr: 'La valeur comporte une heure, qu’une date ne peut pas conserver.',
    de: 'Der Wert enthält eine Uhrzeit, die ein Datum nicht speichern kann.',
  },
  'values.dayCount': {
    en: "The value looks like a spreadsheet's count of days. Format the column as dates, and save the file again.",
    fr: 'La valeur ressemble au nombre de jours d’un tableur. Mettez la colonne au format date et enregistrez de nouveau le fichier.',
    de: 'Der Wert sieht aus wie die Tageszahl einer Tabellenkalkulation. Formatieren Sie die Spalte als Datum und speichern Sie die Datei erneut.',
  },
  'values.hasZone': {
    en: 'The value has a time zone, which its column cannot keep.',
    fr: 'La valeur comporte un fuseau horaire, que sa colonne ne peut pas conserver.',
    de: 'Der Wert enthält eine Zeitzone, die seine Spalte nicht speichern kann.',
  },
  'values.ambiguousDate': {
    en: 'The date could be day first or month first. Set {setting} to DD/MM/YYYY or MM/DD/YYYY.',
    fr: 'La date peut commencer par le jour ou par le mois. Réglez {setting} sur DD/MM/YYYY ou MM/DD/YYYY.',
    de: 'Das Datum könnte mit dem Tag oder mit dem Monat beginnen. Setzen Sie {setting} auf DD/MM/YYYY oder MM/DD/YYYY.',
  },
  'values.shortYear': {
    en: 'The date has a year of two digits. Write all four, or set {setting}, such as DD/MM/YY.',
    fr: 'La date a une année à deux chiffres. Écrivez les quatre, ou réglez {setting}, par exemple sur DD/MM/YY.',
    de: 'Das Datum hat eine zweistellige Jahreszahl. Schreiben Sie alle vier Ziffern, oder setzen Sie {setting}, etwa auf DD/MM/YY.',
  },
  'values.mixedOrders': {
    en: 'The column has the day first on line {dayFirst} and the month first on line {monthFirst}. Correct one of them, or set {setting}.',
    fr: 'La colonne a le jour en premier à la ligne {dayFirst} et le mois en premier à la ligne {monthFirst}. Corrigez l’une des deux lignes, ou réglez {setting}.',
    de: 'Die Spalte hat in Zeile {dayFirst} den Tag zuerst und in Zeile {monthFirst} den Monat. Korrigieren Sie eine der Zeilen, oder setzen Sie {setting}.',
  },
  'values.notBoolean': {
    en: 'The value is not yes or no (true/false, oui/non, ja/nein, 1/0).',
    fr: 'La valeur n’est ni oui ni non (oui/non, vrai/faux, true/false, 1/0).',
    de: 'Der Wert ist weder ja noch nein (ja/nein, wahr/falsch, true/false, 1/0).',
  },
  'values.notUuid': {
    en: 'The value is not a UUID.',
    fr: 'La valeur n’est pas un UUID.',
    de: 'Der Wert ist keine UUID.',
  },
  'values.notJson': {
    en: 'The value is not JSON.',
    fr: 'La valeur n’est pas du JSON.',
    de: 'Der Wert ist kein JSON.',
  },
  'values.notDegrees': {
    en: 'The value is not a coordinate, such as 43.6137 or 43°36\'49"N.',
    fr: 'La valeur n’est pas une coordonnée, comme 43,6137 ou 43°36′49″N.',
    de: 'Der Wert ist keine Koordinate wie 43,6137 oder 43°36′49″N.',
  },
  'values.otherAxis': {
    en: 'The value names a hemisphere of the other axis: longitude and latitude seem swapped. Map them the other way round with {setting}.',
    fr: 'La valeur nomme un hémisphère de l’autre axe : la longitude et la latitude semblent inversées. Associez-les dans l’autre sens avec {setting}.',
    de: 'Der Wert nennt eine Halbkugel der anderen Achse: Länge und Breite scheinen vertauscht. Ordnen Sie sie unter {setting} umgekehrt zu.',
  },
  'values.westOrEast': {
    en: 'The value has the hemisphere O, which is west in French and east in German. Set {setting} to west or east, or write W or E.',
    fr: 'La valeur porte l’hémisphère O, qui signifie ouest en français et est en allemand. Indiquez son sens dans {setting}, ou écrivez W ou E.',
    de: 'Der Wert nennt die Halbkugel O, die auf Französisch West und auf Deutsch Ost bedeutet. Geben Sie die Bedeutung unter {setting} an, oder schreiben Sie W oder E.',
  },
  'values.notList': {
    en: 'The value is not a list, such as {example}.',
    fr: 'La valeur n’est pas une liste, comme {example}.',
    de: 'Der Wert ist keine Liste wie {example}.',
  },
  'values.notRange': {
    en: 'The value is not a range, such as [1,10) or [2024-01-01,2024-12-31].',
    fr: 'La valeur n’est pas un intervalle, comme [1,10) ou [2024-01-01,2024-12-31].',
    de: 'Der Wert ist kein Bereich wie [1,10) oder [2024-01-01,2024-12-31].',
  },
  'values.orMissing': {
    en: '{reason} If it stands for no value, list it in {setting}.',
    fr: '{reason} Si elle signifie une valeur absente, ajoutez-la à {setting}.',
    de: '{reason} Wenn er für einen fehlenden Wert steht, tragen Sie ihn unter {setting} ein.',
  },
  'values.otherSign': {
    en: 'The value is not a number with the decimal sign that {setting} gives.',
    fr: 'La valeur n’est pas un nombre avec le signe décimal indiqué dans {setting}.',
    de: 'Der Wert ist keine Zahl mit dem Dezimalzeichen, das {setting} angibt.',
  },
  'values.otherOrder': {
    en: 'The value is not a date in the order that {setting} gives.',
    fr: 'La valeur n’est pas une date dans l’ordre indiqué dans {setting}.',
    de: 'Der Wert ist kein Datum in der Reihenfolge, die {setting} angibt.',
  },
  'values.skippedHour': {
    en: 'The time does not exist, because clocks were put forward in that hour. Correct it, or set {setting} if the file is in another zone, such as UTC.',
    fr: 'Cette heure n’existe pas, car les horloges ont été avancées à ce moment. Corrigez-la, ou réglez {setting} si le fichier suit un autre fuseau, comme UTC.',
    de: 'Diese Uhrzeit gibt es nicht, weil die Uhren in dieser Stunde vorgestellt wurden. Korrigieren Sie sie, oder setzen Sie {setting}, wenn die Datei einer anderen Zone wie UTC folgt.',
  },
  'values.repeatedHour': {
    en: 'The time occurs twice, because clocks were put back in that hour. The second one is taken. Add an offset such as +02:00 to choose, or set {setting}.',
    fr: 'Cette heure existe deux fois, car les horloges ont été retardées à ce moment. La seconde est retenue. Ajoutez un décalage comme +02:00 pour choisir, ou réglez {setting}.',
    de: 'Diese Uhrzeit gibt es zweimal, weil die Uhren in dieser Stunde zurückgestellt wurden. Die zweite wird genommen. Fügen Sie zur Auswahl einen Versatz wie +02:00 hinzu, oder setzen Sie {setting}.',
  },
  'values.otherZone': {
    en: "The value has a time zone, which its column cannot keep. Set {setting} to the zone of the column's times, and the value is converted to it.",
    fr: 'La valeur comporte un fuseau horaire, que sa colonne ne peut pas conserver. Indiquez dans {setting} le fuseau des heures de la colonne : la valeur y sera convertie.',
    de: 'Der Wert enthält eine Zeitzone, die seine Spalte nicht speichern kann. Geben Sie unter {setting} die Zone der Spalte an, dann wird der Wert in diese umgerechnet.',
  },
  'values.zoneDropped': {
    en: 'The date is given as midnight in another time zone. Its day is stored as it is written.',
    fr: 'La date est donnée à minuit dans un autre fuseau horaire. Son jour est enregistré tel qu’il est écrit.',
    de: 'Das Datum ist als Mitternacht in einer anderen Zeitzone angegeben. Der Tag wird so gespeichert, wie er dasteht.',
  },
  'values.mangledColumn': {
    en: 'A spreadsheet seems to have mangled this column, as in "{example}", which puts all its cells in doubt. Export the file again from its source, or add mangled_column to {setting}.',
    fr: 'Un tableur semble avoir déformé cette colonne, comme dans « {example} » : toutes ses cellules sont donc douteuses. Exportez de nouveau le fichier depuis sa source, ou ajoutez mangled_column à {setting}.',
    de: 'Eine Tabellenkalkulation scheint diese Spalte entstellt zu haben, wie bei „{example}“. Daher sind alle ihre Zellen zweifelhaft. Exportieren Sie die Datei erneut aus ihrer Quelle, oder tragen Sie mangled_column unter {setting} ein.',
  },
  'values.mangledColumn.inPanel': {
    en: 'A spreadsheet seems to have mangled this column, as in "{example}", which puts all its cells in doubt. Export the file again from its source, or use {setting}.',
    fr: 'Un tableur semble avoir déformé cette colonne, comme dans « {example} » : toutes ses cellules sont donc douteuses. Exportez de nouveau le fichier depuis sa source, ou utilisez {setting}.',
    de: 'Eine Tabellenkalkulation scheint diese Spalte entstellt zu haben, wie bei „{example}“. Daher sind alle ihre Zellen zweifelhaft. Exportieren Sie die Datei erneut aus ihrer Quelle, oder wählen Sie {setting}.',
  },
  'values.ambiguousDate.inPanel': {
    en: 'The date could be day first or month first. Choose the order under {setting}.',
    fr: 'La date peut commencer par le jour ou par le mois. Choisissez l’ordre sous {setting}.',
    de: 'Das Datum könnte mit dem Tag oder mit dem Monat beginnen. Wählen Sie die Reihenfolge unter {setting}.',
  },
  'values.shortYear.inPanel': {
    en: 'The date has a year of two digits. Write all four, or choose the order under {setting}.',
    fr: 'La date a une année à deux chiffres. Écrivez les quatre, ou choisissez l’ordre sous {setting}.',
    de: 'Das Datum hat eine zweistellige Jahreszahl. Schreiben Sie alle vier Ziffern, oder wählen Sie die Reihenfolge unter {setting}.',
  },
} as const satisfies Topic;
