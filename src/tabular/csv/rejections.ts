// The CSV in which a file's rejected rows are handed back, and how it is read when it comes again.

import { phrase } from '../../messages/phrase.ts';
import { type OpenedFile, type Row, setCellProblem, type Table } from '../table.ts';
import { unguarded } from './write.ts';

const ADDED_HEADERS = ['rejected_line', 'rejected_reason'];
/** Marks a GeoJSON feature's own geometry, which counts whatever the action's `geometry_source` is. */
const GEOMETRY_HEADER = 'rejected_geometry';
/** Stands where CSV cannot show what was wrong, so that the row does not import until it is corrected. */
const MARK = '#CORRECT!';
const SPREADSHEET_ERROR = /^#(N\/A|[A-Z][A-Z_/0]+[!?])$/;

export function isRejectionHeader(cells: readonly (string | null)[]): boolean {
  return ADDED_HEADERS.some((header) => cells.includes(header));
}

export function rejectionHeaders({ headers, geometry }: Table): string[] {
  return [...ADDED_HEADERS, ...headers.map((header, at) => (at === geometry?.index ? GEOMETRY_HEADER : header))];
}

export function rejectionCells({ headers, geometry }: Table, row: Row, reason: string): Row['cells'] {
  const cells = markedCells(row, headers.length);
  const shape = geometry?.srid && cells[geometry.index];
  if (shape && /^(?!SRID=)[A-Z]/.test(shape)) cells[geometry.index] = `SRID=${geometry.srid};${shape}`;
  return [String(row.line), reason, ...cells];
}

function markedCells({ cells, problem, cellProblems }: Row, width: number): Row['cells'] {
  const marked = cells.map((cell, at) => (cellProblems?.[at] && !SPREADSHEET_ERROR.test(cell ?? '') ? MARK : cell));
  return problem && cells.length === width ? [...marked, MARK] : marked;
}

function originalRow(row: Row, columns: number[], width: number): Row {
  const { line } = row;
  const isMarked = row.cells[width] === MARK;
  const present = columns.filter((at) => at < row.cells.length).map((at) => row.cells[at] ?? null);
  const surplus = isMarked ? [] : row.cells.slice(width);
  const original: Row = {
    ...row,
    cells: [...present, ...surplus].map((cell) => cell && unguarded(cell)),
    numeric: row.numeric && columns.map((at) => row.numeric?.[at] ?? false),
    shown: undefined,
    problem: isMarked ? phrase('files.markedRow', { line, mark: MARK }) : row.problem,
    cellProblems: undefined,
  };
  for (const [to, from] of columns.entries()) {
    const mark = original.cells[to] ?? '';
    const problem = SPREADSHEET_ERROR.test(mark)
      ? phrase('files.markedCell', { line, mark })
      : row.cellProblems?.[from];
    if (problem) setCellProblem(original, to, problem);
    if (row.shown?.[from]) original.shown = { ...original.shown, [to]: row.shown[from] };
  }
  return original;
}

/** Reads a file of rejected rows as the file that they came from: without our columns and our formula guards. */
export function withoutRejectionColumns(file: OpenedFile): OpenedFile {
  const columns = file.headers.flatMap((header, at) => (ADDED_HEADERS.includes(header) ? [] : [at]));
  const headers = columns.map((at) => unguarded(file.headers[at] as string));
  const index = headers.indexOf(GEOMETRY_HEADER);
  if (index >= 0 && !headers.includes('wkt')) headers[index] = 'wkt';
  return {
    ...file,
    headers,
    geometry: index < 0 ? undefined : { index },
    async *rows() {
      for await (const batch of file.rows()) yield batch.map((row) => originalRow(row, columns, file.headers.length));
    },
  };
}
