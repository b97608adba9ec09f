import type { Caller } from '../../access/identity.ts';
import { permittedActions } from '../../actions/resolve.ts';
import { resolveCallbacks } from '../../callbacks/resolve.ts';
import { crsDefinition } from '../../common/crs.ts';
import type { Action } from '../../projects/action.ts';
import { pageScripts } from '../../projects/media.ts';
import type { Crs, Layer, LayerSource, Project, TreeNode } from '../../projects/project.ts';
import type { Runtime } from '../../runtime/runtime.ts';
import { ACTION_PATHS } from '../lizmap/routes.ts';

export const MAP_PATHS = {
  map: '/index.php/view/map',
  project: '/index.php/view/project',
  features: '/index.php/view/features',
  extent: '/index.php/view/extent',
  findings: '/index.php/view/findings',
  media: '/index.php/view/media/getMedia',
};

/** An action as scripts know it: Lizmap's keys and the editor's own, without its SQL and its lists of users. */
export type ActionView = Omit<
  Action,
  'function' | 'import' | 'extra' | 'path' | 'importPath' | 'lizmap_user' | 'lizmap_user_groups'
> & {
  /** Where an import writes, when that is not the layer clicked. */
  targetLayerId?: string;
};

export type LayerView = Omit<Layer, 'source' | 'provider' | 'datasource' | 'protection' | 'line'> & {
  source: Exclude<LayerSource, { kind: 'postgres' }> | { kind: 'postgres' };
};

/** All that the map needs of a project, cut down to what its user may see. */
export interface ProjectView
  extends Pick<
    Project,
    'repository' | 'name' | 'title' | 'abstract' | 'crs' | 'initialExtent' | 'tree' | 'drawingOrder'
  > {
  layers: LayerView[];
  actions: ActionView[];
  scripts: string[];
  user: { login: string; authenticated: boolean; isAdministrator: boolean };
  links: Record<keyof typeof MAP_PATHS | keyof typeof ACTION_PATHS | 'home' | 'login' | 'logout', string>;
}

function withDefinition(crs: Crs | undefined): Crs | undefined {
  return (
    crs && { ...crs, proj4: crs.proj4 ?? crsDefinition(Number(crs.authid.replace('EPSG:', '')))?.proj4 ?? undefined }
  );
}

function layerView({
  source,
  provider: _provider,
  datasource: _datasource,
  line: _line,
  protection,
  ...layer
}: Layer): LayerView {
  const { hiddenFields } = protection;
  const { symbology } = layer;
  return {
    ...layer,
    crs: withDefinition(layer.crs),
    source: source.kind === 'postgres' ? { kind: 'postgres' } : source,
    fields: layer.fields.filter(({ name }) => !hiddenFields.includes(name)),
    // A legend by a hidden field would list its values.
    symbology: symbology?.kind !== 'single' && hiddenFields.includes(symbology?.field ?? '') ? undefined : symbology,
  };
}

function actionView(action: Action, isVisible: (layerId: string) => boolean): ActionView {
  const { name, title, description, type, scope, layers, icon, confirm, geometry, options, inputs, style } = action;
  const callbacks = resolveCallbacks(action.callbacks, { isVisible });
  const known = {
    name,
    title,
    description,
    type,
    scope,
    layers,
    icon,
    confirm,
    geometry,
    options,
    inputs,
    style,
    callbacks,
  };
  return { ...action.extra, ...known, targetLayerId: action.import?.layer };
}

function pruned(nodes: TreeNode[], isVisible: (layerId: string) => boolean): TreeNode[] {
  return nodes
    .map((node) => (node.kind === 'group' ? { ...node, children: pruned(node.children, isVisible) } : node))
    .filter((node) => (node.kind === 'group' ? node.children.length > 0 : isVisible(node.layerId)));
}

export async function projectView(runtime: Runtime, caller: Caller, project: Project): Promise<ProjectView> {
  const { access } = runtime;
  const layers = [...project.layers.values()].filter((layer) => access.maySee(caller, layer));
  const isVisible = (id: string): boolean => layers.some((layer) => layer.id === id);
  const links: Record<string, string> = {};
  for (const [name, path] of Object.entries({ ...MAP_PATHS, ...ACTION_PATHS }))
    links[name] = await access.projectLink(caller, project, path);
  const { repository, name, title, abstract, initialExtent } = project;
  return {
    ...{ repository, name, title, abstract, initialExtent },
    crs: withDefinition(project.crs),
    tree: pruned(project.tree, isVisible),
    drawingOrder: project.drawingOrder.filter(isVisible),
    layers: layers.map(layerView),
    actions: (await permittedActions(runtime, caller, project)).map((action) => actionView(action, isVisible)),
    scripts: pageScripts(project),
    user: {
      login: caller.identity.login,
      authenticated: caller.identity.authenticated,
      isAdministrator: access.isAdministrator(caller),
    },
    links: {
      ...(links as ProjectView['links']),
      home: await access.link(caller, '/index.php/view/'),
      login: await access.link(caller, '/login', { query: { next: links.map as string } }),
      logout: await access.link(caller, '/logout'),
    },
  };
}
