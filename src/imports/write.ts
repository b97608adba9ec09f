import { Failure } from '../common/failure.ts';
import type { Transaction } from '../database/database.ts';
import type { Plan } from './plan.ts';
import type { Counts } from './report.ts';
import {
  fingerprintColumns,
  fingerprintSql,
  hasKeySql,
  keySql,
  ROWS_PER_PART,
  restorableColumns,
  textArraySql,
} from './row-identity.ts';
import type { Statements } from './statements.ts';
import { MATCHES, STAGED } from './work-tables.ts';

export async function countPlanned(
  transaction: Transaction,
  plan: Plan,
  statements: Statements,
  rows: number,
  invalid: number,
): Promise<Counts> {
  let [updated, unchanged] = [0, 0];
  if (plan.input.settings.import_type !== 'insert') {
    const counted = await transaction.query<{ changed: boolean; count: number }>(
      `SELECT changed, count(*)::int FROM ${MATCHES} m WHERE ${statements.isValidSql('m.line')} GROUP BY changed`,
    );
    [updated = 0, unchanged = 0] = [true, false].map(
      (changed) => counted.rows.find((row) => row.changed === changed)?.count,
    );
  }
  return { rows, inserted: rows - invalid - updated - unchanged, updated, unchanged, skipped: invalid };
}

/** Runs a write and records its rows' keys and fingerprints, in the order in which they were written. */
async function recorded(
  transaction: Transaction,
  plan: Plan,
  importId: string,
  write: string,
  previous?: string,
): Promise<number> {
  const { table } = plan.input.target;
  if (table.rowKeys.length === 0) return (await transaction.query(write)).rowCount;
  const { rows } = await transaction.query<{ count: number }>(
    `WITH written AS (
       ${write} RETURNING ${keySql(table.rowKeys, 't')} AS key, ${fingerprintSql(fingerprintColumns(table), 't')} AS fingerprint
       ${previous ? `, ${previous} AS previous` : ''})
     INSERT INTO qgs_actions.import_rows
     SELECT $1, part, array_agg(key), array_agg(fingerprint), ${previous ? 'array_agg(previous)' : 'NULL'}
     FROM (SELECT *, (row_number() OVER () - 1) / ${ROWS_PER_PART} AS part FROM written) numbered GROUP BY part
     RETURNING cardinality(fingerprints) AS count`,
    [importId],
  );
  return rows.reduce((sum, { count }) => sum + count, 0);
}

function checkCount(written: number, planned: number, verb: string): void {
  if (written === planned) return;
  const cause = 'a trigger, a row policy or another user has interfered';
  throw new Failure(
    'conflict',
    `The table ${verb} ${written} rows instead of ${planned}: ${cause}. Nothing was written.`,
  );
}

/** Gives the lines of the first inserted rows, which keep the file's order. */
export async function writeRows(
  transaction: Transaction,
  plan: Plan,
  statements: Statements,
  { importId, counts, inFileOrder }: { importId: string; counts: Counts; inFileOrder: number },
): Promise<number[]> {
  if (counts.updated > 0) {
    const previous = textArraySql(restorableColumns(plan.input.target.table), 'old');
    const update = statements.update('true', { previous });
    checkCount(await recorded(transaction, plan, importId, update, 'm.previous'), counts.updated, 'updated');
  }
  let lines: number[] = [];
  if (counts.inserted > 0) {
    const from = `FROM ${STAGED} s WHERE ${statements.isInsertedSql}`;
    const first = await transaction.query<{ lines: number[] }>(
      `SELECT ARRAY(SELECT _line ${from} ORDER BY _line LIMIT ${inFileOrder}) AS lines`,
    );
    lines = first.rows[0]?.lines ?? [];
    const last = lines.at(-1) ?? 0;
    // Only the rows that the answer shows need a known order. Sorting the rest, even by place, costs more than it saves.
    const head = `(SELECT s.* ${from} AND s._line <= ${last} ORDER BY s._line)`;
    const rows = counts.inserted > lines.length ? `${head} UNION ALL (SELECT s.* ${from} AND s._line > ${last})` : head;
    checkCount(await recorded(transaction, plan, importId, statements.insert(rows)), counts.inserted, 'took');
  }
  await transaction.script('SET CONSTRAINTS ALL IMMEDIATE');
  return lines;
}

/** After triggers or the editor's function, which may have changed the rows, an undo must compare with what they left. */
export async function refreshFingerprints(transaction: Transaction, plan: Plan, importId: string): Promise<void> {
  const { table } = plan.input.target;
  if (table.rowKeys.length === 0) return;
  await transaction.query(
    `UPDATE qgs_actions.import_rows r SET fingerprints = ARRAY(
       SELECT (SELECT ${fingerprintSql(fingerprintColumns(table), 't')} FROM ${table.sql} t
               WHERE ${hasKeySql(table.rowKeys, 't', 'written.key')} LIMIT 1)
       FROM unnest(r.keys) WITH ORDINALITY AS written(key, place) ORDER BY place)
     WHERE import_id = $1`,
    [importId],
  );
}
