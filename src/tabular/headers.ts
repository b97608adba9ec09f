import { phrase, sentences } from '../messages/phrase.ts';
import { isRejectionHeader } from './csv/rejections.ts';
import { isVersionHeader } from './export/row-version.ts';
import { type Batches, pastLimit, type ReadOptions, type Row, setCellProblem, unreadable } from './table.ts';

/** How far down a file its header is looked for. */
export const HEADER_SEARCH_ROWS = 100;

const LIGATURES: Record<string, string> = { œ: 'oe', æ: 'ae', ß: 'ss', ø: 'o', ł: 'l' };

/** The same for headers that differ only in case, accents, spaces and punctuation. */
export function headerKey(header: string): string {
  const key = header
    .slice(0, 500)
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[œæßøł]/g, (letter) => LIGATURES[letter] as string)
    .replace(/[^\p{L}\p{N}%#]/gu, '');
  return key || header.slice(0, 500);
}

export interface HeaderChoice {
  row: Row;
  /** How many of the expected names it holds. */
  matches: number;
}

const filledCount = (row: Row): number => row.cells.filter((cell) => cell !== null).length;

/** Tells the header from the title rows above it: by the names that we expect, else by being as full as the data. */
export function findHeader(rows: Row[], options: ReadOptions): HeaderChoice | undefined {
  const wanted = new Set(options.expectedHeaders.map(headerKey));
  const isOurHeader = ({ cells }: Row): boolean => isRejectionHeader(cells) || cells.some(isVersionHeader);
  const kept = rows.filter((row) => !options.skip_lines?.includes(row.line) || isOurHeader(row));
  const candidates = kept.slice(0, HEADER_SEARCH_ROWS).map((row) => ({
    row,
    matches: new Set(row.cells.map((cell) => headerKey(cell ?? '')).filter((key) => wanted.has(key))).size,
  }));
  const fullest = Math.max(...candidates.map(({ row }) => filledCount(row)));
  const firstFull = candidates.find(({ row }) => filledCount(row) > fullest * 0.6);
  const most = Math.max(...candidates.map(({ matches }) => matches));
  const named = candidates.find(({ matches }) => matches === most);
  if (!named || !firstFull || most === 0) return firstFull;
  // In two files joined together, the second header may fit better, but the rows above it are no titles.
  const earlier = candidates
    .slice(0, Math.max(0, candidates.indexOf(named) - 1))
    .find(({ row, matches }) => matches > most / 2 && filledCount(row) > filledCount(named.row) * 0.6);
  if (earlier) return earlier;
  // A single match far down may be a value that happens to spell a name.
  return most > 1 || named.row.line <= firstFull.row.line || filledCount(named.row) === 1 ? named : firstFull;
}

export function headersOf(choice: HeaderChoice | undefined, { limits }: ReadOptions): string[] {
  if (!choice) throw unreadable(phrase('files.empty'));
  const { cells } = choice.row;
  const headers = cells.slice(0, cells.findLastIndex((cell) => cell !== null) + 1).map((cell) => cell ?? '');
  if (headers.length > limits.columns) throw pastLimit(phrase('files.tooManyColumns'), limits, 'columns');
  return headers;
}

export interface RowShape {
  /** The format leaves out empty cells at the end of a row. */
  mayBeShort: boolean;
  /** Every row has this many cells, which is fewer than the header has. */
  commonWidth?: number;
}

/** The rows below the header, each with its problem if its cells do not stand under the headers. */
export async function* rowsBelow(
  batches: Batches,
  headerLine: number,
  headers: readonly string[],
  { mayBeShort, commonWidth }: RowShape,
): AsyncGenerator<Row[]> {
  const width = headers.length;
  for await (const batch of batches) {
    const rows = batch.filter((row) => row.line > headerLine);
    for (const row of rows) {
      const { cells } = row;
      if (cells.length > width) cells.length = Math.max(width, cells.findLastIndex((cell) => cell !== null) + 1);
      while (mayBeShort && cells.length < width) cells.push(null);
      if (cells.length === commonWidth) {
        const problem = phrase('files.wrongWidth', { line: row.line, cells: commonWidth, width });
        for (let at = commonWidth; at < width; at++) setCellProblem(row, at, problem);
      } else if (cells.length !== width) {
        if (!row.problem) row.doubt = undefined;
        row.problem ??= sentences(
          phrase('files.wrongWidth', { line: row.line, cells: cells.length, width }),
          cells.length > width && !mayBeShort && phrase('files.quoteDelimiter'),
        );
      } else if (width > 1 && cells[0] === headers[0] && cells.every((cell, at) => (cell ?? '') === headers[at])) {
        row.doubt = undefined;
        row.problem = phrase('files.repeatedHeader', { line: row.line });
      }
    }
    if (rows.length > 0) yield rows;
  }
}

export async function firstRows(batches: Batches, count: number): Promise<Row[]> {
  let rows: Row[] = [];
  for await (const batch of batches) {
    rows = rows.concat(batch);
    if (rows.length >= count) break;
  }
  return rows.slice(0, count);
}
