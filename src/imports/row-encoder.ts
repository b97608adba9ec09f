import { CopyWriter } from '../database/copy-writer.ts';
import type { Row } from '../tabular/table.ts';
import { type CellProblem, type CellReader, UNSETTLED } from '../tabular/values/problem.ts';
import { WktError } from '../tabular/values/wkt.ts';
import { builtIn } from './checks.ts';
import { lengthTest, roundingTest, type ValueTest } from './column-types.ts';
import { type GeometryFindings, NOT_A_SHAPE, readShape } from './geometry.ts';
import type { Plan } from './plan.ts';
import { GEOMETRY_SLOT, type Slot } from './slots.ts';

interface SlotReader {
  slot: Slot;
  read: CellReader;
  length?: ValueTest;
  rounding?: ValueTest;
  /** The fault of an unreadable cell, and that of a value that the table would refuse or change. */
  unreadableFault(problem: CellProblem): number;
  columnFault(problem: CellProblem): number;
  emptyFault?: number;
}

function slotReader(plan: Plan, slot: Slot): SlotReader {
  const { faults } = plan;
  const { cellType, column, header, subject, rule, required } = slot;
  const columnFault = faults.byProblem(({ code, reason }) => [
    builtIn('format', code, `"${header}" ${reason}`, code === 'rounded' ? 'warning' : 'error'),
    subject,
  ]);
  const readWkt: CellReader = (cell) => (readShape(cell, plan.input.nesting) instanceof WktError ? NOT_A_SHAPE : cell);
  return {
    slot,
    read: cellType.type === 'wkt' ? readWkt : plan.readers.reader(slot.index, cellType.type),
    length: column && lengthTest(column),
    rounding: column && roundingTest(column),
    columnFault,
    unreadableFault: rule ? faults.byProblem(({ reason }) => [rule, subject, `"${header}" ${reason}`]) : columnFault,
    emptyFault: required && faults.add(required, subject).id,
  };
}

/** Turns the file's rows into COPY records of the staging table, with the faults that reading them shows. */
export class RowEncoder implements GeometryFindings {
  /** Whether any row had a fault. */
  hasFaults = false;
  readonly records = new CopyWriter();
  readonly #plan: Plan;
  /** Those with a rule come first, so that a cell is reported under its format rule and not twice. */
  readonly #readers: SlotReader[];
  readonly #shapeFault: number;
  readonly #cellFault: number;
  readonly #geometryIndexes: number[];
  /** The current row's, by slot id. */
  readonly #values: (string | null)[];
  #faults: number[] = [];
  #unreadable: number[] = [];
  #blamedIndexes: number[] = [];
  #notes?: Record<number, string>;
  #isGeometryBlamed = false;

  constructor(plan: Plan) {
    this.#plan = plan;
    const slots = plan.slots.all.toSorted((one, other) => Number(!one.rule) - Number(!other.rule));
    this.#readers = slots.map((slot) => slotReader(plan, slot));
    this.#values = new Array(slots.length + 1).fill(null);
    this.#shapeFault = plan.faults.add(builtIn('structure', 'malformed_row', 'The row does not fit the header')).id;
    this.#cellFault = plan.faults.add(builtIn('format', 'unreadable_cell', 'A cell has no usable value')).id;
    const input = plan.input.columns.geometry;
    this.#geometryIndexes = !input ? [] : input.kind === 'lonlat' ? [input.longitude, input.latitude] : [input.index];
  }

  /** In the order of a record. */
  get columns(): string[] {
    const slots = this.#readers.filter(({ slot }) => !slot.shownBy).map(({ slot }) => slot.name);
    return ['_line', ...slots, ...(this.#plan.geometry?.columns.copied ?? []), '_unreadable', '_faults', '_notes'];
  }

  fault(id: number, note?: string): void {
    if (this.#isGeometryBlamed || this.#faults.includes(id)) return;
    this.#faults.push(id);
    if (note) this.#notes = { ...this.#notes, [id]: note };
  }

  unreadable(): void {
    this.#unreadable.push(GEOMETRY_SLOT);
  }

  /** Adds the row to `records`, unless one of its cells can be read only after a survey of the file. */
  encode(row: Row): boolean {
    if (this.#faults.length > 0 || this.#unreadable.length > 0) {
      [this.#faults, this.#unreadable, this.#blamedIndexes, this.#notes] = [[], [], [], undefined];
    }
    this.#isGeometryBlamed = false;
    if (row.fault) this.fault(this.#shapeFault, row.fault);
    const { records } = this;
    records.count(row.line);
    if (!this.#encodeSlots(row) || !this.#encodeGeometry(row)) {
      records.dropRecord();
      return false;
    }
    const hasFaults = this.#faults.length > 0;
    this.hasFaults ||= hasFaults;
    records.cell(hasFaults ? `{${this.#unreadable.join()}}` : null);
    records.cell(hasFaults ? `{${this.#faults.join()}}` : null);
    records.cell(this.#notes ? JSON.stringify(this.#notes) : null);
    records.endRecord();
    this.#plan.idSieve.add(this.#values);
    this.#plan.keySieve.add(this.#values);
    return true;
  }

  #encodeSlots(row: Row): boolean {
    for (const reader of this.#readers) {
      const value = this.#cell(reader, row);
      if (value === undefined) return false;
      this.#values[reader.slot.id] = value;
      if (!reader.slot.shownBy) this.records.cell(value);
    }
    return true;
  }

  #encodeGeometry(row: Row): boolean {
    const { geometry } = this.#plan;
    if (!geometry) return true;
    this.#isGeometryBlamed = this.#blamedIndexes.some((index) => this.#geometryIndexes.includes(index));
    if (row.fault) this.unreadable();
    const cells = row.fault ? geometry.blank() : geometry.read(row, this);
    for (const cell of cells ?? []) this.records.cell(cell);
    return !!cells;
  }

  #cell(reader: SlotReader, row: Row): string | null | undefined {
    const { slot } = reader;
    const cellFault = row.cellFaults?.[slot.index];
    if (row.fault || cellFault) {
      if (cellFault) this.fault(this.#cellFault, cellFault);
      this.#markUnreadable(slot);
      return null;
    }
    const cell = row.cells[slot.index];
    if (!cell) {
      slot.hasNulls = true;
      if (reader.emptyFault !== undefined) this.fault(reader.emptyFault);
      return null;
    }
    const reading = reader.read(cell, row.numeric?.[slot.index]);
    if (reading === UNSETTLED) return undefined;
    const problem = typeof reading === 'string' ? slot.cellType.range?.(reading) : reading;
    if (problem) {
      this.#markUnreadable(slot);
      if (slot.rule || !this.#blamedIndexes.includes(slot.index)) this.fault(reader.unreadableFault(problem));
      if (slot.rule?.severity === 'error') this.#blamedIndexes.push(slot.index);
    }
    const value = problem ? cell : (reading as string);
    const misfit = reader.length?.(value) ?? (problem ? undefined : reader.rounding?.(value));
    if (misfit) this.fault(reader.columnFault(misfit));
    return value;
  }

  #markUnreadable(slot: Slot): void {
    slot.hasUnreadable = true;
    this.#unreadable.push(slot.id);
  }
}
