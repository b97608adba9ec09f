import type { Transaction } from '../../database/database.ts';
import { sqlFile } from '../../database/sql-file.ts';
import type { TableInfo } from '../../layers/table.ts';

/**
 * Imports and undos of one table take turns, through whichever view or partition, so that each sees all of the one
 * before. Readers and editors go on.
 */
export async function lockTable(transaction: Transaction, table: TableInfo): Promise<void> {
  await transaction.query(sqlFile('history/lock-tables'), [table.oid ?? 0]);
}
