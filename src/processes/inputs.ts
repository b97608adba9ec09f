import { typedValue } from '../actions/inputs.ts';
import { Failure } from '../common/failure.ts';
import { parseJsonExactly } from '../common/json.ts';
import { didYouMean } from '../common/nearest.ts';
import { excerpt, quoted } from '../common/text.ts';
import type { BoundingBox, Parameter, ProcessDescription } from './process.ts';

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

  constructor(input: string, fault: string, isMissing = false) {
    super('invalid_inputs', `"${excerpt(input)}" ${fault}`);
    this.input = input;
    this.isMissing = isMissing;
  }
}

/** Names and numbers of values. Nothing unknown is ignored, since a misspelt input would silently take its default. */
export function checkShape({ inputs, id }: ProcessDescription, given: GivenInputs): void {
  for (const name of given.keys()) {
    if (!Object.hasOwn(inputs, name)) {
      throw new InputFailure(name, `is not among the "inputs" of ${id}.${didYouMean(name, Object.keys(inputs))}`);
    }
  }
  for (const [name, { minOccurs, maxOccurs }] of Object.entries(inputs)) {
    const count = given.get(name)?.length ?? 0;
    if (count < minOccurs) throw new InputFailure(name, 'is one of the required "inputs". Give it a value.', true);
    if (count > maxOccurs) throw new InputFailure(name, `is given ${count} times, but takes at most ${maxOccurs}.`);
  }
}

export function bytesOf(name: string, given: GivenInput): Buffer {
  if (!('value' in given)) throw new InputFailure(name, 'must be a file: its content, or a reference to it.');
  if (typeof given.value !== 'string') return Buffer.from(JSON.stringify(given.value));
  if (!/^base64$/i.test(given.encoding ?? '')) return Buffer.from(given.value);
  // Node would skip what is not base64, and so drop part of the file.
  if (/[^\w\s+/=-]|=\s*[^=\s]/.test(given.value)) throw new InputFailure(name, 'is not valid base64.');
  return Buffer.from(given.value, 'base64');
}

function boundingBox(name: string, given: GivenInput): BoundingBox {
  const parts = 'value' in given && typeof given.value === 'string' ? given.value.split(',') : [];
  const { bbox, crs } = 'bbox' in given ? given : { bbox: parts.slice(0, 4).map(Number.parseFloat), crs: parts[4] };
  if (Array.isArray(bbox) && bbox.length === 4 && bbox.every(Number.isFinite)) return { bbox, crs };
  throw new InputFailure(name, 'must be a box of four numbers: minx,miny,maxx,maxy.');
}

function literal(name: string, { schema, isLoose }: Parameter, given: unknown): unknown {
  const type =
    schema.type === 'number' || schema.type === 'integer' || schema.type === 'boolean' ? schema.type : 'string';
  const spelt =
    type === 'boolean' && typeof given === 'string' ? ({ 1: 'true', 0: 'false' }[given] ?? given.toLowerCase()) : given;
  const value = typedValue(type, type === 'string' && typeof given === 'number' ? String(given) : spelt, Infinity);
  if (value === undefined) throw new InputFailure(name, `must be of the type ${type}, as the "inputs" declare.`);
  if (isLoose) return value;
  if (schema.enum && !schema.enum.includes(value as string)) {
    throw new InputFailure(
      name,
      `must be one of ${quoted(schema.enum.slice(0, 50).map(String))}, as the "inputs" declare.`,
    );
  }
  const { minimum = -Infinity, maximum = Infinity } = schema;
  if (typeof value === 'number' && (value < minimum || value > maximum)) {
    throw new InputFailure(name, `must lie between ${minimum} and ${maximum}, as the "inputs" declare.`);
  }
  return value;
}

/** The value of an input that is not a file. */
export function inputValue(name: string, parameter: Parameter, given: GivenInput): unknown {
  if (parameter.kind === 'bbox') return boundingBox(name, given);
  const sent = 'value' in given ? (given.encoding ? bytesOf(name, given).toString() : given.value) : given;
  if (parameter.kind === 'literal') return literal(name, parameter, sent);
  try {
    return typeof sent === 'string' && !parameter.isLoose ? parseJsonExactly(sent) : sent;
  } catch {
    throw new InputFailure(name, 'must be JSON.');
  }
}
