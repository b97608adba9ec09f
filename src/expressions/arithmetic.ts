import { phrase } from '../messages/phrase.ts';
import type { Compilation } from './compilation.ts';
import { asInteger, asReal, asSeconds, asTemporal } from './conversions.ts';
import { NotCompiled, unsupportedTypes } from './not-compiled.ts';
import { computed, isNumber, isWhole, NULL, numberOf, type Value } from './value.ts';

export function refuseUnknownNull(operator: string, ...operands: Value[]): void {
  if (!operands.some(({ nullKind, isMixed }) => nullKind === 'either' || isMixed)) return;
  throw new NotCompiled(phrase('expressions.unknownNull', { operator }));
}

/** The operand of a sign or of `//`. These take an empty field for 0, and fail on any other NULL. */
function numberForNull(operator: string, operand: Value, sql: string, compilation: Compilation): string {
  refuseUnknownNull(operator, operand);
  if (operand.nullKind === 'typed' && operand.type !== 'text') return `coalesce(${sql}, 0)`;
  if (operand.constant === undefined) compilation.failWhen(`${operand.sql} IS NULL`);
  return sql;
}

export function negative(operand: Value, compilation: Compilation): Value {
  if (operand.type === 'boolean') throw unsupportedTypes('-', operand);
  const type = isWhole(operand) ? 'integer' : 'real';
  if (typeof operand.constant === 'number' && Math.abs(operand.constant) <= Number.MAX_SAFE_INTEGER) {
    return numberOf(type, String(-operand.constant));
  }
  const sql = type === 'integer' ? asInteger(operand, compilation) : asReal(operand, compilation);
  return computed(type, `- ${numberForNull('-', operand, sql, compilation)}`);
}

function joinTexts(left: Value, right: Value): Value {
  refuseUnknownNull('+', left, right);
  const text = ({ sql, nullKind }: Value): string => (nullKind === 'typed' ? `coalesce(${sql}, '')` : sql);
  const joined = `${text(left)} || ${text(right)}`;
  if (left.nullKind !== 'typed' || right.nullKind !== 'typed') return computed('text', joined);
  return computed('text', `CASE WHEN num_nonnulls(${left.sql}, ${right.sql}) > 0 THEN ${joined} END`, {
    nullKind: 'typed',
  });
}

/** In seconds, of two dates, two times or two datetimes. */
export function timeBetween(later: string, earlier: string, type: 'date' | 'datetime' | 'time'): Value {
  if (type === 'date') return computed('interval', `(${later} - ${earlier})::float8 * 86400`);
  return computed('interval', `extract(epoch FROM ${later} - ${earlier})::float8`);
}

function withDates(operator: string, left: Value, right: Value, compilation: Compilation): Value {
  const { type } = left;
  if (left.isMixed && right.type !== 'interval') throw unsupportedTypes(operator, left, right);
  if (operator === '-' && type === right.type && (type === 'date' || type === 'datetime' || type === 'time')) {
    if (right.isMixed) throw unsupportedTypes(operator, left, right);
    return timeBetween(left.sql, right.sql, type);
  }
  if (operator === '+' && [type, right.type].sort().join() === 'date,time') {
    return computed('datetime', `(${left.sql} + ${right.sql})::timestamptz`);
  }
  const isShift = (operator === '+' || operator === '-') && (right.type === 'interval' || right.type === 'text');
  if (!isShift || type === 'text') throw unsupportedTypes(operator, left, right);
  const shift = `trunc(${asSeconds(right)}) * interval '1 second'`;
  return computed('datetime', `${asTemporal(left, 'datetime', compilation)} ${operator} ${shift}`);
}

/** QGIS gives "not a number" or infinity where we fail. */
export function power(base: string, exponent: string, compilation: Compilation): Value {
  const isUndefined = (x: string, y: string): string => `(${x} < 0 AND ${y} <> trunc(${y})) OR (${x} = 0 AND ${y} < 0)`;
  compilation.failWhen(compilation.sharing([base, exponent], isUndefined));
  const result = (x: string, y: string): string => `power(CASE WHEN NOT (${isUndefined(x, y)}) THEN ${x} END, ${y})`;
  return computed('real', compilation.sharing([base, exponent], result));
}

function withNumbers(operator: string, left: Value, right: Value, compilation: Compilation): Value {
  if (isWhole(left) && isWhole(right) && operator !== '/' && operator !== '^') {
    const second = asInteger(right, compilation);
    return computed(
      'integer',
      `${asInteger(left, compilation)} ${operator} ${operator === '%' ? `nullif(${second}, 0)` : second}`,
    );
  }
  const x = asReal(left, compilation);
  const y = asReal(right, compilation);
  if (operator === '^') return power(x, y, compilation);
  if (operator === '/') return computed('real', `${x} / nullif(${y}, 0)`);
  if (operator !== '%') return computed('real', `${x} ${operator} ${y}`);
  // PostgreSQL has no remainder of floats, and this one is exact only for a whole divisor.
  if (!isWhole(right)) throw unsupportedTypes(operator, left, right);
  const remainder = (a: string, b: string): string => `${a} - trunc(${a} / nullif(${b}, 0)) * ${b}`;
  return computed('real', compilation.sharing([x, y], remainder));
}

/** `+`, `-`, `*`, `/`, `//`, `%` and `^`. */
export function arithmetic(operator: string, left: Value, right: Value, compilation: Compilation): Value {
  if (operator === '//') {
    const real = (operand: Value): string =>
      numberForNull(operator, operand, asReal(operand, compilation), compilation);
    return computed('integer', `floor(${real(left)} / nullif(${real(right)}, 0))::int8`);
  }
  if (left.type === 'null' || right.type === 'null') return NULL;
  if (operator === '+' && left.type === 'text' && right.type === 'text') return joinTexts(left, right);
  const isPlain = (operand: Value): boolean =>
    isNumber(operand) || operand.type === 'text' || operand.type === 'boolean';
  const work = isPlain(left) && isPlain(right) ? withNumbers : withDates;
  const arePresent = [`${left.sql} IS NOT NULL`, `${right.sql} IS NOT NULL`];
  return compilation.onlyWhen(arePresent, () => work(operator, left, right, compilation));
}
