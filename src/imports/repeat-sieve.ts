import { integerBits } from '../layers/feature-id.ts';
import type { Slot } from './slots.ts';

const FIRST_ROWS = 2 ** 10;
/** Their hashes take 16 MB. */
const MOST_ROWS = 2 ** 21;
/** The code of a minus sign is below it. */
const ZERO = 0x30;
const SHARED = 2;

const isInteger = ({ column }: Slot): boolean => !!column && !!integerBits(column);

/** Whether values that the database finds equal have the same text, but for an integer's sign and leading zeros. */
function isTellable(slot: Slot): boolean {
  return !slot.column || isInteger(slot) || ['text', 'varchar'].includes(slot.column.baseType);
}

/** Hashes each row's key while the file is read. That nearly always shows that all differ, and saves the database a pass. */
export class RepeatSieve {
  readonly #parts: { slotId: number; isInteger: boolean }[];
  #hashes = new Float64Array(FIRST_ROWS);
  #rows = 0;

  /** Rows that differ in some of a key's slots differ in the key, so the slots that it cannot tell are left out. */
  constructor(key: Slot[]) {
    this.#parts = key.filter(isTellable).map((slot) => ({ slotId: slot.id, isInteger: isInteger(slot) }));
  }

  /** `values` are one row's, by slot id. */
  add(values: readonly (string | null)[]): void {
    const row = this.#rows++;
    if (row >= MOST_ROWS) return;
    if (row === this.#hashes.length) {
      const known = this.#hashes;
      this.#hashes = new Float64Array(row * 2);
      this.#hashes.set(known);
    }
    this.#hashes[row] = this.#hash(values);
  }

  /** It errs only one way: when this is true, the database decides. */
  mayRepeat(): boolean {
    if (this.#rows > MOST_ROWS) return true;
    const [hashes, rows] = [this.#hashes, this.#rows];
    // Only the few hashes that share their low bits with another need a second look.
    const isTaken = new Uint8Array(hashes.length * 8);
    const mask = isTaken.length - 1;
    const suspects = new Set<number>();
    for (let row = 0; row < rows; row++) {
      const place = (hashes[row] as number) & mask;
      isTaken[place] = isTaken[place] ? SHARED : 1;
    }
    for (let row = 0; row < rows; row++) {
      const hash = hashes[row] as number;
      if (isTaken[hash & mask] !== SHARED) continue;
      if (suspects.has(hash)) return true;
      suspects.add(hash);
    }
    return false;
  }

  /** 53 bits, from two multiplicative hashes of 32. */
  #hash(values: readonly (string | null)[]): number {
    let high = 1;
    let low = 1;
    for (const { slotId, isInteger } of this.#parts) {
      const value = values[slotId] ?? '';
      let at = 0;
      while (isInteger && at < value.length && value.charCodeAt(at) <= ZERO) at++;
      for (; at <= value.length; at++) {
        const code = at < value.length ? value.charCodeAt(at) : -1;
        high = Math.imul(high ^ (high >>> 15) ^ code, 0x9e3779b1);
        low = Math.imul(low ^ (low >>> 13) ^ code, 0x85ebca6b);
      }
    }
    return (high >> 11) * 2 ** 32 + (low >>> 0);
  }
}
