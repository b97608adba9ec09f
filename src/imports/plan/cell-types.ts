import { quotedList } from '../../common/citing.ts';
import { integerBits } from '../../layers/feature-id.ts';
import type { Column } from '../../layers/table.ts';
import { type Phrase, phrase } from '../../messages/phrase.ts';
import type { CellProblem } from '../../tabular/values/problem.ts';
import type { ValueType } from '../../tabular/values/readers.ts';

/** Judges a value that has been read. */
export type ValueTest = (value: string) => CellProblem | undefined;

/** How cells are read for a type, and what a readable value must also satisfy. */
export interface CellType {
  type: ValueType | 'wkt';
  /** What rules see. */
  sqlType: string;
  range?: ValueTest;
}

const VALUE_TYPES: Record<string, ValueType> = {
  text: 'text',
  varchar: 'text',
  bpchar: 'text',
  citext: 'text',
  int2: 'integer',
  int4: 'integer',
  int8: 'integer',
  numeric: 'number',
  float4: 'number',
  float8: 'number',
  bool: 'boolean',
  date: 'date',
  time: 'time',
  timetz: 'timetz',
  timestamp: 'timestamp',
  timestamptz: 'timestamptz',
  uuid: 'uuid',
  json: 'json',
  jsonb: 'json',
};

function testOf(isFine: (value: string) => boolean, code: string, reason: Phrase): ValueTest {
  const problem = { code, reason };
  return (value) => (isFine(value) ? undefined : problem);
}

function integerRange(bits: number): ValueTest {
  const isFine = (value: string): boolean =>
    value.length < bits * 0.3 || BigInt.asIntN(bits, BigInt(value)) === BigInt(value);
  const greatest = String(2n ** BigInt(bits - 1) - 1n);
  return testOf(isFine, 'out_of_range', phrase('checks.integerRange', { greatest }));
}

function floatRange(round: (value: number) => number): ValueTest {
  const isFine = (value: string): boolean => {
    if (value.length < 30 && !value.includes('e')) return true;
    const number = round(Number(value));
    return Number.isFinite(number) && (number !== 0 || !/^[^e]*[1-9]/.test(value));
  };
  return testOf(isFine, 'out_of_range', phrase('checks.floatRange'));
}

function precisionOf({ modifier }: Column): { precision: number; scale: number } {
  // The scale is an 11-bit signed number.
  return { precision: (modifier - 4) >> 16, scale: (((modifier - 4) & 0x7ff) ^ 1024) - 1024 };
}

function numericRange(column: Column): ValueTest {
  const { precision, scale } = precisionOf(column);
  const bound = 10 ** (precision - scale) - 0.5 * 10 ** -scale;
  // A double cannot tell values near the bound apart past 15 digits, so there the digits are counted.
  const fittingDigits = new RegExp(`^-?\\d{1,${Math.max(1, precision - scale)}}(\\.\\d{0,${Math.max(0, scale)}})?$`);
  const isFine = (value: string): boolean =>
    Math.abs(Number(value)) < bound || (precision > 15 && fittingDigits.test(value));
  return testOf(isFine, 'out_of_range', phrase('checks.numericRange', { count: precision - scale }));
}

function rangeOf(column: Column): ValueTest | undefined {
  const { baseType, enumLabels } = column;
  const bits = integerBits(column);
  if (bits) return integerRange(bits);
  if (baseType === 'float4' || baseType === 'float8') return floatRange(baseType === 'float4' ? Math.fround : Number);
  if (baseType === 'numeric' && column.modifier >= 4) return numericRange(column);
  if (!enumLabels) return undefined;
  return testOf(
    (value) => enumLabels.includes(value),
    'invalid_value',
    phrase('checks.notInEnum', { values: quotedList(enumLabels.slice(0, 30)) }),
  );
}

export const TEXT: CellType = { type: 'text', sqlType: 'text' };
export const NUMBER: CellType = { type: 'number', sqlType: 'numeric' };
export const DATE: CellType = { type: 'date', sqlType: 'date' };

/** The types of `import_csv_is_given_type`. */
export const GIVEN_TYPES = new Map<string, CellType>([
  ['text', TEXT],
  ['integer', { type: 'integer', sqlType: 'integer', range: integerRange(32) }],
  ['real', { ...NUMBER, range: floatRange(Math.fround) }],
  ['boolean', { type: 'boolean', sqlType: 'boolean' }],
  ['uuid', { type: 'uuid', sqlType: 'uuid' }],
  ['date', DATE],
  ['time', { type: 'time', sqlType: 'time' }],
  ['timestamp', { type: 'timestamptz', sqlType: 'timestamptz' }],
  ['wkt', { type: 'wkt', sqlType: 'text' }],
]);

export function isText({ baseType }: Column): boolean {
  return VALUE_TYPES[baseType] === 'text';
}

function typeForRules(column: Column): string {
  // A rule such as `height <= 30.1` must see 30.1, and not the nearest `real`.
  if (VALUE_TYPES[column.baseType] === 'number') return 'numeric';
  return isText(column) || column.enumLabels ? 'text' : column.castType;
}

export function cellTypeOf(column: Column): CellType {
  const type = VALUE_TYPES[column.baseType] ?? 'text';
  return { type, sqlType: typeForRules(column), range: rangeOf(column) };
}

/** Only the database can tell whether a text is a value of such a column. */
export function needsTrialCast(column: Column): boolean {
  return column.baseType === 'jsonb' || !(column.baseType in VALUE_TYPES || column.enumLabels);
}

export function lengthTest({ baseType, modifier }: Column): ValueTest | undefined {
  if (!['varchar', 'bpchar'].includes(baseType) || modifier < 4) return undefined;
  const most = modifier - 4;
  const isFine = (value: string): boolean =>
    value.length <= most || (value.length <= most * 2 && [...value].length <= most);
  return testOf(isFine, 'too_long', phrase('checks.tooLong', { count: most }));
}

/** What the column would change in a value that it accepts. */
export function roundingTest(column: Column): ValueTest | undefined {
  if (column.baseType !== 'numeric' || column.modifier < 4) return undefined;
  const scale = Math.max(0, precisionOf(column).scale);
  const hasMore = new RegExp(`\\.\\d{${scale}}\\d*[1-9]`);
  return testOf((value) => !hasMore.test(value), 'rounded', phrase('checks.rounded', { count: scale }));
}

/** An expression that has an equality, and compares as the column's values should. */
export function comparable(column: Column, sql: string): string {
  if (column.baseType === 'json') return `${sql}::jsonb`;
  if (column.baseType === 'geography') return `${sql}::geometry`;
  return column.baseType in VALUE_TYPES || column.baseType === 'geometry' || column.enumLabels ? sql : `${sql}::text`;
}
