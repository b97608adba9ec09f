import type { Transaction } from '../../database/database.ts';
import { phrase } from '../../messages/phrase.ts';
import { listChanges } from '../changes/list-changes.ts';
import type { FileImport } from '../file-import.ts';
import type { Counts } from '../report/report.ts';
import { isRefusedRow } from '../row-errors.ts';
import type { StagedRows } from '../stage/staged-rows.ts';
import { lockMatches } from './lock-matches.ts';
import { type Stamp, withMetadataColumn } from './metadata-column.ts';
import { flagRefusedRows, flagRefusedTogether } from './refused-rows.ts';
import { advanceSequences, catchUpSequences } from './sequences.ts';
import { tryWriting } from './trial.ts';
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

async function write(transaction: Transaction, job: FileImport, accepted: Verdict, stamp: Stamp): Promise<WriteResult> {
  job.progress(55, phrase('imports.writing'));
  const counts = await countPlanned(transaction, accepted);
  const verdict = await withMetadataColumn(transaction, accepted);
  if (counts.updated > 0) await lockMatches(transaction, verdict, counts.updated);
  await listChanges(transaction, verdict);
  if (counts.inserted > 0) await catchUpSequences(transaction, verdict.rows.plan);
  const written = await writeAccepted(transaction, { job, verdict, counts, stamp });
  const rows = await advanceSequences(transaction, verdict);
  return Object.freeze({ ...verdict, rows, counts, written });
}

async function unwritten(transaction: Transaction, verdict: Verdict): Promise<WriteResult> {
  await listChanges(transaction, verdict);
  return Object.freeze({ ...verdict, counts: await countPlanned(transaction, verdict) });
}

/** Writes the rows if that is asked and they are accepted, and else only tries them. */
async function attempt(
  transaction: Transaction,
  job: FileImport,
  verdict: Verdict,
  stamp: Stamp,
): Promise<WriteResult> {
  if (job.writes && verdict.isAccepted) return transaction.savepoint(() => write(transaction, job, verdict, stamp));
  await tryWriting(transaction, verdict, stamp);
  return unwritten(transaction, verdict);
}

/** The write is simply tried. Only when the table refuses it are the rows that it refuses looked for. */
export async function writeRows(transaction: Transaction, compared: StagedRows, job: FileImport): Promise<WriteResult> {
  const stamp = await stampOf(transaction, job);
  let verdict = await judge(transaction, compared, job.partial);
  // Each round leaves out more rows, or ends.
  for (;;) {
    try {
      return await attempt(transaction, job, verdict, stamp);
    } catch (error) {
      if (!isRefusedRow(error)) throw error;
      const known = verdict.invalid;
      verdict = await judge(transaction, await flagRefusedRows(transaction, verdict, stamp, job.partial), job.partial);
      if (verdict.isAccepted && verdict.invalid === known) {
        verdict = await judge(transaction, await flagRefusedTogether(transaction, verdict, error), job.partial);
        if (verdict.invalid === known) throw error;
      }
      if (!verdict.isAccepted) return unwritten(transaction, verdict);
    }
  }
}
