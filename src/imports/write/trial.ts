// Tries the write and takes it back, so that a report is complete without anything being written.

import type { Transaction } from '../../database/database.ts';
import { type Assignment, select } from '../../database/sql.ts';
import type { Column } from '../../layers/table.ts';
import { changeMissingRows, hasMissingToChange } from '../missing/change-missing.ts';
import { needsTrialCast } from '../plan/cell-types.ts';
import type { Plan } from '../plan/plan.ts';
import { writtenColumns } from '../settings/columns.ts';
import { STAGED } from '../work-tables.ts';
import { passesDryTrial } from './dry-trial.ts';
import type { Stamp } from './metadata-column.ts';
import { mustInsertFirst } from './self-references.ts';
import { predictSerials, type Serial } from './sequences.ts';
import { hasUpdates, insertSql, updateSql } from './statements.ts';
import { isInsertedSql, type Verdict } from './verdict.ts';
import { catchUpUnderView } from './view-sequences.ts';

/** Whether the table may refuse a row that has passed our own checks. */
function mayRefuse({ target: { table }, settings }: Plan): boolean {
  const filled = [...(settings.filled?.onInsert ?? []), ...(settings.filled?.onUpdate ?? [])];
  const written = [...writtenColumns(settings), ...filled];
  const mayRefuseValue = (column: Column): boolean =>
    table.rowKeys.includes(column) ||
    column.isDomain ||
    (column.modifier >= 0 && filled.includes(column)) ||
    (needsTrialCast(column) && column !== table.geometry?.column);
  const mayRefuseAbsence = (column: Column): boolean => column.isGenerated || (column.notNull && !column.hasDefault);
  const mayRefuseColumn = (column: Column): boolean =>
    written.includes(column) ? mayRefuseValue(column) : mayRefuseAbsence(column);
  return table.hasGuards || table.hasTriggers || table.columns.some(mayRefuseColumn);
}

/**
 * The statements that try those valid rows which meet `where`. The last one inserts, if any does.
 * New rows get the ids that the write would draw, without drawing them. `idsTaken` is how many earlier tries have used.
 */
export function trialWrites(
  verdict: Verdict,
  stamp: Stamp,
  serials: Serial[],
  { where, idsTaken }: { where: string; idsTaken: string },
): string[] {
  const { plan } = verdict.rows;
  const statements = hasUpdates(verdict) ? [updateSql(verdict, stamp, { where })] : [];
  if (!plan.settings.importType.addsRows) return statements;
  const ids = serials.map(
    ({ column, next, increment }): Assignment => [
      column.name,
      `${next} + (${idsTaken} + row_number() OVER () - 1) * (${increment})`,
    ],
  );
  const source = select({ columns: ['*'], from: STAGED.from, where: [isInsertedSql(verdict), where] });
  return [...statements, insertSql(verdict, stamp, source, ids)];
}

/** Throws the table's error if it does not take all the valid rows. */
export async function tryWriting(transaction: Transaction, verdict: Verdict, stamp: Stamp): Promise<void> {
  const changesMissing = verdict.isAccepted && hasMissingToChange(verdict.rows);
  if ((verdict.leftOut === verdict.rows.count && !changesMissing) || !(changesMissing || mayRefuse(verdict.rows.plan)))
    return;
  // Through a view, a trial draws real numbers.
  await catchUpUnderView(transaction, verdict.rows.plan);
  const serials = await predictSerials(transaction, verdict.rows.plan);
  const writesFor = (tried: Verdict): string[] => trialWrites(tried, stamp, serials, { where: 'true', idsTaken: '0' });
  if (!changesMissing && (await passesDryTrial(transaction, verdict, writesFor))) return;
  const statements = writesFor(verdict);
  if (await mustInsertFirst(transaction, verdict.rows.plan)) statements.reverse();
  const write = async (): Promise<void> => {
    for (const statement of statements) await transaction.query(statement);
    await transaction.script('SET CONSTRAINTS ALL IMMEDIATE');
    if (changesMissing) await changeMissingRows(transaction, verdict.rows, stamp);
  };
  await transaction.savepoint(write, { discard: true });
}
