// How a row of the file meets a row of the table.

import { allOf, anyOf, arrayOf, columnOf, exists, select } from '../../database/sql.ts';
import { limitCondition } from '../../layers/row-limit.ts';
import type { Column, TableInfo } from '../../layers/table.ts';
import { NO_SUBJECT, type Subject } from '../check/checks.ts';
import { comparable } from '../plan/cell-types.ts';
import type { Plan } from '../plan/plan.ts';
import { GEOMETRY_SLOT, textSql } from '../plan/slots.ts';
import type { ResolvedSettings } from '../settings/resolve.ts';
import { comparableValueSql, isUnreadableSql, type StagedRows, valueSql } from '../stage/staged-rows.ts';
import { MATCHES, matchKeyName, STAGED, STORED } from '../work-tables.ts';

/** The staged row has a counterpart in the table. */
export const IS_MATCHED_SQL = exists({ from: MATCHES.from, where: `${MATCHES.line} = ${STAGED.line}` });

/** Without one, rows meet on every imported column. */
export function hasDeclaredKey({ duplicate_check_fields, importType }: ResolvedSettings): boolean {
  return !!duplicate_check_fields?.length || importType.matchesOn === 'unique_id_field';
}

/** A sender may learn that a key is taken, but not that a row hidden from them holds all these values. */
export function comparedRowsSql({ target, settings, visible }: Plan): string {
  if (!visible || hasDeclaredKey(settings)) return `${target.table.sql} AS ${STORED}`;
  return `(${select({ columns: ['*'], from: target.table.sql, where: limitCondition(target, visible) })}) AS ${STORED}`;
}

export function storedValueSql(column: Column): string {
  return comparable(column, columnOf(STORED, column));
}

export function keySubject({ matchSlots, geometry }: Plan): Subject {
  if (matchSlots.length === 0) return geometry?.subject ?? NO_SUBJECT;
  return {
    column: matchSlots.map((slot) => slot.header).join(', '),
    valueSql: `array_to_string(${arrayOf(matchSlots.map(textSql), 'text')}, ', ')`,
  };
}

/** Rows whose key cannot be read match nothing. A text is its own key, whatever its format. */
export function isKeyReadableSql(rows: StagedRows): string {
  const { matchSlots, settings } = rows.plan;
  const conditions = matchSlots
    .filter((slot) => rows.slotsWithUnreadable.has(slot.id))
    .map((slot) => `NOT (${isUnreadableSql([slot.id])} AND ${valueSql(rows, slot.column as Column)} IS NULL)`);
  const usesGeometry = !!settings.geometry && settings.matchColumns.includes(settings.geometry.column);
  return allOf(...conditions, usesGeometry && `NOT ${isUnreadableSql([GEOMETRY_SLOT])}`);
}

/** The joins of a staged row to a stored one. NULLs match each other, but only rows that have one pay for that. */
export function joinConditions(rows: StagedRows): string[] {
  const { settings, matchSlots, geometry } = rows.plan;
  const { matchColumns } = settings;
  const areEqual = (column: Column): string => `${storedValueSql(column)} = ${comparableValueSql(rows, column)}`;
  // The box test is implied, but it lets a spatial index serve.
  const boxes = matchColumns
    .filter(({ baseType }) => baseType === 'geometry')
    .map((column) => `${storedValueSql(column)} && ${STAGED.geometry}`);
  const withoutNulls = allOf(isKeyReadableSql(rows), ...matchColumns.map(areEqual), ...boxes);

  const withEmptyCells = matchSlots.filter((slot) => rows.slotsWithNulls.has(slot.id)).map((slot) => slot.column);
  const nullable = matchColumns.filter((column) => withEmptyCells.includes(column) || rows.completed?.has(column));

  // Unlike IS NOT DISTINCT FROM, the equality of arrays can be hashed.
  const areEqualOrNull = (column: Column): string =>
    `ARRAY[${storedValueSql(column)}] = ARRAY[${comparableValueSql(rows, column)}]`;
  const shape = geometry?.isOptional ? matchColumns.find((column) => column === geometry.target.column) : undefined;
  const withoutShape =
    shape &&
    allOf(
      isKeyReadableSql(rows),
      `${STAGED.geometry} IS NULL AND ${columnOf(STORED, shape)} IS NULL`,
      ...matchColumns.filter((column) => column !== shape).map(areEqualOrNull),
    );
  const withNulls = allOf(
    isKeyReadableSql(rows),
    anyOf(...nullable.map((column) => `${valueSql(rows, column)} IS NULL`)),
    anyOf(...nullable.map((column) => `${columnOf(STORED, column)} IS NULL`)),
    ...matchColumns.map((column) => (nullable.includes(column) ? areEqualOrNull(column) : areEqual(column))),
    ...boxes,
  );
  return [withoutNulls, ...(nullable.length > 0 ? [withNulls] : []), ...(withoutShape ? [withoutShape] : [])];
}

/** The row `alias` of the table is the one that a row of `MATCHES` names. */
export function isMatchedRowSql({ rowKeys }: TableInfo, alias: string): string {
  return allOf(...rowKeys.map((key, at) => `${columnOf(alias, key)} = ${MATCHES.alias}.${matchKeyName(at)}`));
}
