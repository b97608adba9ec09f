import { quotedList } from '../../common/citing.ts';
import type { SqlError, Transaction } from '../../database/database.ts';
import { list, literal, select } from '../../database/sql.ts';
import { sqlFile } from '../../database/sql-file.ts';
import { phrase } from '../../messages/phrase.ts';
import { builtIn, type Check } from '../check/checks.ts';
import { ProblemKinds } from '../check/problem-kinds.ts';
import { flagRows, withKinds } from '../check/problems.ts';
import { subjectOf } from '../plan/slots.ts';
import { isRefusedRow, REFUSED_ROW } from '../row-errors.ts';
import type { StagedRows } from '../stage/staged-rows.ts';
import { MATCHES, STAGED } from '../work-tables.ts';
import type { Stamp } from './metadata-column.ts';
import { flagBrokenReferences, type SelfReference, selfReferencesOf } from './self-references.ts';
import { predictSerials } from './sequences.ts';
import { trialWrites, tryWriting } from './trial.ts';
import { isWrittenSql, judge, type Verdict } from './verdict.ts';

/** Why the table has refused some rows. */
interface Cause {
  state: string;
  constraint_name: string;
  column_name: string;
  columns: string[];
  /** A uniqueness that need hold only at the end, so that rows may swap their values. */
  isDeferrable: boolean;
}

function checkOf({ state, constraint_name: name, column_name: column, columns }: Cause): Check {
  const about = { constraint: name, columns: quotedList(columns), count: columns.length };
  switch (state) {
    case '23502':
      return builtIn(
        'constraint',
        'not_null',
        phrase('checks.tableNeedsValue', { column: column || (columns[0] ?? '?') }),
      );
    case '23503':
      return builtIn('constraint', name, phrase('checks.foreignKey', about));
    case '23505':
      return builtIn('constraint', name, phrase('checks.unique', about));
    case '23514':
      if (name) return builtIn('constraint', name, phrase('checks.tableCheck', about));
      if (columns.length === 0) return builtIn('constraint', 'check', phrase('checks.refused'));
      return builtIn('constraint', 'no_partition', phrase('checks.noPartition', { columns: about.columns }));
    case '23P01':
      return builtIn('constraint', name, phrase('checks.exclusion', about));
    case '42501':
      return builtIn('constraint', 'row_security', phrase('checks.rowSecurity'));
    case '44000':
      return builtIn('constraint', 'refused', phrase('checks.outsideView'));
    default:
      return builtIn('constraint', 'refused', phrase('checks.refused'));
  }
}

async function searchCauses(
  transaction: Transaction,
  verdict: Verdict,
  stamp: Stamp,
  references: SelfReference[],
): Promise<Cause[]> {
  const { settings, target } = verdict.rows.plan;
  await transaction.script(sqlFile('imports/create-refused'));
  if (settings.importType.changesRows) {
    await transaction.script(`CREATE INDEX IF NOT EXISTS qgs_matches_line ON ${MATCHES.table} (line)`);
  }
  const where = `${STAGED.line} BETWEEN qgs_first AND qgs_last`;
  const serials = await predictSerials(transaction, verdict.rows.plan);
  const writes = trialWrites(verdict, stamp, serials, { where, idsTaken: 'qgs_ids_taken' });
  const deferred = list(references.map(({ deferrableAs }) => deferrableAs));
  const search = sqlFile('imports/find-refused-rows', {
    writes: writes.join(';\n'),
    rowError: literal(REFUSED_ROW.source),
    defer: deferred ? `SET CONSTRAINTS ${deferred} DEFERRED` : 'NULL',
  });
  await transaction.query(`DO ${literal(search)}`);
  const { rows } = await transaction.query<Cause>(sqlFile('imports/list-refusal-causes'), [target.table.oid ?? 0]);
  return rows.filter((cause) => !references.some(({ name }) => name === cause.constraint_name));
}

async function flagCauses(transaction: Transaction, rows: StagedRows, causes: Cause[]): Promise<StagedRows> {
  const kinds = new ProblemKinds(rows.problemKinds);
  for (const cause of causes) {
    const [slot] = [cause.column_name, ...cause.columns].flatMap((name) => rows.plan.slotsByName.get(name) ?? []);
    const kindId = kinds.add({ check: checkOf(cause), subject: slot && subjectOf(slot) });
    const values = [kindId, cause.state, cause.constraint_name, cause.column_name];
    await transaction.query(sqlFile('imports/flag-refused-rows'), values);
  }
  return withKinds(rows, kinds);
}

async function passesTrial(transaction: Transaction, verdict: Verdict, stamp: Stamp): Promise<boolean> {
  try {
    await tryWriting(transaction, verdict, stamp);
    return true;
  } catch (error) {
    if (isRefusedRow(error)) return false;
    throw error;
  }
}

/** Finds the rows that the table's constraints, policies and triggers refuse, and flags each with the reason. */
export async function flagRefusedRows(
  transaction: Transaction,
  verdict: Verdict,
  stamp: Stamp,
  isPartial: boolean,
): Promise<StagedRows> {
  const references = await selfReferencesOf(transaction, verdict.rows.plan);
  const causes = await searchCauses(transaction, verdict, stamp, references);
  let rows = await flagCauses(
    transaction,
    verdict.rows,
    causes.filter((cause) => !cause.isDeferrable),
  );
  // Rows that fail one by one may still be fine together.
  const doubtful = causes.filter((cause) => cause.isDeferrable);
  if (doubtful.length > 0 && !(await passesTrial(transaction, await judge(transaction, rows, isPartial), stamp))) {
    rows = await flagCauses(transaction, rows, doubtful);
  }
  for (const reference of references) rows = await flagBrokenReferences(transaction, rows, reference, isPartial);
  return rows;
}

/** For a table that takes each row alone, but not all of them. */
export function flagRefusedTogether(transaction: Transaction, verdict: Verdict, error: SqlError): Promise<StagedRows> {
  // What a trigger raises is its author's word to the user.
  const reason = error.sqlState === 'P0001' ? error.message : error.constraint;
  const check = builtIn('constraint', 'refused_together', phrase('checks.refusedTogether'));
  const query = select({ columns: { line: STAGED.line }, from: STAGED.from, where: isWrittenSql(verdict) });
  return flagRows(transaction, verdict.rows, { kind: { check, reason }, query });
}
