// `rebuild_indexes`: building an index once is several times quicker than adding each row to it.
import { SqlError, type Transaction } from '../../database/database.ts';
import { sqlFile } from '../../database/sql-file.ts';
import type { Plan } from '../plan/plan.ts';

/** Below this, the gain is not worth keeping readers waiting. */
const FEWEST_ROWS = 10_000;
/** The stored rows are indexed again too, so they must not be many more than the new ones. */
const MOST_STORED_FOR_EACH_NEW = 2;
const LOCK_TIMEOUT = '2s';

interface Index {
  drop: string;
  create: string;
}

async function pays(transaction: Transaction, { target }: Plan, inserted: number): Promise<boolean> {
  // A trigger may search the table for each row, which without the indexes would take far longer.
  if (inserted < FEWEST_ROWS || target.table.hasTriggers || target.table.hasRowSecurity) return false;
  const most = inserted * MOST_STORED_FOR_EACH_NEW;
  const { rowCount } = await transaction.query(`SELECT FROM ${target.table.sql} OFFSET ${most} LIMIT 1`);
  return rowCount === 0;
}

async function lockAndDrop(transaction: Transaction, { target: { table } }: Plan): Promise<Index[]> {
  const listIndexes = async (): Promise<Index[]> =>
    (await transaction.query<Index>(sqlFile('imports/list-rebuildable-indexes'), [table.oid ?? 0])).rows;
  if ((await listIndexes()).length === 0) return [];
  await transaction.script(`SET LOCAL lock_timeout = '${LOCK_TIMEOUT}';
    LOCK TABLE ${table.sql} IN ACCESS EXCLUSIVE MODE;
    SET LOCAL lock_timeout = DEFAULT`);
  // Only under the lock are the definitions sure to be the last ones.
  const indexes = await listIndexes();
  for (const { drop } of indexes) await transaction.script(drop);
  return indexes;
}

async function dropIndexes(transaction: Transaction, plan: Plan, inserted: number): Promise<Index[]> {
  if (!plan.settings.rebuild_indexes || !(await pays(transaction, plan, inserted))) return [];
  try {
    return await transaction.savepoint(() => lockAndDrop(transaction, plan));
  } catch (error) {
    // The table is busy, or something forbids the change. The plain write still works.
    if (error instanceof SqlError) return [];
    throw error;
  }
}

/** Runs the write without the table's non-unique indexes, where the action allows that and it pays. */
export async function withIndexesRebuilt<T>(
  transaction: Transaction,
  plan: Plan,
  inserted: number,
  write: () => Promise<T>,
): Promise<T> {
  const indexes = await dropIndexes(transaction, plan, inserted);
  const result = await write();
  if (indexes.length > 0) await transaction.script("SET LOCAL maintenance_work_mem = '256MB'");
  for (const { create } of indexes) await transaction.script(create);
  return result;
}
