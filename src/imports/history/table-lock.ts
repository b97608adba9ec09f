import type { Transaction } from '../../database/database.ts';
import type { TableInfo } from '../../layers/table.ts';

/** Imports and undos of one table take turns, so that each sees all of the one before. Readers and editors go on. */
export async function lockTable(transaction: Transaction, table: TableInfo): Promise<void> {
  await transaction.query("SELECT pg_advisory_xact_lock(hashtext('qgs_actions.table'), $1::oid::int4)", [
    table.oid ?? 0,
  ]);
}
