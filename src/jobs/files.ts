import type { Queryable, Transaction } from '../database/database.ts';

export const PART_BYTES = 2 ** 20;

/** Starts the name of an input file that outlasts the job's run. See `annex.ts`. */
export const ANNEX_PREFIX = 'annex:';

type Side = 'input' | 'output';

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

export async function saveFile(transaction: Transaction, jobId: string, side: Side, file: FileContent): Promise<void> {
  let part = 0;
  async function insert(data: Buffer): Promise<void> {
    await transaction.query(
      `INSERT INTO qgs_actions.job_files (job_id, is_input, name, part, media_type, data)
       VALUES ($1, $2, $3, $4, $5, $6)`,
      [jobId, side === 'input', file.name, part, file.mediaType, data],
    );
    part++;
  }
  for await (const data of file.parts()) await insert(data);
  if (part === 0) await insert(Buffer.alloc(0));
}

export async function deleteInputFiles(transaction: Transaction, jobId: string): Promise<void> {
  await transaction.query('DELETE FROM qgs_actions.job_files WHERE job_id = $1 AND NOT starts_with(name, $2)', [
    jobId,
    ANNEX_PREFIX,
  ]);
}

/** The job's output files, with the sizes that they have in the database. */
export async function listFiles(database: Queryable, jobId: string): Promise<JobFile[]> {
  const { rows } = await database.query<JobFile>(
    `SELECT name, media_type AS "mediaType", sum(length(data))::float8 AS size
     FROM qgs_actions.job_files
     WHERE job_id = $1 AND NOT is_input
     GROUP BY name, media_type
     ORDER BY name`,
    [jobId],
  );
  return rows;
}

/** Holds no connection between parts. A file that expires while it is read ends in an error, never cut short. */
export async function* readFile(database: Queryable, jobId: string, side: Side, name: string): AsyncGenerator<Buffer> {
  const ofFile = 'FROM qgs_actions.job_files WHERE job_id = $1 AND is_input = $2 AND name = $3';
  let lastPart = 0;
  for (let part = 0; part <= lastPart; part++) {
    const { rows } = await database.query<{ data: Buffer; last_part: number }>(
      `SELECT data, (SELECT max(part) ${ofFile}) AS last_part ${ofFile} AND part = $4`,
      [jobId, side === 'input', name, part],
    );
    if (!rows[0]) throw new Error(`The file ${name} of the job ${jobId} is gone`);
    lastPart = rows[0].last_part;
    yield rows[0].data;
  }
}
