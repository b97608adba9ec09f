import { Failure } from '../common/failure.ts';
import type { Queryable } from '../database/database.ts';
import { sqlFile } from '../database/sql-file.ts';
import { phrase } from '../messages/phrase.ts';
import type { Layer, PostgresSource } from '../projects/project.ts';
import type { Column, GeometryColumn } from './table.ts';

/** PostGIS's own number for a CRS that it does not know. */
export const UNKNOWN_SRID = 0;

/** Where PostGIS keeps the SRID in a column's type modifier. */
const SRID_BITS = 0x1fffff00;

/** Whether every shape in the column has one SRID. Else it may hold several, or shapes that have none. */
export function declaresSrid({ baseType, modifier }: Column): boolean {
  return modifier < 0 ? baseType === 'geography' : (modifier & SRID_BITS) !== 0;
}

/** The SRID as the project gives it, for a column that declares none. */
export async function projectSrid(database: Queryable, { crs }: Layer, source: PostgresSource): Promise<number> {
  if (source.srid) return source.srid;
  if (!crs || /^(OGC:)?CRS:?84$/.test(crs.authid)) return 4326;
  const [, epsgCode] = /^EPSG:(\d+)$/.exec(crs.authid) ?? [];
  if (epsgCode) return Number(epsgCode);
  // QGIS numbers its USER: systems for each computer, so that such a code says nothing about the database.
  const authid = crs.authid.startsWith('USER:') ? '' : crs.authid;
  const { rows } = await database.query<{ srid: number }>(sqlFile('layers/find-crs'), [authid, crs.proj4 ?? '']);
  return rows[0]?.srid ?? UNKNOWN_SRID;
}

export function unknownCrs(layer: Layer): Failure {
  return new Failure('invalid_project', phrase('layers.unknownCrs', { layer: layer.title }));
}

/** Call it before a layer's shapes are transformed. */
export function requireKnownCrs(layer: Layer, geometry: GeometryColumn | undefined): void {
  if (geometry?.srid === UNKNOWN_SRID) throw unknownCrs(layer);
}
