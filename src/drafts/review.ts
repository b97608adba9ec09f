import { type Check, DUPLICATE } from '../imports/check/checks.ts';
import type { ProblemKind } from '../imports/check/problem-kinds.ts';
import type { LayerData } from '../layers/layer-data.ts';
import type { Wording } from '../messages/phrase.ts';
import type { Inspection, RowDetails } from './inspection.ts';
import type { OpenedDraft } from './open-draft.ts';
import type { BrokenCheck, DraftColumn, RowChange, RowFilter } from './shapes.ts';

export const ROW_CHANGES = [
  'inserted',
  'updated',
  'unchanged',
  'invalid',
  'left_out',
  'skipped',
  'deleted',
  'missing',
] as const satisfies RowChange[];

export interface ReviewParts extends Pick<OpenedDraft, 'copy' | 'edits'> {
  revision: number;
  digest: string;
  target: LayerData;
  columns: DraftColumn[];
  details: RowDetails;
  /** Absent when the file was refused for its headers, before a row was looked at. */
  inspection?: Inspection;
}

/**
 * One check of one revision of a draft, row by row. A row's index is its place in the grid: the file's rows come
 * first, and then the stored rows that the file lacks.
 */
export class Review {
  readonly parts: ReviewParts;
  /** By id. */
  readonly checks: BrokenCheck<Wording>[] = [];
  /** By the id of a kind of problem. */
  readonly kinds = new Map<number, { kind: ProblemKind; broken: BrokenCheck<Wording> }>();
  /** By index, as places in `ROW_CHANGES`. */
  readonly #changes: Uint8Array;
  /** By index. */
  readonly #warns: Uint8Array;
  /** By the id of a check. */
  readonly #indexesOfCheck: Int32Array[] = [];

  constructor(parts: ReviewParts) {
    const { copy, edits, inspection } = parts;
    this.parts = parts;
    this.#changes = new Uint8Array(copy.lines.length + (inspection?.missing.count ?? 0));
    this.#warns = new Uint8Array(this.#changes.length);
    this.#changes.fill(ROW_CHANGES.indexOf(inspection ? 'inserted' : 'invalid'));
    this.#changes.fill(ROW_CHANGES.indexOf(inspection?.missing.areDeleted ? 'deleted' : 'missing'), copy.lines.length);
    this.#mark(this.#indexesOf(inspection?.updated ?? []), 'updated');
    this.#mark(this.#indexesOf(inspection?.unchanged ?? []), 'unchanged');
    const problems = inspection?.problems ?? [];
    if (inspection?.skipsDuplicates) {
      const duplicates = problems.filter(({ kind }) => kind.check === DUPLICATE);
      this.#mark(this.#indexesOf(duplicates.flatMap(({ lines }) => lines)), 'skipped');
    }
    const shown = problems.filter(({ kind }) => !kind.isImplied);
    for (const check of new Set(shown.map(({ kind }) => kind.check))) {
      this.#addCheck(
        check,
        shown.filter(({ kind }) => kind.check === check),
      );
    }
    this.#mark(this.#indexesOf(edits.leftOut), 'left_out');
  }

  get counts(): Record<RowChange, number> {
    const counts = ROW_CHANGES.map(() => 0);
    for (const change of this.#changes) (counts[change] as number)++;
    return Object.fromEntries(ROW_CHANGES.map((name, at) => [name, counts[at]])) as Record<RowChange, number>;
  }

  changeAt(index: number): RowChange {
    return ROW_CHANGES[this.#changes[index] as number] as RowChange;
  }

  warnsAt(index: number): boolean {
    return this.#warns[index] === 1;
  }

  /** The rows that the file lacks have the lines -1, -2 and so on. */
  lineAt(index: number): number {
    const { lines } = this.parts.copy;
    return lines[index] ?? lines.length - 1 - index;
  }

  /** The indexes of the rows that pass, ascending. */
  select({ change, check, rule, problems }: RowFilter): number[] {
    const tests: ((index: number) => boolean)[] = [];
    if (change) tests.push((index) => change.includes(this.changeAt(index)));
    if (check !== undefined) tests.push(this.#breaksOneOf(this.checks.filter(({ id }) => id === check)));
    if (rule !== undefined) tests.push(this.#breaksOneOf(this.checks.filter(({ code }) => code === rule)));
    if (problems) tests.push(this.#breaksOneOf(this.checks));
    const selected: number[] = [];
    for (let index = 0; index < this.#changes.length; index++) {
      if (tests.every((passes) => passes(index))) selected.push(index);
    }
    return selected;
  }

  close(): Promise<void> {
    return this.parts.details.close();
  }

  #indexesOf(lines: Iterable<number>): Int32Array {
    return Int32Array.from(lines)
      .map((line) => this.parts.copy.indexOf(line))
      .filter((index) => index >= 0);
  }

  #mark(indexes: Int32Array, change: RowChange): void {
    const place = ROW_CHANGES.indexOf(change);
    for (const index of indexes) this.#changes[index] = place;
  }

  #addCheck(check: Check, problems: Inspection['problems']): void {
    const { code, label } = check;
    const isSkipped = check === DUPLICATE && this.parts.inspection?.skipsDuplicates;
    const severity = isSkipped ? 'warning' : check.severity;
    const id = this.checks.length;
    const indexes = this.#indexesOf(new Set(problems.flatMap(({ lines }) => lines)));
    const broken = { id, code, label, severity, count: indexes.length };
    this.checks.push(broken);
    this.#indexesOfCheck.push(indexes);
    for (const { kind } of problems) this.kinds.set(kind.id, { kind, broken });
    if (isSkipped) return;
    if (severity === 'error') this.#mark(indexes, 'invalid');
    else for (const index of indexes) this.#warns[index] = 1;
  }

  #breaksOneOf(checks: BrokenCheck<Wording>[]): (index: number) => boolean {
    const breaks = new Uint8Array(this.#changes.length);
    for (const { id } of checks) for (const index of this.#indexesOfCheck[id] ?? []) breaks[index] = 1;
    return (index) => breaks[index] === 1;
  }
}
