// What the steps of an undo share.
import { Failure } from '../../common/failure.ts';
import type { Transaction } from '../../database/database.ts';
import { type Phrase, phrase, sentences } from '../../messages/phrase.ts';
import { hasKeySql } from './row-identity.ts';
import type { WatchedColumn, WatchedRows } from './watched-rows.ts';

/** The import's rows: `key`, `fingerprint`, `is_deleted`, and for all but an inserted one `previous`. Its alias is `u`. */
export const WRITTEN = 'pg_temp.qgs_written';

/** Rows that are about to be removed, or to get their previous values back. */
export interface Reversal {
  readonly transaction: Transaction;
  readonly watched: WatchedRows;
  readonly keys: WatchedColumn[];
  /** A table or subquery with `key`, `is_deleted`, and `previous`, which is NULL for a row to remove. Its alias is `u`. */
  readonly rows: string;
  /** The column of each item of `previous`, unless it has been dropped since. */
  readonly previous: (WatchedColumn | undefined)[];
}

export interface UndoWork extends Reversal {
  /** The columns under each fingerprint. */
  readonly compared: WatchedColumn[];
  /** They include those that a view does not show. */
  readonly comparesHidden: boolean;
  readonly hasDeleted: boolean;
  /** The rows that the user may change, if a login filter limits them. */
  readonly editableRows?: string;
  readonly naming: Naming;
}

/** What messages may tell of a row. */
export interface Naming {
  /** The user's own id, unless it is hidden or not stored. */
  readonly idColumn?: WatchedColumn;
  readonly showsKey: boolean;
  /** The rows whose id the user may read. */
  readonly readableRows: string;
}

export function undoRefused(reason: Phrase, cause?: unknown): Failure {
  return new Failure('undo_refused', sentences(reason, phrase('history.nothingUndone')), { cause });
}

/** Each row `u` beside its stored row `t`. */
export function withStoredSql({ rows, watched, keys }: Reversal): string {
  return `${rows} u JOIN ${watched.sql} t ON ${hasKeySql(keys, 't', 'u.key')}`;
}

/** The text that the column had before the import, in the row `u`, if that was recorded. */
export function previousTextSql({ previous }: Reversal, column: WatchedColumn): string | undefined {
  return previous.includes(column) ? `u.previous[${previous.indexOf(column) + 1}]` : undefined;
}

export function previousValueSql(reversal: Reversal, column: WatchedColumn): string | undefined {
  const text = previousTextSql(reversal, column);
  return text && `${text}::${column.castType}`;
}
