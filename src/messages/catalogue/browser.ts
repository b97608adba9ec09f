import type { Topic } from '../language.ts';

/** What the map, the import panel and the client library all say. */
export const BROWSER = {
  'browser.close': { en: 'Close', fr: 'Fermer', de: 'Schließen' },
  'browser.cancel': { en: 'Cancel', fr: 'Annuler', de: 'Abbrechen' },
  'browser.cause': { en: 'Cause: {cause}', fr: 'Cause : {cause}', de: 'Ursache: {cause}' },
  'browser.requestFailed': {
    en: 'The request failed',
    fr: 'La demande a échoué',
    de: 'Die Anfrage ist fehlgeschlagen',
  },
  'browser.cancelledTitle': { en: 'Cancelled', fr: 'Annulé', de: 'Abgebrochen' },
  'browser.unexpectedStatus': {
    en: 'The server answered with the status {status}.',
    fr: 'Le serveur a répondu avec le statut {status}.',
    de: 'Der Server hat mit dem Status {status} geantwortet.',
  },
  'browser.unreachable': {
    en: 'The server cannot be reached. Check your connection, and try again.',
    fr: 'Le serveur est injoignable. Vérifiez votre connexion, puis réessayez.',
    de: 'Der Server ist nicht erreichbar. Prüfen Sie Ihre Verbindung und versuchen Sie es erneut.',
  },
  'browser.fileChanged': {
    en: 'The file has changed or moved since you chose it. Choose it again.',
    fr: 'Le fichier a été modifié ou déplacé depuis que vous l’avez choisi. Choisissez-le de nouveau.',
    de: 'Die Datei wurde geändert oder verschoben, seit Sie sie gewählt haben. Wählen Sie sie erneut.',
  },
  'browser.interrupted': {
    en: 'The request was stopped. If it had just finished, the history shows it.',
    fr: 'La demande a été arrêtée. Si elle venait d’aboutir, l’historique le montre.',
    de: 'Die Anfrage wurde gestoppt. Falls sie gerade fertig war, steht sie im Verlauf.',
  },
  'browser.jobCancelled': {
    en: 'Cancelled. Nothing was written.',
    fr: 'Annulé. Rien n’a été écrit.',
    de: 'Abgebrochen. Es wurde nichts geschrieben.',
  },
} as const satisfies Topic;
