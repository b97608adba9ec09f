import { isObject, parseJsonExactly } from '../common/json.ts';
import { phrase } from '../messages/phrase.ts';
import { decodedText } from './encoding.ts';
import {
  checkCellSize,
  cleanCell,
  longestRow,
  type OpenedFile,
  pastLimit,
  type ReadLimits,
  type Row,
  setCellProblem,
  unreadable,
} from './table.ts';
import type { Upload } from './upload.ts';
import { geoJsonToWkt } from './values/geojson-geometry.ts';

type JsonObject = Record<string, unknown>;

/** `line` is a feature's number. Without one, the text is what stands around the features. */
function parseObject(text: string, line?: number): JsonObject {
  let value: unknown;
  try {
    value = parseJsonExactly(text);
  } catch (error) {
    throw unreadable(line ? phrase('geojson.invalidFeature', { line }) : phrase('geojson.invalidFile'), error);
  }
  if (isObject(value)) return value;
  throw unreadable(line ? phrase('geojson.notFeature', { line }) : phrase('geojson.notCollection'));
}

/** Cuts the members of `features` out of a JSON text as it streams by, and keeps what stands around them. */
class FeatureCutter {
  /** The text without the features. */
  frame = '';
  readonly #limits: ReadLimits;
  #feature = '';
  #depth = 0;
  #inString = false;
  #escaped = false;
  #inFeatures = false;

  constructor(limits: ReadLimits) {
    this.#limits = limits;
  }

  write(text: string): string[] {
    const features: string[] = [];
    let start = 0;
    const keep = (end: number): void => {
      if (this.#inFeatures) this.#feature += text.slice(start, end);
      else this.frame += text.slice(start, end);
      start = end;
    };
    for (let at = 0; at < text.length; at++) {
      const char = text[at];
      if (this.#inString) {
        this.#inString = this.#escaped || char !== '"';
        this.#escaped = !this.#escaped && char === '\\';
      } else if (char === '"') this.#inString = true;
      else if (char === '{' || char === '[') {
        if (++this.#depth > this.#limits.nesting) throw pastLimit(phrase('geojson.tooDeep'), this.#limits, 'nesting');
        if (this.#depth !== 2 || char !== '[') continue;
        keep(at + 1);
        this.#inFeatures = /"features"\s*:\s*\[$/.test(this.frame.slice(-200));
      } else if (char === '}' || char === ']' || char === ',') {
        if (this.#inFeatures && this.#depth === 2) {
          keep(at);
          if (this.#feature.trim()) features.push(this.#feature);
          this.#feature = '';
          if (char === ',') start++;
          else this.#inFeatures = false;
        }
        if (char !== ',') this.#depth--;
      }
    }
    keep(text.length);
    if (Math.max(this.#feature.length, this.frame.length) > longestRow(this.#limits)) {
      throw pastLimit(phrase('geojson.featureTooLarge'), this.#limits, 'cell_bytes');
    }
    return features;
  }
}

/** Gives the features in batches, and at the end what stands around them. */
async function* featuresOf(pieces: AsyncIterable<string>, limits: ReadLimits, onFrame?: (frame: JsonObject) => void) {
  const cutter = new FeatureCutter(limits);
  let count = 0;
  for await (const piece of pieces) yield cutter.write(piece).map((text) => parseObject(text, ++count));
  const frame = parseObject(cutter.frame);
  if (frame.type === 'Feature') yield [frame];
  else if (!Array.isArray(frame.features)) throw unreadable(phrase('geojson.notCollection'));
  onFrame?.(frame);
}

function propertiesOf({ id, properties }: JsonObject): JsonObject {
  return { ...(id === undefined ? {} : { id }), ...(isObject(properties) ? properties : {}) };
}

function declaredSrid({ crs }: JsonObject): number | undefined {
  if (!crs) return undefined;
  const { name, code } = isObject(crs) && isObject(crs.properties) ? crs.properties : ({} as JsonObject);
  if (/CRS:?84$/.test(String(name))) return 4326;
  const srid = Number(code ?? /EPSG\b.*?(\d{4,6})$/i.exec(String(name).slice(0, 200))?.[1]);
  if (srid > 0) return srid;
  throw unreadable(phrase('geojson.unknownCrs'));
}

function textOf(value: unknown): string {
  if (value === null) return '';
  return typeof value === 'string' ? value : JSON.stringify(value);
}

function rowOf(feature: JsonObject, line: number, names: string[], limits: ReadLimits): Row {
  const properties = propertiesOf(feature);
  const values = names.map((name) => (Object.hasOwn(properties, name) ? properties[name] : null));
  const shape = feature.geometry ? (geoJsonToWkt(feature.geometry) ?? JSON.stringify(feature.geometry)) : '';
  const row: Row = {
    line,
    cells: [...values.map(textOf), shape].map(cleanCell),
    numeric: values.map((value) => typeof value === 'number'),
  };
  for (const [at, cell] of row.cells.entries()) {
    checkCellSize(cell ?? '', line, limits);
    if (!/\0|\p{Surrogate}/u.test(cell ?? '')) continue;
    row.cells[at] = null;
    setCellProblem(row, at, phrase('geojson.badCharacter', { line }));
  }
  if (feature.type !== 'Feature') row.problem = phrase('geojson.notFeature', { line });
  return row;
}

export async function openGeoJson(upload: Upload, encoding: string, limits: ReadLimits): Promise<OpenedFile> {
  const known = new Set<string>();
  let srid: number | undefined;
  const readCrs = (frame: JsonObject): void => {
    srid = declaredSrid(frame);
  };
  for await (const batch of featuresOf(decodedText(upload, encoding), limits, readCrs)) {
    for (const feature of batch) for (const name of Object.keys(propertiesOf(feature))) known.add(name);
    if (known.size > limits.columns) throw pastLimit(phrase('geojson.tooManyProperties'), limits, 'columns');
  }
  const names = [...known];
  return {
    detected: { format: 'geojson', encoding },
    headers: [...names.map((name) => name.replaceAll('\0', '')), known.has('wkt') ? 'feature_geometry' : 'wkt'],
    geometry: { index: names.length, srid },
    async *rows() {
      let line = 0;
      for await (const batch of featuresOf(decodedText(upload, encoding), limits)) {
        yield batch.map((feature) => rowOf(feature, ++line, names, limits));
      }
    },
  };
}
