// Rows that stand among the data but are none: a second header, units, a total.

import { setting } from '../common/citing.ts';
import { excerpt } from '../common/text.ts';
import { phrase } from '../messages/phrase.ts';
import { headerKey } from './headers.ts';
import type { Batches, Row, RowDoubt } from './table.ts';

const NOT_DATA: RowDoubt = { code: 'not_data', reason: phrase('files.notData', { setting: setting('skip_lines') }) };

/** How many rows at each end of a file are looked at. */
const EDGE_ROWS = 3;
const SAMPLE_ROWS = 200;
const NUMBER = /^[-+]?\d[\d.,\s]{0,40}$/;
const HASHTAG = /^#[a-z]\w*(\s*\+\w+)*$/i;
const HEX_COLOUR = /^#[\da-f]{3,8}$/i;
/** Underlines a header, or says that a column has no unit. */
const DASHES = /^[-=_–]+$/;
const BRACKETED = /^(\(.{1,30}\)|\[.{1,30}\])$/;
const UNIT =
  /^([kcm]?m[²³23]?|ft|ha|[km]?g|°[CF]?|%|€|[a-zµ]{1,3}\/[a-z]{1,3}[²³23]?|deg(rees?|rés?)?(_\w+)?|grad|met(er|re)s?|mètres?)$/i;
const NO_VALUE = /^(n\W{0,2}[acdr]\W?|nan|null|none|nil|k\.? ?a\.?|unknown|inconnue?|unbekannt|\W+)$/i;
const TOTAL =
  /^((grand |sub-?|sous[- ])?tota(ls?|ux)( général)?|sum|somme|(gesamt|zwischen)?summe|(ins)?gesamt|average|moyenne|mittelwert)\s*:?$/i;

const isNumber = (cell: string | null | undefined): boolean => NUMBER.test(cell ?? '');
const filledCells = (row: Row): string[] => row.cells.filter((cell) => cell !== null);

/** The columns in which nearly all of these rows hold a number. */
function numberColumns(rows: Row[], width: number): number[] {
  const columns = Array.from({ length: width }, (_, at) => at);
  return columns.filter((at) => {
    const filled = rows.filter(({ cells }) => cells[at]);
    return filled.filter(({ cells }) => isNumber(cells[at])).length > filled.length * 0.6;
  });
}

function isSecondHeader(row: Row, below: Row[], headers: readonly string[]): boolean {
  const filled = filledCells(row);
  if (filled.length === 0 || filled.some(isNumber)) return false;
  if (filled.length > 1 && filled.every((cell) => DASHES.test(cell))) return true;
  const isTag = (cell: string): boolean => cell.length < 100 && HASHTAG.test(cell) && !HEX_COLOUR.test(cell);
  if (filled.every(isTag) && below.some((other) => !filledCells(other).some(isTag))) return true;
  const isOwnHeader = (cell: string | null, at: number): boolean =>
    !cell || headerKey(cell) === headerKey(headers[at] ?? '');
  if (filled.length > 1 && row.cells.every(isOwnHeader)) return true;
  const overNumbers = numberColumns(below, headers.length).flatMap((at) => row.cells[at] ?? []);
  const isUnit = (cell: string): boolean => UNIT.test(cell) || BRACKETED.test(cell);
  const isLabel = (cell: string): boolean => /^\p{L}{2}\D*$/u.test(cell) && !NO_VALUE.test(cell);
  // One word over numbers may be a slip in a row of data.
  const isTelling = overNumbers.some(isUnit) || new Set(overNumbers).size > 1;
  return isTelling && overNumbers.every((cell) => isUnit(cell) || isLabel(cell) || DASHES.test(cell));
}

function addsUp(row: Row, above: Row[], at: number): boolean {
  const numberIn = ({ cells }: Row): number => Number(cells[at]?.replace(/\s/g, '').replace(',', '.') ?? 0);
  const sum = above.reduce((total, other) => total + numberIn(other), 0);
  return above.length > 1 && sum !== 0 && Math.abs(sum - numberIn(row)) < Math.abs(sum) * 1e-6;
}

/** A petrol station may be called Total, so the word alone is not enough. */
function isTotal(row: Row, above: Row[]): boolean {
  const [label, ...otherTexts] = filledCells(row).filter((cell) => !isNumber(cell));
  const numbers = row.cells.flatMap((cell, at) => (isNumber(cell) ? [at] : []));
  if (numbers.length === 0 || otherTexts.length > 0 || above.length === 0) return false;
  if (label !== undefined && !TOTAL.test(label)) return false;
  const usual = row.cells.filter((_, at) => above.every(({ cells }) => cells[at]));
  const gaps = usual.filter((cell) => cell === null).length;
  const hasGaps = gaps > 0 && gaps * 2 >= usual.length - 1;
  const isSum = numbers.some((at) => addsUp(row, above, at));
  return label === undefined ? hasGaps && isSum && above.length > 2 : hasGaps || isSum;
}

function flag(row: Row, key: 'files.secondHeader' | 'files.totalRow'): void {
  row.doubt = NOT_DATA;
  row.problem = phrase(key, { line: row.line, cells: excerpt(filledCells(row).slice(0, 5).join(', '), 80) });
}

function flagSecondHeaders(sample: Row[], headers: readonly string[]): void {
  for (const [at, row] of sample.slice(0, EDGE_ROWS).entries()) {
    if (row.problem || !isSecondHeader(row, sample.slice(at + 1), headers)) return;
    flag(row, 'files.secondHeader');
  }
}

function flagTotals(batch: Row[], sample: Row[]): void {
  for (const row of batch.slice(-EDGE_ROWS)) {
    const above = sample.filter((other) => other.line < row.line && !other.problem);
    if (!row.problem && isTotal(row, above)) flag(row, 'files.totalRow');
  }
}

/** Only the first and the last rows are looked at, so a long file costs no more than a short one. */
export async function* withNonDataRowsFlagged(batches: Batches, headers: readonly string[]): Batches {
  let sample: Row[] | undefined;
  const sampleOf = (rows: Row[]): Row[] => {
    const first = rows.slice(0, SAMPLE_ROWS);
    flagSecondHeaders(first, headers);
    return first;
  };
  // The latest rows wait, since they may be the last.
  let held: Row[] = [];
  for await (const batch of batches) {
    const rows = held.concat(batch);
    const isEnough = rows.length > EDGE_ROWS * 2;
    held = isEnough ? rows.slice(-EDGE_ROWS) : rows;
    if (!isEnough) continue;
    sample ??= sampleOf(rows);
    yield rows.slice(0, -EDGE_ROWS);
  }
  flagTotals(held, sample ?? sampleOf(held));
  if (held.length > 0) yield held;
}
