import type { Transaction } from '../../database/database.ts';

/** The history's tables, by the names under which this transaction's role reaches them. They fill a SQL file's places. */
export async function historyTables(transaction: Transaction): Promise<{ imports: string; importRows: string }> {
  return { imports: await transaction.ownTable('imports'), importRows: await transaction.ownTable('import_rows') };
}
