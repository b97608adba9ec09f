import type { Topic } from '../language.ts';

export const FORM = {
  'form.embeddedMissing': {
    en: 'The embedded layer or group "{name}" is left out, since it was not found in {file}. That file must be a readable project inside the folder of projects.',
    fr: 'La couche ou le groupe intégré « {name} » est omis, car il est introuvable dans {file}. Ce fichier doit être un projet lisible, situé dans le dossier des projets.',
    de: 'Der eingebettete Layer oder die Gruppe „{name}“ wird ausgelassen, da in {file} nicht gefunden. Diese Datei muss ein lesbares Projekt im Ordner der Projekte sein.',
  },
  'form.otherDatabase': {
    en: 'It lies in another database.',
    fr: 'Elle se trouve dans une autre base de données.',
    de: 'Er liegt in einer anderen Datenbank.',
  },
} as const satisfies Topic;
