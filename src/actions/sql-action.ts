import { sqlFile } from '../database/sql-file.ts';
import { featureCondition, featureNotFound } from '../layers/feature-id.ts';
import { rowsOf } from '../layers/layer-data.ts';
import { limitedAnswerSql, pastAnswerLimit } from './answer-limit.ts';
import { readAnswer } from './editor-answer.ts';
import { callSql, functionFailure } from './editor-function.ts';
import type { Engine } from './engine.ts';
import { functionPlace, withFunction } from './function-place.ts';
import { asBytesIfLarge, readLargeAnswer } from './large-answer.ts';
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
  const { layer } = resolved;
  const { databases, settings } = engine;
  const place = functionPlace(engine, layer);
  const { database, schemas } = place;
  await databases.ensureInstalled(database, { optional: true });
  const action = await withFunction(resolved.action, place);

  const id = request.featureId as string;
  const data = layer && action.scope === 'feature' ? await engine.layers.open(layer) : undefined;
  const feature = data && featureCondition(data, id, 2);
  const from =
    data && `FROM ${rowsOf(data, engine.access.rowLimit(request.caller, data.layer, 'read'))} f WHERE ${feature?.sql}`;
  const { answer_bytes, action_seconds, features } = settings.limits;
  const sql = sqlFile('actions/click', {
    limited_answer: limitedAnswerSql(answer_bytes),
    call: callSql(action, 'parameters'),
    from_feature: from ?? '',
  });
  const answer = await database
    .query<{ answer: string | null }>(sql, [JSON.stringify(parameters), ...(feature?.values ?? [])], {
      prepare: true,
      schemas,
      leftTraces: (row) => row.traces === true,
      timeoutMs: request.timeoutMs ?? action_seconds * 1000,
      signal: request.signal,
    })
    .then(({ rows: [row] }) => row && (request.passesJsonOn ? asBytesIfLarge(row.answer) : row.answer))
    .catch((error: unknown) => {
      throw pastAnswerLimit(action, answer_bytes, error) ?? functionFailure(action, error);
    });
  if (answer === undefined && data) throw featureNotFound(data, id);
  if (Buffer.isBuffer(answer)) return readLargeAnswer(action, answer, features);
  return readAnswer(action, answer ?? null, features);
}
