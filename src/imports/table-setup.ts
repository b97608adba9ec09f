import type { Transaction } from '../database/database.ts';
import { changeSchema } from '../database/install.ts';
import type { LayerData } from '../layers/layer-data.ts';
import type { TableInfo } from '../layers/table.ts';
import { STABLE_TEXT } from './row-identity.ts';
import { METADATA_COLUMN } from './settings.ts';

export function lacksMetadataColumn({ isTable, columns }: TableInfo): boolean {
  return isTable && !columns.some(({ name }) => name === METADATA_COLUMN);
}

/** The only change that is ever made to a user's table. */
export async function addMetadataColumn({ database, table }: LayerData): Promise<void> {
  await changeSchema(database, (transaction) =>
    transaction.query(`ALTER TABLE ${table.sql} ADD COLUMN IF NOT EXISTS ${METADATA_COLUMN} jsonb`),
  );
}

/** Imports and undos of one table take turns, so that each sees all of the one before. Readers and editors go on. */
export async function lockTable(transaction: Transaction, table: TableInfo): Promise<void> {
  await transaction.query("SELECT pg_advisory_xact_lock(hashtext('qgs_actions.table'), $1::oid::int4)", [
    table.oid ?? 0,
  ]);
}

/** For statements that each run once, over many rows. */
export async function prepareForBulkWork(transaction: Transaction): Promise<void> {
  await transaction.script(`${STABLE_TEXT}; SET LOCAL jit = off; SET LOCAL work_mem = '128MB';
    SET LOCAL default_statistics_target = 10; SET LOCAL random_page_cost = 1.5; SET LOCAL cursor_tuple_fraction = 1;
    SET LOCAL client_min_messages = warning`);
}
