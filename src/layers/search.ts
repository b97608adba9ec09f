// Conditions on the row `FEATURE`. They transform the searched shape and not the rows, so that the column's index serves.
import type { Geometry } from 'geojson';
import { allOf, columnOf, exists, select } from '../database/sql.ts';
import type { Extent } from '../projects/project.ts';
import { declaresSrid } from './crs.ts';
import { featureIdSql } from './feature-id.ts';
import { shapeSql } from './geojson.ts';
import { FEATURE, type LayerData } from './layer-data.ts';
import type { GeometryColumn } from './table.ts';

/** Wider than this, a view may leave the domain of the layer's projection, and is not transformed into it. */
const WIDEST_TRANSFORMED_DEGREES = 60;
/** A view's edges are curves in the layer's projection, so each is cut into this many pieces. */
const EDGE_PIECES = 16;

/** A line that ends on a point would miss it, by the rounding of its coordinates. So about a millimetre is enough. */
const REACH = { degrees: 1e-8, metres: 1e-3 };

export function inViewCondition({ column, srid }: GeometryColumn, [west, south, east, north]: Extent): string {
  const box = `ST_MakeEnvelope(${west}, ${south}, ${east}, ${north}, 4326)`;
  const span = Math.max(east - west, north - south);
  if (span > WIDEST_TRANSFORMED_DEGREES && srid !== 4326) return 'true';
  if (column.baseType === 'geography') return `${columnOf(FEATURE, column)}::geometry && ${box}`;
  // The box operator ignores SRIDs.
  return `${columnOf(FEATURE, column)} && ST_Transform(ST_Segmentize(${box}, ${span / EDGE_PIECES}), ${srid})`;
}

function touches(geometry: GeometryColumn, shape: string): string {
  const { column, srid } = geometry;
  const stored = columnOf(FEATURE, column);
  if (column.baseType === 'geography') return `ST_DWithin(${stored}, ${shape}::geography, ${REACH.metres})`;
  const reach = srid === 4326 ? REACH.degrees : REACH.metres;
  if (declaresSrid(column)) return `ST_DWithin(${stored}, ${shape}, ${reach})`;
  return allOf(
    `${stored} && ST_Expand(${shape}, ${reach})`,
    `ST_DWithin(${shapeSql(geometry, FEATURE)}, ${shape}, ${reach})`,
  );
}

function membersOf(geometry: Geometry): Geometry[] {
  return geometry.type === 'GeometryCollection' ? geometry.geometries.flatMap(membersOf) : [geometry];
}

/** A JSON list of the shape's parts. PostGIS cannot read a collection inside a collection. */
export function searchedParts(geometry: Geometry): string {
  return JSON.stringify(membersOf(geometry));
}

/** `rows` is the layer's subquery, and `parameter` is the one that holds `searchedParts`. */
export function intersectsCondition({ table }: LayerData, rows: string, parameter: string): string {
  const { geometry, featureKeys } = table;
  // A parameter must be used even so.
  if (!geometry) return `${parameter} IS NULL`;
  const parts = select({
    columns: { shape: `ST_Transform(ST_MakeValid(geom), ${geometry.srid})` },
    from: `json_array_elements_text(${parameter}) AS part, ST_Dump(ST_SetSRID(ST_GeomFromGeoJSON(part), 4326))`,
  });
  const searched = `WITH searched AS MATERIALIZED (${parts})`;
  const where = touches(geometry, 'searched.shape');
  if (featureKeys.length === 0) return `(${searched} SELECT ${exists({ from: 'searched', where })})`;
  // With a key, the index can be asked for each part, and the other rows are never compared.
  const id = featureIdSql(featureKeys, FEATURE);
  return `${id} IN (${searched} ${select({ columns: [id], from: `searched, ${rows} ${FEATURE}`, where })})`;
}
