import type { Failure } from '../../common/failure.ts';
import { SqlError, type Transaction } from '../../database/database.ts';
import { databaseFailure } from '../../database/sessions.ts';
import { anyOf, arrayOf, list, literal, select } from '../../database/sql.ts';
import { sqlFile } from '../../database/sql-file.ts';
import { isRowError, ROW_ERROR } from '../row-errors.ts';
import type { StagedRows } from '../stage/staged-rows.ts';
import { PROBLEMS, STAGED } from '../work-tables.ts';
import type { Check, Subject } from './checks.ts';
import { noteSql } from './notes.ts';
import { ProblemKinds } from './problem-kinds.ts';
import { withKinds } from './problems.ts';

/** A check that the database makes on each staged row. */
export interface RowTest {
  readonly check: Check;
  readonly subject: Subject;
  /** A subquery over the staged row that gives `ok`. A row fails when that is false. */
  sql(rows: StagedRows): string;
  /** For an error that is not one row's doing. */
  failure?(error: SqlError): Failure;
}

interface ReadyTest extends Pick<RowTest, 'failure'> {
  query: string;
  kindId: number;
}

function inOnePass(tests: ReadyTest[]): string {
  const aliasOf = (at: number): string => `test${at}`;
  const kindsFailed = tests.map(({ kindId }, at) => `CASE WHEN NOT ${aliasOf(at)}.ok THEN ${kindId} END`);
  const failures = select({
    columns: [STAGED.line, `unnest(array_remove(${arrayOf(kindsFailed, 'int2')}, NULL))`],
    from: list([STAGED.from, ...tests.map(({ query }, at) => `LATERAL (${query}) AS ${aliasOf(at)}`)]),
    where: anyOf(...tests.map((_, at) => `NOT ${aliasOf(at)}.ok`)),
  });
  return `INSERT INTO ${PROBLEMS.table} (line, kind) ${failures}`;
}

/** Slow, so kept for a test that some row has made fail with an error. */
function rowByRow({ query, kindId, failure }: ReadyTest): string {
  const block = sqlFile('imports/test-row-by-row', {
    test: query,
    kind: kindId,
    rowError: literal(ROW_ERROR.source),
    noteOnError: failure ? noteSql('checks.cannotBeWorkedOut') : 'NULL',
  });
  return `DO ${literal(block)}`;
}

/** Gives the database's error, if there is one, and leaves the transaction usable. */
async function attempt(transaction: Transaction, statement: string): Promise<SqlError | undefined> {
  try {
    await transaction.savepoint(() => transaction.query(statement));
    return undefined;
  } catch (error) {
    if (error instanceof SqlError) return error;
    throw error;
  }
}

async function runAlone(transaction: Transaction, test: ReadyTest): Promise<void> {
  let error = await attempt(transaction, inOnePass([test]));
  if (isRowError(error)) error = await attempt(transaction, rowByRow(test));
  if (error) throw databaseFailure(error, test.failure);
}

/** Flags the rows that fail: all tests in one pass, where none raises an error. Each test adds one kind of problem. */
export async function runTests(
  transaction: Transaction,
  rows: StagedRows,
  tests: readonly RowTest[],
): Promise<StagedRows> {
  const kinds = new ProblemKinds(rows.problemKinds);
  const ready = tests.map((test) => ({ query: test.sql(rows), kindId: kinds.add(test), failure: test.failure }));
  const isDoneInOnePass = ready.length > 1 && !(await attempt(transaction, inOnePass(ready)));
  if (!isDoneInOnePass) {
    for (const test of ready) await runAlone(transaction, test);
  }
  return withKinds(rows, kinds);
}
