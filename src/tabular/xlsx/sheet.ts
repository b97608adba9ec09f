import { phrase } from '../../messages/phrase.ts';
import { checkCellSize, cleanCell, pastLimit, type Row, setCellProblem } from '../table.ts';
import type { Archive, Attributes } from './archive.ts';
import { type NumberStyle, RichText, unescapeText, type Workbook } from './workbook.ts';

const DAY_MS = 86_400_000;
const LAST_SERIAL = 2_957_003;

export function columnOf(reference: string | undefined): number | undefined {
  const letters = /^[A-Z]{1,3}/.exec(reference ?? '')?.[0];
  return letters ? [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1 : undefined;
}

function momentOf(serial: number, style: 'date' | 'time', uses1904: boolean): string {
  // Excel counts a 29 February 1900, which never was.
  const epoch = uses1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, serial < 60 ? 31 : 30);
  const iso = new Date(epoch + Math.round(serial * DAY_MS)).toISOString();
  const time = iso.slice(11, 23).replace('.000', '');
  if (style === 'date') return time === '00:00:00' ? iso.slice(0, 10) : `${iso.slice(0, 10)} ${time}`;
  const hours = Math.floor(Math.round(serial * DAY_MS) / 3_600_000);
  return `${String(hours).padStart(2, '0')}${time.slice(2)}`;
}

function numberText(value: string, style: NumberStyle, uses1904: boolean): string {
  const number = Number(value);
  if (value === '' || !Number.isFinite(number)) return value;
  if (typeof style === 'string' && number >= 0 && number <= LAST_SERIAL) return momentOf(number, style, uses1904);
  const text = /^-?\d+$/.test(value) ? value : String(number);
  return typeof style === 'object' && /^\d+$/.test(text) ? text.padStart(style.digits, '0') : text;
}

/** The rows of a sheet that are not blank. */
export async function* sheetRows(archive: Archive, workbook: Workbook, path: string): AsyncGenerator<Row[]> {
  const { limits } = archive;
  const rich = new RichText();
  let rows: Row[] = [];
  let row: Row & { numeric: boolean[] } = { line: 0, cells: [], numeric: [] };
  let cell: Attributes = {};
  let column = -1;
  let value: string | undefined;
  let inValue = false;
  let hasFormula = false;

  function cellText(type: string): string {
    const text = value?.trim() ?? '';
    if (type === 'inlineStr') return rich.take() || text;
    if (text === '') return text;
    if (type === 'b') return /^(1|true)$/.test(text) ? 'true' : 'false';
    if (type === 'n') return numberText(text, workbook.styles[Number(cell.s ?? 0)], workbook.uses1904);
    if (type !== 's') return unescapeText(text);
    const shared = workbook.strings[Number(text)];
    if (shared === undefined) throw new Error(`shared string ${text} is missing`);
    return shared;
  }

  function endCell(): void {
    const type = cell.t ?? 'n';
    const name = cell.r ?? `R${row.line}C${column + 1}`;
    if (hasFormula && !value && type !== 'str') {
      setCellProblem(row, column, phrase('workbook.uncalculated', { cell: name }));
    } else if (type === 'e') {
      setCellProblem(row, column, phrase('workbook.errorCell', { cell: name, error: value?.slice(0, 20) ?? '' }));
    }
    const text = cleanCell(cellText(type).replaceAll('\0', ''));
    if (text === null) return;
    checkCellSize(text, row.line, limits);
    if (column >= limits.columns) throw pastLimit(phrase('files.lineTooWide', { line: row.line }), limits, 'columns');
    while (row.cells.length < column) row.cells.push(null);
    row.cells[column] = text;
    row.numeric[column] = type === 'n';
  }

  const scan = archive.scan(path, {
    open(name, attributes) {
      inValue = name === 'v';
      if (name === 'row') {
        const line = Number(attributes.r ?? row.line + 1);
        if (!(line > row.line && line < 2 ** 31)) throw new Error('rows are out of order');
        row = { line, cells: [], numeric: [] };
        column = -1;
      } else if (name === 'c') {
        cell = attributes;
        value = undefined;
        hasFormula = false;
        column = columnOf(attributes.r) ?? column + 1;
      } else if (name === 'f') hasFormula = true;
      else rich.open(name);
    },
    text(text) {
      if (inValue) value = (value ?? '') + text;
      else rich.text(text);
    },
    close(name) {
      inValue = false;
      rich.close(name);
      if (name === 'c') endCell();
      else if (name === 'row' && (row.cells.length > 0 || row.cellProblems)) rows.push(row);
    },
  });
  for await (const _ of scan) {
    if (rows.length > 0) yield rows;
    rows = [];
  }
}
