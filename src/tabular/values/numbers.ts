import { setting } from '../../common/citing.ts';
import { phrase } from '../../messages/phrase.ts';
import { type CellProblem, orMissing, type Reading, UNSETTLED } from './problem.ts';

export type DecimalSign = '.' | ',';

export interface NumberConvention {
  /** The user's word, against which no cell may go. */
  declared?: DecimalSign;
  /** What the column's cells show, or how they contradict each other. Absent until they have been looked at. */
  shown?: DecimalSign | 'none' | CellProblem;
  /** With nothing to the contrary, `1.234` is a little more than one. */
  pointByDefault?: boolean;
}

const DECIMAL = setting('decimal', ['.', ',']);
const NOT_A_NUMBER: CellProblem = { code: 'invalid_number', reason: orMissing(phrase('values.notNumber')) };
const OTHER_SIGN: CellProblem = { code: 'invalid_number', reason: phrase('values.otherSign', { setting: DECIMAL }) };
const NOT_WHOLE: CellProblem = { code: 'invalid_integer', reason: phrase('values.notWhole') };
const AMBIGUOUS: CellProblem = {
  code: 'ambiguous_number',
  reason: phrase('values.ambiguousNumber', { setting: DECIMAL }),
};
const MANGLED: CellProblem = { code: 'invalid_number', reason: phrase('values.severalPoints', { setting: DECIMAL }) };
const LOST_DIGITS: CellProblem = { code: 'invalid_integer', reason: phrase('values.lostDigits') };

const PLAIN_INTEGER = /^-?\d{1,200}$/;
const SURELY_POINT = /^-?\d{1,200}\.(?:\d{1,2}|\d{4,200})$/;
/** A whole number with the noise of binary sums in its 16th or 17th digit, such as 110.00000000000001. */
const BINARY_NOISE = /^-?(?=[\d.]{17,19}$)\d{1,9}\.(?:0{6,}|9{6,})\d{0,2}$/;
const GRAMMARS: Record<DecimalSign, RegExp> = {
  '.': /^([+-]?)(\d*|[1-9]\d{0,2}([,\s'’])\d{3}(?:\3\d{3})*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i,
  ',': /^([+-]?)(\d*|[1-9]\d{0,2}([.\s'’])\d{3}(?:\3\d{3})*)(?:,(\d*))?(?:e([+-]?\d{1,3}))?$/i,
};

export function readWithSign(cell: string, sign: DecimalSign): string | undefined {
  const parts = cell.length <= 400 ? GRAMMARS[sign].exec(cell.replace('−', '-')) : null;
  if (!parts) return undefined;
  const [, minus, whole = '', separator, fraction, exponent] = parts;
  if ((!whole && !fraction) || (separator && exponent)) return undefined;
  const digits = separator ? whole.replaceAll(separator, '') : whole || '0';
  return `${minus === '-' ? '-' : ''}${digits}${fraction ? `.${fraction}` : ''}${exponent ? `e${exponent}` : ''}`;
}

/** The decimal sign that a cell proves its column to use. */
export function decimalEvidence(cell: string): DecimalSign | undefined {
  const point = readWithSign(cell, '.');
  const comma = readWithSign(cell, ',');
  if (point !== undefined && comma === undefined) return '.';
  return point === undefined && comma !== undefined && cell.includes(',') ? ',' : undefined;
}

export function mixedSigns(lines: Map<DecimalSign, number>): CellProblem {
  const where = { point: lines.get('.') ?? 0, comma: lines.get(',') ?? 0 };
  return { code: AMBIGUOUS.code, reason: phrase('values.mixedSigns', { ...where, setting: DECIMAL }) };
}

function readDeclared(cell: string, sign: DecimalSign): Reading {
  const number = readWithSign(cell, sign);
  if (number !== undefined) return number;
  return readWithSign(cell, sign === '.' ? ',' : '.') === undefined ? NOT_A_NUMBER : OTHER_SIGN;
}

export function readNumber(cell: string, convention: NumberConvention, isInteger = false): Reading {
  const { declared, shown } = convention;
  if (PLAIN_INTEGER.test(cell) || (declared !== ',' && SURELY_POINT.test(cell))) return cell;
  if (declared) return readDeclared(cell, declared);
  const point = readWithSign(cell, '.');
  const comma = readWithSign(cell, ',');
  if (comma === undefined || point === comma) return point ?? NOT_A_NUMBER;
  if (point === undefined && cell.includes(',')) return comma;
  if (shown === undefined) return UNSETTLED;
  if (point === undefined) return shown === ',' || (shown === 'none' && isInteger && cell[0] !== '-') ? comma : MANGLED;
  if (shown === '.' || shown === ',') return shown === '.' ? point : comma;
  if (shown !== 'none') return shown;
  return convention.pointByDefault && !isInteger && cell.includes('.') ? point : AMBIGUOUS;
}

export function readInteger(cell: string, convention: NumberConvention): Reading {
  if (PLAIN_INTEGER.test(cell)) return cell;
  const number = readNumber(cell, convention, true);
  return typeof number === 'string' ? asInteger(number) : number;
}

/** `12.0` and `1.2e1` are 12. */
function asInteger(number: string): Reading {
  if (PLAIN_INTEGER.test(number)) return number;
  const [, minus = '', whole = '', fraction = '', exponent = '0'] = /^(-?)(\d+)\.?(\d*)(?:e(.+))?$/.exec(number) ?? [];
  const shift = Number(exponent);
  // A spreadsheet shows a long code as 1.23457E+12, and saves it so: its last digits are gone.
  if (shift > fraction.length && fraction.length >= 2) return LOST_DIGITS;
  if (BINARY_NOISE.test(number)) return String(Math.round(Number(number)));
  const digits = (whole + fraction).padEnd(whole.length + shift, '0');
  const cut = Math.max(0, whole.length + shift);
  return /[1-9]/.test(digits.slice(cut)) ? NOT_WHOLE : minus + (digits.slice(0, cut).replace(/^0+/, '') || '0');
}
