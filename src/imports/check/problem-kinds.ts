import type { Wording } from '../../messages/phrase.ts';
import type { CellProblem } from '../../tabular/values/problem.ts';
import { type Check, NO_SUBJECT, type Subject } from './checks.ts';

/** One way of breaking a check. The table of problems holds its id for each row that has it. */
export interface ProblemKind {
  readonly id: number;
  readonly check: Check;
  readonly subject: Subject;
  /** What is wrong, where the check's label does not say it all. */
  readonly reason?: Wording;
  /** It only has the row counted under its check. Another problem of the row tells the user what is wrong. */
  readonly isImplied?: boolean;
}

type NewKind = Pick<ProblemKind, 'check' | 'reason' | 'isImplied'> & { subject?: Subject };

export type KindOfProblem = (problem: CellProblem) => number;

/** Gathers the kinds that one stage adds to those of the stages before it. */
export class ProblemKinds {
  readonly #all: ProblemKind[];

  constructor(earlier: readonly ProblemKind[] = []) {
    this.#all = [...earlier];
  }

  /** Gives the new kind's id. */
  add({ check, subject = NO_SUBJECT, reason, isImplied }: NewKind): number {
    const id = this.#all.length;
    this.#all.push({ id, check, subject, reason, isImplied });
    return id;
  }

  /** Gives the same kind for the same problem, and makes it only when a row first has it. */
  byCellProblem(make: (problem: CellProblem) => NewKind): KindOfProblem {
    const known = new Map<CellProblem, number>();
    return (problem) => {
      const id = known.get(problem) ?? this.add(make(problem));
      known.set(problem, id);
      return id;
    };
  }

  toList(): readonly ProblemKind[] {
    return Object.freeze([...this.#all]);
  }
}
