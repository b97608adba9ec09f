// The form's constraints, and the rules that are QGIS expressions. They look at the rows with their defaults.

import type { Transaction } from '../../database/database.ts';
import { allOf, anyOf, list, literal, select } from '../../database/sql.ts';
import { sqlFile } from '../../database/sql-file.ts';
import { realInText } from '../../expressions/conversions.ts';
import type { Constraint } from '../../layers/fields.ts';
import type { Column } from '../../layers/table.ts';
import { phrase } from '../../messages/phrase.ts';
import { builtIn, type Check, checkOfRule, NO_SUBJECT, type Subject } from '../check/checks.ts';
import { hasProblemSql } from '../check/problems.ts';
import { type RowTest, runTests } from '../check/row-tests.ts';
import { cellTypeOf, isText } from '../plan/cell-types.ts';
import type { Plan } from '../plan/plan.ts';
import { subjectOf } from '../plan/slots.ts';
import { updatedColumns } from '../settings/columns.ts';
import type { ImportField } from '../settings/fields.ts';
import type { StagedRows } from '../stage/staged-rows.ts';
import { constraintLabel, constraintSeverity } from './constraint-labels.ts';
import { mayBeFilled } from './fills.ts';
import { flagHiddenByFilter } from './layer-filter.ts';
import {
  CHANGES_STORED,
  columnsRead,
  isNewSql,
  isStaged,
  isUnknownSql,
  subjectOfColumn,
  wholeRow,
  wholeValueSql,
} from './row-values.ts';
import { flagRepeatedValues } from './unique.ts';

interface FieldConstraint {
  field: ImportField;
  constraint: Constraint;
  /** What it reads. */
  columns: Column[];
}

/** Such a row has no one stored row, or one whose values are not the sender's to learn of. */
const UNMATCHED_CODES = ['row_not_editable', 'several_matches', 'unknown_id', 'repeated_id', 'missing_id'];

/** The constraints that are ours to check. QGIS repeats the table's unique indexes in the form, and those the table checks. */
async function constraintsOf(transaction: Transaction, plan: Plan): Promise<FieldConstraint[]> {
  const { settings, target, isStored } = plan;
  const all = settings.described.flatMap((field) =>
    field.constraints.flatMap((constraint): FieldConstraint[] => {
      if (constraint.kind !== 'expression') return [{ field, constraint, columns: [field.column] }];
      const expression = settings.expressions.constraints.get(field.name);
      return expression ? [{ field, constraint, columns: columnsRead(plan, expression) }] : [];
    }),
  );
  const isKnown = ({ field: { column }, constraint }: FieldConstraint): boolean => {
    if (isStored || isStaged(plan, column) || constraint.kind === 'expression') return true;
    // The database, or a trigger, may fill a column that the import leaves alone.
    const isLeftToDatabase = column.isSerial || column.isGenerated || target.table.hasTriggers;
    return (
      !isLeftToDatabase ||
      settings.expressions.defaults.has(column.name) ||
      settings.expressions.computed.has(column.name)
    );
  };
  const known = all.filter(isKnown);
  if (!known.some(({ constraint }) => constraint.kind === 'unique')) return known;
  const { rows } = await transaction.query<{ name: string }>(sqlFile('imports/unique-columns'), [
    target.table.oid ?? 0,
  ]);
  return known.filter(
    ({ field, constraint }) => constraint.kind !== 'unique' || !rows.some(({ name }) => name === field.name),
  );
}

/** NOT NULL columns whose empty cells were let through, since a default might fill them. */
function deferredNotNull(plan: Plan): ImportField[] {
  const { settings, target, isStored } = plan;
  if (isStored || target.table.hasTriggers) return [];
  const mayBeEmpty = ({ column, computed }: ImportField): boolean =>
    computed !== undefined || (isStaged(plan, column) && column !== settings.parent && mayBeFilled(settings, column));
  return settings.described.filter((field) => field.column.notNull && mayBeEmpty(field));
}

/** The columns that `checkForm` will read. */
export async function columnsOfTests(transaction: Transaction, plan: Plan): Promise<Column[]> {
  const ofRules = plan.settings.expressions.rules.flatMap(({ expression }) => columnsRead(plan, expression));
  const ofConstraints = (await constraintsOf(transaction, plan)).flatMap(({ columns }) => columns);
  return [...ofConstraints, ...ofRules];
}

const CODES = {
  notNull: 'form_not_null',
  unique: 'form_unique',
  range: 'form_range',
  checkBox: 'form_check_box',
  expression: 'form_expression',
};

function checkOf({ settings }: Plan, { field, constraint }: FieldConstraint): Check {
  const family = constraint.kind === 'notNull' ? 'not_null' : 'valid';
  return builtIn(
    family,
    CODES[constraint.kind],
    constraintLabel(field, constraint),
    constraintSeverity(settings, constraint),
  );
}

function inRangeSql(value: string, column: Column, { min, max }: { min?: number; max?: number }): string {
  const { type } = cellTypeOf(column);
  if (!isText(column) && type !== 'number' && type !== 'integer') return 'true';
  // Through its text, a `real` of 30.1 is not above 30.1.
  const number = isText(column) ? realInText(value) : `${value}::text::float8`;
  return allOf(min !== undefined && `${number} >= ${min}`, max !== undefined && `${number} <= ${max}`);
}

/** Unlike a rule, a constraint whose expression is NULL fails. */
function holdsSql(rows: StagedRows, { field, constraint }: FieldConstraint): string {
  const value = wholeValueSql(rows, field.column);
  if (constraint.kind === 'range') return inRangeSql(value, field.column, constraint);
  if (constraint.kind === 'checkBox')
    return `${value}::text IN (${list([constraint.checked, constraint.unchecked].map(literal))})`;
  if (constraint.kind !== 'expression') return `${value} IS NOT NULL`;
  return `${rows.plan.settings.expressions.constraints.get(field.name)?.compile(wholeRow(rows)).sql} IS TRUE`;
}

/** The rows of which the import writes one of these columns. What it leaves as it is, it does not answer for. */
function isConcernedSql(rows: StagedRows, columns: readonly Column[]): string {
  const { plan } = rows;
  const isKnown = `NOT ${isUnknownSql(rows, columns)}`;
  if (!plan.settings.importType.changesRows) return isKnown;
  const isUpdated = updatedColumns(plan.settings).some((column) => columns.includes(column));
  const isWritten = anyOf(isNewSql(plan), isUpdated && CHANGES_STORED);
  return allOf(isKnown, isWritten, `NOT ${hasProblemSql(rows, UNMATCHED_CODES)}`);
}

function testOf(check: Check, subject: Subject, isConcerned: string, holds: string): RowTest {
  return { check, subject, sql: () => select({ columns: { ok: `CASE WHEN ${isConcerned} THEN ${holds} END` } }) };
}

function ruleTests(rows: StagedRows): RowTest[] {
  const { plan } = rows;
  return plan.settings.expressions.rules.map(({ rule, expression }) => {
    const { sql, failsSql } = expression.compile(wholeRow(rows));
    const slot = expression.fields.map((name) => plan.slotsByName.get(name)).find(Boolean);
    const subject = slot ? subjectOf(slot) : (expression.usesGeometry && plan.geometry?.subject) || NO_SUBJECT;
    const isKnown = `NOT ${isUnknownSql(rows, columnsRead(plan, expression))}`;
    const isConcerned = allOf(
      isKnown,
      plan.settings.importType.changesRows && `NOT ${hasProblemSql(rows, UNMATCHED_CODES)}`,
    );
    return testOf(
      checkOfRule(rule),
      subject,
      isConcerned,
      allOf(failsSql && `${failsSql} IS NOT TRUE`, `${sql} IS NOT FALSE`),
    );
  });
}

function notNullTests(rows: StagedRows): RowTest[] {
  const { plan } = rows;
  const fields = deferredNotNull(plan).filter(({ column }) => {
    const slot = plan.slotsByName.get(column.name);
    return rows.completed?.has(column) || (slot && rows.slotsWithNulls.has(slot.id));
  });
  return fields.map(({ column }) => {
    const subject = subjectOfColumn(plan, column);
    const check = builtIn('not_null', 'not_null', phrase('checks.notNull', { header: subject.column ?? '' }));
    return testOf(check, subject, `NOT ${isUnknownSql(rows, [column])}`, `${wholeValueSql(rows, column)} IS NOT NULL`);
  });
}

export async function checkForm(transaction: Transaction, completed: StagedRows): Promise<StagedRows> {
  const { plan } = completed;
  const constraints = await constraintsOf(transaction, plan);
  const unique = constraints.filter(({ constraint }) => constraint.kind === 'unique');
  const tests = constraints
    .filter((asked) => !unique.includes(asked))
    .map((asked) => {
      const subject = subjectOfColumn(plan, asked.field.column);
      return testOf(
        checkOf(plan, asked),
        subject,
        isConcernedSql(completed, asked.columns),
        holdsSql(completed, asked),
      );
    });
  let rows = await runTests(transaction, completed, [...notNullTests(completed), ...tests, ...ruleTests(completed)]);
  for (const asked of unique) {
    const isConcerned = isConcernedSql(rows, asked.columns);
    rows = await flagRepeatedValues(transaction, rows, asked.field.column, checkOf(plan, asked), isConcerned);
  }
  return flagHiddenByFilter(transaction, rows);
}
