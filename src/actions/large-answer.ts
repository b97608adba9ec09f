// Reads a function's large answer without parsing it: as objects, its coordinates would not fit in memory.
import { setImmediate as letOthersRun } from 'node:timers/promises';
import { emptyExtent, extend, unlessEmpty } from '../callbacks/extent.ts';
import { mayHoldLongInteger, quoteLongIntegers } from '../common/json.ts';
import { isArrayText, isObjectText, isStringText, itemsOf, membersOf, trimmed } from '../common/json-spans.ts';
import { excerpt } from '../common/text.ts';
import type { Action } from '../projects/action.ts';
import type { Extent } from '../projects/project.ts';
import { answerFailure, answerMessages, CITED_LENGTH, notGeoJson } from './editor-answer.ts';
import { isOwnMember, type Outcome } from './result.ts';

export const LARGE_ANSWER_BYTES = 2 ** 20;

const LONGEST_MESSAGE = 10_000;
/** How much is read before other requests get their turn. */
const TURN_BYTES = 2 ** 20;
const COMMA = Buffer.from(',');
const POSITION = /\[\s*(-?\d[\d.eE+-]*)\s*,\s*(-?\d[\d.eE+-]*)/g;

/** A large answer as bytes, which lie outside the heap. Several may be read at once. */
export function asBytesIfLarge(text: string | null): Buffer | string | null {
  return text && text.length > LARGE_ANSWER_BYTES ? Buffer.from(text) : text;
}

function textOf(json: Buffer | undefined): string | undefined {
  return json && isStringText(json) ? excerpt(JSON.parse(json.toString()), LONGEST_MESSAGE) : undefined;
}

/** A number or a boolean is a message too. */
function messageOf(json: Buffer | undefined): string | undefined {
  const start = json?.toString('latin1', 0, LONGEST_MESSAGE) ?? '';
  return /^(-?\d|true|false)/.test(start) ? start : textOf(json);
}

async function addGeometry(extent: Extent, geometry: Buffer | undefined): Promise<void> {
  const members = membersOf(geometry);
  const parts = members.get('geometries');
  for (const part of parts && isArrayText(parts) ? itemsOf(parts) : []) await addGeometry(extent, part);
  let nextTurn = TURN_BYTES;
  for (const position of (members.get('coordinates')?.toString('latin1') ?? '').matchAll(POSITION)) {
    extend(extent, Number(position[1]), Number(position[2]));
    if (position.index < nextTurn) continue;
    nextTurn += TURN_BYTES;
    await letOthersRun();
  }
}

/** Long integers become texts, as in a small answer. Latin-1 gives every byte back as it was. */
function exact(json: Buffer): Buffer {
  const text = json.toString('latin1');
  return mayHoldLongInteger(text) ? Buffer.from(quoteLongIntegers(text), 'latin1') : json;
}

function featuresOf(action: Action, answer: Buffer, members: Map<string, Buffer>): Iterable<Buffer> {
  if (textOf(members.get('type')) === 'Feature') return [answer];
  const features = members.get('features');
  if (features && isArrayText(features)) return itemsOf(features);
  if (!features || features.toString('latin1') === 'null') return [];
  throw notGeoJson(action, answer.toString('utf8', 0, CITED_LENGTH));
}

function otherMembers(members: Map<string, Buffer>): Buffer[] {
  if (textOf(members.get('type')) === 'Feature') return [];
  const others = [...members].filter(([name]) => !isOwnMember(name));
  return others.flatMap(([name, value]) => [Buffer.from(`,${JSON.stringify(name)}:`), exact(value)]);
}

/** `json` must be valid. The outcome has no `features`, but their text. */
export async function readLargeAnswer(action: Action, json: Buffer, mostFeatures: number): Promise<Outcome> {
  const answer = trimmed(json);
  const cited = answer.toString('utf8', 0, CITED_LENGTH);
  if (!isObjectText(answer)) throw notGeoJson(action, cited);
  const members = membersOf(answer);
  const errors = members.get('errors');
  if (errors && isObjectText(errors)) {
    const said = membersOf(errors);
    throw answerFailure(textOf(said.get('detail')) ?? textOf(said.get('title')), cited);
  }

  const extent = emptyExtent();
  const shown: Buffer[] = [];
  let message: string | undefined;
  let count = 0;
  let bytesInTurn = 0;
  for (const feature of featuresOf(action, answer, members)) {
    if (!isObjectText(feature)) throw notGeoJson(action, cited);
    const parts = membersOf(feature);
    if (count === 0) message = messageOf(membersOf(parts.get('properties')).get('message'));
    if (count < mostFeatures) shown.push(COMMA, exact(feature));
    count++;
    await addGeometry(extent, parts.get('geometry'));
    bytesInTurn += feature.length;
    if (bytesInTurn < TURN_BYTES) continue;
    bytesInTurn = 0;
    await letOthersRun();
  }
  return {
    features: [],
    numberMatched: count,
    bbox: unlessEmpty(extent),
    messages: answerMessages(message, count, mostFeatures),
    unparsed: {
      featureCount: Math.min(count, mostFeatures),
      tail: Buffer.concat([...shown.slice(1), Buffer.from(']'), ...otherMembers(members), Buffer.from('}')]),
    },
  };
}
