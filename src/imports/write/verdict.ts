import type { Transaction } from '../../database/database.ts';
import { allOf, exists, select } from '../../database/sql.ts';
import { DUPLICATE } from '../check/checks.ts';
import { countInvalid, countRowsWith, isBlockingSql, isRejectedSql } from '../check/problems.ts';
import { IS_MATCHED_SQL } from '../compare/keys.ts';
import { countMissing } from '../missing/find-missing.ts';
import type { Counts } from '../report/report.ts';
import type { StagedRows } from '../stage/staged-rows.ts';
import { MATCHES, STAGED } from '../work-tables.ts';

/** Which rows may be written, by the problems that are known so far. */
export interface Verdict {
  readonly rows: StagedRows;
  /** How many rows have an error. */
  readonly invalid: number;
  /** Those, and the duplicates that the action skips. */
  readonly leftOut: number;
  /** The file may be written: whole, or its valid rows in a partial import. */
  readonly isAccepted: boolean;
}

export async function judge(transaction: Transaction, rows: StagedRows, isPartial: boolean): Promise<Verdict> {
  const leftOut = await countInvalid(transaction, rows);
  const skipsDuplicates = rows.plan.settings.on_duplicate === 'skip';
  const invalid = skipsDuplicates ? await countRowsWith(transaction, isBlockingSql(rows, DUPLICATE)) : leftOut;
  const areRowsAccepted = invalid === 0 || (isPartial && invalid < rows.count);
  return Object.freeze({ rows, invalid, leftOut, isAccepted: areRowsAccepted && !rows.missing?.violation });
}

export function isValidSql({ rows, leftOut }: Verdict, line: string = STAGED.line): string {
  return leftOut > 0 ? `NOT ${isRejectedSql(rows, line)}` : 'true';
}

/** The staged row becomes a new row of the table. */
export function isInsertedSql(verdict: Verdict): string {
  const { addsRows, changesRows } = verdict.rows.plan.settings.importType;
  return addsRows ? allOf(isValidSql(verdict), changesRows && `NOT ${IS_MATCHED_SQL}`) : 'false';
}

/** The staged row is inserted, or changes a stored one. */
export function isWrittenSql(verdict: Verdict): string {
  if (!verdict.rows.plan.settings.importType.changesRows) return isValidSql(verdict);
  const isUnchanged = exists({
    from: MATCHES.from,
    where: [`${MATCHES.line} = ${STAGED.line}`, `NOT ${MATCHES.isChanged}`],
  });
  return allOf(isValidSql(verdict), `NOT ${isUnchanged}`);
}

async function countMatches(
  transaction: Transaction,
  verdict: Verdict,
): Promise<Pick<Counts, 'updated' | 'unchanged'>> {
  if (!verdict.rows.plan.settings.importType.changesRows) return { updated: 0, unchanged: 0 };
  const query = select({
    columns: {
      updated: `count(*) FILTER (WHERE ${MATCHES.isChanged})::int`,
      unchanged: `count(*) FILTER (WHERE NOT ${MATCHES.isChanged})::int`,
    },
    from: MATCHES.from,
    where: isValidSql(verdict, MATCHES.line),
  });
  const { rows } = await transaction.query<Pick<Counts, 'updated' | 'unchanged'>>(query);
  return rows[0] as Pick<Counts, 'updated' | 'unchanged'>;
}

/** What writing would do. */
export async function countPlanned(transaction: Transaction, verdict: Verdict): Promise<Counts> {
  const rows = verdict.rows.count;
  const missing = countMissing(verdict.rows, verdict.isAccepted);
  if (!verdict.isAccepted) return { rows, inserted: 0, updated: 0, unchanged: 0, skipped: 0, ...missing };
  const { updated, unchanged: equal } = await countMatches(transaction, verdict);
  const unchanged = equal + (verdict.rows.untouched ?? 0);
  const skipped = verdict.leftOut;
  return { rows, inserted: rows - skipped - updated - unchanged, updated, unchanged, skipped, ...missing };
}
