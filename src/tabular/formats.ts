import type { FileOptions } from '../projects/action.ts';
import { openCsv } from './csv/table.ts';
import { openGeoJson } from './geojson/table.ts';
import { GIS_FORMATS, type GisFormatName } from './gis/formats.ts';
import type { Layer } from './gis/layers.ts';
import type { Probe } from './probe.ts';
import type { Detected, OpenedFile, ReadOptions } from './table.ts';
import { openXlsx } from './xlsx/table.ts';

export type FormatName = GisFormatName | 'xlsx' | 'geojson' | 'csv';

export interface Format {
  /** As users know it, in any language. */
  title: string;
  /** It only holds files of the other formats. */
  isArchive?: boolean;
  extensions: readonly string[];
  mediaTypes: readonly string[];
  /** The reading settings that only some formats heed. */
  settings: readonly (keyof FileOptions)[];
  /** By content, since names and media types are often wrong. */
  recognises(probe: Probe): boolean | Promise<boolean>;
  open(probe: Probe, options: ReadOptions): Promise<OpenedFile>;
  /** In a format that has layers. An archive offers those of all its files together. */
  layers?(probe: Probe, options: ReadOptions): Promise<Layer[]>;
}

const JSON_START = /^\s*(\{\s*["}]|\[\s*\{)/;

/** The formats that we read. The first that recognises a file opens it, so binary ones stand first and CSV last. */
export const FORMATS: Readonly<Record<FormatName, Format>> = {
  ...GIS_FORMATS,
  xlsx: {
    title: 'Excel (.xlsx)',
    extensions: ['.xlsx'],
    mediaTypes: ['application/vnd.openxmlformats-officedocument.spreadsheetml.sheet'],
    settings: ['sheet'],
    recognises: (probe) => probe.hasSignature('504b0304'),
    open: (probe, options) => openXlsx(probe.upload, options),
  },
  geojson: {
    title: 'GeoJSON',
    extensions: ['.geojson', '.json'],
    mediaTypes: ['application/geo+json'],
    settings: ['encoding'],
    recognises: (probe) => probe.textMatches(JSON_START),
    open: async (probe, options) => openGeoJson(probe.upload, await probe.encoding(), options.limits),
  },
  csv: {
    title: 'CSV',
    extensions: ['.csv', '.tsv', '.txt'],
    mediaTypes: ['text/csv'],
    settings: ['encoding', 'delimiter', 'escape'],
    recognises: async (probe) => (await probe.unreadFormat()) === undefined,
    open: async (probe, options) => openCsv(probe.upload, await probe.encoding(), options),
  },
};

/** The formats that most users send come first. */
const OFFERED = [...new Set([FORMATS.csv, FORMATS.xlsx, FORMATS.geojson, ...Object.values(FORMATS)])];

export const FORMAT_TITLES: readonly string[] = OFFERED.filter((format) => !format.isArchive).map(
  (format) => format.title,
);
export const FILE_MEDIA_TYPES: readonly string[] = OFFERED.flatMap((format) => format.mediaTypes);
export const FILE_EXTENSIONS: readonly string[] = OFFERED.flatMap((format) => format.extensions);

/** The reading settings that other formats heed, and this one does not. */
export function settingsIgnoredBy({ format: name, source_layers: layers }: Detected): (keyof FileOptions)[] {
  const ofSomeFormats = new Set(OFFERED.flatMap((format) => format.settings));
  // Any format has layers when it comes in an archive.
  const heeded = [...FORMATS[name].settings, ...(layers ? ['source_layer'] : [])];
  return [...ofSomeFormats].filter((setting) => !heeded.includes(setting));
}
