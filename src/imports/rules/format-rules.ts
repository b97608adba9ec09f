import type { Rule } from '../../projects/action.ts';
import { type Check, checkOfRule } from '../check/checks.ts';
import { type CellType, GIVEN_TYPES } from '../plan/cell-types.ts';
import { givenTypeCall } from './condition-text.ts';

/** A rule that only asks for a column's type. It is settled while the file is read, and gives the column that type. */
export interface FormatRule {
  readonly name: string;
  readonly cellType: CellType;
  readonly check: Check;
}

export function asFormatRule(rule: Rule): FormatRule | undefined {
  const call = rule.join_table ? undefined : givenTypeCall(rule.condition);
  const cellType = call && GIVEN_TYPES.get(call.type);
  return cellType && { name: call.name, cellType, check: checkOfRule(rule) };
}

export function sortRules(
  rules: readonly Rule[],
  headers: { has(name: string): boolean },
): { formatRules: FormatRule[]; sqlRules: Rule[] } {
  const formatRules: FormatRule[] = [];
  const sqlRules: Rule[] = [];
  for (const rule of rules) {
    const format = asFormatRule(rule);
    if (format && headers.has(format.name)) formatRules.push(format);
    else sqlRules.push(rule);
  }
  return { formatRules, sqlRules };
}
