import { quotedList } from '../../common/citing.ts';
import type { Transaction } from '../../database/database.ts';
import { literal } from '../../database/sql.ts';
import { sqlFile } from '../../database/sql-file.ts';
import { phrase } from '../../messages/phrase.ts';
import { builtIn, type Check } from '../check/checks.ts';
import { ProblemKinds } from '../check/problem-kinds.ts';
import { withKinds } from '../check/problems.ts';
import { subjectOf } from '../plan/slots.ts';
import { ROW_ERROR } from '../row-errors.ts';
import type { StagedRows } from '../stage/staged-rows.ts';
import { MATCHES, STAGED } from '../work-tables.ts';
import type { Stamp } from './metadata-column.ts';
import { trialWrites } from './trial.ts';
import type { Verdict } from './verdict.ts';

/** Why the table has refused some rows. */
interface Cause {
  state: string;
  constraint_name: string;
  column_name: string;
  columns: string[];
}

function checkOf({ state, constraint_name: name, column_name: column, columns }: Cause): Check {
  const about = { constraint: name, columns: quotedList(columns), count: columns.length };
  switch (state) {
    case '23502':
      return builtIn('constraint', 'not_null', phrase('checks.tableNeedsValue', { column }));
    case '23503':
      return builtIn('constraint', name, phrase('checks.foreignKey', about));
    case '23505':
      return builtIn('constraint', name, phrase('checks.unique', about));
    case '23514':
      return builtIn('constraint', name || 'check', phrase('checks.tableCheck', about));
    case '23P01':
      return builtIn('constraint', name, phrase('checks.exclusion', about));
    default:
      return builtIn('constraint', 'refused', phrase('checks.refused'));
  }
}

/** Finds the rows that the table's constraints and triggers refuse, and flags each with the reason. */
export async function flagRefusedRows(transaction: Transaction, verdict: Verdict, stamp: Stamp): Promise<StagedRows> {
  const { plan, problemKinds } = verdict.rows;
  await transaction.script(sqlFile('imports/create-refused'));
  if (plan.settings.importType.changesRows) await transaction.script(`CREATE INDEX ON ${MATCHES.table} (line)`);
  const writes = trialWrites(verdict, stamp, `${STAGED.line} BETWEEN qgs_first AND qgs_last`).join(';\n');
  const search = sqlFile('imports/find-refused-rows', { writes, rowError: literal(ROW_ERROR.source) });
  await transaction.query(`DO ${literal(search)}`);

  const causes = await transaction.query<Cause>(sqlFile('imports/list-refusal-causes'), [plan.target.table.oid ?? 0]);
  const kinds = new ProblemKinds(problemKinds);
  for (const cause of causes.rows) {
    const [slot] = [cause.column_name, ...cause.columns].flatMap((name) => plan.slotsByName.get(name) ?? []);
    const kindId = kinds.add({ check: checkOf(cause), subject: slot && subjectOf(slot) });
    const values = [kindId, cause.state, cause.constraint_name, cause.column_name];
    await transaction.query(sqlFile('imports/flag-refused-rows'), values);
  }
  return withKinds(verdict.rows, kinds);
}
