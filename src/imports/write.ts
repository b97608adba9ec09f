import { Failure } from '../common/failure.ts';
import type { Transaction } from '../database/database.ts';
import { identifier } from '../database/sql.ts';
import { integerBits } from '../layers/feature-id.ts';
import type { Column } from '../layers/table.ts';
import type { Plan } from './plan.ts';
import type { Counts } from './report.ts';
import {
  fingerprintColumns,
  fingerprintSql,
  hasKeySql,
  keySql,
  restorableColumns,
  textArraySql,
} from './row-identity.ts';
import type { Statements } from './statements.ts';
import { MATCHES, STAGED } from './work-tables.ts';

const ROWS_PER_PART = 5000;

interface Writing {
  importId: string;
  counts: Counts;
  /** How many rows the answer shows. */
  most: number;
}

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

/** Runs a write of `planned` rows and records their keys and fingerprints. Gives the first `most` keys, in order. */
async function recorded(
  transaction: Transaction,
  plan: Plan,
  write: { sql: string; planned: number; verb: string; previous?: string },
  { importId, most = 0 }: { importId: string; most?: number },
): Promise<string[]> {
  const { table } = plan.input.target;
  const { sql, planned, verb, previous } = write;
  if (table.rowKeys.length === 0) {
    checkCount((await transaction.query(sql)).rowCount, planned, verb);
    return [];
  }
  const [first] = table.rowKeys as [Column];
  // Gathered as numbers, keys take less memory and time.
  const key =
    table.rowKeys.length === 1 && integerBits(first)
      ? `t.${identifier(first.name)}::${first.baseType}`
      : keySql(table.rowKeys, 't');
  // Parts keep the order of writing, so that an undo visits each page of the table once.
  const { rows } = await transaction.query<{ count: number; keys: string[] }>(
    `WITH written AS (
       ${sql} RETURNING ${key} AS key, ${fingerprintSql(fingerprintColumns(table), 't')} AS fingerprint
       ${previous ? `, ${previous} AS previous` : ''}),
     parts AS (
       INSERT INTO qgs_actions.import_rows
       SELECT $1, part, array_agg(key)::text[], array_agg(fingerprint), ${previous ? 'array_agg(previous)' : 'NULL'}
       FROM (SELECT *, row_number() OVER () / ${ROWS_PER_PART} AS part FROM written) numbered GROUP BY part
       RETURNING cardinality(fingerprints) AS count)
     SELECT coalesce(sum(count), 0)::int AS count, ARRAY(SELECT key::text FROM written LIMIT ${most}) AS keys FROM parts`,
    [importId],
  );
  const { count, keys } = rows[0] as (typeof rows)[number];
  checkCount(count, planned, verb);
  return keys;
}

function checkCount(written: number, planned: number, verb: string): void {
  if (written === planned) return;
  const cause = 'a trigger, a row policy or another user has interfered';
  throw new Failure(
    'conflict',
    `The table ${verb} ${written} rows instead of ${planned}: ${cause}. Nothing was written.`,
  );
}

/** The first inserted rows, in the file's order. `keys` is empty where the table has none. */
export interface FirstInserted {
  lines: number[];
  keys: string[];
}

async function insertRows(
  transaction: Transaction,
  plan: Plan,
  statements: Statements,
  { importId, counts, most }: Writing,
): Promise<FirstInserted> {
  if (counts.inserted === 0) return { lines: [], keys: [] };
  const from = `FROM ${STAGED} s WHERE ${statements.isInsertedSql}`;
  const first = await transaction.query<{ lines: number[] }>(
    `SELECT ARRAY(SELECT _line ${from} ORDER BY _line LIMIT ${most}) AS lines`,
  );
  const lines = first.rows[0]?.lines ?? [];
  const last = lines.at(-1) ?? 0;
  // Only the rows that the answer shows need a known order. Sorting the rest, even by place, costs more than it saves.
  const head = `(SELECT s.* ${from} AND s._line <= ${last} ORDER BY s._line)`;
  const rows = counts.inserted > lines.length ? `${head} UNION ALL (SELECT s.* ${from} AND s._line > ${last})` : head;
  const write = { sql: statements.insert(rows), planned: counts.inserted, verb: 'took' };
  return { lines, keys: await recorded(transaction, plan, write, { importId, most }) };
}

export async function writeRows(
  transaction: Transaction,
  plan: Plan,
  statements: Statements,
  writing: Writing,
): Promise<FirstInserted> {
  const { importId, counts } = writing;
  if (counts.updated > 0) {
    const previous = textArraySql(restorableColumns(plan.input.target.table), 'old');
    const sql = statements.update('true', { previous });
    await recorded(
      transaction,
      plan,
      { sql, planned: counts.updated, verb: 'updated', previous: 'm.previous' },
      { importId },
    );
  }
  const inserted = await insertRows(transaction, plan, statements, writing);
  await transaction.script('SET CONSTRAINTS ALL IMMEDIATE');
  return inserted;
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
