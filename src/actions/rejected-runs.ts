// Imports that wrote nothing. They are kept and listed apart, so that no client takes one for an import.

import type { Caller } from '../access/identity.ts';
import { ownerOf } from '../access/owners.ts';
import { asFailure, type FailureCode } from '../common/failure.ts';
import { databaseFailure } from '../database/sessions.ts';
import {
  type RejectedRun,
  type Rejection,
  readRejectedRuns,
  recordRejectedRun,
} from '../imports/history/rejected-runs.ts';
import { postgresSource } from '../layers/layer-data.ts';
import type { Reader } from '../messages/language.ts';
import type { Wording } from '../messages/phrase.ts';
import { render } from '../messages/render.ts';
import type { ProjectName } from '../projects/catalog.ts';
import type { Upload } from '../tabular/upload.ts';
import type { Engine } from './engine.ts';
import { clickedKey, type HistoryQuery, shownFeatureId } from './history-query.ts';
import { historyFilters, reach } from './history-reach.ts';
import type { ActionRequest } from './request.ts';
import { type Resolved, targetLayer } from './resolve.ts';
import type { Outcome } from './result.ts';

export interface RejectedEntry extends Omit<RejectedRun, 'detail' | 'login_source'> {
  detail: string;
}

/** The user has withdrawn the file, or there is nowhere to write a trace. */
const UNTRACED: FailureCode[] = ['cancelled', 'database_unavailable', 'unknown_service'];

async function leaveTrace(
  engine: Engine,
  resolved: Resolved,
  request: ActionRequest,
  rejection: Rejection,
): Promise<void> {
  if (UNTRACED.includes(rejection.code)) return;
  const upload = request.file as Upload;
  try {
    const layer = targetLayer(resolved);
    const database = engine.databases.forConnection(postgresSource(layer).connection);
    if (!(await engine.databases.ensureInstalled(database, { optional: true }))) return;
    await recordRejectedRun(database, resolved.project, {
      ...rejection,
      ...ownerOf(request.caller.identity),
      action: resolved.action.name,
      action_layer_id: resolved.layer?.id ?? null,
      feature_id: clickedKey(resolved, request) ?? null,
      layer_id: layer.id,
      file_name: upload.name,
      file_bytes: upload.size,
      file_checksum: await upload.checksum(),
    });
  } catch (error) {
    // The user must get the import's own answer, not this error.
    engine.log.warn({ err: error }, 'a rejected import could not be added to the history');
  }
}

/** Runs an import, and leaves a trace in the history if it is rejected or fails. A validation leaves none. */
export async function tracingRejection(
  engine: Engine,
  resolved: Resolved,
  request: ActionRequest,
  run: () => Promise<Outcome>,
): Promise<Outcome> {
  if (request.validateOnly) return run();
  let outcome: Outcome;
  try {
    outcome = await run();
  } catch (error) {
    const { code, detail } = asFailure(databaseFailure(error));
    await leaveTrace(engine, resolved, request, { code, detail, rows: null, invalid: null });
    throw error;
  }
  const { isRejected, report, messages } = outcome;
  if (isRejected && report) {
    const detail = messages[0]?.text ?? '';
    await leaveTrace(engine, resolved, request, {
      code: 'import_rejected',
      detail,
      rows: report.rows,
      invalid: report.invalid,
    });
  }
  return outcome;
}

/** The newest first. A reason may cite the file, so only its sender and administrators read it whole. */
export async function listRejectedRuns(
  engine: Engine,
  caller: Caller,
  name: ProjectName,
  query: HistoryQuery,
  reader: Reader,
): Promise<RejectedEntry[]> {
  const { project, mayRead, owns } = await reach(engine, caller, name, ['import']);
  const entries: RejectedEntry[] = [];
  for (const [database, filter] of historyFilters(engine, caller, project, query)) {
    for (const run of await readRejectedRuns(database, project, filter)) {
      if (!mayRead(run.action, run.action_layer_id)) continue;
      const { login_source, ...shown } = run;
      const detail: Wording = (await owns(run)) ? run.detail : { key: `title.${run.code}` };
      entries.push({
        ...shown,
        feature_id: await shownFeatureId(engine, project, run),
        detail: render(detail, reader),
      });
    }
  }
  return entries.sort((one, other) => Date.parse(other.rejected_at) - Date.parse(one.rejected_at));
}
