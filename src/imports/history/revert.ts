import { type Assignment, assignments, sql } from '../../database/sql.ts';
import { phrase } from '../../messages/phrase.ts';
import { isRowError } from '../row-errors.ts';
import { hasKeySql } from './row-identity.ts';
import { previousTextSql, type UndoWork, undoRefused, WRITTEN } from './undo-work.ts';

export interface UndoCounts {
  removed: number;
  restored: number;
}

/** One statement, so that foreign keys between the import's own rows are checked only at its end. */
function revertSql(work: UndoWork): string {
  const { table, keys, previous } = work;
  const isWritten = hasKeySql(keys, 't', 'u.key');
  const formerValues = table.columns
    .filter(({ name }) => previous.includes(name))
    .map(({ name, castType }): Assignment => [name, `${previousTextSql(work, name)}::${castType}`]);
  return sql`
    WITH removed AS (
      DELETE FROM ${table.sql} t USING ${WRITTEN} u WHERE u.previous IS NULL AND ${isWritten} RETURNING 1),
    restored AS (
      UPDATE ${table.sql} t SET ${assignments(formerValues)} FROM ${WRITTEN} u
      WHERE u.previous IS NOT NULL AND ${isWritten} AND (SELECT count(*) FROM removed) >= 0 RETURNING 1)
    SELECT (SELECT count(*) FROM removed)::int AS removed, (SELECT count(*) FROM restored)::int AS restored,
      (SELECT count(fingerprint) FROM ${WRITTEN})::int AS expected`;
}

export async function revert(work: UndoWork): Promise<UndoCounts> {
  try {
    const { rows } = await work.transaction.query<UndoCounts & { expected: number }>(revertSql(work));
    await work.transaction.script('SET CONSTRAINTS ALL IMMEDIATE');
    const { removed, restored, expected } = rows[0] as (typeof rows)[number];
    if (removed + restored === expected) return { removed, restored };
    throw undoRefused(phrase('history.wrongCount', { count: removed + restored, expected }));
  } catch (error) {
    if (!isRowError(error)) throw error;
    const { constraint } = error;
    const reason = constraint ? phrase('history.valuesRefusedBy', { constraint }) : phrase('history.valuesRefused');
    throw undoRefused(reason, error);
  }
}
