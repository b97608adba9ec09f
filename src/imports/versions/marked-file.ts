// Tells, while an export is read, which of its rows the user has touched.
import { revealedId } from '../../layers/hidden-key.ts';
import { parseVersion } from '../../tabular/export/row-version.ts';
import type { Row, Table } from '../../tabular/table.ts';
import { CellReaders } from '../../tabular/values/readers.ts';
import { indexesOf } from '../open/geometry-columns.ts';
import { readingOptions } from '../open/reading-options.ts';
import type { Plan } from '../plan/plan.ts';
import { CellHasher, exportedNames, isHiddenField } from './versioned.ts';

/** A staged version is one of these, the hash `stored` and the hash `whole`, with spaces between them. */
export type Mark = 'untouched' | 'edited' | 'rekeyed' | 'damaged';

/** The file as it is staged: with marks in its column of versions, and with hidden keys decrypted. */
export function markedFile(plan: Plan): Table {
  const { file, target, headers, geometryInput, versions } = plan;
  if (!versions) return file;
  const { settings, slot } = versions;
  const versionIndex = slot.index;
  const readers = new CellReaders(file, readingOptions(settings, plan.requested));
  const hasher = new CellHasher(target, settings, readers, (name) => headers.indexOf(name));
  const shapeIndexes = geometryInput ? indexesOf(geometryInput) : [];
  const hidden = exportedNames(settings).filter((name) => isHiddenField(target, { name }));
  const hiddenIndexes = hidden.flatMap((name) => headers.indexOf(name) ?? []);

  /** Undefined when the file has to be surveyed first. */
  function markOf({ cells, problem, cellProblems }: Row): string | null | undefined {
    const text = cells[versionIndex];
    if (!text || problem) return null;
    const version = parseVersion(text);
    if (!version) return 'damaged';
    const shape = shapeIndexes.map((at) => cells[at]);
    const hashes = hasher.hashesOf(cells, shape);
    if (!hashes) return undefined;
    let mark: Mark = hashes.key === version.key ? 'edited' : 'rekeyed';
    if (hashes.cells === version.cells && !cellProblems) mark = 'untouched';
    return `${mark} ${version.stored} ${version.whole ?? ''}`;
  }

  function marked(row: Row, mark: string | null): Row {
    const cells = [...row.cells];
    if (versionIndex < cells.length) cells[versionIndex] = mark;
    for (const at of hiddenIndexes) if (cells[at]) cells[at] = revealedId(target.layer, cells[at]) ?? cells[at];
    return { ...row, cells };
  }

  async function* rows(): AsyncGenerator<Row[]> {
    for await (const batch of file.rows()) {
      let marks = batch.map(markOf);
      if (marks.includes(undefined)) {
        await readers.conventions.survey();
        marks = batch.map(markOf);
      }
      yield batch.map((row, at) => marked(row, marks[at] ?? null));
    }
  }
  return { ...file, rows };
}
