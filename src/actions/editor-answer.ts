// What an editor's function returned, as an outcome.
import { extentOf } from '../callbacks/extent.ts';
import { Failure } from '../common/failure.ts';
import { isObject, mayHoldLongInteger, parseJsonExactly } from '../common/json.ts';
import type { ResultFeature } from '../imports/report/report.ts';
import { phrase, type Wording } from '../messages/phrase.ts';
import type { Action } from '../projects/action.ts';
import { isOwnMember, type Message, type Outcome } from './result.ts';

/** How much of a wrong answer an administrator is shown. */
export const CITED_LENGTH = 500;

export function notGeoJson(action: Action, cited: string | undefined): Failure {
  return new Failure('action_failed', phrase('actions.notGeoJson', { action: action.name }), { cause: cited });
}

/** For an answer with `errors`. */
export function answerFailure(said: unknown, cited: string | undefined): Failure {
  return new Failure('action_failed', said ? String(said) : phrase('actions.failed'), { cause: cited });
}

/** `said` is the property `message` of the first feature. */
export function answerMessages(said: unknown, count: number, mostFeatures: number): Message<Wording>[] {
  const text = ['string', 'number', 'boolean'].includes(typeof said) ? String(said) : '';
  const messages: Message<Wording>[] = text ? [{ level: 'info', text }] : [];
  if (count > mostFeatures) {
    messages.push({ level: 'warning', text: phrase('actions.onlyFirstShown', { shown: mostFeatures, count }) });
  }
  return messages;
}

/** Functions answer with a collection, one whose `features` is null, or SQL's NULL. */
export function readAnswer(action: Action, text: string | null, mostFeatures: number): Outcome {
  const cited = text?.slice(0, CITED_LENGTH);
  let answer: unknown;
  try {
    answer = parseJsonExactly(text || 'null') ?? {};
  } catch {
    throw notGeoJson(action, cited);
  }
  if (!isObject(answer)) throw notGeoJson(action, cited);
  if (isObject(answer.errors)) throw answerFailure(answer.errors.detail ?? answer.errors.title, cited);
  const all = answer.type === 'Feature' ? [answer] : (answer.features ?? []);
  if (!Array.isArray(all) || !all.every(isObject)) throw notGeoJson(action, cited);

  const features = all as unknown as ResultFeature[];
  const others = answer.type === 'Feature' ? [] : Object.entries(answer).filter(([name]) => !isOwnMember(name));
  const isPlain = answer.type === 'FeatureCollection' && answer.features === all && Object.keys(answer).length === 2;
  return {
    features: features.slice(0, mostFeatures),
    numberMatched: features.length,
    bbox: extentOf(features),
    messages: answerMessages(features[0]?.properties?.message, features.length, mostFeatures),
    members: others.length > 0 ? Object.fromEntries(others) : undefined,
    collectionText:
      isPlain && features.length <= mostFeatures && !mayHoldLongInteger(text as string) ? (text as string) : undefined,
  };
}
