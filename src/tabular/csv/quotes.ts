// Quotes that do not mean what CSV takes them to mean.

import { CsvError, parse } from 'csv-parse/sync';
import { setting } from '../../common/citing.ts';
import { phrase } from '../../messages/phrase.ts';
import { type RowDoubt, unreadable } from '../table.ts';

export const LINE_END = /\r\n|\r|\n/;

export const ROWS_IN_CELL: RowDoubt = {
  code: 'rows_in_cell',
  reason: phrase('files.rowsInCell', { setting: setting('accept', ['rows_in_cell']) }),
};

/** Rewrites a text that has `\"` for a quote inside a cell. Any other backslash but `\\` stays as it is. */
export async function* withQuotesDoubled(pieces: AsyncIterable<string>): AsyncGenerator<string> {
  let isQuoted = false;
  let rest = '';
  for await (const piece of pieces) {
    const text = rest + piece;
    rest = '';
    yield text.replace(/\\["\\]|\\$|"/g, (token) => {
      if (token === '"') isQuoted = !isQuoted;
      if (token === '\\"') return isQuoted ? '""' : '"';
      if (token !== '\\') return token[0] as string;
      // What it escapes is in the next piece.
      rest = token;
      return '';
    });
  }
  yield rest;
}

function isStrictCsv(text: string, delimiter: string, escapeSign: string): boolean {
  try {
    parse(text, { delimiter, escape: escapeSign, trim: true, relax_column_count: true, to: 1 });
    return true;
  } catch (error) {
    if (error instanceof CsvError) return false;
    throw error;
  }
}

/** Refuses a row that is well formed only if its backslashes escape quotes. `"C:\"` is well formed without. */
export function checkNoBackslashQuotes(source: string, delimiter: string, line: number): void {
  if (!source.includes('\\"') || isStrictCsv(source, delimiter, '"') || !isStrictCsv(source, delimiter, '\\')) return;
  throw unreadable(phrase('files.backslashQuotes', { line, setting: setting('escape', ['\\']) }));
}

/**
 * Two ditto marks, or two inch signs, pair up as quotes and swallow what lies between them.
 * Each line of such a cell then has just the cells that would complete a row.
 */
export function holdsRows(record: readonly string[], column: number, delimiter: string): boolean {
  const width = record.length;
  const lines = (record[column] as string).split(LINE_END).map((line) => line.split(delimiter));
  const first = lines[0] as string[];
  const last = lines.at(-1) as string[];
  const middle = lines.slice(1, -1).filter((cells) => cells.join('') !== '');
  const fits = first.length === width - column && last.length === column + 1;
  if (width < 2 || !fits || middle.some((cells) => cells.length !== width)) return false;
  // An address or a note may have that shape by chance, but hardly with a lone quote or a bare number as a cell.
  const isDitto = first[0]?.trim() === '' || last.at(-1)?.trim() === '';
  const swallowed = [...first.slice(1), ...middle.flat(), ...last.slice(0, -1)];
  return isDitto || middle.length > 1 || swallowed.some((cell) => /^-?\d+([.,]\d+)?$/.test(cell));
}
