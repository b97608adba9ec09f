// Finds the sequence behind a column, and moves it forward.
import type { Transaction } from '../../database/database.ts';
import { select } from '../../database/sql.ts';
import { sqlFile } from '../../database/sql-file.ts';

/** Without the right to set a sequence, it is moved by drawing at most this many numbers. */
const MOST_DRAWS = 2_000_000n;

export interface Sequence {
  /** Its name cannot be used by a role that may not look into its schema. */
  readonly oid: number;
  /** Quoted and qualified. */
  readonly name: string;
  /** The name by which the column that it fills was asked for. */
  readonly fills: string;
  readonly increment: bigint;
  /** The number that it will give next, as far as the role may know. */
  readonly next: bigint;
  /** The last number that it can give. */
  readonly end: bigint;
  readonly mayAdvance: boolean;
  readonly maySet: boolean;
  readonly isUnique: boolean;
  readonly fillsInteger: boolean;
}

interface WantedColumn {
  readonly name: string;
  readonly tableOid: number;
  readonly nameInTable: string;
}

type SequenceRow = Omit<Sequence, 'increment' | 'next' | 'end'> &
  Record<'increment' | 'next' | 'least' | 'greatest', string>;

/** Leaves out the columns that no sequence fills. */
export async function listSequences(transaction: Transaction, columns: WantedColumn[]): Promise<Sequence[]> {
  const { rows } = await transaction.query<SequenceRow>(sqlFile('imports/list-sequences'), [
    columns.map(({ name }) => name),
    columns.map(({ tableOid }) => tableOid),
    columns.map(({ nameInTable }) => nameInTable),
  ]);
  return rows.map((row) => ({
    ...row,
    increment: BigInt(row.increment),
    next: BigInt(row.next),
    end: BigInt(row.increment.startsWith('-') ? row.least : row.greatest),
  }));
}

/** The value that lies furthest in the sequence's direction. Undefined when there is none. */
export async function furthest(
  transaction: Transaction,
  { increment, end }: Sequence,
  { value, from, where }: { value: string; from: string; where?: string },
): Promise<bigint | undefined> {
  const isRising = increment > 0n;
  // The sequence can never meet a value past its end.
  const isInReach = `${value} ${isRising ? '<' : '>'} ${end}`;
  const query = select({
    columns: { found: `${isRising ? 'max' : 'min'}(${value})::text` },
    from,
    where: [where, isInReach],
  });
  const found = (await transaction.query<{ found: string | null }>(query)).rows[0]?.found;
  return found ? BigInt(found) : undefined;
}

/** How many more numbers the sequence would give before it is past the value. */
export function drawsToPass({ next, increment }: Sequence, value: bigint | undefined): bigint {
  if (value === undefined || (value - next) * increment < 0n) return 0n;
  return (value - next) / increment + 1n;
}

/** Gives false when the role may not move the sequence that far. */
export async function movePast(
  transaction: Transaction,
  sequence: Sequence,
  value: bigint | undefined,
): Promise<boolean> {
  if (drawsToPass(sequence, value) === 0n) return true;
  if (!sequence.mayAdvance) return false;
  // Drawing tells where the sequence really stands, so that it is never set back.
  const drawn = await transaction.query<{ number: string }>('SELECT nextval($1::oid)::text AS number', [sequence.oid]);
  const draws = drawsToPass({ ...sequence, next: BigInt(drawn.rows[0]?.number as string) + sequence.increment }, value);
  if (draws === 0n) return true;
  if (sequence.maySet) {
    await transaction.query('SELECT setval($1::oid, $2::int8)', [sequence.oid, String(value)]);
    return true;
  }
  if (draws > MOST_DRAWS) return false;
  const drawMany = 'SELECT count(nextval($1::oid)) FROM generate_series(1, $2::int8)';
  await transaction.query(drawMany, [sequence.oid, String(draws)]);
  return true;
}
