import { type Phrase, phrase } from '../../messages/phrase.ts';
import type { Extent } from '../../projects/project.ts';

export interface Shape {
  /** In capitals, without its dimensions, such as `MULTIPOLYGON`. */
  type: string;
  srid?: number;
  hasZ: boolean;
  hasM: boolean;
  /** Absent when the shape is empty. */
  extent?: Extent;
  /** Rewritten so that PostGIS is certain to read it. Without the SRID. */
  wkt: string;
}

export class WktError extends Error {
  /** A whole sentence. */
  readonly reason: Phrase;

  constructor(reason: Phrase) {
    super(reason.key);
    this.reason = reason;
  }
}

type Expectation = `wkt.expected${'Type' | 'Opening' | 'Closing' | 'Position' | 'End'}`;

/** For each type that has members: the type of an unnamed one, then the types that may be named. */
const MEMBERS: Record<string, [string | undefined, ...string[]]> = {
  POLYGON: ['LINESTRING'],
  TRIANGLE: ['LINESTRING'],
  MULTIPOINT: ['POINT'],
  MULTILINESTRING: ['LINESTRING'],
  MULTIPOLYGON: ['POLYGON'],
  POLYHEDRALSURFACE: ['POLYGON'],
  TIN: ['TRIANGLE'],
  COMPOUNDCURVE: ['LINESTRING', 'CIRCULARSTRING', 'LINESTRING'],
  CURVEPOLYGON: ['LINESTRING', 'CIRCULARSTRING', 'COMPOUNDCURVE', 'LINESTRING'],
  MULTICURVE: ['LINESTRING', 'CIRCULARSTRING', 'COMPOUNDCURVE', 'LINESTRING'],
  MULTISURFACE: ['POLYGON', 'CURVEPOLYGON', 'POLYGON'],
  GEOMETRYCOLLECTION: [undefined],
};
const TYPES = ['POINT', 'LINESTRING', 'CIRCULARSTRING', ...Object.keys(MEMBERS)];
const SPACE = '[ \\t\\r\\n]';
const NUMBER = String.raw`[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?`;
const token = (pattern: string): RegExp => new RegExp(`${SPACE}*(?:${pattern})`, 'iy');
const SRID = token(`SRID=(\\d{1,6})${SPACE}*;`);
const TAG = token(`(${TYPES.join('|')})(?:${SPACE}*(ZM|Z|M))?(?![a-z])`);
const POSITION = token(`${NUMBER}(?:${SPACE}+${NUMBER}){1,3}`);
const EMPTY = token('EMPTY');
const OPEN = token('\\(');
const CLOSE = token('\\)');
const COMMA = token(',');
const END = token('$');
/** Stands for the dimensions in the rewritten text until they are known. */
const DIMENSIONS = '§';

interface Part {
  text: string;
  first?: string;
  last?: string;
  count: number;
}

class Parser {
  size = 0;
  declared?: string;
  extent?: Extent;
  readonly #text: string;
  readonly #deepest: number;
  #at = 0;

  constructor(text: string, deepest: number) {
    this.#text = text;
    this.#deepest = deepest;
  }

  take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#at;
    const found = pattern.exec(this.#text);
    if (found) this.#at = pattern.lastIndex;
    return found;
  }

  expect(pattern: RegExp, expectation: Expectation): RegExpExecArray {
    const found = this.take(pattern);
    if (!found) throw new WktError(phrase(expectation, { at: this.#at + 1 }));
    return found;
  }

  tagged(tag: RegExpExecArray, depth: number): Part & { type: string } {
    const type = (tag[1] as string).toUpperCase();
    const dimensions = tag[2]?.toUpperCase();
    this.declared ??= dimensions;
    if (dimensions && dimensions !== this.declared) throw new WktError(phrase('wkt.mixedParts'));
    const part = this.take(EMPTY) ? { text: ' EMPTY', count: 0 } : this.#body(type, depth);
    return { ...part, type, text: type + DIMENSIONS + part.text };
  }

  #body(type: string, depth: number): Part {
    if (depth > this.#deepest) throw new WktError(phrase('wkt.tooDeep', { levels: this.#deepest }));
    this.expect(OPEN, 'wkt.expectedOpening');
    const texts: string[] = [];
    const whole: Part = { text: '', count: 0 };
    do {
      const part = MEMBERS[type] ? this.#member(type, depth) : this.#position();
      if (type === 'COMPOUNDCURVE' && whole.last && whole.last !== part.first) throw new WktError(phrase('wkt.gap'));
      texts.push(part.text);
      whole.first ??= part.first;
      whole.last = part.last;
      whole.count += part.count;
    } while (type !== 'POINT' && this.take(COMMA));
    this.expect(CLOSE, 'wkt.expectedClosing');
    if (type === 'LINESTRING' && whole.count < 2) throw new WktError(phrase('wkt.shortLine'));
    if (type === 'CIRCULARSTRING' && (whole.count < 3 || whole.count % 2 === 0))
      throw new WktError(phrase('wkt.shortArc'));
    if (type === 'TRIANGLE' && whole.count !== 4) throw new WktError(phrase('wkt.badTriangle'));
    whole.text = `(${texts.join(',')})`;
    return whole;
  }

  #member(owner: string, depth: number): Part {
    const [unnamed, ...named] = MEMBERS[owner] as (typeof MEMBERS)[string];
    const tag = unnamed ? this.take(TAG) : this.expect(TAG, 'wkt.expectedType');
    const type = tag?.[1]?.toUpperCase() ?? (unnamed as string);
    if (tag && unnamed && !named.includes(type)) throw new WktError(phrase('wkt.wrongMember', { owner, member: type }));
    const bare = owner === 'MULTIPOINT' ? this.take(POSITION) : null;
    if (bare) {
      const point = this.#position(bare);
      return { ...point, text: `(${point.text})` };
    }
    const part = tag ? this.tagged(tag, depth + 1) : this.#body(type, depth + 1);
    if (unnamed && part.count === 0) throw new WktError(phrase('wkt.emptyPart', { owner }));
    if (['POLYGON', 'TRIANGLE', 'CURVEPOLYGON'].includes(owner)) {
      if (part.first !== part.last) throw new WktError(phrase('wkt.openRing'));
      if (part.count < (type === 'CIRCULARSTRING' ? 3 : 4)) throw new WktError(phrase('wkt.shortRing'));
    }
    return part;
  }

  #position(found = this.expect(POSITION, 'wkt.expectedPosition')): Part {
    const numbers = found[0].trim().split(/\s+/).map(Number);
    if (!numbers.every(Number.isFinite)) throw new WktError(phrase('wkt.hugeNumber'));
    this.size ||= numbers.length;
    if (numbers.length !== this.size) throw new WktError(phrase('wkt.mixedPoints'));
    const [x, y] = numbers as [number, number];
    const [minX, minY, maxX, maxY] = this.extent ?? [x, y, x, y];
    this.extent = [Math.min(minX, x), Math.min(minY, y), Math.max(maxX, x), Math.max(maxY, y)];
    const text = numbers.join(' ');
    // A measure may differ where a ring closes.
    const axes = this.declared === 'M' ? 2 : 3;
    const place = numbers.length > axes ? numbers.slice(0, axes).join(' ') : text;
    return { text, first: place, last: place, count: 1 };
  }
}

/** Reads WKT or EWKT strictly, so that an accepted text holds nothing but a geometry. Throws a `WktError`. */
export function parseWkt(text: string, deepest = 64): Shape {
  const parser = new Parser(text, Math.min(deepest, 150));
  const srid = Number(parser.take(SRID)?.[1]) || undefined;
  const { type, text: written } = parser.tagged(parser.expect(TAG, 'wkt.expectedType'), 0);
  parser.expect(END, 'wkt.expectedEnd');
  const { size, extent } = parser;
  const dimensions = parser.declared ?? ['', '', '', 'Z', 'ZM'][size] ?? '';
  if (size > 0 && size !== 2 + dimensions.length) throw new WktError(phrase('wkt.otherDimensions'));
  const wkt = written.replaceAll(DIMENSIONS, dimensions && ` ${dimensions}`);
  return { type, srid, hasZ: dimensions.includes('Z'), hasM: dimensions.includes('M'), extent, wkt };
}
