import { allOf, identifier, literal } from '../database/sql.ts';
import { integerBits } from '../layers/feature-id.ts';
import { isRejectedSql } from './findings.ts';
import { isMatchedRowSql, updatedColumns } from './matching.ts';
import type { Plan } from './plan.ts';
import { METADATA_COLUMN } from './settings.ts';
import { MATCHES, STAGED } from './work-tables.ts';

export interface Stamp {
  importId: string;
  login: string;
  /** The database's local time, such as `2023-01-18T16:56:27`. */
  time: string;
}

/** The INSERT and the UPDATE of an import, for the write itself and for trying it. */
export class Statements {
  readonly #plan: Plan;
  readonly #stamp: Stamp;
  readonly #hasInvalid: boolean;

  constructor(plan: Plan, stamp: Stamp, hasInvalid: boolean) {
    this.#plan = plan;
    this.#stamp = stamp;
    this.#hasInvalid = hasInvalid;
  }

  get inserts(): boolean {
    return this.#plan.input.settings.import_type !== 'update';
  }

  get updates(): boolean {
    return this.#plan.input.settings.import_type !== 'insert' && updatedColumns(this.#plan).length > 0;
  }

  isValidSql(line = 's._line'): string {
    return this.#hasInvalid ? `NOT ${isRejectedSql(this.#plan, line)}` : 'true';
  }

  get isInsertedSql(): string {
    const isNew =
      this.#plan.input.settings.import_type === 'upsert' &&
      `NOT EXISTS (SELECT FROM ${MATCHES} m WHERE m.line = s._line)`;
    return this.inserts ? allOf(this.isValidSql(), isNew) : 'false';
  }

  get isWrittenSql(): string {
    if (this.#plan.input.settings.import_type === 'insert') return this.isValidSql();
    return `${this.isValidSql()} AND NOT EXISTS (SELECT FROM ${MATCHES} m WHERE m.line = s._line AND NOT m.changed)`;
  }

  /** `rows` is a subquery of staged rows. A trial takes its keys from the far end, so that no sequence moves. */
  insert(rows: string, { isTrial = false } = {}): string {
    const plan = this.#plan;
    const { table } = plan.input.target;
    const serials = isTrial
      ? table.columns.filter((column) => column.isSerial && integerBits(column) && !plan.written.includes(column))
      : [];
    const values = [
      ...plan.written.map((column) => [column.name, plan.valueSql(column)]),
      ...serials.map((column) => [column.name, `${2n ** BigInt((integerBits(column) as number) - 1) - 1n} - s._line`]),
      ...this.#metadata('I'),
    ] as [string, string][];
    return `INSERT INTO ${table.sql} AS t (${values.map(([name]) => identifier(name))}) OVERRIDING SYSTEM VALUE
      SELECT ${values.map(([, value]) => value)} FROM (${rows}) s`;
  }

  /** `previous` is an expression over the row `old`, which RETURNING can then give as `m.previous`. */
  update(where = 'true', { previous }: { previous?: string } = {}): string {
    const plan = this.#plan;
    const { table } = plan.input.target;
    const values = [
      ...updatedColumns(plan).map((column) => [column.name, plan.valueSql(column)]),
      ...this.#metadata('U'),
    ] as [string, string][];
    // Locking first makes `previous` the very version that is overwritten, whoever else is editing.
    const matches = previous
      ? `(SELECT m.*, ${previous} AS previous FROM ${MATCHES} m JOIN ${table.sql} old ON ${isMatchedRowSql(plan, 'old')}
          WHERE m.changed ${table.isTable ? 'FOR NO KEY UPDATE OF old' : ''})`
      : MATCHES;
    return `UPDATE ${table.sql} t SET ${values.map(([name, value]) => `${identifier(name)} = ${value}`)}
      FROM ${matches} m JOIN ${STAGED} s ON s._line = m.line
      WHERE m.changed AND ${isMatchedRowSql(plan, 't')} AND ${this.isValidSql()} AND ${where}`;
  }

  #metadata(action: 'I' | 'U'): [string, string][] {
    const column = this.#plan.input.target.table.columns.find(({ name }) => name === METADATA_COLUMN);
    const { importId, login, time } = this.#stamp;
    const metadata = {
      import_login: login,
      // Editors' reports group rows by this name of Lizmap's, though no such table exists here.
      import_temp_table: `temp_${Date.parse(`${time}Z`) / 1000}_target`,
      import_time: time,
      action,
      import_id: importId,
    };
    return column ? [[METADATA_COLUMN, `${literal(JSON.stringify(metadata))}::${column.castType}`]] : [];
  }
}
