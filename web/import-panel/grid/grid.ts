import { batch, computed, type Signal, signal } from '@preact/signals';
import type { DraftRow } from '../../api/draft-api.ts';
import { failureBodyOf } from '../../api/requests.ts';
import type { MapRows, RowMark } from '../host.ts';
import { say } from '../words.ts';
import { RowCache } from './row-cache.ts';
import { CHANGES, findCheck, type GridFilter, marksOf, type RowSource } from './row-source.ts';

/** `index` is a place among the rows that pass the filter. */
export interface Cursor {
  index: number;
  column: number;
}

/** With more rows than this, the map draws only those around the screen. */
const MOST_MARKS = 20_000;

/** One file's rows: which of them are listed, which cell is selected, and what the map draws. */
export class Grid {
  readonly source: Signal<RowSource>;
  readonly filter = signal<GridFilter>({});
  readonly cursor = signal<Cursor>();
  readonly cache = new RowCache((offset) => this.source.peek().rows({}, { offset }));
  readonly mapRows = signal<MapRows>();
  /** Gets a new value whenever the selected cell should be scrolled into view. */
  readonly revealed = signal<{ takesFocus: boolean }>();
  readonly selected = computed(() => this.cursor.value && this.cache.rows.value.get(this.cursor.value.index));
  readonly isMapPartial = computed(() => (this.cache.total.value ?? 0) > MOST_MARKS);
  /** The rows of this filter have not been drawn yet. */
  #isNew = true;
  #latestLoad = 0;

  constructor(source: RowSource) {
    this.source = signal(source);
    this.cache.rows.subscribe((rows) => {
      if (this.isMapPartial.peek()) this.#draw(marksOf([...rows.values()]));
    });
    void this.#load();
  }

  /** The same draft, checked again. A filter that no row passes any more is dropped. */
  async update(source: RowSource): Promise<void> {
    const { change, check } = this.filter.peek();
    const line = this.selected.peek()?.line;
    const cursor = this.cursor.peek();
    batch(() => {
      this.source.value = source;
      this.filter.value = {
        change: change && source.counts[change] ? change : undefined,
        check: findCheck(source, { check }) && check,
      };
    });
    await this.#load(() => {
      if (cursor && cursor === this.cursor.peek()) this.#follow(cursor, line);
    });
  }

  setFilter(filter: GridFilter): Promise<void> {
    batch(() => {
      this.filter.value = filter;
      this.cursor.value = undefined;
      this.revealed.value = { takesFocus: false };
    });
    this.#isNew = true;
    return this.#load();
  }

  select({ index, column }: Cursor, takesFocus = false): void {
    const total = this.cache.total.peek() ?? 0;
    if (total === 0) return;
    const within = (place: number, count: number): number => Math.max(0, Math.min(place, count - 1));
    batch(() => {
      this.cursor.value = { index: within(index, total), column: within(column, this.source.peek().columns.length) };
      this.revealed.value = { takesFocus };
    });
  }

  /** Selects the row's first cell with a problem or a change. The filter is dropped if it hides the row. */
  async selectLine(line: number): Promise<DraftRow | undefined> {
    try {
      let found = await this.source.peek().rows(this.filter.peek(), { line });
      if (typeof found.index !== 'number') {
        this.filter.value = {};
        await this.#load();
        found = await this.source.peek().rows({}, { line });
      }
      await this.cache.fill();
      const row = found.rows.find((candidate) => candidate.line === line);
      if (row) this.select({ index: found.index as number, column: this.#notableColumn(row) }, true);
      return row;
    } catch (error) {
      this.cache.failure.value = failureBodyOf(error);
      return undefined;
    }
  }

  retry(): Promise<void> {
    return this.#load();
  }

  #notableColumn({ problems, fields = {} }: DraftRow): number {
    const changed = this.source.peek().columns.findIndex(({ field }) => field && Object.hasOwn(fields, field));
    return problems.flatMap(({ columns }) => columns)[0] ?? changed;
  }

  /** The cursor stays on its row. If that has left the list, it is on the row that took its place. */
  #follow(cursor: Cursor, line: number | undefined): void {
    const [index = cursor.index] = [...this.cache.rows.peek()].find(([, row]) => row.line === line) ?? [];
    const last = (this.cache.total.peek() ?? 0) - 1;
    this.cursor.value = last < 0 ? undefined : { ...cursor, index: Math.min(index, last) };
  }

  async #load(onRows?: () => void): Promise<void> {
    const load = ++this.#latestLoad;
    const source = this.source.peek();
    const filter = this.filter.peek();
    await this.cache.replace((offset) => source.rows(filter, { offset }));
    onRows?.();
    if (load !== this.#latestLoad || this.cache.failure.peek() || this.isMapPartial.peek()) return;
    try {
      const marks = await source.marks(filter);
      if (load === this.#latestLoad) this.#draw(marks);
    } catch (error) {
      if (load === this.#latestLoad) this.cache.failure.value = failureBodyOf(error);
    }
  }

  #draw(marks: RowMark[]): void {
    const present = new Set(marks.map(({ change }) => change));
    const legend: MapRows['legend'] = CHANGES.filter((change) => present.has(change)).map((change) => ({
      change,
      label: say(`grid.change.${change}`),
    }));
    if (marks.some(({ move }) => move)) legend.push({ change: 'move', label: say('grid.move') });
    const hadMarks = !!this.mapRows.peek()?.marks.length;
    this.mapRows.value = { marks, legend, isNew: this.#isNew || !hadMarks, pick: (line) => void this.selectLine(line) };
    this.#isNew = false;
  }
}
