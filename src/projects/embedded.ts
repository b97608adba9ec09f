// Layers and groups that a project takes from another project file.

import { readFileSync } from 'node:fs';
import { dirname, resolve, sep } from 'node:path';
import { all, first, textAt, type XmlElement } from '../common/xml.ts';
import { type Phrase, phrase } from '../messages/phrase.ts';
import { customProperty } from './form/options.ts';

export interface Embedding {
  /** The files that were looked for, so that a change to one is noticed. */
  paths: string[];
  /** What is left out, and why. */
  warnings: { line: number; message: Phrase }[];
}

/** An attribute that we give to an embedded layer: the project from which its relative paths start. */
export const EMBEDDED_FROM = 'embedded from';

const DEEPEST = 5;

function descendants(element: XmlElement | undefined, name: string): XmlElement[] {
  return (element?.children ?? []).flatMap((child) => [
    ...(child.name === name ? [child] : []),
    ...descendants(child, name),
  ]);
}

function childOf(root: XmlElement, name: string): XmlElement {
  const child = first(root, name) ?? { ...root, name, attributes: {}, children: [], text: '' };
  if (!root.children.includes(child)) root.children.push(child);
  return child;
}

function layerWithId(root: XmlElement, id: string | undefined): XmlElement | undefined {
  return all(root, 'projectlayers/maplayer').find((layer) => textAt(layer, 'id') === id);
}

class Embedder {
  readonly embedding: Embedding = { paths: [], warnings: [] };
  readonly #folder: string;
  readonly #parse: (bytes: Buffer) => XmlElement;
  readonly #opened = new Map<string, XmlElement | undefined>();

  constructor(folder: string, parse: (bytes: Buffer) => XmlElement) {
    this.#folder = folder;
    this.#parse = parse;
  }

  /** Puts into `root` what it embeds. */
  complete(root: XmlElement, path: string, depth = 0): void {
    const sources = new Set<XmlElement>();
    const sourceOf = (reference: string): XmlElement | undefined => {
      const source = depth < DEEPEST ? this.#open(resolve(dirname(path), reference), depth) : undefined;
      if (source) sources.add(source);
      return source;
    };
    const leaveOut = (line: number, name: string, file: string): void => {
      if (depth === 0) this.embedding.warnings.push({ line, message: phrase('form.embeddedMissing', { name, file }) });
    };
    const layers = childOf(root, 'projectlayers');
    const addLayer = (source: XmlElement | undefined, id: string | undefined, line: number): boolean => {
      const layer = source && layerWithId(source, id);
      if (layer && !layerWithId(root, id)) layers.children.push({ ...layer, line });
      return !!layer;
    };

    for (const { attributes, line } of all(layers, 'maplayer').filter((layer) => layer.attributes.embedded === '1')) {
      const { id = '', project = '' } = attributes;
      if (!addLayer(sourceOf(project), id, line)) leaveOut(line, id, project);
    }
    for (const group of descendants(first(root, 'layer-tree-group'), 'layer-tree-group')) {
      const { name = '', embedded_project: attribute } = group.attributes;
      const reference = attribute ?? customProperty(group, 'embedded_project')[0];
      if (!reference) continue;
      const source = sourceOf(reference);
      const original = descendants(source, 'layer-tree-group').find(({ attributes }) => attributes.name === name);
      if (!original) {
        leaveOut(group.line, name, reference);
        continue;
      }
      const unchecked = customProperty(group, 'embedded-invisible-layers');
      group.children = structuredClone(original.children);
      for (const { attributes } of descendants(group, 'layer-tree-layer')) {
        attributes.checked = unchecked.includes(attributes.id ?? '') ? 'Qt::Unchecked' : 'Qt::Checked';
        addLayer(source, attributes.id, group.line);
      }
    }
    for (const source of sources) addRelations(root, source);
  }

  /** Undefined for a file that is missing, damaged or outside the folder of projects. */
  #open(path: string, depth: number): XmlElement | undefined {
    if (!path.startsWith(this.#folder + sep) || !/\.qg[sz]$/i.test(path)) return undefined;
    if (this.#opened.has(path)) return this.#opened.get(path);
    this.embedding.paths.push(path);
    let root: XmlElement | undefined;
    try {
      root = this.#parse(readFileSync(path));
    } catch {
      // The warning names the file, and `check` says what is wrong with it.
    }
    this.#opened.set(path, root);
    for (const { attributes } of all(root, 'projectlayers/maplayer')) attributes[EMBEDDED_FROM] = path;
    if (root) this.complete(root, path, depth + 1);
    return root;
  }
}

/** The relations between layers that both came along. */
function addRelations(root: XmlElement, source: XmlElement): void {
  const relations = childOf(root, 'relations');
  for (const relation of all(source, 'relations/relation')) {
    const { id, referencingLayer, referencedLayer } = relation.attributes;
    const isKnown = relations.children.some(({ attributes }) => attributes.id === id);
    if (!isKnown && layerWithId(root, referencingLayer) && layerWithId(root, referencedLayer)) {
      relations.children.push(relation);
    }
  }
}

/** Changes `root`, the project at `path`, so that it holds its embedded layers and groups as its own. */
export function embed(root: XmlElement, path: string, parse: (bytes: Buffer) => XmlElement): Embedding {
  // A project lies in a repository, which lies in the folder of projects.
  const embedder = new Embedder(dirname(dirname(path)), parse);
  embedder.complete(root, path);
  return embedder.embedding;
}
