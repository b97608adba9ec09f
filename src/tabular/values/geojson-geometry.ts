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
