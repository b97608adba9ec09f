import type { Owner } from '../../access/owners.ts';
import type { Database } from '../../database/database.ts';
import { tableExists } from '../../database/install.ts';
import { sqlFile } from '../../database/sql-file.ts';
import type { Project } from '../../projects/project.ts';
import type { Counts } from '../report/report.ts';
import { readRights, type StoredImport, whyNotUndoable } from './undoable.ts';

/** The columns that a table lacks until it is migrated. */
interface LaterColumns {
  /** The feature that was clicked, if any. */
  feature_id: string | null;
  /** How many edits were made to the file in its draft. */
  edit_count: number;
  approved_by: string | null;
  approval_comment: string | null;
}

/** One import, as its history shows it. */
export interface ImportRecord extends Counts, LaterColumns {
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
  /** False once it is undone, and where no undo can work. */
  undoable: boolean;
}

export interface HistoryFilter {
  id?: string;
  layerIds: string[];
  featureKey?: string;
  actionLayerId?: string;
  most: number;
}

export interface ListedImport {
  record: ImportRecord;
  owner: Owner;
}

/** The newest first. A database that nothing was ever imported into has no history. */
export async function readHistory(
  database: Database,
  project: Project,
  filter: HistoryFilter,
): Promise<ListedImport[]> {
  if (!(await tableExists(database.withoutRole, 'qgs_actions', 'imports'))) return [];
  const { rows } = await database.withoutRole.query<{
    shown: Omit<ImportRecord, 'undoable' | keyof LaterColumns>;
    stored: StoredImport & Partial<Owner & LaterColumns>;
  }>(sqlFile('history/list-imports'), [
    project.repository,
    project.name,
    filter.layerIds,
    filter.id ?? null,
    filter.most,
    filter.featureKey ?? null,
    filter.actionLayerId ?? null,
  ]);
  if (rows.length === 0) return [];
  const rights = await readRights(
    database,
    rows.map(({ stored }) => stored),
  );
  return rows.map(({ shown, stored }) => ({
    record: {
      ...shown,
      feature_id: stored.feature_id ?? null,
      edit_count: stored.edit_count ?? 0,
      approved_by: stored.approved_by ?? null,
      approval_comment: stored.approval_comment ?? null,
      undoable: !whyNotUndoable(stored, rights),
    },
    owner: { login: shown.login, login_source: stored.login_source ?? 'unknown' },
  }));
}

/** The edits that were made to an import's file. */
export async function readEdits({ withoutRole: database }: Database, id: string): Promise<object[]> {
  const query = 'SELECT edits::json FROM qgs_actions.imports WHERE id = $1';
  return (await database.query<{ edits: object[] | null }>(query, [id])).rows[0]?.edits ?? [];
}
