import { isSafeName, SAFE_NAME_RULE } from '../access/identity.ts';
import { Failure } from '../common/failure.ts';
import { jsonId } from '../common/json.ts';
import { postgresSource } from '../layers/layer-data.ts';
import { phrase } from '../messages/phrase.ts';
import { parseWkt, WktError } from '../tabular/values/wkt.ts';
import { optionsWithInputs } from './inputs.ts';
import type { ActionRequest } from './request.ts';
import type { Resolved } from './resolve.ts';

/** What `lizmap_get_data` receives. */
export type Parameters = Record<string, unknown>;

/** The text goes on unchanged, once it is known to hold nothing but a geometry. */
function checkedWkt(name: string, text = ''): string {
  try {
    if (text === '') return text;
    if (/^\s*SRID/i.test(text)) throw new WktError(phrase('wkt.hasSrid'));
    parseWkt(text);
    return text;
  } catch (error) {
    if (!(error instanceof WktError)) throw error;
    throw new Failure('invalid_wkt', phrase('actions.notWkt', { name, reason: error.reason }));
  }
}

function checkedFeatureId({ action }: Resolved, id: string | undefined): string | number | null {
  if (action.scope !== 'feature') return null;
  if (id === undefined) throw new Failure('invalid_request', phrase('actions.needsFeature', { action: action.name }));
  if (!isSafeName(id)) throw new Failure('invalid_feature_id', `A feature's id ${SAFE_NAME_RULE}.`);
  return jsonId(id);
}

/** Checks all that a user sent, since editors' functions paste these values into SQL. */
export function buildParameters(resolved: Resolved, request: ActionRequest): Parameters {
  const { project, action, layer } = resolved;
  const source = layer && postgresSource(layer);
  const { login } = request.caller.identity;
  if (!isSafeName(login)) throw new Failure('invalid_login', `A login ${SAFE_NAME_RULE}.`);
  return {
    lizmap_repository: project.repository,
    lizmap_project: project.name,
    action_name: action.name,
    action_scope: action.scope,
    layer_name: layer?.name ?? null,
    layer_schema: source ? source.schema || (source.isQuery ? '' : 'public') : null,
    layer_table: source?.table ?? null,
    feature_id: checkedFeatureId(resolved, request.featureId),
    map_center: checkedWkt('mapCenter', request.mapCenter),
    map_extent: checkedWkt('mapExtent', request.mapExtent),
    wkt: checkedWkt('wkt', request.wkt),
    user_login: login,
    // Neither options nor inputs can have a built-in name: loading the action has seen to that.
    ...optionsWithInputs(action, request.options),
  };
}
