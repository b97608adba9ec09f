import type { Row } from '../../tabular/table.ts';
import { type CellReader, UNSETTLED } from '../../tabular/values/problem.ts';
import type { CellReaders, CellWarning, ValueTest } from '../../tabular/values/readers.ts';
import { readShape } from '../../tabular/values/shape.ts';
import { WktError } from '../../tabular/values/wkt.ts';
import { builtIn, cellLabel } from '../check/checks.ts';
import type { KindOfProblem, ProblemKinds } from '../check/problem-kinds.ts';
import { type LabelReader, labelReaderOf } from '../labels/label-reader.ts';
import { isText } from '../plan/cell-types.ts';
import type { Plan } from '../plan/plan.ts';
import { type Slot, subjectOf } from '../plan/slots.ts';
import { characterTest, lengthTest, roundingTest } from '../plan/value-tests.ts';
import type { RowProblems } from './row-problems.ts';
import { NOT_A_SHAPE } from './shape-cell.ts';

function cellReaderOf({ index, cellType: { type, members } }: Slot, readers: CellReaders, nesting: number): CellReader {
  if (type === 'wkt') return (cell) => (readShape(cell, nesting) instanceof WktError ? NOT_A_SHAPE : cell);
  if (members?.of === 'array') return readers.arrayReader(index, members.type, members.test);
  if (members?.of === 'range') return readers.rangeReader(index, members.type, members.test);
  return readers.reader(index, type);
}

function cellWarningOf({ cellType: { type, members } }: Slot, readers: CellReaders): CellWarning | undefined {
  if (members) return readers.membersWarning(members.of, members.type);
  return type === 'wkt' ? undefined : readers.warning(type);
}

/** Reads one slot of each row, and judges the value by the table's column. */
export class SlotReader {
  readonly slot: Slot;
  hasNulls = false;
  hasUnreadable = false;
  readonly #problems: RowProblems;
  readonly #read: CellReader;
  readonly #labels?: LabelReader;
  readonly #testCharacters?: ValueTest;
  readonly #testLength?: ValueTest;
  readonly #testRounding?: ValueTest;
  readonly #warningOf?: CellWarning;
  readonly #kindOfWarning: KindOfProblem;
  readonly #kindOfUnreadable: KindOfProblem;
  /** For a value that the table would refuse or change. */
  readonly #kindOfMisfit: KindOfProblem;
  readonly #kindOfEmpty?: number;

  constructor(slot: Slot, plan: Plan, readers: CellReaders, kinds: ProblemKinds, problems: RowProblems) {
    const { column, header, rule, required } = slot;
    const subject = subjectOf(slot);
    this.slot = slot;
    this.#problems = problems;
    const read = cellReaderOf(slot, readers, plan.nesting);
    const { translate } = slot;
    this.#read = translate && !plan.isStored ? (cell, isNumeric) => read(translate(cell), isNumeric) : read;
    this.#labels = labelReaderOf(slot, plan, kinds);
    this.#testCharacters = characterTest(plan.repertoire);
    this.#testLength = column && lengthTest(column);
    this.#testRounding = column && roundingTest(column);
    this.#warningOf = cellWarningOf(slot, readers);
    this.#kindOfWarning = kinds.byCellProblem(({ code, reason }) => ({
      check: builtIn('format', code, cellLabel(header, reason), 'warning'),
      subject,
    }));
    this.#kindOfMisfit = kinds.byCellProblem(({ code, reason }) => ({
      check: builtIn('format', code, cellLabel(header, reason), code === 'rounded' ? 'warning' : 'error'),
      subject,
    }));
    this.#kindOfUnreadable = rule
      ? kinds.byCellProblem(({ reason }) => ({ check: rule, subject, reason: cellLabel(header, reason) }))
      : this.#kindOfMisfit;
    this.#kindOfEmpty = required && kinds.add({ check: required, subject });
  }

  /** For a row or a cell that the file itself cannot give. */
  unreadable(): null {
    this.hasUnreadable = true;
    this.#problems.addUnreadable(this.slot.id);
    return null;
  }

  /** The text to stage. Undefined when the file has to be surveyed first. */
  read(row: Row): string | null | undefined {
    const { index, cellType } = this.slot;
    const cell = (row.shown && cellType.type === 'text' && row.shown[index]) || row.cells[index];
    const isNumeric = row.numeric?.[index];
    if (!cell || !this.#labels) return this.#readCell(cell, isNumeric);
    const key = this.#labels.translator.translate(cell);
    // A key is spelt as the database spells it, whatever the file's decimal sign.
    if (typeof key === 'string') return this.#readCell(key || null, true);
    const reading = this.#read(cell, isNumeric);
    if (reading === UNSETTLED) return undefined;
    const problem = this.#labels.problemOf(key, typeof reading === 'string');
    if (problem && !this.slot.shownBy) this.#problems.add(problem.kind);
    if (!problem?.blocks) return this.#readCell(cell, isNumeric);
    this.unreadable();
    return cell;
  }

  #readCell(cell: string | null | undefined, isNumeric: boolean | undefined): string | null | undefined {
    const { index, cellType, rule } = this.slot;
    const problems = this.#problems;
    // Only an export tells an empty text from no value.
    if (cell === '' && this.slot.column && isText(this.slot.column)) return cell;
    if (!cell) {
      this.hasNulls = true;
      if (this.#kindOfEmpty !== undefined) problems.add(this.#kindOfEmpty);
      return null;
    }
    const reading = this.#read(cell, isNumeric);
    if (reading === UNSETTLED) return undefined;
    const problem =
      typeof reading === 'string' ? (cellType.range?.(reading) ?? this.#testCharacters?.(reading)) : reading;
    if (problem) {
      this.unreadable();
      if (rule || !problems.isAnyBlamed([index])) problems.add(this.#kindOfUnreadable(problem));
      if (rule?.severity === 'error') problems.blame(index);
    }
    const value = problem ? cell : (reading as string);
    const misfit = this.#testLength?.(value) ?? (problem ? undefined : this.#testRounding?.(value));
    if (misfit) problems.add(this.#kindOfMisfit(misfit));
    const warning = problem ? undefined : this.#warningOf?.(cell, value);
    if (warning) problems.add(this.#kindOfWarning(warning));
    return value;
  }
}
