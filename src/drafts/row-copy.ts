import { abortFailure } from '../common/failure.ts';
import type { OpenedFile } from '../imports/open/open-file.ts';
import type { FileOptions } from '../projects/action.ts';
import type { Row, RowDoubt, Table } from '../tabular/table.ts';
import { type Entry, Pages, placeAtOrBefore } from './pages.ts';

/** `doubt` and `numeric` are places in the copy's lists of them. */
interface Extras extends Pick<Row, 'problem' | 'shown' | 'cellProblems'> {
  doubt?: number;
  numeric?: number;
}

type StoredRow = [cells: Row['cells'], extras?: Extras];

/** Keeps each distinct value once. */
class Distinct<Value> {
  readonly values: Value[] = [];
  readonly #places = new Map<unknown, number>();

  placeOf(value: Value, key: unknown = value): number {
    const place = this.#places.get(key) ?? this.values.push(value) - 1;
    this.#places.set(key, place);
    return place;
  }
}

/** The rows of a draft's file, without its edits. A workbook or a GIS file is then unpacked once, not at each check. */
export class RowCopy {
  /** The file, read from this copy. */
  readonly file: Table;
  readonly requested: FileOptions;
  /** Ascending. */
  readonly lines: number[] = [];
  readonly #pages = new Pages<StoredRow>();
  readonly #doubts = new Distinct<RowDoubt>();
  readonly #numerics = new Distinct<boolean[]>();

  private constructor({ file, requested }: OpenedFile) {
    this.file = { ...file, rows: () => this.#rows() };
    this.requested = requested;
  }

  static async of(opened: OpenedFile, signal: AbortSignal, onRows: (count: number) => void): Promise<RowCopy> {
    const copy = new RowCopy(opened);
    try {
      for await (const batch of opened.file.rows()) {
        if (signal.aborted) throw abortFailure(signal);
        await copy.#add(batch);
        onRows(copy.lines.length);
      }
      return copy;
    } catch (error) {
      await copy.close();
      throw error;
    }
  }

  /** -1 if no row starts on that line. */
  indexOf(line: number): number {
    const index = placeAtOrBefore(this.lines, line);
    return this.lines[index] === line ? index : -1;
  }

  async row(line: number): Promise<Row | undefined> {
    const stored = await this.#pages.get(line);
    return stored && this.#rowOf([line, stored]);
  }

  close(): Promise<void> {
    return this.#pages.close();
  }

  async #add(batch: Row[]): Promise<void> {
    if (!batch[0]) return;
    for (const { line } of batch) this.lines.push(line);
    await this.#pages.append(batch[0].line, JSON.stringify(batch.map((row) => [row.line, this.#stored(row)])));
  }

  #stored({ cells, numeric, problem, doubt, shown, cellProblems }: Row): StoredRow {
    if (!numeric && !problem && !doubt && !shown && !cellProblems) return [cells];
    const extras = {
      problem,
      shown,
      cellProblems,
      doubt: doubt && this.#doubts.placeOf(doubt),
      numeric: numeric && this.#numerics.placeOf([...numeric], numeric.join()),
    };
    return [cells, extras];
  }

  #rowOf([line, [cells, extras]]: Entry<StoredRow>): Row {
    if (!extras) return { line, cells };
    const doubt = extras.doubt === undefined ? undefined : this.#doubts.values[extras.doubt];
    const numeric = extras.numeric === undefined ? undefined : this.#numerics.values[extras.numeric];
    return { ...extras, line, cells, doubt, numeric };
  }

  async *#rows(): AsyncGenerator<Row[]> {
    for await (const page of this.#pages.all()) yield page.map((entry) => this.#rowOf(entry));
  }
}
