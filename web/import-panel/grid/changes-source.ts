// The changes of an import that has been written, as rows of the grid.
import type { Point } from 'geojson';
import type { DraftRow, RowChange } from '../../api/draft-api.ts';
import type { ActionResult, ChangeList, PlacedChange } from '../../api/import-api.ts';
import { say } from '../words.ts';
import { type GridFilter, marksOf, type RowSource, valueText, WINDOW_ROWS } from './row-source.ts';

type ResultFeature = ActionResult['features'][number];

function pointAt(coordinates: number[] | null): Point | undefined {
  return coordinates ? { type: 'Point', coordinates } : undefined;
}

function changedRow(change: PlacedChange, index: number, fields: string[], feature?: ResultFeature): DraftRow {
  const side = change.kind === 'deleted' ? 'old' : 'new';
  const shownValue = (field: string): unknown =>
    Object.hasOwn(change.fields, field) ? change.fields[field]?.[side] : feature?.properties?.[field];
  return {
    line: change.line ?? -1 - index,
    change: change.kind,
    cells: [change.id, ...fields.map(shownValue)].map(valueText),
    problems: [],
    fields: change.fields,
    geometry: pointAt(change.to ?? change.from) ?? null,
    old_geometry: change.to ? pointAt(change.from) : undefined,
    moved_m: change.moved_m ?? undefined,
  };
}

function newRow({ id, properties, geometry }: ResultFeature, line: number, fields: string[]): DraftRow {
  const cells = [id, ...fields.map((field) => properties?.[field])].map(valueText);
  return { line, change: 'inserted', cells, problems: [], geometry };
}

/** The download lists no new rows. Just after an import, they are those of its features that did not change. */
function rowsOf({ changes, count }: ChangeList, fields: string[], result?: ActionResult): DraftRow[] {
  const features = new Map(result?.features.map((feature) => [feature.source?.line ?? 0, feature]));
  const rows = changes.map((change, index) => changedRow(change, index, fields, features.get(change.line ?? -1)));
  for (const { line } of rows) features.delete(line);
  const areRestNew = count === changes.length && features.size === result?.report?.inserted;
  if (!areRestNew) return rows;
  return [...[...features].map(([line, feature]) => newRow(feature, line, fields)), ...rows];
}

export function changesSource(href: string, fileName: string, list: ChangeList, result?: ActionResult): RowSource {
  const idField = result?.report?.id_field;
  const fields = [...new Set(list.changes.flatMap((change) => Object.keys(change.fields)))];
  const all = rowsOf(list, fields, result);
  const counts: Partial<Record<RowChange, number>> = {};
  for (const { change } of all) counts[change] = (counts[change] ?? 0) + 1;
  const filtered = ({ change }: GridFilter): DraftRow[] => all.filter((row) => !change || row.change === change);
  return {
    id: href,
    fileName,
    columns: [{ header: idField ?? say('grid.key') }, ...fields.map((field) => ({ header: field, field }))],
    counts,
    checks: [],
    past: { href, shown: list.changes.length, count: list.count },
    async rows(filter, place) {
      const rows = filtered(filter);
      const index = 'line' in place ? rows.findIndex(({ line }) => line === place.line) : place.offset;
      const offset = Math.max(0, index - (index % WINDOW_ROWS));
      const found = index < 0 ? null : index;
      return { total: rows.length, offset, index: found, rows: rows.slice(offset, offset + WINDOW_ROWS) };
    },
    marks: async (filter) => marksOf(filtered(filter)),
  };
}
