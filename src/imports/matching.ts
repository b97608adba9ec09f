import type { Transaction } from '../database/database.ts';
import { allOf, identifier, literal } from '../database/sql.ts';
import { shapeSql } from '../layers/geojson.ts';
import { rowsOf } from '../layers/layer-data.ts';
import type { Column } from '../layers/table.ts';
import { builtIn, DUPLICATE, NO_SUBJECT, type Subject } from './checks.ts';
import { comparable } from './column-types.ts';
import type { Plan, Tie } from './plan.ts';
import { parentShapeSql } from './row-tests.ts';
import { GEOMETRY_SLOT, isUnreadableSql } from './slots.ts';
import { FINDINGS, MATCHES, STAGED } from './work-tables.ts';

const stored = (column: Column): string => comparable(column, `t.${identifier(column.name)}`);
export const staged = (plan: Plan, column: Column): string => comparable(column, plan.valueSql(column));

export function matchSubject(plan: Plan): Subject {
  const slots = plan.matchSlots;
  if (slots.length === 0) return plan.geometry?.subject ?? NO_SUBJECT;
  const valueSql = `concat_ws(', ', ${slots.map((slot) => slot.textSql)})`;
  return { column: slots.map((slot) => slot.header).join(', '), valueSql };
}

/** Rows whose key cannot be read match nothing. A text is its own key, whatever its format. */
export function isKeyReadableSql(plan: Plan): string {
  const { matchColumns, geometry } = plan.input.settings;
  const conditions = plan.matchSlots
    .filter((slot) => slot.hasUnreadable)
    .map((slot) => `NOT (${isUnreadableSql([slot.id])} AND ${plan.valueSql(slot.column as Column)} IS NULL)`);
  return allOf(
    ...conditions,
    !!geometry && matchColumns.includes(geometry.column) && `NOT ${isUnreadableSql([GEOMETRY_SLOT])}`,
  );
}

/** The joins of `s` to `t`. NULLs match each other, but only rows that have one pay for that. */
function joinConditions(plan: Plan): string[] {
  const { matchColumns } = plan.input.settings;
  const equal = (column: Column): string => `${stored(column)} = ${staged(plan, column)}`;
  // The box test is implied, but it lets a spatial index serve.
  const boxes = matchColumns
    .filter(({ baseType }) => baseType === 'geometry')
    .map((column) => `${stored(column)} && s._geom`);
  const plain = allOf(isKeyReadableSql(plan), ...matchColumns.map(equal), ...boxes);
  const nullable = matchColumns.filter(({ name }) => plan.knownSlot(name)?.hasNulls);
  if (nullable.length === 0) return [plain];
  const withNulls = allOf(
    isKeyReadableSql(plan),
    `(${nullable.map((column) => `${plan.valueSql(column)} IS NULL`).join(' OR ')})`,
    `(${nullable.map((column) => `t.${identifier(column.name)} IS NULL`).join(' OR ')})`,
    // Unlike IS NOT DISTINCT FROM, the equality of arrays can be hashed.
    ...matchColumns.map((column) =>
      nullable.includes(column) ? `ARRAY[${stored(column)}] = ARRAY[${staged(plan, column)}]` : equal(column),
    ),
    ...boxes,
  );
  return [plain, withNulls];
}

export async function flagDuplicates(transaction: Transaction, plan: Plan): Promise<void> {
  const { id } = plan.faults.add(DUPLICATE, matchSubject(plan));
  for (const on of joinConditions(plan)) {
    await transaction.query(
      `INSERT INTO ${FINDINGS} SELECT s._line, ${id} FROM ${STAGED} s
       WHERE EXISTS (SELECT FROM ${plan.input.target.table.sql} t WHERE ${on})`,
    );
  }
}

/** The columns that an update sets. */
export function updatedColumns(plan: Plan): Column[] {
  return plan.written.filter(
    (column) => !plan.input.settings.matchColumns.includes(column) && !column.isAlwaysIdentity,
  );
}

/** Joins a row of the table to the match `m`. */
export function isMatchedRowSql(plan: Plan, alias: string): string {
  return allOf(...plan.input.target.table.rowKeys.map(({ name }, at) => `${alias}.${identifier(name)} = m.k${at}`));
}

/** What makes the row `alias` one of the clicked feature's. */
export function isTiedSql(tie: Tie, alias: string): string {
  const { settings, target } = tie;
  const { parent, within_feature } = settings;
  const { geometry } = target.table;
  return allOf(
    parent && `${alias}.${identifier(parent.name)} = ${literal(tie.parent?.id ?? '')}::${parent.castType}`,
    !parent && within_feature && geometry && `ST_CoveredBy(${shapeSql(geometry, alias)}, ${parentShapeSql(tie)})`,
  );
}

/** For `update` and `upsert`: finds each row's counterpart, and flags those that have none to change. */
export async function findMatches(transaction: Transaction, plan: Plan): Promise<void> {
  const { target, settings, editable } = plan.input;
  const keys = target.table.rowKeys.map(({ name }, at) => `t.${identifier(name)} AS k${at}`);
  const differences = updatedColumns(plan).map(
    (column) => `${stored(column)} IS DISTINCT FROM ${staged(plan, column)}`,
  );
  const selects = joinConditions(plan).map(
    (on) => `SELECT s._line AS line, ${keys}, ${differences.join(' OR ') || 'false'} AS changed
             FROM ${STAGED} s JOIN ${target.table.sql} t ON ${on}`,
  );
  await transaction.query(`CREATE TEMP TABLE ${MATCHES} ON COMMIT DROP AS ${selects.join(' UNION ALL ')}`);
  await transaction.script(`ANALYZE ${MATCHES}`);

  const flag = (code: string, label: string, lines: string): Promise<unknown> => {
    const { id } = plan.faults.add(builtIn('constraint', code, label), matchSubject(plan));
    return transaction.query(`INSERT INTO ${FINDINGS} SELECT line, ${id} FROM (${lines}) flagged`);
  };
  await flag(
    'several_matches',
    'Several rows of the table have this key',
    `SELECT line FROM ${MATCHES} GROUP BY line HAVING count(*) > 1`,
  );
  if (settings.import_type === 'update') {
    await flag(
      'unknown_id',
      'No row of the table has this id',
      `SELECT s._line AS line FROM ${STAGED} s
       WHERE ${isKeyReadableSql(plan)} AND ${plan.idSlot?.textSql} IS NOT NULL AND NOT EXISTS (SELECT FROM ${MATCHES} m WHERE m.line = s._line)`,
    );
  }
  if (editable || target.source.filter || settings.parent || settings.within_feature) {
    await flag(
      'row_not_editable',
      'The row with this key lies outside the layer, the clicked feature or what you may change',
      `SELECT DISTINCT line FROM ${MATCHES} m WHERE NOT EXISTS (
         SELECT FROM ${rowsOf(target, editable)} v WHERE ${isMatchedRowSql(plan, 'v')} AND ${isTiedSql(plan.input, 'v')})`,
    );
  }
}
