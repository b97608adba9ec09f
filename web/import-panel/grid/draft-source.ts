import type { CheckedDraft, DraftApi, DraftPositions, RowFilter } from '../../api/draft-api.ts';
import type { RowMark } from '../host.ts';
import type { RowRequests } from './row-requests.ts';
import { findCheck, type GridFilter, type RowSource, WINDOW_ROWS } from './row-source.ts';

function marksFrom({ positions, shapes }: DraftPositions): RowMark[] {
  return positions.map(([line, change, hasWarning, longitude, latitude, ...from]) => ({
    line,
    change,
    hasWarning: hasWarning === 1,
    geometry: shapes[line] ?? { type: 'Point', coordinates: [longitude, latitude] },
    move: from.length === 2 ? [from as number[], [longitude, latitude]] : undefined,
  }));
}

/** `onOutdated` is called when the rows are no longer those of these findings. */
export function draftSource(
  api: DraftApi,
  requests: RowRequests,
  draft: CheckedDraft,
  onOutdated: () => void,
): RowSource {
  const queryOf = (filter: GridFilter): RowFilter => ({
    change: filter.change && [filter.change],
    check: findCheck(draft, filter)?.id,
  });
  return {
    id: draft.id,
    fileName: draft.file_name,
    columns: draft.columns,
    counts: draft.counts,
    checks: draft.checks,
    async rows(filter, place) {
      const query = { ...queryOf(filter), ...place, limit: WINDOW_ROWS };
      const answer = await requests.send(draft.id, () => api.rows(draft.id, query));
      if (answer.revision === draft.revision && answer.digest !== draft.digest) onOutdated();
      return answer;
    },
    marks: async (filter) => marksFrom(await requests.send(draft.id, () => api.positions(draft.id, queryOf(filter)))),
  };
}
