import type { Caller } from '../../access/identity.ts';
import { permittedActions } from '../../actions/resolve.ts';
import { resolveCallbacks } from '../../callbacks/resolve.ts';
import { crsDefinition } from '../../common/crs.ts';
import { hasHiddenLegend } from '../../drawing/published.ts';
import { partsOf } from '../../drawing/vector-file.ts';
import { type DrawingView, drawingView } from '../../drawing/view.ts';
import type { Reader } from '../../messages/language.ts';
import { phrase } from '../../messages/phrase.ts';
import { render } from '../../messages/render.ts';
import type { Action } from '../../projects/action.ts';
import { pageScripts } from '../../projects/media.ts';
import type { Crs, Layer, LayerSource, Project, TreeNode } from '../../projects/project.ts';
import { hasTable, isPublishedField } from '../../projects/publication.ts';
import type { Runtime } from '../../runtime/runtime.ts';
import { ACTION_PATHS } from '../lizmap/routes.ts';
import { isDrawnByQgis, pictureCrsOf } from './qgis-server.ts';

export const MAP_PATHS = {
  map: '/index.php/view/map',
  project: '/index.php/view/project',
  features: '/index.php/view/features',
  rows: '/index.php/view/rows',
  popup: '/index.php/view/popup',
  extent: '/index.php/view/extent',
  picture: '/index.php/view/picture',
  legend: '/index.php/view/legend',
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

export type LayerView = Pick<
  Layer,
  | 'id'
  | 'name'
  | 'title'
  | 'abstract'
  | 'geometry'
  | 'crs'
  | 'extent'
  | 'fields'
  | 'symbology'
  | 'opacity'
  | 'scales'
  | 'attribution'
  | 'popup'
  | 'displayInLegend'
  | 'baseLayer'
> & {
  drawing: DrawingView;
  /** QGIS Server draws it, through the route `picture`. */
  isDrawnByQgis: boolean;
  /** Its legend is a picture from the route `legend`. */
  hasLegendPicture: boolean;
  /** The route `rows` gives its table. */
  hasTable: boolean;
  source:
    | { kind: 'postgres' | 'file' }
    | Extract<LayerSource, { kind: 'xyz' | 'wms' }>
    | { kind: 'unsupported'; provider: string; reason: string };
};

/** All that the map needs of a project, cut down to what its user may see. */
export interface ProjectView
  extends Pick<
    Project,
    'repository' | 'name' | 'title' | 'abstract' | 'crs' | 'initialExtent' | 'tree' | 'drawingOrder'
  > {
  /** The CRS of the boxes that the route `picture` takes. */
  pictureCrs: string;
  layers: LayerView[];
  actions: ActionView[];
  scripts: string[];
  user: { login: string; authenticated: boolean; isAdministrator: boolean };
  /** False beside Lizmap, where users log in and out in Lizmap. */
  hasOwnLogin: boolean;
  links: Record<keyof typeof MAP_PATHS | keyof typeof ACTION_PATHS | 'home' | 'jobs' | 'login' | 'logout', string>;
}

function withDefinition(crs: Crs | undefined): Crs | undefined {
  if (!crs || crs.proj4) return crs;
  const definition = crsDefinition(Number(crs.authid.replace('EPSG:', '')));
  return { ...crs, proj4: definition?.proj4 ?? undefined };
}

function sourceView(project: Project, { source, provider }: Layer, reader: Reader): LayerView['source'] {
  if (source.kind === 'postgres') return { kind: 'postgres' };
  if (source.kind === 'unsupported') return { ...source, reason: render(source.reason, reader) };
  if (source.kind !== 'file') return source;
  if (partsOf(project, source).size > 0) return { kind: 'file' };
  return { kind: 'unsupported', provider, reason: render(phrase('drawing.noFile'), reader) };
}

/** Each member is named, so that a new one of `Layer` does not reach visitors by accident. */
function layerView(project: Project, layer: Layer, reader: Reader, byQgis: boolean): LayerView {
  const isLegendHidden = hasHiddenLegend(layer);
  return {
    id: layer.id,
    name: layer.name,
    title: layer.title,
    abstract: layer.abstract,
    source: sourceView(project, layer, reader),
    geometry: layer.geometry,
    crs: withDefinition(layer.crs),
    extent: layer.extent,
    fields: layer.fields.filter(({ name }) => isPublishedField(layer, name)),
    symbology: isLegendHidden ? undefined : layer.symbology,
    drawing: drawingView(layer, reader),
    opacity: layer.opacity,
    scales: layer.scales,
    attribution: layer.attribution,
    popup: layer.popup && layer.source.kind !== 'file',
    hasTable: hasTable(layer),
    displayInLegend: layer.displayInLegend,
    baseLayer: layer.baseLayer,
    isDrawnByQgis: byQgis,
    hasLegendPicture: byQgis && !isLegendHidden,
  };
}

function actionView(action: Action, isVisible: (layerId: string) => boolean, reader: Reader): ActionView {
  return {
    ...action.extra,
    name: action.name,
    title: render(action.ownTitle ?? action.title, reader),
    description: action.description,
    type: action.type,
    scope: action.scope,
    layers: action.layers,
    icon: action.icon,
    confirm: action.confirm,
    geometry: action.geometry,
    options: action.options,
    inputs: action.inputs,
    style: action.style,
    callbacks: resolveCallbacks(action.callbacks, { isVisible }),
    targetLayerId: action.import?.layer,
  };
}

function pruned(nodes: TreeNode[], isVisible: (layerId: string) => boolean): TreeNode[] {
  return nodes
    .map((node) => (node.kind === 'group' ? { ...node, children: pruned(node.children, isVisible) } : node))
    .filter((node) => (node.kind === 'group' ? node.children.length > 0 : isVisible(node.layerId)));
}

export async function projectView(
  runtime: Runtime,
  caller: Caller,
  project: Project,
  reader: Reader,
): Promise<ProjectView> {
  const { access } = runtime;
  const layers = [...project.layers.values()].filter(
    (layer) => !layer.protection.isUnpublished && access.maySee(caller, layer),
  );
  const isVisible = (id: string): boolean => layers.some((layer) => layer.id === id);
  const links: Record<string, string> = {};
  for (const [name, path] of Object.entries({ ...MAP_PATHS, ...ACTION_PATHS })) {
    links[name] = await access.projectLink(caller, project, path);
  }
  return {
    repository: project.repository,
    name: project.name,
    title: project.title,
    abstract: project.abstract,
    initialExtent: project.initialExtent,
    crs: withDefinition(project.crs),
    tree: pruned(project.tree, isVisible),
    drawingOrder: project.drawingOrder.filter(isVisible),
    layers: layers.map((layer) => layerView(project, layer, reader, isDrawnByQgis(runtime, caller, layer))),
    pictureCrs: pictureCrsOf(project),
    actions: (await permittedActions(runtime, caller, project)).map((action) => actionView(action, isVisible, reader)),
    scripts: pageScripts(project),
    user: {
      login: caller.identity.login,
      authenticated: caller.identity.authenticated,
      isAdministrator: access.isAdministrator(caller),
    },
    hasOwnLogin: !runtime.lizmap,
    links: {
      ...(links as ProjectView['links']),
      home: await access.link(caller, '/index.php/view/'),
      jobs: await access.link(caller, '/jobs.html'),
      login: await access.link(caller, '/login', { query: { next: links.map as string } }),
      logout: await access.link(caller, '/logout'),
    },
  };
}
