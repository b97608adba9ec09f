import { batchesOf } from '../../database/cursor.ts';
import type { Transaction } from '../../database/database.ts';
import { list, select } from '../../database/sql.ts';
import type { Reader } from '../../messages/language.ts';
import { render } from '../../messages/render.ts';
import { rejectionCells, rejectionHeaders } from '../../tabular/csv/rejections.ts';
import { delimiterOf } from '../../tabular/csv/table.ts';
import { BYTE_ORDER_MARK, csvLine } from '../../tabular/csv/write.ts';
import { Guards } from '../../tabular/export/guards.ts';
import { decodeNote } from '../check/notes.ts';
import { isBlockingSql } from '../check/problems.ts';
import type { StagedRows } from '../stage/staged-rows.ts';
import { PROBLEMS } from '../work-tables.ts';

const PART_LENGTH = 2 ** 20;
const PROBLEMS_PER_BATCH = 10_000;

interface RejectedLine {
  line: number;
  reasons: string[];
}

/** Each rejected line with all its reasons, in order. */
async function* rejectedLines(
  transaction: Transaction,
  rows: StagedRows,
  reader: Reader,
): AsyncGenerator<RejectedLine, void> {
  const query = select({
    columns: [PROBLEMS.line, PROBLEMS.kind, PROBLEMS.note],
    from: PROBLEMS.from,
    where: isBlockingSql(rows),
    orderBy: list([PROBLEMS.line, PROBLEMS.kind]),
  });
  const labels = rows.problemKinds.map(({ check }) => render(check.label, reader));
  const reasons = rows.problemKinds.map(({ reason }) => reason && render(reason, reader));
  type Problem = { line: number; kind: number; note: string | null };
  let current: RejectedLine | undefined;
  for await (const batch of batchesOf<Problem>(transaction, query, [], PROBLEMS_PER_BATCH)) {
    for (const { line, kind, note } of batch) {
      if (current?.line !== line) {
        if (current) yield current;
        current = { line, reasons: [] };
      }
      if (rows.problemKinds[kind]?.isImplied && current.reasons.length > 0) continue;
      const wording = decodeNote(note);
      const detail = wording ? render(wording, reader) : reasons[kind];
      current.reasons.push(detail ? `${labels[kind]} (${detail})` : (labels[kind] as string));
    }
  }
  if (current) yield current;
}

/** The rejected rows as a CSV with their reasons, in parts. The file is read once more for their cells. */
export async function* rejectedFile(
  transaction: Transaction,
  rows: StagedRows,
  reader: Reader,
): AsyncGenerator<string> {
  const { file, settings } = rows.plan;
  const delimiter = delimiterOf(settings.delimiter ?? file.detected?.delimiter ?? ',');
  // They keep their versions, and so come back as an export.
  const guards = file.versionIndex === undefined ? undefined : new Guards(settings.missing_values);
  const lines = rejectedLines(transaction, rows, reader);
  let text = BYTE_ORDER_MARK + csvLine(rejectionHeaders(file), delimiter);
  let next = (await lines.next()).value;
  for await (const batch of file.rows()) {
    for (const row of batch) {
      if (!next || row.line !== next.line) continue;
      const cells = rejectionCells(file, rows.conventions.selfEvident(row), next.reasons.join('; '));
      text += csvLine(
        guards ? cells.map((cell) => (cell === null ? null : guards.forWorkbook(cell))) : cells,
        delimiter,
      );
      next = (await lines.next()).value;
    }
    if (!next) break;
    if (text.length <= PART_LENGTH) continue;
    yield text;
    text = '';
  }
  yield text;
}
