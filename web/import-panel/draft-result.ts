// A draft's findings in the shape of an action's answer, which is what hosts and scripts know.
import type { CheckedDraft, DraftApi, DraftRow } from '../api/draft-api.ts';
import type { ActionResult } from '../api/import-api.ts';

const MOST_FEATURES = 1000;

function featureOf({ columns, report }: CheckedDraft, row: DraftRow): ActionResult['features'][number] {
  const values = columns.flatMap(({ field }, index) => (field ? [[field, row.cells[index] ?? null]] : []));
  const properties = Object.fromEntries(values);
  return {
    type: 'Feature',
    id: (report.id_field && properties[report.id_field]) || row.line,
    geometry: row.geometry,
    properties,
    source: { line: row.line, violations: row.problems.map(({ code }) => code) },
  };
}

export function resultOf(draft: CheckedDraft, rows: DraftRow[] = [], numberMatched = 0): ActionResult {
  const { report, messages, bbox, links } = draft;
  const features = rows.map((row) => featureOf(draft, row));
  const numberReturned = features.length;
  return {
    type: 'FeatureCollection',
    features,
    bbox,
    numberMatched,
    numberReturned,
    messages,
    callbacks: [],
    report,
    links,
  };
}

/** With the invalid rows as its features, or else with those that would be written. */
export async function resultWithRows(api: DraftApi, draft: CheckedDraft): Promise<ActionResult> {
  const isRejected = draft.report.status === 'rejected';
  const { rows, total } = await api.rows(draft.id, {
    change: isRejected ? ['invalid'] : ['inserted', 'updated'],
    limit: MOST_FEATURES,
  });
  return resultOf(draft, rows, total);
}
