// What is known of a layer's table. `describe-table.ts` reads it from the database.
import { enclosed, identifier } from '../database/sql.ts';
import type { PostgresSource } from '../projects/project.ts';

/** A type, with its domains taken off. */
export interface BaseType {
  /** Such as `int4`. */
  baseType: string;
  /** For a cast. It leaves out a domain and a length, since an explicit cast would cut a longer text without a word. */
  castType: string;
  /** PostgreSQL's type modifier, -1 without one. */
  modifier: number;
  enumLabels?: string[] | null;
}

export interface Column extends BaseType {
  name: string;
  /** The type of an array's elements, or of a range's bounds. */
  members?: BaseType & { of: 'array' | 'range' };
  isDomain: boolean;
  /** A domain over another domain. */
  isNestedDomain: boolean;
  notNull: boolean;
  hasDefault: boolean;
  /** Its default, or its domain's. An identity has none. */
  defaultSql?: string;
  /** Its default comes from a sequence. */
  isSerial: boolean;
  isAlwaysIdentity: boolean;
  isGenerated: boolean;
}

export interface GeometryColumn {
  column: Column;
  /** In capitals and without dimensions. `GEOMETRY` takes every type. */
  type: string;
  srid: number;
  /** Whether the column fixes its type, and with it the dimensions. */
  isTyped: boolean;
  hasZ: boolean;
  hasM: boolean;
}

export interface TableInfo {
  /** Quoted and qualified, or a bracketed query. */
  sql: string;
  schema: string;
  name: string;
  oid?: number;
  isTable: boolean;
  columns: Column[];
  /** What names a feature on the map: the layer's key. */
  featureKeys: Column[];
  /** What finds a row again: the primary key, else the layer's key. */
  rowKeys: Column[];
  hasPrimaryKey: boolean;
  geometry?: GeometryColumn;
  hasTriggers: boolean;
  /** Row policies apply to our role. */
  hasRowSecurity: boolean;
  /** Something besides its columns' types and NOT NULL may refuse a row. */
  hasGuards: boolean;
}

export function takesPoints(geometryType = ''): boolean {
  return /^(GEOMETRY|(MULTI)?POINT)Z?M?$/i.test(geometryType);
}

export function relationOf({ schema, table, isQuery }: PostgresSource): string {
  if (isQuery) return enclosed(table.trim().slice(1, -1));
  return schema ? identifier(schema, table) : identifier(table);
}
