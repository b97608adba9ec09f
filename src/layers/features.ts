import { Failure } from '../common/failure.ts';
import type { WorkOptions } from '../database/database.ts';
import { columnOf, select } from '../database/sql.ts';
import { phrase } from '../messages/phrase.ts';
import type { Extent } from '../projects/project.ts';
import { requireKnownCrs } from './crs.ts';
import { featureCondition, featureIdSql, featureNotFound } from './feature-id.ts';
import { type FeatureRow, featureSelection, shapeSql, shownFeatureJson } from './geojson.ts';
import { hasHiddenKey, revealedId } from './hidden-key.ts';
import { FEATURE, type LayerData, type RowLimit, readLayer, rowsOf } from './layer-data.ts';
import { rowsWithinBytes } from './within-bytes.ts';

export type { FeaturePage } from './feature-page.ts';

export interface LocatedFeature {
  /** Its real id, also where the key is hidden. */
  key: string;
  /** Its exact geometry, as hex EWKB. */
  shape: string | null;
}

/** The feature that an action was run on. */
export async function locateFeature(
  data: LayerData,
  limit: RowLimit | undefined,
  id: string,
  options: WorkOptions,
  /** The field whose value is wanted as `key`, in place of the feature's id. */
  keyField?: string,
): Promise<LocatedFeature> {
  const { geometry, featureKeys } = data.table;
  const { sql: where, values } = featureCondition(data, id);
  const shape = geometry ? shapeSql(geometry, FEATURE) : 'NULL';
  const key = keyField ? `${columnOf(FEATURE, keyField)}::text` : featureIdSql(featureKeys, FEATURE);
  const columns = { key, shape: `${shape}::text` };
  const query = select({ columns, from: `${rowsOf(data, limit)} ${FEATURE}`, where, limit: 1 });
  const [row] = (await data.database.query<LocatedFeature>(query, values, options)).rows;
  if (!row) throw featureNotFound(data, id);
  return row;
}

/** The JSON of one feature, for its popup. */
export async function featureJson(
  data: LayerData,
  limit: RowLimit | undefined,
  { id, fields, mostBytes }: { id: string; fields: string[]; mostBytes: number },
  options: WorkOptions,
): Promise<string> {
  requireKnownCrs(data.layer, data.table.geometry);
  // Else anybody could learn a hidden key by trying one value after another.
  if (hasHiddenKey(data) && revealedId(data.layer, id) === undefined) throw featureNotFound(data, id);
  const { sql: where, values } = featureCondition(data, id);
  const from = `${rowsOf(data, limit)} ${FEATURE}`;
  const query = { columns: featureSelection(data, { fields }), from, where, limit: 1, values, mostBytes };
  const { rows, isTrimmed } = await readLayer(data, options, (transaction) =>
    rowsWithinBytes(transaction, query, (row: FeatureRow) => shownFeatureJson(data, row)),
  );
  if (isTrimmed) throw new Failure('limit_exceeded', phrase('layers.featureTooLarge', { bytes: mostBytes }));
  if (!rows[0]) throw featureNotFound(data, id);
  return rows[0];
}

/** The select list that makes an `extent` in EPSG:4326 of an aggregate box. */
export function extentColumns(box4326: string): string {
  const extent = select({
    columns: ['ARRAY[ST_XMin(box), ST_YMin(box), ST_XMax(box), ST_YMax(box)]'],
    from: `(SELECT ${box4326} AS box) b`,
    where: 'box IS NOT NULL',
  });
  return `(${extent}) AS extent`;
}

export async function layerExtent(
  data: LayerData,
  limit: RowLimit | undefined,
  options: WorkOptions,
): Promise<Extent | null> {
  const { geometry } = data.table;
  if (!geometry) return null;
  requireKnownCrs(data.layer, geometry);
  const whole = select({
    columns: { whole: `ST_Extent(${shapeSql(geometry, FEATURE)})` },
    from: `${rowsOf(data, limit)} ${FEATURE}`,
  });
  const inDegrees = `ST_Transform(ST_SetSRID(whole::geometry, ${geometry.srid}), 4326)`;
  const query = select({ columns: [extentColumns(inDegrees)], from: `(${whole}) e` });
  const { rows } = await data.database.query<{ extent: Extent | null }>(query, [], options);
  return rows[0]?.extent ?? null;
}
