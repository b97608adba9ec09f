import type { ReadLimits } from '../table.ts';
import { Upload } from '../upload.ts';
import {
  type ColumnSurvey,
  isLongNumber,
  isRegular,
  type Output,
  type OutputColumn,
  type OutputRow,
} from './output.ts';

export interface SpooledOutput extends Output {
  close(): Promise<void>;
}

function survey(surveys: ColumnSurvey[], columns: readonly OutputColumn[], row: OutputRow): void {
  for (const [at, found] of surveys.entries()) {
    const value = row[at];
    if (!value) continue;
    const { type } = columns[at] as OutputColumn;
    found.longest = Math.max(found.longest, value.length);
    found.isRegular &&= isRegular(type, value) && !(type === 'decimal' && isLongNumber(type, value));
  }
}

/**
 * Keeps rows in a temporary file. The database is then free however slowly the user downloads,
 * and a writer knows each column's values before it writes the header.
 */
export async function spoolOutput(
  { name, columns }: Pick<Output, 'name' | 'columns'>,
  batches: AsyncIterable<OutputRow[]>,
  limits: ReadLimits,
): Promise<SpooledOutput> {
  const surveys = columns.map((): ColumnSurvey => ({ longest: 0, isRegular: true }));
  const sizes: number[] = [];
  let count = 0;
  async function* parts(): AsyncGenerator<Buffer> {
    for await (const batch of batches) {
      for (const row of batch) survey(surveys, columns, row);
      const part = Buffer.from(JSON.stringify(batch));
      count += batch.length;
      sizes.push(part.length);
      yield part;
    }
  }
  const file = await spoolWhole(name, parts(), limits);
  async function* rows(): AsyncGenerator<OutputRow[]> {
    let start = 0;
    for (const size of sizes) {
      yield JSON.parse((await file.read(start, size)).toString());
      start += size;
    }
  }
  return { name, columns, surveys, count, rows, close: () => file.close() };
}

/** For a file of our own, to which the limit on uploads does not apply. */
export function spoolWhole(name: string, chunks: AsyncIterable<Uint8Array>, limits: ReadLimits): Promise<Upload> {
  return Upload.spool(name, chunks, { ...limits, file_bytes: Number.POSITIVE_INFINITY });
}
