import { featureCondition, featureNotFound } from '../layers/feature-id.ts';
import { type LayerData, postgresSource, rowsOf } from '../layers/layer-data.ts';
import { callSql, functionFailure, readAnswer } from './editor-function.ts';
import type { Engine } from './engine.ts';
import type { Parameters } from './parameters.ts';
import type { ActionRequest } from './request.ts';
import type { Resolved } from './resolve.ts';
import type { Outcome } from './result.ts';

export async function runSqlAction(
  engine: Engine,
  resolved: Resolved,
  request: ActionRequest,
  parameters: Parameters,
): Promise<Outcome> {
  const { action, layer } = resolved;
  const { databases, settings } = engine;
  const database = layer ? databases.forConnection(postgresSource(layer).connection) : databases.default;
  await databases.ensureInstalled(database, { optional: true });

  const id = request.featureId as string;
  const data = layer && action.scope === 'feature' ? await engine.layers.open(layer) : undefined;
  const feature = data && featureCondition(data, id, 2);
  const from =
    data && `FROM ${rowsOf(data, engine.access.rowLimit(request.caller, data.layer, 'read'))} f WHERE ${feature?.sql}`;
  // One round trip. The function's argument comes from the feature's row, so that without that row it is not called:
  // given a constant, one that is declared IMMUTABLE would already run while the query is planned.
  const sql = `
    SELECT answer, pg_my_temp_schema() <> 0 OR current_user::text || current_setting('search_path') <> before AS traces
    FROM (SELECT ${callSql(action, 'parameters')} AS answer, before
          FROM (SELECT $1::json AS parameters, current_user::text || current_setting('search_path') AS before
                ${from ?? ''} LIMIT 1) found OFFSET 0) called`;
  const { rows } = await database
    .query<{ answer: string | null }>(sql, [JSON.stringify(parameters), ...(feature?.values ?? [])], {
      prepare: true,
      leftTraces: (row) => row.traces === true,
      timeoutMs: request.timeoutMs ?? settings.limits.action_seconds * 1000,
      signal: request.signal,
    })
    .catch((error: unknown) => Promise.reject(functionFailure(action, error)));
  if (!rows[0]) throw featureNotFound(data as LayerData, id);
  return readAnswer(action, rows[0].answer, settings.limits.features);
}
