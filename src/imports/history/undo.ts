import type { Transaction, WorkOptions } from '../../database/database.ts';
import { sqlFile } from '../../database/sql-file.ts';
import type { LayerData } from '../../layers/layer-data.ts';
import type { Column, TableInfo } from '../../layers/table.ts';
import { phrase } from '../../messages/phrase.ts';
import { prepareForBulkWork } from '../session.ts';
import { refuseChanged } from './changed-rows.ts';
import { refuseReferenced } from './references.ts';
import { revert, type UndoCounts } from './revert.ts';
import { lockTable } from './table-lock.ts';
import { type UndoWork, undoRefused, WRITTEN } from './undo-work.ts';

interface Recorded {
  table_schema: string;
  table_name: string;
  key_columns: string[];
  fingerprint_columns: string[];
  previous_columns: string[];
  undone_at: Date | null;
}

function columnsNamed(table: TableInfo, names: string[]): Column[] {
  return names.map((name) => {
    const column = table.columns.find((candidate) => candidate.name === name);
    if (!column) throw undoRefused(phrase('history.lostColumn', { column: name }));
    return column;
  });
}

async function openWork(transaction: Transaction, table: TableInfo, id: string): Promise<UndoWork> {
  const { rows } = await transaction.query<Recorded>('SELECT * FROM qgs_actions.imports WHERE id = $1 FOR UPDATE', [
    id,
  ]);
  const record = rows[0] as Recorded;
  if (record.undone_at) throw undoRefused(phrase('history.alreadyUndone'));
  if (record.key_columns.length === 0) throw undoRefused(phrase('history.noKey'));
  if (record.table_schema !== table.schema || record.table_name !== table.name) {
    throw undoRefused(phrase('history.otherTable'));
  }
  const keys = columnsNamed(table, record.key_columns);
  const compared = columnsNamed(table, record.fingerprint_columns);
  await transaction.query(sqlFile('history/load-written', { written: WRITTEN }), [id]);
  await transaction.script(`ANALYZE ${WRITTEN}`);
  return { transaction, table, keys, compared, previous: record.previous_columns };
}

async function markUndone(transaction: Transaction, id: string, login: string): Promise<void> {
  await transaction.query('DELETE FROM qgs_actions.import_rows WHERE import_id = $1', [id]);
  await transaction.query('UPDATE qgs_actions.imports SET undone_at = now(), undone_by = $2 WHERE id = $1', [
    id,
    login,
  ]);
}

/** Removes what an import inserted and restores what it updated: all of it, or nothing. */
export function undoImport(
  { database, table }: LayerData,
  id: string,
  login: string,
  options: WorkOptions,
): Promise<UndoCounts> {
  return database.transaction({ ...options, bulk: true, resetSession: true }, async (transaction) => {
    await prepareForBulkWork(transaction);
    await lockTable(transaction, table);
    const work = await openWork(transaction, table, id);
    await refuseChanged(work);
    await refuseReferenced(work);
    const counts = await revert(work);
    await markUndone(transaction, id, login);
    return counts;
  });
}
