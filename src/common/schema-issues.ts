import { z } from 'zod';
import { CATALOGUE } from '../messages/catalogue.ts';
import { type Phrase, type PhraseKey, phrase, sentences, type Wording } from '../messages/phrase.ts';
import { quotedList, suggestionFor } from './citing.ts';
import { valueAt } from './json.ts';

type Issue = z.core.$ZodIssue;

export interface SchemaIssue {
  path: (string | number)[];
  message: Wording;
  isUnknownKey?: boolean;
}

const MOST_EXPLAINED = 10;

/** Stands for zod's own English, so that it can be told from a message that the schema gives. */
const NO_OWN_MESSAGE = '\0';

/** A schema's own message, translated: `z.string().regex(pattern, explainedBy('topic.name'))`. */
export function explainedBy(key: PhraseKey): string {
  return key;
}

/** The keys that `schema` knows at `path`. */
export function keysAt(schema: z.core.$ZodType, path: readonly PropertyKey[]): string[] {
  const [key, ...rest] = path;
  if (schema instanceof z.ZodUnion) return schema.options.flatMap((option) => keysAt(option, path));
  if (schema instanceof z.ZodArray) return keysAt(schema.element, rest);
  if (schema instanceof z.ZodRecord) return keysAt(schema.valueType, rest);
  if (schema instanceof z.ZodObject) {
    if (key === undefined) return Object.keys(schema.shape);
    return Object.hasOwn(schema.shape, key) ? keysAt(schema.shape[key as string], rest) : [];
  }
  const { innerType } = schema._zod.def as { innerType?: z.core.$ZodType };
  return innerType ? keysAt(innerType, path) : [];
}

function explainSize(issue: z.core.$ZodIssueTooSmall | z.core.$ZodIssueTooBig, subject: Phrase): Phrase {
  const isTooSmall = issue.code === 'too_small';
  const limit = isTooSmall ? issue.minimum : issue.maximum;
  if (issue.origin === 'string' || issue.origin === 'array') {
    const count = Number(limit);
    if (isTooSmall && count === 1) return phrase('schema.empty', { subject });
    const size = { subject, count, unit: issue.origin };
    return isTooSmall ? phrase('schema.tooShort', size) : phrase('schema.tooLong', size);
  }
  const bound = { subject, limit: String(limit), inclusive: String(issue.inclusive !== false) };
  return isTooSmall ? phrase('schema.tooSmall', bound) : phrase('schema.tooLarge', bound);
}

function explainValue(issue: Issue, subject: Phrase, value: unknown): Wording {
  if (issue.code === 'invalid_value') {
    const allowed = issue.values.map(String);
    const suggestion = value !== undefined && suggestionFor(String(value), allowed);
    return sentences(phrase('schema.notAllowed', { subject, allowed: quotedList(allowed) }), suggestion);
  }
  if (value === undefined) return phrase('schema.missing', { subject });
  if (Object.hasOwn(CATALOGUE, issue.message)) {
    return phrase('schema.explained', { subject, explanation: { key: issue.message as PhraseKey } });
  }
  if (issue.message !== NO_OWN_MESSAGE) {
    return phrase('schema.explained', { subject, explanation: issue.message.replace(/\.?$/, '.') });
  }
  switch (issue.code) {
    case 'invalid_type':
      return phrase('schema.wrongType', { subject, type: issue.expected });
    case 'too_small':
    case 'too_big':
      return explainSize(issue, subject);
    case 'not_multiple_of':
      return phrase('schema.notMultiple', { subject, divisor: issue.divisor });
    case 'invalid_format':
      return phrase('schema.wrongFormat', { subject, format: issue.format, pattern: issue.pattern ?? issue.format });
    default:
      return phrase('schema.invalid', { subject });
  }
}

/** The issues of the alternative that has the value's type, or else those of the first. */
function closestAlternative({ errors }: z.core.$ZodIssueInvalidUnion): Issue[] | undefined {
  const isOtherType = ([only]: Issue[]): boolean => only?.code === 'invalid_type' && only.path.length === 0;
  return errors.find((issues) => !isOtherType(issues)) ?? errors[0];
}

/** What is wrong with `input`, in plain words, each with the path to its value. Empty when it fits. */
export function explainIssues(schema: z.ZodType, input: unknown): SchemaIssue[] {
  function explain(issue: Issue, prefix: PropertyKey[]): SchemaIssue[] {
    const path = [...prefix, ...issue.path] as SchemaIssue['path'];
    if (issue.code === 'unrecognized_keys') {
      return issue.keys.map((key) => {
        const unknown = phrase('schema.unknownKey', { key: [...path, key].join('.') });
        const message = sentences(unknown, suggestionFor(key, keysAt(schema, path)));
        return { path: [...path, key], message, isUnknownKey: true };
      });
    }
    const alternative = issue.code === 'invalid_union' && closestAlternative(issue);
    if (alternative) return alternative.flatMap((inner) => explain(inner, path));
    const subject = path.length > 0 ? phrase('common.quoted', { value: path.join('.') }) : phrase('schema.theValue');
    return [{ path, message: explainValue(issue, subject, valueAt(input, path)) }];
  }
  const { error } = schema.safeParse(input, { error: () => NO_OWN_MESSAGE });
  return (error?.issues ?? []).flatMap((issue) => explain(issue, []));
}

/** Parses, or throws what `fail` makes of the explanation, which is whole sentences. */
export function parseOrFail<T>(schema: z.ZodType<T>, input: unknown, fail: (explanation: Wording) => Error): T {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const issues = explainIssues(schema, input).slice(0, MOST_EXPLAINED);
  throw fail(sentences(...issues.map(({ message }) => message)));
}
