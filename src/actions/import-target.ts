import { Failure } from '../common/failure.ts';
import { inputVariables } from '../imports/form/expressions.ts';
import type { Parent } from '../imports/plan/tie.ts';
import { parentLinks } from '../imports/settings/parent-link.ts';
import { type ResolvedSettings, resolveSettings, type Surroundings } from '../imports/settings/resolve.ts';
import { requireKnownCrs } from '../layers/crs.ts';
import { locateFeature } from '../layers/features.ts';
import type { LayerData } from '../layers/layer-data.ts';
import { phrase } from '../messages/phrase.ts';
import type { Engine } from './engine.ts';
import { optionsWithInputs } from './inputs.ts';
import type { ActionRequest } from './request.ts';
import { type Resolved, targetLayer } from './resolve.ts';

/** Who asks, and with which inputs. A template or a preview is asked for without inputs. */
type Asker = Pick<ActionRequest, 'caller' | 'options'>;

/** A default may read a layer that the caller does not see, as the editor meant it to, but not another group's rows. */
function surroundingsOf(engine: Engine, { project, action, layer }: Resolved, asker?: Asker): Surroundings {
  const caller = asker?.caller;
  const values = asker?.options ? optionsWithInputs(action, asker.options, engine.settings.lizmap) : action.options;
  return {
    project,
    clickedLayerId: layer?.id,
    user: caller?.identity,
    variables: inputVariables(action, values),
    open: (other) => engine.layers.open(other),
    maySee: (other) => !!caller && engine.access.maySee(caller, other),
    limitOf(other) {
      if (other.protection.closedBecause && !caller?.isOperator)
        throw new Failure('forbidden', phrase('form.closedLayer'));
      return caller && engine.access.rowLimit(caller, other, 'read');
    },
  };
}

/** The layer that an import or a validation is about, as its table is now, and the settings for it. */
export async function openTarget(
  engine: Engine,
  resolved: Resolved,
  ofStoredRows = false,
  asker?: Asker,
): Promise<{ target: LayerData; settings: ResolvedSettings }> {
  const target = await engine.layers.open(targetLayer(resolved), { fresh: true });
  const settings = await resolveSettings(
    surroundingsOf(engine, resolved, asker),
    resolved.action,
    target,
    ofStoredRows,
  );
  requireKnownCrs(target.layer, settings.geometry);
  return { target, settings };
}

export async function clickedFeature(
  engine: Engine,
  resolved: Resolved,
  { caller, featureId, signal }: ActionRequest,
): Promise<Parent | undefined> {
  const { project, action, layer } = resolved;
  if (action.scope !== 'feature' || !layer) return undefined;
  const limit = engine.access.rowLimit(caller, layer, 'read');
  const data = await engine.layers.open(layer);
  if (action.import?.within_feature) requireKnownCrs(layer, data.table.geometry);
  const links = parentLinks(project, action, layer.id, targetLayer(resolved).id);
  const referenced = links.length === 1 ? links[0]?.referenced : undefined;
  const feature = await locateFeature(data, limit, featureId as string, { signal }, referenced);
  if (feature.key !== null) return feature;
  throw new Failure('invalid_request', phrase('form.parentHasNoValue', { name: referenced ?? '' }));
}
