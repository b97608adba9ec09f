import { resolveCallbacks } from '../callbacks/resolve.ts';
import { Failure } from '../common/failure.ts';
import { databaseFailure } from '../database/sessions.ts';
import { findLayer } from '../layers/layer-data.ts';
import type { Engine } from './engine.ts';
import { runImportAction } from './import-action.ts';
import { buildParameters, type Parameters } from './parameters.ts';
import type { ActionRequest } from './request.ts';
import { type Resolved, resolveAction } from './resolve.ts';
import { type ActionResult, type Outcome, shapeResult } from './result.ts';
import { runSqlAction } from './sql-action.ts';

/** Everything that can refuse a request before any work is done. A job is admitted by this too. */
export async function admit(
  engine: Engine,
  request: ActionRequest,
  hasFile = !!request.file,
): Promise<{ resolved: Resolved; parameters: Parameters }> {
  const resolved = await resolveAction(engine, request.caller, request);
  const { type, name } = resolved.action;
  const parameters = buildParameters(resolved, request);
  if (type === 'import' && !hasFile)
    throw new Failure('file_required', `The action "${name}" needs a file. Send it as "file".`);
  if (type === 'sql' && (hasFile || request.validateOnly))
    throw new Failure('invalid_request', `The action "${name}" takes no file, and cannot be only validated.`);
  return { resolved, parameters };
}

function execute(engine: Engine, resolved: Resolved, request: ActionRequest, parameters: Parameters): Promise<Outcome> {
  switch (resolved.action.type) {
    case 'sql':
      return runSqlAction(engine, resolved, request, parameters);
    case 'import':
    case 'validate':
      return runImportAction(engine, resolved, request, parameters);
  }
}

/**
 * The one path of every entrance. Throws a `Failure` when the action cannot run.
 * Rejected rows are not a failure: the result then has `errors`, beside its report.
 */
export async function runAction(engine: Engine, request: ActionRequest): Promise<ActionResult> {
  const { resolved, parameters } = await admit(engine, request);
  const outcome = await execute(engine, resolved, request, parameters).catch((error: unknown) =>
    Promise.reject(databaseFailure(error)),
  );
  const isVisible = (id: string): boolean => engine.access.maySee(request.caller, findLayer(resolved.project, id));
  return shapeResult(
    outcome,
    resolveCallbacks(resolved.action.callbacks, { writtenLayerId: outcome.writtenLayerId, isVisible }),
  );
}
