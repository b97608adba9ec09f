// Every change of a job's state. Each is one transaction, with the change of its entry in the queue.
import { Failure } from '../common/failure.ts';
import type { Database, Transaction } from '../database/database.ts';
import { phrase, type Wording } from '../messages/phrase.ts';
import { inEnglish } from '../messages/render.ts';
import { deleteInputFiles, type FileContent, saveFile } from './files.ts';
import { dismissal, type Job, type JobStatus, type StoredOutput, wordingOf } from './job.ts';
import { cancelEntry, completeEntry, dequeue, ENTRIES, enqueue, failEntry, renewLease } from './queue.ts';
import { appendLog, logLine, storable } from './store.ts';

export interface Ending {
  failure?: Failure;
  message?: Wording;
  outputs?: Record<string, StoredOutput>;
  files?: FileContent[];
  annexes?: FileContent[];
  log?: string[];
}

/** What a worker learns from a heartbeat. */
export type Standing = 'wanted' | 'dismissed' | 'lost';

/** A job whose attempt and status are still those that were read. */
const IS_UNCHANGED = 'id = $1 AND attempt = $2 AND status = $3';

function asJson(value: unknown): string | null {
  return value ? JSON.stringify(value) : null;
}

/** The values of the columns `message` and `wording`. */
function messageColumns(wording: Wording): [string, string | null] {
  return [storable(inEnglish(wording)), typeof wording === 'string' ? null : asJson(wording)];
}

function statusAfter({ failure }: Ending): JobStatus {
  if (!failure) return 'successful';
  return failure.code === 'cancelled' ? 'dismissed' : 'failed';
}

async function end(transaction: Transaction, job: Job, ending: Ending): Promise<Job | undefined> {
  const { failure, message = phrase('jobs.done'), outputs, files = [], annexes = [], log = [] } = ending;
  const { rows } = await transaction.query<Job>(
    `UPDATE qgs_actions.jobs
     SET status = $4, message = $5, wording = $6::text::json, outputs = $7::text::json, failure = $8::text::json,
         progress = CASE $4 WHEN 'successful' THEN 100 ELSE progress END,
         updated = now(), finished = now(), expires = clock_timestamp() + make_interval(secs => expire_seconds)
     WHERE ${IS_UNCHANGED}
     RETURNING *`,
    [
      job.id,
      job.attempt,
      job.status,
      statusAfter(ending),
      ...messageColumns(failure?.detail ?? message),
      asJson(outputs),
      asJson(failure?.toBody({ withCause: true })),
    ],
  );
  const [ended] = rows;
  if (!ended) return undefined;
  await deleteInputFiles(transaction, job.id);
  for (const file of files) await saveFile(transaction, job.id, 'output', file);
  for (const annex of annexes) await saveFile(transaction, job.id, 'input', annex);
  await appendLog(transaction, job.id, [...log, logLine(`${ended.status}: ${ended.message}`)]);
  return ended;
}

/** For a job whose worker stopped or died under it: it waits for its retry if that is safe, and else fails. */
async function recordLoss(transaction: Transaction, job: Job, hasRetry: boolean): Promise<void> {
  if (!hasRetry || !job.request.isRepeatable || job.stop_requested) {
    const failure = job.stop_requested ? dismissal() : new Failure('worker_lost', phrase('jobs.workerLost'));
    await end(transaction, job, { failure });
    return;
  }
  const message = phrase('jobs.willRunAgain');
  const { rowCount } = await transaction.query(
    `UPDATE qgs_actions.jobs SET status = 'accepted', progress = 0, message = $4, wording = $5::text::json
     WHERE ${IS_UNCHANGED}`,
    [job.id, job.attempt, job.status, ...messageColumns(message)],
  );
  if (rowCount > 0) await appendLog(transaction, job.id, [logLine(inEnglish(message))]);
}

async function start(transaction: Transaction, id: string): Promise<Job | undefined> {
  // pg-boss may hand out a retry before the loss is in the record.
  const lost = await transaction.query<Job>("SELECT * FROM qgs_actions.jobs WHERE id = $1 AND status = 'running'", [
    id,
  ]);
  if (lost.rows[0]) await recordLoss(transaction, lost.rows[0], true);
  const { rows } = await transaction.query<Job>(
    `UPDATE qgs_actions.jobs SET status = 'running', attempt = attempt + 1, started = now(), updated = now()
     WHERE id = $1 AND status = 'accepted'
     RETURNING *`,
    [id],
  );
  return rows[0];
}

export function claimJob(database: Database, leaseSeconds: number, exceptLanes: string[]): Promise<Job | undefined> {
  return database.transaction({}, async (transaction) => {
    while (true) {
      const id = await dequeue(transaction, exceptLanes);
      if (!id) return undefined;
      const job = await start(transaction, id);
      if (job) {
        await renewLease(transaction, job, leaseSeconds);
        return job;
      }
      await completeEntry(transaction, id);
    }
  });
}

export function beat(database: Database, job: Job, leaseSeconds: number, log: string[]): Promise<Standing> {
  return database.transaction({}, async (transaction) => {
    if (!(await renewLease(transaction, job, leaseSeconds))) return 'lost';
    const { rows } = await transaction.query<Pick<Job, 'stop_requested'>>(
      `UPDATE qgs_actions.jobs SET progress = $4, message = $5, wording = $6::text::json, updated = now()
       WHERE ${IS_UNCHANGED}
       RETURNING stop_requested`,
      [job.id, job.attempt, job.status, job.progress, ...messageColumns(wordingOf(job))],
    );
    if (!rows[0]) return 'lost';
    await appendLog(transaction, job.id, log);
    return rows[0].stop_requested ? 'dismissed' : 'wanted';
  });
}

/** Undefined when the job is no longer this worker's. */
export function finishJob(
  database: Database,
  job: Job,
  leaseSeconds: number,
  ending: Ending,
): Promise<Job | undefined> {
  return database.transaction({}, async (transaction) => {
    // If the entry has just expired, its retry finds the job ended, and does nothing.
    if (await renewLease(transaction, job, leaseSeconds)) await completeEntry(transaction, job.id);
    return end(transaction, job, ending);
  });
}

/** Ends a job that no worker has taken yet. Undefined if one has meanwhile. */
export function cancelWaiting(database: Database, job: Job, failure: Failure): Promise<Job | undefined> {
  return database.transaction({}, async (transaction) => {
    const waiting = await transaction.query(
      `SELECT FROM ${ENTRIES} entry WHERE id = $1 AND state < 'active' FOR UPDATE`,
      [job.id],
    );
    if (waiting.rowCount > 0) await cancelEntry(transaction, job.id);
    return end(transaction, job, { failure });
  });
}

/** Gives up a job that this worker could not bring to an end. */
export function abandonJob(database: Database, job: Job, leaseSeconds: number): Promise<void> {
  return database.transaction({}, async (transaction) => {
    if (!(await renewLease(transaction, job, leaseSeconds))) return;
    await failEntry(transaction, job.id);
    const retry = await transaction.query(`SELECT FROM ${ENTRIES} entry WHERE id = $1 AND state = 'retry'`, [job.id]);
    await recordLoss(transaction, job, retry.rowCount > 0);
  });
}

/**
 * Puts into the records what pg-boss has decided about the jobs of lost workers, and gives those jobs.
 * A job without an entry gets a new one: version 0.1 removed the entry of a job that it started.
 */
export function recordLosses(database: Database, leaseSeconds: number): Promise<Job[]> {
  return database.transaction({}, async (transaction) => {
    await transaction.query("SELECT pg_advisory_xact_lock(hashtext('qgs_actions.losses'))");
    const { rows } = await transaction.query<Job & { entry_state: string | null }>(
      `SELECT job.*, entry.state::text AS entry_state
       FROM qgs_actions.jobs job LEFT JOIN ${ENTRIES} entry USING (id)
       WHERE (job.status = 'running' AND entry.state <> 'active')
          OR (job.status IN ('accepted', 'running') AND entry.id IS NULL
              AND job.updated < now() - make_interval(secs => $1))`,
      [leaseSeconds],
    );
    for (const job of rows) {
      if (job.entry_state === null) await enqueue(transaction, job);
      if (job.status === 'running') await recordLoss(transaction, job, job.entry_state !== 'failed');
    }
    return rows;
  });
}
