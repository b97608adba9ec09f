import type { Owner } from '../../access/owners.ts';
import type { Transaction } from '../../database/database.ts';
import { repertoireOf } from '../../database/repertoire.ts';
import { list } from '../../database/sql.ts';
import type { LayerData } from '../../layers/layer-data.ts';
import type { Wording } from '../../messages/phrase.ts';
import type { Project } from '../../projects/project.ts';
import type { Upload } from '../../tabular/upload.ts';
import { asciiJson } from '../check/notes.ts';
import type { Counts, Report } from '../report/report.ts';
import { planRecording, type Recording } from './recording.ts';
import { originName } from './watched-rows.ts';

/** What happened to a file in its draft. */
export interface DraftRecord {
  edits: readonly object[];
  approvedBy?: string;
  comment?: string;
}

export interface NewImport extends Owner {
  id: string;
  project: Project;
  action: string;
  actionLayerId?: string;
  /** The key of the feature that was clicked. */
  featureKey?: string;
  draft?: DraftRecord;
  target: LayerData;
  upload: Upload;
}

/** Comes before the write. `recordReport` completes the record. */
export async function recordImport(transaction: Transaction, entry: NewImport, counts: Counts): Promise<Recording> {
  const { project, upload, target, draft } = entry;
  const { table } = target;
  const recording = await planRecording(transaction, target, { importId: entry.id, deletes: counts.deleted > 0 });
  const names = (columns: { name: string }[]): string[] => columns.map(({ name }) => name);
  const { storable } = await repertoireOf(transaction);
  const record = {
    id: entry.id,
    repository: project.repository,
    project: project.name,
    action: entry.action,
    action_layer_id: entry.actionLayerId ?? null,
    feature_id: entry.featureKey ?? null,
    layer_id: target.layer.id,
    table_schema: table.schema,
    table_name: table.name,
    login: entry.login,
    login_source: entry.login_source,
    file_name: storable?.(upload.name) ?? upload.name,
    file_bytes: upload.size,
    file_checksum: await upload.checksum(),
    edits: draft?.edits.length ? asciiJson(draft.edits) : null,
    edit_count: draft?.edits.length ?? 0,
    approved_by: draft?.approvedBy ?? null,
    approval_comment: draft?.comment ? (storable?.(draft.comment) ?? draft.comment) : null,
    report: JSON.stringify(counts),
    key_columns: names(table.rowKeys),
    fingerprint_columns: names(recording.compared),
    previous_columns: names(recording.previous),
    hidden_columns: recording.beneath?.hidden.map(originName) ?? null,
  };
  const columns = Object.keys(record);
  const places = columns.map((name, at) => (name === 'report' ? `$${at + 1}::text::jsonb` : `$${at + 1}`));
  const statement = `INSERT INTO ${await transaction.ownTable('imports')} (${list(columns)}) VALUES (${list(places)})`;
  await transaction.query(statement, Object.values(record));
  return recording;
}

/** The examples and the changes are left out: they hold the user's values, and may be many. */
export async function recordReport(transaction: Transaction, id: string, report: Report<Wording>): Promise<void> {
  const brief = {
    ...report,
    changes: undefined,
    violations: report.violations.map((violation) => ({ ...violation, examples: [] })),
  };
  const text = JSON.stringify(brief);
  const { storable } = await repertoireOf(transaction);
  const statement = `UPDATE ${await transaction.ownTable('imports')} SET report = $2::text::jsonb WHERE id = $1`;
  await transaction.query(statement, [id, storable?.(text) ?? text]);
}

export async function recordedReport(transaction: Transaction, id: string): Promise<Report<Wording> | undefined> {
  const query = `SELECT report FROM ${await transaction.ownTable('imports')} WHERE id = $1`;
  const { rows } = await transaction.query<{ report: Report<Wording> }>(query, [id]);
  return rows[0]?.report;
}
