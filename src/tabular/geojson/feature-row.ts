// A parsed feature as a row: a cell for each property, and then its shape.
import { isObject } from '../../common/json.ts';
import { phrase } from '../../messages/phrase.ts';
import {
  checkCellSize,
  cleanCell,
  keepVerbatim,
  type ReadLimits,
  type Row,
  setCellProblem,
  unreadable,
} from '../table.ts';
import { isJsonNumber, jsonText, mayLoseDigits, parseKeepingDigits } from '../values/exact-json.ts';
import { geoJsonToWkt, sridOfCrs } from '../values/geojson-geometry.ts';

export type JsonObject = Record<string, unknown>;

/** Coordinates are often long too, but they stand in lists. */
const LONG_MEMBER = /:\s*-?(\d[\d.]{15}|[\d.]{1,15}[eE])/;

/** Parses the text again where a property may have lost digits. The geometry keeps its plain numbers. */
function withExactProperties(feature: JsonObject, text: string): JsonObject {
  const hasNested = Object.values(feature.properties ?? {}).some((value) => value && typeof value === 'object');
  if (!(hasNested ? mayLoseDigits(text) : LONG_MEMBER.test(text))) return feature;
  const { id, properties } = parseKeepingDigits(text) as JsonObject;
  return { ...feature, id, properties };
}

export function propertiesOf({ id, properties }: JsonObject): JsonObject {
  const own = isObject(properties) ? properties : {};
  return id === undefined ? own : { id, ...own };
}

export function declaredSrid({ crs }: JsonObject): number | undefined {
  const srid = sridOfCrs(crs);
  if (crs && !srid) throw unreadable(phrase('geojson.unknownCrs'));
  return srid;
}

/** A `crs` on the geometry or on the feature outranks the collection's. */
function shapeOf(feature: JsonObject): string {
  const { geometry } = feature;
  if (!geometry) return '';
  const wkt = geoJsonToWkt(geometry);
  if (wkt === undefined) return JSON.stringify(geometry);
  const srid = declaredSrid(geometry as JsonObject) ?? declaredSrid(feature);
  return srid ? `SRID=${srid};${wkt}` : wkt;
}

export function rowOf(parsed: JsonObject, text: string, line: number, names: string[], limits: ReadLimits): Row {
  const feature = withExactProperties(parsed, text);
  const properties = propertiesOf(feature);
  const values = names.map((name) => (Object.hasOwn(properties, name) ? properties[name] : null));
  const texts = values.map((value) => (value === null ? '' : jsonText(value)));
  const row: Row = {
    line,
    cells: [...texts, shapeOf(feature)].map(cleanCell),
    numeric: values.map(isJsonNumber),
  };
  // Valid JSON can hold a NUL only as an escape.
  const mayHoldBadCharacter = text.includes('\\u') || !text.isWellFormed();
  for (let at = 0; at < row.cells.length; at++) {
    const cell = row.cells[at] ?? '';
    checkCellSize(cell, line, limits);
    if (!mayHoldBadCharacter || !/\0|\p{Surrogate}/u.test(cell)) {
      if (typeof values[at] === 'string') keepVerbatim(row, at, texts[at] as string);
      continue;
    }
    row.cells[at] = null;
    setCellProblem(row, at, phrase('geojson.badCharacter', { line }));
  }
  if (feature.type !== 'Feature') row.problem = phrase('geojson.notFeature', { line });
  return row;
}
