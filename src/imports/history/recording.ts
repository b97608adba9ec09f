// What an import records of each row that it writes.
import type { Queryable, Transaction } from '../../database/database.ts';
import { arrayOf, columnOf, identifier, select } from '../../database/sql.ts';
import { sqlFile } from '../../database/sql-file.ts';
import type { LayerData } from '../../layers/layer-data.ts';
import type { Column, TableInfo } from '../../layers/table.ts';
import { prepareForBulkWork } from '../session.ts';
import { historyTables } from './own-tables.ts';
import { fingerprintColumns, fingerprintSql, hasKeySql, restorableColumns, textArraySql } from './row-identity.ts';
import { type Beneath, comparedColumns, isBeneathSql, originName, watchRows } from './watched-rows.ts';

export interface Recording {
  readonly importId: string;
  readonly table: TableInfo;
  readonly hasRules: boolean;
  /** The layer's columns under each fingerprint. A view's hidden ones follow them. */
  readonly compared: Column[];
  readonly beneath?: Beneath;
  /** The rows, with all those columns. */
  readonly sql: string;
}

export async function planRecording(database: Queryable, target: LayerData, importId: string): Promise<Recording> {
  const { table } = target;
  if (!table.hasTriggers)
    return { importId, table, hasRules: false, compared: fingerprintColumns(table), sql: table.sql };
  const watched = await watchRows(database, target);
  const { lineage, beneath, sql } = watched;
  return { importId, table, hasRules: lineage.hasRules, compared: comparedColumns(watched), beneath, sql };
}

/** The values of the row `alias`, before an update, as one text. */
export function previousValuesSql({ table, beneath }: Recording, alias: string): string {
  const shown = textArraySql(restorableColumns(table), alias);
  if (!beneath?.hidden.length) return shown;
  const hidden = select({
    columns: [
      arrayOf(
        beneath.hidden.map((column) => `${columnOf('b', originName(column))}::text`),
        'text',
      ),
    ],
    from: `${beneath.table.sql} b`,
    where: isBeneathSql(beneath, 'b', alias),
  });
  return `(${shown}::text[] || (${hidden}))::text`;
}

/**
 * Comes after the write. An undo must compare with what triggers and the editor's function have left, and must find
 * each row by its key.
 */
export async function finishRecording(
  transaction: Transaction,
  recording: Recording,
  { hasCalledFunction }: { hasCalledFunction: boolean },
): Promise<void> {
  const { importId, table, compared, beneath } = recording;
  const isSettled = table.hasPrimaryKey && !table.hasTriggers && !hasCalledFunction;
  if (isSettled || table.rowKeys.length === 0) return;
  // The editor's code may have changed the session's settings.
  await prepareForBulkWork(transaction);
  const keys = table.rowKeys.map((key, at) => ({ ...key, name: `key_${at}` }));
  const stored = select({
    columns: [
      ...table.rowKeys.map((key, at) => `${columnOf('s', key)} AS ${identifier(`key_${at}`)}`),
      `${fingerprintSql([...compared, ...(beneath?.hidden ?? [])], 's')} AS fingerprint`,
    ],
    from: `${recording.sql} s`,
  });
  const parts = { ...(await historyTables(transaction)), stored, hasKey: hasKeySql(keys, 't', 'w.key') };
  await transaction.query(sqlFile('history/refresh-fingerprints', parts), [
    importId,
    hasCalledFunction && table.hasPrimaryKey,
  ]);
}
