import type { CopyWriter } from '../../database/copy-writer.ts';
import { quotedMember } from '../../tabular/values/compounds.ts';
import { type Slot, stagedPlace } from '../plan/slots.ts';

/** A column of the staging table that holds one slot, or in a very wide import an array of several. */
export interface SlotColumn {
  readonly name: string;
  readonly type: 'text' | 'text[]';
  /** In an array, by place. A place may have no slot. */
  readonly slotIds: number[];
  /** All that has been written to it is sure to be ASCII. */
  isAscii: boolean;
}

export function slotColumns(slots: readonly Slot[]): SlotColumn[] {
  const columns = new Map<string, SlotColumn>();
  for (const slot of slots.filter(({ shownBy }) => !shownBy)) {
    const { name, element } = stagedPlace(slot);
    const column = columns.get(name) ?? { name, type: element ? 'text[]' : 'text', slotIds: [], isAscii: true };
    column.slotIds[(element ?? 1) - 1] = slot.id;
    columns.set(name, column);
  }
  return [...columns.values()];
}

function arrayElement(value: string | null | undefined): string {
  return value === null || value === undefined ? 'NULL' : quotedMember(value);
}

function arrayText(slotIds: readonly number[], values: (string | null)[]): string {
  return `{${Array.from(slotIds, (id) => arrayElement(values[id])).join()}}`;
}

/** `values` are one row's, by slot id. */
export function writeSlots(records: CopyWriter, columns: readonly SlotColumn[], values: (string | null)[]): void {
  for (const column of columns) {
    const { type, slotIds } = column;
    const cell = type === 'text' ? (values[slotIds[0] as number] ?? null) : arrayText(slotIds, values);
    if (!records.cell(cell)) column.isAscii = false;
  }
}
