// Between the comparison and the update, another session may change the key, the group or the version of a matched row.

import { Failure } from '../../common/failure.ts';
import type { Transaction } from '../../database/database.ts';
import { select } from '../../database/sql.ts';
import { phrase } from '../../messages/phrase.ts';
import { isMatchedRowSql, storedValueSql } from '../compare/keys.ts';
import { isEditableSql } from '../compare/reach.ts';
import { takeFirstPossibleLock } from '../locks.ts';
import { comparableValueSql } from '../stage/staged-rows.ts';
import { isAsExportedSql } from '../versions/settle-versions.ts';
import { MATCHES, STAGED, STORED } from '../work-tables.ts';
import { isValidSql, type Verdict } from './verdict.ts';

/** Locks the rows that the update will change, and then makes sure that they are still the ones that were meant. */
export async function lockMatches(transaction: Transaction, verdict: Verdict, planned: number): Promise<void> {
  const { plan } = verdict.rows;
  const { table } = plan.target;
  const from = `${MATCHES.from} JOIN ${table.sql} AS ${STORED} ON ${isMatchedRowSql(table, STORED)}`;
  const isUpdated = [MATCHES.isChanged, isValidSql(verdict, MATCHES.line)];
  const lockRows = `SELECT count(*) FROM (${select({ from, where: isUpdated })} FOR NO KEY UPDATE OF ${STORED}) AS locked`;
  if (table.isTable) await transaction.query(lockRows);
  else await takeFirstPossibleLock(transaction, [lockRows, `LOCK TABLE ${table.sql} IN EXCLUSIVE MODE`]);

  const sameKey = plan.settings.matchColumns
    .filter((column) => !table.rowKeys.includes(column))
    .map((column) => `${storedValueSql(column)} IS NOT DISTINCT FROM ${comparableValueSql(verdict.rows, column)}`);
  const isEditable = isEditableSql(plan);
  const isAsExported = isAsExportedSql(verdict.rows);
  if (sameKey.length === 0 && !isEditable && !isAsExported) return;
  const { rows } = await transaction.query<{ count: number }>(
    select({
      columns: { count: 'count(*)::int' },
      from: `${from} JOIN ${STAGED.from} ON ${STAGED.line} = ${MATCHES.line}`,
      where: [...isUpdated, ...sameKey, isEditable, isAsExported],
    }),
  );
  const lost = planned - (rows[0]?.count ?? 0);
  if (lost > 0) throw new Failure('conflict', phrase('imports.changedMeanwhile', { count: lost }));
}
