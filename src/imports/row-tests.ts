import type { Failure } from '../common/failure.ts';
import { SqlError, type Transaction } from '../database/database.ts';
import { databaseFailure } from '../database/sessions.ts';
import { literal } from '../database/sql.ts';
import { builtIn, type Check, type Subject } from './checks.ts';
import { needsTrialCast } from './column-types.ts';
import type { Plan, Tie } from './plan.ts';
import { GEOMETRY_SLOT, isUnreadableSql } from './slots.ts';
import { FINDINGS, ROW_ERROR, STAGED } from './work-tables.ts';

/** A check that the database makes on each staged row. */
export interface RowTest {
  check: Check;
  subject: Subject;
  /** A subquery over `s` that gives `ok`. A row fails when that is false. */
  sql(): string;
  /** For an error that is not one row's fault. */
  failure?(error: SqlError): Failure;
}

const UNCOMPUTABLE = 'It cannot be worked out for these values';

export function isRowError(error: unknown): error is SqlError {
  return error instanceof SqlError && ROW_ERROR.test(error.sqlState);
}

function inOnePass(tests: { sql(): string; faultId: number }[]): string {
  return `INSERT INTO ${FINDINGS} (line, fault)
    SELECT s._line, unnest(array_remove(ARRAY[${tests.map(({ faultId }, at) => `CASE WHEN NOT t${at}.ok THEN ${faultId} END`)}], NULL))
    FROM ${STAGED} s, ${tests.map((test, at) => `LATERAL (${test.sql()}) t${at}`).join(', ')}
    WHERE ${tests.map((_, at) => `NOT t${at}.ok`).join(' OR ')}`;
}

/** Slow, so kept for a test that some row has made fail with an error. That row then breaks the test. */
function rowByRow(test: RowTest, faultId: number): string {
  return `DO ${literal(`#variable_conflict use_column
    DECLARE s record; qgs_ok boolean; qgs_note text;
    BEGIN
      FOR s IN SELECT * FROM ${STAGED} LOOP
        BEGIN
          SELECT verdict.ok, NULL INTO qgs_ok, qgs_note FROM (${test.sql()}) verdict;
        EXCEPTION WHEN OTHERS THEN
          IF SQLSTATE !~ '${ROW_ERROR.source}' THEN RAISE; END IF;
          qgs_ok := false;
          qgs_note := ${test.failure ? literal(UNCOMPUTABLE) : 'NULL'};
        END;
        IF NOT qgs_ok THEN INSERT INTO ${FINDINGS} VALUES (s._line, ${faultId}, qgs_note); END IF;
      END LOOP;
    END`)}`;
}

/** Flags the rows that fail, all tests in one pass where none raises an error. Gives each test's fault. */
export async function runTests(transaction: Transaction, plan: Plan, tests: RowTest[]): Promise<number[]> {
  const numbered = tests.map((test) => ({ ...test, faultId: plan.faults.add(test.check, test.subject).id }));
  const attempt = (sql: string): Promise<SqlError | undefined> =>
    transaction
      .savepoint(() => transaction.query(sql))
      .then(
        () => undefined,
        (error: unknown) => (error instanceof SqlError ? error : Promise.reject(error)),
      );
  if (numbered.length === 1 || (numbered.length > 1 && (await attempt(inOnePass(numbered))))) {
    for (const test of numbered) {
      let error = await attempt(inOnePass([test]));
      if (isRowError(error)) error = await attempt(rowByRow(test, test.faultId));
      if (error) throw databaseFailure(error, test.failure);
    }
  }
  return numbered.map(({ faultId }) => faultId);
}

/** Settles what only the database can: unusual types and the validity of shapes. What fails becomes unreadable. */
export async function markUnusable(transaction: Transaction, plan: Plan): Promise<void> {
  const mark = async (slotId: number, test: RowTest): Promise<number | undefined> => {
    const [faultId] = await runTests(transaction, plan, [test]);
    const { rowCount } = await transaction.query(
      `UPDATE ${STAGED} s SET _unreadable = _unreadable || ${slotId}::int2
       WHERE _line IN (SELECT line FROM ${FINDINGS} WHERE fault = ${faultId})`,
    );
    return rowCount > 0 ? faultId : undefined;
  };
  for (const slot of plan.slots.staged) {
    const { column } = slot;
    if (!column || !needsTrialCast(column)) continue;
    const check = builtIn('format', 'invalid_value', `"${slot.header}" is not a value of the type ${column.castType}`);
    const sql = (): string => `SELECT num_nulls(${slot.castSql(column.castType)}) >= 0 AS ok`;
    if ((await mark(slot.id, { check, subject: slot.subject, sql })) !== undefined) slot.hasUnreadable = true;
  }
  if (!plan.geometry || plan.input.columns.geometry?.kind !== 'wkt') return;
  const faultId = await mark(GEOMETRY_SLOT, {
    check: builtIn('format', 'invalid_geometry', 'The geometry is not valid'),
    subject: plan.geometry.subject,
    // GEOS knows nothing of surfaces in three dimensions.
    sql: () =>
      `SELECT CASE WHEN GeometryType(s._geom) ~ '^(POINT|TIN|POLYHEDRAL)' THEN true ELSE ST_IsValid(s._geom, 0) END AS ok`,
  });
  if (faultId === undefined) return;
  await transaction.query(
    `UPDATE ${FINDINGS} f SET note = ST_IsValidReason(s._shape) FROM ${STAGED} s
     WHERE f.fault = ${faultId} AND s._line = f.line AND ST_IsValidReason(s._shape) <> 'Valid Geometry'`,
  );
}

/** The clicked feature's shape in the target's CRS. */
export function parentShapeSql({ parent, target }: Tie): string {
  return `ST_Transform(${parent?.shape ? literal(parent.shape) : 'NULL'}::geometry, ${target.table.geometry?.srid})`;
}

export function withinTests(plan: Plan): RowTest[] {
  if (!plan.input.settings.within_feature || !plan.geometry) return [];
  const verdict = `coalesce(ST_CoveredBy(s._geom, ${parentShapeSql(plan.input)}), false)`;
  return [
    {
      check: builtIn('valid', 'outside_feature', 'The row does not lie within the feature that was clicked'),
      subject: plan.geometry.subject,
      sql: () => `SELECT CASE WHEN ${isUnreadableSql([GEOMETRY_SLOT])} THEN true ELSE ${verdict} END AS ok`,
    },
  ];
}
