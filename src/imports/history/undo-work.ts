// What the steps of an undo share.
import { Failure } from '../../common/failure.ts';
import type { Transaction } from '../../database/database.ts';
import { select } from '../../database/sql.ts';
import type { Column, TableInfo } from '../../layers/table.ts';
import { type Phrase, phrase, sentences } from '../../messages/phrase.ts';

/** The import's rows: `key`, `fingerprint`, and for an updated one `previous`. Its alias is `u`. */
export const WRITTEN = 'pg_temp.qgs_written';
const MOST_NAMED = 20;

export interface UndoWork {
  readonly transaction: Transaction;
  readonly table: TableInfo;
  readonly keys: Column[];
  /** The columns under each fingerprint. */
  readonly compared: Column[];
  /** The names of the columns in `previous`. */
  readonly previous: string[];
}

export function undoRefused(reason: Phrase, cause?: unknown): Failure {
  return new Failure('undo_refused', sentences(reason, phrase('history.nothingUndone')), { cause });
}

/** Refuses the undo if the query `keys` finds any row, and names the first ones. */
export async function refuseIfAny(
  transaction: Transaction,
  keys: string,
  explain: (found: { count: number; rows: string[] }) => Phrase,
): Promise<void> {
  const { rows } = await transaction.query<{ key: string; count: number }>(
    select({
      columns: { key: 'key', count: '(count(*) OVER ())::int' },
      from: `(${keys}) found`,
      orderBy: 'length(key), key',
      limit: MOST_NAMED,
    }),
  );
  const count = rows[0]?.count ?? 0;
  if (count === 0) return;
  const names = rows.map(({ key }) => key);
  throw undoRefused(explain({ count, rows: count > MOST_NAMED ? [...names, '…'] : names }));
}

/** The text that the column had before the import, in the written row `u`. */
export function previousTextSql({ previous }: UndoWork, name: string): string {
  return `u.previous[${previous.indexOf(name) + 1}]`;
}
