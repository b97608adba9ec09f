// Records which rows an import writes, so that it can be undone.
import type { Transaction } from '../../database/database.ts';
import { columnOf, list } from '../../database/sql.ts';
import { sqlFile } from '../../database/sql-file.ts';
import { integerBits } from '../../layers/feature-id.ts';
import type { Column, TableInfo } from '../../layers/table.ts';
import { STORED } from '../work-tables.ts';
import { fingerprintColumns, fingerprintSql, hasKeySql, keySql } from './row-identity.ts';

export interface RecordedWrite {
  importId: string;
  /** An INSERT or an UPDATE of the table under the alias `STORED`, without RETURNING. */
  statement: string;
  /** For an update: the expression that gives a row's former values. */
  previous?: string;
  /** How many of the first keys to give back. */
  mostKeys: number;
}

function returnedKeySql(keys: Column[]): string {
  const [first] = keys as [Column];
  // Gathered as numbers, keys take less memory and time.
  const isOneInteger = keys.length === 1 && integerBits(first);
  return isOneInteger ? `${columnOf(STORED, first)}::${first.baseType}` : keySql(keys, STORED);
}

/** Runs the write. Gives the number of rows written, and the first keys in the order of writing. */
export async function writeAndRecord(
  transaction: Transaction,
  table: TableInfo,
  { importId, statement, previous, mostKeys }: RecordedWrite,
): Promise<{ count: number; keys: string[] }> {
  if (table.rowKeys.length === 0) return { count: (await transaction.query(statement)).rowCount, keys: [] };
  const query = sqlFile('history/record-written-rows', {
    importRows: await transaction.ownTable('import_rows'),
    write: statement,
    returning: list([
      `${returnedKeySql(table.rowKeys)} AS key`,
      `${fingerprintSql(fingerprintColumns(table), STORED)} AS fingerprint`,
      previous && `${previous} AS previous`,
    ]),
    previous: previous ? 'array_agg(previous)' : 'NULL',
    mostKeys,
  });
  const { rows } = await transaction.query<{ count: number; keys: string[] }>(query, [importId]);
  return rows[0] as (typeof rows)[number];
}

/** After triggers or the editor's function, which may have changed the rows, an undo must compare with what they left. */
export async function refreshFingerprints(transaction: Transaction, table: TableInfo, importId: string): Promise<void> {
  if (table.rowKeys.length === 0) return;
  const statement = sqlFile('history/refresh-fingerprints', {
    importRows: await transaction.ownTable('import_rows'),
    table: table.sql,
    fingerprint: fingerprintSql(fingerprintColumns(table), STORED),
    hasKey: hasKeySql(table.rowKeys, STORED, 'written.key'),
  });
  await transaction.query(statement, [importId]);
}
