// What an import records of each row that it writes.
import type { Queryable, Transaction } from '../../database/database.ts';
import { arrayOf, columnOf, identifier, select } from '../../database/sql.ts';
import { sqlFile } from '../../database/sql-file.ts';
import type { LayerData } from '../../layers/layer-data.ts';
import type { Column, TableInfo } from '../../layers/table.ts';
import { prepareForBulkWork } from '../session.ts';
import { MISSING, STORED } from '../work-tables.ts';
import { historyTables } from './own-tables.ts';
import { fingerprintColumns, fingerprintSql, hasKeySql, restorableColumns, textArraySql } from './row-identity.ts';
import { type Beneath, comparedColumns, isBeneathSql, originName, watchRows } from './watched-rows.ts';

export interface Recording {
  readonly importId: string;
  readonly table: TableInfo;
  readonly hasRules: boolean;
  /** The layer's columns under each fingerprint. A view's hidden ones follow them. */
  readonly compared: Column[];
  /** The layer's columns in each row's previous values. A view's hidden ones follow them too. */
  readonly previous: Column[];
  readonly beneath?: Beneath;
  /** The rows, with all those columns. */
  readonly sql: string;
}

/** With `deletes`, the previous values must be enough to make a row anew. */
export async function planRecording(
  database: Queryable,
  target: LayerData,
  { importId, deletes }: { importId: string; deletes: boolean },
): Promise<Recording> {
  const { table } = target;
  const previous = deletes ? table.columns.filter(({ isGenerated }) => !isGenerated) : restorableColumns(table);
  const plain = { importId, table, previous, hasRules: false, compared: fingerprintColumns(table), sql: table.sql };
  if (!table.hasTriggers) return plain;
  const watched = await watchRows(database, target);
  const { lineage, beneath, sql } = watched;
  return { ...plain, hasRules: lineage.hasRules, compared: comparedColumns(watched), beneath, sql };
}

/** The values of the row `alias`, before it is changed, as one text. */
export function previousValuesSql({ previous, beneath }: Recording, alias: string): string {
  const shown = textArraySql(previous, alias);
  const leftOut = [...(beneath?.hidden ?? []), beneath?.metadata].filter((column) => column !== undefined);
  if (!beneath || leftOut.length === 0) return shown;
  const texts = leftOut.map((column) => `${columnOf('b', originName(column))}::text`);
  const hidden = select({
    columns: [arrayOf(texts, 'text')],
    from: `${beneath.table.sql} b`,
    where: isBeneathSql(beneath, 'b', alias),
  });
  return `(${shown}::text[] || (${hidden}))::text`;
}

/** Comes before the rows in `MISSING` are deleted or set. */
export async function recordMissingRows(
  transaction: Transaction,
  recording: Recording,
  { isDeleting }: { isDeleting: boolean },
): Promise<void> {
  const { importId, table } = recording;
  const rows = select({
    columns: { key: MISSING.key, previous: previousValuesSql(recording, STORED) },
    from: `${MISSING.from} JOIN ${table.sql} AS ${STORED} ON ${hasKeySql(table.rowKeys, STORED, MISSING.key)}`,
  });
  const statement = sqlFile('history/record-missing-rows', { ...(await historyTables(transaction)), rows });
  await transaction.query(statement, [importId, isDeleting]);
}

/** With `hasCalledFunction`, some of a table's new rows may have been deleted on purpose. */
export async function refreshFingerprints(
  transaction: Transaction,
  recording: Recording,
  { hasCalledFunction = false } = {},
): Promise<void> {
  const { importId, table, compared, beneath } = recording;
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

/**
 * Comes after the write. An undo must compare with what triggers and the editor's function have left, and must find
 * each row by its key.
 */
export async function finishRecording(
  transaction: Transaction,
  recording: Recording,
  { hasCalledFunction }: { hasCalledFunction: boolean },
): Promise<void> {
  const { table } = recording;
  const isSettled = table.hasPrimaryKey && !table.hasTriggers && !hasCalledFunction;
  if (!isSettled && table.rowKeys.length > 0) await refreshFingerprints(transaction, recording, { hasCalledFunction });
}
