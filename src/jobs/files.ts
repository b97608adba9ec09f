import type { Queryable, Transaction } from '../database/database.ts';

export const PART_BYTES = 2 ** 20;

export interface JobFile {
  name: string;
  mediaType: string;
  size: number;
}

export interface FileContent {
  name: string;
  mediaType: string;
  parts(): AsyncIterable<Buffer> | Iterable<Buffer>;
}

export function* partsOf(bytes: Buffer): Generator<Buffer> {
  for (let at = 0; at < bytes.length; at += PART_BYTES) yield bytes.subarray(at, at + PART_BYTES);
}

export async function saveFile(
  transaction: Transaction,
  jobId: string,
  isInput: boolean,
  file: FileContent,
): Promise<void> {
  let part = 0;
  const insert = (data: Buffer): Promise<unknown> =>
    transaction.query('INSERT INTO qgs_actions.job_files VALUES ($1, $2, $3, $4, $5, $6)', [
      jobId,
      isInput,
      file.name,
      part++,
      file.mediaType,
      data,
    ]);
  for await (const data of file.parts()) await insert(data);
  if (part === 0) await insert(Buffer.alloc(0));
}

export async function listFiles(database: Queryable, jobId: string): Promise<JobFile[]> {
  const { rows } = await database.query<JobFile>(
    `SELECT name, media_type AS "mediaType", sum(length(data))::float8 AS size FROM qgs_actions.job_files
     WHERE job_id = $1 AND NOT is_input GROUP BY 1, 2 ORDER BY 1`,
    [jobId],
  );
  return rows;
}

/** Holds no connection between parts. A file that expires while it is read ends in an error, never cut short. */
export async function* readFile(
  database: Queryable,
  jobId: string,
  isInput: boolean,
  name: string,
): AsyncGenerator<Buffer> {
  const where = 'job_id = $1 AND is_input = $2 AND name = $3';
  for (let part = 0, last = 0; part <= last; part++) {
    const { rows } = await database.query<{ data: Buffer; last: number }>(
      `SELECT data, (SELECT max(part) FROM qgs_actions.job_files WHERE ${where}) AS last FROM qgs_actions.job_files WHERE ${where} AND part = $4`,
      [jobId, isInput, name, part],
    );
    if (!rows[0]) throw new Error(`The file ${name} of the job ${jobId} is gone`);
    last = rows[0].last;
    yield rows[0].data;
  }
}
