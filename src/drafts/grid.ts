// What the grid's rows and the map's positions share.
import { select } from '../database/sql.ts';
import { type LayerData, readLayer } from '../layers/layer-data.ts';
import { withReview } from './check.ts';
import { wrongStatus } from './draft.ts';
import type { Review } from './review.ts';
import { outOfReach, seesAllOf, type Visit } from './rights.ts';
import type { StoredChange } from './stored-changes.ts';

/** An answer is held several times: as it is read, as objects, and as JSON. */
export const SHARE_OF_ANSWER = 1 / 2;

export interface Placed {
  change?: StoredChange;
  /** Hex EWKB, as is the next. */
  shape?: string;
  oldShape?: string;
}

export function readReview<T>(visit: Visit, work: (review: Review) => Promise<T>): Promise<T> {
  const { services, draft } = visit;
  if (draft.status === 'importing') throw wrongStatus(draft);
  return withReview(services, draft.id, (review) => {
    if (!seesAllOf(visit, review.parts.inspection?.reach ?? [])) throw outOfReach();
    return work(review);
  });
}

export async function placeOf({ parts: { details } }: Review, line: number): Promise<Placed> {
  if (line < 0) {
    const change = await details.missing.get(-line);
    return { change, shape: change?.shape ?? undefined };
  }
  const change = await details.updated.get(line);
  return { change, shape: await details.shapes.get(line), oldShape: change?.shape ?? undefined };
}

/** Has the database work out `columns` for each of the shapes, which they call `shape`. */
export async function describeShapes<Row>(
  { services }: Visit,
  target: LayerData,
  shapes: (string | undefined)[],
  columns: Record<keyof Row, string>,
): Promise<(Row | undefined)[]> {
  if (shapes.every((shape) => !shape)) return [];
  const query = select({
    columns,
    from: "unnest(string_to_array($1, ',', '')::geometry[]) WITH ORDINALITY AS given(shape, place)",
    orderBy: 'place',
  });
  const timeoutMs = services.settings.limits.action_seconds * 1000;
  const { rows } = await readLayer(target, { timeoutMs }, (transaction) =>
    transaction.query<Row>(query, [shapes.join()]),
  );
  return rows;
}
