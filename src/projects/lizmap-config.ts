import { isObject } from '../common/json.ts';
import { commaList } from '../common/text.ts';
import { type Phrase, phrase, sentences } from '../messages/phrase.ts';
import { readAreaFilter } from './area-filters.ts';
import { mapNameOf } from './process-id.ts';
import type { Layer, Project, TreeNode } from './project.ts';
import { asExtent, layerIdsOf } from './qgs.ts';
import type { JsonFile, JsonPath } from './source-file.ts';

type Entry = Record<string, unknown>;

const objectAt = (value: unknown): Entry => (isObject(value) ? value : {});
const textOf = (value: unknown): string | undefined => (typeof value === 'string' && value ? value : undefined);

function flag(value: unknown): boolean | undefined {
  return value === undefined || value === null ? undefined : /^(true|1)$/i.test(String(value));
}

/** A value of an unexpected shape still names groups, which nobody is in. */
function groupsOf(value: unknown): string[] {
  return Array.isArray(value) ? value.flatMap((item) => commaList(String(item))) : commaList(String(value ?? ''));
}

function applyLayerEntry(layer: Layer, entry: Entry): void {
  layer.title = textOf(entry.title) ?? layer.title;
  layer.abstract = textOf(entry.abstract) ?? layer.abstract;
  layer.popup = flag(entry.popup) ?? layer.popup;
  layer.displayInLegend = flag(entry.displayInLegend) ?? true;
  layer.baseLayer ||= flag(entry.baseLayer) ?? false;
  restrict(layer, entry);
}

function restrict(layer: Layer, entry: Entry): void {
  const groups = groupsOf(entry.group_visibility);
  if (groups.length > 0) layer.protection.groupLists.push(groups);
}

function applyTree(project: Project, nodes: TreeNode[], entryOf: (node: TreeNode) => Entry): void {
  for (const node of nodes) {
    const entry = entryOf(node);
    node.visible = flag(entry.toggled) ?? node.visible;
    if (node.kind === 'layer') continue;
    node.title = textOf(entry.title) ?? node.title;
    for (const id of layerIdsOf(node.children)) restrict(project.layers.get(id) as Layer, entry);
    applyTree(project, node.children, entryOf);
  }
}

function applyRowProtections(project: Project, file: JsonFile, config: Entry): void {
  const named = (id: unknown, name?: string): Layer[] =>
    [...project.layers.values()].filter((layer) => layer.id === id || layer.name === name || layer.name === id);
  const close = (layer: Layer, path: JsonPath, reason: Phrase): void => {
    layer.protection.closedBecause = reason;
    const message = sentences(phrase('projects.layerClosed', { layer: layer.name }), reason);
    project.diagnostics.push({ severity: 'warning', code: 'layer_closed', message, ...file.placeOf(path) });
  };
  for (const [name, value] of Object.entries(config.loginFilteredLayers ?? {})) {
    const entry = objectAt(value);
    const attribute = textOf(entry.filterAttribute);
    const filtered = project.layers.has(String(entry.layerId)) ? named(entry.layerId) : named(undefined, name);
    for (const layer of filtered) {
      if (!attribute || layer.protection.loginFilter) {
        close(layer, ['loginFilteredLayers', name], phrase('projects.badLoginFilter'));
        continue;
      }
      layer.protection.loginFilter = {
        attribute,
        byLogin: flag(entry.filterPrivate) ?? false,
        editionOnly: flag(entry.edition_only) ?? false,
        multipleValues: flag(entry.allow_multiple_acl_values) ?? false,
      };
    }
  }
  const byPolygon = objectAt(config.filter_by_polygon);
  for (const [key, value] of Object.entries(byPolygon.layers ?? [])) {
    const entry = objectAt(value);
    for (const layer of named(entry.layer ?? entry.layerId ?? value, key)) {
      const filter = readAreaFilter(project, layer, objectAt(byPolygon.config), entry);
      if (filter && !layer.protection.areaFilter) layer.protection.areaFilter = filter;
      else close(layer, ['filter_by_polygon', 'layers'], phrase('projects.polygonFilter'));
    }
  }
}

/** Lays a `.qgs.cfg` over what the `.qgs` says. */
export function applyLizmapConfig(project: Project, file: JsonFile): void {
  const config = objectAt(file.value);
  const options = objectAt(config.options);
  project.acl = groupsOf(options.acl);
  project.isMadeForLizmap = isObject(config.metadata);
  project.isHidden = flag(options.hideProject) ?? false;

  const projection = objectAt(options.projection);
  const authid = textOf(projection.ref);
  if (authid && authid !== project.crs?.authid) {
    project.crs = { authid, proj4: textOf(projection.proj4) };
    project.initialExtent = undefined;
  }
  project.initialExtent = asExtent(options.initialExtent) ?? asExtent(options.bbox) ?? project.initialExtent;

  const entries = new Map(Object.entries(objectAt(config.layers)).map(([name, entry]) => [name, objectAt(entry)]));
  const entryOfLayer = (layer: Layer): Entry =>
    [...entries.values()].find((entry) => entry.id === layer.id) ?? entries.get(layer.name) ?? {};
  for (const layer of project.layers.values()) {
    applyLayerEntry(layer, entryOfLayer(layer));
    layer.protection.mapName = mapNameOf(project);
  }
  applyTree(project, project.tree, (node) =>
    node.kind === 'layer' ? entryOfLayer(project.layers.get(node.layerId) as Layer) : (entries.get(node.name) ?? {}),
  );
  applyRowProtections(project, file, config);
}
