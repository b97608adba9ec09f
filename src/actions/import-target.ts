import type { Parent } from '../imports/plan/tie.ts';
import { type ResolvedSettings, resolveSettings } from '../imports/settings/resolve.ts';
import { requireKnownCrs } from '../layers/crs.ts';
import { locateFeature } from '../layers/features.ts';
import type { LayerData } from '../layers/layer-data.ts';
import type { Engine } from './engine.ts';
import type { ActionRequest } from './request.ts';
import { type Resolved, targetLayer } from './resolve.ts';

/** The layer that an import or a validation is about, as its table is now, and the settings for it. */
export async function openTarget(
  engine: Engine,
  resolved: Resolved,
  ofStoredRows = false,
): Promise<{ target: LayerData; settings: ResolvedSettings }> {
  const target = await engine.layers.open(targetLayer(resolved), { fresh: true });
  const settings = await resolveSettings(resolved.project, resolved.action, target, ofStoredRows);
  requireKnownCrs(target.layer, settings.geometry);
  return { target, settings };
}

export async function clickedFeature(
  engine: Engine,
  { action, layer }: Resolved,
  { caller, featureId, signal }: ActionRequest,
): Promise<Parent | undefined> {
  if (action.scope !== 'feature' || !layer) return undefined;
  const limit = engine.access.rowLimit(caller, layer, 'read');
  const data = await engine.layers.open(layer);
  if (action.import?.within_feature) requireKnownCrs(layer, data.table.geometry);
  return locateFeature(data, limit, featureId as string, { signal });
}
