// What the layer's filter, the clicked feature and the login filter leave to the sender of a file.
import type { Transaction } from '../../database/database.ts';
import { allOf, exists, select } from '../../database/sql.ts';
import { rowsOf } from '../../layers/layer-data.ts';
import { type LoginLimit, loginCondition } from '../../layers/row-limit.ts';
import type { Column } from '../../layers/table.ts';
import { phrase } from '../../messages/phrase.ts';
import { builtIn } from '../check/checks.ts';
import { flagRows, isRejectedSql } from '../check/problems.ts';
import type { Plan } from '../plan/plan.ts';
import { subjectOf } from '../plan/slots.ts';
import { isTiedSql } from '../plan/tie.ts';
import { updatedColumns, writtenColumns } from '../settings/columns.ts';
import { type StagedRows, valueSql } from '../stage/staged-rows.ts';
import { MATCHES, STAGED } from '../work-tables.ts';
import { IS_MATCHED_SQL, isMatchedRowSql } from './keys.ts';

/** The sender may change the row that a row of `MATCHES` names. Undefined when they may change every row. */
export function isEditableSql(plan: Plan): string | undefined {
  const { target, settings, editable } = plan;
  if (!editable && !target.source.filter && !settings.parent && !settings.within_feature) return undefined;
  return exists({
    from: `${rowsOf(target, editable)} AS editable`,
    where: [isMatchedRowSql(target.table, 'editable'), isTiedSql(plan, 'editable')],
  });
}

function limitedColumn({ target }: Plan, limit: LoginLimit | undefined): Column | undefined {
  return target.table.columns.find(({ name }) => name === limit?.attribute);
}

function isOutsideSql(limit: LoginLimit, value: string): string {
  return `NOT coalesce(${loginCondition(limit, value)}, false)`;
}

export async function flagRowsLeavingReach(transaction: Transaction, rows: StagedRows): Promise<StagedRows> {
  const { settings, slotsByName } = rows.plan;
  const editable = rows.plan.editable?.login;
  const column = limitedColumn(rows.plan, editable);
  if (!editable || !column || !updatedColumns(settings).includes(column)) return rows;
  const slot = slotsByName.get(column.name);
  const check = builtIn('constraint', 'row_leaves_group', phrase('checks.leavesGroup', { column: column.name }));
  const query = select({
    columns: [MATCHES.line],
    from: `${MATCHES.from} JOIN ${STAGED.from} ON ${STAGED.line} = ${MATCHES.line}`,
    where: [MATCHES.isChanged, `NOT ${isRejectedSql(rows)}`, isOutsideSql(editable, valueSql(rows, column))],
  });
  return flagRows(transaction, rows, { kind: { check, subject: slot && subjectOf(slot) }, query });
}

/** What a new row will hold in a column. Undefined where only the write can tell. */
export function insertedValueSql(rows: StagedRows, column: Column): string | undefined {
  const { settings, target } = rows.plan;
  if (writtenColumns(settings).includes(column)) return valueSql(rows, column);
  if (target.table.hasTriggers || column.isSerial || column.isGenerated) return undefined;
  return column.defaultSql ?? 'NULL';
}

export async function warnOfUnseenRows(transaction: Transaction, rows: StagedRows): Promise<StagedRows> {
  const { settings, slotsByName } = rows.plan;
  const visible = rows.plan.visible?.login;
  const column = limitedColumn(rows.plan, visible);
  const value = column && settings.importType.addsRows ? insertedValueSql(rows, column) : undefined;
  if (!visible || !column || !value) return rows;
  const slot = slotsByName.get(column.name);
  const check = builtIn('valid', 'row_not_visible', phrase('checks.notVisible', { column: column.name }), 'warning');
  const isNew = allOf(`NOT ${isRejectedSql(rows)}`, settings.importType.changesRows && `NOT ${IS_MATCHED_SQL}`);
  const query = select({
    columns: { line: STAGED.line },
    from: STAGED.from,
    where: [isNew, isOutsideSql(visible, value)],
  });
  return flagRows(transaction, rows, { kind: { check, subject: slot && subjectOf(slot) }, query });
}
