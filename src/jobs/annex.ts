// A job's record is read whole by every list and every poll. So large values are kept beside it, as hidden files.
import { text } from 'node:stream/consumers';
import type { Queryable } from '../database/database.ts';
import { ANNEX_PREFIX, type FileContent, partsOf, readFile } from './files.ts';
import type { Job, JobRequest } from './job.ts';

const MOST_BYTES_IN_RECORD = 8 * 1024;

export type JobInputs = Pick<JobRequest, 'inputs' | 'call'>;

/** Undefined when the value is small enough for the record. */
export function annexFor(name: string, value: unknown): FileContent | undefined {
  const json = Buffer.from(JSON.stringify(value));
  if (json.length <= MOST_BYTES_IN_RECORD) return undefined;
  return { name: ANNEX_PREFIX + name, mediaType: 'application/json', parts: () => partsOf(json) };
}

export async function readAnnex(database: Queryable, job: Job, name: string): Promise<unknown> {
  return JSON.parse(await text(readFile(database, job.id, 'input', name)));
}

export async function inputsOf(database: Queryable, job: Job): Promise<JobInputs> {
  const { annex } = job.request;
  return annex ? ((await readAnnex(database, job, annex)) as JobInputs) : job.request;
}
