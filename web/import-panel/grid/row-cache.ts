import { batch, signal } from '@preact/signals';
import type { FailureBody } from '../../../src/common/failure.ts';
import type { DraftRow } from '../../api/draft-api.ts';
import { failureBodyOf } from '../../api/requests.ts';
import { type Rows, WINDOW_ROWS } from './row-source.ts';

/** Rows further than this from the screen are dropped. */
const KEPT_DISTANCE = 500;

/** The rows around those on screen. One request runs at a time, so fast scrolling skips what has gone by. */
export class RowCache {
  /** By their place among the rows that pass the filter. */
  readonly rows = signal<ReadonlyMap<number, DraftRow>>(new Map());
  /** Unknown until the first answer. */
  readonly total = signal<number>();
  readonly failure = signal<FailureBody>();
  #fetch: (offset: number) => Promise<Rows>;
  #first = 0;
  #last = 0;
  /** The rows are from before an edit. They stay on screen until new ones come. */
  #isOutdated = true;
  #filling?: Promise<void>;

  constructor(fetch: (offset: number) => Promise<Rows>) {
    this.#fetch = fetch;
  }

  /** From now on the rows come from elsewhere. */
  replace(fetch: (offset: number) => Promise<Rows>): Promise<void> {
    this.#fetch = fetch;
    this.#isOutdated = true;
    return this.fill();
  }

  want(first: number, last: number): void {
    this.#first = first;
    this.#last = last;
    if (!this.failure.peek()) void this.fill();
  }

  /** Resolves when the rows that are wanted have come, or cannot. */
  fill(): Promise<void> {
    this.#filling ??= Promise.resolve().then(() => this.#fetchMissing());
    return this.#filling;
  }

  #missingOffset(rows: ReadonlyMap<number, DraftRow>, total: number): number | undefined {
    for (let index = this.#first; index <= Math.min(this.#last, total - 1); index++) {
      if (rows.has(index)) continue;
      const start = index - (index % WINDOW_ROWS);
      // An answer is cut short when its rows are very large.
      return rows.has(start) ? index : start;
    }
    return undefined;
  }

  async #fetchMissing(): Promise<void> {
    try {
      while (this.#isOutdated || this.#missingOffset(this.rows.peek(), this.total.peek() ?? 0) !== undefined) {
        const hasRows = await this.#fetchScreen();
        if (!hasRows) break;
      }
      this.failure.value = undefined;
    } catch (error) {
      this.failure.value = failureBodyOf(error);
    }
    this.#filling = undefined;
  }

  /** The screen changes at once, so it never mixes rows from before and after an edit. False if the server has none. */
  async #fetchScreen(): Promise<boolean> {
    const fetch = this.#fetch;
    const isNear = ([index]: [number, DraftRow]): boolean => Math.abs(index - this.#first) < KEPT_DISTANCE;
    const rows = new Map(this.#isOutdated ? [] : [...this.rows.peek()].filter(isNear));
    let total = Number.POSITIVE_INFINITY;
    let offset = this.#missingOffset(rows, total);
    let hasRows = true;
    while (offset !== undefined && hasRows) {
      const answer = await fetch(offset);
      if (fetch !== this.#fetch) return true;
      for (const [at, row] of answer.rows.entries()) rows.set(answer.offset + at, row);
      total = answer.total;
      hasRows = rows.has(offset);
      offset = this.#isOutdated ? this.#missingOffset(rows, total) : undefined;
    }
    this.#isOutdated = false;
    batch(() => {
      this.rows.value = rows;
      this.total.value = total;
    });
    return hasRows;
  }
}
