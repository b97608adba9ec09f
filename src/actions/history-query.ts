// The clicked feature of an import, in the history.

import { revealedId, shownId } from '../layers/hidden-key.ts';
import type { Project } from '../projects/project.ts';
import type { Engine } from './engine.ts';
import type { ActionCall } from './request.ts';
import type { Resolved } from './resolve.ts';

/** Which part of the history is asked for. */
export interface HistoryQuery {
  /** The layer that took the rows. */
  layerId?: string;
  /** The feature that was clicked, and its layer. */
  featureId?: string;
  actionLayerId?: string;
}

/** The history holds a feature's real key, also where users see it encrypted. */
export function featureKeyOf(
  project: Project,
  { layerId, featureId, actionLayerId }: HistoryQuery,
): string | undefined {
  const layer = project.layers.get(actionLayerId ?? layerId ?? '');
  return featureId && ((layer && revealedId(layer, featureId)) ?? featureId);
}

/** What the history records of a call. */
export function clickedKey({ project, action, layer }: Resolved, { featureId }: ActionCall): string | undefined {
  return action.scope === 'feature' ? featureKeyOf(project, { featureId, actionLayerId: layer?.id }) : undefined;
}

export async function shownFeatureId(
  { layers }: Engine,
  project: Project,
  { action_layer_id, feature_id }: { action_layer_id: string | null; feature_id: string | null },
): Promise<string | null> {
  const layer = project.layers.get(action_layer_id ?? '');
  if (!layer || feature_id === null) return null;
  return layer.protection.hiddenFields.length === 0 ? feature_id : shownId(await layers.open(layer), feature_id);
}
