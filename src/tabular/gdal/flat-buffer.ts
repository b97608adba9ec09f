/** A table of a FlatBuffers message, whose fields are known by their number in the schema. */
export class FlatTable {
  readonly #bytes: Buffer;
  readonly #start: number;
  readonly #directory: number;

  /** `pointer` is where the offset of the table stands. */
  constructor(bytes: Buffer, pointer: number) {
    this.#bytes = bytes;
    this.#start = pointer + bytes.readUInt32LE(pointer);
    this.#directory = this.#start - bytes.readInt32LE(this.#start);
  }

  byte(field: number): number {
    const at = this.#placeOf(field);
    return at ? this.#bytes.readUInt8(at) : 0;
  }

  table(field: number): FlatTable | undefined {
    const at = this.#placeOf(field);
    return at ? new FlatTable(this.#bytes, at) : undefined;
  }

  tables(field: number): FlatTable[] {
    return this.#items(field, 4, (at) => new FlatTable(this.#bytes, at));
  }

  integers(field: number): number[] {
    return this.#items(field, 4, (at) => this.#bytes.readUInt32LE(at));
  }

  doubles(field: number): number[] {
    return this.#items(field, 8, (at) => this.#bytes.readDoubleLE(at));
  }

  /** Undefined past the vector's end. */
  double(field: number, index: number): number | undefined {
    const { start, count } = this.vector(field);
    return index < count ? this.#bytes.readDoubleLE(start + index * 8) : undefined;
  }

  /** Where a vector's items start in the message, and how many there are. */
  vector(field: number): { start: number; count: number } {
    const pointer = this.#placeOf(field);
    if (!pointer) return { start: 0, count: 0 };
    const at = pointer + this.#bytes.readUInt32LE(pointer);
    return { start: at + 4, count: this.#bytes.readUInt32LE(at) };
  }

  #items<T>(field: number, size: number, read: (at: number) => T): T[] {
    const { start, count } = this.vector(field);
    const items: T[] = [];
    for (let index = 0; index < count; index++) items.push(read(start + index * size));
    return items;
  }

  /** 0 for a field that is absent. */
  #placeOf(field: number): number {
    const entry = 4 + field * 2;
    if (entry >= this.#bytes.readUInt16LE(this.#directory)) return 0;
    const offset = this.#bytes.readUInt16LE(this.#directory + entry);
    return offset && this.#start + offset;
  }
}
