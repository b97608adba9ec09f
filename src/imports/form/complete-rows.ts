// Gives the staged rows their defaults and computed values, in further columns of the staging table.

import { SqlError, type Transaction } from '../../database/database.ts';
import { databaseFailure } from '../../database/sessions.ts';
import { type Assignment, allOf, anyOf, assignments, columnOf, list, select } from '../../database/sql.ts';
import type { Column } from '../../layers/table.ts';
import { phrase } from '../../messages/phrase.ts';
import { builtIn } from '../check/checks.ts';
import { isRejectedSql } from '../check/problems.ts';
import { type RowTest, runTests } from '../check/row-tests.ts';
import { isMatchedRowSql, storedValueSql } from '../compare/keys.ts';
import { castFromText } from '../plan/cell-types.ts';
import type { Plan } from '../plan/plan.ts';
import { subjectOf } from '../plan/slots.ts';
import { isRowError } from '../row-errors.ts';
import { afterUpdate, comparableValueSql, type StagedRows } from '../stage/staged-rows.ts';
import { MATCHES, STAGED, STORED } from '../work-tables.ts';
import { columnsOfTests } from './constraints.ts';
import { type Fill, inRounds, keyFills, planFills } from './fills.ts';
import {
  CHANGES_STORED,
  columnsRead,
  isNewSql,
  isUnknownSql,
  subjectOfColumn,
  titleOf,
  wholeRow,
  wholeValueSql,
} from './row-values.ts';

function stagedName({ target }: Plan, column: Column): string {
  return `_whole${target.table.columns.indexOf(column)}`;
}

function withCompleted(rows: StagedRows, columns: readonly Column[]): StagedRows {
  const added = columns.map((column) => [column, columnOf(STAGED.alias, stagedName(rows.plan, column))] as const);
  return afterUpdate({ ...rows, completed: new Map([...(rows.completed ?? []), ...added]) });
}

/** What the file lacks, a row that is updated keeps. */
async function loadStoredValues(transaction: Transaction, rows: StagedRows, columns: Column[]): Promise<StagedRows> {
  const { plan } = rows;
  const { table } = plan.target;
  const values = columns.map((column): Assignment => [stagedName(plan, column), columnOf(STORED, column)]);
  await transaction.query(
    `UPDATE ${STAGED.from} SET ${assignments([['_changes', MATCHES.isChanged], ...values])}
     FROM ${MATCHES.from} JOIN ${table.sql} AS ${STORED} ON ${isMatchedRowSql(table, STORED)}
     WHERE ${MATCHES.line} = ${STAGED.line}`,
  );
  return withCompleted(rows, columns);
}

/** The rows that take the value of the fill's expression. */
function isEvaluatedSql(rows: StagedRows, { column, isComputed, isComputedKey, appliesOnUpdate }: Fill): string {
  if (isComputedKey) return 'true';
  const isNew = isNewSql(rows.plan);
  const isUpdated = `${CHANGES_STORED} IS NOT NULL`;
  return anyOf(allOf(isNew, !isComputed && `${wholeValueSql(rows, column)} IS NULL`), appliesOnUpdate && isUpdated);
}

function filledValueSql(rows: StagedRows, fill: Fill): string {
  const { column, expression, columnDefault } = fill;
  let value = wholeValueSql(rows, column);
  if (expression) {
    const result = `${expression.compile(wholeRow(rows)).sql}::${castFromText(column)}`;
    value = `CASE WHEN ${isEvaluatedSql(rows, fill)} THEN ${result} ELSE ${value} END`;
  }
  if (!columnDefault) return value;
  return `coalesce(${value}, CASE WHEN ${isNewSql(rows.plan)} THEN (${columnDefault})::${column.castType} END)`;
}

function failureTest(rows: StagedRows, fill: Fill, severity: 'error' | 'warning', ok: string): RowTest {
  const { plan } = rows;
  const title = titleOf(plan, fill.column);
  const label = phrase(fill.isComputed ? 'form.notComputed' : 'form.noDefault', { title });
  const [read = fill.column] = fill.expression ? columnsRead(plan, fill.expression) : [];
  const extra = plan.slotsByName.get(fill.expression?.fields[0] ?? '');
  return {
    check: builtIn('valid', 'not_computed', label, severity),
    subject: extra ? subjectOf(extra) : subjectOfColumn(plan, read),
    sql: () => select({ columns: { ok } }),
  };
}

/** Where QGIS would stop with an error, it leaves a default out. A computed field must have its value. */
function evaluationTests(rows: StagedRows, fill: Fill): RowTest[] {
  const fails = fill.expression?.compile(wholeRow(rows)).failsSql;
  if (!fill.expression || !fails) return [];
  const isKnown = `NOT ${isUnknownSql(rows, columnsRead(rows.plan, fill.expression))}`;
  const ok = `NOT (${allOf(isEvaluatedSql(rows, fill), isKnown, fails)})`;
  return [failureTest(rows, fill, fill.isComputed ? 'error' : 'warning', ok)];
}

/** Only if the database refuses a value are the rows that give one looked for. */
async function fillRound(transaction: Transaction, before: StagedRows, fills: Fill[]): Promise<StagedRows> {
  const { plan } = before;
  const values = fills.map((fill): Assignment => [stagedName(plan, fill.column), filledValueSql(before, fill)]);
  const update = (where: string): Promise<unknown> =>
    transaction.query(`UPDATE ${STAGED.from} SET ${assignments(values)} WHERE ${where}`);
  let rows = await runTests(
    transaction,
    before,
    fills.flatMap((fill) => evaluationTests(before, fill)),
  );
  try {
    await transaction.savepoint(() => update('true'));
  } catch (error) {
    if (!isRowError(error)) throw error instanceof SqlError ? databaseFailure(error) : error;
    const tests = fills.map((fill) =>
      failureTest(before, fill, 'error', `num_nulls(${filledValueSql(before, fill)}) >= 0`),
    );
    rows = await runTests(transaction, rows, tests);
    await update(`NOT ${isRejectedSql(rows)}`);
  }
  return withCompleted(
    rows,
    fills.map(({ column }) => column),
  );
}

/** A computed value that differs from the stored one changes its row, unless it differs every time. */
async function markComputedChanges(transaction: Transaction, rows: StagedRows, fills: Fill[]): Promise<void> {
  const { table } = rows.plan.target;
  const differences = fills
    .filter(({ isComputed, appliesOnUpdate, expression }) => isComputed && appliesOnUpdate && !expression?.isVolatile)
    .map(({ column }) => `${storedValueSql(column)} IS DISTINCT FROM ${comparableValueSql(rows, column)}`);
  if (differences.length === 0) return;
  const where = allOf(
    `${MATCHES.line} = ${STAGED.line}`,
    `NOT ${MATCHES.isChanged}`,
    isMatchedRowSql(table, STORED),
    anyOf(...differences),
  );
  await transaction.query(
    `WITH changed AS (
       UPDATE ${MATCHES.from} SET is_changed = true FROM ${STAGED.from}, ${table.sql} AS ${STORED}
       WHERE ${where} RETURNING ${MATCHES.line})
     UPDATE ${STAGED.from} SET _changes = true WHERE ${STAGED.line} IN (SELECT line FROM changed)`,
  );
}

/** From here on, the write sets the filled columns too. */
function withFillsWritten(rows: StagedRows, fills: Fill[]): StagedRows {
  const { plan, mayRepeat } = rows;
  const filled = {
    onInsert: [
      ...(plan.settings.filled?.onInsert ?? []),
      ...(plan.settings.importType.addsRows ? fills.map(({ column }) => column) : []),
    ],
    onUpdate: fills.filter(({ appliesOnUpdate }) => appliesOnUpdate).map(({ column }) => column),
  };
  const isKeyFilled = plan.settings.matchColumns.some((column) => filled.onInsert.includes(column));
  return Object.freeze({
    ...rows,
    mayRepeat: { ...mayRepeat, key: mayRepeat.key || isKeyFilled },
    plan: Object.freeze({ ...plan, settings: Object.freeze({ ...plan.settings, filled }) }),
  });
}

async function addColumns(transaction: Transaction, plan: Plan, columns: Column[]): Promise<void> {
  const definitions = [
    '_changes boolean',
    ...columns.map((column) => `${stagedName(plan, column)} ${column.castType}`),
  ];
  const additions = definitions.map((definition) => `ADD IF NOT EXISTS ${definition}`);
  await transaction.script(`ALTER TABLE ${STAGED.table} ${list(additions)}`);
}

/** Gives the rows what they need to be matched. Where all rows are new, that is all their values. */
export async function completeForMatching(transaction: Transaction, staged: StagedRows): Promise<StagedRows> {
  const { plan } = staged;
  if (!plan.settings.importType.changesRows) return completeRows(transaction, staged);
  const fills = keyFills(plan);
  if (fills.length === 0) return staged;
  await addColumns(
    transaction,
    plan,
    fills.map(({ column }) => column),
  );
  return withFillsWritten(await fillRound(transaction, staged, fills), fills);
}

/** An import that changes rows calls this once `MATCHES` is filled, since only then is it known which rows are new. */
export async function completeRows(transaction: Transaction, staged: StagedRows): Promise<StagedRows> {
  const { plan } = staged;
  if (plan.isStored) return staged;
  const { changesRows } = plan.settings.importType;
  const tested = await columnsOfTests(transaction, plan);
  const { fills, unstaged } = planFills(staged, tested);
  const loaded = changesRows ? unstaged : [];
  const hasTests = tested.length > 0 || plan.settings.expressions.constraints.size > 0 || !!plan.target.source.filter;
  if (fills.length === 0 && !(changesRows && hasTests)) return staged;

  await addColumns(transaction, plan, [...new Set([...loaded, ...fills.map(({ column }) => column)])]);
  let rows = changesRows ? await loadStoredValues(transaction, staged, loaded) : staged;
  for (const round of inRounds(fills)) rows = await fillRound(transaction, rows, round);
  if (changesRows) await markComputedChanges(transaction, rows, fills);
  return withFillsWritten(rows, fills);
}
