import { literal } from '../database/sql.ts';
import type { Compilation } from './compilation.ts';
import { asReal, asText, isRealText, realInText } from './conversions.ts';
import { unsupportedTypes } from './not-compiled.ts';
import { isNumber, isWhole, type Value } from './value.ts';

export const COMPARISONS = ['=', '<>', '<', '<=', '>', '>='];

/** Two numbers that are this near are equal to QGIS, so that 0.1 + 0.2 = 0.3. */
const NEARNESS = 4 * Number.EPSILON;

function compareReals(operator: string, left: string, right: string): string {
  if (operator === '=') return `(abs(${left} - ${right}) <= ${NEARNESS})`;
  if (operator === '<>') return `(abs(${left} - ${right}) > ${NEARNESS})`;
  return `(${left} ${operator} ${right})`;
}

function compareTexts(operator: string, left: string, right: string): string {
  // Equality needs no collation, and without one it can use an index.
  const collation = operator === '=' || operator === '<>' ? '' : ' COLLATE "C"';
  return `(${left} ${operator} ${right}${collation})`;
}

/** As numbers where the text spells one, else as texts. */
function compareNumberAndText(operator: string, left: Value, right: Value, compilation: Compilation): string {
  const real = (value: Value): string => (value.type === 'text' ? realInText(value.sql) : asReal(value, compilation));
  const asNumbers = compareReals(operator, real(left), real(right));
  const { constant } = left.type === 'text' ? left : right;
  if (typeof constant === 'string' && isRealText(constant)) return asNumbers;
  return `coalesce(${asNumbers}, ${compareTexts(operator, asText(left, compilation), asText(right, compilation))})`;
}

/** The SQL of one of the `COMPARISONS`. */
export function compare(operator: string, left: Value, right: Value, compilation: Compilation): string {
  const types = [left.type, right.type];
  if (types.includes('null')) return 'NULL::boolean';
  const isRefused = (value: Value): boolean => !!value.isMixed || /array|geometry|feature/.test(value.type);
  if (isRefused(left) || isRefused(right)) throw unsupportedTypes(operator, left, right);
  if (isWhole(left) && isWhole(right)) {
    const whole = (value: Value): string =>
      value.type === 'condition' ? `${value.sql}::int` : (value.column ?? value).sql;
    return `(${whole(left)} ${operator} ${whole(right)})`;
  }
  if (left.column?.baseType === 'uuid' && right.column?.baseType === 'uuid') {
    return `(${left.column.sql} ${operator} ${right.column.sql})`;
  }
  if (isNumber(left) && isNumber(right)) {
    return compareReals(operator, asReal(left, compilation), asReal(right, compilation));
  }
  if (types.includes('text') && (isNumber(left) || isNumber(right))) {
    return compareNumberAndText(operator, left, right, compilation);
  }
  if (left.type === right.type && left.type !== 'text') return `(${left.sql} ${operator} ${right.sql})`;
  if (types.includes('interval')) throw unsupportedTypes(operator, left, right);
  return compareTexts(operator, asText(left, compilation), asText(right, compilation));
}

/** Equality as `IS` and `IN` see it. They turn intervals into empty texts, which are all equal. */
export function areEqual(name: string, left: Value, right: Value, compilation: Compilation): string {
  if (left.type === 'interval' || right.type === 'interval') throw unsupportedTypes(name, left, right);
  return compare('=', left, right, compilation);
}

export function areIdentical(left: Value, right: Value, compilation: Compilation): string {
  if (right.type === 'null') return `(${left.sql} IS NULL)`;
  if (left.type === 'null') return `(${right.sql} IS NULL)`;
  return `coalesce(${areEqual('IS', left, right, compilation)}, ${left.sql} IS NULL AND ${right.sql} IS NULL)`;
}

export function isLike(operator: string, text: Value, pattern: Value, compilation: Compilation): string {
  // In QGIS a backslash escapes only % and _.
  const escaped = `regexp_replace(${asText(pattern, compilation)}, ${literal('\\\\(?![%_])')}, ${literal('\\\\\\\\')}, 'g')`;
  return `(${asText(text, compilation)} ${operator} ${escaped})`;
}
