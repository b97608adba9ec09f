// Rows that are handed out as a file, whatever its format.
import type { DecimalSign } from '../values/numbers.ts';

/** `float` is a binary number and `decimal` an exact one. A `coordinate` is a float that no setting takes for missing. */
export type OutputType = 'text' | 'integer' | 'float' | 'decimal' | 'coordinate' | 'boolean' | 'date' | 'timestamp';

export interface OutputColumn {
  readonly header: string;
  readonly type: OutputType;
  /** For a workbook's drop-down list. */
  readonly choices?: readonly string[];
}

/** Each value as PostgreSQL writes it. */
export type OutputRow = (string | null)[];

/** What is known of a column once all its values have been seen. */
export interface ColumnSurvey {
  longest: number;
  /** False when a value, such as `NaN`, fits the column's type in no file format. */
  isRegular: boolean;
}

export interface Output {
  /** Of the sheet or the layer. */
  readonly name: string;
  readonly columns: readonly OutputColumn[];
  readonly surveys: readonly ColumnSurvey[];
  readonly count: number;
  /** A row may end with one more cell than there are columns: its geometry. */
  rows(): AsyncIterable<OutputRow[]>;
}

/** How the import that takes the file back reads it. */
export interface Spelling {
  readonly delimiter: string;
  readonly decimal: DecimalSign;
  readonly missingValues: readonly string[];
}

const NUMBER = /^-?\d+(\.\d+)?(e[-+]?\d+)?$/;
const REGULAR_FORMS: Record<OutputType, RegExp | undefined> = {
  text: undefined,
  integer: NUMBER,
  float: NUMBER,
  decimal: NUMBER,
  coordinate: NUMBER,
  boolean: /^(true|false)$/,
  date: /^\d{4}-\d\d-\d\d$/,
  timestamp: /^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d(\.\d+)?$/,
};

/** What a spreadsheet, or any double, keeps. */
const MOST_DIGITS = 15;

export function isRegular(type: OutputType, value: string): boolean {
  return REGULAR_FORMS[type]?.test(value) ?? true;
}

export function isNumberType(type: OutputType): boolean {
  return REGULAR_FORMS[type] === NUMBER;
}

/** An exact number that would lose digits as a double. */
export function isLongNumber(type: OutputType, value: string): boolean {
  if ((type !== 'integer' && type !== 'decimal') || value.length <= MOST_DIGITS) return false;
  const digits = value.includes('.') ? value.replace(/(?<!0)0+$/, '') : value;
  return digits.replace(/\D/g, '').length > MOST_DIGITS;
}
