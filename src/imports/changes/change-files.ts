// The download of the changes, as CSV or as JSON.
import { BYTE_ORDER_MARK, csvLine } from '../../tabular/csv/write.ts';
import type { PlacedChange } from './kept-changes.ts';

export type Batches = AsyncIterable<PlacedChange[]> | Iterable<PlacedChange[]>;

function cellOf(value: unknown): string | null {
  if (value === null || value === undefined) return null;
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}

/** A line for each field. A row that only moves, or that is only missing, has one line without a field. */
function csvLinesOf({ kind, line, id, fields, moved_m }: PlacedChange): string[] {
  const changed = Object.entries(fields).map(([name, values]) => [name, values.old, values.new]);
  const parts = changed.length > 0 ? changed : [[null, null, null]];
  return parts.map((part) => csvLine([kind, line, id, ...part, moved_m].map(cellOf), ','));
}

export async function* changesAsCsv(batches: Batches): AsyncGenerator<Buffer> {
  yield Buffer.from(BYTE_ORDER_MARK + csvLine(['kind', 'line', 'id', 'field', 'old', 'new', 'moved_m'], ','));
  for await (const batch of batches) yield Buffer.from(batch.flatMap(csvLinesOf).join(''));
}

/** `{changes, count}`. The count is of all the changes, also where `most` leaves some out. */
export async function* changesAsJson(batches: Batches, most = Infinity): AsyncGenerator<Buffer> {
  yield Buffer.from('{"changes":[');
  let count = 0;
  for await (const batch of batches) {
    const shown = batch.slice(0, Math.max(0, most - count)).map((change) => JSON.stringify(change));
    if (shown.length > 0) yield Buffer.from((count > 0 ? ',' : '') + shown.join());
    count += batch.length;
  }
  yield Buffer.from(`],"count":${count}}`);
}
