import type { Transaction } from '../../database/database.ts';
import { phrase } from '../../messages/phrase.ts';
import type { FileImport } from '../file-import.ts';
import type { Counts } from '../report/report.ts';
import { isRowError } from '../row-errors.ts';
import type { StagedRows } from '../stage/staged-rows.ts';
import type { Stamp } from './metadata-column.ts';
import { flagRefusedRows } from './refused-rows.ts';
import { passesTrial } from './trial.ts';
import { countPlanned, judge, type Verdict } from './verdict.ts';
import { type FirstInserted, writeAccepted } from './write-accepted.ts';

/** What has become of the rows. */
export interface WriteResult extends Verdict {
  readonly counts: Counts;
  /** Absent when nothing was written. */
  readonly written?: FirstInserted;
}

async function stampOf(transaction: Transaction, { id, login }: FileImport): Promise<Stamp> {
  const { rows } = await transaction.query<{ time: string }>(
    `SELECT to_char(clock_timestamp(), 'YYYY-MM-DD"T"HH24:MI:SS') AS time`,
  );
  return { importId: id, login, time: rows[0]?.time as string };
}

/** Writes the rows if that is asked and they are accepted. */
async function conclude(
  transaction: Transaction,
  job: FileImport,
  verdict: Verdict,
  stamp: Stamp,
): Promise<WriteResult> {
  const counts = await countPlanned(transaction, verdict);
  if (!job.writes || !verdict.isAccepted) return Object.freeze({ ...verdict, counts });
  job.progress(55, phrase('imports.writing'));
  const written = await writeAccepted(transaction, { job, verdict, counts, stamp });
  return Object.freeze({ ...verdict, counts, written });
}

/** The write is simply tried. Only when the table refuses it are the rows that it refuses looked for. */
export async function writeRows(transaction: Transaction, compared: StagedRows, job: FileImport): Promise<WriteResult> {
  const stamp = await stampOf(transaction, job);
  const verdict = await judge(transaction, compared, job.partial);
  const judgeAgain = async (): Promise<Verdict> =>
    judge(transaction, await flagRefusedRows(transaction, verdict, stamp), job.partial);

  if (!job.writes || !verdict.isAccepted) {
    const passes = await passesTrial(transaction, verdict, stamp);
    return conclude(transaction, job, passes ? verdict : await judgeAgain(), stamp);
  }
  try {
    return await transaction.savepoint(() => conclude(transaction, job, verdict, stamp));
  } catch (error) {
    if (!isRowError(error)) throw error;
    const revised = await judgeAgain();
    if (revised.invalid === verdict.invalid) throw error;
    return conclude(transaction, job, revised, stamp);
  }
}
