import PgBoss from 'pg-boss';
import type { Database, Queryable, Transaction } from '../database/database.ts';
import { changeSchema, tableExists } from '../database/install.ts';

const SCHEMA = 'qgs_actions_queue';
const QUEUE = 'jobs';

/** pg-boss on one of our transactions. It is never started: heartbeats and expiry are ours. */
function bossOn(transaction: Queryable): PgBoss {
  const db = {
    executeSql: (text: string, values: unknown[] = []) =>
      transaction.query(
        text,
        values.map((value) => (value ?? null) as string),
      ),
  };
  return new PgBoss({ db, schema: SCHEMA });
}

/** Says whether it had to. */
export async function installQueue(database: Database): Promise<boolean> {
  if (await tableExists(database, SCHEMA, 'job')) return false;
  return changeSchema(database, async (transaction) => {
    if (await tableExists(transaction, SCHEMA, 'job')) return false;
    // Its script brings its own transaction, and has to run in ours.
    await transaction.script(PgBoss.getConstructionPlans(SCHEMA).replace(/^\s*BEGIN;|COMMIT;\s*$/g, ''));
    await bossOn(transaction).createQueue(QUEUE);
    return true;
  });
}

export async function enqueue(
  transaction: Transaction,
  id: string,
  { priority = 0, delaySeconds = 0 } = {},
): Promise<void> {
  const queued = await bossOn(transaction).send(
    QUEUE,
    {},
    { id, priority, ...(delaySeconds > 0 ? { startAfter: delaySeconds } : {}) },
  );
  if (!queued) throw new Error('pg-boss did not queue the job');
}

/** Takes the next job off the queue. No other transaction gets the same one. */
export async function dequeue(transaction: Transaction): Promise<string | undefined> {
  const boss = bossOn(transaction);
  const [next] = await boss.fetch(QUEUE);
  if (next) await boss.deleteJob(QUEUE, next.id);
  return next?.id;
}

export async function withdraw(transaction: Transaction, id: string): Promise<void> {
  await bossOn(transaction).deleteJob(QUEUE, id);
}
