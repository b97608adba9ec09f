import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { quotedList, suggestionFor } from '../common/citing.ts';
import { Failure } from '../common/failure.ts';
import { excerpt } from '../common/text.ts';
import { type Phrase, phrase, sentences } from '../messages/phrase.ts';
import type { Action, InputDefinition } from '../projects/action.ts';
import { wholeMatch } from '../projects/action-checks.ts';
import { isSafeToPaste } from './safe-text.ts';

const LONGEST_TEXT = 10_000;
const NUMBER = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
const isoDate = z.iso.date();

const WRONG_TYPE: Record<InputDefinition['type'], (name: string) => Phrase> = {
  number: (name) => phrase('inputs.notNumber', { name }),
  integer: (name) => phrase('inputs.notInteger', { name }),
  boolean: (name) => phrase('inputs.notBoolean', { name }),
  date: (name) => phrase('inputs.notDate', { name }),
  string: (name) => phrase('inputs.notText', { name, longest: LONGEST_TEXT }),
};

/** Forms and command lines send everything as text. */
export function typedValue(
  type: InputDefinition['type'],
  value: unknown,
  longest = LONGEST_TEXT,
): string | number | boolean | undefined {
  switch (type) {
    case 'number':
    case 'integer': {
      const number = typeof value === 'string' && NUMBER.test(value) ? Number(value) : value;
      const isFine = type === 'integer' ? Number.isSafeInteger(number) : Number.isFinite(number);
      return isFine ? (number as number) : undefined;
    }
    case 'boolean':
      if (value === true || value === 'true') return true;
      return value === false || value === 'false' ? false : undefined;
    case 'date':
      return isoDate.safeParse(value).data;
    case 'string':
      return typeof value === 'string' && value.length <= longest && !/\0|\p{Surrogate}/u.test(value)
        ? value
        : undefined;
  }
}

function checked(name: string, input: InputDefinition, given: unknown): string | number | boolean {
  const refuse = (detail: Phrase): never => {
    throw new Failure('invalid_inputs', detail);
  };
  const { minimum, maximum, pattern } = input;
  const choices = input.enum?.map(String);
  const value = typedValue(input.type, given) ?? refuse(WRONG_TYPE[input.type](name));
  if (choices && !choices.includes(String(value)))
    refuse(phrase('inputs.notListed', { name, values: quotedList(choices) }));
  if (minimum !== undefined && value < minimum) refuse(phrase('inputs.tooSmall', { name, bound: minimum }));
  if (maximum !== undefined && value > maximum) refuse(phrase('inputs.tooLarge', { name, bound: maximum }));
  if (pattern !== undefined && !wholeMatch(pattern).test(String(value))) {
    refuse(phrase('inputs.notOfPattern', { name, pattern }));
  }
  return value;
}

/** Scripts send numbers as texts, and may send all the options back. */
function isDeclaredValue(declared: unknown, given: unknown): boolean {
  const isPlain = typeof declared !== 'object' && typeof given !== 'object';
  return isPlain ? String(declared) === String(given) : isDeepStrictEqual(declared, given);
}

/** An override has the type of its default. A number written as a text is often pasted into SQL without quotes. */
function checkedOverride(action: Action, name: string, given: unknown): unknown {
  const declared = action.options[name];
  if (typeof declared === 'number') return checked(name, { type: 'number' }, given);
  if (typeof declared === 'boolean') return checked(name, { type: 'boolean' }, given);
  if (typeof declared !== 'string') throw new Failure('invalid_inputs', phrase('lizmap.fixedOption', { name }));
  const text = String(checked(name, { type: 'string' }, typeof given === 'number' ? String(given) : given));
  if (action.quotes_parameters) return text;
  if (NUMBER.test(declared)) checked(name, { type: 'number' }, text);
  if (text === '' || isSafeToPaste(text)) return text;
  throw new Failure('invalid_inputs', phrase('lizmap.unsafeOption', { name }));
}

function undeclaredInput({ name: action, inputs }: Action, name: string): Failure {
  const advice = suggestionFor(name, Object.keys(inputs)) ?? phrase('inputs.editorCanDeclare');
  return new Failure('invalid_inputs', sentences(phrase('inputs.undeclared', { name: excerpt(name), action }), advice));
}

/**
 * The action's options, with what the user has set of its declared inputs.
 * With `overridable_options`, any option may be set, and other names are ignored, as in Lizmap.
 */
export function optionsWithInputs(
  action: Action,
  given: Record<string, unknown> | undefined,
  { overridable_options }: { overridable_options: boolean },
): Record<string, unknown> {
  const { options, inputs } = action;
  const values = { ...options };
  for (const [name, value] of Object.entries(given ?? {})) {
    const isOption = Object.hasOwn(options, name);
    const isSet = value !== null && value !== undefined;
    if (isOption && (!isSet || isDeclaredValue(options[name], value))) continue;
    if (Object.hasOwn(inputs, name)) {
      if (isSet) values[name] = checked(name, inputs[name] as InputDefinition, value);
    } else if (!overridable_options) {
      throw undeclaredInput(action, name);
    } else if (isOption) {
      values[name] = checkedOverride(action, name, value);
    }
  }
  for (const [name, { required }] of Object.entries(inputs)) {
    if (required && (values[name] ?? null) === null) {
      throw new Failure('invalid_inputs', phrase('inputs.missing', { name }));
    }
  }
  return values;
}
