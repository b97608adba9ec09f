import { Failure } from '../common/failure.ts';
import { type Phrase, phrase, sentences, type Wording } from '../messages/phrase.ts';
import type { FileOptions } from '../projects/action.ts';
import type { Settings } from '../settings/schema.ts';
import type { FormatName } from './formats.ts';

export type ReadLimits = Pick<
  Settings['limits'],
  'file_bytes' | 'columns' | 'cell_bytes' | 'unpacked_bytes' | 'nesting' | 'import_seconds'
>;

/** A row is held whole, so it may be only twice the largest cell, and one piece of the file that was read past it. */
export function longestRow({ cell_bytes }: ReadLimits): number {
  return cell_bytes * 2 + 2 ** 16;
}

export interface ReadOptions extends FileOptions {
  /** The names that the caller looks for. They help to find the header line, the delimiter and the sheet. */
  expectedHeaders: readonly string[];
  /** For each field that the caller looks for, the headers that stand for it. They help to choose a layer. */
  expectedFields?: readonly (readonly string[])[];
  /** Of the table that is to take the geometries, such as `MULTIPOLYGON`. Absent when none is imported. */
  geometryType?: string;
  limits: ReadLimits;
  signal?: AbortSignal;
  /** Inside an archive: how many lie around the file, and what they have unpacked so far. */
  unpacking?: { depth: number; total: { bytes: number } };
}

export interface Detected {
  format: FormatName;
  encoding?: string;
  delimiter?: string;
  header_line?: number;
  sheet?: string;
  sheets?: string[];
  /** What the file was packed in. */
  archive?: 'zip' | 'gzip';
  source_layer?: string;
  source_layers?: string[];
}

/** What a row seems to be, besides plain data. The same few objects are always given, as with a `CellProblem`. */
export interface RowDoubt {
  code: string;
  reason: Phrase;
}

/** Something about a whole file that its sender should know. It stops nothing. */
export interface FileWarning {
  code: string;
  reason: Wording;
}

export interface Row {
  /** Where the row starts: the line of a text file, the row of a sheet, or the number of a GeoJSON feature. */
  line: number;
  /** Trimmed, and an empty cell and `NULL` are null, except in an export. No cell holds a NUL. */
  cells: (string | null)[];
  /** The cells that the file itself holds as numbers, whose decimal sign is therefore a point. */
  numeric?: boolean[];
  /** Why the cells cannot be trusted to stand under their headers, such as a wrong width. */
  problem?: Wording;
  /** With a `problem`, it names that problem's kind. Alone, it is a warning. */
  doubt?: RowDoubt;
  /** By column: what a workbook shows for a number that it pads, such as a phone number. Text columns take this. */
  shown?: Record<number, string>;
  /** By column: a text that trimming has changed, in a format with types. An export's own texts are taken so. */
  verbatim?: Record<number, string>;
  /** By column: why a workbook's cell has no value. It matters only where the column is used. */
  cellProblems?: Record<number, Wording>;
}

export interface OwnGeometry {
  index: number;
  srid?: number;
  /** The format binds its coordinates to this SRID, so no setting overrides it. */
  isCertain?: boolean;
}

/** Rows under headers: a user's file, or rows that are to be checked like one. */
export interface Table {
  /** Absent when the rows do not come from a file. */
  readonly detected?: Detected;
  readonly headers: readonly string[];
  /** The column that holds each feature's geometry, and its SRID, in a format that has such a thing. */
  readonly geometry?: OwnGeometry;
  readonly warnings?: readonly FileWarning[];
  /** The column `row_version`, in a file that we have exported. */
  readonly versionIndex?: number;
  /** The data rows from the start, without blank ones, in batches small enough to keep the event loop free. */
  rows(): AsyncIterable<Row[]>;
}

export interface OpenedFile extends Table {
  readonly detected: Detected;
}

export type Batches = AsyncIterable<Row[]>;

/** The same file, with its rows passed through `change`. */
export function withRows(file: OpenedFile, change: (batches: Batches) => Batches): OpenedFile {
  return { ...file, rows: () => change(file.rows()) };
}

export function cleanCell(text: string): string | null {
  const cell = text.trim();
  return cell === '' || cell === 'NULL' ? null : cell;
}

export function keepVerbatim(row: Row, column: number, text: string): void {
  if (text === row.cells[column]) return;
  row.verbatim ??= {};
  row.verbatim[column] = text;
}

export function unreadable(detail: Wording, cause?: unknown): Failure {
  return new Failure('unreadable_file', detail, { cause });
}

/** `cause` is a whole sentence. */
export function pastLimit(cause: Wording, limits: ReadLimits, limit: keyof ReadLimits): Failure {
  const remedy = phrase('files.raiseLimit', { limit, value: String(limits[limit]) });
  return new Failure('limit_exceeded', sentences(cause, remedy));
}

export function fileTooLarge(limits: ReadLimits): Failure {
  return pastLimit(phrase('files.tooLarge'), limits, 'file_bytes');
}

export function setCellProblem(row: Row, column: number, problem: Wording): void {
  row.cellProblems ??= {};
  row.cellProblems[column] = problem;
}

export function checkCellSize(cell: string, line: number, limits: ReadLimits): void {
  if (cell.length * 3 > limits.cell_bytes && Buffer.byteLength(cell) > limits.cell_bytes) {
    throw pastLimit(phrase('files.cellTooLarge', { line }), limits, 'cell_bytes');
  }
}
