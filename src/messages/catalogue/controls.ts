import type { Topic } from '../language.ts';

/** The labels of the import panel's controls, by the setting that each one changes. */
export const CONTROLS = {
  'control.columns': { en: 'Columns', fr: 'Colonnes', de: 'Spalten' },
  'control.source_srid': { en: 'CRS (EPSG code)', fr: 'SCR (code EPSG)', de: 'KBS (EPSG-Code)' },
  'control.encoding': { en: 'Encoding', fr: 'Encodage', de: 'Zeichenkodierung' },
  'control.delimiter': { en: 'Delimiter', fr: 'Séparateur', de: 'Trennzeichen' },
  'control.decimal': { en: 'Decimal sign', fr: 'Signe décimal', de: 'Dezimalzeichen' },
  'control.date_format': { en: 'Dates', fr: 'Dates', de: 'Datumsangaben' },
  'control.sheet': { en: 'Sheet', fr: 'Feuille', de: 'Tabellenblatt' },
} as const satisfies Topic;
