// What an update does to each stored row. It is listed before the write, while the old values are there.
import type { Transaction } from '../../database/database.ts';
import { arrayOf, columnOf, literal, select } from '../../database/sql.ts';
import { shapeSql } from '../../layers/geojson.ts';
import { shownColumns } from '../../layers/layer-data.ts';
import type { Column } from '../../layers/table.ts';
import { differsSql, distanceMovedSql } from '../compare/differences.ts';
import { isMatchedRowSql } from '../compare/keys.ts';
import { hasKeySql } from '../history/row-identity.ts';
import type { MissingRows } from '../missing/find-missing.ts';
import type { Plan } from '../plan/plan.ts';
import { METADATA_COLUMN, updatedColumns } from '../settings/columns.ts';
import { valueSql } from '../stage/staged-rows.ts';
import { CHANGES, MATCHES, MISSING, STAGED, STORED } from '../work-tables.ts';
import { isValidSql, type Verdict } from '../write/verdict.ts';
import { storedIdSql } from './stored-id.ts';

interface FieldChange {
  column: Column;
  value: string;
  isChanged: string;
}

/** The JSON text of `{name: {old, new}}`. Hidden fields are left out. */
function fieldsSql({ target }: Plan, changes: FieldChange[]): string {
  const shown = shownColumns(target).map(({ name }) => name);
  const members = changes
    .filter(({ column }) => shown.includes(column.name))
    .map(({ column, value, isChanged }) => {
      const pair = `json_build_object('old', ${columnOf(STORED, column)}, 'new', ${value})`;
      return `CASE WHEN ${isChanged} THEN ${literal(`${JSON.stringify(column.name)}:`)} || ${pair}::text END`;
    });
  return `('{' || array_to_string(${arrayOf(members, 'text')}, ',') || '}')`;
}

function updatedRowsSql(verdict: Verdict): string {
  const { rows } = verdict;
  const { plan } = rows;
  const { table } = plan.target;
  const columns = updatedColumns(plan.settings);
  const changes = columns.map((column) => ({
    column,
    value: valueSql(rows, column),
    isChanged: differsSql(rows, column),
  }));
  const { geometry } = plan.settings;
  const isMoved = geometry && columns.includes(geometry.column) ? differsSql(rows, geometry.column) : 'false';
  return select({
    columns: {
      kind: "'updated'",
      line: MATCHES.line,
      id: `to_json(${storedIdSql(plan)})::text`,
      fields: fieldsSql(plan, changes),
      moved_m: geometry
        ? `CASE WHEN shape.is_moved THEN round(${distanceMovedSql(geometry)}::numeric, 3)::float8 END`
        : 'NULL::float8',
      old_shape: table.geometry ? shapeSql(table.geometry, STORED) : 'NULL::geometry',
      new_shape: geometry ? `CASE WHEN shape.is_moved THEN ${STAGED.geometry} END` : 'NULL::geometry',
      missing_key: 'NULL::text',
    },
    from: `${MATCHES.from} JOIN ${STAGED.from} ON ${STAGED.line} = ${MATCHES.line}
      JOIN ${table.sql} AS ${STORED} ON ${isMatchedRowSql(table, STORED)},
      LATERAL (SELECT ${isMoved} AS is_moved) AS shape`,
    where: [MATCHES.isChanged, isValidSql(verdict, MATCHES.line)],
  });
}

function changesToMissing({ target }: Plan, { policy }: MissingRows): FieldChange[] {
  if (policy.kind === 'set') {
    return policy.values.map(({ column, textSql }) => ({
      column,
      value: `${textSql}::${column.castType}`,
      isChanged: 'true',
    }));
  }
  const lost = policy.kind === 'delete' ? target.table.columns.filter(({ name }) => name !== METADATA_COLUMN) : [];
  return lost.map((column) => ({ column, value: 'NULL', isChanged: `${columnOf(STORED, column)} IS NOT NULL` }));
}

function missingRowsSql(plan: Plan, missing: MissingRows): string {
  const { sql, rowKeys, geometry } = plan.target.table;
  return select({
    columns: {
      kind: missing.policy.kind === 'delete' ? "'deleted'" : "'missing'",
      line: 'NULL::int',
      id: `to_json(${storedIdSql(plan)})::text`,
      fields: fieldsSql(plan, changesToMissing(plan, missing)),
      moved_m: 'NULL::float8',
      old_shape: geometry ? shapeSql(geometry, STORED) : 'NULL::geometry',
      new_shape: 'NULL::geometry',
      missing_key: MISSING.key,
    },
    from: `${MISSING.from} JOIN ${sql} AS ${STORED} ON ${hasKeySql(rowKeys, STORED, MISSING.key)}`,
  });
}

/** Fills `CHANGES` for the valid rows, also while the file is rejected. An import that only inserts has no such table. */
export async function listChanges(transaction: Transaction, verdict: Verdict): Promise<void> {
  const { plan, missing } = verdict.rows;
  if (!plan.settings.importType.changesRows) return;
  const queries = missing ? [updatedRowsSql(verdict), missingRowsSql(plan, missing)] : [updatedRowsSql(verdict)];
  await transaction.script(`DROP TABLE IF EXISTS ${CHANGES.table}`);
  await transaction.query(`CREATE TEMP TABLE ${CHANGES.table} ON COMMIT DROP AS ${queries.join(' UNION ALL ')}`);
}
