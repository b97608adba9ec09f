import { excerpt } from '../../common/text.ts';
import type { Transaction } from '../../database/database.ts';
import { list, select } from '../../database/sql.ts';
import type { Wording } from '../../messages/phrase.ts';
import { type Check, DUPLICATE } from '../check/checks.ts';
import { decodeNote } from '../check/notes.ts';
import type { ProblemKind } from '../check/problem-kinds.ts';
import type { Plan } from '../plan/plan.ts';
import type { StagedRows } from '../stage/staged-rows.ts';
import { PROBLEMS, STAGED } from '../work-tables.ts';
import { type Example, LONGEST_LIST, type Violation } from './report.ts';
import { rowName, rowNameSql } from './row-names.ts';

const FAMILY_ORDER: Check['criteria_type'][] = ['structure', 'not_null', 'format', 'valid', 'constraint'];

interface CitedProblem {
  line: number;
  kind: number;
  note: string | null;
  name: string | null;
  value: string | null;
}

export interface Violations {
  violations: Violation<Wording>[];
  duplicates?: Violation<Wording>;
}

/** The values of a file are its sender's own. Those of stored rows, and an export's keys, may be hidden from them. */
function isHidden({ isStored, versions, target, slotsByName }: Plan, column: string | null): boolean {
  const headers = target.layer.protection.hiddenFields.map((name) => slotsByName.get(name)?.header ?? name);
  return (isStored || !!versions) && headers.some((header) => `, ${column}, `.includes(`, ${header}, `));
}

function exampleOf({ plan, problemKinds }: StagedRows, { line, kind, note, value }: CitedProblem): Example<Wording> {
  const { subject, reason } = problemKinds[kind] as ProblemKind;
  return {
    line,
    column: subject.column,
    value: value === null || isHidden(plan, subject.column) ? null : excerpt(value),
    reason: decodeNote(note) ?? reason,
  };
}

async function violationOf(
  transaction: Transaction,
  rows: StagedRows,
  check: Check,
  kinds: ProblemKind[],
): Promise<Violation<Wording>> {
  const ofCheck = { from: PROBLEMS.from, where: `${PROBLEMS.kind} IN (${list(kinds.map(({ id }) => id))})` };
  const count = kinds.length > 1 ? `count(DISTINCT ${PROBLEMS.line})::int` : 'count(*)::int';
  const counted = await transaction.query<{ count: number }>(select({ ...ofCheck, columns: { count } }));

  const first = select({ ...ofCheck, columns: ['*'], orderBy: PROBLEMS.line, limit: LONGEST_LIST });
  const valueByKind = kinds.map(({ id, subject }) => `WHEN ${id} THEN (${subject.valueSql})::text`).join(' ');
  const cited = await transaction.query<CitedProblem>(
    select({
      columns: {
        line: PROBLEMS.line,
        kind: PROBLEMS.kind,
        note: PROBLEMS.note,
        name: rowNameSql(rows.plan),
        value: `left(CASE ${PROBLEMS.kind} ${valueByKind} END, 300)`,
      },
      from: `(${first}) AS problem JOIN ${STAGED.from} ON ${STAGED.line} = ${PROBLEMS.line}`,
      orderBy: PROBLEMS.line,
    }),
  );
  const distinctRows = new Map(cited.rows.map(({ name, line }) => [name ?? line, rowName(name, line)]));
  return {
    ...check,
    count: counted.rows[0]?.count ?? 0,
    ids: [...distinctRows.values()],
    examples: cited.rows.map((problem) => exampleOf(rows, problem)),
  };
}

function rankOf({ severity, criteria_type }: Check): number {
  return (severity === 'error' ? 0 : FAMILY_ORDER.length) + FAMILY_ORDER.indexOf(criteria_type);
}

/** One violation for each check that rows break, errors first. */
export async function gatherViolations(transaction: Transaction, rows: StagedRows): Promise<Violations> {
  const query = select({ columns: [`DISTINCT ${PROBLEMS.kind}`], from: PROBLEMS.from, orderBy: PROBLEMS.kind });
  const present = await transaction.query<{ kind: number }>(query);
  const found = present.rows.map(({ kind }) => rows.problemKinds[kind] as ProblemKind);
  const result: Violations = { violations: [] };
  for (const check of new Set(found.map((kind) => kind.check))) {
    const kinds = found.filter((kind) => kind.check === check);
    const violation = await violationOf(transaction, rows, check, kinds);
    if (check === DUPLICATE) result.duplicates = violation;
    else result.violations.push(violation);
  }
  result.violations.sort((one, other) => rankOf(one) - rankOf(other));
  return result;
}
