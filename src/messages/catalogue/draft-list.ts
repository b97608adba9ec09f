import type { Topic } from '../language.ts';

/** The lists of drafts, on the page and in the import panel. */
export const DRAFT_LIST = {
  'draftList.own': { en: 'Your drafts', fr: 'Vos brouillons', de: 'Ihre Entwürfe' },
  'draftList.toApprove': {
    en: 'Waiting for your approval',
    fr: 'En attente de votre approbation',
    de: 'Warten auf Ihre Freigabe',
  },
  'draftList.none': { en: 'There are no drafts.', fr: 'Il n’y a aucun brouillon.', de: 'Es gibt keine Entwürfe.' },
  'draftList.edits': {
    en: '{count, plural, one {# edit} other {# edits}}',
    fr: '{count, plural, one {# correction} other {# corrections}}',
    de: '{count, plural, one {# Korrektur} other {# Korrekturen}}',
  },
  'draftList.status.open': { en: 'Draft', fr: 'Brouillon', de: 'Entwurf' },
  'draftList.status.pending': { en: 'Waiting', fr: 'En attente', de: 'Wartet' },
  'draftList.status.importing': { en: 'Importing', fr: 'Import en cours', de: 'Wird importiert' },
  'draftList.status.imported': { en: 'Imported', fr: 'Importé', de: 'Importiert' },
  'draftList.status.rejected': { en: 'Rejected', fr: 'Refusé', de: 'Abgelehnt' },
} as const satisfies Topic;
