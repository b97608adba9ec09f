// Takes out of an import's transaction what it would do with each row.

import { createHash, type Hash } from 'node:crypto';
import { Failure } from '../common/failure.ts';
import { batchesOf } from '../database/cursor.ts';
import type { Transaction } from '../database/database.ts';
import { columnOf, select } from '../database/sql.ts';
import { sqlFile } from '../database/sql-file.ts';
import type { ProblemKind } from '../imports/check/problem-kinds.ts';
import { isMatchedRowSql } from '../imports/compare/keys.ts';
import { hasKeySql } from '../imports/history/row-identity.ts';
import { MATCHES, MISSING, PROBLEMS, STAGED, STORED, UNTOUCHED } from '../imports/work-tables.ts';
import { isValidSql, type Verdict } from '../imports/write/verdict.ts';
import { namesHoldingSql } from '../layers/areas.ts';
import { Pages } from './pages.ts';
import { missingItemsSql, type StoredChange, updatedItemsSql, volatileFields } from './stored-changes.ts';

const PAGES_PER_FETCH = 16;

/** What the grid shows of each row, by line. */
export class RowDetails {
  readonly problems = new Pages<[kind: number, note: string | null][]>();
  /** Hex EWKB. It becomes GeoJSON only when it is looked at. */
  readonly shapes = new Pages<string>();
  readonly updated = new Pages<StoredChange>();
  /** By their number, from 1. */
  readonly missing = new Pages<StoredChange>();

  async close(): Promise<void> {
    for (const pages of [this.problems, this.shapes, this.updated, this.missing]) await pages.close();
  }
}

export interface Inspection {
  digest: string;
  problems: { kind: ProblemKind; lines: number[] }[];
  updated: number[];
  unchanged: number[];
  skipsDuplicates: boolean;
  missing: { count: number; areDeleted: boolean };
  /**
   * Of the stored rows whose old values are shown. Under a login filter: its attribute's values. Under a polygon
   * filter: for each row, a list of the groups or logins whose area holds it.
   */
  reach: (string | null | string[])[];
}

/** Two checks have the same digest when they would write the same rows over the same values. */
export function newDigest(input: unknown): Hash {
  return createHash('sha256').update(JSON.stringify(input));
}

async function linesByKind(transaction: Transaction, { rows }: Verdict): Promise<Inspection['problems']> {
  const found = await transaction.query<{ kind: number; lines: number[] }>(
    select({
      columns: { kind: PROBLEMS.kind, lines: `json_agg(${PROBLEMS.line} ORDER BY ${PROBLEMS.line})` },
      from: PROBLEMS.from,
      groupBy: PROBLEMS.kind,
      orderBy: PROBLEMS.kind,
    }),
  );
  return found.rows.map(({ kind, lines }) => ({ kind: rows.problemKinds[kind] as ProblemKind, lines }));
}

async function matchedLines(transaction: Transaction, verdict: Verdict, condition: string): Promise<number[]> {
  if (!verdict.rows.plan.settings.importType.changesRows) return [];
  const { rows } = await transaction.query<{ lines: number[] | null }>(
    select({
      columns: { lines: `json_agg(${MATCHES.line} ORDER BY ${MATCHES.line})` },
      from: MATCHES.from,
      where: [condition, isValidSql(verdict, MATCHES.line)],
    }),
  );
  return rows[0]?.lines ?? [];
}

async function unchangedLines(transaction: Transaction, verdict: Verdict): Promise<number[]> {
  const equal = await matchedLines(transaction, verdict, `NOT ${MATCHES.isChanged}`);
  if (!verdict.rows.untouched) return equal;
  const query = select({ columns: { lines: `json_agg(${UNTOUCHED.line})` }, from: UNTOUCHED.table });
  const { rows } = await transaction.query<{ lines: number[] }>(query);
  return equal.concat(rows[0]?.lines ?? []).sort((one, other) => one - other);
}

/** The distinct values of an expression over the stored rows whose old values are shown. */
async function shownValues<Value>(transaction: Transaction, verdict: Verdict, value: string): Promise<Value[]> {
  const { plan, missing } = verdict.rows;
  const columns = [`DISTINCT ${value} AS value`];
  const { table } = plan.target;
  const joined = (from: string, on: string): string => `${from} JOIN ${table.sql} AS ${STORED} ON ${on}`;
  const where = [MATCHES.isChanged, isValidSql(verdict, MATCHES.line)];
  const queries = [select({ columns, from: joined(MATCHES.from, isMatchedRowSql(table, STORED)), where })];
  if (missing)
    queries.push(select({ columns, from: joined(MISSING.from, hasKeySql(table.rowKeys, STORED, MISSING.key)) }));
  const { rows } = await transaction.query<{ value: Value }>(queries.join(' UNION '));
  return rows.map((row) => row.value);
}

export async function reachOf(transaction: Transaction, verdict: Verdict): Promise<Inspection['reach']> {
  const { target, settings } = verdict.rows.plan;
  const { areas, layer } = target;
  const { loginFilter } = layer.protection;
  const values: string[] = [];
  if (loginFilter) values.push(`${columnOf(STORED, loginFilter.attribute)}::text`);
  if (areas) values.push(areas instanceof Failure ? 'ARRAY[]::text[]' : namesHoldingSql(areas, STORED));
  let reach: Inspection['reach'] = [];
  for (const value of settings.importType.changesRows ? values : []) {
    reach = reach.concat(await shownValues<Inspection['reach'][number]>(transaction, verdict, value));
  }
  return reach;
}

function problemItemsSql(): string {
  const problem = `json_build_array(${PROBLEMS.kind}, ${PROBLEMS.note})`;
  return select({
    columns: { line: PROBLEMS.line, item: `json_agg(${problem} ORDER BY ${PROBLEMS.kind})::text` },
    from: PROBLEMS.from,
    groupBy: PROBLEMS.line,
  });
}

function shapeItemsSql({ rows }: Verdict): string {
  const itemsOf = (from: string, { line, geometry }: { line: string; geometry: string }): string =>
    select({ columns: { line, item: `'"' || ${geometry}::text || '"'` }, from, where: `${geometry} IS NOT NULL` });
  const staged = itemsOf(STAGED.from, STAGED);
  return rows.untouched ? `${staged} UNION ALL ${itemsOf(UNTOUCHED.table, UNTOUCHED)}` : staged;
}

function pagesOf(transaction: Transaction, items: string): AsyncGenerator<{ first: number; json: string }[]> {
  return batchesOf(transaction, sqlFile('drafts/pages', { items }), [], PAGES_PER_FETCH);
}

/** `details`, if given, are filled. */
export async function inspect(
  transaction: Transaction,
  verdict: Verdict,
  digest: Hash,
  details?: RowDetails,
): Promise<Inspection> {
  const { plan, missing } = verdict.rows;
  const problems = await linesByKind(transaction, verdict);
  const updated = await matchedLines(transaction, verdict, MATCHES.isChanged);
  const unchanged = await unchangedLines(transaction, verdict);
  const invalid = new Set(problems.flatMap(({ kind, lines }) => (kind.check.severity === 'error' ? lines : [])));
  const invalidLines = Int32Array.from(invalid).sort().join();
  digest.update(JSON.stringify([verdict.rows.count, plan.columns, invalidLines, updated, unchanged]));

  async function copy(items: string, pages: Pages<unknown> | undefined, hash?: Hash): Promise<void> {
    for await (const batch of pagesOf(transaction, items)) {
      for (const { first, json } of batch) {
        hash?.update(json);
        await pages?.append(first, json);
      }
    }
  }
  if (details && problems.length > 0) await copy(problemItemsSql(), details.problems);
  if (details && plan.geometry) await copy(shapeItemsSql(verdict), details.shapes);
  const volatile = volatileFields(plan);
  if (updated.length > 0 && volatile.length === 0) await copy(updatedItemsSql(), details?.updated, digest);
  if (updated.length > 0 && volatile.length > 0) {
    if (details) await copy(updatedItemsSql(), details.updated);
    await copy(updatedItemsSql(volatile), undefined, digest);
  }
  if (missing?.count) await copy(missingItemsSql(plan), details?.missing, digest);
  return {
    digest: digest.digest('hex'),
    problems,
    updated,
    unchanged,
    skipsDuplicates: plan.settings.on_duplicate === 'skip',
    missing: { count: missing?.count ?? 0, areDeleted: missing?.policy.kind === 'delete' },
    reach: await reachOf(transaction, verdict),
  };
}
