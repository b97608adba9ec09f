// A fast path. A program writes all its points alike, so one regular expression can check and read them.
// That takes a third of the time of parsing them. Any feature that does not match is parsed.
import { isObject } from '../../common/json.ts';
import { escapeForPattern } from '../../common/text.ts';
import { checkCellSize, cleanCell, keepVerbatim, type ReadLimits, type Row } from '../table.ts';
import { exactNumberText, nearestNumberText } from '../values/exact-json.ts';
import type { JsonObject } from './feature-row.ts';

/** Undefined for a text that does not match. */
type RowReader = (text: string, line: number) => Row | undefined;

const SPACE = String.raw`[ \t\r\n]*`;
const NUMBER = String.raw`-?(?:0|[1-9]\d*)(?:\.\d+)?`;
/** Without escapes, and without characters that need a second look. */
const STRING = String.raw`"[^"\\\x00-\x1f\ud800-\udfff]*"`;
const SCALAR = `${STRING}|${NUMBER}|true|false|null`;
/** A much longer one may fail to compile. */
const LONGEST_PATTERN = 20_000;
const QUOTE = 0x22;
const NINE = 0x39;

const isScalar = (value: unknown): boolean => value === null || typeof value !== 'object';

function isPlainPoint(geometry: unknown): boolean {
  if (!isObject(geometry) || geometry.type !== 'Point' || Object.keys(geometry).length !== 2) return false;
  return Array.isArray(geometry.coordinates) && [2, 3].includes(geometry.coordinates.length);
}

function isPlainFeature({ type, properties, geometry, crs, ...others }: JsonObject): boolean {
  if (type !== 'Feature' || crs !== undefined || !isPlainPoint(geometry) || !isObject(properties)) return false;
  return [...Object.values(properties), ...Object.values(others)].every(isScalar);
}

function listPattern(open: string, items: string[], close: string): string {
  return `\\${open}${SPACE}${items.join(`${SPACE},${SPACE}`)}${SPACE}\\${close}`;
}

function objectPattern(object: JsonObject, patternOf: (name: string) => string): string {
  const member = (name: string): string =>
    `${escapeForPattern(JSON.stringify(name))}${SPACE}:${SPACE}${patternOf(name)}`;
  return listPattern('{', Object.keys(object).map(member), '}');
}

/** Matches the points that have the members of one feature, in the same order. */
export class PointPattern {
  /** For a feature's own text, and for a place within the file's. */
  readonly #pattern: RegExp;
  readonly #atPlace: RegExp;
  readonly #groupsByName = new Map<string, number>();
  readonly #coordinateGroups: number[] = [];
  #groups = 0;

  /** Undefined unless the feature is a point without nested properties. */
  static like(feature: JsonObject): PointPattern | undefined {
    if (!isPlainFeature(feature)) return undefined;
    const made = new PointPattern(feature);
    return made.#pattern.source.length <= LONGEST_PATTERN ? made : undefined;
  }

  private constructor(feature: JsonObject) {
    const properties = feature.properties as JsonObject;
    const whole = objectPattern(feature, (member) => {
      if (member === 'type') return '"Feature"';
      if (member === 'geometry') return this.#geometry(feature.geometry as JsonObject);
      if (member === 'properties') return objectPattern(properties, (name) => this.#property(name));
      // A property of that name takes the place of the feature's own id.
      return member === 'id' && !Object.hasOwn(properties, 'id') ? this.#property('id') : `(?:${SCALAR})`;
    });
    this.#pattern = new RegExp(`^${SPACE}${whole}${SPACE}$`);
    this.#atPlace = new RegExp(whole, 'y');
  }

  /** The end of the matching feature that starts there, if one does. */
  endOfMatch(text: string, start: number): number | undefined {
    this.#atPlace.lastIndex = start;
    return this.#atPlace.test(text) ? this.#atPlace.lastIndex : undefined;
  }

  matches(text: string): boolean {
    return this.#pattern.test(text);
  }

  /** Its rows are those of `rowOf`. `names` are the properties of the whole file. */
  rowReader(names: readonly string[], limits: ReadLimits): RowReader {
    const groups = names.map((name) => this.#groupsByName.get(name));
    return (text, line) => {
      const found = this.#pattern.exec(text);
      if (!found) return undefined;
      const row: Row = { line, cells: [], numeric: [] };
      for (const group of groups) addCell(row, group ? (found[group] as string) : 'null');
      const coordinates = this.#coordinateGroups.map((group) => nearestNumberText(found[group] as string));
      row.cells.push(`POINT(${coordinates.join(' ')})`);
      for (const cell of row.cells) checkCellSize(cell ?? '', line, limits);
      return row;
    };
  }

  #property(name: string): string {
    this.#groupsByName.set(name, ++this.#groups);
    return `(${SCALAR})`;
  }

  #geometry(point: JsonObject): string {
    const coordinates = (point.coordinates as unknown[]).map(() => {
      this.#coordinateGroups.push(++this.#groups);
      return `(${NUMBER})`;
    });
    return objectPattern(point, (member) => (member === 'type' ? '"Point"' : listPattern('[', coordinates, ']')));
  }
}

/** `token` has matched `SCALAR`. */
function addCell(row: Row, token: string): void {
  const first = token.charCodeAt(0);
  const isNumber = first !== QUOTE && first <= NINE;
  row.numeric?.push(isNumber);
  if (isNumber) {
    row.cells.push(exactNumberText(token));
  } else if (first === QUOTE) {
    const text = token.slice(1, -1);
    row.cells.push(cleanCell(text));
    keepVerbatim(row, row.cells.length - 1, text);
  } else {
    row.cells.push(token === 'null' ? null : token);
  }
}
