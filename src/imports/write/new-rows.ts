// The staged rows that are inserted, in an order that tells which key each of the first lines gets.
import type { Transaction } from '../../database/database.ts';
import { type Select, select } from '../../database/sql.ts';
import { STAGED } from '../work-tables.ts';
import { isInsertedSql, type Verdict } from './verdict.ts';

/** So many rows are always inserted in the file's order. Sorting all the rest, even by place, costs more than it saves. */
const FEWEST_SORTED = 10_000;

interface NewRows {
  /** A query of the rows. */
  readonly source: string;
  /** The lines of its first rows. */
  readonly lines: number[];
}

interface Sizes {
  /** How many rows are inserted. */
  readonly count: number;
  readonly mostLines: number;
}

const { from, line } = STAGED;

async function linesOf(transaction: Transaction, clauses: Select): Promise<number[]> {
  const query = select({ columns: [line], from, ...clauses });
  const { rows } = await transaction.query<{ lines: number[] }>(`SELECT ARRAY(${query}) AS lines`);
  return rows[0]?.lines ?? [];
}

/** A fast path, which saves two passes over the staged rows. A temporary table is always read from its start. */
async function allAsCopied(transaction: Transaction, { mostLines }: Sizes): Promise<NewRows> {
  return { source: select({ columns: ['*'], from }), lines: await linesOf(transaction, { limit: mostLines }) };
}

async function withFirstSorted(transaction: Transaction, verdict: Verdict, sizes: Sizes): Promise<NewRows> {
  const isInserted = isInsertedSql(verdict);
  const limit = Math.max(sizes.mostLines, FEWEST_SORTED);
  const sorted = await linesOf(transaction, { where: isInserted, orderBy: line, limit });
  const last = sorted.at(-1) ?? 0;
  const head = select({ columns: ['*'], from, where: [isInserted, `${line} <= ${last}`], orderBy: line });
  const rest = select({ columns: ['*'], from, where: [isInserted, `${line} > ${last}`] });
  const source = sizes.count > sorted.length ? `(${head}) UNION ALL (${rest})` : head;
  return { source, lines: sorted.slice(0, sizes.mostLines) };
}

export function newRows(transaction: Transaction, verdict: Verdict, sizes: Sizes): Promise<NewRows> {
  const { asCopied, count } = verdict.rows;
  if (asCopied && sizes.count === count) return allAsCopied(transaction, sizes);
  return withFirstSorted(transaction, verdict, sizes);
}
