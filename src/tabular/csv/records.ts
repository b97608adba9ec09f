import { CsvError, parse } from 'csv-parse/sync';
import { phrase } from '../../messages/phrase.ts';
import { countLineEnds } from '../encoding.ts';
import { checkCellSize, cleanCell, longestRow, pastLimit, type ReadLimits, type Row, unreadable } from '../table.ts';
import { checkNoBackslashQuotes, holdsRows, LINE_END, ROWS_IN_CELL } from './quotes.ts';

const LINES_WITH_ENDS = /[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+$/g;
const LARGE_BLOCK = 2 ** 19;
/** A spreadsheet may pad every line with separators up to its own width. */
const SPREADSHEET_COLUMNS = 16_384;

function strayQuote(line: number): Error {
  return unreadable(phrase('files.openQuote', { line }));
}

/** Does what `split` does, in two thirds of its time on short lines. */
function splitCells(line: string, delimiter: string): string[] {
  const cells: string[] = [];
  let start = 0;
  for (let end = line.indexOf(delimiter); end >= 0; end = line.indexOf(delimiter, start)) {
    cells.push(line.slice(start, end));
    start = end + 1;
  }
  cells.push(line.slice(start));
  return cells;
}

export interface Dialect {
  delimiter: string;
  limits: ReadLimits;
  /** A cell that looks like whole rows is only a warning. */
  acceptsRowsInCell?: boolean;
  /** The text may stop in the middle of a row. */
  isSample?: boolean;
}

/** Cuts blocks of whole lines into rows, and counts the lines. */
class RecordReader {
  line = 1;
  readonly #delimiter: string;
  readonly #limits: ReadLimits;
  readonly #acceptsRowsInCell: boolean;

  constructor({ delimiter, limits, acceptsRowsInCell = false }: Dialect) {
    this.#acceptsRowsInCell = acceptsRowsInCell;
    this.#delimiter = delimiter;
    this.#limits = limits;
  }

  /** `rest` starts with a record whose quote is still open at the block's end. */
  read(block: string): { rows: Row[]; rest: string } {
    if (block.length > LARGE_BLOCK) this.#checkWidth(block);
    const rows: Row[] = [];
    if (block.includes('"')) return { rows, rest: this.#readQuoted(block, rows) };
    const lines = block.split(block.includes('\r') ? LINE_END : '\n');
    if (lines.at(-1) === '') lines.pop();
    for (const line of lines) this.#add(splitCells(line, this.#delimiter), 1, rows);
    return { rows, rest: '' };
  }

  #readQuoted(block: string, rows: Row[]): string {
    const firstLine = this.line;
    let lines: string[] | undefined;
    const source = (count = Infinity): string => {
      lines ??= block.match(LINES_WITH_ENDS) ?? [];
      return lines.slice(this.line - firstLine, this.line - firstLine + count).join('');
    };
    const options = {
      delimiter: this.#delimiter,
      record_delimiter: ['\r\n', '\n', '\r'],
      relax_quotes: true,
      relax_column_count: true,
      ltrim: true,
    };
    let records: string[][];
    let isOpen = false;
    try {
      records = parse(block, options);
    } catch (error) {
      if (!(error instanceof CsvError)) throw error;
      isOpen = true;
      records = error.records ? parse(block, { ...options, to: Number(error.records) }) : [];
    }
    const hasBackslashes = block.includes('\\"');
    for (const record of records) {
      let height = 1;
      let hasRowsInCell = false;
      for (let at = 0; at < record.length; at++) {
        const cell = record[at] as string;
        if (!cell.includes('\n') && !cell.includes('\r')) continue;
        height += countLineEnds(cell);
        hasRowsInCell ||= holdsRows(record, at, this.#delimiter);
      }
      if (hasBackslashes) checkNoBackslashQuotes(source(height), this.#delimiter, this.line);
      for (let at = 0; at < record.length; at++) {
        const cell = record[at] as string;
        if (cell[0] !== '"' || source(height).includes(`"${cell.replaceAll('"', '""')}"`)) continue;
        // The parser has kept an opening quote whose partner does not end the cell.
        if (/"[ \t]+$/.test(cell.slice(-64))) record[at] = cell.trimEnd().slice(1, -1);
        else if (LINE_END.test(cell)) throw strayQuote(this.line);
      }
      const row = this.#add(record, height, rows);
      if (row && hasRowsInCell) this.#doubt(row, height);
    }
    return isOpen ? source() : '';
  }

  #doubt(row: Row, height: number): void {
    row.doubt = ROWS_IN_CELL;
    if (this.#acceptsRowsInCell) return;
    row.problem = phrase('files.quotedLines', { first: row.line, last: row.line + height - 1 });
  }

  /** Gives the row, unless it is blank. */
  #add(record: string[], height: number, rows: Row[]): Row | undefined {
    const cells = record as Row['cells'];
    let last = -1;
    for (let at = 0; at < record.length; at++) {
      const cell = cleanCell(record[at] as string);
      cells[at] = cell;
      if (cell === null) continue;
      checkCellSize(cell, this.line, this.#limits);
      last = at;
    }
    if (last >= this.#limits.columns) throw this.#tooWide();
    const row = last >= 0 ? { line: this.line, cells } : undefined;
    if (row) rows.push(row);
    this.line += height;
    return row;
  }

  /** Refuses a line of millions of delimiters before it becomes millions of cells. */
  #checkWidth(block: string): void {
    const most = Math.max(SPREADSHEET_COLUMNS, this.#limits.columns) + 1;
    const lines = block.replace(/"[^"]*(?:"|$)/g, '').split(LINE_END);
    if (lines.some((line) => line.split(this.#delimiter, most + 1).length > most)) throw this.#tooWide();
  }

  #tooWide(): Error {
    return pastLimit(phrase('files.lineTooWide', { line: this.line }), this.#limits, 'columns');
  }
}

/** A final `\r` may be half of `\r\n`, so it waits for the next piece. */
function endOfLastLine(text: string): number {
  const afterFeed = text.lastIndexOf('\n') + 1;
  return afterFeed + text.slice(afterFeed, -1).lastIndexOf('\r') + 1;
}

/** The rows of a CSV text that are not blank. */
export async function* csvRecords(
  pieces: AsyncIterable<string> | Iterable<string>,
  dialect: Dialect,
): AsyncGenerator<Row[]> {
  const { limits, isSample } = dialect;
  const reader = new RecordReader(dialect);
  let text = '';
  let nextTry = 0;
  for await (const piece of pieces) {
    text += piece;
    if (text.length < nextTry) continue;
    const end = endOfLastLine(text);
    const { rows, rest } = reader.read(text.slice(0, end));
    text = rest + text.slice(end);
    if (text.length > longestRow(limits)) {
      const cause = rest ? 'files.rowTooLargeOrOpenQuote' : 'files.rowTooLarge';
      throw pastLimit(phrase(cause, { line: reader.line }), limits, 'cell_bytes');
    }
    // Waiting for twice the text keeps a very long row from being parsed over and over.
    nextTry = Math.min(text.length * 2, longestRow(limits) + 1);
    if (rows.length > 0) yield rows;
  }
  if (isSample) text = text.slice(0, endOfLastLine(`${text} `));
  // DOS programs end a file with Ctrl-Z.
  const { rows, rest } = reader.read(text.endsWith('\x1a') ? text.slice(0, -1) : text);
  if (rest && !isSample) {
    checkNoBackslashQuotes(rest, dialect.delimiter, reader.line);
    throw strayQuote(reader.line);
  }
  if (rows.length > 0) yield rows;
}
