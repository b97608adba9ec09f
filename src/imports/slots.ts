import { excerpt } from '../common/text.ts';
import type { Column } from '../layers/table.ts';
import type { Table } from '../tabular/table.ts';
import type { Check, Subject } from './checks.ts';
import type { CellType } from './column-types.ts';

/** In a staged row's list of unreadable slots, this stands for its geometry. */
export const GEOMETRY_SLOT = 0;

/** One reading of one column of the file. It is staged as text: normalised, or as it came if it is unreadable. */
export class Slot {
  readonly id: number;
  readonly index: number;
  readonly header: string;
  readonly cellType: CellType;
  /** The table's column, whose limits the value must keep. */
  column?: Column;
  /** The rule that an unreadable cell breaks. Without one, it is reported by a check of our own. */
  rule?: Check;
  /** What an empty cell breaks. */
  required?: Check;
  /** Set when only the verdict is needed. Examples then cite that slot. */
  shownBy?: Slot;
  /** Found while staging. They let the SQL leave out what no row needs. */
  hasNulls = false;
  hasUnreadable = false;

  constructor(id: number, index: number, header: string, cellType: CellType) {
    this.id = id;
    this.index = index;
    this.header = header;
    this.cellType = cellType;
  }

  get name(): string {
    return `c${this.id}`;
  }

  get textSql(): string {
    return `s.${(this.shownBy ?? this).name}`;
  }

  get subject(): Subject {
    return { column: excerpt(this.header), valueSql: this.textSql };
  }

  /** NULL where the cell is unreadable, so that the cast cannot fail. */
  castSql(type: string): string {
    if (type === 'text') return this.textSql;
    const text = this.hasUnreadable
      ? `CASE WHEN ${isUnreadableSql([this.id])} THEN NULL ELSE ${this.textSql} END`
      : this.textSql;
    return `(${text})::${type}`;
  }
}

/** Never NULL. */
export function isUnreadableSql(slotIds: number[]): string {
  return `coalesce(s._unreadable && '{${slotIds.join()}}'::int2[], false)`;
}

export class Slots {
  readonly all: Slot[] = [];
  readonly #table: Table;

  constructor(table: Table) {
    this.#table = table;
  }

  add(index: number, cellType: CellType): Slot {
    const slot = new Slot(this.all.length + 1, index, this.#table.headers[index] as string, cellType);
    this.all.push(slot);
    return slot;
  }

  get staged(): Slot[] {
    return this.all.filter((slot) => !slot.shownBy);
  }
}
