import { resolveCallbacks } from '../callbacks/resolve.ts';
import { Failure } from '../common/failure.ts';
import { databaseFailure } from '../database/sessions.ts';
import { findLayer } from '../layers/layer-data.ts';
import { clearTiles } from '../lizmap/tile-cache.ts';
import { ENGLISH_READER } from '../messages/language.ts';
import { phrase } from '../messages/phrase.ts';
import { needsApproval } from './approval.ts';
import type { Engine } from './engine.ts';
import { runImportAction } from './import-action.ts';
import { buildParameters, type Parameters } from './parameters.ts';
import { tracingRejection } from './rejected-runs.ts';
import type { ActionRequest } from './request.ts';
import { type Resolved, resolveAction } from './resolve.ts';
import { type ActionResult, type Outcome, renderResult, shapeResult, type WordedResult } from './result.ts';
import { runSqlAction } from './sql-action.ts';

/** Everything that can refuse a request before any work is done. A job is admitted by this too. */
export async function admit(
  engine: Engine,
  request: ActionRequest,
  hasFile = !!request.file,
): Promise<{ resolved: Resolved; parameters: Parameters }> {
  const resolved = await resolveAction(engine, request.caller, request);
  const { type, name } = resolved.action;
  const parameters = buildParameters(engine, resolved, request);
  if (type === 'import' && !hasFile) throw new Failure('file_required', phrase('actions.needsFile', { action: name }));
  if (type === 'sql' && (hasFile || request.validateOnly))
    throw new Failure('invalid_request', phrase('actions.sqlTakesNoFile', { action: name }));
  return { resolved, parameters };
}

function execute(engine: Engine, resolved: Resolved, request: ActionRequest, parameters: Parameters): Promise<Outcome> {
  switch (resolved.action.type) {
    case 'sql':
      return runSqlAction(engine, resolved, request, parameters);
    case 'import':
      return tracingRejection(engine, resolved, request, () => runImportAction(engine, resolved, request, parameters));
    case 'validate':
      return runImportAction(engine, resolved, request, parameters);
  }
}

/**
 * The one path of every entrance. Throws a `Failure` when the action cannot run.
 * Rejected rows are not a failure: they are in the result's report.
 */
export async function performAction(engine: Engine, request: ActionRequest): Promise<WordedResult> {
  const { resolved, parameters } = await admit(engine, request);
  const waits = !request.validateOnly && !request.draft && needsApproval(resolved.action, request.caller);
  if (waits) return engine.submitForApproval(resolved, request);
  const outcome = await execute(engine, resolved, request, parameters).catch((error: unknown) =>
    Promise.reject(databaseFailure(error)),
  );
  const { writtenLayerId } = outcome;
  // Any function may have written rows.
  if (writtenLayerId || resolved.action.type === 'sql') {
    const ofAllUsers = resolveCallbacks(resolved.action.callbacks, { writtenLayerId, isVisible: () => true });
    await clearTiles(engine, resolved.project, ofAllUsers);
  }
  const isVisible = (id: string): boolean => engine.access.maySee(request.caller, findLayer(resolved.project, id));
  return shapeResult(outcome, resolveCallbacks(resolved.action.callbacks, { writtenLayerId, isVisible }));
}

/** `performAction`, with the result in the language of the request's reader. A rejected import has `errors`. */
export async function runAction(engine: Engine, request: ActionRequest): Promise<ActionResult> {
  return renderResult(await performAction(engine, request), request.reader ?? ENGLISH_READER);
}
