import type { Topic } from '../language.ts';

export const DATABASE = {
  'database.poolBusy': {
    en: 'Every database connection is busy. Try again in a moment.',
    fr: 'Toutes les connexions à la base de données sont occupées. Réessayez dans un instant.',
    de: 'Alle Datenbankverbindungen sind belegt. Versuchen Sie es gleich noch einmal.',
  },
  'database.unavailable': {
    en: 'The database cannot be reached, or the connection to it was lost. Try again in a moment.',
    fr: 'La base de données est injoignable, ou la connexion a été perdue. Réessayez dans un instant.',
    de: 'Die Datenbank ist nicht erreichbar, oder die Verbindung wurde unterbrochen. Versuchen Sie es gleich noch einmal.',
  },
  'database.diskFull': {
    en: 'The database is out of disk space. Nothing was written.',
    fr: 'La base de données n’a plus d’espace disque. Rien n’a été écrit.',
    de: 'Die Datenbank hat keinen Speicherplatz mehr. Es wurde nichts geschrieben.',
  },
  'database.stopped': {
    en: 'The database stopped the work and rolled it back.',
    fr: 'La base de données a arrêté le travail et annulé ses modifications.',
    de: 'Die Datenbank hat die Arbeit gestoppt und zurückgenommen.',
  },
  'database.busy': {
    en: 'The database is busy with other work. Nothing was written: try again.',
    fr: 'La base de données est occupée par un autre travail. Rien n’a été écrit : réessayez.',
    de: 'Die Datenbank ist mit anderer Arbeit beschäftigt. Es wurde nichts geschrieben: Versuchen Sie es noch einmal.',
  },
  'database.lacksGrant': {
    en: 'The database role lacks a grant. An administrator can find which with "qgs-actions check".',
    fr: 'Il manque un droit au rôle de la base de données. Un administrateur peut le trouver avec « qgs-actions check ».',
    de: 'Der Datenbankrolle fehlt ein Recht. Ein Administrator findet es mit „qgs-actions check“.',
  },
  'database.error': {
    en: 'The database reported an error, and nothing was written. An administrator can see its cause.',
    fr: 'La base de données a signalé une erreur, et rien n’a été écrit. Un administrateur peut en voir la cause.',
    de: 'Die Datenbank hat einen Fehler gemeldet, und es wurde nichts geschrieben. Ein Administrator kann die Ursache sehen.',
  },
  'database.geometryFailed': {
    en: 'A geometry operation failed, most likely on an invalid shape or coordinate. Nothing was written.',
    fr: 'Une opération géométrique a échoué, sans doute sur une forme ou une coordonnée invalide. Rien n’a été écrit.',
    de: 'Eine Geometrieoperation ist gescheitert, wohl an einer ungültigen Form oder Koordinate. Es wurde nichts geschrieben.',
  },
  'database.schemaTooNew': {
    en: "The database has schema version {version}, newer than this release's {known}. Upgrade qgs-actions.",
    fr: 'Le schéma de la base de données est en version {version}, plus récente que la version {known} connue ici. Mettez qgs-actions à jour.',
    de: 'Das Schema der Datenbank hat die Version {version}, dieses Programm kennt nur {known}. Aktualisieren Sie qgs-actions.',
  },
  'database.setUpRequired': {
    en: 'The database role may not set up what qgs-actions needs. Run "qgs-actions migrate" once as the owner of the tables, and give this role the documented grants.',
    fr: 'Le rôle de la base de données ne peut pas installer ce dont qgs-actions a besoin. Lancez une fois « qgs-actions migrate » en tant que propriétaire des tables, et donnez à ce rôle les droits décrits dans le manuel.',
    de: 'Die Datenbankrolle darf nicht einrichten, was qgs-actions braucht. Führen Sie „qgs-actions migrate“ einmal als Eigentümer der Tabellen aus, und geben Sie dieser Rolle die im Handbuch genannten Rechte.',
  },
  'database.roleRefused': {
    en: "The layer's datasource has a session_role that the server's database login cannot take. An administrator must create that role, and grant it to the login.",
    fr: 'La source de la couche a un session_role que l’identifiant du serveur dans la base de données ne peut pas prendre. Un administrateur doit créer ce rôle et l’accorder à cet identifiant.',
    de: 'Die Datenquelle des Layers hat eine session_role, die der Datenbankbenutzer des Servers nicht annehmen kann. Ein Administrator muss diese Rolle anlegen und dem Benutzer gewähren.',
  },
  'database.noneNamed': {
    en: 'The layer names neither a database service nor a database.',
    fr: 'La couche ne désigne ni service ni base de données.',
    de: 'Der Layer nennt weder einen Datenbankdienst noch eine Datenbank.',
  },
  'database.authcfg': {
    en: "The layer's login is kept in QGIS's own store (authcfg). Use a service in the layer's datasource instead.",
    fr: 'L’identifiant de la couche est conservé par QGIS (authcfg). Utilisez plutôt un service dans la source de la couche.',
    de: 'Die Zugangsdaten des Layers liegen im Speicher von QGIS (authcfg). Verwenden Sie stattdessen einen Dienst in der Datenquelle des Layers.',
  },
  'database.unknownService': {
    en: 'The database service "{service}" is unknown. Add it to [services] in the settings ({service} = "default", or a URL) or to pg_service.conf.',
    fr: 'Le service de base de données « {service} » est inconnu. Ajoutez-le à [services] dans les paramètres ({service} = "default", ou une URL) ou à pg_service.conf.',
    de: 'Der Datenbankdienst „{service}“ ist unbekannt. Tragen Sie ihn in den Einstellungen unter [services] ein ({service} = "default" oder eine URL) oder in pg_service.conf.',
  },
  'database.unknownServiceInUrl': {
    en: 'The service "{service}" of a database URL is unknown. Add it to pg_service.conf, or name the file that has it in PGSERVICEFILE.',
    fr: 'Le service « {service} » d’une URL de base de données est inconnu. Ajoutez-le à pg_service.conf, ou indiquez dans PGSERVICEFILE le fichier qui le contient.',
    de: 'Der Dienst „{service}“ einer Datenbank-URL ist unbekannt. Tragen Sie ihn in pg_service.conf ein, oder nennen Sie seine Datei in PGSERVICEFILE.',
  },
  'database.invalidUrl': {
    en: 'A database URL must look like postgres://user:password@host:5432/name, with special characters percent-encoded.',
    fr: 'Une URL de base de données doit avoir la forme postgres://user:password@host:5432/name, avec les caractères spéciaux encodés en pourcent.',
    de: 'Eine Datenbank-URL muss die Form postgres://user:password@host:5432/name haben, mit prozentkodierten Sonderzeichen.',
  },
  'database.installed': {
    en: '{database}: installed {steps}',
    fr: '{database} : installation de {steps}',
    de: '{database}: {steps} installiert',
  },
  'database.upToDate': { en: '{database}: up to date', fr: '{database} : à jour', de: '{database}: aktuell' },
  'database.queueInstalled': {
    en: '{database}: installed the job queue',
    fr: '{database} : file d’attente des tâches installée',
    de: '{database}: Warteschlange der Aufträge installiert',
  },
  'database.metadataAdded': {
    en: '{database}: added import_metadata to {table}',
    fr: '{database} : import_metadata ajouté à {table}',
    de: '{database}: import_metadata zu {table} hinzugefügt',
  },
  'database.lacksCharacter': {
    en: 'A text has a character that the database’s encoding lacks. Replace that character, or have the database converted to UTF-8.',
    fr: 'Un texte contient un caractère absent de l’encodage de la base de données. Remplacez ce caractère, ou faites convertir la base en UTF-8.',
    de: 'Ein Text enthält ein Zeichen, das die Zeichenkodierung der Datenbank nicht kennt. Ersetzen Sie dieses Zeichen, oder lassen Sie die Datenbank nach UTF-8 umwandeln.',
  },
} as const satisfies Topic;
