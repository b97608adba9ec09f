// Warns of rows that would be stored, but that the layer's own filter would never show.

import { SqlError, type Transaction } from '../../database/database.ts';
import { allOf, anyOf, enclosed, identifier, select } from '../../database/sql.ts';
import type { Column } from '../../layers/table.ts';
import { phrase } from '../../messages/phrase.ts';
import { builtIn, NO_SUBJECT } from '../check/checks.ts';
import { isRejectedSql } from '../check/problems.ts';
import { runTests } from '../check/row-tests.ts';
import type { Plan } from '../plan/plan.ts';

import type { StagedRows } from '../stage/staged-rows.ts';
import { STAGED } from '../work-tables.ts';
import { CHANGES_STORED, columnsNamed, isNewSql, isStaged, subjectOfColumn, wholeValueSql } from './row-values.ts';

/** The columns that the layer's filter names. */
export function filterColumns(plan: Plan): Column[] {
  const filter = plan.target.source.filter ?? '';
  const names = [...filter.matchAll(/"((?:[^"]|"")*)"|'(?:[^']|'')*'|([\p{L}_][\p{L}\p{N}_$]*)/gu)];
  return columnsNamed(
    plan,
    names.map(([, quoted, bare]) => quoted?.replaceAll('""', '"') ?? bare?.toLowerCase() ?? ''),
  );
}

/** A filter that names its table with the schema cannot be tried on a row that is not in it. */
async function compiles(transaction: Transaction, test: string): Promise<boolean> {
  try {
    await transaction.savepoint(() =>
      transaction.query(select({ from: `${STAGED.from}, LATERAL (${test}) AS test`, limit: 0 })),
    );
    return true;
  } catch (error) {
    if (error instanceof SqlError) return false;
    throw error;
  }
}

export async function flagHiddenByFilter(transaction: Transaction, rows: StagedRows): Promise<StagedRows> {
  const { plan } = rows;
  const { source, table, layer } = plan.target;
  if (!source.filter || plan.isStored) return rows;
  const columns = filterColumns(plan);
  const isLeftToDatabase = (column: Column): boolean =>
    !isStaged(plan, column) && (column.isSerial || column.isGenerated || table.hasTriggers);
  const isNew = columns.some(isLeftToDatabase) ? 'false' : isNewSql(plan);
  const isWritten = anyOf(isNew, plan.settings.importType.changesRows && CHANGES_STORED);
  const row = select({
    columns: Object.fromEntries(columns.map((column) => [column.name, wholeValueSql(rows, column)])),
  });
  const filter = source.filter.replaceAll(`${table.sql}.`, `${identifier(table.name)}.`);
  const isShown = select({ columns: [`${enclosed(filter)} IS TRUE`], from: `(${row}) AS ${identifier(table.name)}` });
  const test = select({
    columns: { ok: `CASE WHEN ${allOf(isWritten, `NOT ${isRejectedSql(rows)}`)} THEN (${isShown}) END` },
  });
  if (!(await compiles(transaction, test))) return rows;
  const check = builtIn('valid', 'outside_filter', phrase('form.outsideFilter', { layer: layer.title }), 'warning');
  const subject = columns[0] ? subjectOfColumn(plan, columns[0]) : NO_SUBJECT;
  return runTests(transaction, rows, [{ check, subject, sql: () => test }]);
}
