import { z } from 'zod';
import { Failure } from '../common/failure.ts';
import { didYouMean } from '../common/nearest.ts';
import { excerpt, quoted } from '../common/text.ts';
import type { Action, InputDefinition } from '../projects/action.ts';
import { wholeMatch } from '../projects/action-checks.ts';

const LONGEST_TEXT = 10_000;
const NUMBER = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
const isoDate = z.iso.date();

const EXPECTED: Record<InputDefinition['type'], string> = {
  number: 'a number',
  integer: 'a whole number',
  boolean: 'true or false',
  date: 'a date such as 2024-12-31',
  string: `a text of at most ${LONGEST_TEXT} characters`,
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
      return (type === 'integer' ? Number.isSafeInteger : Number.isFinite)(number) ? (number as number) : undefined;
    }
    case 'boolean':
      return value === true || value === 'true' ? true : value === false || value === 'false' ? false : undefined;
    case 'date':
      return isoDate.safeParse(value).data;
    case 'string':
      return typeof value === 'string' && value.length <= longest && !/\0|\p{Surrogate}/u.test(value)
        ? value
        : undefined;
  }
}

function checked(name: string, input: InputDefinition, given: unknown): string | number | boolean {
  const refuse = (need: string): never => {
    throw new Failure('invalid_inputs', `"${name}" must be ${need}, as the action's "inputs" declare.`);
  };
  const value = typedValue(input.type, given) ?? refuse(EXPECTED[input.type]);
  if (input.enum && !input.enum.map(String).includes(String(value))) refuse(`one of ${quoted(input.enum.map(String))}`);
  if (input.minimum !== undefined && value < input.minimum) refuse(`at least ${input.minimum}`);
  if (input.maximum !== undefined && value > input.maximum) refuse(`at most ${input.maximum}`);
  if (input.pattern !== undefined && !wholeMatch(input.pattern).test(String(value)))
    refuse(`of the pattern ${input.pattern}`);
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
      const detail = `"${excerpt(name)}" is not among the "inputs" of the action "${action}", so a user cannot set it.`;
      throw new Failure(
        'invalid_inputs',
        detail + (didYouMean(name, Object.keys(inputs)) || ' Its editor can declare it there.'),
      );
    }
    if (value !== null && value !== undefined) values[name] = checked(name, inputs[name] as InputDefinition, value);
  }
  for (const [name, { required }] of Object.entries(inputs)) {
    if (required && (values[name] ?? null) === null) {
      throw new Failure('invalid_inputs', `"${name}" needs a value, as the action's "inputs" declare.`);
    }
  }
  return values;
}
