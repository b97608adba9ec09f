import { extentOf } from '../callbacks/extent.ts';
import { Failure } from '../common/failure.ts';
import { isObject, mayHoldLongInteger, parseJsonExactly } from '../common/json.ts';
import { databaseFailure } from '../database/sessions.ts';
import { identifier } from '../database/sql.ts';
import type { ResultFeature } from '../imports/report.ts';
import type { Action } from '../projects/action.ts';
import type { Message, Outcome } from './result.ts';

export function functionOf(action: Action): { schema: string; name: string } {
  return action.function ?? { schema: 'public', name: 'lizmap_get_data' };
}

export function callSql(action: Action, parameters: string): string {
  const { schema, name } = functionOf(action);
  return `${identifier(schema, name)}(${parameters})::text`;
}

export function functionFailure(action: Action, error: unknown): unknown {
  return databaseFailure(error, (cause) => {
    const { schema, name } = functionOf(action);
    const isMissing =
      cause.sqlState === '3F000' || (cause.sqlState === '42883' && cause.message.includes(`${name}(json)`));
    const detail = isMissing
      ? `The action "${action.name}" needs its function ${schema}.${name}(json). The project's editor must create it.`
      : `The action "${action.name}" failed in the database, and nothing was changed. An administrator can see the cause.`;
    return new Failure('action_failed', detail, { cause });
  });
}

/** Functions answer with a collection, one whose `features` is null, or SQL's NULL. */
export function readAnswer(action: Action, text: string | null, mostFeatures: number): Outcome {
  const refuse = (detail: string): never => {
    throw new Failure('action_failed', detail, { cause: text?.slice(0, 500) });
  };
  const notGeoJson = (): never =>
    refuse(`The function of the action "${action.name}" did not return a GeoJSON FeatureCollection.`);
  let answer: unknown;
  try {
    answer = parseJsonExactly(text || 'null') ?? {};
  } catch {
    return notGeoJson();
  }
  if (!isObject(answer)) return notGeoJson();
  if (isObject(answer.errors)) refuse(String(answer.errors.detail ?? answer.errors.title ?? 'The action failed.'));
  const all = answer.type === 'Feature' ? [answer] : (answer.features ?? []);
  if (!Array.isArray(all) || !all.every(isObject)) return notGeoJson();

  const features = all as unknown as ResultFeature[];
  const message: unknown = features[0]?.properties?.message;
  const messages: Message[] = typeof message === 'string' && message ? [{ level: 'info', text: message }] : [];
  if (features.length > mostFeatures) {
    messages.push({
      level: 'warning',
      text: `Only the first ${mostFeatures} of ${features.length} features are shown`,
    });
  }
  const others =
    answer.type === 'Feature' ? [] : Object.entries(answer).filter(([key]) => !/^(type|features|bbox)$/.test(key));
  const isPlain = answer.type === 'FeatureCollection' && answer.features === all && Object.keys(answer).length === 2;
  return {
    features: features.slice(0, mostFeatures),
    numberMatched: features.length,
    bbox: extentOf(features),
    messages,
    members: others.length > 0 ? Object.fromEntries(others) : undefined,
    collectionText:
      isPlain && features.length <= mostFeatures && !mayHoldLongInteger(text as string) ? (text as string) : undefined,
  };
}
