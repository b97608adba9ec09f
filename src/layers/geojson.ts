import type { Feature, GeoJsonProperties, Geometry } from 'geojson';
import { jsonId, parseJsonExactly } from '../common/json.ts';
import { identifier } from '../database/sql.ts';
import { featureIdSql } from './feature-id.ts';
import { type LayerData, shownColumns } from './layer-data.ts';
import type { GeometryColumn } from './table.ts';

export type MapFeature = Feature<Geometry | null>;

export interface FeatureRow {
  id: string | null;
  geometry: string | null;
  properties: string;
}

/** A row's geometry, as the type `geometry` and with its SRID. */
export function shapeSql({ column, srid }: GeometryColumn, alias: string): string {
  return `ST_SetSRID(${alias}.${identifier(column.name)}::geometry, ${srid})`;
}

/** Nine decimals of a degree are a tenth of a millimetre. */
export function geoJsonSql(shape: string): string {
  return `ST_AsGeoJSON(ST_Transform(ST_CurveToLine(${shape}), 4326), 9)`;
}

/** The JSON text of what users may see of the row `f`. */
export function propertiesSql(data: LayerData, only?: readonly string[]): string {
  const shown = shownColumns(data).filter(({ name }) => !only || only.includes(name));
  return `(SELECT row_to_json(p.*) FROM (SELECT ${shown.map(({ name }) => `f.${identifier(name)}`)}) p)::text`;
}

/** The select list that makes a `FeatureRow` of the row `f`. */
export function featureColumns(data: LayerData, only?: readonly string[]): string {
  const { geometry, featureKeys } = data.table;
  const shape = geometry ? geoJsonSql(shapeSql(geometry, 'f')) : 'NULL::text';
  return `${featureIdSql(featureKeys, 'f')} AS id, ${shape} AS geometry, ${propertiesSql(data, only)} AS properties`;
}

export function toFeature({ id, geometry, properties }: FeatureRow): MapFeature {
  return {
    type: 'Feature',
    ...(id === null ? {} : { id: jsonId(id) }),
    geometry: geometry === null ? null : JSON.parse(geometry),
    properties: parseJsonExactly(properties) as GeoJsonProperties,
  };
}
