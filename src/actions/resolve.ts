import { denial } from '../access/access.ts';
import type { Caller } from '../access/identity.ts';
import { suggestionFor } from '../common/citing.ts';
import { Failure } from '../common/failure.ts';
import { excerpt } from '../common/text.ts';
import { findLayer } from '../layers/layer-data.ts';
import { phrase, sentences } from '../messages/phrase.ts';
import type { Action } from '../projects/action.ts';
import type { ProjectName } from '../projects/catalog.ts';
import { diagnosticPhrase } from '../projects/diagnostic.ts';
import type { Layer, Project } from '../projects/project.ts';
import type { Engine } from './engine.ts';
import { MODULE_ACTION_NAMES, moduleActions } from './module-actions.ts';
import type { ActionAddress } from './request.ts';

/** An action that its caller may run there. */
export interface Resolved {
  project: Project;
  action: Action;
  /** The layer clicked. Absent at project scope. */
  layer?: Layer;
}

export async function openProject({ catalog, access }: Engine, caller: Caller, name: ProjectName): Promise<Project> {
  let project: Project;
  try {
    project = catalog.get(name);
  } catch (error) {
    // What a closed repository holds is not told either.
    throw (await access.mayUseService(caller, name.repository)) ? error : denial(caller, 'open this project');
  }
  if (await access.mayOpen(caller, project)) return project;
  throw denial(caller, 'open this project');
}

export async function allActions(engine: Engine, project: Project): Promise<Action[]> {
  return [...project.actions, ...(await moduleActions(engine, project))];
}

/** The actions that the caller may run, each with only the layers that they see. */
export async function permittedActions(engine: Engine, caller: Caller, project: Project): Promise<Action[]> {
  const permitted: Action[] = [];
  for (const action of await allActions(engine, project)) {
    if (!(await engine.access.mayRun(caller, project, action))) continue;
    permitted.push({
      ...action,
      layers: action.layers.filter((id) => engine.access.maySee(caller, findLayer(project, id))),
    });
  }
  return permitted;
}

export async function actionsNamed(engine: Engine, project: Project, name: string): Promise<Action[]> {
  const actions = MODULE_ACTION_NAMES.includes(name) ? await allActions(engine, project) : project.actions;
  return actions.filter((action) => action.name === name);
}

async function missingAction(engine: Engine, caller: Caller, project: Project, name: string): Promise<Failure> {
  const mistake = project.diagnostics.find(
    ({ severity, action, file }) =>
      severity === 'error' && (action === name || (action === undefined && file.endsWith('.action'))),
  );
  if (mistake)
    return new Failure(
      'invalid_action',
      phrase('actions.cannotRun', { action: excerpt(name), reason: diagnosticPhrase(mistake) }),
    );
  const names = (await permittedActions(engine, caller, project)).map((action) => action.name);
  return new Failure(
    'action_not_found',
    sentences(phrase('actions.notFound', { action: excerpt(name) }), suggestionFor(name, names)),
  );
}

function onlyLayerId(named: Action[], name: string): string {
  const [only, ...others] = new Set(named.flatMap(({ layers }) => layers));
  if (others.length === 0) return only as string;
  throw new Failure('invalid_request', phrase('actions.onSeveralLayers', { action: name }));
}

/** One name may stand for several actions: the layer, and whether a feature is given, tell them apart. */
function choose(project: Project, named: Action[], { name, layerId, featureId }: ActionAddress): Resolved {
  const ofProject = named.find(({ scope }) => scope === 'project');
  if (ofProject && !named.some(({ layers }) => layers.includes(layerId ?? ''))) return { project, action: ofProject };
  const layer = findLayer(project, layerId ?? onlyLayerId(named, name));
  const offered = named.filter(({ layers }) => layers.includes(layer.id));
  const action = offered.find(({ scope }) => (scope === 'feature') === (featureId !== undefined)) ?? offered[0];
  if (action) return { project, action, layer };
  throw new Failure('action_not_found', phrase('actions.notOnLayer', { layer: layer.id, action: name }));
}

export async function resolveAction(engine: Engine, caller: Caller, address: ActionAddress): Promise<Resolved> {
  const project = await openProject(engine, caller, address);
  const named = await actionsNamed(engine, project, address.name);
  if (named.length === 0) throw await missingAction(engine, caller, project, address.name);
  const resolved = choose(project, named, address);
  if (await engine.access.mayRun(caller, project, resolved.action, resolved.layer)) return resolved;
  throw denial(caller, 'run this action');
}

/** The layer that an import or a validation is about. */
export function targetLayer({ project, action, layer }: Resolved): Layer {
  return action.import?.layer ? findLayer(project, action.import.layer) : (layer as Layer);
}
