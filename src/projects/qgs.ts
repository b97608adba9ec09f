import { createHash } from 'node:crypto';
import { dirname } from 'node:path';
import { unzipSync } from 'fflate';
import { all, first, parseXml, textAt, type XmlElement, XmlError } from '../common/xml.ts';
import { phrase } from '../messages/phrase.ts';
import { parseSource } from './datasource.ts';
import { EMBEDDED_FROM, type Embedding, embed } from './embedded.ts';
import { projectProperty } from './form/options.ts';
import { readForm, readMeasurement, readRelations, readVariables } from './form/read-form.ts';
import type { Crs, Extent, Layer, Project, TreeNode } from './project.ts';
import type { LayerFiles } from './repository-file.ts';
import { decodeText } from './source-file.ts';
import { StyleReading } from './style/reading.ts';
import { readStyle } from './style/renderer.ts';
import { wmsNamesOf } from './wms-names.ts';

export type QgsContent = Pick<
  Project,
  | 'title'
  | 'abstract'
  | 'crs'
  | 'initialExtent'
  | 'layers'
  | 'tree'
  | 'drawingOrder'
  | 'relations'
  | 'variables'
  | 'measurement'
> & { embedding: Embedding };

const LARGEST_PROJECT_BYTES = 256 * 2 ** 20;

export function asExtent(values: unknown): Extent | undefined {
  const numbers = Array.isArray(values) ? values.map((value) => Number.parseFloat(value)) : [];
  if (numbers.length !== 4 || !numbers.every((number) => Math.abs(number) < 1e12)) return undefined;
  const extent = numbers as Extent;
  return extent[0] < extent[2] && extent[1] < extent[3] ? extent : undefined;
}

function readExtent(element: XmlElement | undefined): Extent | undefined {
  return asExtent(['xmin', 'ymin', 'xmax', 'ymax'].map((key) => element?.attributes[key] ?? textAt(element, key)));
}

function readCrs(element: XmlElement | undefined): Crs | undefined {
  const crs = { authid: textAt(element, 'spatialrefsys/authid'), proj4: textAt(element, 'spatialrefsys/proj4') };
  // Some custom systems have only a WKT.
  const isDefined = crs.authid || crs.proj4 || textAt(element, 'spatialrefsys/wkt');
  return isDefined ? { authid: crs.authid, proj4: crs.proj4 || undefined } : undefined;
}

function geometryKind({ attributes }: XmlElement, declared = ''): Layer['geometry'] {
  if (attributes.type === 'raster') return 'raster';
  const name = `${attributes.geometry} ${declared}`.toLowerCase();
  if (name.includes('no geometry')) return 'none';
  return (['point', 'line', 'polygon'] as const).find((kind) => name.includes(kind)) ?? 'unknown';
}

function hiddenFields(element: XmlElement): string[] {
  const flagged = all(element, 'fieldConfiguration/field')
    .filter(({ attributes }) => /HideFromW[mf]s/.test(attributes.configurationFlags ?? ''))
    .map(({ attributes }) => attributes.name ?? '');
  const excluded = ['WMS', 'WFS'].flatMap((service) => all(element, `excludeAttributes${service}/attribute`));
  return [...new Set([...flagged, ...excluded.map(({ text }) => text.trim())])];
}

function readScales({ attributes }: XmlElement): Layer['scales'] {
  if (attributes.hasScaleBasedVisibilityFlag !== '1') return undefined;
  // QGIS's minimum scale is the larger denominator.
  return { min: Number(attributes.maxScale) || undefined, max: Number(attributes.minScale) || undefined };
}

function readLayer(element: XmlElement, secret: string, files: LayerFiles): Layer {
  const name = textAt(element, 'layername') || textAt(element, 'id');
  const provider = textAt(element, 'provider');
  const datasource = textAt(element, 'datasource');
  const source = parseSource(provider, datasource, files);
  const table = source.kind === 'postgres' ? source : undefined;
  const opacity = textAt(element, 'layerOpacity') || first(element, 'pipe/rasterrenderer')?.attributes.opacity || '1';
  return {
    id: textAt(element, 'id'),
    line: element.line,
    name,
    title: textAt(element, 'title') || name,
    abstract: textAt(element, 'abstract'),
    source,
    provider,
    datasource,
    geometry: table && !table.geometryColumn ? 'none' : geometryKind(element, table?.geometryType),
    crs: readCrs(first(element, 'srs')),
    extent: readExtent(first(element, 'extent')),
    fields: all(element, 'aliases/alias').map(({ attributes: { field = '', name } }) => ({
      name: field,
      alias: name || undefined,
    })),
    form: readForm(element),
    ...readStyle(element, new StyleReading(files)),
    opacity: Number(opacity),
    scales: readScales(element),
    attribution: textAt(element, 'attribution') || undefined,
    popup: true,
    displayInLegend: true,
    baseLayer: false,
    protection: { groupLists: [], hiddenFields: hiddenFields(element), secret, isUnpublished: false, isInWfs: false },
  };
}

function readTree(group: XmlElement | undefined, layers: Map<string, Layer>): TreeNode[] {
  return (group?.children ?? []).flatMap((element): TreeNode[] => {
    const { id = '', name = '', checked } = element.attributes;
    const visible = checked !== 'Qt::Unchecked';
    if (element.name === 'layer-tree-layer') return layers.has(id) ? [{ kind: 'layer', layerId: id, visible }] : [];
    if (element.name !== 'layer-tree-group') return [];
    const exclusive = element.attributes['mutually-exclusive'] === '1';
    return [{ kind: 'group', name, title: name, visible, exclusive, children: readTree(element, layers) }];
  });
}

export function layerIdsOf(nodes: TreeNode[]): string[] {
  return nodes.flatMap((node) => (node.kind === 'layer' ? [node.layerId] : layerIdsOf(node.children)));
}

function propertyValues(root: XmlElement, name: string): string[] {
  return all(projectProperty(root, name), 'value').map(({ text }) => text.trim());
}

function layerIdsInGroups(nodes: TreeNode[], isWanted: (groupName: string) => boolean): string[] {
  return nodes.flatMap((node) => {
    if (node.kind === 'layer') return [];
    return isWanted(node.name.trim()) ? layerIdsOf(node.children) : layerIdsInGroups(node.children, isWanted);
  });
}

/** `WMSRestrictedLayers` holds the names of layers and of groups. `WFSLayers` holds ids. */
function applyPublication(root: XmlElement, layers: Map<string, Layer>, tree: TreeNode[]): void {
  const restricted = propertyValues(root, 'WMSRestrictedLayers');
  const inWfs = propertyValues(root, 'WFSLayers');
  const inClosedGroups = layerIdsInGroups(tree, (name) => restricted.includes(name) || name.toLowerCase() === 'hidden');
  for (const { id, name, protection } of layers.values()) {
    protection.isUnpublished = restricted.includes(name) || restricted.includes(id) || inClosedGroups.includes(id);
    protection.isInWfs = inWfs.includes(id);
  }
}

function unpack(bytes: Buffer): Buffer {
  if (bytes.toString('latin1', 0, 2) !== 'PK') return bytes;
  const filter = ({ name, originalSize }: { name: string; originalSize: number }): boolean =>
    /\.qgs$/i.test(name) && originalSize <= LARGEST_PROJECT_BYTES;
  let content: Uint8Array | undefined;
  try {
    [content] = Object.values(unzipSync(bytes, { filter }));
  } catch {
    throw new XmlError(phrase('projects.damagedArchive'), 1, 1);
  }
  if (!content) throw new XmlError(phrase('projects.emptyArchive'), 1, 1);
  return Buffer.from(content);
}

function parseRoot(bytes: Buffer): XmlElement {
  const root = parseXml(decodeText(unpack(bytes)));
  if (root.name !== 'qgis') throw new XmlError(phrase('projects.notQgis', { name: root.name }), root.line, 1);
  return root;
}

/** Reads a `.qgs` or a `.qgz`. Embedded layers are looked for beside `path`. */
export function parseQgs(bytes: Buffer, path: string): QgsContent {
  const root = parseRoot(bytes);
  const embedding = embed(root, path, parseRoot);
  const secret = createHash('sha256').update(bytes).digest('hex');
  const listed = all(root, 'projectlayers/maplayer').map((element) => {
    const folder = dirname(element.attributes[EMBEDDED_FROM] ?? path);
    return readLayer(element, secret, { repository: dirname(path), folder, watched: embedding.paths });
  });
  const layers = new Map(listed.filter(({ id }) => id).map((layer) => [layer.id, layer]));
  const treeRoot = first(root, 'layer-tree-group');
  const tree = treeRoot
    ? readTree(treeRoot, layers)
    : [...layers.keys()].map((layerId): TreeNode => ({ kind: 'layer', layerId, visible: true }));
  applyPublication(root, layers, tree);
  const wmsNames = wmsNamesOf(root);
  for (const layer of layers.values()) layer.wmsName = wmsNames.get(layer.id);
  const customOrder = first(treeRoot, 'custom-order');
  const custom = customOrder?.attributes.enabled === '1' ? all(customOrder, 'item').map(({ text }) => text.trim()) : [];
  const canvas = all(root, 'mapcanvas').find(
    ({ attributes }) => (attributes.name ?? 'theMapCanvas') === 'theMapCanvas',
  );
  return {
    title: projectProperty(root, 'WMSServiceTitle')?.text.trim() || textAt(root, 'title'),
    abstract: projectProperty(root, 'WMSServiceAbstract')?.text.trim() ?? '',
    crs: readCrs(first(root, 'projectCrs')) ?? readCrs(first(canvas, 'destinationsrs')),
    initialExtent:
      readExtent(first(canvas, 'extent')) ?? readExtent(first(root, 'ProjectViewSettings/DefaultViewExtent')),
    layers,
    tree,
    drawingOrder: [...new Set([...custom, ...layerIdsOf(tree)])].filter((id) => layers.has(id)),
    relations: readRelations(root),
    variables: readVariables(root),
    measurement: readMeasurement(root),
    embedding,
  };
}
