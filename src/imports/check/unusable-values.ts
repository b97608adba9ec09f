// What only the database can settle: unusual types, and the validity of shapes. What fails becomes unreadable.

import type { Transaction } from '../../database/database.ts';
import { select } from '../../database/sql.ts';
import { sqlFile } from '../../database/sql-file.ts';
import type { Column } from '../../layers/table.ts';
import { phrase } from '../../messages/phrase.ts';
import { castFromText, needsExactSpelling, needsTrialCast } from '../plan/cell-types.ts';
import { GEOMETRY_SLOT, type Slot, subjectOf, textSql } from '../plan/slots.ts';
import { afterUpdate, castSql, type StagedRows } from '../stage/staged-rows.ts';
import { PROBLEMS, STAGED } from '../work-tables.ts';
import { builtIn, cellLabel } from './checks.ts';
import { noteSql } from './notes.ts';
import { type RowTest, runTests } from './row-tests.ts';

const newestKindId = (rows: StagedRows): number => rows.problemKinds.length - 1;

async function markFailures(
  transaction: Transaction,
  rows: StagedRows,
  slotId: number,
  test: RowTest,
): Promise<StagedRows> {
  const tested = await runTests(transaction, rows, [test]);
  const failed = select({
    columns: [PROBLEMS.line],
    from: PROBLEMS.from,
    where: `${PROBLEMS.kind} = ${newestKindId(tested)}`,
  });
  const { rowCount } = await transaction.query(
    `UPDATE ${STAGED.from} SET _unreadable = _unreadable || ${slotId}::int2 WHERE ${STAGED.line} IN (${failed})`,
  );
  if (rowCount === 0) return tested;
  return afterUpdate({ ...tested, slotsWithUnreadable: new Set([...tested.slotsWithUnreadable, slotId]) });
}

function castTest(slot: Slot, column: Column): RowTest {
  const isStrict = needsExactSpelling(column);
  const reason = phrase(isStrict ? 'checks.notAsWritten' : 'checks.notOfType', { type: column.castType });
  return {
    check: builtIn('format', 'invalid_value', cellLabel(slot.header, reason)),
    subject: subjectOf(slot),
    sql(rows) {
      const value = castSql(rows, slot, castFromText(column));
      return select({ columns: { ok: isStrict ? `${value}::text = ${textSql(slot)}` : `num_nulls(${value}) >= 0` } });
    },
  };
}

export async function flagUncastableValues(transaction: Transaction, staged: StagedRows): Promise<StagedRows> {
  let rows = staged;
  for (const slot of staged.plan.slots) {
    if (!slot.column || !needsTrialCast(slot.column)) continue;
    rows = await markFailures(transaction, rows, slot.id, castTest(slot, slot.column));
  }
  return rows;
}

export async function flagInvalidShapes(transaction: Transaction, staged: StagedRows): Promise<StagedRows> {
  const { geometry } = staged.plan;
  if (!geometry || staged.hasOnlyPoints) return staged;
  // GEOS knows nothing of surfaces in three dimensions.
  const isExempt = `GeometryType(${STAGED.geometry}) ~ '^(POINT|TIN|POLYHEDRAL)'`;
  const isValid = `CASE WHEN ${isExempt} THEN true ELSE ST_IsValid(${STAGED.geometry}, 0) END`;
  const rows = await markFailures(transaction, staged, GEOMETRY_SLOT, {
    check: builtIn('format', 'invalid_geometry', phrase('checks.invalidGeometry')),
    subject: geometry.subject,
    sql: () => select({ columns: { ok: isValid } }),
  });
  if (rows.slotsWithUnreadable.has(GEOMETRY_SLOT)) {
    const place = "concat_ws(' ', ST_X(detail.location), ST_Y(detail.location))";
    const note = noteSql('checks.invalidGeometryReason', { key: 'reason_key', reason: 'detail.reason', place });
    await transaction.query(sqlFile('imports/explain-invalid-shapes', { note, kind: newestKindId(rows) }));
  }
  return rows;
}
