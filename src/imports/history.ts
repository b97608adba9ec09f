import type { Database, Queryable, Transaction } from '../database/database.ts';
import { tableExists } from '../database/install.ts';
import type { LayerData } from '../layers/layer-data.ts';
import type { Project } from '../projects/project.ts';
import type { Upload } from '../tabular/upload.ts';
import type { Counts, Report } from './report.ts';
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

export interface NewImport {
  id: string;
  project: Project;
  action: string;
  actionLayerId?: string;
  target: LayerData;
  login: string;
  upload: Upload;
}

export async function recordImport(transaction: Transaction, entry: NewImport, report: Report): Promise<void> {
  const { project, upload, target } = entry;
  const { table } = target;
  const names = (columns: { name: string }[]): string[] => columns.map(({ name }) => name);
  const brief = { ...report, violations: report.violations.map((violation) => ({ ...violation, examples: [] })) };
  await transaction.query(
    `INSERT INTO qgs_actions.imports (id, repository, project, action, action_layer_id, layer_id, table_schema, table_name,
       login, file_name, file_bytes, file_checksum, report, key_columns, fingerprint_columns, previous_columns)
     VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13::text::jsonb, $14, $15, $16)`,
    [
      ...[entry.id, project.repository, project.name, entry.action, entry.actionLayerId ?? null, target.layer.id],
      ...[
        table.schema,
        table.name,
        entry.login,
        upload.name,
        upload.size,
        await upload.checksum(),
        JSON.stringify(brief),
      ],
      ...[table.rowKeys, fingerprintColumns(table), restorableColumns(table)].map(names),
    ],
  );
}

export async function recordedReport(database: Queryable, id: string): Promise<Report | undefined> {
  const { rows } = await database.query<{ report: Report }>('SELECT report FROM qgs_actions.imports WHERE id = $1', [
    id,
  ]);
  return rows[0]?.report;
}

/** The newest first. A database that nothing was ever imported into has no history. */
export async function readHistory(
  database: Database,
  project: Project,
  filter: { id?: string; layerIds: string[]; most: number },
): Promise<ImportRecord[]> {
  if (!(await tableExists(database, 'qgs_actions', 'imports'))) return [];
  const { rows } = await database.query<{ record: ImportRecord }>(
    `SELECT to_json(r.*) AS record FROM (
       SELECT id, action, action_layer_id, layer_id, login, imported_at, file_name, file_bytes, file_checksum, counts.*,
         undone_at, undone_by, cardinality(key_columns) > 0 AND undone_at IS NULL AS undoable
       FROM qgs_actions.imports,
         jsonb_to_record(report) AS counts(rows int, inserted int, updated int, unchanged int, skipped int)
       WHERE repository = $1 AND project = $2 AND layer_id = ANY ($3) AND ($4::uuid IS NULL OR id = $4)
       ORDER BY imported_at DESC LIMIT $5) r`,
    [project.repository, project.name, filter.layerIds, filter.id ?? null, filter.most],
  );
  return rows.map(({ record }) => record);
}
