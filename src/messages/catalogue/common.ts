import type { Topic } from '../language.ts';

export const COMMON = {
  'common.twoSentences': { en: '{first} {second}', fr: '{first} {second}', de: '{first} {second}' },
  'common.quoted': { en: '"{value}"', fr: '« {value} »', de: '„{value}“' },
  'common.setting': { en: '"{name}"', fr: '« {name} »', de: '„{name}“' },
  'common.setting.inPanel': { en: '"{control}"', fr: '« {control} »', de: '„{control}“' },
  'common.didYouMean': {
    en: 'Did you mean "{candidate}"?',
    fr: 'Vouliez-vous dire « {candidate} » ?',
    de: 'Meinten Sie „{candidate}“?',
  },
  'common.internalError': {
    en: 'Something went wrong on the server. Its log has the cause.',
    fr: 'Une erreur est survenue sur le serveur. Son journal en donne la cause.',
    de: 'Auf dem Server ist ein Fehler aufgetreten. Die Ursache steht in seinem Protokoll.',
  },
  'common.cancelled': {
    en: 'The request was cancelled.',
    fr: 'La demande a été annulée.',
    de: 'Die Anfrage wurde abgebrochen.',
  },
  'common.timeout': {
    en: 'The work was stopped after {seconds, number} s and rolled back.',
    fr: 'Le travail a été arrêté après {seconds, number} s, et ses modifications ont été annulées.',
    de: 'Die Arbeit wurde nach {seconds, number} s gestoppt und zurückgenommen.',
  },
} as const satisfies Topic;
