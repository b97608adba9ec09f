import { setImmediate as nextTurn } from 'node:timers/promises';
import { integerBits } from '../../layers/feature-id.ts';
import type { Slot } from '../plan/slots.ts';

const FIRST_ROWS = 2 ** 10;
const ROWS_PER_TURN = 2 ** 16;
/** Their hashes take 16 MB. */
const MOST_ROWS = 2 ** 21;
/** The code of a minus sign is below it. */
const ZERO = 0x30;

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
  constructor(key: readonly Slot[]) {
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
  async mayRepeat(): Promise<boolean> {
    if (this.#rows > MOST_ROWS) return true;
    // Only the few hashes that share their low bits with another need a second look.
    const sharers = new Uint8Array(this.#hashes.length * 8);
    const mask = sharers.length - 1;
    await this.#each((hash) => {
      sharers[hash & mask] = sharers[hash & mask] ? 2 : 1;
    });
    const suspects: number[] = [];
    await this.#each((hash) => {
      if (sharers[hash & mask] === 2) suspects.push(hash);
    });
    return new Set(suspects).size < suspects.length;
  }

  /** Pauses now and then, so that other work goes on meanwhile. */
  async #each(visit: (hash: number) => void): Promise<void> {
    for (let start = 0; start < this.#rows; start += ROWS_PER_TURN) {
      await nextTurn();
      this.#hashes.subarray(start, Math.min(start + ROWS_PER_TURN, this.#rows)).forEach(visit);
    }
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
