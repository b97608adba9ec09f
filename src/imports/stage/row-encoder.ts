import { setting } from '../../common/citing.ts';
import { CopyWriter } from '../../database/copy-writer.ts';
import { phrase } from '../../messages/phrase.ts';
import type { Row } from '../../tabular/table.ts';
import type { CellReaders } from '../../tabular/values/readers.ts';
import { builtIn } from '../check/checks.ts';
import type { KindOfProblem, ProblemKinds } from '../check/problem-kinds.ts';
import { indexesOf } from '../open/geometry-columns.ts';
import type { Plan } from '../plan/plan.ts';
import { copiedGeometryColumns } from './geometry-columns.ts';
import { GeometryReader } from './geometry-reader.ts';
import { RepeatSieve } from './repeat-sieve.ts';
import { RowProblems } from './row-problems.ts';
import { type SlotColumn, slotColumns, writeSlots } from './slot-columns.ts';
import { SlotReader } from './slot-reader.ts';

/** Turns the file's rows into COPY records of the staging table, with the problems that reading them shows. */
export class RowEncoder {
  hasProblems = false;
  readonly records: CopyWriter;
  /** In the order of a record. */
  readonly columns: string[];
  readonly geometry?: GeometryReader;
  readonly idSieve: RepeatSieve;
  readonly keySieve: RepeatSieve;
  readonly #problems = new RowProblems();
  readonly #slotReaders: SlotReader[];
  readonly #slotColumns: SlotColumn[];
  readonly #kindOfMalformedRow: number;
  readonly #kindOfUnreadableCell: number;
  readonly #kindOfDoubt: Record<'error' | 'warning', KindOfProblem>;
  readonly #geometryIndexes: number[];
  /** The current row's, by slot id. */
  readonly #values: (string | null)[];

  constructor(plan: Plan, readers: CellReaders, kinds: ProblemKinds) {
    const { geometry, nesting, idSlot, matchSlots } = plan;
    // Those with a rule come first, so that a cell is reported under its format rule and not twice.
    const slots = [...plan.slots.filter((slot) => slot.rule), ...plan.slots.filter((slot) => !slot.rule)];
    this.geometry = geometry && new GeometryReader(geometry, nesting, readers, kinds, this.#problems);
    this.#slotReaders = slots.map((slot) => new SlotReader(slot, plan, readers, kinds, this.#problems));
    this.#values = new Array(slots.length + 1).fill(null);
    this.#kindOfMalformedRow = kinds.add({
      check: builtIn('structure', 'malformed_row', phrase('checks.malformedRow', { setting: setting('skip_lines') })),
    });
    this.#kindOfUnreadableCell = kinds.add({
      check: builtIn('format', 'unreadable_cell', phrase('checks.unreadableCell')),
    });
    const kindOfDoubt = (severity: 'error' | 'warning'): KindOfProblem =>
      kinds.byCellProblem(({ code, reason }) => ({ check: builtIn('structure', code, reason, severity) }));
    this.#kindOfDoubt = { error: kindOfDoubt('error'), warning: kindOfDoubt('warning') };
    this.#geometryIndexes = geometry ? indexesOf(geometry.input) : [];
    this.idSieve = new RepeatSieve(idSlot ? [idSlot] : []);
    this.keySieve = new RepeatSieve(matchSlots.filter((slot) => slot.column));
    this.records = new CopyWriter(plan.repertoire.storable);
    this.#slotColumns = slotColumns(plan.slots);
    const slotNames = this.#slotColumns.map(({ name }) => name);
    this.columns = ['_line', ...slotNames, ...Object.keys(copiedGeometryColumns(geometry)), ...RowProblems.COLUMNS];
  }

  get slotsWithNulls(): Set<number> {
    return new Set(this.#slotReaders.filter((reader) => reader.hasNulls).map(({ slot }) => slot.id));
  }

  get slotsWithUnreadable(): Set<number> {
    return new Set(this.#slotReaders.filter((reader) => reader.hasUnreadable).map(({ slot }) => slot.id));
  }

  get asciiSlots(): Set<number> {
    return new Set(this.#slotColumns.filter(({ isAscii }) => isAscii).flatMap(({ slotIds }) => slotIds));
  }

  /** Adds the row to `records`, unless one of its cells can be read only after a survey of the file. */
  encode(row: Row): boolean {
    const { records } = this;
    const problems = this.#problems;
    problems.clear();
    if (row.doubt) problems.add(this.#kindOfDoubt[row.problem ? 'error' : 'warning'](row.doubt), row.problem);
    else if (row.problem) problems.add(this.#kindOfMalformedRow, row.problem);
    records.count(row.line);
    if (!this.#encodeSlots(row) || !this.#encodeGeometry(row)) {
      records.dropRecord();
      return false;
    }
    this.hasProblems ||= !problems.isEmpty;
    problems.write(records);
    records.endRecord();
    this.idSieve.add(this.#values);
    this.keySieve.add(this.#values);
    return true;
  }

  #encodeSlots(row: Row): boolean {
    for (const reader of this.#slotReaders) {
      const { slot } = reader;
      const cellProblem = row.cellProblems?.[slot.index];
      if (cellProblem) this.#problems.add(this.#kindOfUnreadableCell, cellProblem);
      const value = row.problem || cellProblem ? reader.unreadable() : reader.read(row);
      if (value === undefined) return false;
      this.#values[slot.id] = value;
    }
    writeSlots(this.records, this.#slotColumns, this.#values);
    return true;
  }

  #encodeGeometry(row: Row): boolean {
    const { geometry } = this;
    if (!geometry) return true;
    const cellProblem = row.cellProblems && this.#geometryIndexes.map((at) => row.cellProblems?.[at]).find(Boolean);
    if (cellProblem) this.#problems.add(this.#kindOfUnreadableCell, cellProblem);
    const cells = row.problem || cellProblem ? geometry.unreadable() : geometry.read(row);
    if (!cells) return false;
    for (const cell of cells) this.records.cell(cell);
    return true;
  }
}
