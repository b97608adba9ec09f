import type { Topic } from '../language.ts';

/** Labels, and the lists that they come from. */
export const LOOKUPS = {
  'lookups.unknownValue': {
    en: "The value is not on the field's list. Correct it, or say what it means with {setting}.",
    fr: 'La valeur ne figure pas dans la liste du champ. Corrigez-la, ou indiquez son sens avec {setting}.',
    de: 'Der Wert steht nicht in der Liste des Feldes. Korrigieren Sie ihn, oder geben Sie seine Bedeutung mit {setting} an.',
  },
  'lookups.ambiguousValue': {
    en: "The value could mean more than one entry of the field's list. Write the key, or say which it means with {setting}.",
    fr: 'La valeur peut désigner plusieurs entrées de la liste du champ. Écrivez la clé, ou indiquez laquelle avec {setting}.',
    de: 'Der Wert kann mehrere Einträge der Liste des Feldes bedeuten. Schreiben Sie den Schlüssel, oder wählen Sie den Eintrag mit {setting}.',
  },
  'lookups.notOffered': {
    en: 'The form does not offer this value for this row. Its filter is: {filter}',
    fr: 'Le formulaire ne propose pas cette valeur pour cette ligne. Son filtre est : {filter}',
    de: 'Das Formular bietet diesen Wert für diese Zeile nicht an. Sein Filter lautet: {filter}',
  },
  'lookups.unreadable': {
    en: "The field's list cannot be read, so cells are taken as keys and are not checked. {reason}",
    fr: 'La liste du champ ne peut pas être lue : les cellules sont prises comme des clés, sans contrôle. {reason}',
    de: 'Die Liste des Feldes ist nicht lesbar, daher gelten die Zellen als Schlüssel und werden nicht geprüft. {reason}',
  },
  'lookups.labelNotApplied': {
    en: "The expression that gives the list's labels cannot be used, so cells must hold keys. {reason}",
    fr: 'L’expression qui donne les libellés de la liste est inutilisable : les cellules doivent contenir des clés. {reason}',
    de: 'Der Ausdruck für die Bezeichnungen der Liste ist nicht verwendbar, daher müssen die Zellen Schlüssel enthalten. {reason}',
  },
  'lookups.filterNotApplied': {
    en: "The filter of the field's list is not applied. {reason}",
    fr: 'Le filtre de la liste du champ n’est pas appliqué. {reason}',
    de: 'Der Filter der Liste des Feldes wird nicht angewendet. {reason}',
  },
  'lookups.filterNeeds': {
    en: 'It needs {fields}, which the file does not give.',
    fr: 'Il a besoin de {fields}, que le fichier ne fournit pas.',
    de: 'Er braucht {fields}, was die Datei nicht enthält.',
  },
  'lookups.twoDatabases': {
    en: 'It reads both the row and other layers of another database.',
    fr: 'Il lit à la fois la ligne et d’autres couches d’une autre base de données.',
    de: 'Er liest sowohl die Zeile als auch weitere Layer einer anderen Datenbank.',
  },
  'lookups.noColumn': {
    en: 'Its table has no column "{column}".',
    fr: 'Sa table n’a pas de colonne « {column} ».',
    de: 'Ihre Tabelle hat keine Spalte „{column}“.',
  },
  'lookups.refused': {
    en: "The database refuses to read its table (SQLSTATE {code}). Check the role's rights and the layer's filter.",
    fr: 'La base de données refuse de lire sa table (SQLSTATE {code}). Vérifiez les droits du rôle et le filtre de la couche.',
    de: 'Die Datenbank verweigert das Lesen ihrer Tabelle (SQLSTATE {code}). Prüfen Sie die Rechte der Rolle und den Filter des Layers.',
  },
  'lookups.badSetting': {
    en: 'The list that "lookups" gives for "{field}" cannot be read. {reason}',
    fr: 'La liste que « lookups » donne pour « {field} » ne peut pas être lue. {reason}',
    de: 'Die Liste, die „lookups“ für „{field}“ angibt, ist nicht lesbar. {reason}',
  },
  'lookups.tooManyLabels': {
    en: 'The file has too many different labels for "{field}". Split the file, or write keys.',
    fr: 'Le fichier contient trop de libellés différents pour « {field} ». Divisez le fichier, ou écrivez des clés.',
    de: 'Die Datei enthält zu viele verschiedene Bezeichnungen für „{field}“. Teilen Sie die Datei, oder schreiben Sie Schlüssel.',
  },
  'lookups.synonymField': {
    en: '"synonyms" names "{field}", which is not a field of this import.',
    fr: '« synonyms » cite « {field} », qui n’est pas un champ de cet import.',
    de: '„synonyms“ nennt „{field}“, das kein Feld dieses Imports ist.',
  },
  'lookups.synonymKey': {
    en: '"{text}" cannot stand for "{key}", which is not a key that the field "{field}" allows. Choose one from its list.',
    fr: '« {text} » ne peut pas désigner « {key} », qui n’est pas une clé admise par le champ « {field} ». Choisissez-en une dans sa liste.',
    de: '„{text}“ kann nicht für „{key}“ stehen, da das Feld „{field}“ diesen Schlüssel nicht erlaubt. Wählen Sie einen aus seiner Liste.',
  },
  'lookups.noList': {
    en: 'This import has no field "{field}" with a list of values.',
    fr: 'Cet import n’a pas de champ « {field} » avec une liste de valeurs.',
    de: 'Dieser Import hat kein Feld „{field}“ mit einer Werteliste.',
  },
  'lookups.fromValueMap': {
    en: "The form's value map.",
    fr: 'La liste de valeurs du formulaire.',
    de: 'Die Wertabbildung des Formulars.',
  },
  'lookups.fromEnum': {
    en: "The column's enum type.",
    fr: 'Le type énuméré de la colonne.',
    de: 'Der Aufzählungstyp der Spalte.',
  },
  'lookups.fromTable': {
    en: '"{table}", with the key {key} and the label {labels}.',
    fr: '« {table} », avec la clé {key} et le libellé {labels}.',
    de: '„{table}“, mit dem Schlüssel {key} und der Bezeichnung {labels}.',
  },
  'lookups.fromFilteredTable': {
    en: '"{table}", with the key {key} and the label {labels}, where {filter}.',
    fr: '« {table} », avec la clé {key} et le libellé {labels}, où {filter}.',
    de: '„{table}“, mit dem Schlüssel {key} und der Bezeichnung {labels}, wobei {filter}.',
  },
  'lookups.valuesHeading': {
    en: 'Values to settle in "{header}":',
    fr: 'Valeurs à préciser dans « {header} » :',
    de: 'Zu klärende Werte in „{header}“:',
  },
  'lookups.valueLine': {
    en: '{value}, {count, plural, one {# row} other {# rows}}',
    fr: '{value}, {count, plural, one {# ligne} other {# lignes}}',
    de: '{value}, {count, plural, one {# Zeile} other {# Zeilen}}',
  },
  'lookups.valueLineWithChoices': {
    en: '{value}, {count, plural, one {# row} other {# rows}}. It may be: {choices}',
    fr: '{value}, {count, plural, one {# ligne} other {# lignes}}. Peut-être : {choices}',
    de: '{value}, {count, plural, one {# Zeile} other {# Zeilen}}. Vielleicht: {choices}',
  },
} as const satisfies Topic;
