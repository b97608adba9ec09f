// How an export is recognised when it comes back, and read as the values that went out.

import type { Batches, OpenedFile, ReadOptions, Row } from '../table.ts';
import { continuedColumns } from '../xlsx/write/long-cells.ts';
import { Guards } from './guards.ts';
import { isVersionHeader, parseVersion } from './row-version.ts';

/** The second is used when a field has the first as its name. */
export const GEOMETRY_HEADERS = ['wkt', 'feature_geometry'];

/** Undefined unless the file is an export. Another program's column of that name holds other values. */
export async function versionIndexOf(file: OpenedFile, options: ReadOptions): Promise<number | undefined> {
  const index = file.headers.findLastIndex(isVersionHeader);
  if (index < 0 || options.expectedHeaders.includes(file.headers[index] as string)) return undefined;
  let hasOtherValues = false;
  for await (const batch of file.rows()) {
    const cells = batch.flatMap((row) => row.cells[index] ?? []);
    if (cells.some(parseVersion)) return index;
    hasOtherValues ||= cells.length > 0;
  }
  return hasOtherValues ? undefined : index;
}

async function* eachRow(batches: Batches, change: (row: Row) => void): Batches {
  for await (const batch of batches) {
    for (const row of batch) change(row);
    yield batch;
  }
}

/** Puts together the texts that were too long for one cell of a workbook. */
export function withLongCellsJoined(file: OpenedFile): OpenedFile {
  const continued = continuedColumns(file.headers);
  if (continued.length === 0) return file;
  function join({ cells }: Row): void {
    for (const { first, index } of continued) {
      if (cells[index]) cells[first] = (cells[first] ?? '') + cells[index];
      cells[index] = null;
    }
  }
  return { ...file, rows: () => eachRow(file.rows(), join) };
}

/** For a format with types, whose texts need no guard. A number has a decimal point there, even in a text. */
export function asTypedExport(file: OpenedFile, versionIndex: number): OpenedFile {
  const numeric = file.headers.map(() => true);
  function restore(row: Row): void {
    Object.assign(row.cells, row.verbatim);
    row.numeric = numeric;
  }
  return { ...file, versionIndex, rows: () => eachRow(file.rows(), restore) };
}

/** For CSV and workbooks. */
export function asSheetExport(file: OpenedFile, versionIndex: number, options: ReadOptions): OpenedFile {
  const guards = new Guards(options.missing_values);
  const headers = file.headers.map((header) => guards.remove(header));
  const index = GEOMETRY_HEADERS.map((header) => headers.indexOf(header)).findLast((at) => at >= 0);
  const isGeometry = index !== undefined && !options.expectedFields?.flat().includes(headers[index] as string);
  function restore({ cells }: Row): void {
    for (const [at, cell] of cells.entries()) if (cell) cells[at] = guards.remove(cell);
  }
  return {
    ...file,
    headers,
    versionIndex,
    geometry: file.geometry ?? (isGeometry ? { index } : undefined),
    rows: () => eachRow(file.rows(), restore),
  };
}
