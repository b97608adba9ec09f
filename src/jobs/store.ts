// The records of jobs. `transitions.ts` changes their state.
import type { LoginSource } from '../access/owners.ts';
import { Failure } from '../common/failure.ts';
import type { Database, Queryable, SqlValue } from '../database/database.ts';
import { allOf, anyOf, select } from '../database/sql.ts';
import { phrase } from '../messages/phrase.ts';
import { type FileContent, saveFile } from './files.ts';
import type { Job } from './job.ts';
import { enqueue } from './queue.ts';

export type NewJob = Pick<
  Job,
  | 'id'
  | 'process_id'
  | 'service'
  | 'login'
  | 'login_source'
  | 'realm'
  | 'secret'
  | 'request'
  | 'timeout_seconds'
  | 'expire_seconds'
  | 'lane'
>;

export interface JobOwner {
  /** Absent when anonymous. */
  login?: string;
  sources: LoginSource[];
  realm?: string;
}

export interface JobFilter {
  statuses?: string[];
  processIds?: string[];
  created?: { from?: Date; to?: Date };
  leastSeconds?: number;
  mostSeconds?: number;
  limit: number;
  offset: number;
}

const IS_KEPT = '(expires IS NULL OR expires > now())';
const DURATION = 'extract(epoch FROM coalesce(finished, now()) - started)';
const LONGEST_TEXT = 10_000;

export const storable = (text: string): string => text.replaceAll('\0', '').slice(0, LONGEST_TEXT);

export function createJob(
  database: Database,
  job: NewJob,
  files: FileContent[],
  options: { queueSize: number; isLarge: boolean; priority?: number; delaySeconds?: number },
): Promise<Job> {
  return database.transaction({ bulk: options.isLarge }, async (transaction) => {
    const { rows } = await transaction.query<Job>(
      `INSERT INTO qgs_actions.jobs
         (id, process_id, service, login, realm, secret, request, timeout_seconds, expire_seconds, lane, login_source)
       VALUES ($1, $2, $3, $4, $5, $6, $7::text::json, $8, $9, $10, $11)
       RETURNING *`,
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
        job.lane,
        job.login_source,
      ],
    );
    for (const file of files) await saveFile(transaction, job.id, 'input', file);
    await transaction.query("SELECT pg_advisory_xact_lock(hashtext('qgs_actions.queue'))");
    const waiting = await transaction.query("SELECT FROM qgs_actions.jobs WHERE status = 'accepted'");
    if (waiting.rowCount > options.queueSize) {
      throw new Failure('overloaded', phrase('jobs.queueFull', { count: options.queueSize }));
    }
    await enqueue(transaction, job, options);
    return rows[0] as Job;
  });
}

export async function findJob(database: Queryable, id: string): Promise<Job | undefined> {
  const { rows } = await database.query<Job>(`SELECT * FROM qgs_actions.jobs WHERE id = $1 AND ${IS_KEPT}`, [id]);
  return rows[0];
}

/** Adds a value to a statement's parameters, and gives its placeholder. */
function bind(values: SqlValue[], value: SqlValue): string {
  values.push(value);
  return `$${values.length}`;
}

/** Without an owner, everybody's jobs pass. */
function ownedBy(owner: JobOwner | undefined, values: SqlValue[]): string {
  if (!owner) return IS_KEPT;
  const isOfLogin = `login = ${bind(values, owner.login ?? null)} AND login_source = ANY (${bind(values, owner.sources)})`;
  const isOfRealm = `login IS NULL AND realm = ${bind(values, owner.realm ?? null)}`;
  return allOf(IS_KEPT, anyOf(isOfLogin, isOfRealm));
}

export async function servicesWithJobs(database: Queryable, owner: JobOwner | undefined): Promise<string[]> {
  const values: SqlValue[] = [];
  const { rows } = await database.query<{ service: string }>(
    `SELECT DISTINCT service FROM qgs_actions.jobs WHERE ${ownedBy(owner, values)}`,
    values,
  );
  return rows.map(({ service }) => service);
}

export async function listJobs(
  database: Queryable,
  owner: JobOwner | undefined,
  services: string[],
  filter: JobFilter,
): Promise<Job[]> {
  const { statuses, processIds, created, leastSeconds, mostSeconds } = filter;
  const values: SqlValue[] = [];
  const jobs = select({
    columns: ['*'],
    from: 'qgs_actions.jobs',
    where: [
      ownedBy(owner, values),
      `service = ANY (${bind(values, services)})`,
      statuses && `status = ANY (${bind(values, statuses)})`,
      processIds && `process_id = ANY (${bind(values, processIds)})`,
      created?.from && `created >= ${bind(values, created.from.toISOString())}`,
      created?.to && `created <= ${bind(values, created.to.toISOString())}`,
      leastSeconds !== undefined && `${DURATION} >= ${bind(values, leastSeconds)}`,
      mostSeconds !== undefined && `${DURATION} <= ${bind(values, mostSeconds)}`,
    ],
    orderBy: 'created DESC, id',
    limit: filter.limit,
  });
  const { rows } = await database.query<Job>(`${jobs} OFFSET ${bind(values, filter.offset)}`, values);
  return rows;
}

export function logLine(text: string): string {
  return `${new Date().toISOString()} ${text}`;
}

export async function appendLog(database: Queryable, id: string, lines: string[]): Promise<void> {
  if (lines.length === 0) return;
  const text = lines.map(storable).join('\n');
  await database.query('INSERT INTO qgs_actions.job_logs (job_id, lines) VALUES ($1, $2)', [id, text]);
}

export async function readLog(database: Queryable, id: string): Promise<string[]> {
  const { rows } = await database.query<{ lines: string }>(
    'SELECT lines FROM qgs_actions.job_logs WHERE job_id = $1 ORDER BY at',
    [id],
  );
  return rows.map(({ lines }) => lines);
}

export async function requestStop(database: Queryable, id: string): Promise<void> {
  await database.query('UPDATE qgs_actions.jobs SET stop_requested = true WHERE id = $1', [id]);
}

export async function deleteJob(database: Queryable, id: string): Promise<void> {
  await database.query('DELETE FROM qgs_actions.jobs WHERE id = $1', [id]);
}

/** pg-boss keeps all its finished entries equally long, but a client chooses how long its results are kept. */
export async function deleteExpiredJobs(database: Queryable): Promise<void> {
  await database.query(
    `DELETE FROM qgs_actions.jobs
     WHERE id IN (SELECT id FROM qgs_actions.jobs WHERE expires < now() FOR UPDATE SKIP LOCKED)`,
  );
}

/** Those of the ids that no longer name a job. */
export async function goneJobs(database: Queryable, ids: string[]): Promise<string[]> {
  const { rows } = await database.query<{ id: string }>(
    'SELECT unnest($1::uuid[]) AS id EXCEPT SELECT id FROM qgs_actions.jobs',
    [ids],
  );
  return rows.map(({ id }) => id);
}
