import { headerKey } from '../headers.ts';
import type { Batches, ReadOptions, Row } from '../table.ts';

/**
 * The width of the rows, when every one of them lacks the same last cells and none of those is expected.
 * `sample` is the first rows below the header. Only if they are all that short is the whole file read.
 */
export async function commonShortWidth(
  records: Batches,
  sample: Row[],
  headers: readonly string[],
  { expectedHeaders, skip_lines: skipped = [] }: ReadOptions,
): Promise<number | undefined> {
  const first = sample.find(({ line }) => !skipped.includes(line));
  if (!first || first.cells.length >= headers.length) return undefined;
  const width = first.cells.length;
  const expected = new Set(expectedHeaders.map(headerKey));
  if (headers.slice(width).some((header) => expected.has(headerKey(header)))) return undefined;
  const differs = ({ line, cells }: Row): boolean =>
    cells.length !== width && line > first.line && !skipped.includes(line);
  for await (const batch of records) {
    if (batch.some(differs)) return undefined;
  }
  return width;
}
