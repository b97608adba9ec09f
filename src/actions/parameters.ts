import { checkLogin } from '../access/identity.ts';
import { Failure } from '../common/failure.ts';
import { jsonId } from '../common/json.ts';
import { revealedId } from '../layers/hidden-key.ts';
import { postgresSource } from '../layers/layer-data.ts';
import { phrase, sentences } from '../messages/phrase.ts';
import type { Action } from '../projects/action.ts';
import { parseWkt, WktError } from '../tabular/values/wkt.ts';
import type { Engine } from './engine.ts';
import { optionsWithInputs } from './inputs.ts';
import type { ActionRequest } from './request.ts';
import type { Resolved } from './resolve.ts';
import { isSafeToPaste } from './safe-text.ts';

/** What `lizmap_get_data` receives. */
export type Parameters = Record<string, unknown>;

/** PostgreSQL's text holds neither a NUL nor half a character. */
const NOT_STORABLE = /\0|\p{Surrogate}/u;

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

/** Whether the parameters go to an editor's function that may paste them into SQL. */
function mayPaste(action: Action): boolean {
  const callsFunction = action.type === 'sql' || (action.type === 'import' && action.function !== undefined);
  return callsFunction && !action.quotes_parameters;
}

function checkedLogin(action: Action, login: string): string {
  checkLogin(login);
  if (mayPaste(action) && !isSafeToPaste(login)) {
    throw new Failure('invalid_login', sentences(phrase('actions.unsafeLogin'), phrase('actions.quoteParameters')));
  }
  return login;
}

function checkedFeatureId({ action, layer }: Resolved, sent: string | undefined): string | number | null {
  if (action.scope !== 'feature') return null;
  if (sent === undefined) throw new Failure('invalid_request', phrase('actions.needsFeature', { action: action.name }));
  const id = (layer && revealedId(layer, sent)) ?? sent;
  if (NOT_STORABLE.test(id)) throw new Failure('invalid_feature_id', phrase('actions.impossibleId'));
  if (mayPaste(action) && !isSafeToPaste(id)) {
    throw new Failure('invalid_feature_id', sentences(phrase('actions.unsafeId'), phrase('actions.quoteParameters')));
  }
  return jsonId(id);
}

/** Checks all that a user sent, since editors' functions paste these values into SQL. */
export function buildParameters({ settings }: Engine, resolved: Resolved, request: ActionRequest): Parameters {
  const { project, action, layer } = resolved;
  const source = layer && postgresSource(layer);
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
    user_login: checkedLogin(action, request.caller.identity.login),
    // Neither options nor inputs can have a built-in name: loading the action has seen to that.
    ...optionsWithInputs(action, request.options, settings.lizmap),
  };
}
