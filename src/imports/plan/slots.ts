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
  /** The rule that an unreadable cell breaks. Without one, it is reported by a check of our own. */
  readonly rule?: Check;
  /** What an empty cell breaks. */
  readonly required?: Check;
  /** Set when only the verdict is needed. The slot is then not staged, and examples cite this other one. */
  readonly shownBy?: Slot;
}

/** The slot's column in the staging table. */
export function stagedName(slot: Slot): string {
  return `c${(slot.shownBy ?? slot).id}`;
}

export function textSql(slot: Slot): string {
  return `${STAGED.alias}.${stagedName(slot)}`;
}

export function subjectOf(slot: Slot): Subject {
  return { column: excerpt(slot.header), valueSql: textSql(slot) };
}
