// Tries the write and takes it back, so that a report is complete without anything being written.
import type { Transaction } from '../../database/database.ts';
import { type Assignment, select } from '../../database/sql.ts';
import { integerBits } from '../../layers/feature-id.ts';
import type { Column } from '../../layers/table.ts';
import { needsTrialCast } from '../plan/cell-types.ts';
import type { Plan } from '../plan/plan.ts';
import { isRowError } from '../row-errors.ts';
import { writtenColumns } from '../settings/columns.ts';
import { STAGED } from '../work-tables.ts';
import type { Stamp } from './metadata-column.ts';
import { hasUpdates, insertSql, updateSql } from './statements.ts';
import { isInsertedSql, type Verdict } from './verdict.ts';

/** Whether the table may refuse a row that has passed our own checks. */
function mayRefuse({ target: { table }, settings }: Plan): boolean {
  const written = writtenColumns(settings);
  const mayRefuseValue = (column: Column): boolean =>
    table.rowKeys.includes(column) || column.isDomain || (needsTrialCast(column) && column !== table.geometry?.column);
  const mayRefuseAbsence = (column: Column): boolean => column.isGenerated || (column.notNull && !column.hasDefault);
  const mayRefuseColumn = (column: Column): boolean =>
    written.includes(column) ? mayRefuseValue(column) : mayRefuseAbsence(column);
  return table.hasGuards || table.hasTriggers || table.columns.some(mayRefuseColumn);
}

/** A trial takes its keys from the far end, so that no sequence moves. */
function trialSerials({ target, settings }: Plan): Assignment[] {
  const written = writtenColumns(settings);
  return target.table.columns.flatMap((column): Assignment[] => {
    const bits = integerBits(column);
    if (!column.isSerial || !bits || written.includes(column)) return [];
    return [[column.name, `${2n ** BigInt(bits - 1) - 1n} - ${STAGED.line}`]];
  });
}

/** The statements that try those valid rows which meet the condition. */
export function trialWrites(verdict: Verdict, stamp: Stamp, where: string): string[] {
  const { plan } = verdict.rows;
  const statements: string[] = [];
  if (hasUpdates(verdict)) statements.push(updateSql(verdict, stamp, { where }));
  if (plan.settings.importType.addsRows) {
    const source = select({ columns: ['*'], from: STAGED.from, where: [isInsertedSql(verdict), where] });
    statements.push(insertSql(verdict, stamp, source, trialSerials(plan)));
  }
  return statements;
}

/** Whether the table takes all the valid rows. */
export async function passesTrial(transaction: Transaction, verdict: Verdict, stamp: Stamp): Promise<boolean> {
  if (verdict.invalid === verdict.rows.count || !mayRefuse(verdict.rows.plan)) return true;
  const write = async (): Promise<void> => {
    for (const statement of trialWrites(verdict, stamp, 'true')) await transaction.query(statement);
    await transaction.script('SET CONSTRAINTS ALL IMMEDIATE');
  };
  try {
    await transaction.savepoint(write, { discard: true });
    return true;
  } catch (error) {
    if (isRowError(error)) return false;
    throw error;
  }
}
