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
  'control.source_layer': { en: 'Layer of the file', fr: 'Couche du fichier', de: 'Layer der Datei' },
  'control.missing_values': {
    en: 'Texts for no value',
    fr: 'Textes sans valeur',
    de: 'Texte für fehlende Werte',
  },
  'control.skip_lines': {
    en: 'Lines to leave out',
    fr: 'Lignes à ignorer',
    de: 'Auszulassende Zeilen',
  },
  'control.escape': {
    en: 'Quotes in a cell',
    fr: 'Guillemets dans une cellule',
    de: 'Anführungszeichen in Zellen',
  },
  'control.time_zone': {
    en: 'Time zone',
    fr: 'Fuseau horaire',
    de: 'Zeitzone',
  },
  'control.hemisphere_o': {
    en: 'Meaning of O',
    fr: 'Sens de O',
    de: 'Bedeutung von O',
  },
  'control.accept': {
    en: 'Accept anyway',
    fr: 'Accepter malgré tout',
    de: 'Trotzdem annehmen',
  },
  'control.synonyms': { en: 'Unknown values', fr: 'Valeurs inconnues', de: 'Unbekannte Werte' },
} as const satisfies Topic;
