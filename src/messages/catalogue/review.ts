import type { Topic } from '../language.ts';

/** Drafts and their approval, in the import panel. */
export const REVIEW = {
  'review.draftOf': { en: 'Draft of "{file}"', fr: 'Brouillon de « {file} »', de: 'Entwurf von „{file}“' },
  'review.delete': { en: 'Delete the draft', fr: 'Supprimer le brouillon', de: 'Entwurf löschen' },
  'review.deleteNamed': {
    en: 'Delete the draft of "{file}"',
    fr: 'Supprimer le brouillon de « {file} »',
    de: 'Den Entwurf von „{file}“ löschen',
  },
  'review.deleteQuestion': {
    en: 'Delete the draft of "{file}"? Its edits are lost. The layer does not change.',
    fr: 'Supprimer le brouillon de « {file} » ? Ses corrections seront perdues. La couche ne change pas.',
    de: 'Den Entwurf von „{file}“ löschen? Seine Korrekturen gehen verloren. Der Layer ändert sich nicht.',
  },
  'review.keep': { en: 'Keep the draft', fr: 'Garder le brouillon', de: 'Entwurf behalten' },
  'review.submit': { en: 'Send for approval', fr: 'Envoyer pour approbation', de: 'Zur Freigabe senden' },
  'review.submitValid': {
    en: '{count, plural, one {Send the # valid row for approval} other {Send the # valid rows for approval}}',
    fr: '{count, plural, one {Envoyer # ligne valide pour approbation} other {Envoyer # lignes valides pour approbation}}',
    de: '{count, plural, one {# gültige Zeile zur Freigabe senden} other {# gültige Zeilen zur Freigabe senden}}',
  },
  'review.waiting': {
    en: 'Sent for approval on {time}. Nothing is written until somebody approves it.',
    fr: 'Envoyé pour approbation le {time}. Rien n’est écrit avant qu’une personne l’approuve.',
    de: 'Am {time} zur Freigabe gesendet. Es wird nichts geschrieben, bis jemand die Datei freigibt.',
  },
  'review.sentBy': {
    en: '{login} sent this file on {time}. It waits for your approval.',
    fr: '{login} a envoyé ce fichier le {time}. Il attend votre approbation.',
    de: '{login} hat diese Datei am {time} gesendet. Sie wartet auf Ihre Freigabe.',
  },
  'review.partial': {
    en: 'The rows with errors will be left out.',
    fr: 'Les lignes en erreur seront écartées.',
    de: 'Die Zeilen mit Fehlern werden ausgelassen.',
  },
  'review.wouldGive': {
    en: 'Importing the valid rows would give: {counts}.',
    fr: 'L’import des lignes valides donnerait : {counts}.',
    de: 'Der Import der gültigen Zeilen ergäbe: {counts}.',
  },
  'review.comment': {
    en: 'Comment for the sender',
    fr: 'Commentaire pour l’expéditeur',
    de: 'Kommentar für den Absender',
  },
  'review.approve': { en: 'Approve and import', fr: 'Approuver et importer', de: 'Freigeben und importieren' },
  'review.reject': { en: 'Reject', fr: 'Refuser', de: 'Ablehnen' },
  'review.rejecting': { en: 'Rejecting the file', fr: 'Refus du fichier', de: 'Die Datei wird abgelehnt' },
  'review.sentBack': {
    en: 'You have rejected the file. Its sender can correct it and send it again.',
    fr: 'Vous avez refusé le fichier. Son expéditeur peut le corriger et le renvoyer.',
    de: 'Sie haben die Datei abgelehnt. Der Absender kann sie korrigieren und erneut senden.',
  },
  'review.rejectedBy': {
    en: '{login} has rejected this file. You can correct it and send it again.',
    fr: '{login} a refusé ce fichier. Vous pouvez le corriger et le renvoyer.',
    de: '{login} hat diese Datei abgelehnt. Sie können sie korrigieren und erneut senden.',
  },
  'review.approvedBy': {
    en: 'Sent by {sender}, and approved by {approver}.',
    fr: 'Envoyé par {sender} et approuvé par {approver}.',
    de: 'Von {sender} gesendet und von {approver} freigegeben.',
  },
  'review.bothPeople': {
    en: '{sender}, approved by {approver}',
    fr: '{sender}, approuvé par {approver}',
    de: '{sender}, freigegeben von {approver}',
  },
  'review.absentFields': {
    en: 'Not in the file: {fields}',
    fr: 'Absents du fichier : {fields}',
    de: 'Nicht in der Datei: {fields}',
  },
  'review.unusedColumns': {
    en: 'Columns that are not imported: {columns}',
    fr: 'Colonnes non importées : {columns}',
    de: 'Spalten, die nicht importiert werden: {columns}',
  },
} as const satisfies Topic;
