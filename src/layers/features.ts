import type { Geometry } from 'geojson';
import { jsonId } from '../common/json.ts';
import type { WorkOptions } from '../database/database.ts';
import { identifier } from '../database/sql.ts';
import type { Extent } from '../projects/project.ts';
import { featureCondition, featureIdSql, featureNotFound } from './feature-id.ts';
import { type FeatureRow, featureColumns, type MapFeature, shapeSql, toFeature } from './geojson.ts';
import { type LayerData, type RowLimit, rowsOf } from './layer-data.ts';
import type { GeometryColumn } from './table.ts';

export interface FeaturePage {
  type: 'FeatureCollection';
  features: MapFeature[];
  numberMatched: number;
  numberReturned: number;
  /** There were too many features, and these are an even sample of them. */
  thinned: boolean;
}

export interface FeatureQuery {
  extent4326?: Extent;
  /** Only the features that intersect this, in EPSG:4326. */
  intersecting?: Geometry;
  /** Default: all that users may see. */
  fields?: string[];
  most: number;
}

/** Wider than this, a view may leave the domain of the layer's projection, and is not transformed into it. */
const WIDEST_TRANSFORMED_DEGREES = 60;

/** Transforms the searched shape and not the rows, so that the column's index serves. */
function inColumn({ column, srid }: GeometryColumn, shape4326: string): string {
  const shape = `ST_Transform(${shape4326}, ${srid})`;
  // A column without a declared SRID may hold shapes that have none.
  return column.baseType === 'geography'
    ? `${shape}::geography`
    : column.modifier < 0
      ? `ST_SetSRID(${shape}, 0)`
      : shape;
}

function columnSql({ column }: GeometryColumn): string {
  const name = `f.${identifier(column.name)}`;
  return column.baseType === 'geometry' && column.modifier < 0 ? `ST_SetSRID(${name}, 0)` : name;
}

function viewCondition(geometry: GeometryColumn, [west, south, east, north]: Extent): string {
  const box = `ST_MakeEnvelope(${west}, ${south}, ${east}, ${north}, 4326)`;
  const span = Math.max(east - west, north - south);
  if (span > WIDEST_TRANSFORMED_DEGREES && geometry.srid !== 4326) return 'true';
  if (geometry.column.baseType === 'geography') return `${columnSql(geometry)}::geometry && ${box}`;
  // The box operator ignores SRIDs.
  return `f.${identifier(geometry.column.name)} && ST_Transform(ST_Segmentize(${box}, ${span / 16 || 1}), ${geometry.srid})`;
}

/** Features for the map, in EPSG:4326. */
export async function queryFeatures(
  data: LayerData,
  limit: RowLimit | undefined,
  query: FeatureQuery,
  options: WorkOptions,
): Promise<FeaturePage> {
  const { geometry } = data.table;
  const conditions = ['true'];
  if (geometry && query.extent4326) conditions.push(viewCondition(geometry, query.extent4326));
  if (query.intersecting) {
    const parts = 'ST_Dump(ST_SetSRID(ST_GeomFromGeoJSON($1::text), 4326))';
    // A line that ends on a point would miss it, by the rounding of its coordinates.
    const shapes = geometry && `SELECT ${inColumn(geometry, 'ST_MakeValid(geom)')} AS shape FROM ${parts}`;
    const reach = geometry && (geometry.srid === 4326 && geometry.column.baseType === 'geometry' ? 1e-8 : 1e-3);
    conditions.push(
      geometry
        ? `${featureIdSql(data.table.featureKeys, 'f')} IN (
            WITH searched AS MATERIALIZED (${shapes})
            SELECT ${featureIdSql(data.table.featureKeys, 'f')} FROM searched, ${rowsOf(data, limit)} f
            WHERE ST_DWithin(${columnSql(geometry)}, searched.shape, ${reach}))`
        : '$1::text IS NULL',
    );
  }
  const values = query.intersecting ? [JSON.stringify(query.intersecting)] : [];
  const from = `FROM ${rowsOf(data, limit)} f WHERE ${conditions.join(' AND ')}`;
  return data.database.transaction({ ...options, readOnly: true }, async (transaction) => {
    const counted = await transaction.query<{ count: string }>(`SELECT count(*) ${from}`, values);
    const numberMatched = Number(counted.rows[0]?.count);
    const thinned = numberMatched > query.most;
    // Sampling by a hash of the id keeps the same features on the map as it is panned.
    const chance =
      data.table.featureKeys.length > 0
        ? `(hashtext(${featureIdSql(data.table.featureKeys, 'f')}) & 1048575) / 1048576.0`
        : 'random()';
    const sample = thinned ? `AND ${chance} < ${query.most / numberMatched}` : '';
    const { rows } = await transaction.query<FeatureRow>(
      `SELECT ${featureColumns(data, query.fields)} FROM (SELECT f.* ${from} ${sample} LIMIT ${query.most}) f`,
      values,
    );
    return {
      type: 'FeatureCollection',
      features: rows.map(toFeature),
      numberMatched,
      numberReturned: rows.length,
      thinned,
    };
  });
}

/** One feature, with its exact geometry as hex EWKB. */
export async function getFeature(
  data: LayerData,
  limit: RowLimit | undefined,
  id: string,
  options: WorkOptions,
): Promise<{ feature: MapFeature; shape: string | null }> {
  const { sql, values } = featureCondition(data, id);
  const shape = data.table.geometry ? shapeSql(data.table.geometry, 'f') : 'NULL';
  const { rows } = await data.database.query<FeatureRow & { shape: string | null }>(
    `SELECT ${featureColumns(data)}, ${shape}::text AS shape FROM ${rowsOf(data, limit)} f WHERE ${sql} LIMIT 1`,
    values,
    options,
  );
  const [row] = rows;
  if (!row) throw featureNotFound(data, id);
  return { feature: { ...toFeature(row), id: jsonId(row.id ?? id) }, shape: row.shape };
}

/** The select list that makes an `extent` in EPSG:4326 of an aggregate box. */
export function extentColumns(box4326: string): string {
  return `(SELECT ARRAY[ST_XMin(box), ST_YMin(box), ST_XMax(box), ST_YMax(box)] FROM (SELECT ${box4326} AS box) b WHERE box IS NOT NULL) AS extent`;
}

export async function layerExtent(
  data: LayerData,
  limit: RowLimit | undefined,
  options: WorkOptions,
): Promise<Extent | null> {
  const { geometry } = data.table;
  if (!geometry) return null;
  const { rows } = await data.database.query<{ extent: Extent | null }>(
    `SELECT ${extentColumns(`ST_Transform(ST_SetSRID(whole::geometry, ${geometry.srid}), 4326)`)}
     FROM (SELECT ST_Extent(${shapeSql(geometry, 'f')}) AS whole FROM ${rowsOf(data, limit)} f) e`,
    [],
    options,
  );
  return rows[0]?.extent ?? null;
}
