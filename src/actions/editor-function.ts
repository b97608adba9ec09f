import { extentOf } from '../callbacks/extent.ts';
import { Failure } from '../common/failure.ts';
import { isObject, mayHoldLongInteger, parseJsonExactly } from '../common/json.ts';
import { SqlError, type Transaction } from '../database/database.ts';
import { databaseFailure } from '../database/sessions.ts';
import { identifier } from '../database/sql.ts';
import type { ResultFeature } from '../imports/report/report.ts';
import { phrase, type Wording } from '../messages/phrase.ts';
import type { Action } from '../projects/action.ts';
import type { Message, Outcome } from './result.ts';

const UNDEFINED_SCHEMA = '3F000';
const UNDEFINED_FUNCTION = '42883';
/** The routine behind PL/pgSQL's RAISE, whichever error code the editor gives it. */
const RAISE_ROUTINE = 'exec_stmt_raise';
const RAISE_EXCEPTION = 'P0001';

export function functionOf(action: Action): { schema: string; name: string } {
  return action.function ?? { schema: 'public', name: 'lizmap_get_data' };
}

export function callSql(action: Action, parameters: string): string {
  const { schema, name } = functionOf(action);
  return `${identifier(schema, name)}(${parameters})::text`;
}

/** An error from within the function has a context. One about the call itself has none. */
function isFunctionMissing({ sqlState, context }: SqlError): boolean {
  return (sqlState === UNDEFINED_SCHEMA || sqlState === UNDEFINED_FUNCTION) && !context;
}

/** The editor wrote this error's text for users. PostgreSQL's own errors are only for administrators. */
function isRaisedByEditor(error: unknown): error is SqlError {
  return error instanceof SqlError && (error.routine === RAISE_ROUTINE || error.sqlState === RAISE_EXCEPTION);
}

export function functionFailure(action: Action, error: unknown): unknown {
  if (isRaisedByEditor(error)) return new Failure('action_refused', error.message);
  return databaseFailure(error, (cause) => {
    const { schema, name } = functionOf(action);
    const detail = isFunctionMissing(cause)
      ? phrase('actions.functionMissing', { action: action.name, name: `${schema}.${name}` })
      : phrase('actions.functionFailed', { action: action.name });
    return new Failure('action_failed', detail, { cause });
  });
}

/** Functions answer with a collection, one whose `features` is null, or SQL's NULL. */
export function readAnswer(action: Action, text: string | null, mostFeatures: number): Outcome {
  const refuse = (detail: Wording): never => {
    throw new Failure('action_failed', detail, { cause: text?.slice(0, 500) });
  };
  const notGeoJson = (): never => refuse(phrase('actions.notGeoJson', { action: action.name }));
  let answer: unknown;
  try {
    answer = parseJsonExactly(text || 'null') ?? {};
  } catch {
    return notGeoJson();
  }
  if (!isObject(answer)) return notGeoJson();
  if (isObject(answer.errors)) {
    const said = answer.errors.detail ?? answer.errors.title;
    refuse(said ? String(said) : phrase('actions.failed'));
  }
  const all = answer.type === 'Feature' ? [answer] : (answer.features ?? []);
  if (!Array.isArray(all) || !all.every(isObject)) return notGeoJson();

  const features = all as unknown as ResultFeature[];
  const message: unknown = features[0]?.properties?.message;
  const messages: Message<Wording>[] = typeof message === 'string' && message ? [{ level: 'info', text: message }] : [];
  if (features.length > mostFeatures) {
    messages.push({
      level: 'warning',
      text: phrase('actions.onlyFirstShown', { shown: mostFeatures, count: features.length }),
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

/** Calls an import's function, after the write. Gives its messages. */
export async function callAfterImport(
  transaction: Transaction,
  action: Action,
  parameters: Record<string, unknown>,
): Promise<Message<Wording>[]> {
  const call = `SELECT ${callSql(action, '$1::text::json')} AS answer`;
  const { rows } = await transaction
    .query<{ answer: string | null }>(call, [JSON.stringify(parameters)])
    .catch((error: unknown) => Promise.reject(functionFailure(action, error)));
  // It may have nothing to say, and need not return GeoJSON then.
  const answer = rows[0]?.answer ?? '';
  return answer.startsWith('{') ? readAnswer(action, answer, Infinity).messages : [];
}
