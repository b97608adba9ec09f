import type { WorkOptions } from '../database/database.ts';
import { allOf } from '../database/sql.ts';
import { featureCondition } from '../layers/feature-id.ts';
import type { LayerData, RowLimit } from '../layers/layer-data.ts';
import { checkRows, emptyReport, type Progress, structureRejection } from './check-rows.ts';
import { ColumnMap } from './columns.ts';
import { countInvalid, gatherViolations } from './findings.ts';
import { isTiedSql } from './matching.ts';
import { type Parent, Plan } from './plan.ts';
import type { ImportOutcome } from './report.ts';
import { stagedExtent, stagedFeatures } from './result-features.ts';
import type { ResolvedSettings } from './settings.ts';
import { FEATURE_ID, settingsForStoredRows, storedTable } from './stored-rows.ts';
import { prepareForBulkWork } from './table-setup.ts';
import { FINDINGS } from './work-tables.ts';

export interface StoredValidation extends WorkOptions {
  target: LayerData;
  settings: ResolvedSettings;
  visible?: RowLimit;
  /** Only the rows tied to this feature are checked. */
  parent?: Parent;
  /** Only this feature of the target is checked. */
  featureId?: string;
  nesting: number;
  mostFeatures: number;
  progress: Progress;
}

export function validateStored(job: StoredValidation): Promise<ImportOutcome> {
  const { target, parent, progress } = job;
  const settings = settingsForStoredRows(job.settings, target);
  return target.database.transaction({ ...job, bulk: true, resetSession: true }, async (transaction) => {
    await prepareForBulkWork(transaction);
    const one = job.featureId === undefined ? undefined : featureCondition(target, job.featureId);
    const where = allOf(one?.sql, parent && isTiedSql({ target, settings, parent }, 'f'));
    const table = storedTable(transaction, target, { limit: job.visible, where, values: one?.values ?? [] });
    const columns = new ColumnMap(table, settings, {});
    const plan = new Plan({ target, settings, table, columns, requested: {}, nesting: job.nesting, parent });
    const featureId = plan.slotNamed(FEATURE_ID).textSql;
    const rows = await checkRows(transaction, plan, (count) => progress(20, `Reading: ${count} rows`), progress);
    if (columns.faults.length > 0) return structureRejection(plan.input, columns.faults);

    const invalid = await countInvalid(transaction, plan);
    const found = await gatherViolations(transaction, plan);
    const isOffending = `s._line IN (SELECT line FROM ${FINDINGS})`;
    const counted = await transaction.query<{ count: number }>(`SELECT count(DISTINCT line)::int FROM ${FINDINGS}`);
    return {
      report: {
        ...emptyReport(plan.input),
        ...found,
        status: invalid > 0 ? 'rejected' : 'valid',
        rows,
        invalid,
        detected: { format: 'table', columns: {} },
      },
      features: await stagedFeatures(transaction, plan, isOffending, job.mostFeatures, featureId),
      numberMatched: counted.rows[0]?.count ?? 0,
      bbox: await stagedExtent(transaction, plan, isOffending),
    };
  });
}
