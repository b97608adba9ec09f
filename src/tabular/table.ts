import type { Readable } from 'node:stream';

/** A user's file, which can be read from its start any number of times, also by two readers at once. */
export interface Upload {
  /** As the user named it. Untrusted text. */
  readonly name: string;
  readonly size: number;
  stream(): Readable;
  /** SHA-256, in hex. */
  checksum(): Promise<string>;
  close(): Promise<void>;
}

export interface ReadLimits {
  fileBytes: number;
  columns: number;
  cellBytes: number;
  /** What a workbook may unpack to. */
  unpackedBytes: number;
  /** How deep JSON, XML and geometry collections may nest. */
  nesting: number;
}

export const DEFAULT_READ_LIMITS: ReadLimits = {
  fileBytes: 2 ** 30,
  columns: 1000,
  cellBytes: 16 * 2 ** 20,
  unpackedBytes: 2 ** 30,
  nesting: 64,
};

export interface ReadOptions {
  encoding?: string;
  delimiter?: string;
  decimal?: '.' | ',';
  date_format?: string;
  sheet?: string | number;
  /** The names that the caller looks for. They help to find the header line, the delimiter and the sheet. */
  expectedHeaders: readonly string[];
  limits: ReadLimits;
}

export interface Detected {
  format: 'csv' | 'xlsx' | 'geojson';
  encoding?: string;
  delimiter?: string;
  header_line?: number;
  sheet?: string;
  sheets?: string[];
}

export interface Row {
  /** Where the row starts: the line of a text file, or the row number of a sheet. */
  line: number;
  /** Trimmed. An empty cell and `NULL` are null. No cell holds a NUL or half a surrogate pair. */
  cells: (string | null)[];
  /** Why the cells cannot be trusted to stand under their headers, such as a wrong width. */
  fault?: string;
}

export type ValueType =
  | 'text'
  | 'integer'
  | 'number'
  | 'boolean'
  | 'date'
  | 'time'
  | 'timestamp'
  | 'uuid'
  /** Degrees, decimal or with minutes and seconds. The range is the caller's to check. */
  | 'longitude'
  | 'latitude';

/** Why a cell cannot be read. Readers return the same few objects, so that they can be counted by identity. */
export interface CellProblem {
  /** Such as `invalid_number` or `ambiguous_date`. */
  code: string;
  /** Follows the column's name: "is not a number". It names the setting that settles a doubt. */
  reason: string;
}

/**
 * Gives text that PostgreSQL is certain to cast to the type, and to read the same under any DateStyle:
 * `12.5`, `12` (for `12.0` as an integer; leading zeros stay), `true`, `2024-04-03`, `2024-04-03 08:30:00+02:00`.
 */
export type CellReader = (cell: string) => string | CellProblem;

export interface ColumnRequest {
  index: number;
  type: ValueType;
}

export interface Table {
  readonly detected: Detected;
  readonly headers: readonly string[];
  /** GeoJSON only: the column that holds each feature's geometry, and the SRID that the file declares. */
  readonly geometry?: { index: number; srid?: number };
  /** The data rows from the start, without blank ones, in batches small enough to keep the event loop free. */
  rows(): AsyncIterable<Row[]>;
  /** Settles each column's conventions, reading as much of the file as that takes. One reader for each request. */
  readers(columns: readonly ColumnRequest[]): Promise<CellReader[]>;
}
