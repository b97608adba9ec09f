import { excerpt } from '../../common/text.ts';
import type { Transaction } from '../../database/database.ts';
import type { CellProblem } from '../../tabular/values/problem.ts';
import type { CellReaders } from '../../tabular/values/readers.ts';
import { builtIn, cellLabel, type Subject } from '../check/checks.ts';
import type { ProblemKinds } from '../check/problem-kinds.ts';
import { readingOptions } from '../open/reading-options.ts';
import type { Plan } from '../plan/plan.ts';
import { subjectOf } from '../plan/slots.ts';
import { PROBLEMS } from '../work-tables.ts';

function subjectAt({ slots, geometry, file }: Plan, index: number): Subject {
  const slot = slots.find((candidate) => candidate.index === index);
  if (slot) return subjectOf(slot);
  return { column: excerpt(file.headers[index] as string), valueSql: geometry?.subject.valueSql ?? 'NULL' };
}

/** Once all rows are read: flags the cells of the columns in which a spreadsheet has mangled some. */
export async function flagMangledColumns(
  transaction: Transaction,
  plan: Plan,
  readers: CellReaders,
  kinds: ProblemKinds,
): Promise<void> {
  const accepted = readingOptions(plan.settings, plan.requested).accept;
  const severity = accepted?.includes('mangled_column') ? 'warning' : 'error';
  const kindByIndex = new Map<number, number>();
  const kindOf = (index: number, { code, reason }: CellProblem): number => {
    const subject = subjectAt(plan, index);
    const label = cellLabel(subject.column ?? '', reason);
    const kind = kinds.add({ check: builtIn('format', code, label, severity), subject });
    kindByIndex.set(index, kind);
    return kind;
  };
  for await (const cells of readers.mangled.doubtfulCells()) {
    const lines = cells.map(({ line }) => line);
    const kindIds = cells.map(({ index, problem }) => kindByIndex.get(index) ?? kindOf(index, problem));
    await transaction.query(`INSERT INTO ${PROBLEMS.table} (line, kind) SELECT * FROM unnest($1::int4[], $2::int2[])`, [
      `{${lines.join()}}`,
      `{${kindIds.join()}}`,
    ]);
  }
}
