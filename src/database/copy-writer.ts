const ESCAPES: Record<string, string> = { '\\': '\\\\', '\t': '\\t', '\n': '\\n', '\r': '\\r' };
const TAB = 0x09;
const LINE_FEED = 0x0a;
const SPACE = 0x20;
const ZERO = 0x30;
const CAPITAL_N = 0x4e;
const BACKSLASH = 0x5c;
const LAST_ASCII = 0x7f;
/** Up to this length, a loop is quicker than the calls that escape and encode. */
const SHORT_CELL = 64;
/** Each send wakes the database, which costs far more than the bytes do. */
const BYTES_PER_SEND = 2 ** 18;
const FIRST_BYTES = BYTES_PER_SEND * 1.5;

/** Writes records in COPY's text format. Joining strings would make reading a file a fifth slower. */
export class CopyWriter {
  #bytes = Buffer.allocUnsafe(FIRST_BYTES);
  #end = 0;
  #recordStart = 0;
  readonly #storable?: (text: string) => string;

  /** `storable` replaces the characters that the database lacks. */
  constructor(storable?: (text: string) => string) {
    this.#storable = storable;
  }

  get isWorthSending(): boolean {
    return this.#recordStart >= BYTES_PER_SEND;
  }

  /** Gives true for a value that is sure to hold only ASCII. */
  cell(value: string | null): boolean {
    this.#reserve((value?.length ?? 1) * 3 + 1);
    const bytes = this.#bytes;
    let isAscii = true;
    if (value === null) {
      bytes[this.#end++] = BACKSLASH;
      bytes[this.#end++] = CAPITAL_N;
    } else if (value.length > SHORT_CELL || !this.#copyPlain(value)) {
      const escaped = value.replace(/[\\\t\n\r]/g, (found) => ESCAPES[found] as string);
      this.#end += bytes.write(this.#storable?.(escaped) ?? escaped, this.#end);
      isAscii = false;
    }
    bytes[this.#end++] = TAB;
    return isAscii;
  }

  /** For a whole number from 0 to 2^31, without making a string of it. */
  count(value: number): void {
    let digits = 1;
    for (let bound = 10; value >= bound; bound *= 10) digits++;
    this.#reserve(digits + 1);
    for (let at = digits - 1, rest = value; at >= 0; at--, rest = (rest / 10) | 0) {
      this.#bytes[this.#end + at] = ZERO + (rest % 10);
    }
    this.#end += digits;
    this.#bytes[this.#end++] = TAB;
  }

  endRecord(): void {
    this.#bytes[this.#end - 1] = LINE_FEED;
    this.#recordStart = this.#end;
  }

  /** Forgets the cells since the last whole record. */
  dropRecord(): void {
    this.#end = this.#recordStart;
  }

  /** Hands over the whole records, and starts anew. */
  take(): Buffer {
    const records = this.#bytes.subarray(0, this.#recordStart);
    this.#bytes = Buffer.allocUnsafe(FIRST_BYTES);
    this.#end = 0;
    this.#recordStart = 0;
    return records;
  }

  #copyPlain(value: string): boolean {
    const bytes = this.#bytes;
    const start = this.#end;
    for (let at = 0; at < value.length; at++) {
      const code = value.charCodeAt(at);
      if (code < SPACE || code > LAST_ASCII || code === BACKSLASH) return false;
      bytes[start + at] = code;
    }
    this.#end = start + value.length;
    return true;
  }

  #reserve(length: number): void {
    if (this.#end + length <= this.#bytes.length) return;
    const larger = Buffer.allocUnsafe(this.#end * 2 + length);
    this.#bytes.copy(larger, 0, 0, this.#end);
    this.#bytes = larger;
  }
}
