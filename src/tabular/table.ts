import { Failure } from '../common/failure.ts';
import type { FileOptions } from '../projects/action.ts';
import type { Settings } from '../settings/schema.ts';

export type ReadLimits = Pick<
  Settings['limits'],
  'file_bytes' | 'columns' | 'cell_bytes' | 'unpacked_bytes' | 'nesting'
>;

/** A row is held whole, so it may be only twice the largest cell, and one piece of the file that was read past it. */
export function longestRow({ cell_bytes }: ReadLimits): number {
  return cell_bytes * 2 + 2 ** 16;
}

export interface ReadOptions extends Pick<FileOptions, 'encoding' | 'delimiter' | 'sheet'> {
  /** The names that the caller looks for. They help to find the header line, the delimiter and the sheet. */
  expectedHeaders: readonly string[];
  limits: ReadLimits;
}

export interface Detected {
  format: 'csv' | 'xlsx' | 'geojson' | 'table';
  encoding?: string;
  delimiter?: string;
  header_line?: number;
  sheet?: string;
  sheets?: string[];
}

export interface Row {
  /** Where the row starts: the line of a text file, the row of a sheet, or the number of a GeoJSON feature. */
  line: number;
  /** Trimmed. An empty cell and `NULL` are null. No cell holds a NUL. */
  cells: (string | null)[];
  /** The cells that the file itself holds as numbers, whose decimal sign is therefore a point. */
  numeric?: boolean[];
  /** Why the cells cannot be trusted to stand under their headers, such as a wrong width. */
  fault?: string;
  /** By column: why a workbook's cell has no value. It matters only where the column is used. */
  cellFaults?: Record<number, string>;
}

export interface Table {
  readonly detected: Detected;
  readonly headers: readonly string[];
  /** The column that holds each feature's geometry, and its SRID, in a format that has such a thing. */
  readonly geometry?: { index: number; srid?: number };
  /** The data rows from the start, without blank ones, in batches small enough to keep the event loop free. */
  rows(): AsyncIterable<Row[]>;
}

export function cleanCell(text: string): string | null {
  const cell = text.trim();
  return cell === '' || cell === 'NULL' ? null : cell;
}

export function unreadable(detail: string, cause?: unknown): Failure {
  return new Failure('unreadable_file', detail, { cause });
}

export function pastLimit(what: string, limits: ReadLimits, limit: keyof ReadLimits): Failure {
  const setting = `[limits] ${limit} = ${limits[limit]}`;
  return new Failure('limit_exceeded', `${what}. Reduce or split the file, or ask the operator to raise ${setting}.`);
}

export function checkCellSize(cell: string, line: number, limits: ReadLimits): void {
  if (cell.length * 3 > limits.cell_bytes && Buffer.byteLength(cell) > limits.cell_bytes) {
    throw pastLimit(`A cell on line ${line} is too large`, limits, 'cell_bytes');
  }
}
