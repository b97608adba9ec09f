// Compiles each kind of node. QGIS evaluates from left to right, and skips what it does not need.

import { anyOf } from '../database/sql.ts';
import { phrase } from '../messages/phrase.ts';
import { arithmetic, negative } from './arithmetic.ts';
import { compileCall } from './calls.ts';
import { areEqual, areIdentical, COMPARISONS, compare, isLike } from './comparisons.ts';
import type { Compilation } from './compilation.ts';
import { asCondition, asText } from './conversions.ts';
import { firstBranch } from './functions/conditions.ts';
import { constantText } from './functions/definition.ts';
import { NotCompiled } from './not-compiled.ts';
import type { Node } from './parser.ts';
import { translatePattern } from './patterns.ts';
import { computed, constantOf, numberOf, type Value } from './value.ts';

type NodeOf<Kind extends Node['kind']> = Extract<Node, { kind: Kind }>;

const LONGEST_SQL = 200_000;
const LARGEST_INTEGER = 2n ** 63n - 1n;

function compileNumber(digits: string): Value {
  if (!Number.isFinite(Number(digits))) throw new NotCompiled(phrase('expressions.tooLarge'));
  const isInteger = /^\d+$/.test(digits) && BigInt(digits) <= LARGEST_INTEGER;
  return isInteger ? numberOf('integer', digits) : numberOf('real', String(Number(digits)));
}

function compileLogic({ operator, left, right }: NodeOf<'binary'>, compilation: Compilation): Value {
  const first = asCondition(compilation.compile(left), compilation);
  const isUndecided = `${first} IS NOT ${operator === 'AND' ? 'FALSE' : 'TRUE'}`;
  const second = compilation.onlyWhen([isUndecided], () => asCondition(compilation.compile(right), compilation));
  return computed('condition', `${first} ${operator} ${second}`);
}

function compileBinary(node: NodeOf<'binary'>, compilation: Compilation): Value {
  const { operator } = node;
  if (operator === 'AND' || operator === 'OR') return compileLogic(node, compilation);
  const left = compilation.compile(node.left);
  const right = compilation.compile(node.right);
  if (COMPARISONS.includes(operator)) return computed('condition', compare(operator, left, right, compilation));
  switch (operator) {
    case 'IS':
      return computed('condition', areIdentical(left, right, compilation));
    case 'LIKE':
    case 'ILIKE':
      return computed('condition', isLike(operator, left, right, compilation));
    case '~': {
      const pattern = translatePattern(constantText(right, '~'), { isUnicode: false });
      return computed('condition', `${asText(left, compilation)} ~ ${pattern.sql}`);
    }
    case '||':
      if (typeof left.constant === 'string' && typeof right.constant === 'string') {
        return constantOf(left.constant + right.constant);
      }
      return computed('text', `${asText(left, compilation)} || ${asText(right, compilation)}`);
    default:
      return arithmetic(operator, left, right, compilation);
  }
}

function compileIn({ operand, choices }: NodeOf<'in'>, compilation: Compilation): Value {
  const value = compilation.compile(operand);
  const matches: string[] = [];
  for (const choice of choices) {
    const isReached = [`${value.sql} IS NOT NULL`, `${anyOf(...matches)} IS NOT TRUE`];
    const candidate = compilation.onlyWhen(isReached, () => compilation.compile(choice));
    matches.push(areEqual('IN', value, candidate, compilation));
  }
  return computed('condition', anyOf(...matches));
}

function compileBetween({ operand, low, high }: NodeOf<'between'>, compilation: Compilation): Value {
  const value = compilation.compile(operand);
  const isAboveLow = compare('>=', value, compilation.compile(low), compilation);
  const isBelowHigh = compare('<=', value, compilation.compile(high), compilation);
  return computed('condition', `${isAboveLow} AND ${isBelowHigh}`);
}

function compileKind(node: Node, compilation: Compilation): Value {
  switch (node.kind) {
    case 'literal':
      return constantOf(node.value);
    case 'number':
      return compileNumber(node.digits);
    case 'field':
      return compilation.feature.attribute(node.name);
    case 'call':
      return compileCall(node.name, node.arguments, compilation);
    case 'not':
      return computed('condition', `NOT ${asCondition(compilation.compile(node.operand), compilation)}`);
    case 'negative':
      return negative(compilation.compile(node.operand), compilation);
    case 'binary':
      return compileBinary(node, compilation);
    case 'in':
      return compileIn(node, compilation);
    case 'between':
      return compileBetween(node, compilation);
    case 'case':
      return firstBranch(node.branches, node.otherwise, asCondition, compilation);
  }
}

export function refuseLongSql(value: Value): Value {
  if (value.sql.length > LONGEST_SQL) throw new NotCompiled(phrase('expressions.tooLarge'));
  return value;
}

export function compileNode(node: Node, compilation: Compilation): Value {
  return refuseLongSql(compileKind(node, compilation));
}
