// The whole list of changes, kept for its download: that of an import as long as its record, that of a validation for a while.
import { randomUUID } from 'node:crypto';
import type { Owner } from '../../access/owners.ts';
import { parseJsonExactly } from '../../common/json.ts';
import type { Database, Transaction } from '../../database/database.ts';
import { tableExists } from '../../database/install.ts';
import { sqlFile } from '../../database/sql-file.ts';
import type { Project } from '../../projects/project.ts';
import type { FileImport } from '../file-import.ts';
import type { Change } from '../report/report.ts';
import { CHANGES } from '../work-tables.ts';

/** With a point of the stored row in EPSG:4326, and where that goes if it moves. */
export interface PlacedChange extends Change {
  from: [number, number] | null;
  to: [number, number] | null;
}

export interface KeptChanges extends Owner {
  action: string;
  read(): AsyncGenerator<PlacedChange[]>;
}

/** Gives the id of the download, which for an import is the import's own. Undefined when nothing is kept. */
export async function keepChanges(
  transaction: Transaction,
  job: FileImport,
  isWritten: boolean,
): Promise<string | undefined> {
  const { project, action, login, login_source, keepRejectedSeconds } = job;
  if (!isWritten && keepRejectedSeconds === undefined) return undefined;
  const changes = await transaction.ownTable('changes');
  await transaction.query(sqlFile('history/delete-expired-parts', { table: changes }));
  const statement = sqlFile('history/save-changes', {
    changes,
    from: sqlFile('history/position-json', { shape: CHANGES.oldShape }),
    to: sqlFile('history/position-json', { shape: CHANGES.newShape }),
  });
  const id = isWritten ? job.id : randomUUID();
  const importId = isWritten ? id : null;
  const keepSeconds = isWritten ? null : (keepRejectedSeconds as number);
  const values = [id, importId, project.repository, project.name, action, login, login_source, keepSeconds];
  const { rowCount } = await transaction.query(statement, values);
  return rowCount > 0 ? id : undefined;
}

export async function findChanges(
  { withoutRole: database }: Database,
  project: Project,
  id: string,
): Promise<KeptChanges | undefined> {
  if (!(await tableExists(database, 'qgs_actions', 'changes'))) return undefined;
  const { rows: parts } = await database.query<Omit<KeptChanges, 'read'> & { part: number }>(
    `SELECT part, action, login, login_source FROM qgs_actions.changes
     WHERE id = $1 AND repository = $2 AND project = $3 AND coalesce(expires_at > now(), true) ORDER BY part`,
    [id, project.repository, project.name],
  );
  async function* read(): AsyncGenerator<PlacedChange[]> {
    for (const { part } of parts) {
      const query = 'SELECT entries FROM qgs_actions.changes WHERE id = $1 AND part = $2';
      const { rows } = await database.query<{ entries: string }>(query, [id, part]);
      yield (rows[0]?.entries.split('\n') ?? []).map((entry) => parseJsonExactly(entry) as PlacedChange);
    }
  }
  return parts[0] && { ...parts[0], read };
}

/** Which of these imports have a list of changes. */
export async function importsWithChanges(
  { withoutRole: database }: Database,
  importIds: string[],
): Promise<Set<string>> {
  if (!(await tableExists(database, 'qgs_actions', 'changes'))) return new Set();
  const query = 'SELECT DISTINCT import_id::text AS id FROM qgs_actions.changes WHERE import_id = ANY ($1::uuid[])';
  const { rows } = await database.query<{ id: string }>(query, [importIds]);
  return new Set(rows.map(({ id }) => id));
}
