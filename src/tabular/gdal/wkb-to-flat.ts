// A geometry of FlatGeobuf, from little-endian ISO WKB. Both number their types alike.
import type { FlatFields } from './flat-writer.ts';

const GEOMETRY = { ends: 0, xy: 1, z: 2, m: 3, type: 6, parts: 7 };
const POINT = 1;
/** LineString and CircularString. */
const LINE_TYPES = [2, 8];
/** Polygon and Triangle. */
const RING_TYPES = [3, 17];
/** MultiPoint, MultiLineString and TIN keep their members' positions in one list. */
const JOINED_TYPES = [4, 5, 16];

interface Positions {
  xy: number[];
  z: number[];
  m: number[];
  ends: number[];
}

class WkbCursor {
  readonly #bytes: Buffer;
  #at = 0;
  #dimensions = 0;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
  }

  geometry(): FlatFields {
    const type = this.#type();
    const typeField = { kind: 'byte', value: type } as const;
    if (type !== POINT && ![LINE_TYPES, RING_TYPES, JOINED_TYPES].some((types) => types.includes(type))) {
      const parts = Array.from({ length: this.#count() }, () => this.geometry());
      return { [GEOMETRY.type]: typeField, [GEOMETRY.parts]: { kind: 'tables', value: parts } };
    }
    const positions: Positions = { xy: [], z: [], m: [], ends: [] };
    this.#body(type, positions);
    const { xy, z, m, ends } = positions;
    return {
      [GEOMETRY.ends]: ends.length > 0 ? { kind: 'uints', value: ends } : undefined,
      [GEOMETRY.xy]: { kind: 'doubles', value: xy },
      [GEOMETRY.z]: z.length > 0 ? { kind: 'doubles', value: z } : undefined,
      [GEOMETRY.m]: m.length > 0 ? { kind: 'doubles', value: m } : undefined,
      [GEOMETRY.type]: typeField,
    };
  }

  #type(): number {
    this.#at++;
    const code = this.#count();
    this.#dimensions = Math.floor(code / 1000);
    return code % 1000;
  }

  #count(): number {
    this.#at += 4;
    return this.#bytes.readUInt32LE(this.#at - 4);
  }

  #double(): number {
    this.#at += 8;
    return this.#bytes.readDoubleLE(this.#at - 8);
  }

  #position({ xy, z, m }: Positions): void {
    xy.push(this.#double(), this.#double());
    if (this.#dimensions % 2 === 1) z.push(this.#double());
    if (this.#dimensions >= 2) m.push(this.#double());
  }

  #line(positions: Positions): void {
    for (let left = this.#count(); left > 0; left--) this.#position(positions);
    positions.ends.push(positions.xy.length / 2);
  }

  #body(type: number, positions: Positions): void {
    if (type === POINT) this.#position(positions);
    else if (LINE_TYPES.includes(type)) this.#line(positions);
    else if (RING_TYPES.includes(type)) for (let left = this.#count(); left > 0; left--) this.#line(positions);
    else for (let left = this.#count(); left > 0; left--) this.#body(this.#type(), positions);
  }
}

export function flatGeometryOf(wkb: Buffer): FlatFields {
  return new WkbCursor(wkb).geometry();
}
