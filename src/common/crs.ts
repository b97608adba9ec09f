import { createRequire } from 'node:module';

export interface CrsDefinition {
  name: string;
  kind: string;
  proj4: string | null;
  wkt: string | null;
  /** Its area of use, in degrees. West is greater than east across the antimeridian. */
  bbox: [north: number, west: number, south: number, east: number] | null;
}

const require = createRequire(import.meta.url);

export function crsDefinition(srid: number): CrsDefinition | undefined {
  try {
    return require(`epsg-index/s/${Math.trunc(srid)}.json`);
  } catch {
    return undefined;
  }
}

export function isGeographic(srid: number): boolean {
  return srid === 4326 || /\+proj=longlat/.test(crsDefinition(srid)?.proj4 ?? '');
}
