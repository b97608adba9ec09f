import { feature } from '@turf/helpers';
import type { Feature, GeoJsonProperties, Geometry } from 'geojson';
import { jsonId, parseJsonExactly } from '../common/json.ts';
import { columnOf, select } from '../database/sql.ts';
import { sqlFile } from '../database/sql-file.ts';
import { UNKNOWN_SRID } from './crs.ts';
import { featureIdSql } from './feature-id.ts';
import { shownId } from './hidden-key.ts';
import { FEATURE, type LayerData, shownColumns } from './layer-data.ts';
import type { Look } from './look.ts';
import type { GeometryColumn } from './table.ts';

export type MapFeature = Feature<Geometry | null> & { look?: Look };

export interface FeatureRow {
  id: string | null;
  geometry: string | null;
  properties: string;
}

export interface FeatureDetail {
  /** Default: all that users may see. */
  fields?: readonly string[];
  /** In degrees. Lines and outlines may be moved by this much, to save vertices. */
  tolerance?: number;
}

/** Nine decimals of a degree are a tenth of a millimetre. */
const DECIMALS = 9;

/** A row's geometry, as the type `geometry` and with its SRID. */
export function shapeSql({ column, srid }: GeometryColumn, alias: string): string {
  return `ST_SetSRID(${columnOf(alias, column)}::geometry, ${srid})`;
}

/** The shape in a form that `ST_AsGeoJSON` accepts. */
export function geoJsonShapeSql(shape: string): string {
  return `(${sqlFile('layers/geojson-shape', { shape })})`;
}

/** The shape as GeoJSON text in EPSG:4326. */
export function geoJsonSql(shape: string, tolerance?: number): string {
  const inDegrees = `ST_Transform(${geoJsonShapeSql(shape)}, 4326)`;
  // The last argument keeps a shape that is smaller than the tolerance.
  const drawn = tolerance ? `ST_Simplify(${inDegrees}, ${tolerance}, true)` : inDegrees;
  return `ST_AsGeoJSON(${drawn}, ${DECIMALS})`;
}

/** The JSON text of what users may see of the row `FEATURE`. */
export function propertiesSql(data: LayerData, only?: readonly string[]): string {
  const shown = shownColumns(data).filter(({ name }) => !only || only.includes(name));
  const row = select({ columns: shown.map((column) => columnOf(FEATURE, column)) });
  return `(SELECT row_to_json(p.*) FROM (${row}) p)::text`;
}

/** The columns that make a `FeatureRow` of the row `FEATURE`. */
export function featureSelection(
  data: LayerData,
  { fields, tolerance }: FeatureDetail = {},
): Record<keyof FeatureRow, string> {
  const { geometry, featureKeys } = data.table;
  const canBePlaced = geometry && geometry.srid !== UNKNOWN_SRID;
  return {
    id: featureIdSql(featureKeys, FEATURE),
    geometry: canBePlaced ? geoJsonSql(shapeSql(geometry, FEATURE), tolerance) : 'NULL::text',
    properties: propertiesSql(data, fields),
  };
}

/** PostGIS writes NaN and Infinity as such, which JSON does not have. */
function geometryJson(text: string | null): string {
  return text === null || /NaN|Inf/.test(text) ? 'null' : text;
}

/** Reads what `geoJsonSql` gives. */
export function parseGeometry(text: string | null): Geometry | null {
  return JSON.parse(geometryJson(text));
}

export function shownFeature(data: LayerData, row: FeatureRow): MapFeature {
  const properties = parseJsonExactly(row.properties) as GeoJsonProperties;
  const id = row.id === null ? undefined : jsonId(shownId(data, row.id));
  return feature(parseGeometry(row.geometry), properties, { id });
}

/** The JSON of `shownFeature`. Coordinates stay text: as arrays they would take three times the memory. */
export function shownFeatureJson(data: LayerData, row: FeatureRow, look?: Look): string {
  const withoutShape = JSON.stringify({ ...shownFeature(data, { ...row, geometry: null }), geometry: undefined, look });
  return `${withoutShape.slice(0, -1)},"geometry":${geometryJson(row.geometry)}}`;
}
