// The trace that an import leaves when it writes nothing.
import { randomUUID } from 'node:crypto';
import type { Owner } from '../../access/owners.ts';
import type { FailureCode } from '../../common/failure.ts';
import type { Database } from '../../database/database.ts';
import { tableExists } from '../../database/install.ts';
import { sqlFile } from '../../database/sql-file.ts';
import type { Wording } from '../../messages/phrase.ts';
import type { Project } from '../../projects/project.ts';
import type { HistoryFilter, ImportRecord } from './list-imports.ts';

type Source = Pick<
  ImportRecord,
  'action' | 'action_layer_id' | 'feature_id' | 'layer_id' | 'file_name' | 'file_bytes' | 'file_checksum'
>;

export interface Rejection {
  /** `import_rejected`, or the failure that stopped the import. */
  code: FailureCode;
  detail: Wording;
  /** As in the report. Null where there was none. */
  rows: number | null;
  invalid: number | null;
}

export interface RejectedRun extends Source, Rejection, Owner {
  id: string;
  rejected_at: string;
}

const MOST_KEPT_BY_ACTION = 200;
const RECORDING_TIMEOUT_MS = 10_000;

export async function recordRejectedRun(
  { withoutRole: database }: Database,
  project: Project,
  run: Source & Rejection & Owner,
): Promise<void> {
  const stored = {
    ...run,
    id: randomUUID(),
    repository: project.repository,
    project: project.name,
    detail: JSON.stringify(run.detail),
  };
  await database.query(sqlFile('history/record-rejected-run'), [JSON.stringify(stored), MOST_KEPT_BY_ACTION], {
    timeoutMs: RECORDING_TIMEOUT_MS,
  });
}

/** The newest first. */
export async function readRejectedRuns(
  { withoutRole: database }: Database,
  project: Project,
  { layerIds, most, featureKey, actionLayerId }: HistoryFilter,
): Promise<RejectedRun[]> {
  if (!(await tableExists(database, 'qgs_actions', 'rejected_runs'))) return [];
  const values = [project.repository, project.name, layerIds, most, featureKey ?? null, actionLayerId ?? null];
  const { rows } = await database.query<{ run: RejectedRun }>(sqlFile('history/list-rejected-runs'), values);
  return rows.map(({ run }) => ({
    ...run,
    feature_id: run.feature_id ?? null,
    detail: JSON.parse(run.detail as string),
  }));
}
