// Finds the stored rows that the file lacks, among those that it stands for.

import type { Transaction } from '../../database/database.ts';
import { anyOf, columnOf, exists, select } from '../../database/sql.ts';
import { rowsOf } from '../../layers/layer-data.ts';
import { phrase, type Wording } from '../../messages/phrase.ts';
import { isMatchedRowSql } from '../compare/keys.ts';
import { keySql } from '../history/row-identity.ts';
import { comparable } from '../plan/cell-types.ts';
import type { Plan } from '../plan/plan.ts';
import { isTiedSql } from '../plan/tie.ts';
import type { Counts, Violation } from '../report/report.ts';
import type { StagedRows } from '../stage/staged-rows.ts';
import { MATCHES, MISSING, STORED } from '../work-tables.ts';
import { changesMissingRows, type MissingPolicy } from './missing-settings.ts';
import { missingViolation, nameMissingRows } from './missing-violation.ts';

/** The rows themselves are in `MISSING`. */
export interface MissingRows {
  readonly policy: MissingPolicy;
  readonly count: number;
  /** Why they cannot be deleted or set, which rejects the file. */
  readonly violation?: Violation<Wording>;
}

/** The rows that the file stands for: the layer's, the clicked feature's, and those that the user may change. */
export function scopeSql(plan: Plan): string {
  const rows = select({
    columns: ['*'],
    from: `${rowsOf(plan.target, plan.editable)} AS ${STORED}`,
    where: isTiedSql(plan, STORED),
  });
  return `(${rows}) AS ${STORED}`;
}

/** Rows that an earlier import has set are not missing again. */
function needsValuesSql({ kind, values }: MissingPolicy): string | false {
  const differences = values.map(({ column, textSql }) => {
    const wanted = comparable(column, `${textSql}::${column.castType}`);
    return `${comparable(column, columnOf(STORED, column))} IS DISTINCT FROM ${wanted}`;
  });
  return kind === 'set' && anyOf(...differences);
}

async function checkShare(transaction: Transaction, plan: Plan, missing: MissingRows): Promise<MissingRows> {
  const { policy, count } = missing;
  const { rows } = await transaction.query<{ total: number }>(`SELECT count(*)::int AS total FROM ${scopeSql(plan)}`);
  const total = rows[0]?.total ?? 0;
  if (count / total <= policy.mostShare) return missing;
  const label = phrase('missing.tooMany', { count, total, most: policy.mostShare * 100 });
  const { ids } = await nameMissingRows(transaction, plan, MISSING.table);
  return { ...missing, violation: missingViolation('too_many_missing', label, { count, ids }) };
}

/** Comes after `MATCHES` is filled. */
export async function findMissingRows(transaction: Transaction, rows: StagedRows): Promise<StagedRows> {
  const { plan } = rows;
  const { table } = plan.target;
  const policy = plan.settings.missingPolicy;
  if (!policy) return rows;
  const query = select({
    columns: { key: keySql(table.rowKeys, STORED) },
    from: scopeSql(plan),
    where: [`NOT ${exists({ from: MATCHES.from, where: isMatchedRowSql(table, STORED) })}`, needsValuesSql(policy)],
  });
  const { rowCount: count } = await transaction.query(`CREATE TEMP TABLE ${MISSING.table} ON COMMIT DROP AS ${query}`);
  await transaction.script(`ANALYZE ${MISSING.table}`);
  const found = { policy, count };
  const missing = count > 0 && changesMissingRows(policy) ? await checkShare(transaction, plan, found) : found;
  return Object.freeze({ ...rows, missing });
}

export function countMissing({ missing }: StagedRows, isAccepted: boolean): Pick<Counts, 'missing' | 'deleted'> {
  const count = missing?.count ?? 0;
  return { missing: count, deleted: isAccepted && missing?.policy.kind === 'delete' ? count : 0 };
}
