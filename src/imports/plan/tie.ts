// What ties rows to the clicked feature.
import { allOf, columnOf, literal } from '../../database/sql.ts';
import { shapeSql } from '../../layers/geojson.ts';
import type { LayerData } from '../../layers/layer-data.ts';
import type { ResolvedSettings } from '../settings/resolve.ts';

/** The clicked feature. */
export interface Parent {
  /** What `parent_field` takes. */
  readonly key: string;
  /** Hex EWKB. */
  readonly shape: string | null;
}

export interface Tie {
  readonly target: LayerData;
  readonly settings: ResolvedSettings;
  readonly parent?: Parent;
}

export function parentKeySql(parent: Parent | undefined, type: string): string {
  return `${literal(parent?.key ?? '')}::${type}`;
}

/** The clicked feature's shape in the target's CRS. */
export function parentShapeSql({ parent, target }: Tie): string {
  const shape = parent?.shape ? literal(parent.shape) : 'NULL';
  return `ST_Transform(${shape}::geometry, ${target.table.geometry?.srid})`;
}

/** The row `alias` of the table is one of the clicked feature's. */
export function isTiedSql(tie: Tie, alias: string): string {
  const { parent: column, within_feature: isWithin } = tie.settings;
  const { geometry } = tie.target.table;
  if (column) return `${columnOf(alias, column)} = ${parentKeySql(tie.parent, column.castType)}`;
  return allOf(isWithin && geometry && `ST_CoveredBy(${shapeSql(geometry, alias)}, ${parentShapeSql(tie)})`);
}
