import type { Topic } from '../language.ts';

/** The map page's tables, and the related rows in its popups. */
export const PAGE_TABLE = {
  'table.ofLayer': { en: 'Table of {layer}', fr: 'Table de {layer}', de: 'Tabelle von {layer}' },
  'table.open': { en: 'Open the table', fr: 'Ouvrir la table', de: 'Tabelle öffnen' },
  'table.close': { en: 'Close the table', fr: 'Fermer la table', de: 'Tabelle schließen' },
  'table.range': {
    en: '{first, number}–{last, number} of {total, number}',
    fr: '{first, number}–{last, number} sur {total, number}',
    de: '{first, number}–{last, number} von {total, number}',
  },
  'table.previous': { en: 'Previous rows', fr: 'Lignes précédentes', de: 'Vorherige Zeilen' },
  'table.next': { en: 'Next rows', fr: 'Lignes suivantes', de: 'Nächste Zeilen' },
  'table.empty': { en: 'No rows.', fr: 'Aucune ligne.', de: 'Keine Zeilen.' },
  'table.loading': { en: 'Loading…', fr: 'Chargement…', de: 'Wird geladen…' },
  'table.retry': { en: 'Try again', fr: 'Réessayer', de: 'Erneut versuchen' },
  'table.showRow': { en: 'Show row {row}', fr: 'Afficher la ligne {row}', de: 'Zeile {row} anzeigen' },
  'table.row': { en: 'Row', fr: 'Ligne', de: 'Zeile' },
  'table.ofImport': { en: 'Rows of the import', fr: 'Lignes de l’import', de: 'Zeilen des Imports' },
  'table.ofFeature': { en: 'Rows of {feature}', fr: 'Lignes de {feature}', de: 'Zeilen von {feature}' },
  'table.allRows': { en: 'Show all rows', fr: 'Afficher toutes les lignes', de: 'Alle Zeilen anzeigen' },
  'table.related': {
    en: '{count, plural, one {Show the row in the table} other {Show the # rows in the table}}',
    fr: '{count, plural, one {Afficher la ligne dans la table} other {Afficher les # lignes dans la table}}',
    de: '{count, plural, one {Die Zeile in der Tabelle anzeigen} other {Die # Zeilen in der Tabelle anzeigen}}',
  },
} as const satisfies Topic;
