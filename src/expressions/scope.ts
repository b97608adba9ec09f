// What the caller tells the compiler about the names in an expression.

import { columnOf } from '../database/sql.ts';
import type { Wording } from '../messages/phrase.ts';

export interface RowField {
  name: string;
  /** PostgreSQL's name of the type, such as `int4` or `_text`. A type that QGIS does not know counts as text. */
  baseType: string;
}

/** The feature on which an expression is evaluated. */
export interface Row {
  fields: readonly (RowField & { alias?: string })[];
  /** The SQL of a field's value, in the field's type. Asked only for fields that the expression uses. */
  valueOf(name: string): string;
  geometry?: { sql: string; srid: number };
  /** For `$id`: the one field that is the layer's key. */
  key?: string;
  /** Any other name is a text of the row too, as are the further columns of a file. */
  takesOtherNames?: boolean;
}

/** A table as the compiler needs to know it. A `TableInfo` is one. */
export interface RowSource {
  sql: string;
  columns: readonly RowField[];
  featureKeys: readonly RowField[];
  geometry?: { column: RowField; srid: number };
}

/** A layer that `aggregate`, `get_feature` or an `overlay_` function reads. It lies in the same database. */
export interface OtherLayer {
  /** Its `sql` may be a subquery of the rows that pass the layer's filter. */
  table: RowSource;
}

/** A constant, or SQL with PostgreSQL's name of its type. */
export type Variable = string | number | boolean | null | { sql: string; baseType: string };

/** How the project measures `$area`, `$length` and `$perimeter`. */
export interface Measures {
  /** As QGIS names it, such as `EPSG:7019`. Without one, measures are planar. */
  ellipsoid?: string;
  /** As QGIS names them, such as `meters` and `ha`. Without them, a measure is not converted. */
  distanceUnit?: string;
  areaUnit?: string;
  layerIsInMetres: boolean;
}

export interface Scope {
  row: Row;
  /** The feature being edited, for `current_value` and `@current_geometry` in a value relation's filter. */
  formRow?: Row;
  /** By name, without the `@`. */
  variables?: Readonly<Record<string, Variable>>;
  measures?: Measures;
  /** Finds a layer by its id or name, or says why it cannot be read. See `loadLayersOf`. */
  layer?(reference: string): OtherLayer | { reason: Wording } | undefined;
}

/** The row of `table` that has this alias. */
export function rowOf(table: RowSource, alias: string): Row {
  const { columns, geometry, featureKeys } = table;
  return {
    fields: columns.filter(({ name }) => name !== geometry?.column.name),
    valueOf: (name) => columnOf(alias, name),
    geometry: geometry && { sql: `${columnOf(alias, geometry.column)}::geometry`, srid: geometry.srid },
    key: featureKeys.length === 1 ? featureKeys[0]?.name : undefined,
  };
}
