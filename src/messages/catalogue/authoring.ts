import type { Topic } from '../language.ts';

/** What `check` finds, and what `init` says and writes. */
export const AUTHORING = {
  'authoring.oldStyle': {
    en: 'This is an OpenLayers 2 style. It works; the current keys are such as "fill-color" and "stroke-width".',
    fr: 'C’est un style OpenLayers 2. Il fonctionne ; les clés actuelles sont par exemple « fill-color » et « stroke-width ».',
    de: 'Das ist ein Stil von OpenLayers 2. Er funktioniert; die heutigen Schlüssel heißen etwa „fill-color“ und „stroke-width“.',
  },
  'authoring.badColour': {
    en: '"{value}" is not a colour, so a default is drawn.',
    fr: '« {value} » n’est pas une couleur : la couleur par défaut est utilisée.',
    de: '„{value}“ ist keine Farbe, daher wird die Standardfarbe verwendet.',
  },
  'authoring.writeColour': {
    en: 'Write a CSS colour, such as "#3388ff".',
    fr: 'Écrivez une couleur CSS, comme « #3388ff ».',
    de: 'Schreiben Sie eine CSS-Farbe wie „#3388ff“.',
  },
  'authoring.missingIcon': {
    en: 'The icon "{icon}" does not exist. Put it in the repository\'s media folder.',
    fr: 'L’icône « {icon} » n’existe pas. Placez-la dans le dossier media du répertoire.',
    de: 'Das Symbol „{icon}“ existiert nicht. Legen Sie es in den Ordner media des Verzeichnisses.',
  },
  'authoring.unknownIcon': {
    en: 'The icon "{icon}" is unknown, so a default is shown.',
    fr: 'L’icône « {icon} » est inconnue : l’icône par défaut est affichée.',
    de: 'Das Symbol „{icon}“ ist unbekannt, daher wird das Standardsymbol gezeigt.',
  },
  'authoring.useIcon': {
    en: 'Use a Bootstrap 2 name such as "icon-leaf", or a media/ path.',
    fr: 'Utilisez un nom de Bootstrap 2 comme « icon-leaf », ou un chemin media/.',
    de: 'Verwenden Sie einen Namen aus Bootstrap 2 wie „icon-leaf“ oder einen Pfad unter media/.',
  },
  'authoring.loosePattern': {
    en: 'The pattern of "{name}" lets a quote through. Narrow it, or set "free_text": true if your function quotes the value.',
    fr: 'Le motif de « {name} » laisse passer une apostrophe. Restreignez-le, ou mettez "free_text": true si votre fonction échappe la valeur.',
    de: 'Das Muster von „{name}“ lässt ein Hochkomma durch. Engen Sie es ein, oder setzen Sie "free_text": true, wenn Ihre Funktion den Wert maskiert.',
  },
  'authoring.missingFunction': {
    en: 'The function {name}(json) does not exist in {database}.',
    fr: 'La fonction {name}(json) n’existe pas dans {database}.',
    de: 'Die Funktion {name}(json) existiert in {database} nicht.',
  },
  'authoring.createFunction': {
    en: 'Create it.',
    fr: 'Créez-la.',
    de: 'Legen Sie sie an.',
  },
  'authoring.functionGrant': {
    en: 'The function may not be called. Run: {sql}',
    fr: 'Le rôle n’a pas le droit d’appeler la fonction. Exécutez : {sql}',
    de: 'Die Rolle darf die Funktion nicht aufrufen. Führen Sie aus: {sql}',
  },
  'authoring.schemaGrant': {
    en: 'The role lacks rights on the schema qgs_actions in {database}. docs/production.md lists the grants.',
    fr: 'Il manque au rôle des droits sur le schéma qgs_actions dans {database}. docs/production.md en donne la liste.',
    de: 'Der Rolle fehlen Rechte am Schema qgs_actions in {database}. docs/production.md nennt sie.',
  },
  'authoring.temporaryGrant': {
    en: 'The role lacks TEMPORARY on the database in {database}. docs/production.md lists the grants.',
    fr: 'Il manque au rôle le droit TEMPORARY sur la base {database}. docs/production.md donne la liste des droits.',
    de: 'Der Rolle fehlt das Recht TEMPORARY an der Datenbank {database}. docs/production.md nennt die Rechte.',
  },
  'authoring.importGrant': {
    en: 'Importing needs a grant. Run: {sql}',
    fr: 'Il manque un droit pour importer. Exécutez : {sql}',
    de: 'Zum Importieren fehlt ein Recht. Führen Sie aus: {sql}',
  },
  'authoring.undoGrant': {
    en: 'Undoing needs a grant. Run: {sql}',
    fr: 'Il manque un droit pour annuler un import. Exécutez : {sql}',
    de: 'Zum Rückgängigmachen fehlt ein Recht. Führen Sie aus: {sql}',
  },
  'authoring.tablesPending': {
    en: 'The tables of qgs-actions are not yet in {database}.',
    fr: 'Les tables de qgs-actions ne sont pas encore dans {database}.',
    de: 'Die Tabellen von qgs-actions sind noch nicht in {database}.',
  },
  'authoring.firstUseInstalls': {
    en: 'First use installs them, as does "qgs-actions migrate".',
    fr: 'La première utilisation les installe, tout comme « qgs-actions migrate ».',
    de: 'Sie werden bei der ersten Verwendung oder mit „qgs-actions migrate“ angelegt.',
  },
  'authoring.metadataPending': {
    en: '{table} has no column import_metadata yet.',
    fr: '{table} n’a pas encore de colonne import_metadata.',
    de: '{table} hat noch keine Spalte import_metadata.',
  },
  'authoring.firstImportAdds': {
    en: 'The first import adds it, as does "qgs-actions migrate".',
    fr: 'Le premier import l’ajoute, tout comme « qgs-actions migrate ».',
    de: 'Sie wird beim ersten Import oder mit „qgs-actions migrate“ angelegt.',
  },
  'authoring.migrateAsOwner': {
    en: 'Run "qgs-actions migrate" as its owner.',
    fr: 'Exécutez « qgs-actions migrate » en tant que propriétaire.',
    de: 'Führen Sie „qgs-actions migrate“ als Eigentümer aus.',
  },
  'authoring.databaseAnswers': {
    en: 'The database answers: {cause}. Correct the layer, or give the role that grant.',
    fr: 'La base de données répond : {cause}. Corrigez la couche, ou accordez ce droit au rôle.',
    de: 'Die Datenbank antwortet: {cause}. Korrigieren Sie den Layer, oder geben Sie der Rolle dieses Recht.',
  },
  'authoring.withCause': {
    en: '{detail} ({cause})',
    fr: '{detail} ({cause})',
    de: '{detail} ({cause})',
  },
  'authoring.notPostgres': {
    en: 'The layer "{layer}" is not a PostgreSQL layer, which actions need.',
    fr: 'La couche « {layer} » n’est pas une couche PostgreSQL, ce dont les actions ont besoin.',
    de: 'Der Layer „{layer}“ ist kein PostgreSQL-Layer, wie ihn Aktionen brauchen.',
  },
  'authoring.noKey': {
    en: 'The layer "{layer}" has no key, which a feature action needs. Give its table a primary key.',
    fr: 'La couche « {layer} » n’a pas de clé, ce dont une action d’objet a besoin. Donnez une clé primaire à sa table.',
    de: 'Der Layer „{layer}“ hat keinen Schlüssel, den eine Objektaktion braucht. Geben Sie seiner Tabelle einen Primärschlüssel.',
  },
  'authoring.noIndex': {
    en: 'No index finds duplicates, so each import reads the whole table. Run: {sql}',
    fr: 'Aucun index ne trouve les doublons : chaque import lit donc toute la table. Exécutez : {sql}',
    de: 'Kein Index findet Duplikate, daher liest jeder Import die ganze Tabelle. Führen Sie aus: {sql}',
  },
  'authoring.requiredColumn': {
    en: 'The table needs a value in "{name}". Add it to "target_fields", or give it a default.',
    fr: 'La table exige une valeur dans « {name} ». Ajoutez ce champ à « target_fields », ou donnez-lui une valeur par défaut.',
    de: 'Die Tabelle braucht einen Wert in „{name}“. Nehmen Sie das Feld in „target_fields“ auf, oder geben Sie ihm einen Standardwert.',
  },
  'authoring.ruleMisspelt': {
    en: 'The rule "{rule}" uses "{name}", which is not imported. Did you mean "{meant}"? If files do have it, list it in "columns".',
    fr: 'La règle « {rule} » utilise « {name} », qui n’est pas importé. Vouliez-vous dire « {meant} » ? Si les fichiers ont bien cette colonne, citez-la dans « columns ».',
    de: 'Die Regel „{rule}“ verwendet „{name}“, das nicht importiert wird. Meinten Sie „{meant}“? Wenn die Dateien diese Spalte haben, nennen Sie sie in „columns“.',
  },
  'authoring.ruleExtraColumn': {
    en: 'The rule "{rule}" uses "{name}", which is not imported, so a file without that column will be refused. List it in "columns" if that is meant.',
    fr: 'La règle « {rule} » utilise « {name} », qui n’est pas importé : un fichier sans cette colonne sera donc refusé. Si c’est voulu, citez-la dans « columns ».',
    de: 'Die Regel „{rule}“ verwendet „{name}“, das nicht importiert wird. Eine Datei ohne diese Spalte wird daher abgelehnt. Wenn das gewollt ist, nennen Sie sie in „columns“.',
  },
  'authoring.ruleFails': {
    en: 'The rule "{rule}" does not compile: {cause}. Correct its condition.',
    fr: 'La règle « {rule} » ne compile pas : {cause}. Corrigez sa condition.',
    de: 'Die Regel „{rule}“ lässt sich nicht übersetzen: {cause}. Korrigieren Sie ihre Bedingung.',
  },
  'init.unreadableFile': {
    en: 'The action file cannot be read.',
    fr: 'Le fichier d’actions ne peut pas être lu.',
    de: 'Die Aktionsdatei kann nicht gelesen werden.',
  },
  'init.notAList': {
    en: '{file} is not a list of actions. "qgs-actions check --fix" converts the old syntax.',
    fr: '{file} n’est pas une liste d’actions. « qgs-actions check --fix » convertit l’ancienne syntaxe.',
    de: '{file} ist keine Liste von Aktionen. „qgs-actions check --fix“ wandelt die alte Syntax um.',
  },
  'init.namesTaken': {
    en: '{file} already has {names}. Rename or remove {count, plural, one {it} other {them}} to draft new ones.',
    fr: '{file} contient déjà {names}. Renommez ou retirez {count, plural, one {cette action} other {ces actions}} pour en créer de nouvelles.',
    de: '{file} enthält bereits {names}. Benennen Sie {count, plural, one {diese Aktion} other {diese Aktionen}} um oder entfernen Sie sie, um neue anzulegen.',
  },
  'init.nothingChanged': {
    en: 'Nothing was changed.',
    fr: 'Rien n’a été modifié.',
    de: 'Nichts wurde geändert.',
  },
  'init.guessedHeader': {
    en: 'Check the guess that "{field}" is the sample\'s "{header}".',
    fr: 'Vérifiez que « {field} » correspond bien à la colonne « {header} » de l’exemple.',
    de: 'Prüfen Sie, ob „{field}“ wirklich die Spalte „{header}“ der Beispieldatei ist.',
  },
  'init.needed': {
    en: 'The table needs {names}, which the sample lacks. Map {count, plural, one {it} other {them}} in "columns".',
    fr: 'La table exige {names}, que l’exemple n’a pas. Associez {count, plural, one {ce champ} other {ces champs}} dans « columns ».',
    de: 'Die Tabelle braucht {names}, was in der Beispieldatei fehlt. Ordnen Sie {count, plural, one {dieses Feld} other {diese Felder}} in „columns“ zu.',
  },
  'init.noCoordinates': {
    en: 'No coordinates were recognised in the sample. Map them in "columns".',
    fr: 'Aucune coordonnée n’a été reconnue dans l’exemple. Associez-les dans « columns ».',
    de: 'In der Beispieldatei wurden keine Koordinaten erkannt. Ordnen Sie sie in „columns“ zu.',
  },
  'init.guessedCrs': {
    en: "The sample's coordinates are not degrees. Check the guess that they are in EPSG:{srid}.",
    fr: 'Les coordonnées de l’exemple ne sont pas des degrés. Vérifiez qu’elles sont bien en EPSG:{srid}.',
    de: 'Die Koordinaten der Beispieldatei sind keine Grad. Prüfen Sie, ob sie wirklich in EPSG:{srid} vorliegen.',
  },
  'init.importTitle': {
    en: 'Import into {layer}',
    fr: 'Importer dans {layer}',
    de: 'In {layer} importieren',
  },
  'init.validateTitle': {
    en: 'Check {layer}',
    fr: 'Vérifier {layer}',
    de: '{layer} prüfen',
  },
} as const satisfies Topic;
