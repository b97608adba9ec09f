import { list } from '../../database/sql.ts';
import type { Compilation } from '../compilation.ts';
import { asBoolean, oneOf } from '../conversions.ts';
import { unsupportedTypes } from '../not-compiled.ts';
import type { Branch, Node } from '../parser.ts';
import { computed, NULL, type Value } from '../value.ts';
import type { Definitions } from './definition.ts';

/** `CASE` and `if`, which differ in what they take for true. */
export function firstBranch(
  branches: Branch[],
  otherwise: Node | undefined,
  asTest: (value: Value, compilation: Compilation) => string,
  compilation: Compilation,
): Value {
  const tests: string[] = [];
  const results: Value[] = [];
  const noneHeld: string[] = [];
  for (const { condition, result } of branches) {
    const test = compilation.onlyWhen(noneHeld, () => asTest(compilation.compile(condition), compilation));
    results.push(compilation.onlyWhen([...noneHeld, test], () => compilation.compile(result)));
    tests.push(test);
    noneHeld.push(`${test} IS NOT TRUE`);
  }
  results.push(otherwise ? compilation.onlyWhen(noneHeld, () => compilation.compile(otherwise)) : NULL);
  const picked = oneOf(results, compilation, (choices) => {
    const clauses = tests.map((test, at) => `WHEN ${test} THEN ${choices[at]}`);
    return `CASE ${clauses.join(' ')} ELSE ${choices.at(-1)} END`;
  });
  return { ...picked, nullKind: results.some(({ nullKind }) => nullKind) ? 'either' : undefined };
}

export const CONDITION_FUNCTIONS: Definitions = {
  if: {
    parameters: ['condition', 'result_when_true', 'result_when_false'],
    compileNodes: (compilation, condition, result, otherwise) =>
      firstBranch([{ condition, result }], otherwise, asBoolean, compilation),
  },
  coalesce: {
    parameters: 'any',
    takesNull: true,
    compile: (compilation, ...values) =>
      oneOf([...values, NULL], compilation, (choices) => `coalesce(${list(choices)})`),
  },
  nullif: {
    parameters: ['value1', 'value2'],
    compile: (compilation, value, other) => {
      const isComparable = value.type === other.type || [value.type, other.type].sort().join() === 'integer,real';
      if (!isComparable || value.isMixed || other.isMixed || /array|geometry|feature|interval/.test(value.type)) {
        throw unsupportedTypes('nullif', value, other);
      }
      const unlessEqual = (a: string, b: string): string => `CASE WHEN ${a} <> ${b} THEN ${a} END`;
      return computed(value.type, compilation.sharing([value.sql, other.sql], unlessEqual));
    },
  },
};
