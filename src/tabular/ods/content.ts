// The rows of all the sheets of an OpenDocument spreadsheet, which stand in one XML part.

import { phrase } from '../../messages/phrase.ts';
import { checkCellSize, longestRow, pastLimit, type ReadLimits, type Row, setCellProblem } from '../table.ts';
import type { Archive } from '../xlsx/archive.ts';
import { HIDDEN_ROW } from '../xlsx/sheet.ts';
import type { Attributes, XmlHandlers } from '../xml-scan.ts';
import { type Cell, cellOf } from './cells.ts';

const BATCH_BYTES = 64 * 1024;
const LAST_LINE = 2 ** 31 - 1;
const CELLS = ['table-cell', 'covered-table-cell'];
/** Their text is not that of the cell in which they stand. */
const DECORATIONS = ['annotation', 'frame', 'custom-shape', 'shapes'];
const WHITE_SPACE = new Map([
  ['s', ' '],
  ['tab', '\t'],
  ['line-break', '\n'],
]);

export interface Sheet {
  index: number;
  name: string;
  hidden: boolean;
}

/** Equal rows are written once, with a count. */
interface Run {
  sheet: Sheet;
  row: Row;
  count: number;
  bytes: number;
}

function countOf(attribute: string | undefined): number {
  const count = Number(attribute ?? 1);
  if (!Number.isInteger(count) || count < 1) throw new Error(`"${attribute}" is not a count`);
  return count;
}

class ContentHandlers implements XmlHandlers {
  readonly runs: Run[] = [];
  readonly #limits: ReadLimits;
  readonly #sheets: Sheet[];
  readonly #hiddenStyles = new Set<string | undefined>();
  /** By column: a cell that is merged over several rows, and the last of them. */
  readonly #tallCells = new Map<number, { cell: Cell; lastLine: number }>();
  #styleName?: string;
  #decorationDepth = 0;
  #run?: Run;
  #nextLine = 1;
  #column = 0;
  #cell?: { attributes: Attributes; text: string; paragraphs: number; isInParagraph: boolean };

  constructor(limits: ReadLimits, sheets: Sheet[]) {
    this.#limits = limits;
    this.#sheets = sheets;
  }

  open(name: string, attributes: Attributes): void {
    if (this.#decorationDepth > 0 || DECORATIONS.includes(name)) this.#decorationDepth++;
    else if (this.#cell) this.#openInCell(name, attributes);
    else if (CELLS.includes(name)) this.#cell = { attributes, text: '', paragraphs: 0, isInParagraph: false };
    else if (name === 'table-row') this.#openRow(attributes);
    else if (name === 'table') this.#openSheet(attributes);
    else if (name === 'style') this.#styleName = attributes['style:name'];
    else if (attributes['table:display'] === 'false' && name === 'table-properties')
      this.#hiddenStyles.add(this.#styleName);
  }

  text(text: string): void {
    if (!this.#cell?.isInParagraph || this.#decorationDepth > 0) return;
    this.#cell.text += text;
    if (this.#cell.text.length > this.#limits.cell_bytes) checkCellSize(this.#cell.text, this.#nextLine, this.#limits);
  }

  close(name: string): void {
    if (this.#decorationDepth > 0) this.#decorationDepth--;
    else if (this.#cell && name === 'p') this.#cell.isInParagraph = false;
    else if (this.#cell && this.#run && CELLS.includes(name)) this.#closeCell(this.#run, this.#cell);
    else if (this.#run && name === 'table-row') this.#closeRow(this.#run);
  }

  #openSheet(attributes: Attributes): void {
    const hidden = this.#hiddenStyles.has(attributes['table:style-name']);
    this.#sheets.push({ index: this.#sheets.length, name: attributes['table:name'] ?? '', hidden });
    this.#nextLine = 1;
    this.#tallCells.clear();
  }

  #openRow(attributes: Attributes): void {
    const row: Row = { line: this.#nextLine, cells: [], numeric: [] };
    if (/^(collapse|filter)$/.test(attributes['table:visibility'] ?? '')) row.doubt = HIDDEN_ROW;
    const count = countOf(attributes['table:number-rows-repeated']);
    this.#run = { sheet: this.#sheets.at(-1) as Sheet, row, count, bytes: 0 };
    this.#column = 0;
  }

  #openInCell(name: string, attributes: Attributes): void {
    const cell = this.#cell;
    if (cell && name === 'p') {
      cell.isInParagraph = true;
      if (cell.paragraphs++ > 0) this.text('\n');
    }
    const space = WHITE_SPACE.get(name);
    if (space) this.text(space.repeat(Math.min(countOf(attributes['text:c']), this.#limits.cell_bytes + 1)));
  }

  #closeCell(run: Run, { attributes, text }: { attributes: Attributes; text: string }): void {
    const cell = cellOf(attributes, text);
    const first = this.#column;
    const height = countOf(attributes['table:number-rows-spanned']);
    this.#cell = undefined;
    this.#column += countOf(attributes['table:number-columns-repeated']);
    // A sheet is padded with a million empty cells, which cost nothing here.
    if (cell.text === null && !cell.problem) return;
    if (height > 1) this.#tallCells.set(first, { cell, lastLine: run.row.line + height - 1 });
    for (let column = first; column < this.#column; column++) this.#place(run, column, cell);
  }

  #place(run: Run, column: number, { text, isNumeric = false, padded, problem }: Cell): void {
    const { row } = run;
    const limits = this.#limits;
    if (column >= limits.columns) throw pastLimit(phrase('files.lineTooWide', { line: row.line }), limits, 'columns');
    checkCellSize(text ?? '', row.line, limits);
    run.bytes += text?.length ?? 0;
    if (run.bytes > longestRow(limits))
      throw pastLimit(phrase('files.rowTooLarge', { line: row.line }), limits, 'cell_bytes');
    while (row.cells.length < column) row.cells.push(null);
    row.cells[column] = text;
    (row.numeric as boolean[])[column] = isNumeric;
    if (padded) row.shown = { ...row.shown, [column]: padded };
    if (problem) setCellProblem(row, column, problem(`R${row.line}C${column + 1}`));
  }

  #closeRow(run: Run): void {
    this.#run = undefined;
    this.#nextLine += run.count;
    if (run.row.cells.length === 0) return;
    if (this.#nextLine > LAST_LINE) throw new Error('the sheet has too many rows');
    for (const [column, { cell, lastLine }] of this.#tallCells) {
      if (lastLine < run.row.line) this.#tallCells.delete(column);
      else this.#place(run, column, cell);
    }
    this.runs.push(run);
  }
}

/** The runs of rows that are not blank. Each sheet is added to `sheets` when it is reached. */
export async function* runsOf(archive: Archive, sheets: Sheet[] = []): AsyncGenerator<Run> {
  const { limits } = archive;
  const handlers = new ContentHandlers(limits, sheets);
  let bytes = 0;
  for await (const _ of archive.scan('content.xml', handlers)) {
    for (const run of handlers.runs.splice(0)) {
      bytes += (run.bytes + run.row.cells.length) * run.count;
      if (bytes > limits.unpacked_bytes) throw pastLimit(phrase('workbook.tooLarge'), limits, 'unpacked_bytes');
      yield run;
    }
  }
}

export function* rowsOfRun({ row, count }: Run): Generator<Row> {
  for (let offset = 0; offset < count; offset++) yield { ...row, line: row.line + offset, cells: [...row.cells] };
}

export async function* sheetRows(archive: Archive, index: number): AsyncGenerator<Row[]> {
  let rows: Row[] = [];
  let weight = 0;
  for await (const run of runsOf(archive)) {
    if (run.sheet.index > index) break;
    if (run.sheet.index < index) continue;
    for (const row of rowsOfRun(run)) {
      rows.push(row);
      weight += run.bytes + row.cells.length;
      if (weight < BATCH_BYTES) continue;
      yield rows;
      rows = [];
      weight = 0;
    }
  }
  if (rows.length > 0) yield rows;
}
