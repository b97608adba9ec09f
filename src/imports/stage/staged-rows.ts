// The file's rows once they are in the database, and how a staged row gives each value in SQL.

import { arrayOf } from '../../database/sql.ts';
import type { Column } from '../../layers/table.ts';
import type { Extent } from '../../projects/project.ts';
import type { Conventions } from '../../tabular/values/conventions.ts';
import type { ProblemKind } from '../check/problem-kinds.ts';
import type { MissingRows } from '../missing/find-missing.ts';
import { castFromText, comparable, isText } from '../plan/cell-types.ts';
import type { Plan } from '../plan/plan.ts';
import { type Slot, textSql } from '../plan/slots.ts';
import { parentKeySql } from '../plan/tie.ts';
import { STAGED } from '../work-tables.ts';

/** Each stage from `stageRows` on gives a new one of these, with the kinds of problem that it has added. */
export interface StagedRows {
  readonly plan: Plan;
  readonly count: number;
  /** How many of them an export has brought back as they went out. Those are in `UNTOUCHED`. */
  readonly untouched?: number;
  /** By id. */
  readonly problemKinds: readonly ProblemKind[];
  /** The ids of the slots that have an empty cell, and of those that have an unreadable one. The SQL of the others is simpler. */
  readonly slotsWithNulls: ReadonlySet<number>;
  readonly slotsWithUnreadable: ReadonlySet<number>;
  /** False when reading has shown that all ids, or all keys, differ. */
  readonly mayRepeat: { readonly id: boolean; readonly key: boolean };
  /**
   * Absent once a stage has updated staged rows. Until then they lie in the file's order, since COPY only appends to a
   * table of its own transaction, and `asciiSlots` are the ids of slots that are sure to hold only ASCII.
   */
  readonly asCopied?: { readonly asciiSlots: ReadonlySet<number> };
  /** The SQL of the values that are not simply a cell: see `form/complete-rows.ts`. */
  readonly completed?: ReadonlyMap<Column, string>;
  /** No staged geometry was anything else in the file, so none can be invalid. */
  readonly hasOnlyPoints: boolean;
  /** Of the readable rows, if they are all in EPSG:4326. */
  readonly extent4326?: Extent;
  /** Under `missing_rows`, once the rows are compared with the table. */
  readonly missing?: MissingRows;
  /** How the file writes its numbers and dates. */
  readonly conventions: Pick<Conventions, 'found' | 'selfEvident'>;
}

/** Every stage that updates staged rows passes its result through this. */
export function afterUpdate(rows: StagedRows): StagedRows {
  return Object.freeze({ ...rows, asCopied: undefined });
}

/** Never NULL. */
export function isUnreadableSql(slotIds: readonly number[]): string {
  return `coalesce(${STAGED.unreadable} && ${arrayOf(slotIds, 'int2')}, false)`;
}

/** The verdict of a test, which a row passes when one of these slots is unreadable. */
export function unlessUnreadableSql(slotIds: readonly number[], verdict: string): string {
  return slotIds.length === 0 ? verdict : `CASE WHEN ${isUnreadableSql(slotIds)} THEN true ELSE ${verdict} END`;
}

/** NULL where the cell is unreadable. */
export function castSql(rows: StagedRows, slot: Slot, type: string): string {
  const text = textSql(slot);
  if (type === 'text') return text;
  if (!rows.slotsWithUnreadable.has(slot.id)) return `${text}::${type}`;
  return `(CASE WHEN ${isUnreadableSql([slot.id])} THEN NULL ELSE ${text} END)::${type}`;
}

/** What a staged row gives to a column of the table. */
export function valueSql(rows: StagedRows, column: Column): string {
  const { settings, parent, slotsByName } = rows.plan;
  const completed = rows.completed?.get(column);
  if (completed) return completed;
  if (column === settings.geometry?.column) {
    return column.baseType === 'geography' ? `${STAGED.geometry}::geography` : STAGED.geometry;
  }
  if (column === settings.parent) return parentKeySql(parent, column.castType);
  const slot = slotsByName.get(column.name) as Slot;
  // A text that only breaks a warning's format is still stored as it came.
  return isText(column) ? `${textSql(slot)}::${column.castType}` : castSql(rows, slot, castFromText(column));
}

export function comparableValueSql(rows: StagedRows, column: Column): string {
  return comparable(column, valueSql(rows, column));
}
