import type { Topic } from '../language.ts';

export const SETTINGS = {
  'settings.invalidKeyFile': {
    en: '[access.oidc] jwks_file is not a key set: {reason}',
    fr: '[access.oidc] jwks_file n’est pas un jeu de clés : {reason}',
    de: '[access.oidc] jwks_file ist kein Schlüsselsatz: {reason}',
  },
  'settings.invalidPolicyConfig': {
    en: '[access_policy.config] is wrong: {explanation}',
    fr: '[access_policy.config] est incorrect : {explanation}',
    de: '[access_policy.config] ist fehlerhaft: {explanation}',
  },
  'settings.invalidPrefix': {
    en: 'The policy\'s prefix "{prefix}" must start with a slash, and not end with one.',
    fr: 'Le préfixe « {prefix} » de la politique d’accès doit commencer par une barre oblique, et ne pas finir par une barre oblique.',
    de: 'Das Präfix „{prefix}“ der Zugriffsrichtlinie muss mit einem Schrägstrich beginnen und darf nicht mit einem enden.',
  },
  'settings.serverStopping': {
    en: 'The server is stopping. Nothing was written: try again in a moment.',
    fr: 'Le serveur s’arrête. Rien n’a été écrit : réessayez dans un instant.',
    de: 'Der Server wird beendet. Es wurde nichts geschrieben: Versuchen Sie es gleich noch einmal.',
  },
  'settings.wrong': {
    en: 'The settings are wrong: {explanation}',
    fr: 'Les paramètres sont incorrects : {explanation}',
    de: 'Die Einstellungen sind fehlerhaft: {explanation}',
  },
  'settings.wrongWithFile': {
    en: 'The settings ({file}, variables and flags) are wrong: {explanation}',
    fr: 'Les paramètres ({file}, variables et options) sont incorrects : {explanation}',
    de: 'Die Einstellungen ({file}, Variablen und Optionen) sind fehlerhaft: {explanation}',
  },
  'settings.unreadable': {
    en: '{place}: The settings file cannot be read. {reason}',
    fr: '{place} : Le fichier de paramètres est illisible. {reason}',
    de: '{place}: Die Einstellungsdatei ist nicht lesbar. {reason}',
  },
  'settings.invalidRulesFile': {
    en: 'The rules file {path} is wrong: {explanation}',
    fr: 'Le fichier de règles {path} est incorrect : {explanation}',
    de: 'Die Regeldatei {path} ist fehlerhaft: {explanation}',
  },
  'settings.writeNetwork': {
    en: 'Write an IP address or a range such as 10.0.0.0/8.',
    fr: 'Écrivez une adresse IP ou une plage telle que 10.0.0.0/8.',
    de: 'Schreiben Sie eine IP-Adresse oder einen Bereich wie 10.0.0.0/8.',
  },
  'settings.writeService': {
    en: 'Write "default" or a postgres:// URL.',
    fr: 'Écrivez "default" ou une URL postgres://.',
    de: 'Schreiben Sie "default" oder eine postgres://-URL.',
  },
  'settings.oneKeySource': {
    en: 'Give either jwks_url or jwks_file.',
    fr: 'Indiquez soit jwks_url, soit jwks_file.',
    de: 'Geben Sie entweder jwks_url oder jwks_file an.',
  },
} as const satisfies Topic;
