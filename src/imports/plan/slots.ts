import { excerpt } from '../../common/text.ts';
import type { Column } from '../../layers/table.ts';
import type { Check, Subject } from '../check/checks.ts';
import { STAGED } from '../work-tables.ts';
import type { CellType } from './cell-types.ts';

/** In a staged row's list of unreadable slots, this stands for its geometry. */
export const GEOMETRY_SLOT = 0;

/** One reading of one column of the file. It is staged as text: normalised, or as it came if it is unreadable. */
export interface Slot {
  readonly id: number;
  /** The column's place in the file. */
  readonly index: number;
  readonly header: string;
  readonly cellType: CellType;
  /** The table's column, whose limits the value must keep. */
  readonly column?: Column;
  /** Changes a cell before it is read. */
  readonly translate?: (cell: string) => string;
  /** The rule that an unreadable cell breaks. Without one, it is reported by a check of our own. */
  readonly rule?: Check;
  /** What an empty cell breaks. */
  readonly required?: Check;
  /** Set when only the verdict is needed. The slot is then not staged, and examples cite this other one. */
  readonly shownBy?: Slot;
}

/**
 * A row must fit a page of 8 kB, and PostgreSQL moves only long values out of it.
 * So the slots past this number share arrays, which it can move.
 */
const MOST_OWN_COLUMNS = 160;
const SLOTS_PER_ARRAY = 16;

/** Where a slot is staged: its column, and its place from 1 if that is an array. */
export function stagedPlace({ id }: Slot): { name: string; element?: number } {
  if (id <= MOST_OWN_COLUMNS) return { name: `c${id}`, element: undefined };
  return { name: `many${Math.floor(id / SLOTS_PER_ARRAY)}`, element: (id % SLOTS_PER_ARRAY) + 1 };
}

export function textSql(slot: Slot): string {
  const { name, element } = stagedPlace(slot.shownBy ?? slot);
  return element ? `(${STAGED.alias}.${name}[${element}])` : `${STAGED.alias}.${name}`;
}

export function subjectOf(slot: Slot): Subject {
  return { column: excerpt(slot.header), valueSql: textSql(slot) };
}
