import type { Reference } from './references.ts';
import { Obstacle, revert } from './revert.ts';
import type { Reversal } from './undo-work.ts';

const NUMBERED = 'pg_temp.qgs_numbered';

/**
 * The keys of the first rows that meet this obstacle, and whether that is all of them.
 * No query can find them, so halves of the rows are tried and rolled back.
 */
export async function findBlockedRows(
  reversal: Reversal,
  references: Reference[],
  obstacle: Obstacle,
  most: number,
): Promise<{ keys: string[]; isComplete: boolean }> {
  const { transaction } = reversal;
  const { rowCount } = await transaction.query(
    `CREATE TEMP TABLE ${NUMBERED} ON COMMIT DROP AS SELECT u.*, row_number() OVER () AS place FROM ${reversal.rows} u`,
  );
  await transaction.script(`CREATE INDEX ON ${NUMBERED} (place); ANALYZE ${NUMBERED}`);

  async function isBlocked(first: number, last: number): Promise<boolean> {
    const rows = `(SELECT * FROM ${NUMBERED} WHERE place BETWEEN ${first} AND ${last})`;
    try {
      await transaction.savepoint(() => revert({ ...reversal, rows }, references), { discard: true });
      return false;
    } catch (error) {
      if (!(error instanceof Obstacle)) throw error;
      // Apart from the others, some rows may meet an obstacle that the whole does not. That says nothing of a range.
      return first < last || isSameObstacle(error, obstacle);
    }
  }

  const places: number[] = [];
  let triesLeft = most * 50;
  async function search(first: number, last: number): Promise<void> {
    if (places.length > most || triesLeft-- <= 0 || !(await isBlocked(first, last))) return;
    if (first === last) {
      places.push(first);
      return;
    }
    const middle = Math.floor((first + last) / 2);
    await search(first, middle);
    await search(middle + 1, last);
  }

  await search(1, rowCount);
  const { rows } = await transaction.query<{ key: string }>(
    `SELECT key FROM ${NUMBERED} WHERE place = ANY ($1::int8[]) ORDER BY place`,
    [places.slice(0, most)],
  );
  await transaction.script(`DROP TABLE ${NUMBERED}`);
  return { keys: rows.map(({ key }) => key), isComplete: places.length <= most && triesLeft >= 0 };
}

function isSameObstacle(one: Obstacle, other: Obstacle): boolean {
  const { reference, error } = other;
  return (
    one.reference === reference &&
    one.error?.sqlState === error?.sqlState &&
    one.error?.constraint === error?.constraint
  );
}
