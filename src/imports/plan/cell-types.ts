// How cells are read for each type of column.
import type { BaseType, Column } from '../../layers/table.ts';
import type { ValueTest, ValueType } from '../../tabular/values/readers.ts';
import { floatRange, integerRange, lengthTest, rangeTest } from './value-tests.ts';

/** How cells are read for a type, and what a readable value must also satisfy. */
export interface CellType {
  type: ValueType | 'wkt';
  /** What rules see. */
  sqlType: string;
  range?: ValueTest;
  /** For an array or a range: how each of its members is read. */
  members?: { of: 'array' | 'range'; type: ValueType; test: ValueTest };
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
  money: 'number',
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

/** Types that PostgreSQL reads the same under any settings, and whole or not at all. */
const PLAINLY_READ = /^(inet|cidr|macaddr8?|bit|varbit|bytea|xml|hstore|ltree|tsvector|geometry|geography)$/;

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

function valueTypeOf({ baseType }: BaseType): ValueType | undefined {
  return Object.hasOwn(VALUE_TYPES, baseType) ? VALUE_TYPES[baseType] : undefined;
}

function isReadByUs(type: BaseType): boolean {
  return !!valueTypeOf(type) || !!type.enumLabels;
}

export function isText(type: BaseType): boolean {
  return valueTypeOf(type) === 'text';
}

/** What follows `::` to make a value of the column from a staged text. Money's own reading depends on the locale. */
export function castFromText({ baseType, castType, members }: Column): string {
  if (baseType === 'money') return 'numeric::money';
  return members?.baseType === 'money' ? `numeric[]::${castType}` : castType;
}

function typeForRules(column: Column): string {
  // A rule such as `height <= 30.1` must see 30.1, and not the nearest `real`.
  if (valueTypeOf(column) === 'number') return 'numeric';
  return isText(column) || column.enumLabels ? 'text' : castFromText(column);
}

function membersOf({ members }: Column): CellType['members'] {
  if (!members || !isReadByUs(members)) return undefined;
  const testRange = rangeTest(members);
  const testLength = lengthTest(members);
  const test: ValueTest = (value) => testRange?.(value) ?? testLength?.(value);
  return { of: members.of, type: valueTypeOf(members) ?? 'text', test };
}

export function cellTypeOf(column: Column): CellType {
  const type = valueTypeOf(column) ?? 'text';
  return { type, sqlType: typeForRules(column), range: rangeTest(column), members: membersOf(column) };
}

/** Only the database can tell whether a text is a value of such a column. */
export function needsTrialCast(column: Column): boolean {
  return column.baseType === 'jsonb' || !isReadByUs(column);
}

/**
 * PostgreSQL might guess at a text of this type, such as the order of a date in it, or cut it.
 * So it is taken only when it is written just as PostgreSQL writes it.
 */
export function needsExactSpelling(column: Column): boolean {
  const type = column.members ?? column;
  return !isReadByUs(type) && !PLAINLY_READ.test(type.baseType) && column.baseType !== 'interval';
}

/** An expression that has an equality, and compares as the column's values should. */
export function comparable(column: Column, sql: string): string {
  if (column.baseType === 'json') return `${sql}::jsonb`;
  if (column.baseType === 'money') return `${sql}::numeric`;
  if (column.baseType === 'geography') return `${sql}::geometry`;
  return isReadByUs(column) || column.baseType === 'geometry' ? sql : `${sql}::text`;
}
