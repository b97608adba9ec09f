import type { ProgressListener } from '../common/progress.ts';
import type { Transaction, WorkOptions } from '../database/database.ts';
import { allOf, select } from '../database/sql.ts';
import { featureCondition } from '../layers/feature-id.ts';
import { FEATURE } from '../layers/layer-data.ts';
import { phrase } from '../messages/phrase.ts';
import { checkRows } from './check/check-rows.ts';
import { countInvalid, countRowsWith } from './check/problems.ts';
import { flagNearDuplicates } from './compare/near-duplicates.ts';
import { checkForm } from './form/constraints.ts';
import { listsForStoredRows, withLists } from './labels/field-labels.ts';
import { unknownValuesOf } from './labels/unknown-values.ts';
import { FEATURE_ID, openStoredRows, type Selection, settingsForStoredRows } from './open/stored-rows.ts';
import { type Destination, planImport } from './plan/plan.ts';
import { type Slot, textSql } from './plan/slots.ts';
import { isTiedSql } from './plan/tie.ts';
import { stagedExtent, stagedFeatures } from './report/features.ts';
import { emptyReport, fileWarnings, structureRejection } from './report/outcome.ts';
import type { AnswerLimits, ImportOutcome } from './report/report.ts';
import { gatherViolations } from './report/violations.ts';
import { prepareForBulkWork } from './session.ts';
import { stageRows } from './stage/stage-rows.ts';
import type { StagedRows } from './stage/staged-rows.ts';
import { PROBLEMS, STAGED } from './work-tables.ts';

/** With a `parent`, only the rows tied to that feature are checked. */
export interface StoredValidation extends Destination, WorkOptions, AnswerLimits {
  /** Only this feature of the target is checked. */
  readonly featureId?: string;
  readonly progress: ProgressListener;
}

function selectionOf(job: StoredValidation): Selection {
  const one = job.featureId === undefined ? undefined : featureCondition(job.target, job.featureId);
  const where = allOf(one?.sql, job.parent && isTiedSql(job, FEATURE));
  return { limit: job.visible, where, values: one?.values ?? [] };
}

/** The answer shows every row with a problem, also one that only warns. */
async function reportStored(transaction: Transaction, rows: StagedRows, limits: AnswerLimits): Promise<ImportOutcome> {
  const invalid = await countInvalid(transaction, rows);
  const violations = [...(await gatherViolations(transaction, rows)).violations, ...fileWarnings(rows.plan)];
  const id_field = rows.plan.settings.unique_id_field;
  const unknown_values = await unknownValuesOf(transaction, rows);
  const status = invalid > 0 ? 'rejected' : 'valid';
  const where = `${STAGED.line} IN (${select({ columns: [PROBLEMS.line], from: PROBLEMS.from })})`;
  const idSql = `coalesce(${textSql(rows.plan.slotsByName.get(FEATURE_ID) as Slot)}, '')`;
  const { features, isTrimmed } = await stagedFeatures(transaction, rows, { where, idSql }, limits);
  return Object.freeze({
    report: {
      ...emptyReport(rows.plan),
      status,
      rows: rows.count,
      invalid,
      violations,
      id_field,
      unknown_values,
    } as const,
    features,
    isTrimmed,
    numberMatched: await countRowsWith(transaction, 'true'),
    bbox: await stagedExtent(transaction, rows, where),
  });
}

/** Checks the rows that a layer holds, by the stages that check a file. */
export async function validateStored(job: StoredValidation): Promise<ImportOutcome> {
  const { target, progress } = job;
  const settings = settingsForStoredRows(job.settings, target);
  const lists = await listsForStoredRows({ ...job, settings });
  const options = {
    timeoutMs: job.timeoutMs,
    signal: job.signal,
    bulk: true,
    lane: String(job.target.table.oid),
    resetSession: true,
  };
  return target.database.transaction(options, async (transaction) => {
    await prepareForBulkWork(transaction);
    const opened = withLists(openStoredRows(transaction, target, settings, selectionOf(job)), lists);
    if (opened.headerProblems.length > 0) return structureRejection(opened, opened.headerProblems);
    const plan = await planImport(transaction, { ...job, settings }, opened, [FEATURE_ID]);
    if (plan.headerProblems.length > 0) return structureRejection(plan, plan.headerProblems);
    const staged = await stageRows(transaction, plan, (count) => progress(20, phrase('imports.reading', { count })));
    progress(40, phrase('imports.checking'));
    const checked = await checkForm(transaction, await checkRows(transaction, staged));
    return reportStored(transaction, await flagNearDuplicates(transaction, checked), job);
  });
}
