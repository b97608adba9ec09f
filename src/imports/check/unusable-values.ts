// What only the database can settle: unusual types, and the validity of shapes. What fails becomes unreadable.
import type { Transaction } from '../../database/database.ts';
import { select } from '../../database/sql.ts';
import { sqlFile } from '../../database/sql-file.ts';
import { phrase } from '../../messages/phrase.ts';
import { needsTrialCast } from '../plan/cell-types.ts';
import { GEOMETRY_SLOT, subjectOf } from '../plan/slots.ts';
import { castSql, type StagedRows } from '../stage/staged-rows.ts';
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
  return Object.freeze({ ...tested, slotsWithUnreadable: new Set([...tested.slotsWithUnreadable, slotId]) });
}

export async function flagUncastableValues(transaction: Transaction, staged: StagedRows): Promise<StagedRows> {
  let rows = staged;
  for (const slot of staged.plan.slots) {
    if (!slot.column || !needsTrialCast(slot.column)) continue;
    const type = slot.column.castType;
    rows = await markFailures(transaction, rows, slot.id, {
      check: builtIn('format', 'invalid_value', cellLabel(slot.header, phrase('checks.notOfType', { type }))),
      subject: subjectOf(slot),
      sql: (current) => select({ columns: { ok: `num_nulls(${castSql(current, slot, type)}) >= 0` } }),
    });
  }
  return rows;
}

export async function flagInvalidShapes(transaction: Transaction, staged: StagedRows): Promise<StagedRows> {
  const { geometry } = staged.plan;
  if (geometry?.input.kind !== 'wkt') return staged;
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
