import type { Transaction } from '../database/database.ts';
import { builtIn } from './checks.ts';
import type { Plan, PlanInput } from './plan.ts';
import { flagRepeats } from './repeats.ts';
import type { ImportOutcome, Report, Violation } from './report.ts';
import { markUnusable, runTests, withinTests } from './row-tests.ts';
import { ruleTests } from './rules.ts';
import { stage } from './staging.ts';

export type Progress = (percent: number, message: string) => void;

export function emptyReport(
  { table, columns }: Pick<PlanInput, 'table' | 'columns'>,
  fromRows?: Pick<Report['detected'], 'source_srid' | 'conventions'>,
): Report {
  return {
    status: 'rejected',
    ...{ rows: 0, inserted: 0, updated: 0, unchanged: 0, skipped: 0, invalid: 0 },
    violations: [],
    duplicates: { count: 0, ids: [] },
    detected: { ...table.detected, columns: columns.used, ...fromRows },
  };
}

/** A file whose rows cannot even be looked at. */
export function structureRejection(
  input: Pick<PlanInput, 'table' | 'columns'>,
  faults: { code: string; label: string; name?: string }[],
): ImportOutcome {
  const line = input.table.detected.header_line ?? 1;
  const violations = faults.map(
    ({ code, label, name = null }): Violation => ({
      ...builtIn('structure', code, label),
      count: 1,
      ids: [],
      examples: [{ line, column: name, value: null }],
    }),
  );
  return { report: { ...emptyReport(input), violations }, features: [], numberMatched: 0 };
}

/** Stages the rows and makes every check that needs no look at the target table. Gives the number of rows. */
export async function checkRows(
  transaction: Transaction,
  plan: Plan,
  onRows: (count: number) => void,
  progress: Progress,
): Promise<number> {
  const tests = [...(await ruleTests(transaction, plan)), ...withinTests(plan)];
  // A rule may have asked for a header that is repeated.
  if (plan.input.columns.faults.length > 0) return 0;
  const rows = await stage(transaction, plan, onRows);
  progress(40, 'Checking the rules');
  await markUnusable(transaction, plan);
  const [id, key] = await Promise.all([
    plan.idSieve.mayRepeat(),
    plan.keySieve.mayRepeat(),
    runTests(transaction, plan, tests),
  ]);
  await flagRepeats(transaction, plan, { id, key });
  return rows;
}
