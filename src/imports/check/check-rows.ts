import type { Transaction } from '../../database/database.ts';
import { select } from '../../database/sql.ts';
import { phrase } from '../../messages/phrase.ts';
import { completeForMatching } from '../form/complete-rows.ts';
import { applyRowFilters } from '../labels/row-filter.ts';
import type { Plan } from '../plan/plan.ts';
import { GEOMETRY_SLOT } from '../plan/slots.ts';
import { parentShapeSql } from '../plan/tie.ts';
import { type StagedRows, unlessUnreadableSql } from '../stage/staged-rows.ts';
import { STAGED } from '../work-tables.ts';
import { builtIn } from './checks.ts';
import { flagRepeatedIds, flagRepeatedKeys } from './repeats.ts';
import { roundedDurationTests } from './rounded-durations.ts';
import { type RowTest, runTests } from './row-tests.ts';
import { flagInvalidShapes, flagUncastableValues } from './unusable-values.ts';

function withinTests(plan: Plan): RowTest[] {
  if (!plan.settings.within_feature || !plan.geometry) return [];
  const isWithin = `coalesce(ST_CoveredBy(${STAGED.geometry}, ${parentShapeSql(plan)}), false)`;
  const test: RowTest = {
    check: builtIn('valid', 'outside_feature', phrase('checks.outsideFeature')),
    subject: plan.geometry.subject,
    sql: () => select({ columns: { ok: unlessUnreadableSql([GEOMETRY_SLOT], isWithin) } }),
  };
  return [test];
}

/** Makes every check that needs no look at the target table. */
export async function checkRows(transaction: Transaction, staged: StagedRows): Promise<StagedRows> {
  const { plan } = staged;
  let rows = await flagUncastableValues(transaction, staged);
  rows = await flagInvalidShapes(transaction, rows);
  rows = await applyRowFilters(transaction, rows);
  rows = await runTests(transaction, rows, [...plan.ruleTests, ...withinTests(plan), ...roundedDurationTests(plan)]);
  rows = await completeForMatching(transaction, rows);
  rows = await flagRepeatedIds(transaction, rows);
  return flagRepeatedKeys(transaction, rows);
}
