// Writes one FlatBuffers message, with each table before its children.

export type FlatValue =
  | { kind: 'byte' | 'short'; value: number }
  | { kind: 'bytes'; value: Buffer }
  | { kind: 'uints' | 'doubles'; value: readonly number[] }
  | { kind: 'table'; value: FlatFields }
  | { kind: 'tables'; value: readonly FlatFields[] };

/** A table's fields, by their number in the schema. */
export type FlatFields = Readonly<Record<number, FlatValue | undefined>>;

/** Each field takes four bytes in its table: a small number, or the offset of a child. */
const SLOT_BYTES = 4;

export class FlatWriter {
  #bytes = Buffer.alloc(1024);
  #size = 0;

  /** With its length before it. */
  message(root: FlatFields): Buffer {
    this.#bytes.fill(0, 0, this.#size);
    this.#size = 0;
    const start = this.#reserve(2 * SLOT_BYTES);
    this.#link(start + SLOT_BYTES, this.#table(root));
    this.#bytes.writeUInt32LE(this.#size - SLOT_BYTES, start);
    return Buffer.from(this.#bytes.subarray(0, this.#size));
  }

  /** Gives the place of the bytes. All places are multiples of four, or with `isWide` of eight. */
  #reserve(length: number, isWide = false): number {
    const start = isWide ? Math.ceil(this.#size / 8) * 8 : this.#size;
    this.#size = start + Math.ceil(length / SLOT_BYTES) * SLOT_BYTES;
    if (this.#size > this.#bytes.length) this.#bytes = Buffer.concat([this.#bytes], this.#size * 2);
    return start;
  }

  #link(from: number, to: number): void {
    this.#bytes.writeUInt32LE(to - from, from);
  }

  #table(fields: FlatFields): number {
    const numbers = Object.keys(fields).map(Number);
    const present = numbers.filter((number) => fields[number]);
    const indexBytes = 4 + 2 * (Math.max(...numbers) + 1);
    const tableBytes = SLOT_BYTES * (present.length + 1);
    const index = this.#reserve(indexBytes);
    const table = this.#reserve(tableBytes);
    this.#bytes.writeUInt16LE(indexBytes, index);
    this.#bytes.writeUInt16LE(tableBytes, index + 2);
    this.#bytes.writeInt32LE(table - index, table);
    for (const [place, number] of present.entries()) {
      const offset = SLOT_BYTES * (place + 1);
      this.#bytes.writeUInt16LE(offset, index + 4 + 2 * number);
      this.#field(table + offset, fields[number] as FlatValue);
    }
    return table;
  }

  /** Gives the place of its first item. */
  #vector(slot: number, count: number, bytes: number, isWide = false): number {
    const start = this.#reserve(SLOT_BYTES + bytes, isWide);
    this.#link(slot, start);
    this.#bytes.writeUInt32LE(count, start);
    return start + SLOT_BYTES;
  }

  #field(slot: number, { kind, value }: FlatValue): void {
    if (kind === 'bytes') {
      // A text ends with a zero.
      const start = this.#vector(slot, value.length, value.length + 1);
      value.copy(this.#bytes, start);
    } else if (kind === 'uints') {
      const start = this.#vector(slot, value.length, 4 * value.length);
      for (const [at, item] of value.entries()) this.#bytes.writeUInt32LE(item, start + 4 * at);
    } else if (kind === 'doubles') {
      const start = this.#vector(slot, value.length, 8 * value.length, true);
      for (const [at, item] of value.entries()) this.#bytes.writeDoubleLE(item, start + 8 * at);
    } else if (kind === 'tables') {
      const start = this.#vector(slot, value.length, SLOT_BYTES * value.length);
      for (const [at, item] of value.entries()) this.#link(start + SLOT_BYTES * at, this.#table(item));
    } else if (kind === 'table') {
      this.#link(slot, this.#table(value));
    } else {
      this.#bytes.writeUInt16LE(value as number, slot);
    }
  }
}
