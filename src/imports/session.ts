import type { Transaction } from '../database/database.ts';
import { sqlFile } from '../database/sql-file.ts';

/** For statements that each run once, over many rows. */
export async function prepareForBulkWork(transaction: Transaction): Promise<void> {
  await transaction.script(sqlFile('imports/prepare-session'));
}
