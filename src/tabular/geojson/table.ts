import { isObject } from '../../common/json.ts';
import { phrase } from '../../messages/phrase.ts';
import { decodedText, type Encoding } from '../encoding.ts';
import {
  checkCellSize,
  cleanCell,
  keepVerbatim,
  type OpenedFile,
  pastLimit,
  type ReadLimits,
  type Row,
  setCellProblem,
  unreadable,
} from '../table.ts';
import type { Upload } from '../upload.ts';
import { isJsonNumber, jsonText, mayLoseDigits, parseKeepingDigits } from '../values/exact-json.ts';
import { geoJsonToWkt, sridOfCrs } from '../values/geojson-geometry.ts';
import { FeatureCutter } from './cutter.ts';

type JsonObject = Record<string, unknown>;

/** Coordinates are often long too, but they stand in lists. */
const LONG_MEMBER = /:\s*-?(\d[\d.]{15}|[\d.]{1,15}[eE])/;

/** Parses the text again where a property may have lost digits. The geometry keeps its plain numbers. */
function withExactProperties(feature: JsonObject, text: string): JsonObject {
  const hasNested = Object.values(feature.properties ?? {}).some((value) => value && typeof value === 'object');
  if (!(hasNested ? mayLoseDigits(text) : LONG_MEMBER.test(text))) return feature;
  const { id, properties } = parseKeepingDigits(text) as JsonObject;
  return { ...feature, id, properties };
}

/** `line` is a feature's number. Without one, the text is what stands around the features. */
function parseObject(text: string, line?: number): JsonObject {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw unreadable(line ? phrase('geojson.invalidFeature', { line }) : phrase('geojson.invalidFile'), error);
  }
  if (isObject(value)) return value;
  throw unreadable(line ? phrase('geojson.notFeature', { line }) : phrase('geojson.notCollection'));
}

/** One list is parsed in half the time of its members. Only an error needs them one by one, to name the feature. */
function parseFeatures(texts: string[], countBefore: number): JsonObject[] {
  try {
    const features: unknown[] = JSON.parse(`[${texts.join(',')}]`);
    if (features.length === texts.length && features.every(isObject)) return features;
  } catch {
    // The line below finds the same error.
  }
  return texts.map((text, at) => parseObject(text, countBefore + at + 1));
}

/** Gives the features' texts in batches, and at the end what stands around them. */
async function* featureTexts(
  pieces: AsyncIterable<string>,
  limits: ReadLimits,
  onFrame?: (frame: JsonObject) => void,
): AsyncGenerator<string[]> {
  const cutter = new FeatureCutter(limits);
  for await (const piece of pieces) yield cutter.write(piece);
  const frame = parseObject(cutter.frame);
  if (frame.type === 'Feature') yield [cutter.frame];
  else if (!Array.isArray(frame.features)) throw unreadable(phrase('geojson.notCollection'));
  onFrame?.(frame);
}

function propertiesOf({ id, properties }: JsonObject): JsonObject {
  const own = isObject(properties) ? properties : {};
  return id === undefined ? own : { id, ...own };
}

function declaredSrid({ crs }: JsonObject): number | undefined {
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

function rowOf(parsed: JsonObject, text: string, line: number, names: string[], limits: ReadLimits): Row {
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

/** `asCollection` rewrites a text that holds its features in another way. */
export async function openGeoJson(
  upload: Upload,
  encoding: Encoding,
  limits: ReadLimits,
  asCollection = (pieces: AsyncIterable<string>) => pieces,
): Promise<OpenedFile> {
  const text = (): AsyncIterable<string> => asCollection(decodedText(upload, encoding.name));
  const known = new Set<string>();
  let srid: number | undefined;
  const readCrs = (frame: JsonObject): void => {
    srid = declaredSrid(frame);
  };
  let count = 0;
  for await (const batch of featureTexts(text(), limits, readCrs)) {
    for (const feature of parseFeatures(batch, count)) {
      for (const name of Object.keys(propertiesOf(feature))) known.add(name);
    }
    count += batch.length;
    if (known.size > limits.columns) throw pastLimit(phrase('geojson.tooManyProperties'), limits, 'columns');
  }
  const names = [...known];
  return {
    detected: { format: 'geojson', encoding: encoding.name },
    warnings: encoding.warnings,
    headers: [...names.map((name) => name.replaceAll('\0', '')), known.has('wkt') ? 'feature_geometry' : 'wkt'],
    geometry: { index: names.length, srid },
    async *rows() {
      let line = 0;
      for await (const batch of featureTexts(text(), limits)) {
        yield parseFeatures(batch, line).map((feature, at) =>
          rowOf(feature, batch[at] as string, ++line, names, limits),
        );
      }
    },
  };
}
