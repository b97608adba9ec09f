// pg-boss orders the jobs, expires those of lost workers, retries them, and cleans up after itself.
import PgBoss from 'pg-boss';
import type { Database, Queryable, SqlValue, Transaction } from '../database/database.ts';
import { changeSchema, tableExists } from '../database/install.ts';
import type { Job } from './job.ts';

const SCHEMA = 'qgs_actions_queue';
const QUEUE = 'jobs';
const MOST_RETRIES = 2;
const MAINTENANCE_SECONDS = 2;

/** pg-boss's entries of our queue. An entry has the id of its job. */
export const ENTRIES = `(SELECT * FROM ${SCHEMA}.job WHERE name = '${QUEUE}')`;

function connectionTo(database: Queryable): PgBoss.Db {
  return {
    executeSql(text: string, values: unknown[] = []) {
      return database.query(text, values.map((value) => value ?? null) as SqlValue[]);
    },
  };
}

/** pg-boss within one of our transactions, so that a job and its entry change together. */
function bossOn(transaction: Transaction): PgBoss {
  return new PgBoss({ db: connectionTo(transaction), schema: SCHEMA });
}

/** pg-boss's scripts bring their own transaction, and have to run in ours. */
const OWN_TRANSACTION = /^\s*BEGIN;|COMMIT;\s*$/g;

/** Says whether it had to. */
export async function installQueue(database: Database): Promise<boolean> {
  if (await tableExists(database, SCHEMA, 'job')) return false;
  return changeSchema(database, async (transaction) => {
    if (await tableExists(transaction, SCHEMA, 'job')) return false;
    await transaction.script(PgBoss.getConstructionPlans(SCHEMA).replace(OWN_TRANSACTION, ''));
    await bossOn(transaction).createQueue(QUEUE);
    return true;
  });
}

export interface Supervision {
  /** Runs in the transaction of each step of the maintenance, before it. */
  beforeStep(transaction: Transaction): Promise<void>;
  afterMaintenance(): void;
  onError(error: Error): void;
}

/** Starts pg-boss's maintenance. Of all the processes that share a database, one at a time performs it. */
export function superviseQueue(database: Database, supervision: Supervision): Promise<PgBoss> {
  const statements = connectionTo(database);
  const db: PgBoss.Db = {
    async executeSql(text, values) {
      const script = text.replace(OWN_TRANSACTION, '');
      if (script === text) return statements.executeSql(text, values);
      await database.transaction({}, async (transaction) => {
        await supervision.beforeStep(transaction);
        await transaction.script(script);
      });
      return { rows: [] };
    },
  };
  const boss = new PgBoss({
    db,
    schema: SCHEMA,
    migrate: false,
    schedule: false,
    maintenanceIntervalSeconds: MAINTENANCE_SECONDS,
  });
  boss.on('error', supervision.onError);
  boss.on('maintenance', supervision.afterMaintenance);
  return boss.start();
}

export async function enqueue(
  transaction: Transaction,
  job: Pick<Job, 'id' | 'request'>,
  { priority = 0, delaySeconds = 0 } = {},
): Promise<void> {
  const retryLimit = job.request.isRepeatable ? MOST_RETRIES : 0;
  const options = { id: job.id, priority, retryLimit, startAfter: delaySeconds || undefined };
  if (!(await bossOn(transaction).send(QUEUE, {}, options))) throw new Error('pg-boss did not queue the job');
}

/**
 * Version 10 cannot be asked to leave entries out. But it fetches only those that were due before the transaction
 * began, so these are hidden from this transaction alone. Says whether any other entry is due.
 */
async function passOverLanes(transaction: Transaction, lanes: string[]): Promise<boolean> {
  const due = `
    FROM ${SCHEMA}.job entry JOIN qgs_actions.jobs job USING (id)
    WHERE entry.state < 'active' AND entry.start_after < now()`;
  const others = await transaction.query(`SELECT ${due} AND (job.lane = ANY ($1)) IS NOT TRUE LIMIT 1`, [lanes]);
  if (others.rowCount === 0) return false;
  await transaction.query(
    `UPDATE ${SCHEMA}.job SET start_after = now()
     WHERE id IN (SELECT id ${due} AND job.lane = ANY ($1) FOR UPDATE OF entry SKIP LOCKED)`,
    [lanes],
  );
  return true;
}

/** Makes the next entry active, and gives its id. No other transaction gets the same one. */
export async function dequeue(transaction: Transaction, exceptLanes: string[]): Promise<string | undefined> {
  if (exceptLanes.length > 0 && !(await passOverLanes(transaction, exceptLanes))) return undefined;
  const [entry] = await bossOn(transaction).fetch(QUEUE);
  return entry?.id;
}

/**
 * Version 10 has no heartbeat: it expires an active entry a fixed time after its start. So this moves the start.
 * Says whether the entry is still active for this attempt, and then locks it. Lock an entry before its job.
 */
export async function renewLease(transaction: Transaction, job: Job, seconds: number): Promise<boolean> {
  const { rowCount } = await transaction.query(
    `UPDATE ${SCHEMA}.job entry SET started_on = clock_timestamp(), expire_in = make_interval(secs => $3)
     FROM qgs_actions.jobs job
     WHERE job.id = $1 AND job.attempt = $2 AND entry.name = '${QUEUE}' AND entry.id = $1 AND entry.state = 'active'`,
    [job.id, job.attempt, seconds],
  );
  return rowCount > 0;
}

/** For a job that has ended in any way, and so must not be retried. */
export async function completeEntry(transaction: Transaction, id: string): Promise<void> {
  await bossOn(transaction).complete(QUEUE, id);
}

/** pg-boss retries the entry if it has retries left. */
export async function failEntry(transaction: Transaction, id: string): Promise<void> {
  await bossOn(transaction).fail(QUEUE, id);
}

export async function cancelEntry(transaction: Transaction, id: string): Promise<void> {
  await bossOn(transaction).cancel(QUEUE, id);
}
