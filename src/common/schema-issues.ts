import { z } from 'zod';
import { valueAt } from './json.ts';
import { didYouMean } from './nearest.ts';
import { quoted } from './text.ts';

export interface SchemaIssue {
  path: (string | number)[];
  message: string;
  unknownKey?: boolean;
}

/** The keys that `schema` knows at `path`. */
function keysAt(schema: z.core.$ZodType, path: readonly PropertyKey[]): string[] {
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

/** Zod's issues in plain words, each with the path to its value. */
export function explainIssues(schema: z.ZodType, input: unknown, error: z.ZodError): SchemaIssue[] {
  const explain = (issue: z.core.$ZodIssue, prefix: PropertyKey[]): SchemaIssue[] => {
    const path = [...prefix, ...issue.path] as SchemaIssue['path'];
    const subject = path.length > 0 ? `"${path.join('.')}"` : 'The value';
    const value = valueAt(input, path);
    if (issue.code === 'unrecognized_keys') {
      return issue.keys.map((key) => ({
        path: [...path, key],
        message: `Unknown key "${[...path, key].join('.')}".${didYouMean(key, keysAt(schema, path))}`,
        unknownKey: true,
      }));
    }
    if (issue.code === 'invalid_union') {
      const isOtherType = ([only]: z.core.$ZodIssue[]): boolean => only?.code === 'invalid_type' && !only.path.length;
      const branch = issue.errors.find((issues) => !isOtherType(issues)) ?? issue.errors[0];
      if (branch) return branch.flatMap((inner) => explain(inner, path));
    }
    if (issue.code === 'invalid_value') {
      const allowed = issue.values.map(String);
      const hint = value === undefined ? '' : didYouMean(String(value), allowed);
      return [{ path, message: `${subject} must be one of ${quoted(allowed)}.${hint}` }];
    }
    if (value === undefined) return [{ path, message: `${subject} is missing.` }];
    return [{ path, message: `${subject}: ${issue.message.replace(/^Invalid input: /, '')}.` }];
  };
  return error.issues.flatMap((issue) => explain(issue, []));
}

/** Parses, or throws what `refuse` makes of every issue in plain words. */
export function parseOrRefuse<T>(schema: z.ZodType<T>, input: unknown, refuse: (message: string) => Error): T {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const issues = explainIssues(schema, input, result.error).slice(0, 10);
  throw refuse(issues.map(({ message }) => message).join(' '));
}
