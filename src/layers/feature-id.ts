import { Failure } from '../common/failure.ts';
import { excerpt, isUuid } from '../common/text.ts';
import { allOf, columnOf } from '../database/sql.ts';
import { phrase } from '../messages/phrase.ts';
import { hasHiddenKey, revealedId } from './hidden-key.ts';
import { FEATURE, type LayerData } from './layer-data.ts';
import type { BaseType, Column } from './table.ts';

/** Joins the parts of a key of several columns, as QGIS Server does. */
const KEY_JOINT = '@@';
const INTEGER_BITS: Record<string, number> = { int2: 16, int4: 32, int8: 64 };

export function featureNotFound(data: LayerData, id: string): Failure {
  const layer = data.layer.title;
  // By now, `id` may be the key behind what the user sent.
  if (hasHiddenKey(data)) return new Failure('feature_not_found', phrase('layers.noSuchFeature', { layer }));
  return new Failure('feature_not_found', phrase('layers.featureNotFound', { layer, id: excerpt(id) }));
}

export function integerBits({ baseType }: BaseType): number | undefined {
  return INTEGER_BITS[baseType];
}

export function featureIdSql(keys: Column[], alias: string): string {
  if (keys.length === 0) return 'NULL::text';
  return keys.map((key) => `${columnOf(alias, key)}::text`).join(` || '${KEY_JOINT}' || `);
}

function fits(column: Column, value: string): boolean {
  const bits = integerBits(column);
  if (bits) return /^(0|-?[1-9]\d{0,18})$/.test(value) && BigInt.asIntN(bits, BigInt(value)) === BigInt(value);
  return column.baseType !== 'uuid' || isUuid(value);
}

/** The condition that finds one feature under the alias `FEATURE`. Its values are the parameters from `$first` on. */
export function featureCondition(data: LayerData, id: string, first = 1): { sql: string; values: string[] } {
  const keys = data.table.featureKeys;
  if (keys.length === 0) {
    throw new Failure('invalid_project', phrase('layers.noKey', { layer: data.layer.title }));
  }
  const realId = revealedId(data.layer, id) ?? id;
  const values = keys.length === 1 ? [realId] : realId.split(KEY_JOINT);
  if (values.length !== keys.length || !keys.every((key, at) => fits(key, values[at] as string))) {
    throw featureNotFound(data, id);
  }
  const conditions = keys.map((key, at) => {
    const column = columnOf(FEATURE, key);
    const value = `$${first + at}`;
    return integerBits(key) || key.baseType === 'uuid'
      ? `${column} = ${value}::${key.baseType}`
      : `${column}::text = ${value}::text`;
  });
  return { sql: allOf(...conditions), values };
}
