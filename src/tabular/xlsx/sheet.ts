import { setting } from '../../common/citing.ts';
import { type Phrase, phrase } from '../../messages/phrase.ts';
import { checkCellSize, cleanCell, pastLimit, type Row, type RowDoubt, setCellProblem } from '../table.ts';
import type { Attributes } from '../xml-scan.ts';
import type { Archive } from './archive.ts';
import { isNoDate, momentOf, type NumberStyle, padded, withoutNoise } from './numbers.ts';
import { isTrue, RichText, unescapeText, type Workbook } from './workbook.ts';

export const HIDDEN_ROW: RowDoubt = {
  code: 'hidden_row',
  reason: phrase('workbook.hiddenRow', { setting: setting('skip_lines') }),
};

/** Few enough digits for a double to hold, and none that could be left out. */
const SHORTEST_FORM = /^-?(\d+|[1-9]\d{0,6}\.\d{0,7}[1-9])$/;
/** Nearly every cell is written like this. Taking it whole saves a third of the time of reading a sheet. */
const PLAIN_CELL = /[ \t\n]*<c r="(\w+)"(?: s="(\d+)")?(?: t="(\w+)")?>[ \t\n]*<v>([^<&]+)<\/v>[ \t\n]*<\/c>/y;
const CAPITAL_A = 0x41;

/** From 0, for a reference such as `AB12`. */
export function columnOf(reference = ''): number | undefined {
  let number = 0;
  for (let at = 0; at < 3; at++) {
    const letter = reference.charCodeAt(at) - CAPITAL_A;
    if (!(letter >= 0 && letter < 26)) break;
    number = number * 26 + letter + 1;
  }
  return number === 0 ? undefined : number - 1;
}

function numberText(value: string, style: NumberStyle, uses1904: boolean): string {
  if (!style && SHORTEST_FORM.test(value)) return value;
  const number = Number(value);
  if (!Number.isFinite(number)) return value;
  const text = /^-?\d+$/.test(value) ? value : String(number);
  if (typeof style === 'string') return momentOf(number, style, uses1904) ?? text;
  // Leading zeros do not change a number, so a column of any type can take them.
  const isZerosOnly = style?.mask.every((part) => !part);
  return style && isZerosOnly && /^\d+$/.test(text) ? padded(text, style.mask) : text;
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

  const styleOfCell = (): NumberStyle => workbook.styles[Number(cell.s ?? 0)];
  const cellName = (): string => cell.r ?? `R${row.line}C${column + 1}`;

  function cellText(type: string): string {
    const stored = value?.trim() ?? '';
    const text = hasFormula ? withoutNoise(stored) : stored;
    if (type === 'inlineStr') return rich.take() || text;
    if (text === '') return text;
    if (type === 'b') return String(isTrue(text));
    if (type === 'n') return numberText(text, styleOfCell(), workbook.uses1904);
    if (type !== 's') return unescapeText(text);
    const shared = workbook.strings[Number(text)];
    if (shared === undefined) throw new Error(`shared string ${text} is missing`);
    return shared;
  }

  function isUncalculated(type: string): boolean {
    if (workbook.awaitsCalculation) return !value || (type === 'n' && Number(value) === 0);
    return !value && type !== 'str';
  }

  function cellProblem(type: string): Phrase | undefined {
    if (hasFormula && isUncalculated(type)) return phrase('workbook.uncalculated', { cell: cellName() });
    if (type === 'e') {
      const error = value?.slice(0, 20) ?? '';
      return phrase('workbook.errorCell', { cell: cellName(), error, setting: setting('missing_values', [error]) });
    }
    const isDate = type === 'n' && value && styleOfCell() === 'date';
    return isDate && isNoDate(Number(value), workbook.uses1904)
      ? phrase('workbook.noDate', { cell: cellName() })
      : undefined;
  }

  function noteShown(digits: string): void {
    const style = styleOfCell();
    if (typeof style !== 'object' || !/^\d+$/.test(digits)) return;
    row.shown = { ...row.shown, [column]: padded(digits, style.mask) };
  }

  function startCell(attributes: Attributes): void {
    cell = attributes;
    value = undefined;
    hasFormula = false;
    column = columnOf(attributes.r) ?? column + 1;
  }

  function takePlainCell(match: RegExpExecArray): void {
    startCell({ r: match[1], s: match[2], t: match[3] });
    value = match[4] as string;
    const isPlainNumber = (cell.t ?? 'n') === 'n' && !styleOfCell() && SHORTEST_FORM.test(value);
    if (isPlainNumber) addCell(value, true);
    else endCell();
  }

  function addCell(text: string, isNumeric: boolean): void {
    checkCellSize(text, row.line, limits);
    if (column >= limits.columns) throw pastLimit(phrase('files.lineTooWide', { line: row.line }), limits, 'columns');
    while (row.cells.length < column) row.cells.push(null);
    row.cells[column] = text;
    row.numeric[column] = isNumeric;
  }

  function endCell(): void {
    const type = cell.t ?? 'n';
    const problem = cellProblem(type);
    if (problem) setCellProblem(row, column, problem);
    const text = cleanCell(cellText(type).replaceAll('\0', ''));
    if (problem && type !== 'e') return;
    if (text === null) return;
    addCell(text, type === 'n');
    if (type === 'n') noteShown(text);
  }

  const scan = archive.scan(path, {
    shortcut: { parent: 'row', pattern: PLAIN_CELL, take: takePlainCell },
    open(name, attributes) {
      inValue = name === 'v';
      if (name === 'row') {
        const line = Number(attributes.r ?? row.line + 1);
        if (!(line > row.line && line < 2 ** 31)) throw new Error('rows are out of order');
        row = { line, cells: [], numeric: [] };
        if (isTrue(attributes.hidden)) row.doubt = HIDDEN_ROW;
        column = -1;
      } else if (name === 'c') startCell(attributes);
      else if (name === 'f') hasFormula = true;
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
