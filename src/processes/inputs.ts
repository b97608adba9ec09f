import { typedValue } from '../actions/inputs.ts';
import { quotedList, suggestionFor } from '../common/citing.ts';
import { Failure } from '../common/failure.ts';
import { parseJsonExactly } from '../common/json.ts';
import { excerpt } from '../common/text.ts';
import { phrase, sentences, type Wording } from '../messages/phrase.ts';
import type { BoundingBox, Parameter, ProcessDescription, ValueSchema } from './process.ts';
import { checkJsonParts, type SizeLimits } from './sizes.ts';

const MOST_CITED = 50;

export interface Reference {
  href: string;
  method?: string;
  body?: string;
}

/** One value, as either protocol sends it. */
export type GivenInput = { value: unknown; encoding?: string } | Reference | BoundingBox;
export type GivenInputs = Map<string, GivenInput[]>;

export class InputFailure extends Failure {
  readonly input: string;
  readonly isMissing: boolean;

  constructor(input: string, detail: Wording, { isMissing = false } = {}) {
    super('invalid_inputs', detail);
    this.input = input;
    this.isMissing = isMissing;
  }
}

/** Names and numbers of values. Nothing unknown is ignored, since a misspelt input would silently take its default. */
export function checkShape({ inputs, id }: ProcessDescription, given: GivenInputs): void {
  for (const name of given.keys()) {
    if (!Object.hasOwn(inputs, name)) {
      const unknown = phrase('processes.input.unknown', { name: excerpt(name), process: id });
      throw new InputFailure(name, sentences(unknown, suggestionFor(name, Object.keys(inputs))));
    }
  }
  for (const [name, { minOccurs, maxOccurs }] of Object.entries(inputs)) {
    const count = given.get(name)?.length ?? 0;
    if (count < minOccurs)
      throw new InputFailure(name, phrase('processes.input.missing', { name }), { isMissing: true });
    if (count > maxOccurs)
      throw new InputFailure(name, phrase('processes.input.tooMany', { name, count, most: maxOccurs }));
  }
}

export function bytesOf(name: string, given: GivenInput): Buffer {
  if (!('value' in given)) throw new InputFailure(name, phrase('processes.input.notFile', { name }));
  if (typeof given.value !== 'string') return Buffer.from(JSON.stringify(given.value));
  if (!/^base64$/i.test(given.encoding ?? '')) return Buffer.from(given.value);
  // Node would skip what is not base64, and so drop part of the file.
  if (/[^\w\s+/=-]|=\s*[^=\s]/.test(given.value))
    throw new InputFailure(name, phrase('processes.input.notBase64', { name }));
  return Buffer.from(given.value, 'base64');
}

function boundingBox(name: string, given: GivenInput): BoundingBox {
  const parts = 'value' in given && typeof given.value === 'string' ? given.value.split(',') : [];
  const { bbox, crs } = 'bbox' in given ? given : { bbox: parts.slice(0, 4).map(Number.parseFloat), crs: parts[4] };
  if (Array.isArray(bbox) && bbox.length === 4 && bbox.every(Number.isFinite)) return { bbox, crs };
  throw new InputFailure(name, phrase('processes.input.notBox', { name }));
}

type LiteralType = 'number' | 'integer' | 'boolean' | 'string';

function literalTypeOf({ type }: ValueSchema): LiteralType {
  return type === 'number' || type === 'integer' || type === 'boolean' ? type : 'string';
}

/** WPS spells a boolean in more ways than a form does, and JSON may give a number for a text. */
function respelt(type: LiteralType, given: unknown): unknown {
  if (type === 'string' && typeof given === 'number') return String(given);
  if (type !== 'boolean' || typeof given !== 'string') return given;
  if (given === '1' || given === '0') return given === '1';
  return given.toLowerCase();
}

function literal(name: string, { schema, isLoose }: Parameter, given: unknown): unknown {
  const type = literalTypeOf(schema);
  const value = typedValue(type, respelt(type, given), Infinity);
  if (value === undefined) throw new InputFailure(name, phrase('processes.input.wrongType', { name, type }));
  if (isLoose) return value;
  if (schema.enum && !schema.enum.includes(value as string)) {
    const allowed = quotedList(schema.enum.slice(0, MOST_CITED).map(String));
    throw new InputFailure(name, phrase('processes.input.notAllowed', { name, allowed }));
  }
  const { minimum = -Infinity, maximum = Infinity } = schema;
  if (typeof value === 'number' && value < minimum) {
    throw new InputFailure(name, phrase('processes.input.tooSmall', { name, limit: String(minimum) }));
  }
  if (typeof value === 'number' && value > maximum) {
    throw new InputFailure(name, phrase('processes.input.tooLarge', { name, limit: String(maximum) }));
  }
  return value;
}

function decodedValue(name: string, given: GivenInput): unknown {
  if (!('value' in given)) return given;
  return given.encoding ? bytesOf(name, given).toString() : given.value;
}

/** The value of an input that is not a file. */
export function inputValue(name: string, parameter: Parameter, given: GivenInput, limits: SizeLimits): unknown {
  if (parameter.kind === 'bbox') return boundingBox(name, given);
  const sent = decodedValue(name, given);
  checkJsonParts(sent, limits);
  if (parameter.kind === 'literal') return literal(name, parameter, sent);
  try {
    return typeof sent === 'string' && !parameter.isLoose ? parseJsonExactly(sent) : sent;
  } catch {
    throw new InputFailure(name, phrase('processes.input.notJson', { name }));
  }
}
