import { phrase } from '../../messages/phrase.ts';
import { pastLimit, type Row, setCellProblem } from '../table.ts';
import type { Archive } from './archive.ts';
import { columnOf } from './sheet.ts';

/** A cell that is merged over several rows. */
export interface TallCell {
  name: string;
  column: number;
  top: number;
  bottom: number;
}

const MERGE = /<(?:\w+:)?mergeCell\s+ref=["']([A-Z]{1,3})(\d{1,9}):[A-Z]{1,3}(\d{1,9})["']/g;
const LONGEST_MERGE_TAG = 200;
/** They are held in memory, so a workbook may have one for each this many bytes that it may unpack to. */
const UNPACKED_BYTES_EACH = 2048;

/** A sheet lists them only after its rows. Searching its text takes a fraction of the time that parsing it does. */
export async function tallCellsOf(archive: Archive, path: string): Promise<TallCell[]> {
  const { limits } = archive;
  const found: TallCell[] = [];
  let rest = '';
  for await (const piece of archive.text(path)) {
    const text = rest + piece;
    let end = 0;
    for (const match of text.includes('mergeCell') ? text.matchAll(MERGE) : []) {
      const [whole, letters, top, bottom] = match;
      end = match.index + whole.length;
      const cell = { column: columnOf(letters) as number, top: Number(top), bottom: Number(bottom) };
      if (cell.bottom > cell.top) found.push({ ...cell, name: `${letters}${cell.top}` });
    }
    if (found.length > limits.unpacked_bytes / UNPACKED_BYTES_EACH) {
      throw pastLimit(phrase('workbook.tooManyMerges'), limits, 'unpacked_bytes');
    }
    rest = text.slice(Math.max(end, text.length - LONGEST_MERGE_TAG));
  }
  return found.sort((one, other) => one.top - other.top);
}

/** A workbook keeps a merged cell's value in its top row only, but shows it for each row that it covers. */
export async function* withTallCellsFilled(
  batches: AsyncIterable<Row[]>,
  tallCells: TallCell[],
  headerLine: number,
): AsyncGenerator<Row[]> {
  const open = new Map<number, TallCell & { owner?: Row }>();
  let next = 0;
  for await (const batch of batches) {
    for (const row of batch) {
      for (let cell = tallCells[next]; cell && cell.top <= row.line; cell = tallCells[++next]) {
        open.set(cell.column, { ...cell, owner: cell.top === row.line ? row : undefined });
      }
      for (const { name, column, top, bottom, owner } of open.values()) {
        if (bottom < row.line) open.delete(column);
        if (bottom < row.line || owner === row || column >= row.cells.length) continue;
        const problem =
          top <= headerLine
            ? phrase('workbook.mergedHeader', { cell: name, line: row.line })
            : owner?.cellProblems?.[column];
        if (problem) setCellProblem(row, column, problem);
        row.cells[column] = owner?.cells[column] ?? null;
        if (owner?.shown?.[column]) row.shown = { ...row.shown, [column]: owner.shown[column] };
        if (row.numeric) row.numeric[column] = owner?.numeric?.[column] ?? false;
      }
    }
    yield batch;
  }
}
