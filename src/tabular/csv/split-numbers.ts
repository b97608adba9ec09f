import { phrase } from '../../messages/phrase.ts';
import type { Row } from '../table.ts';

const WHOLE = /^[-+]?\d+$/;
const DIGITS = /^\d+$/;

function usualLength(rows: Row[]): number {
  const lengths = rows.map(({ cells }) => cells.length).sort((one, other) => one - other);
  return lengths[Math.floor((lengths.length - 1) / 2)] ?? Infinity;
}

/**
 * An unquoted `12,5` in a comma file pushes the rest of its row one cell along. Where the last column was empty,
 * that would pass for a trailing separator. `sample` is the first rows below the header, which is `width` wide.
 */
export async function* withSplitNumbersMarked(
  batches: AsyncIterable<Row[]>,
  sample: Row[],
  width: number,
): AsyncGenerator<Row[]> {
  const lastMayBeEmpty = sample.some(({ cells }) => cells[width - 1] === null);
  const usual = lastMayBeEmpty ? Math.max(width, usualLength(sample)) : Infinity;
  for await (const batch of batches) {
    for (const row of batch) {
      const { cells, line } = row;
      if (cells.length <= usual || cells.findLastIndex((cell) => cell !== null) >= width) continue;
      const at = cells.findIndex((cell, index) => WHOLE.test(cell ?? '') && DIGITS.test(cells[index + 1] ?? ''));
      if (at < 0) continue;
      row.problem = phrase('files.splitNumber', { line, number: `${cells[at]},${cells[at + 1]}` });
    }
    yield batch;
  }
}
