// The CSV in which a file's rejected rows are handed back, and how it is read when it comes again.

import type { OpenedFile, Row, Table } from '../table.ts';
import { unguarded } from './write.ts';

const ADDED_HEADERS = ['rejected_line', 'rejected_reason'];
/** Marks a GeoJSON feature's own geometry, which counts whatever the action's `geometry_source` is. */
const GEOMETRY_HEADER = 'rejected_geometry';

export function rejectionHeaders({ headers, geometry }: Table): string[] {
  return [...ADDED_HEADERS, ...headers.map((header, at) => (at === geometry?.index ? GEOMETRY_HEADER : header))];
}

export function rejectionCells({ geometry }: Table, line: number, reason: string, cells: Row['cells']): Row['cells'] {
  const withSrid = (cell: string | null, at: number): string | null =>
    geometry?.srid && at === geometry.index && /^[A-Z]/.test(cell ?? '') ? `SRID=${geometry.srid};${cell}` : cell;
  return [String(line), reason, ...cells.map(withSrid)];
}

/** Reads a file of rejected rows as the file that they came from: without our columns and our formula guards. */
export function withoutRejectionColumns(file: OpenedFile): OpenedFile {
  const isOurs = file.headers.map((header) => ADDED_HEADERS.includes(header));
  if (!isOurs.includes(true)) return file;
  const theirs = <T>(cells: readonly T[]): T[] => cells.filter((_, at) => !isOurs[at]);
  const headers = theirs(file.headers).map(unguarded);
  const index = headers.indexOf(GEOMETRY_HEADER);
  if (index >= 0 && !headers.includes('wkt')) headers[index] = 'wkt';
  return {
    detected: file.detected,
    headers,
    geometry: index < 0 ? undefined : { index },
    async *rows() {
      for await (const batch of file.rows()) {
        yield batch.map((row) => ({
          ...row,
          cells: theirs(row.cells).map((cell) => cell && unguarded(cell)),
          numeric: row.numeric && theirs(Array.from(row.numeric)),
          problem: row.problem ?? Object.values(row.cellProblems ?? {})[0],
          cellProblems: undefined,
        }));
      }
    },
  };
}
