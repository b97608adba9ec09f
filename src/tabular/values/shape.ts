import { isObject } from '../../common/json.ts';
import { phrase } from '../../messages/phrase.ts';
import { geoJsonToWkt, sridOfCrs } from './geojson-geometry.ts';
import { numberOf } from './short-decimal.ts';
import { wkbToEwkt } from './wkb.ts';
import { parseWkt, type Shape, WktError } from './wkt.ts';

/** As PostgreSQL writes a geometry to CSV, or with `\x` a bytea. */
const HEX_WKB = /^(?:\\x|0x)?(0[01][\da-f]{16,})$/i;
const PLAIN_POINT = /^POINT ?\((-?\d{1,15}(?:\.\d{1,20})?) (-?\d{1,15}(?:\.\d{1,20})?)\)$/;

/** A fast path. Most field data is points, and the parser's work on them took a sixth of the time of reading a file. */
export function plainPoint(cell: string): Shape | undefined {
  const found = PLAIN_POINT.exec(cell);
  if (!found) return undefined;
  const x = numberOf(found[1] as string);
  const y = numberOf(found[2] as string);
  // The parser drops the sign of a zero.
  if (x === 0 || y === 0) return undefined;
  return { type: 'POINT', srid: undefined, hasZ: false, hasM: false, extent: [x, y, x, y], wkt: cell };
}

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
    return plainPoint(cell) ?? parseWkt(ewktOf(cell), nesting);
  } catch (error) {
    return error instanceof WktError ? error : new WktError(phrase('wkt.unknownNotation'));
  }
}
