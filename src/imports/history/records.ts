import type { Owner } from '../../access/owners.ts';
import type { Database, Transaction } from '../../database/database.ts';
import { tableExists } from '../../database/install.ts';
import { list } from '../../database/sql.ts';
import { sqlFile } from '../../database/sql-file.ts';
import type { LayerData } from '../../layers/layer-data.ts';
import type { Wording } from '../../messages/phrase.ts';
import type { Project } from '../../projects/project.ts';
import type { Upload } from '../../tabular/upload.ts';
import type { Counts, Report } from '../report/report.ts';
import { fingerprintColumns, restorableColumns } from './row-identity.ts';

/** One import, as its history shows it. */
export interface ImportRecord extends Counts {
  id: string;
  action: string;
  /** The layer that was clicked, if any. */
  action_layer_id: string | null;
  layer_id: string;
  login: string;
  imported_at: string;
  file_name: string;
  file_bytes: number;
  /** SHA-256, in hex. */
  file_checksum: string;
  undone_at: string | null;
  undone_by: string | null;
  /** False when the table has no key by which to find the rows again. */
  undoable: boolean;
}

export interface NewImport extends Owner {
  id: string;
  project: Project;
  action: string;
  actionLayerId?: string;
  target: LayerData;
  upload: Upload;
}

/** Comes before the write. `recordReport` completes the record. */
export async function recordImport(transaction: Transaction, entry: NewImport, counts: Counts): Promise<void> {
  const { project, upload, target } = entry;
  const { table } = target;
  const names = (columns: { name: string }[]): string[] => columns.map(({ name }) => name);
  const record = {
    id: entry.id,
    repository: project.repository,
    project: project.name,
    action: entry.action,
    action_layer_id: entry.actionLayerId ?? null,
    layer_id: target.layer.id,
    table_schema: table.schema,
    table_name: table.name,
    login: entry.login,
    login_source: entry.login_source,
    file_name: upload.name,
    file_bytes: upload.size,
    file_checksum: await upload.checksum(),
    report: JSON.stringify(counts),
    key_columns: names(table.rowKeys),
    fingerprint_columns: names(fingerprintColumns(table)),
    previous_columns: names(restorableColumns(table)),
  };
  const columns = Object.keys(record);
  const places = columns.map((name, at) => (name === 'report' ? `$${at + 1}::text::jsonb` : `$${at + 1}`));
  const statement = `INSERT INTO ${await transaction.ownTable('imports')} (${list(columns)}) VALUES (${list(places)})`;
  await transaction.query(statement, Object.values(record));
}

/** The examples are left out: they hold the user's values, and may be many. */
export async function recordReport(transaction: Transaction, id: string, report: Report<Wording>): Promise<void> {
  const brief = { ...report, violations: report.violations.map((violation) => ({ ...violation, examples: [] })) };
  const statement = `UPDATE ${await transaction.ownTable('imports')} SET report = $2::text::jsonb WHERE id = $1`;
  await transaction.query(statement, [id, JSON.stringify(brief)]);
}

export async function recordedReport(transaction: Transaction, id: string): Promise<Report<Wording> | undefined> {
  const query = `SELECT report FROM ${await transaction.ownTable('imports')} WHERE id = $1`;
  const { rows } = await transaction.query<{ report: Report<Wording> }>(query, [id]);
  return rows[0]?.report;
}

/** The newest first. A database that nothing was ever imported into has no history. */
export async function readHistory(
  database: Database,
  project: Project,
  filter: { id?: string; layerIds: string[]; most: number },
): Promise<ImportRecord[]> {
  if (!(await tableExists(database, 'qgs_actions', 'imports'))) return [];
  const { rows } = await database.query<{ record: ImportRecord }>(sqlFile('history/list-imports'), [
    project.repository,
    project.name,
    filter.layerIds,
    filter.id ?? null,
    filter.most,
  ]);
  return rows.map(({ record }) => record);
}
