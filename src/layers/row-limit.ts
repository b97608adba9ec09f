import { allOf, arrayOf, columnOf, identifier, literal } from '../database/sql.ts';
import { areasOf, inAreaSql } from './areas.ts';
import type { LayerData } from './layer-data.ts';

/** The rows whose attribute is one of the values. */
export interface LoginLimit {
  attribute: string;
  values: string[];
  /** The attribute holds a comma list. */
  multipleValues: boolean;
}

/** The rows that a user may reach. Each part that is given must hold. */
export interface RowLimit {
  login?: LoginLimit;
  /** The rows in the area of these groups, or of this login. */
  areaNames?: string[];
}

/** `value` stands for the attribute. */
export function loginCondition({ values, multipleValues }: LoginLimit, value: string): string {
  const text = `(${value})::text`;
  const allowed = arrayOf(values.map(literal), 'text');
  return multipleValues
    ? `regexp_split_to_array(btrim(${text}), E'\\\\s*,\\\\s*') && ${allowed}`
    : `${text} = ANY (${allowed})`;
}

/** A row of the layer is within the limit. Without `alias`, it is the only row in sight. */
export function limitCondition(data: LayerData, { login, areaNames }: RowLimit, alias?: string): string {
  const valueIn = (column: string): string => (alias ? columnOf(alias, column) : identifier(column));
  const conditions = login ? [loginCondition(login, valueIn(login.attribute))] : [];
  if (areaNames) {
    const areas = areasOf(data);
    conditions.push(inAreaSql(areas, areaNames, valueIn(areas.geometry.column.name)));
  }
  return allOf(...conditions);
}
