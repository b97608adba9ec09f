import { Failure, messageOf } from '../common/failure.ts';
import { nearest } from '../common/nearest.ts';
import type { Transaction } from '../database/database.ts';
import { GIVEN_TYPES } from '../imports/column-types.ts';
import { ColumnMap, preferredHeader } from '../imports/columns.ts';
import { templateNames } from '../imports/file-help.ts';
import { Plan } from '../imports/plan.ts';
import { missingColumnOf } from '../imports/rule-compiler.ts';
import { givenTypeCall } from '../imports/rule-text.ts';
import { ruleTests } from '../imports/rules.ts';
import type { ResolvedSettings } from '../imports/settings.ts';
import type { LayerData } from '../layers/layer-data.ts';
import type { Rule } from '../projects/action.ts';
import type { Table } from '../tabular/table.ts';
import type { Findings, Place } from './findings.ts';

const MOST_EXTRA_COLUMNS = 20;

/** Compiles the rule as an import would, for a file that has these headers and no rows. */
async function compile(
  transaction: Transaction,
  target: LayerData,
  settings: ResolvedSettings,
  names: string[],
): Promise<void> {
  const table: Table = {
    detected: { format: 'csv' },
    headers: names.map((name) => preferredHeader(settings, name)),
    async *rows() {},
  };
  const parent = settings.parent && { id: '', shape: null };
  await ruleTests(
    transaction,
    new Plan({
      target,
      settings,
      table,
      columns: new ColumnMap(table, settings, {}),
      requested: {},
      nesting: 1,
      parent,
    }),
  );
}

export async function checkRule(
  transaction: Transaction,
  target: LayerData,
  settings: ResolvedSettings,
  rule: Rule,
  place: Place,
  findings: Findings,
): Promise<void> {
  const known = [...new Set([...templateNames(settings), ...Object.keys(settings.columns ?? {})])];
  const names = [...known];
  const noteColumn = (name: string): void => {
    const meant = nearest(name, known);
    const start = `The rule "${rule.code}" uses "${name}", which is not imported`;
    if (meant)
      findings.add(
        'error',
        'rule_column',
        place,
        `${start}. Did you mean "${meant}"? If files do have it, list it in "columns".`,
      );
    else
      findings.add(
        'warning',
        'rule_column',
        place,
        `${start}, so a file without that column will be refused. List it in "columns" if that is meant.`,
      );
    names.push(name);
  };
  const tested = givenTypeCall(rule.condition)?.name;
  if (tested && !names.includes(tested)) noteColumn(tested);
  while (names.length < known.length + MOST_EXTRA_COLUMNS) {
    try {
      return await compile(
        transaction,
        target,
        {
          ...settings,
          rules: [rule, ...settings.rules.filter((other) => other !== rule && isSettledInReading(other, names))],
        },
        names,
      );
    } catch (error) {
      if (!(error instanceof Failure && error.code.startsWith('rule_'))) throw error;
      const missing = missingColumnOf(error.cause);
      if (missing && !names.includes(missing)) noteColumn(missing);
      else {
        // First use installs that function.
        const isPending = /schema "lizmap_import_module" does not exist/.test(messageOf(error.cause));
        if (!isPending)
          findings.add(
            'error',
            'rule_failed',
            place,
            `The rule "${rule.code}" does not compile: ${messageOf(error.cause)}. Correct its condition.`,
          );
        return;
      }
    }
  }
}

/** Such a rule gives its column a type, which the rule being checked may rely on. */
function isSettledInReading({ condition, join_table }: Rule, names: string[]): boolean {
  const call = join_table ? undefined : givenTypeCall(condition);
  return !!call && names.includes(call.name) && GIVEN_TYPES.has(call.type);
}
