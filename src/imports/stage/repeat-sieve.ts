import { setImmediate as nextTurn } from 'node:timers/promises';
import { integerBits } from '../../layers/feature-id.ts';
import type { Slot } from '../plan/slots.ts';

const ROWS_PER_BLOCK = 2 ** 15;
/** Their hashes take 16 MB, and the search among them as much again. */
const MOST_ROWS = 2 ** 21;
/** The code of a minus sign is below it. */
const ZERO = 0x30;
const FREE = 0;

const isInteger = ({ column }: Slot): boolean => !!column && !!integerBits(column);

/** Whether values that the database finds equal have the same text, but for an integer's sign and leading zeros. */
function isTellable(slot: Slot): boolean {
  return !slot.column || isInteger(slot) || ['text', 'varchar'].includes(slot.column.baseType);
}

/** Each row takes the first free place from its own. On the way, it passes any earlier row with its key. */
function meetsOwnMark(table: Int32Array, hashes: Int32Array): boolean {
  const mask = table.length - 1;
  for (let at = 0; at < hashes.length; at += 2) {
    const mark = hashes[at + 1] as number;
    let place = (hashes[at] as number) & mask;
    for (; table[place] !== FREE; place = (place + 1) & mask) {
      if (table[place] === mark) return true;
    }
    table[place] = mark;
  }
  return false;
}

/** Hashes each row's key while the file is read. That nearly always shows that all differ, and saves the database a pass. */
export class RepeatSieve {
  readonly #parts: { slotId: number; isInteger: boolean }[];
  /** Two hashes for each row: its place in a hash table, and the mark that it leaves there. */
  readonly #blocks: Int32Array[] = [];
  #rows = 0;

  /** Rows that differ in some of a key's slots differ in the key, so the slots that it cannot tell are left out. */
  constructor(key: readonly Slot[]) {
    this.#parts = key.filter(isTellable).map((slot) => ({ slotId: slot.id, isInteger: isInteger(slot) }));
  }

  /** `values` are one row's, by slot id. */
  add(values: readonly (string | null)[]): void {
    const row = this.#rows++;
    if (row >= MOST_ROWS) return;
    const inBlock = row % ROWS_PER_BLOCK;
    if (inBlock === 0) this.#blocks.push(new Int32Array(ROWS_PER_BLOCK * 2));
    let place = 1;
    let mark = 1;
    for (const { slotId, isInteger } of this.#parts) {
      const value = values[slotId] ?? '';
      const { length } = value;
      let at = 0;
      while (isInteger && at < length && value.charCodeAt(at) <= ZERO) at++;
      for (; at <= length; at++) {
        const code = at < length ? value.charCodeAt(at) : -1;
        place = Math.imul(place ^ (place >>> 13) ^ code, 0x85ebca6b);
        mark = Math.imul(mark ^ (mark >>> 15) ^ code, 0x9e3779b1);
      }
    }
    const block = this.#blocks[this.#blocks.length - 1] as Int32Array;
    block[inBlock * 2] = place ^ (place >>> 16);
    block[inBlock * 2 + 1] = mark === FREE ? 1 : mark;
  }

  /** It errs only one way: when this is true, the database decides. */
  async mayRepeat(): Promise<boolean> {
    if (this.#rows > MOST_ROWS) return true;
    // Its size is a power of two, and at least half of it stays free.
    const table = new Int32Array(2 ** Math.ceil(Math.log2(Math.max(this.#rows, 1) * 2)));
    for (const [at, block] of this.#blocks.entries()) {
      await nextTurn();
      const rowsLeft = this.#rows - at * ROWS_PER_BLOCK;
      if (meetsOwnMark(table, block.subarray(0, rowsLeft * 2))) return true;
    }
    return false;
  }
}
