import { z } from 'zod';
import { quotedList, suggestionFor } from '../common/citing.ts';
import { Failure } from '../common/failure.ts';
import { excerpt } from '../common/text.ts';
import { type Phrase, phrase, sentences } from '../messages/phrase.ts';
import type { Action, InputDefinition } from '../projects/action.ts';
import { wholeMatch } from '../projects/action-checks.ts';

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

/** The action's options, with what the user has set of its declared inputs. */
export function optionsWithInputs(
  { name: action, options, inputs }: Action,
  given: Record<string, unknown> = {},
): Record<string, unknown> {
  const values = { ...options };
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(inputs, name)) {
      const advice = suggestionFor(name, Object.keys(inputs)) ?? phrase('inputs.editorCanDeclare');
      throw new Failure(
        'invalid_inputs',
        sentences(phrase('inputs.undeclared', { name: excerpt(name), action }), advice),
      );
    }
    if (value !== null && value !== undefined) values[name] = checked(name, inputs[name] as InputDefinition, value);
  }
  for (const [name, { required }] of Object.entries(inputs)) {
    if (required && (values[name] ?? null) === null) {
      throw new Failure('invalid_inputs', phrase('inputs.missing', { name }));
    }
  }
  return values;
}
