import type { Transaction } from '../database/database.ts';
import { phrase } from '../messages/phrase.ts';
import { listChanges } from './changes/list-changes.ts';
import { checkRows } from './check/check-rows.ts';
import { compareRows } from './compare/compare-rows.ts';
import type { FileImport } from './file-import.ts';
import { recordedReport } from './history/records.ts';
import { lockTable } from './history/table-lock.ts';
import { isUndoable } from './history/undoable.ts';
import { listsForFile, withLists } from './labels/field-labels.ts';
import { rejectingIfBlocked } from './missing/change-missing.ts';
import { findMissingRows } from './missing/find-missing.ts';
import { type OpenedFile, openFile } from './open/open-file.ts';
import { planImport } from './plan/plan.ts';
import { reportImport, structureRejection } from './report/outcome.ts';
import type { ImportOutcome } from './report/report.ts';
import { prepareForBulkWork } from './session.ts';
import { stageRows } from './stage/stage-rows.ts';
import type { StagedRows } from './stage/staged-rows.ts';
import { settleVersions } from './versions/settle-versions.ts';
import { lockMatches } from './write/lock-matches.ts';
import { type WriteResult, writeRows } from './write/write-rows.ts';

const NO_ROWS = { code: 'no_rows', label: phrase('imports.noRows') };

/** A job whose worker died after its commit comes back with the same id, and gets the same answer. */
async function earlierOutcome(transaction: Transaction, job: FileImport): Promise<ImportOutcome | undefined> {
  const report = await recordedReport(transaction, job.id);
  if (!report) return undefined;
  const canUndo = await isUndoable(transaction, job.id);
  return { report, features: [], numberMatched: report.inserted + report.updated, canUndo };
}

function tryOrWrite(transaction: Transaction, compared: StagedRows, job: FileImport): Promise<WriteResult> {
  return rejectingIfBlocked(compared, (rows) => writeRows(transaction, rows, job));
}

/** Only a trial finds the rows that the table refuses, so a reviewer gets one even before a write. */
async function conclude(transaction: Transaction, compared: StagedRows, job: FileImport): Promise<WriteResult> {
  if (!job.reviewer?.inspect) return tryOrWrite(transaction, compared, job);
  const tried = await tryOrWrite(transaction, compared, { ...job, writes: false });
  const goesOn = job.writes && tried.isAccepted;
  if (goesOn && tried.counts.updated > 0) {
    // The old values that the reviewer sees must still be there at the write.
    await lockMatches(transaction, tried, tried.counts.updated);
    await listChanges(transaction, tried);
  }
  await job.reviewer.inspect(transaction, tried);
  return goesOn ? tryOrWrite(transaction, tried.rows, job) : tried;
}

async function runStages(transaction: Transaction, job: FileImport, opened: OpenedFile): Promise<ImportOutcome> {
  const { upload, progress } = job;
  await prepareForBulkWork(transaction);
  const plan = await planImport(transaction, job, opened);
  if (plan.headerProblems.length > 0) return structureRejection(plan, plan.headerProblems);

  const staged = await stageRows(transaction, plan, (count) =>
    progress((40 * upload.position) / upload.size, phrase('imports.reading', { count })),
  );
  if (staged.count === 0) return structureRejection(plan, [NO_ROWS]);

  progress(40, phrase('imports.checking'));
  // The history needs the checksum. It is worked out here, while only the database is busy.
  if (job.writes) upload.checksum().catch(() => {});
  const checked = await checkRows(transaction, staged);

  progress(48, phrase('imports.comparing'));
  if (job.writes) {
    await lockTable(transaction, job.target.table);
    const earlier = await earlierOutcome(transaction, job);
    if (earlier) return earlier;
  }
  const matched = await findMissingRows(transaction, await compareRows(transaction, checked));
  const compared = await settleVersions(transaction, matched);
  const result = await conclude(transaction, compared, job);
  return reportImport(transaction, result, job);
}

/** Checks a file and, unless that is all that is asked, writes it: in one transaction. */
export async function importFile(job: FileImport): Promise<ImportOutcome> {
  const opened = await (job.reviewer?.open?.(job) ??
    openFile(job.upload, job.settings, job.requested, job.limits, job.signal));
  if (opened.headerProblems.length > 0) return structureRejection(opened, opened.headerProblems);
  const labelled = withLists(opened, await listsForFile(opened, job));
  const options = {
    timeoutMs: job.timeoutMs,
    signal: job.signal,
    bulk: true,
    lane: String(job.target.table.oid),
    resetSession: true,
  };
  return job.target.database.transaction(options, (transaction) => runStages(transaction, job, labelled));
}
