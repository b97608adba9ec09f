import type { Rule } from '../projects/action.ts';
import type { CellProblem } from '../tabular/values/problem.ts';
import type { Violation } from './report.ts';

/** Something that rows must satisfy. Those that some rows break become the report's violations. */
export type Check = Omit<Violation, 'count' | 'ids' | 'examples'>;

/** The cell that an example cites. */
export interface Subject {
  column: string | null;
  /** Over the staged row `s`. */
  valueSql: string;
}

export const NO_SUBJECT: Subject = { column: null, valueSql: 'NULL' };

/** One way of breaking a check. Rows are flagged with its id. */
export interface Fault extends Subject {
  id: number;
  check: Check;
  reason?: string;
}

/** Rows that the table already has. The report lists them apart from its violations. */
export const DUPLICATE: Check = {
  criteria_type: 'constraint',
  code: 'duplicate',
  label: 'The table already has this row',
  severity: 'error',
};

export function checkOfRule({ criteria_type, code, label, description, severity }: Rule): Check {
  return { criteria_type, code, label: label || code, description, severity };
}

export function builtIn(
  criteria_type: Check['criteria_type'],
  code: string,
  label: string,
  severity: Check['severity'] = 'error',
): Check {
  return { criteria_type, code, label, severity };
}

export class Faults {
  readonly all: Fault[] = [];

  add(check: Check, subject: Subject = NO_SUBJECT, reason?: string): Fault {
    const fault = { id: this.all.length, check, ...subject, reason };
    this.all.push(fault);
    return fault;
  }

  /** Gives the same fault for the same problem, and makes it only when a row first has it. */
  byProblem(make: (problem: CellProblem) => Parameters<Faults['add']>): (problem: CellProblem) => number {
    const known = new Map<CellProblem, number>();
    return (problem) => {
      const id = known.get(problem) ?? this.add(...make(problem)).id;
      known.set(problem, id);
      return id;
    };
  }

  idsOf(test: (check: Check) => boolean): number[] {
    return this.all.filter((fault) => test(fault.check)).map((fault) => fault.id);
  }
}
