// How each format gives a row's geometry.
import { isGeographic } from '../common/crs.ts';
import { Failure } from '../common/failure.ts';
import type { Transaction } from '../database/database.ts';
import { type Select, select } from '../database/sql.ts';
import { USUAL_HEADERS } from '../imports/open/coordinate-names.ts';
import { mappedKinds } from '../imports/open/geometry-columns.ts';
import { mappedHeaders } from '../imports/open/headers.ts';
import type { ResolvedSettings } from '../imports/settings/resolve.ts';
import { shapeSql } from '../layers/geojson.ts';
import { FEATURE } from '../layers/layer-data.ts';
import type { GeometryColumn } from '../layers/table.ts';
import { phrase } from '../messages/phrase.ts';
import type { OutputGeometry } from '../tabular/export/geopackage.ts';
import type { OutputColumn } from '../tabular/export/output.ts';
import { GEOMETRY_HEADERS } from '../tabular/export/reading.ts';
import { wkbToEwkt } from '../tabular/values/wkb.ts';
import { type ExportField, freeHeader, isAnyTaken } from './fields.ts';
import type { ExportFormat } from './formats.ts';

export interface ShapeLayout {
  /** None in a format that has a place of its own for the geometry. */
  readonly columns: readonly OutputColumn[];
  /** A text for each cell, over the row `FEATURE`. */
  readonly cellsSql: readonly string[];
  /** A cell as an import will read it, if that is another text. */
  asRead?(cell: string): string;
}

/** More than any double needs. PostGIS writes only the digits that it has. */
const ALL_DECIMALS = 25;

function nonEmptySql(geometry: GeometryColumn): string {
  const shape = shapeSql(geometry, FEATURE);
  return `CASE WHEN NOT ST_IsEmpty(${shape}) THEN ${shape} END`;
}

function coordinateHeader(settings: ResolvedSettings, name: 'longitude' | 'latitude' | 'z'): string {
  const projected = { longitude: 'x', latitude: 'y', z: 'z' };
  return (
    mappedHeaders(settings.columns, name)[0] ?? (isGeographic(settings.source_srid ?? 4326) ? name : projected[name])
  );
}

/** Undefined where columns of coordinates would lose something, or be taken for a field. */
function pointLayout(
  settings: ResolvedSettings,
  geometry: GeometryColumn,
  fields: readonly ExportField[],
): ShapeLayout | undefined {
  const [kind = 'lonlat'] = mappedKinds(settings.columns);
  const isPlainPoint = geometry.isTyped && geometry.type === 'POINT' && !geometry.hasM;
  if (!isPlainPoint || kind !== 'lonlat' || settings.geometry_source === 'wkt') return undefined;
  const names = geometry.hasZ ? (['longitude', 'latitude', 'z'] as const) : (['longitude', 'latitude'] as const);
  const headers = names.map((name) => coordinateHeader(settings, name));
  if (isAnyTaken([...headers, ...Object.values(USUAL_HEADERS).flat()], fields)) return undefined;
  const point = `ST_Transform(${nonEmptySql(geometry)}, ${settings.source_srid ?? 4326})`;
  return {
    columns: headers.map((header) => ({ header, type: 'coordinate' })),
    cellsSql: ['X', 'Y', 'Z'].slice(0, names.length).map((axis) => `ST_${axis}(${point})::text`),
  };
}

function wktLayout(geometry: GeometryColumn, fields: readonly ExportField[]): ShapeLayout {
  const header = freeHeader(GEOMETRY_HEADERS, fields);
  const cell = `'SRID=${geometry.srid};' || ST_AsText(${nonEmptySql(geometry)}, ${ALL_DECIMALS})`;
  return { columns: [{ header, type: 'text' }], cellsSql: [cell] };
}

export function shapeLayout(
  settings: ResolvedSettings,
  format: ExportFormat,
  fields: readonly ExportField[],
): ShapeLayout {
  const { geometry } = settings;
  if (!geometry) return { columns: [], cellsSql: [] };
  const shape = nonEmptySql(geometry);
  if (format === 'geojson') {
    return { columns: [], cellsSql: [`ST_AsGeoJSON(ST_Transform(${shape}, 4326), ${ALL_DECIMALS}, 0)`] };
  }
  if (format === 'gpkg') {
    const asRead = (hex: string): string => wkbToEwkt(Buffer.from(hex, 'hex'));
    return { columns: [], cellsSql: [`encode(ST_AsBinary(${shape}, 'NDR'), 'hex')`], asRead };
  }
  return pointLayout(settings, geometry, fields) ?? wktLayout(geometry, fields);
}

/** Refuses shapes that the format would change. */
export async function heldGeometry(
  transaction: Transaction,
  geometry: GeometryColumn,
  format: ExportFormat,
  rows: Pick<Select, 'from' | 'where'>,
): Promise<OutputGeometry> {
  if (format !== 'gpkg' && format !== 'geojson') return geometry;
  const shape = shapeSql(geometry, FEATURE);
  const isPlain = `ST_GeometryType(${shape}) ~ '^ST_((Multi)?(Point|LineString|Polygon)|GeometryCollection)$'`;
  const columns = [`DISTINCT ST_Zmflag(${shape}) AS flag`, `${isPlain} AND NOT ST_HasArc(${shape}) AS plain`];
  const where = [rows.where ?? [], `NOT ST_IsEmpty(${shape})`].flat();
  const found = await transaction.query<{ flag: number; plain: boolean }>(select({ ...rows, columns, where }));
  const flags = new Set(found.rows.map(({ flag }) => flag));
  const hasM = flags.has(1) || flags.has(3);
  if (format === 'geojson' && (hasM || found.rows.some(({ plain }) => !plain))) {
    throw new Failure('invalid_request', phrase('export.notForGeoJson'));
  }
  if (format === 'gpkg' && flags.size > 1) throw new Failure('invalid_request', phrase('export.mixedDimensions'));
  return flags.size === 0 ? geometry : { ...geometry, hasM, hasZ: flags.has(2) || flags.has(3) };
}
