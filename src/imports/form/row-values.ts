// A staged row as the whole feature that it will be: its cells, with defaults and stored values for the rest.

import { anyOf, list, select } from '../../database/sql.ts';
import type { Row } from '../../expressions/scope.ts';
import type { Column } from '../../layers/table.ts';
import type { Subject } from '../check/checks.ts';
import type { Plan } from '../plan/plan.ts';
import { GEOMETRY_SLOT, type Slot, subjectOf, textSql } from '../plan/slots.ts';
import { isUnreadableSql, type StagedRows, valueSql } from '../stage/staged-rows.ts';
import { PROBLEMS, STAGED } from '../work-tables.ts';
import type { Expression } from './expressions.ts';

/** NULL for a new row. For one that meets a stored row, whether it changes that. */
export const CHANGES_STORED = `${STAGED.alias}._changes`;

export function isNewSql({ settings }: Plan): string {
  const { addsRows, changesRows } = settings.importType;
  return addsRows && changesRows ? `${CHANGES_STORED} IS NULL` : String(addsRows);
}

/** The staged row holds this column's value from the start. */
export function isStaged({ settings, slotsByName }: Plan, column: Column): boolean {
  if (column === settings.geometry?.column || column === settings.parent) return true;
  return slotsByName.get(column.name)?.column === column;
}

export function columnsNamed({ target }: Pick<Plan, 'target'>, names: readonly string[]): Column[] {
  return target.table.columns.filter(({ name }) => names.includes(name));
}

/** The table's columns that an expression reads. */
export function columnsRead(plan: Pick<Plan, 'target'>, { fields, usesGeometry }: Expression): Column[] {
  const geometry = usesGeometry ? plan.target.table.geometry?.column : undefined;
  return [...columnsNamed(plan, fields), ...(geometry ? [geometry] : [])];
}

export function wholeValueSql(rows: StagedRows, column: Column): string {
  const isKnown = rows.completed?.has(column) || isStaged(rows.plan, column);
  return isKnown ? valueSql(rows, column) : `NULL::${column.castType}`;
}

export function wholeRow(rows: StagedRows): Pick<Row, 'valueOf' | 'geometry'> {
  const { plan } = rows;
  const { geometry } = plan.target.table;
  // GEOS must never see a shape that is not valid.
  const shapeOf = (column: Column): string =>
    `CASE WHEN NOT ${isUnreadableSql([GEOMETRY_SLOT])} THEN ${wholeValueSql(rows, column)}::geometry END`;
  return {
    valueOf(name) {
      const [column] = columnsNamed(plan, [name]);
      return column ? wholeValueSql(rows, column) : textSql(plan.slotsByName.get(name) as Slot);
    },
    geometry: geometry && { sql: shapeOf(geometry.column), srid: geometry.srid },
  };
}

/** Nothing true can be said of these columns of the row, and that has been reported already. */
export function isUnknownSql(rows: StagedRows, columns: readonly Column[]): string {
  const { plan, problemKinds } = rows;
  const slotIds = columns.flatMap((column) =>
    column === plan.settings.geometry?.column ? GEOMETRY_SLOT : (plan.slotsByName.get(column.name)?.id ?? []),
  );
  const isCompleted = columns.some((column) => rows.completed?.has(column));
  const failed = problemKinds.filter(({ check }) => check.code === 'not_computed' && check.severity === 'error');
  const lines = select({
    columns: [PROBLEMS.line],
    from: PROBLEMS.from,
    where: `${PROBLEMS.kind} IN (${list(failed.map(({ id }) => id))})`,
  });
  return anyOf(
    slotIds.length > 0 && isUnreadableSql(slotIds),
    // A default may have been made from any other cell.
    isCompleted &&
      `${STAGED.unreadable} IS NOT NULL AND ${anyOf(...columns.map((column) => `${wholeValueSql(rows, column)} IS NULL`))}`,
    isCompleted && failed.length > 0 && `${STAGED.line} IN (${lines})`,
  );
}

/** An example cites the file's cell. A stored value is not the sender's to see. */
export function subjectOfColumn(plan: Plan, column: Column): Subject {
  const slot = plan.slotsByName.get(column.name);
  if (slot) return subjectOf(slot);
  return { column: titleOf(plan, column), valueSql: 'NULL' };
}

export function titleOf({ settings }: Plan, column: Column): string {
  return settings.described.find((field) => field.column === column)?.title ?? column.name;
}
