// Under `filter_by_polygon`, a sender writes only inside their area.
import { Failure } from '../../common/failure.ts';
import type { Transaction } from '../../database/database.ts';
import { allOf, anyOf, exists, select } from '../../database/sql.ts';
import { areasOf, inAreaSql } from '../../layers/areas.ts';
import { limitCondition } from '../../layers/row-limit.ts';
import { phrase } from '../../messages/phrase.ts';
import { builtIn } from '../check/checks.ts';
import { flagRows, isRejectedSql } from '../check/problems.ts';
import { hasKeySql } from '../history/row-identity.ts';
import type { Plan } from '../plan/plan.ts';
import { updatedColumns } from '../settings/columns.ts';
import { type StagedRows, valueSql } from '../stage/staged-rows.ts';
import { MATCHES, STAGED, STORED } from '../work-tables.ts';
import { IS_MATCHED_SQL } from './keys.ts';
import { insertedValueSql } from './reach.ts';

const OUTSIDE_AREA = builtIn('constraint', 'outside_area', phrase('lizmap.outsideArea'));

/** New rows must lie in the area, and changed ones must stay in it. */
export async function flagRowsOutsideArea(transaction: Transaction, rows: StagedRows): Promise<StagedRows> {
  const { editable, settings, target, geometry } = rows.plan;
  const names = editable?.areaNames;
  if (!names) return rows;
  const areas = areasOf(target);
  const { column } = areas.geometry;
  const { addsRows, changesRows } = settings.importType;
  const isOutside = (value: string): string =>
    `NOT coalesce(${inAreaSql(areas, names, `(${value})::${column.castType}`)}, false)`;

  const inserted = addsRows && insertedValueSql(rows, column);
  const isUpdated = changesRows && updatedColumns(settings).includes(column);
  const isChanged = exists({ from: MATCHES.from, where: [`${MATCHES.line} = ${STAGED.line}`, MATCHES.isChanged] });
  const leavesArea = anyOf(
    inserted && allOf(changesRows && `NOT ${IS_MATCHED_SQL}`, isOutside(inserted)),
    isUpdated && allOf(isChanged, isOutside(valueSql(rows, column))),
  );
  // The CASE keeps GEOS from seeing a shape that is not valid.
  const where = `CASE WHEN ${isRejectedSql(rows)} THEN false ELSE ${leavesArea} END`;
  const query = select({ columns: { line: STAGED.line }, from: STAGED.from, where });
  return flagRows(transaction, rows, { kind: { check: OUTSIDE_AREA, subject: geometry?.subject }, query });
}

/** Where the database makes or moves the shapes, only the written rows can tell. A row without a key is refused. */
export async function requireWrittenInArea(
  transaction: Transaction,
  { editable, target }: Plan,
  { importId, count }: { importId: string; count: number },
): Promise<void> {
  const { table } = target;
  const areaNames = editable?.areaNames;
  if (!areaNames || !(table.hasTriggers || table.geometry?.column.isGenerated)) return;
  const keys = `SELECT unnest(keys) AS key FROM ${await transaction.ownTable('import_rows')} WHERE import_id = $1`;
  const isInArea = exists({
    from: `${table.sql} AS ${STORED}`,
    where: [hasKeySql(table.rowKeys, STORED, 'written.key'), limitCondition(target, { areaNames }, STORED)],
  });
  const query = select({ columns: { inside: 'count(*)::int' }, from: `(${keys}) AS written`, where: isInArea });
  const { rows } = await transaction.query<{ inside: number }>(query, [importId]);
  const outside = count - (rows[0]?.inside ?? 0);
  if (outside > 0) throw new Failure('forbidden', phrase('lizmap.writtenOutsideArea', { count: outside }));
}
