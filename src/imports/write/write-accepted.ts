import { Failure } from '../../common/failure.ts';
import type { Transaction } from '../../database/database.ts';
import { phrase } from '../../messages/phrase.ts';
import { requireWrittenInArea } from '../compare/area.ts';
import type { FileImport } from '../file-import.ts';
import { finishRecording, previousValuesSql, type Recording } from '../history/recording.ts';
import { recordImport } from '../history/records.ts';
import { isUndoable } from '../history/undoable.ts';
import { writeAndRecord } from '../history/written-rows.ts';
import { changeMissingRows } from '../missing/change-missing.ts';
import type { Counts } from '../report/report.ts';
import { MATCHES } from '../work-tables.ts';
import type { Stamp } from './metadata-column.ts';
import { newRows } from './new-rows.ts';
import { withIndexesRebuilt } from './rebuild-indexes.ts';
import { mustInsertFirst } from './self-references.ts';
import { FORMER, insertSql, updateSql } from './statements.ts';
import type { Verdict } from './verdict.ts';

/** The first inserted rows, in the file's order. `keys` is empty where the table has none. */
export interface FirstInserted {
  readonly lines: number[];
  readonly keys: string[];
}

export interface Writing {
  readonly job: FileImport;
  readonly verdict: Verdict;
  readonly counts: Counts;
  readonly stamp: Stamp;
}

function checkCount(written: number, planned: number): void {
  if (written !== planned) throw new Failure('conflict', phrase('imports.wrongCount', { written, planned }));
}

async function updateRows(
  transaction: Transaction,
  { verdict, counts, stamp }: Writing,
  recording: Recording,
): Promise<void> {
  if (counts.updated === 0) return;
  const { count } = await writeAndRecord(transaction, recording, {
    statement: updateSql(verdict, stamp, { previous: previousValuesSql(recording, FORMER) }),
    previous: `${MATCHES.alias}.previous`,
    mostKeys: 0,
  });
  checkCount(count, counts.updated);
}

async function insertRows(
  transaction: Transaction,
  { job, verdict, counts, stamp }: Writing,
  recording: Recording,
): Promise<FirstInserted> {
  if (counts.inserted === 0) return { lines: [], keys: [] };
  const { source, lines } = await newRows(transaction, verdict, {
    count: counts.inserted,
    mostLines: job.mostFeatures,
  });
  const { count, keys } = await writeAndRecord(transaction, recording, {
    statement: insertSql(verdict, stamp, source),
    mostKeys: job.mostFeatures,
  });
  checkCount(count, counts.inserted);
  return { lines, keys };
}

async function writeFileRows(transaction: Transaction, writing: Writing, recording: Recording): Promise<FirstInserted> {
  const insertsFirst = await mustInsertFirst(transaction, writing.verdict.rows.plan);
  if (!insertsFirst) await updateRows(transaction, writing, recording);
  const inserted = await insertRows(transaction, writing, recording);
  if (insertsFirst) await updateRows(transaction, writing, recording);
  await transaction.script('SET CONSTRAINTS ALL IMMEDIATE');
  return inserted;
}

/** Writes the accepted rows, records them for undo, and calls the editor's function. */
export async function writeAccepted(transaction: Transaction, writing: Writing): Promise<FirstInserted> {
  const { job, verdict } = writing;
  const { target } = verdict.rows.plan;
  const recording = await recordImport(transaction, { ...job, target }, writing.counts);
  const inserted = await withIndexesRebuilt(transaction, verdict.rows.plan, writing.counts.inserted, () =>
    writeFileRows(transaction, writing, recording),
  );
  const count = writing.counts.inserted + writing.counts.updated;
  await requireWrittenInArea(transaction, verdict.rows.plan, { importId: recording.importId, count });
  await changeMissingRows(transaction, verdict.rows, writing.stamp, recording);
  await job.afterWrite?.(transaction);
  await finishRecording(transaction, recording, { hasCalledFunction: !!job.afterWrite });
  if (writing.counts.deleted > 0 && !(await isUndoable(transaction, job.id))) {
    throw new Failure('conflict', phrase('imports.deletesWithoutUndo'));
  }
  return inserted;
}
