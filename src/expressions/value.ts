import { literal } from '../database/sql.ts';

/**
 * QGIS's types, each with the SQL type that holds it. A `condition` is the result of a comparison: QGIS takes it
 * for the number 0 or 1, and a `boolean` for the word. An `interval` is a number of seconds.
 */
export const SQL_TYPES = {
  null: 'text',
  boolean: 'boolean',
  condition: 'boolean',
  integer: 'int8',
  real: 'float8',
  text: 'text',
  date: 'date',
  datetime: 'timestamptz',
  time: 'time',
  interval: 'float8',
  geometry: 'geometry',
  array: 'text[]',
  feature: 'boolean',
} as const;

export type ValueType = keyof typeof SQL_TYPES;

export interface Feature {
  attribute(name: string): Value;
  geometry(): Value;
}

/** A compiled part of an expression. */
export interface Value {
  type: ValueType;
  /** Needs no brackets around it. */
  sql: string;
  /** If it is known while compiling. */
  constant?: string | number | boolean;
  /**
   * In QGIS an empty field is a NULL that keeps its type, which `+`, `//` and a sign take for '' or 0.
   * Most other NULLs are plain. With `either`, it depends on the row.
   */
  nullKind?: 'typed' | 'either';
  /** In QGIS its type differs from row to row, and `type` is one that can hold them all. */
  isMixed?: boolean;
  /** Of a field: its SQL without a cast, which an index can serve. */
  column?: { sql: string; baseType: string };
  /** Of an array. */
  elementType?: ValueType;
  /** Of an array that was made of values which may be NULL. */
  mayHoldNull?: boolean;
  /** Of a geometry. QGIS's geometries have no CRS, but PostGIS compares only those with equal SRIDs. */
  srid?: number;
  feature?: Feature;
}

export const NULL: Value = { type: 'null', sql: 'NULL::text' };

export function computed(type: ValueType, sql: string, details: Partial<Value> = {}): Value {
  return { ...details, type, sql: `(${sql})` };
}

export function sqlTypeOf({ type, elementType }: Pick<Value, 'type' | 'elementType'>): string {
  return elementType ? `${SQL_TYPES[elementType]}[]` : SQL_TYPES[type];
}

export function constantOf(constant: string | number | boolean | null): Value {
  if (constant === null) return NULL;
  if (typeof constant === 'string') return { type: 'text', sql: `${literal(constant)}::text`, constant };
  if (typeof constant === 'boolean') return { type: 'boolean', sql: String(constant), constant };
  return numberOf(Number.isSafeInteger(constant) ? 'integer' : 'real', String(constant));
}

export function numberOf(type: 'integer' | 'real', digits: string): Value {
  return { type, sql: `${literal(digits)}::${SQL_TYPES[type]}`, constant: Number(digits) };
}

export function isNumber({ type }: Value): boolean {
  return type === 'integer' || type === 'real' || type === 'condition';
}

export function isWhole({ type }: Value): boolean {
  return type === 'integer' || type === 'condition';
}

const TYPES_OF_COLUMNS: Record<string, ValueType> = {
  bool: 'boolean',
  int2: 'integer',
  int4: 'integer',
  int8: 'integer',
  float4: 'real',
  float8: 'real',
  numeric: 'real',
  date: 'date',
  timestamp: 'datetime',
  timestamptz: 'datetime',
  time: 'time',
};

/** How QGIS sees a column of this PostgreSQL type. */
export function typeOfColumn(baseType: string): Pick<Value, 'type' | 'elementType'> {
  if (baseType.startsWith('_')) return { type: 'array', elementType: typeOfColumn(baseType.slice(1)).type };
  return { type: Object.hasOwn(TYPES_OF_COLUMNS, baseType) ? (TYPES_OF_COLUMNS[baseType] as ValueType) : 'text' };
}

export function columnValue(sql: string, baseType: string): Value {
  const type = typeOfColumn(baseType);
  // Straight from `real`, 0.1 would become 0.10000000149.
  const source = baseType.endsWith('float4') ? `(${sql})::text` : `(${sql})`;
  return { ...type, sql: `${source}::${sqlTypeOf(type)}`, nullKind: 'typed', column: { sql: `(${sql})`, baseType } };
}
