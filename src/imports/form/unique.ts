// The form's "unique" constraint, for a column that has no unique index.

import type { Transaction } from '../../database/database.ts';
import { exists, select } from '../../database/sql.ts';
import { rowsOf } from '../../layers/layer-data.ts';
import type { Column } from '../../layers/table.ts';
import { type Check, DUPLICATE } from '../check/checks.ts';
import { flagRows } from '../check/problems.ts';
import { isMatchedRowSql, storedValueSql } from '../compare/keys.ts';
import { comparable } from '../plan/cell-types.ts';
import { updatedColumns } from '../settings/columns.ts';
import type { StagedRows } from '../stage/staged-rows.ts';
import { MATCHES, PROBLEMS, STAGED, STORED } from '../work-tables.ts';
import { subjectOfColumn, wholeValueSql } from './row-values.ts';

/** The values of the layer that a row of the file must not take. */
function takenValuesSql({ plan }: StagedRows, column: Column): string {
  const { target, settings, isStored } = plan;
  const value = storedValueSql(column);
  const layer = { columns: [value], from: `${rowsOf(target, undefined)} AS ${STORED}` };
  if (isStored) return select({ ...layer, groupBy: value, having: 'count(*) > 1' });
  // What a row that the file meets will hold is among the file's own values.
  const isMet = exists({ from: MATCHES.from, where: isMatchedRowSql(target.table, STORED) });
  const isReplaced = settings.importType.changesRows && updatedColumns(settings).includes(column);
  return select({ ...layer, where: isReplaced && `NOT ${isMet}` });
}

/** As in QGIS, empty values never count as the same. A duplicate is reported as such, and not again. */
export function flagRepeatedValues(
  transaction: Transaction,
  rows: StagedRows,
  column: Column,
  check: Check,
  isConcerned: string,
): Promise<StagedRows> {
  const value = comparable(column, wholeValueSql(rows, column));
  const duplicateKinds = rows.problemKinds.filter((kind) => kind.check.code === DUPLICATE.code);
  const isNoDuplicate = duplicateKinds.map(
    ({ id }) =>
      `NOT ${exists({ from: PROBLEMS.from, where: [`${PROBLEMS.kind} = ${id}`, `${PROBLEMS.line} = ${STAGED.line}`] })}`,
  );
  const counted = select({
    columns: { line: STAGED.line, value, is_concerned: isConcerned, times: `count(*) OVER (PARTITION BY ${value})` },
    from: STAGED.from,
    where: [`${value} IS NOT NULL`, ...isNoDuplicate],
  });
  const linesWhere = (where: string): string =>
    select({ columns: ['counted.line'], from: 'counted', where: ['counted.is_concerned', where] });
  const query = `WITH counted AS (${counted})
    ${linesWhere('counted.times > 1')} UNION ${linesWhere(`counted.value IN (${takenValuesSql(rows, column)})`)}`;
  return flagRows(transaction, rows, { kind: { check, subject: subjectOfColumn(rows.plan, column) }, query });
}
