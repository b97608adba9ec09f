import { excerpt } from '../common/text.ts';
import type { Transaction } from '../database/database.ts';
import { type Check, DUPLICATE, type Fault } from './checks.ts';
import type { Plan } from './plan.ts';
import { type Example, LONGEST_LIST, type Report, type Violation } from './report.ts';
import { FINDINGS, STAGED } from './work-tables.ts';

/** The findings that keep their row from being written. */
export function blockingSql(plan: Plan): string {
  const ids = plan.faults.idsOf((check) => check.severity === 'error');
  return `(SELECT * FROM ${FINDINGS} WHERE fault = ANY ('{${ids}}'::int2[]))`;
}

export function isRejectedSql(plan: Plan, line = 's._line'): string {
  return `EXISTS (SELECT FROM ${blockingSql(plan)} blocking WHERE blocking.line = ${line})`;
}

export async function countInvalid(transaction: Transaction, plan: Plan): Promise<number> {
  await transaction.script(`ANALYZE ${FINDINGS} (line, fault)`);
  const { rows } = await transaction.query<{ count: number }>(
    `SELECT count(DISTINCT line)::int FROM ${blockingSql(plan)} f`,
  );
  return rows[0]?.count ?? 0;
}

async function violationOf(transaction: Transaction, plan: Plan, check: Check, faults: Fault[]): Promise<Violation> {
  const ofCheck = `FROM ${FINDINGS} WHERE fault IN (${faults.map(({ id }) => id)})`;
  const counted = await transaction.query<{ count: number }>(
    `SELECT count(${faults.length > 1 ? 'DISTINCT line' : '*'})::int ${ofCheck}`,
  );
  const value = `CASE f.fault ${faults.map(({ id, valueSql }) => `WHEN ${id} THEN ${valueSql}`).join(' ')} END`;
  const { rows } = await transaction.query<{
    line: number;
    fault: number;
    note: string | null;
    id: string;
    value: string | null;
  }>(
    `SELECT f.line, f.fault, f.note, ${plan.idSql} AS id, left((${value})::text, 300) AS value
     FROM (SELECT * ${ofCheck} ORDER BY line LIMIT ${LONGEST_LIST}) f JOIN ${STAGED} s ON s._line = f.line ORDER BY f.line`,
  );
  // The values of a file are its sender's own; those of stored rows may be hidden from them.
  const isStored = plan.input.table.detected.format === 'table';
  const hidden = isStored ? plan.input.target.layer.protection.hiddenFields : [];
  const examples = rows.map((row): Example => {
    const { column, reason } = plan.faults.all[row.fault] as Fault;
    const isHidden = hidden.some((name) => `, ${column}, `.includes(`, ${name}, `));
    return {
      line: row.line,
      column,
      value: row.value === null || isHidden ? null : excerpt(row.value),
      reason: row.note ?? reason,
    };
  });
  return { ...check, count: counted.rows[0]?.count ?? 0, ids: [...new Set(rows.map(({ id }) => id))], examples };
}

export async function gatherViolations(
  transaction: Transaction,
  plan: Plan,
): Promise<Pick<Report, 'violations' | 'duplicates'>> {
  const { rows } = await transaction.query<{ fault: number }>(`SELECT DISTINCT fault FROM ${FINDINGS} ORDER BY fault`);
  const found = rows.map(({ fault }) => plan.faults.all[fault] as Fault);
  const result: Pick<Report, 'violations' | 'duplicates'> = { violations: [], duplicates: { count: 0, ids: [] } };
  for (const check of new Set(found.map((fault) => fault.check))) {
    const violation = await violationOf(
      transaction,
      plan,
      check,
      found.filter((fault) => fault.check === check),
    );
    if (check === DUPLICATE) result.duplicates = { count: violation.count, ids: violation.ids };
    else result.violations.push(violation);
  }
  const order = ['structure', 'not_null', 'format', 'valid', 'constraint'];
  const rank = ({ severity, criteria_type }: Violation): number =>
    (severity === 'error' ? 0 : 10) + order.indexOf(criteria_type);
  result.violations.sort((one, other) => rank(one) - rank(other));
  return result;
}
