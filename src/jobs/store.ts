// Every change of a job's state. Each is one transaction, with the queue's change in it.
import { Failure } from '../common/failure.ts';
import type { Database, Queryable, Transaction } from '../database/database.ts';
import { type FileContent, saveFile } from './files.ts';
import { dismissal, type Job, type JobStatus, type StoredOutput } from './job.ts';
import { dequeue, enqueue, withdraw } from './queue.ts';

export type NewJob = Pick<
  Job,
  'id' | 'process_id' | 'service' | 'login' | 'realm' | 'secret' | 'request' | 'timeout_seconds' | 'expire_seconds'
>;

export interface Ending {
  failure?: Failure;
  message?: string;
  outputs?: Record<string, StoredOutput>;
  files?: FileContent[];
  log?: string[];
}

export interface JobFilter {
  /** Absent: everybody's. */
  owner?: { login: string | null; realm?: string };
  statuses?: string[];
  processIds?: string[];
  created?: [from: Date | null, to: Date | null];
  seconds?: [least: number | null, most: number | null];
  limit: number;
  offset: number;
}

const MOST_ATTEMPTS = 3;
const IS_CURRENT = "id = $1 AND attempt = $2 AND status = 'running'";
const IS_KEPT = '(expires IS NULL OR expires > now())';

const storable = (text: string): string => text.replaceAll('\0', '').slice(0, 10_000);

export function createJob(
  database: Database,
  job: NewJob,
  files: FileContent[],
  options: { queueSize: number; isLarge: boolean; priority?: number; delaySeconds?: number },
): Promise<Job> {
  return database.transaction({ bulk: options.isLarge }, async (transaction) => {
    const { rows } = await transaction.query<Job>(
      `INSERT INTO qgs_actions.jobs (id, process_id, service, login, realm, secret, request, timeout_seconds, expire_seconds)
       VALUES ($1, $2, $3, $4, $5, $6, $7::text::json, $8, $9) RETURNING *`,
      [
        job.id,
        job.process_id,
        job.service,
        job.login,
        job.realm,
        job.secret,
        JSON.stringify(job.request),
        job.timeout_seconds,
        job.expire_seconds,
      ],
    );
    for (const file of files) await saveFile(transaction, job.id, true, file);
    await transaction.query("SELECT pg_advisory_xact_lock(hashtext('qgs_actions.queue'))");
    const waiting = await transaction.query("SELECT FROM qgs_actions.jobs WHERE status = 'accepted'");
    if (waiting.rowCount > options.queueSize) {
      throw new Failure('overloaded', `The queue is full: ${options.queueSize} jobs are waiting. Try again later.`);
    }
    await enqueue(transaction, job.id, options);
    return rows[0] as Job;
  });
}

export async function findJob(database: Queryable, id: string): Promise<Job | undefined> {
  return (await database.query<Job>(`SELECT * FROM qgs_actions.jobs WHERE id = $1 AND ${IS_KEPT}`, [id])).rows[0];
}

export async function listJobs(database: Queryable, filter: JobFilter): Promise<Job[]> {
  const { owner, created = [null, null], seconds = [null, null] } = filter;
  const duration = 'extract(epoch FROM coalesce(finished, now()) - started)';
  const { rows } = await database.query<Job>(
    `SELECT * FROM qgs_actions.jobs
     WHERE ${IS_KEPT} AND ($1 OR login = $2 OR (login IS NULL AND realm = $3))
       AND ($4::text[] IS NULL OR status = ANY ($4)) AND ($5::text[] IS NULL OR process_id = ANY ($5))
       AND created BETWEEN coalesce($6::timestamptz, '-infinity') AND coalesce($7::timestamptz, 'infinity')
       AND ($8::float8 IS NULL OR ${duration} >= $8) AND ($9::float8 IS NULL OR ${duration} <= $9)
     ORDER BY created DESC LIMIT $10 OFFSET $11`,
    [
      ...[!owner, owner?.login ?? null, owner?.realm ?? null, filter.statuses ?? null, filter.processIds ?? null],
      ...created.map((date) => date?.toISOString() ?? null),
      ...[...seconds, filter.limit, filter.offset],
    ],
  );
  return rows;
}

export async function claimJob(database: Database): Promise<Job | undefined> {
  return database.transaction({}, async (transaction) => {
    for (let id = await dequeue(transaction); id; id = await dequeue(transaction)) {
      const { rows } = await transaction.query<Job>(
        `UPDATE qgs_actions.jobs SET status = 'running', attempt = attempt + 1, started = now(), updated = now()
         WHERE id = $1 AND status = 'accepted' RETURNING *`,
        [id],
      );
      if (rows[0]) return rows[0];
    }
    return undefined;
  });
}

async function appendLog(database: Queryable, id: string, lines: string[]): Promise<void> {
  if (lines.length === 0) return;
  await database.query('INSERT INTO qgs_actions.job_logs (job_id, lines) VALUES ($1, $2)', [
    id,
    lines.map(storable).join('\n'),
  ]);
}

export async function readLog(database: Queryable, id: string): Promise<string[]> {
  const { rows } = await database.query<{ lines: string }>(
    'SELECT lines FROM qgs_actions.job_logs WHERE job_id = $1 ORDER BY at',
    [id],
  );
  return rows.map(({ lines }) => lines);
}

/** Says whether the work may go on: not once the job is dismissed, or given to another worker. */
export async function beat(database: Queryable, job: Job, log: string[]): Promise<boolean> {
  const { rows } = await database.query<Pick<Job, 'stop_requested'>>(
    `UPDATE qgs_actions.jobs SET progress = $3, message = $4, updated = now() WHERE ${IS_CURRENT} RETURNING stop_requested`,
    [job.id, job.attempt, job.progress, storable(job.message)],
  );
  if (rows[0]) await appendLog(database, job.id, log);
  return rows[0]?.stop_requested === false;
}

async function end(transaction: Transaction, job: Job, from: JobStatus, ending: Ending): Promise<Job | undefined> {
  const { failure, outputs, files = [], log = [] } = ending;
  const status = !failure ? 'successful' : failure.code === 'cancelled' ? 'dismissed' : 'failed';
  const json = (value: unknown): string | null => (value ? JSON.stringify(value) : null);
  const { rows } = await transaction.query<Job>(
    `UPDATE qgs_actions.jobs SET status = $4, message = $5, outputs = $6::text::json, failure = $7::text::json,
       progress = CASE $4 WHEN 'successful' THEN 100 ELSE progress END, updated = now(), finished = now(),
       expires = clock_timestamp() + make_interval(secs => expire_seconds)
     WHERE id = $1 AND attempt = $2 AND status = $3 RETURNING *`,
    [
      job.id,
      job.attempt,
      from,
      status,
      storable(failure?.message ?? ending.message ?? 'Done'),
      json(outputs),
      json(failure?.toBody({ withCause: true })),
    ],
  );
  if (!rows[0]) return undefined;
  await transaction.query('DELETE FROM qgs_actions.job_files WHERE job_id = $1', [job.id]);
  for (const file of files) await saveFile(transaction, job.id, false, file);
  await appendLog(transaction, job.id, [...log, `${new Date().toISOString()} ${status}: ${rows[0].message}`]);
  return rows[0];
}

/** Undefined when the job is no longer this worker's. */
export function finishJob(database: Database, job: Job, ending: Ending): Promise<Job | undefined> {
  return database.transaction({}, (transaction) => end(transaction, job, 'running', ending));
}

/** Ends a job that no worker has taken yet. */
export function cancelWaiting(database: Database, job: Job, failure: Failure): Promise<Job | undefined> {
  return database.transaction({}, async (transaction) => {
    await withdraw(transaction, job.id);
    return end(transaction, job, 'accepted', { failure });
  });
}

export async function requestStop(database: Queryable, id: string): Promise<void> {
  await database.query('UPDATE qgs_actions.jobs SET stop_requested = true WHERE id = $1', [id]);
}

async function putBack(transaction: Transaction, job: Job, reason: string): Promise<void> {
  const { rowCount } = await transaction.query(
    `UPDATE qgs_actions.jobs SET status = 'accepted', progress = 0, message = $3 WHERE ${IS_CURRENT}`,
    [job.id, job.attempt, reason],
  );
  if (rowCount === 0) return;
  await appendLog(transaction, job.id, [`${new Date().toISOString()} ${reason}`]);
  await enqueue(transaction, job.id, { priority: 9 });
}

/** For a job whose worker stopped or died under it: it runs again if that is safe, and else fails. */
async function abandon(transaction: Transaction, job: Job): Promise<void> {
  if (job.request.isRepeatable && job.attempt < MOST_ATTEMPTS && !job.stop_requested) {
    return putBack(transaction, job, 'Its worker was lost, so it will run again');
  }
  const lost = new Failure(
    'worker_lost',
    'The worker stopped while it ran this job. See whether it took effect before you send it again.',
  );
  await end(transaction, job, 'running', { failure: job.stop_requested ? dismissal() : lost });
}

export function abandonJob(database: Database, job: Job): Promise<void> {
  return database.transaction({}, (transaction) => abandon(transaction, job));
}

/** Deals with the jobs whose heartbeat has stopped, and frees what has expired. Gives those jobs. */
export function sweepJobs(database: Database, lostAfterSeconds: number, aliveIds: string[]): Promise<Job[]> {
  return database.transaction({}, async (transaction) => {
    const { rows } = await transaction.query<Job>(
      `SELECT * FROM qgs_actions.jobs WHERE status = 'running' AND updated < now() - make_interval(secs => $1)
         AND id <> ALL ($2::uuid[]) FOR UPDATE SKIP LOCKED`,
      [lostAfterSeconds, aliveIds],
    );
    for (const job of rows) await abandon(transaction, job);
    await transaction.query(
      'DELETE FROM qgs_actions.jobs WHERE id IN (SELECT id FROM qgs_actions.jobs WHERE expires < now() FOR UPDATE SKIP LOCKED)',
    );
    return rows;
  });
}

export async function deleteJob(database: Queryable, id: string): Promise<void> {
  await database.query('DELETE FROM qgs_actions.jobs WHERE id = $1', [id]);
}
