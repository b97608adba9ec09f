// The table of problems: adding to it, and asking which rows it keeps from being written.

import type { Transaction } from '../../database/database.ts';
import { arrayOf, exists, list, select } from '../../database/sql.ts';
import type { StagedRows } from '../stage/staged-rows.ts';
import { PROBLEMS, STAGED } from '../work-tables.ts';
import type { Check } from './checks.ts';
import { ProblemKinds } from './problem-kinds.ts';

export interface Flagging {
  kind: Parameters<ProblemKinds['add']>[0];
  /** A query of the rows that have the problem. It gives `line`, and `note` if `hasNotes` is set. */
  query: string;
  hasNotes?: boolean;
}

export function withKinds(rows: StagedRows, kinds: ProblemKinds): StagedRows {
  return Object.freeze({ ...rows, problemKinds: kinds.toList() });
}

/** Gives a new kind of problem to the rows that a query finds. */
export async function flagRows(
  transaction: Transaction,
  rows: StagedRows,
  { kind, query, hasNotes }: Flagging,
): Promise<StagedRows> {
  const kinds = new ProblemKinds(rows.problemKinds);
  const flagged = select({
    columns: ['flagged.line', String(kinds.add(kind)), hasNotes ? 'flagged.note' : 'NULL'],
    from: `(${query}) AS flagged`,
  });
  await transaction.query(`INSERT INTO ${PROBLEMS.table} (line, kind, note) ${flagged}`);
  return withKinds(rows, kinds);
}

/** The problem keeps its row from being written. */
export function isBlockingSql({ problemKinds }: StagedRows, except?: Check): string {
  const ids = problemKinds.filter(({ check }) => check.severity === 'error' && check !== except).map(({ id }) => id);
  return `${PROBLEMS.kind} = ANY (${arrayOf(ids, 'int2')})`;
}

export function isRejectedSql(rows: StagedRows, line: string = STAGED.line): string {
  return exists({ from: PROBLEMS.from, where: [isBlockingSql(rows), `${PROBLEMS.line} = ${line}`] });
}

/** The row on that line has broken one of our own checks with these codes. */
export function hasProblemSql({ problemKinds }: StagedRows, codes: string[], line: string = STAGED.line): string {
  const ids = problemKinds
    .filter(({ check }) => check.severity === 'error' && codes.includes(check.code))
    .map(({ id }) => id);
  if (ids.length === 0) return 'false';
  return exists({ from: PROBLEMS.from, where: [`${PROBLEMS.kind} IN (${list(ids)})`, `${PROBLEMS.line} = ${line}`] });
}

/** How many rows have a problem that meets the condition. */
export async function countRowsWith(transaction: Transaction, where: string): Promise<number> {
  const query = select({ columns: { count: `count(DISTINCT ${PROBLEMS.line})::int` }, from: PROBLEMS.from, where });
  const { rows } = await transaction.query<{ count: number }>(query);
  return rows[0]?.count ?? 0;
}

export async function countInvalid(transaction: Transaction, rows: StagedRows): Promise<number> {
  await transaction.script(`ANALYZE ${PROBLEMS.table} (line, kind)`);
  return countRowsWith(transaction, isBlockingSql(rows));
}
