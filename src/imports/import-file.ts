import type { Transaction, WorkOptions } from '../database/database.ts';
import type { RowLimit } from '../layers/layer-data.ts';
import type { FileOptions } from '../projects/action.ts';
import { openTable } from '../tabular/open.ts';
import type { ReadLimits, Table } from '../tabular/table.ts';
import type { Upload } from '../tabular/upload.ts';
import { checkRows, emptyReport, type Progress, structureRejection } from './check-rows.ts';
import { ColumnMap, checkRequestedColumns, expectedHeaders } from './columns.ts';
import { countInvalid, gatherViolations, isRejectedSql } from './findings.ts';
import { type NewImport, recordedReport, recordImport } from './history.ts';
import { findMatches, flagDuplicates } from './matching.ts';
import { type Parent, Plan } from './plan.ts';
import { flagRefusals, tryWriting } from './refusals.ts';
import { saveRejectedRows } from './rejected-rows.ts';
import type { ImportOutcome, Report } from './report.ts';
import { stagedExtent, stagedFeatures, writtenFeatures } from './result-features.ts';
import { isRowError } from './row-tests.ts';
import type { ResolvedSettings } from './settings.ts';
import { type Stamp, Statements } from './statements.ts';
import { lockTable, prepareForBulkWork } from './table-setup.ts';
import { countPlanned, refreshFingerprints, writeRows } from './write.ts';

export interface FileImport extends NewImport, WorkOptions {
  settings: ResolvedSettings;
  requested: FileOptions;
  /** False for a validation. */
  writes: boolean;
  /** Leave out the invalid rows rather than refuse the file. */
  partial: boolean;
  parent?: Parent;
  editable?: RowLimit;
  limits: ReadLimits;
  mostFeatures: number;
  /** How long rejected rows can be downloaded. Absent where they cannot be kept. */
  keepRejectedSeconds?: number;
  /** Runs after the write, in the same transaction. */
  afterWrite?(transaction: Transaction): Promise<void>;
  progress: Progress;
}

export async function openFile(
  upload: Upload,
  settings: ResolvedSettings,
  requested: FileOptions,
  limits: ReadLimits,
): Promise<{ table: Table; columns: ColumnMap }> {
  checkRequestedColumns(settings, requested);
  const table = await openTable(upload, {
    ...settings,
    ...requested,
    expectedHeaders: expectedHeaders(settings, requested),
    limits,
  });
  return { table, columns: new ColumnMap(table, settings, requested) };
}

/** What remains of an import once its rows are staged and checked: the write, or the trial of it, and the answer. */
class Conclusion {
  readonly #transaction: Transaction;
  readonly #plan: Plan;
  readonly #job: FileImport;
  readonly #stamp: Stamp;
  readonly #rows: number;
  #invalid = 0;

  constructor(transaction: Transaction, plan: Plan, job: FileImport, stamp: Stamp, rows: number) {
    [this.#transaction, this.#plan, this.#job, this.#stamp, this.#rows] = [transaction, plan, job, stamp, rows];
  }

  get #isAcceptable(): boolean {
    return this.#invalid === 0 || (this.#job.partial && this.#invalid < this.#rows);
  }

  get #statements(): Statements {
    return new Statements(this.#plan, this.#stamp, this.#invalid > 0);
  }

  async reach(): Promise<ImportOutcome> {
    const [transaction, plan, job] = [this.#transaction, this.#plan, this.#job];
    this.#invalid = await countInvalid(transaction, plan);
    let outcome: ImportOutcome | undefined;
    if (job.writes && this.#isAcceptable) outcome = await this.#writeWhatIsAccepted();
    else if (this.#invalid < this.#rows) {
      await tryWriting(transaction, plan, this.#statements);
      this.#invalid = await countInvalid(transaction, plan);
    }
    outcome ??= await this.#unwritten();
    if (this.#invalid === 0 || job.keepRejectedSeconds === undefined) return outcome;
    job.progress(95, 'Listing the rejected rows');
    return { ...outcome, rejectedId: await saveRejectedRows(transaction, plan, job, job.keepRejectedSeconds) };
  }

  async #report(): Promise<Report> {
    const [transaction, plan, invalid] = [this.#transaction, this.#plan, this.#invalid];
    const report = {
      ...emptyReport(plan.input, {
        source_srid: plan.geometry && plan.sourceSrid,
        conventions: plan.readers.conventions.found,
      }),
      ...(await gatherViolations(transaction, plan)),
      rows: this.#rows,
      invalid,
    };
    if (!this.#isAcceptable) return report;
    const counts = await countPlanned(transaction, plan, this.#statements, this.#rows, invalid);
    return { ...report, ...counts, status: invalid > 0 ? 'partial' : this.#job.writes ? 'imported' : 'valid' };
  }

  async #unwritten(): Promise<ImportOutcome> {
    const report = await this.#report();
    const where = this.#isAcceptable ? this.#statements.isWrittenSql : isRejectedSql(this.#plan);
    return {
      report,
      features: await stagedFeatures(this.#transaction, this.#plan, where, this.#job.mostFeatures),
      numberMatched: this.#isAcceptable ? report.inserted + report.updated : report.invalid,
      bbox: await stagedExtent(this.#transaction, this.#plan, where),
    };
  }

  /** The write is simply tried: only when the table refuses it are the rows at fault looked for. */
  async #writeWhatIsAccepted(): Promise<ImportOutcome | undefined> {
    const [transaction, plan] = [this.#transaction, this.#plan];
    try {
      return await transaction.savepoint(() => this.#write());
    } catch (error) {
      if (!isRowError(error)) throw error;
      const known = this.#invalid;
      await flagRefusals(transaction, plan, this.#statements);
      this.#invalid = await countInvalid(transaction, plan);
      if (this.#invalid === known) throw error;
      return this.#isAcceptable ? this.#write() : undefined;
    }
  }

  async #write(): Promise<ImportOutcome> {
    const [transaction, plan, job, statements] = [this.#transaction, this.#plan, this.#job, this.#statements];
    const { id: importId, mostFeatures: most } = job;
    const report = { ...(await this.#report()), import_id: importId };
    job.progress(55, 'Writing the rows');
    await recordImport(transaction, job, report);
    const inserted = await writeRows(transaction, plan, statements, { importId, counts: report, most });
    await job.afterWrite?.(transaction);
    if (job.afterWrite || job.target.table.hasTriggers) {
      await prepareForBulkWork(transaction);
      await refreshFingerprints(transaction, plan, importId);
    }
    return {
      report,
      features: await writtenFeatures(transaction, plan, statements, inserted, most),
      numberMatched: report.inserted + report.updated,
      bbox: await stagedExtent(transaction, plan, statements.isWrittenSql),
      canUndo: job.target.table.rowKeys.length > 0,
    };
  }
}

/** Checks a file and, unless that is all that is asked, writes it: in one transaction. */
export async function importFile(job: FileImport): Promise<ImportOutcome> {
  const { target, settings, upload, progress } = job;
  const file = await openFile(upload, settings, job.requested, job.limits);
  const { faults } = file.columns;
  if (faults.length > 0) return structureRejection(file, faults);
  const plan = new Plan({ ...job, ...file, nesting: job.limits.nesting });

  return target.database.transaction({ ...job, bulk: true, resetSession: true }, async (transaction) => {
    await prepareForBulkWork(transaction);
    const onRows = (count: number): void => progress((40 * upload.position) / upload.size, `Reading: ${count} rows`);
    const rows = await checkRows(transaction, plan, onRows, progress);
    if (faults.length > 0) return structureRejection(file, faults);
    if (rows === 0)
      return structureRejection(file, [{ code: 'no_rows', label: 'The file has no rows below its header.' }]);

    progress(48, 'Comparing with the table');
    if (job.writes) {
      await lockTable(transaction, target.table);
      // A job whose worker died after its commit comes back with the same id.
      const report = await recordedReport(transaction, job.id);
      if (report)
        return {
          report,
          features: [],
          numberMatched: report.inserted + report.updated,
          canUndo: target.table.rowKeys.length > 0,
        };
    }
    await (settings.import_type === 'insert' ? flagDuplicates : findMatches)(transaction, plan);
    const now = await transaction.query<{ time: string }>(
      `SELECT to_char(clock_timestamp(), 'YYYY-MM-DD"T"HH24:MI:SS') AS time`,
    );
    const stamp = { importId: job.id, login: job.login, time: now.rows[0]?.time as string };
    return new Conclusion(transaction, plan, job, stamp, rows).reach();
  });
}
