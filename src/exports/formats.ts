import { quotedList } from '../common/citing.ts';
import { Failure } from '../common/failure.ts';
import { excerpt } from '../common/text.ts';
import { phrase } from '../messages/phrase.ts';
import { XLSX_MEDIA_TYPE } from '../tabular/xlsx/write/package.ts';

/** By name, which is also the extension. */
export const EXPORT_MEDIA_TYPES = {
  csv: 'text/csv; charset=utf-8',
  xlsx: XLSX_MEDIA_TYPE,
  gpkg: 'application/geopackage+sqlite3',
  geojson: 'application/geo+json',
};

export type ExportFormat = keyof typeof EXPORT_MEDIA_TYPES;

export const EXPORT_FORMATS = Object.keys(EXPORT_MEDIA_TYPES) as ExportFormat[];

/** Templates and rejected rows come in these. */
export const SHEET_FORMATS = ['csv', 'xlsx'] as const;

export type SheetFormat = (typeof SHEET_FORMATS)[number];

export function formatNamed<Format extends ExportFormat>(name: string, offered: readonly Format[]): Format {
  const format = offered.find((candidate) => candidate === name.toLowerCase());
  if (format) return format;
  throw new Failure(
    'invalid_request',
    phrase('export.unknownFormat', { name: excerpt(name), formats: quotedList(offered) }),
  );
}

/** A file to hand out. Whoever asked for it closes it, whether or not its chunks were read. */
export interface Download {
  readonly name: string;
  readonly format: ExportFormat;
  readonly chunks: AsyncIterable<Uint8Array>;
  close(): Promise<void>;
}
