// Reads a layer's rows as the cells of an export, each row with its version.
import type { Transaction } from '../database/database.ts';
import { arrayOf, columnOf, list, type Select } from '../database/sql.ts';
import type { ResolvedSettings } from '../imports/settings/resolve.ts';
import { CellHasher, HASH_MODULUS, storedHashSql } from '../imports/versions/versioned.ts';
import { FEATURE, type LayerData } from '../layers/layer-data.ts';
import { rowBatches } from '../layers/row-batches.ts';
import type { OutputColumn, OutputRow } from '../tabular/export/output.ts';
import { HASH_LENGTH, type RowVersion, VERSION_HEADERS, versionText } from '../tabular/export/row-version.ts';
import { CellReaders } from '../tabular/values/readers.ts';
import { type ExportField, freeHeader } from './fields.ts';
import type { ShapeLayout } from './shapes.ts';

/** Small batches are collected while they are young, which keeps the heap small. */
const BATCH_ROWS = 250;

export class ExportRows {
  /** The fields, the geometry's columns, and the version. */
  readonly columns: readonly OutputColumn[];
  readonly #target: LayerData;
  readonly #fields: readonly ExportField[];
  readonly #shape: ShapeLayout;
  readonly #hasher: CellHasher;
  readonly #storedHashSql: string;
  #sum = 0;

  constructor(target: LayerData, settings: ResolvedSettings, fields: readonly ExportField[], shape: ShapeLayout) {
    this.#target = target;
    this.#fields = fields;
    this.#shape = shape;
    this.#storedHashSql = storedHashSql(target, settings, FEATURE);
    // An export's own dates are in ISO form, so these readers never look at a file.
    const readers = new CellReaders({ headers: [], async *rows() {} }, { date_format: 'YYYY-MM-DD' });
    this.#hasher = new CellHasher(target, settings, readers, (name) =>
      fields.findIndex((field) => field.name === name),
    );
    const header = freeHeader(VERSION_HEADERS, fields);
    this.columns = [...fields, ...shape.columns, { header, type: 'text' }];
  }

  /** `RowVersion.whole`, once all rows have been read. */
  get whole(): string {
    return this.#sum.toString(16).padStart(HASH_LENGTH, '0');
  }

  async *read(transaction: Transaction, rows: Pick<Select, 'from' | 'where'>): AsyncGenerator<OutputRow[]> {
    const cells = [...this.#fields.map((field) => field.valueSql), ...this.#shape.cellsSql];
    const query = {
      ...rows,
      // The drivers parse JSON faster than an array.
      columns: { cells: `to_json(${arrayOf(cells, 'text')})`, stored: this.#storedHashSql },
      orderBy: list(this.#target.table.rowKeys.map((key) => columnOf(FEATURE, key))),
    };
    const batches = rowBatches<{ cells: OutputRow; stored: string }>(transaction, this.#target, query, [], BATCH_ROWS);
    for await (const batch of batches) {
      yield batch.map(({ cells, stored }) => this.#rowOf(cells, stored));
    }
  }

  #rowOf(values: OutputRow, stored: string): OutputRow {
    const { columns, asRead } = this.#shape;
    const cells = this.#fields.map(({ cellOf }, at) => {
      const value = values[at] ?? null;
      return value !== null && cellOf ? cellOf(value) : value;
    });
    const shape = values.slice(cells.length);
    const hashes = this.#hasher.hashesOf(cells, asRead ? shape.map((cell) => cell && asRead(cell)) : shape);
    const version = versionText({ ...hashes, stored } as RowVersion);
    this.#sum = (this.#sum + Number.parseInt(stored, 16)) % HASH_MODULUS;
    return columns.length > 0 ? [...cells, ...shape, version] : [...cells, version, ...shape];
  }
}
