import { phrase } from '../../messages/phrase.ts';
import { geoJsonToWkt } from '../../tabular/values/geojson-geometry.ts';
import type { CellProblem } from '../../tabular/values/problem.ts';
import { parseWkt, type Shape, WktError } from '../../tabular/values/wkt.ts';

export const NOT_A_SHAPE: CellProblem = { code: 'invalid_wkt', reason: phrase('checks.notWkt') };

/** A cell of WKT, EWKT or GeoJSON. */
export function readShape(cell: string, nesting: number): Shape | WktError {
  try {
    const wkt = cell[0] === '{' ? geoJsonToWkt(JSON.parse(cell)) : cell;
    return parseWkt(wkt ?? cell, nesting);
  } catch (error) {
    return error instanceof WktError ? error : new WktError(phrase('wkt.unknownNotation'));
  }
}
