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
} as const satisfies Topic;
