// What the settings `skip_lines` and `missing_values` take out of a file.

import type { Batches } from './table.ts';

export async function* withoutLines(batches: Batches, lines: readonly number[]): Batches {
  const skipped = new Set(lines);
  for await (const batch of batches) yield batch.filter(({ line }) => !skipped.has(line));
}

/** `-9999.0` is the marker `-9999` too. */
function withoutZeroFraction(text: string): string {
  return text.endsWith('0') ? text.replace(/^(-?\d+)[.,]0+$/, '$1') : text;
}

export function missingValueTest(markers: readonly string[]): (cell: string) => boolean {
  const missing = new Set(markers.map((marker) => withoutZeroFraction(marker.trim())));
  return (cell) => missing.size > 0 && missing.has(withoutZeroFraction(cell));
}

/** A workbook's `#N/A` may be listed too, and is then no problem. */
export async function* withoutMissingValues(batches: Batches, markers: readonly string[]): Batches {
  const isMissing = missingValueTest(markers);
  for await (const batch of batches) {
    for (const { cells, cellProblems, shown } of batch) {
      for (let at = 0; at < cells.length; at++) {
        const cell = cells[at];
        if (!cell || !isMissing(cell)) continue;
        cells[at] = null;
        delete cellProblems?.[at];
        delete shown?.[at];
      }
    }
    yield batch;
  }
}
