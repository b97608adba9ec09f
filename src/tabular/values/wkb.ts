import { phrase } from '../../messages/phrase.ts';
import { WktError } from './wkt.ts';

const TYPES: Record<number, string> = {
  1: 'POINT',
  2: 'LINESTRING',
  3: 'POLYGON',
  4: 'MULTIPOINT',
  5: 'MULTILINESTRING',
  6: 'MULTIPOLYGON',
  7: 'GEOMETRYCOLLECTION',
  8: 'CIRCULARSTRING',
  9: 'COMPOUNDCURVE',
  10: 'CURVEPOLYGON',
  11: 'MULTICURVE',
  12: 'MULTISURFACE',
  15: 'POLYHEDRALSURFACE',
  16: 'TIN',
  17: 'TRIANGLE',
};
/** The types whose members WKT writes without their type. */
const OF_ONE_TYPE = /^(MULTI(POINT|LINESTRING|POLYGON)|POLYHEDRALSURFACE|TIN)$/;
/** PostGIS sets these flags in the type. The ISO form adds 1000 for Z, 2000 for M and 3000 for both. */
const HAS_Z = 0x8000_0000;
const HAS_M = 0x4000_0000;
const HAS_SRID = 0x2000_0000;
const DEEPEST = 150;

function damaged(): WktError {
  return new WktError(phrase('wkt.damagedWkb'));
}

class WkbReader {
  srid?: number;
  readonly #bytes: Buffer;
  #at = 0;
  #isLittleEndian = true;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
  }

  get isAtEnd(): boolean {
    return this.#at === this.#bytes.length;
  }

  geometry(depth: number, isNamed = true): string {
    this.#isLittleEndian = this.#bytes[this.#advance(1)] === 1;
    const flags = this.#integer();
    const code = flags & 0x0fff_ffff;
    const type = TYPES[code % 1000];
    if (!type || code >= 4000 || depth > DEEPEST) throw damaged();
    if (flags & HAS_SRID) this.srid = this.#integer();
    const thousands = Math.floor(code / 1000);
    const z = flags & HAS_Z || thousands % 2 === 1 ? 'Z' : '';
    const m = flags & HAS_M || thousands >= 2 ? 'M' : '';
    const body = this.#body(type, 2 + z.length + m.length, depth);
    return isNamed ? `${type} ${z}${m} ${body}` : body;
  }

  #body(type: string, size: number, depth: number): string {
    const position = (): string => Array.from({ length: size }, () => this.#double()).join(' ');
    if (type === 'POINT') {
      const point = position();
      return point.startsWith('NaN NaN') ? 'EMPTY' : `(${point})`;
    }
    if (type === 'LINESTRING' || type === 'CIRCULARSTRING') return this.#list(position);
    if (type === 'POLYGON' || type === 'TRIANGLE') return this.#list(() => this.#list(position));
    return this.#list(() => this.geometry(depth + 1, !OF_ONE_TYPE.test(type)));
  }

  #list(item: () => string): string {
    const items: string[] = [];
    for (let left = this.#integer(); left > 0; left--) items.push(item());
    return items.length > 0 ? `(${items.join(',')})` : 'EMPTY';
  }

  #integer(): number {
    const at = this.#advance(4);
    return this.#isLittleEndian ? this.#bytes.readUInt32LE(at) : this.#bytes.readUInt32BE(at);
  }

  #double(): number {
    const at = this.#advance(8);
    return this.#isLittleEndian ? this.#bytes.readDoubleLE(at) : this.#bytes.readDoubleBE(at);
  }

  #advance(length: number): number {
    if (this.#at + length > this.#bytes.length) throw damaged();
    this.#at += length;
    return this.#at - length;
  }
}

/** WKB or PostGIS's EWKB as EWKT, which `parseWkt` still has to check. Throws a `WktError`. */
export function wkbToEwkt(bytes: Buffer): string {
  const reader = new WkbReader(bytes);
  const wkt = reader.geometry(0);
  if (!reader.isAtEnd) throw damaged();
  return reader.srid ? `SRID=${reader.srid};${wkt}` : wkt;
}
