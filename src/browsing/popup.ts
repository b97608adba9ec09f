import { asFailure } from '../common/failure.ts';
import { databaseFailure } from '../database/sessions.ts';
import { featureNotFound } from '../layers/feature-id.ts';
import type { Wording } from '../messages/phrase.ts';
import type { Layer } from '../projects/project.ts';
import { type ChildRelation, childCondition, visibleRelations } from './relations.ts';
import { readRowPage, shownFeatureCondition } from './row-page.ts';
import type { PopupContent, RelatedRows } from './shapes.ts';
import { type Viewer, viewLayer } from './viewer.ts';

const RELATED_ROWS = { limit: 5, longestText: 100 };

/** A related layer that cannot be read says so, and does not take the whole popup with it. */
async function relatedRows(viewer: Viewer, relation: ChildRelation, id: string): Promise<RelatedRows<Wording>[]> {
  const layer = viewer.project.layers.get(relation.childLayerId) as Layer;
  const names = { relationId: relation.id, layerId: layer.id, title: layer.title };
  try {
    const child = await viewLayer(viewer, layer);
    const only = await childCondition(viewer, relation, child.data, id);
    if (!only) return [];
    // The fields that refer to the feature would say the same in every row.
    const fields = child.fields.filter(({ name }) => !relation.fields.some((field) => field.child === name));
    return [{ ...names, ...(await readRowPage(viewer, { ...child, fields }, { ...RELATED_ROWS, only })) }];
  } catch (error) {
    const failure = asFailure(databaseFailure(error));
    if (failure.code === 'internal_error') viewer.engine.log.error({ err: error }, failure.message);
    return [{ ...names, columns: [], rows: [], offset: 0, total: 0, failure: failure.detail }];
  }
}

export async function readPopup(viewer: Viewer, layer: Layer, id: string): Promise<PopupContent<Wording>> {
  const viewed = await viewLayer(viewer, layer);
  const only = shownFeatureCondition(viewed.data, id);
  const { columns, rows } = await readRowPage(viewer, viewed, { only, limit: 1 });
  if (!rows[0]) throw featureNotFound(viewed.data, id);
  const related: RelatedRows<Wording>[] = [];
  for (const relation of visibleRelations(viewer)) {
    if (relation.parentLayerId === layer.id) related.push(...(await relatedRows(viewer, relation, id)));
  }
  return { columns, cells: rows[0].cells, related };
}
