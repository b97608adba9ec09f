import type { Topic } from '../language.ts';

/** The panel's view of the values that a field's list lacks. */
export const UNKNOWN_VALUES = {
  'unknown.value': {
    en: '{header}: "{value}", {count, plural, one {# row} other {# rows}}',
    fr: '{header} : « {value} », {count, plural, one {# ligne} other {# lignes}}',
    de: '{header}: „{value}“, {count, plural, one {# Zeile} other {# Zeilen}}',
  },
  'unknown.ambiguous': {
    en: '{header}: "{value}", {count, plural, one {# row} other {# rows}}. Which is meant?',
    fr: '{header} : « {value} », {count, plural, one {# ligne} other {# lignes}}. De quelle entrée s’agit-il ?',
    de: '{header}: „{value}“, {count, plural, one {# Zeile} other {# Zeilen}}. Was ist gemeint?',
  },
  'unknown.search': { en: 'Search', fr: 'Chercher', de: 'Suchen' },
  'unknown.searchList': { en: 'Search the list', fr: 'Chercher dans la liste', de: 'In der Liste suchen' },
  'unknown.noValue': { en: 'No value', fr: 'Aucune valeur', de: 'Kein Wert' },
  'unknown.nothingFound': {
    en: 'The list has no such entry.',
    fr: 'La liste ne contient pas cette entrée.',
    de: 'Die Liste hat keinen solchen Eintrag.',
  },
  'unknown.typeMore': {
    en: 'The list has more entries. Type to narrow it.',
    fr: 'La liste contient d’autres entrées. Tapez pour la réduire.',
    de: 'Die Liste hat weitere Einträge. Tippen Sie, um sie einzugrenzen.',
  },
  'unknown.more': {
    en: '{count, plural, one {# more value follows} other {# more values follow}} when these are settled.',
    fr: '{count, plural, one {# autre valeur suivra} other {# autres valeurs suivront}} quand celles-ci seront précisées.',
    de: '{count, plural, one {# weiterer Wert folgt} other {# weitere Werte folgen}}, sobald diese geklärt sind.',
  },
  'unknown.settled': {
    en: '{count, plural, one {# value is} other {# values are}} settled, and remembered for this action',
    fr: '{count, plural, one {# valeur est précisée et retenue} other {# valeurs sont précisées et retenues}} pour cette action',
    de: '{count, plural, one {# Wert ist} other {# Werte sind}} geklärt und für diese Aktion gespeichert',
  },
  'unknown.meaning': {
    en: '{header}: "{value}" → {label}',
    fr: '{header} : « {value} » → {label}',
    de: '{header}: „{value}“ → {label}',
  },
  'unknown.forget': {
    en: 'Forget what "{value}" means',
    fr: 'Oublier le sens de « {value} »',
    de: 'Bedeutung von „{value}“ vergessen',
  },
} as const satisfies Topic;
