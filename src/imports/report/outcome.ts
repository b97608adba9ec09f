import type { Transaction } from '../../database/database.ts';
import { phrase, type Wording } from '../../messages/phrase.ts';
import { firstChanges } from '../changes/first-changes.ts';
import { keepChanges } from '../changes/kept-changes.ts';
import { builtIn } from '../check/checks.ts';
import { isRejectedSql } from '../check/problems.ts';
import type { FileImport } from '../file-import.ts';
import { unusedColumns } from '../form/absent-fields.ts';
import { recordReport } from '../history/records.ts';
import { saveRejectedRows } from '../history/rejected-rows.ts';
import { isUndoable } from '../history/undoable.ts';
import { unknownValuesOf } from '../labels/unknown-values.ts';
import type { OpenedFile } from '../open/open-file.ts';
import { isWrittenSql } from '../write/verdict.ts';
import type { WriteResult } from '../write/write-rows.ts';
import { stagedExtent, stagedFeatures, writtenFeatures } from './features.ts';
import { rejectedFile } from './rejected-file.ts';
import type { ImportOutcome, Report, Violation } from './report.ts';
import { gatherViolations } from './violations.ts';

export function emptyReport(opened: OpenedFile): Report<Wording> {
  const { file, columns, absentFields } = opened;
  const unused = unusedColumns(opened);
  return {
    status: 'rejected',
    rows: 0,
    inserted: 0,
    updated: 0,
    unchanged: 0,
    skipped: 0,
    missing: 0,
    deleted: 0,
    invalid: 0,
    violations: [],
    duplicates: { count: 0, ids: [] },
    absent_fields: absentFields.length > 0 ? absentFields.map(({ header }) => header) : undefined,
    unused_columns: unused.length > 0 ? unused : undefined,
    detected: file.detected ? { ...file.detected, columns } : { format: 'table', columns: {} },
  };
}

interface FileProblem {
  code: string;
  label: Wording;
  name?: string;
}

function fileViolation(
  { file }: OpenedFile,
  { code, label, name }: FileProblem,
  severity: Violation['severity'],
): Violation<Wording> {
  const example = { line: file.detected?.header_line ?? 1, column: name ?? null, value: null };
  return { ...builtIn('structure', code, label, severity), count: 1, ids: [], examples: [example] };
}

export function fileWarnings(opened: OpenedFile): Violation<Wording>[] {
  return opened.warnings.map(({ code, reason }) => fileViolation(opened, { code, label: reason }, 'warning'));
}

/** For a file whose rows cannot even be looked at. */
export function structureRejection(opened: OpenedFile, problems: readonly FileProblem[]): ImportOutcome {
  const violations = [...problems.map((problem) => fileViolation(opened, problem, 'error')), ...fileWarnings(opened)];
  return Object.freeze({ report: { ...emptyReport(opened), violations }, features: [], numberMatched: 0 });
}

function statusOf({ isAccepted, invalid, written }: WriteResult): Report['status'] {
  if (!isAccepted) return 'rejected';
  if (invalid > 0) return 'partial';
  return written ? 'imported' : 'valid';
}

async function keepRejectedRows(
  transaction: Transaction,
  result: WriteResult,
  job: FileImport,
): Promise<string | undefined> {
  if (result.invalid === 0 || job.keepRejectedSeconds === undefined) return undefined;
  job.progress(95, phrase('imports.listingRejected'));
  return saveRejectedRows(
    transaction,
    rejectedFile(transaction, result.rows, job.reader),
    job,
    job.keepRejectedSeconds,
  );
}

/** The answer shows the rows that were written or would be, or else the offending ones. */
export async function reportImport(
  transaction: Transaction,
  result: WriteResult,
  job: FileImport,
): Promise<ImportOutcome> {
  const { rows, counts, invalid, isAccepted, written } = result;
  const { violations, duplicates } = await gatherViolations(transaction, rows);
  // A row with an error may only seem to be missing.
  const ofMissing = invalid === 0 && rows.missing?.violation ? [rows.missing.violation] : [];
  const blank = emptyReport(rows.plan);
  const { changesRows } = rows.plan.settings.importType;
  const report: Report<Wording> = {
    ...blank,
    ...counts,
    status: statusOf(result),
    invalid,
    violations: [...violations, ...ofMissing, ...fileWarnings(rows.plan)],
    duplicates: duplicates ? { count: duplicates.count, ids: duplicates.ids } : blank.duplicates,
    detected: { ...blank.detected, source_srid: rows.plan.geometry?.srid, conventions: rows.conventions.found },
    changes: changesRows ? await firstChanges(transaction, job.answerBytes) : undefined,
    unknown_values: await unknownValuesOf(transaction, rows),
    id_field: rows.plan.settings.unique_id_field,
    import_id: written && job.id,
  };
  if (written) await recordReport(transaction, job.id, report);

  const where = isAccepted ? isWrittenSql(result) : isRejectedSql(rows);
  const { features, isTrimmed } = written
    ? await writtenFeatures(transaction, result, written, job)
    : await stagedFeatures(transaction, rows, { where }, job);
  return Object.freeze({
    report,
    firstDuplicateLine: duplicates?.examples[0]?.line,
    features,
    isTrimmed,
    missingKind: rows.missing?.policy.kind,
    numberMatched: isAccepted ? counts.inserted + counts.updated : invalid,
    bbox: await stagedExtent(transaction, rows, where),
    rejectedId: await keepRejectedRows(transaction, result, job),
    changesId: changesRows ? await keepChanges(transaction, job, !!written) : undefined,
    canUndo: !!written && (await isUndoable(transaction, job.id)),
  });
}
