import type { SqlError } from '../../database/database.ts';
import { type Assignment, assignments, list, select } from '../../database/sql.ts';
import { isRowError } from '../row-errors.ts';
import { watchCascades } from './cascades.ts';
import type { Reference } from './references.ts';
import { hasKeySql } from './row-identity.ts';
import { previousValueSql, type Reversal, withStoredSql } from './undo-work.ts';

export interface UndoCounts {
  removed: number;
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

type Step = keyof UndoCounts;

/** Each statement ends in its WHERE clause. */
function stepSql(reversal: Reversal, step: Step): string {
  const { watched, keys, rows } = reversal;
  const isWritten = hasKeySql(keys, 't', 'u.key');
  if (step === 'removed') {
    return `DELETE FROM ${watched.table.sql} t USING ${rows} u WHERE u.previous IS NULL AND ${isWritten}`;
  }
  const formerValues = watched.shown.flatMap((column): Assignment[] => {
    const value = previousValueSql(reversal, column);
    return value && column.isUpdatable ? [[column.name, value]] : [];
  });
  return `UPDATE ${watched.table.sql} t SET ${assignments(formerValues)} FROM ${rows} u
    WHERE u.previous IS NOT NULL AND ${isWritten}`;
}

/** In one statement, foreign keys between the import's own rows are checked only at its end. */
function chainedSql(reversal: Reversal, steps: Step[]): string {
  const parts = steps.map((step, at) => {
    const waitsForLast = at > 0 ? `AND (SELECT count(*) FROM ${steps[at - 1]}) >= 0` : '';
    return `${step} AS (${stepSql(reversal, step)} ${waitsForLast} RETURNING 1)`;
  });
  return `WITH ${list(parts)} SELECT ${list(steps.map((step) => `(SELECT count(*) FROM ${step})::int AS ${step}`))}`;
}

async function runSteps(reversal: Reversal, expected: UndoCounts): Promise<UndoCounts> {
  const { transaction, watched } = reversal;
  const done: UndoCounts = { removed: 0, restored: 0 };
  const steps = (Object.keys(done) as Step[]).filter((step) => expected[step] > 0);
  // A statement that a rule rewrites cannot be part of another.
  if (steps.length > 1 && !watched.lineage.hasRules) {
    return { ...done, ...(await transaction.query<UndoCounts>(chainedSql(reversal, steps))).rows[0] };
  }
  for (const step of steps) done[step] = (await transaction.query(stepSql(reversal, step))).rowCount;
  return done;
}

/** What a trigger says that it has deleted cannot be trusted either way, so there the rows are looked for. */
async function areRemoved(reversal: Reversal, done: number, expected: number): Promise<boolean> {
  if (!reversal.watched.table.hasTriggers || done > expected) return done === expected;
  const left = select({ from: withStoredSql(reversal), where: 'u.previous IS NULL', limit: 1 });
  return (await reversal.transaction.query(left)).rowCount === 0;
}

async function countRows({ transaction, rows }: Reversal): Promise<UndoCounts> {
  const counted = await transaction.query<UndoCounts>(
    select({
      columns: { removed: '(count(*) - count(u.previous))::int', restored: 'count(u.previous)::int' },
      from: `${rows} u`,
    }),
  );
  return counted.rows[0] as UndoCounts;
}

/** Removes and restores the rows, and nothing else. Throws an `Obstacle`, after which the caller must roll back. */
export async function revert(reversal: Reversal, references: Reference[]): Promise<UndoCounts> {
  const { transaction } = reversal;
  const expected = await countRows(reversal);
  const findCascade = await watchCascades(transaction, references);
  let done: UndoCounts;
  try {
    done = await runSteps(reversal, expected);
    await transaction.script('SET CONSTRAINTS ALL IMMEDIATE');
  } catch (error) {
    if (!isRowError(error)) throw error;
    const reference = references.find(({ constraint, isSelf }) => constraint === error.constraint && !isSelf);
    throw new Obstacle({ error, reference });
  }
  const reference = await findCascade({ deleted: expected.removed, updated: expected.restored });
  if (reference) throw new Obstacle({ reference });
  if (done.restored !== expected.restored || !(await areRemoved(reversal, done.removed, expected.removed))) {
    throw new Obstacle({});
  }
  return expected;
}
