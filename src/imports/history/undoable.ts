// Whether an import can be undone at all. Only the undo itself finds out what has happened to its rows since.
import type { Queryable, Transaction } from '../../database/database.ts';
import { sqlFile } from '../../database/sql-file.ts';
import { type Phrase, phrase } from '../../messages/phrase.ts';
import type { Counts } from '../report/report.ts';

/** A row of `qgs_actions.imports`. Until that table is migrated, the optional parts are absent. */
export interface StoredImport {
  table_schema: string;
  table_name: string;
  key_columns: string[];
  fingerprint_columns: string[];
  previous_columns: string[];
  hidden_columns?: string[] | null;
  has_lost_rows?: boolean;
  undone_at: unknown;
  report: Counts;
}

/** What a table or view takes from the role. */
interface Rights {
  schema: string;
  name: string;
  mayDelete: boolean;
  mayInsert: boolean;
  mayUpdate: boolean;
}

export async function readRights(database: Queryable, records: StoredImport[]): Promise<Rights[]> {
  const schemas = records.map((record) => record.table_schema);
  const names = records.map((record) => record.table_name);
  return (await database.query<Rights>(sqlFile('history/undo-rights'), [schemas, names])).rows;
}

export function whyNotUndoable(record: StoredImport, allRights: Rights[]): Phrase | undefined {
  if (record.undone_at) return phrase('history.alreadyUndone');
  if (record.key_columns.length === 0) return phrase('history.noKey');
  if (record.has_lost_rows) return phrase('history.lostRows');
  const rights = allRights.find(({ schema, name }) => schema === record.table_schema && name === record.table_name);
  if (!rights) return phrase('history.otherTable');
  const { inserted, updated, deleted } = record.report;
  const isAllowed =
    (inserted === 0 || rights.mayDelete) && (updated === 0 || rights.mayUpdate) && (!deleted || rights.mayInsert);
  return isAllowed ? undefined : phrase('history.notRevertible');
}

/** Locks the import's record until the transaction ends. */
export async function lockRecord(
  transaction: Transaction,
  id: string,
): Promise<{ record: StoredImport; hindrance?: Phrase }> {
  const query = `SELECT * FROM ${await transaction.ownTable('imports')} WHERE id = $1 FOR UPDATE`;
  const { rows } = await transaction.query<StoredImport>(query, [id]);
  const record = rows[0] as StoredImport;
  return { record, hindrance: whyNotUndoable(record, await readRights(transaction, rows)) };
}

export async function isUndoable(transaction: Transaction, id: string): Promise<boolean> {
  return !(await lockRecord(transaction, id)).hindrance;
}
