import { isObject } from '../../common/json.ts';
import { phrase } from '../../messages/phrase.ts';
import { geoJsonToWkt, sridOfCrs } from './geojson-geometry.ts';
import { wkbToEwkt } from './wkb.ts';
import { parseWkt, type Shape, WktError } from './wkt.ts';

/** As PostgreSQL writes a geometry to CSV, or with `\x` a bytea. */
const HEX_WKB = /^(?:\\x|0x)?(0[01][\da-f]{16,})$/i;

function ewktOfGeoJson(cell: string): string {
  const geometry: unknown = JSON.parse(cell);
  const wkt = geoJsonToWkt(geometry);
  if (wkt === undefined || !isObject(geometry) || !geometry.crs) return wkt ?? cell;
  const srid = sridOfCrs(geometry.crs);
  if (!srid) throw new WktError(phrase('wkt.unknownCrs'));
  return `SRID=${srid};${wkt}`;
}

function ewktOf(cell: string): string {
  if (cell[0] === '{') return ewktOfGeoJson(cell);
  const hex = HEX_WKB.exec(cell)?.[1];
  return hex ? wkbToEwkt(Buffer.from(hex, 'hex')) : cell;
}

/** A cell of WKT, EWKT, GeoJSON, or WKB in hex. */
export function readShape(cell: string, nesting: number): Shape | WktError {
  try {
    return parseWkt(ewktOf(cell), nesting);
  } catch (error) {
    return error instanceof WktError ? error : new WktError(phrase('wkt.unknownNotation'));
  }
}
