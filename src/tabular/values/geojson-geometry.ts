import { isObject } from '../../common/json.ts';

/** How many lists stand around each position. */
const DEPTHS = new Map(
  Object.entries({ Point: 0, MultiPoint: 1, LineString: 1, MultiLineString: 2, Polygon: 2, MultiPolygon: 3 }),
);
const DEEPEST_COLLECTION = 200;

function listOf(items: unknown, write: (item: unknown) => string | undefined): string | undefined {
  if (!Array.isArray(items)) return undefined;
  const written = items.map(write);
  if (written.includes(undefined)) return undefined;
  return written.length > 0 ? `(${written.join(',')})` : ' EMPTY';
}

function positions(value: unknown, depth: number): string | undefined {
  if (depth > 0) return listOf(value, (item) => positions(item, depth - 1));
  return Array.isArray(value) && value.every((number) => typeof number === 'number') ? value.join(' ') : undefined;
}

/** Undefined unless the value has a geometry's form. What the WKT says is for `parseWkt` to check. */
export function geoJsonToWkt(geometry: unknown, nesting = 0): string | undefined {
  if (!isObject(geometry) || nesting > DEEPEST_COLLECTION) return undefined;
  const { type, coordinates, geometries } = geometry;
  const depth = DEPTHS.get(String(type));
  let body: string | undefined;
  if (type === 'GeometryCollection') body = listOf(geometries, (member) => geoJsonToWkt(member, nesting + 1));
  else if (depth !== undefined) body = depth > 0 ? positions(coordinates, depth) : positions([coordinates], 1);
  return body && `${String(type).toUpperCase()}${body}`;
}

/** OGC's own names for longitude and latitude. */
const OGC_SRIDS: Record<string, number> = { 84: 4326, 83: 4269, 27: 4267 };
/** In `EPSG:2154`, `EPSG::2154`, `EPSG:9.9.1:2154` or `EPSG/0/2154`. */
const EPSG_CODE = /EPSG(?:[:/][\d.]*(?=[:/]))?[:/ ]+(\d{4,6})\b/i;

/** The EPSG code of a `crs` member. Of a compound CRS, that of its first part, which is the horizontal one. */
export function sridOfCrs(crs: unknown): number | undefined {
  const { name, code }: Record<string, unknown> =
    isObject(crs) && isObject(crs.properties) ? crs.properties : { name: crs };
  const text = typeof name === 'string' ? name.slice(0, 500) : '';
  const ogcNumber = /CRS:?(84|83|27)h?(?!\d)/.exec(text)?.[1];
  const srid = ogcNumber ? OGC_SRIDS[ogcNumber] : Number(code ?? EPSG_CODE.exec(text)?.[1]);
  return srid && Number.isInteger(srid) && srid > 0 && srid < 1e6 ? srid : undefined;
}
