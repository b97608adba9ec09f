import type { Topic } from '../language.ts';

export const CONNECTION = {
  'connection.unknownKeyword': {
    en: 'The database connection has the unknown parameter "{keyword}".',
    fr: 'La connexion à la base de données a un paramètre inconnu : « {keyword} ».',
    de: 'Die Datenbankverbindung hat den unbekannten Parameter „{keyword}“.',
  },
  'connection.unsupportedKeyword': {
    en: 'The connection parameter "{keyword}" is not supported. Remove it.',
    fr: 'Le paramètre de connexion « {keyword} » n’est pas pris en charge. Retirez-le.',
    de: 'Der Verbindungsparameter „{keyword}“ wird nicht unterstützt. Entfernen Sie ihn.',
  },
  'connection.wrongValue': {
    en: 'The connection parameter {keyword} cannot be "{value}" here. Use one of {allowed}.',
    fr: 'Le paramètre de connexion {keyword} ne peut pas valoir « {value} » ici. Utilisez l’une de ces valeurs : {allowed}.',
    de: 'Der Verbindungsparameter {keyword} kann hier nicht „{value}“ sein. Verwenden Sie einen dieser Werte: {allowed}.',
  },
  'connection.severalHosts': {
    en: 'A database connection with several hosts is not supported. Name one host.',
    fr: 'Une connexion à plusieurs hôtes n’est pas prise en charge. Indiquez un seul hôte.',
    de: 'Eine Datenbankverbindung mit mehreren Hosts wird nicht unterstützt. Geben Sie einen Host an.',
  },
  'connection.mixedMethods': {
    en: 'require_auth must list either the allowed methods, or the forbidden ones, each with "!". It cannot mix them.',
    fr: 'require_auth doit énumérer soit les méthodes permises, soit les méthodes interdites, chacune avec « ! ». Il ne peut pas les mélanger.',
    de: 'require_auth muss entweder die erlaubten Methoden nennen oder die verbotenen, jede mit „!“. Beides zugleich geht nicht.',
  },
  'connection.unreadableFile': {
    en: 'The file of the connection parameter {keyword} cannot be read. Check its path and its permissions.',
    fr: 'Le fichier du paramètre de connexion {keyword} est illisible. Vérifiez son chemin et ses droits.',
    de: 'Die Datei des Verbindungsparameters {keyword} ist nicht lesbar. Prüfen Sie ihren Pfad und ihre Rechte.',
  },
  'connection.systemNeedsFullCheck': {
    en: 'sslrootcert=system is only safe with sslmode=verify-full. Use that in place of sslmode={sslmode}.',
    fr: 'sslrootcert=system n’est sûr qu’avec sslmode=verify-full. Utilisez ce mode à la place de sslmode={sslmode}.',
    de: 'sslrootcert=system ist nur mit sslmode=verify-full sicher. Verwenden Sie das anstelle von sslmode={sslmode}.',
  },
  'connection.rootCertificateRequired': {
    en: 'sslmode=verify-ca needs a root certificate. Name its file in sslrootcert, or use sslmode=verify-full.',
    fr: 'sslmode=verify-ca demande un certificat racine. Indiquez son fichier dans sslrootcert, ou utilisez sslmode=verify-full.',
    de: 'sslmode=verify-ca braucht ein Stammzertifikat. Geben Sie seine Datei in sslrootcert an, oder verwenden Sie sslmode=verify-full.',
  },
} as const satisfies Topic;
