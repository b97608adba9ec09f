// `duplicate_distance`: a row that lies too near to a stored row, or to another of the file, is a duplicate.
import type { Transaction } from '../../database/database.ts';
import { allOf, columnOf, exists, select } from '../../database/sql.ts';
import { sqlFile } from '../../database/sql-file.ts';
import { featureIdSql } from '../../layers/feature-id.ts';
import { shapeSql } from '../../layers/geojson.ts';
import { rowsOf } from '../../layers/layer-data.ts';
import { limitCondition } from '../../layers/row-limit.ts';
import type { GeometryColumn } from '../../layers/table.ts';
import { phrase } from '../../messages/phrase.ts';
import { storedIdSql } from '../changes/stored-id.ts';
import { builtIn, DUPLICATE } from '../check/checks.ts';
import { noteSql } from '../check/notes.ts';
import { flagRows, hasProblemSql } from '../check/problems.ts';
import { FEATURE_ID } from '../open/stored-rows.ts';
import { GEOMETRY_SLOT, type Slot, textSql } from '../plan/slots.ts';
import { shownIdSql } from '../report/row-names.ts';
import { isUnreadableSql, type StagedRows } from '../stage/staged-rows.ts';
import { MATCHES, PROBLEMS, STAGED, STORED } from '../work-tables.ts';
import { differsSql } from './differences.ts';
import { isMatchedRowSql } from './keys.ts';

const ROUNDED_METRES = 'round(measured.metres::numeric, 2)';

interface Search {
  rows: StagedRows;
  geometry: GeometryColumn;
  metres: number;
  /** The staged rows to look around. */
  placedRows: string;
}

/** A stored row that the file leaves where it is has been accepted there already. */
function staysInPlaceSql(rows: StagedRows, geometry: GeometryColumn): string {
  const { table } = rows.plan.target;
  return exists({
    from: `${MATCHES.from} JOIN ${table.sql} AS ${STORED} ON ${isMatchedRowSql(table, STORED)}`,
    where: [`${MATCHES.line} = ${STAGED.line}`, `NOT ${differsSql(rows, geometry.column)}`],
  });
}

/** A stored row is not its own neighbour. One that the file updates counts at its place in the file. */
function isOtherStoredSql({ plan }: StagedRows): string {
  const { table } = plan.target;
  if (plan.isStored) {
    const ownId = textSql(plan.slotsByName.get(FEATURE_ID) as Slot);
    return `${featureIdSql(table.featureKeys, STORED)} <> ${ownId}`;
  }
  const isUpdated = exists({ from: MATCHES.from, where: isMatchedRowSql(table, STORED) });
  return plan.settings.importType.changesRows ? `NOT ${isUpdated}` : 'true';
}

function nearStoredSql({ rows, geometry, metres, placedRows }: Search): string {
  const { target, visible } = rows.plan;
  const column = columnOf(STORED, geometry.column);
  const named = noteSql('checks.nearStored', {
    metres: ROUNDED_METRES,
    id: `coalesce(${storedIdSql(rows.plan)}::text, '?')`,
  });
  // Of a row that is hidden from the sender, only the fact that the place is taken is told.
  const isVisible = visible ? limitCondition(target, visible, STORED) : 'true';
  return sqlFile('imports/find-near-stored', {
    placedRows,
    neighbours: rowsOf(target, undefined),
    note: `CASE WHEN ${isVisible} THEN ${named} END`,
    shape: shapeSql(geometry, STORED),
    isInReach:
      geometry.column.baseType === 'geography'
        ? `ST_DWithin(${column}, staged._globe, ${metres})`
        : `${column} && staged._reach`,
    isOther: isOtherStoredSql(rows),
    metres,
  });
}

function nearStagedSql({ rows, metres, placedRows }: Search): string {
  const { settings } = rows.plan;
  const id = shownIdSql(rows.plan) ?? 'NULL::text';
  const neighbours = select({ columns: { line: STAGED.line, shape: STAGED.geometry, id }, from: STAGED.from });
  const about = { metres: ROUNDED_METRES, line: 'neighbour.line' };
  const named = noteSql('checks.nearRow', { ...about, id: 'neighbour.id' });
  return sqlFile('imports/find-near-staged', {
    placedRows,
    neighbours: `(${neighbours})`,
    note: `CASE WHEN neighbour.id IS NULL THEN ${noteSql('checks.nearLine', about)} ELSE ${named} END`,
    // Where duplicates are skipped, the first of two neighbours is kept.
    isOther: `neighbour.line ${settings.on_duplicate === 'skip' ? '<' : '<>'} ${STAGED.line}`,
    metres,
  });
}

/** Comes after the exact duplicates have been flagged, or `MATCHES` has been filled. */
export async function flagNearDuplicates(transaction: Transaction, rows: StagedRows): Promise<StagedRows> {
  const { settings, isStored, geometry: planned } = rows.plan;
  const { geometry, duplicate_distance: metres, importType } = settings;
  if (metres === undefined || !geometry || !planned) return rows;
  const where = allOf(
    `NOT ${isUnreadableSql([GEOMETRY_SLOT])}`,
    `NOT ${hasProblemSql(rows, [DUPLICATE.code])}`,
    importType.changesRows && `NOT ${staysInPlaceSql(rows, geometry)}`,
  );
  const placedRows = sqlFile('imports/placed-rows', { metres, srid: geometry.srid, where });
  const search = { rows, geometry, metres, placedRows };
  if (!isStored) await transaction.script(`CREATE INDEX ON ${STAGED.table} USING gist (_geom)`);
  if (importType.changesRows) await transaction.script(`CREATE INDEX ON ${MATCHES.table} (key0)`);
  const queries = isStored ? [nearStoredSql(search)] : [nearStoredSql(search), nearStagedSql(search)];
  const query = `SELECT DISTINCT ON (line) line, note FROM ((${queries.join(') UNION ALL (')})) AS near ORDER BY line`;

  const severity = settings.on_duplicate === 'skip' && !isStored ? 'warning' : 'error';
  const check = builtIn('constraint', 'near_duplicate', phrase('checks.nearDuplicate', { metres }), severity);
  const { subject } = planned;
  const flagged = await flagRows(transaction, rows, { kind: { check, subject }, query, hasNotes: true });
  if (isStored) return flagged;
  const ofThisKind = `${PROBLEMS.kind} = ${flagged.problemKinds.length - 1}`;
  const lines = select({ columns: [PROBLEMS.line], from: PROBLEMS.from, where: ofThisKind });
  return flagRows(transaction, flagged, { kind: { check: DUPLICATE, subject, isImplied: true }, query: lines });
}
