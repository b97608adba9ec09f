import { nearest } from '../common/nearest.ts';
import type { SqlError, Transaction } from '../database/database.ts';
import { templateNames } from '../imports/file-help.ts';
import { preferredHeader } from '../imports/open/headers.ts';
import { matchHeaders } from '../imports/open/open-file.ts';
import { planImport } from '../imports/plan/plan.ts';
import { givenTypeCall } from '../imports/rules/condition-text.ts';
import { asFormatRule } from '../imports/rules/format-rules.ts';
import { RuleFailure } from '../imports/rules/rule-failure.ts';
import type { ResolvedSettings } from '../imports/settings/resolve.ts';
import type { LayerData } from '../layers/layer-data.ts';
import { phrase } from '../messages/phrase.ts';
import type { Rule } from '../projects/action.ts';
import type { Table } from '../tabular/table.ts';
import type { Diagnostics, Place } from './diagnostics.ts';

const MOST_EXTRA_COLUMNS = 20;
const UNDEFINED_SCHEMA = '3F000';

/** Compiles the rule as an import would, for a file that has these headers and no rows. */
async function compile(
  transaction: Transaction,
  target: LayerData,
  settings: ResolvedSettings,
  names: string[],
): Promise<void> {
  const file: Table = {
    detected: { format: 'csv' },
    headers: names.map((name) => preferredHeader(settings, name)),
    async *rows() {},
  };
  const parent = settings.parent && { key: '', shape: null };
  await planImport(transaction, { target, settings, nesting: 1, parent }, matchHeaders(file, settings, {}));
}

/** First use installs the import module's function, so a rule may call it before its schema exists. */
function waitsForModule({ condition }: Rule, error: SqlError): boolean {
  return error.sqlState === UNDEFINED_SCHEMA && /lizmap_import_module/i.test(condition);
}

export async function checkRule(
  transaction: Transaction,
  target: LayerData,
  settings: ResolvedSettings,
  rule: Rule,
  place: Place,
  diagnostics: Diagnostics,
): Promise<void> {
  const known = [...new Set([...templateNames(settings), ...Object.keys(settings.columns ?? {})])];
  const names = [...known];
  const noteColumn = (name: string): void => {
    const meant = nearest(name, known);
    const use = { rule: rule.code, name };
    if (meant) diagnostics.add('error', 'rule_column', place, phrase('authoring.ruleMisspelt', { ...use, meant }));
    else diagnostics.add('warning', 'rule_column', place, phrase('authoring.ruleExtraColumn', use));
    names.push(name);
  };
  const tested = givenTypeCall(rule.condition)?.name;
  if (tested && !names.includes(tested)) noteColumn(tested);
  while (names.length < known.length + MOST_EXTRA_COLUMNS) {
    const typingRules = settings.rules.filter((other) => other !== rule && isSettledInReading(other, names));
    try {
      return await compile(transaction, target, { ...settings, rules: [rule, ...typingRules] }, names);
    } catch (error) {
      if (!(error instanceof RuleFailure)) throw error;
      const missing = error.missingColumn;
      if (missing && !names.includes(missing)) {
        noteColumn(missing);
        continue;
      }
      if (waitsForModule(rule, error.sqlError)) return;
      const message = phrase('authoring.ruleFails', { rule: rule.code, cause: error.sqlError.message });
      diagnostics.add('error', 'rule_failed', place, message);
      return;
    }
  }
}

/** Such a rule gives its column a type, which the rule being checked may rely on. */
function isSettledInReading(rule: Rule, names: string[]): boolean {
  const format = asFormatRule(rule);
  return !!format && names.includes(format.name);
}
