import { emptyExtent, extend } from '../callbacks/extent.ts';
import { STAGED } from './work-tables.ts';

/** Smaller imports always keep the file's order, and so do the keys that the table gives them. */
const FEWEST_REORDERED = 100_000;
/** Some 20,000 short rows: few enough to be sorted in the processor's cache. */
const WINDOW_PAGES = 300;
/** Of the extent. Random positions are a third of it apart. */
const SCATTERED_STEP = 1 / 20;

/** Tells whether a file's rows jump about the map. Those of a track or of a sorted file do not. */
export class Scatter {
  readonly #extent = emptyExtent();
  #rows = 0;
  #way = 0;
  #x = 0;
  #y = 0;

  add(x: number, y: number): void {
    if (this.#rows++ > 0) this.#way += Math.abs(x - this.#x) + Math.abs(y - this.#y);
    this.#x = x;
    this.#y = y;
    extend(this.#extent, x, y);
  }

  get isWorthSorting(): boolean {
    const [west, south, east, north] = this.#extent;
    return this.#rows > FEWEST_REORDERED && this.#way / this.#rows > (east - west + north - south) * SCATTERED_STEP;
  }
}

/**
 * The staged rows, sorted by place within each window of pages, so that neighbours find their index pages in the cache.
 * One sort of them all would cost more, and GiST is slower to grow along one edge than to fill evenly.
 */
export const STAGED_BY_PLACE = `(
  SELECT near.* FROM generate_series(0, pg_relation_size('${STAGED}') / current_setting('block_size')::int, ${WINDOW_PAGES}) page,
    LATERAL (SELECT * FROM ${STAGED}
             WHERE ctid >= format('(%s,0)', page)::tid AND ctid < format('(%s,0)', page + ${WINDOW_PAGES})::tid
             ORDER BY _geom) near)`;
