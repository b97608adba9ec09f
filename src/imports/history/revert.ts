import type { SqlError } from '../../database/database.ts';
import { type Assignment, assignments, list, select } from '../../database/sql.ts';
import { isRefusedRow } from '../row-errors.ts';
import { watchCascades } from './cascades.ts';
import { bringBackSql, correctBroughtBack } from './deleted-rows.ts';
import type { Reference } from './references.ts';
import { hasKeySql } from './row-identity.ts';
import { previousValueSql, type Reversal, withStoredSql } from './undo-work.ts';

export interface UndoCounts {
  removed: number;
  /** Updated rows with their former values, and deleted rows that are back. */
  restored: number;
}

/** What kept the rows from being reverted. With neither part, the table quietly reverted other rows than we asked. */
export class Obstacle extends Error {
  readonly reference?: Reference;
  readonly error?: SqlError;

  constructor({ reference, error }: { reference?: Reference; error?: SqlError }) {
    super('The rows cannot be reverted');
    this.reference = reference;
    this.error = error;
  }
}

/** In the order in which they run: each may free a unique value that the next one needs. */
const STEPS = ['removed', 'updated', 'inserted'] as const;

type Step = (typeof STEPS)[number];
type StepCounts = Record<Step, number>;

/** Each statement ends in its WHERE clause. */
function stepSql(reversal: Reversal, step: Step): string {
  const { watched, keys, rows } = reversal;
  const isWritten = hasKeySql(keys, 't', 'u.key');
  if (step === 'inserted') return bringBackSql(reversal);
  if (step === 'removed') {
    return `DELETE FROM ${watched.table.sql} t USING ${rows} u WHERE u.previous IS NULL AND ${isWritten}`;
  }
  const formerValues = watched.shown.flatMap((column): Assignment[] => {
    const value = previousValueSql(reversal, column);
    return value && column.isUpdatable ? [[column.name, value]] : [];
  });
  return `UPDATE ${watched.table.sql} t SET ${assignments(formerValues)} FROM ${rows} u
    WHERE u.previous IS NOT NULL AND NOT u.is_deleted AND ${isWritten}`;
}

/** In one statement, foreign keys between the import's own rows are checked only at its end. */
function chainedSql(reversal: Reversal, steps: Step[]): string {
  const parts = steps.map((step, at) => {
    const waitsForLast = at > 0 ? `AND (SELECT count(*) FROM ${steps[at - 1]}) >= 0` : '';
    return `${step} AS (${stepSql(reversal, step)} ${waitsForLast} RETURNING 1)`;
  });
  return `WITH ${list(parts)} SELECT ${list(steps.map((step) => `(SELECT count(*) FROM ${step})::int AS ${step}`))}`;
}

async function runSteps(reversal: Reversal, expected: StepCounts): Promise<StepCounts> {
  const { transaction, watched } = reversal;
  const done: StepCounts = { removed: 0, updated: 0, inserted: 0 };
  const steps = STEPS.filter((step) => expected[step] > 0);
  // A statement that a rule rewrites cannot be part of another.
  if (steps.length > 1 && !watched.lineage.hasRules) {
    return { ...done, ...(await transaction.query<StepCounts>(chainedSql(reversal, steps))).rows[0] };
  }
  for (const step of steps) done[step] = (await transaction.query(stepSql(reversal, step))).rowCount;
  return done;
}

async function countStored(reversal: Reversal, where: string): Promise<number> {
  const query = select({ columns: { count: 'count(*)::int' }, from: withStoredSql(reversal), where });
  return (await reversal.transaction.query<{ count: number }>(query)).rows[0]?.count ?? 0;
}

/** What a trigger says that it has deleted or inserted cannot be trusted, so there the rows are looked for. */
async function isAsExpected(reversal: Reversal, done: StepCounts, expected: StepCounts): Promise<boolean> {
  if (!reversal.watched.table.hasTriggers) return STEPS.every((step) => done[step] === expected[step]);
  if (done.updated !== expected.updated || done.removed > expected.removed) return false;
  if (expected.removed > 0 && (await countStored(reversal, 'u.previous IS NULL')) > 0) return false;
  return expected.inserted === 0 || (await countStored(reversal, 'u.is_deleted')) === expected.inserted;
}

async function countRows({ transaction, rows }: Reversal): Promise<StepCounts> {
  const { rows: kinds } = await transaction.query<{ step: Step; count: number }>(
    `SELECT CASE WHEN u.is_deleted THEN 'inserted' WHEN u.previous IS NULL THEN 'removed' ELSE 'updated' END AS step,
       count(*)::int
     FROM ${rows} u GROUP BY 1`,
  );
  const counts: StepCounts = { removed: 0, updated: 0, inserted: 0 };
  for (const { step, count } of kinds) counts[step] = count;
  return counts;
}

/** Removes and restores the rows, and nothing else. Throws an `Obstacle`, after which the caller must roll back. */
export async function revert(reversal: Reversal, references: Reference[]): Promise<UndoCounts> {
  const { transaction, watched } = reversal;
  const expected = await countRows(reversal);
  const findCascade = await watchCascades(transaction, references);
  try {
    const done = await runSteps(reversal, expected);
    await transaction.script('SET CONSTRAINTS ALL IMMEDIATE');
    const reference = await findCascade({ deleted: expected.removed, updated: expected.updated });
    if (reference) throw new Obstacle({ reference });
    if (expected.inserted > 0 && watched.table.hasTriggers) await correctBroughtBack(reversal);
    if (!(await isAsExpected(reversal, done, expected))) throw new Obstacle({});
  } catch (error) {
    if (!isRefusedRow(error)) throw error;
    const reference = references.find(({ constraint }) => constraint === error.constraint);
    // A row that comes back may itself lack the row of its own table that it refers to.
    const isFromOthers = !reference?.isSelf || expected.updated + expected.inserted === 0;
    throw new Obstacle({ error, reference: isFromOthers ? reference : undefined });
  }
  return { removed: expected.removed, restored: expected.updated + expected.inserted };
}
