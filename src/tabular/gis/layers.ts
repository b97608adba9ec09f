// Choosing among the layers of a file or an archive.

import { posix } from 'node:path';
import { quotedList, setting } from '../../common/citing.ts';
import type { Failure } from '../../common/failure.ts';
import { excerpt } from '../../common/text.ts';
import { type Phrase, phrase } from '../../messages/phrase.ts';
import { headerKey } from '../headers.ts';
import { type FileWarning, type OpenedFile, type ReadOptions, unreadable } from '../table.ts';

const MOST_NAMED = 30;
/** The name of an added layer that holds the features of all the others. */
export const ALL_LAYERS = '(all)';

export interface Layer {
  name: string;
  /** Other names by which a user may ask for it, such as that of its file. */
  aliases?: string[];
  /** Absent when it cannot be read. `open` then says why. */
  headers?: readonly string[];
  /** Such as `MultiPolygon`. Absent when it may be any. */
  geometryType?: string;
  isEmpty?: boolean;
  /** It repeats what other layers hold, like the points of a track, so it is read only on request. */
  isOnRequest?: boolean;
  open(): Promise<OpenedFile>;
}

function question(detail: (parameters: { layers: Phrase[]; setting: Phrase }) => Phrase, layers: Layer[]): Failure {
  const names = layers.map(({ name }) => name);
  return unreadable(
    detail({ layers: quotedList(names.slice(0, MOST_NAMED)), setting: setting('source_layer', names) }),
  );
}

function layerNamed(layers: Layer[], wanted: string): Layer {
  const exact = layers.find(({ name }) => name === wanted);
  if (exact) return exact;
  const key = headerKey(wanted);
  const alike = layers.filter(({ name, aliases = [] }) => [name, ...aliases].some((one) => headerKey(one) === key));
  if (alike.length === 1) return alike[0] as Layer;
  throw question((parameters) => phrase('gis.noSuchLayer', { name: excerpt(wanted), ...parameters }), layers);
}

/** 0 for points, 1 for lines, 2 for areas, and -1 for anything. */
function dimensionOf(type = ''): number {
  return [/point/i, /string|curve(?!polygon)/i, /polygon|surface/i].findIndex((pattern) => pattern.test(type));
}

function fitsGeometry({ geometryType }: Layer, options: ReadOptions): boolean {
  const dimensions = [dimensionOf(geometryType), dimensionOf(options.geometryType)];
  return dimensions.includes(-1) || dimensions[0] === dimensions[1];
}

function matchCount({ headers = [] }: Layer, { expectedFields = [] }: ReadOptions): number {
  const keys = new Set(headers.map(headerKey));
  return expectedFields.filter((names) => names.some((name) => keys.has(headerKey(name)))).length;
}

/** A test that no layer passes tells nothing. */
function preferring(layers: Layer[], test: (layer: Layer) => boolean): Layer[] {
  return layers.some(test) ? layers.filter(test) : layers;
}

/** Those with all the expected fields. Since fields may be optional, failing that, those with the most by far. */
function likelyLayers(layers: Layer[], options: ReadOptions): Layer[] {
  const counts = layers.map((layer) => matchCount(layer, options));
  const most = Math.max(...counts);
  const isLikely = (count: number): boolean =>
    most === (options.expectedFields?.length ?? 0) ? count === most : most > 0 && count >= most / 2;
  // A layer that cannot be read may be the one that was meant.
  return layers.filter((layer, at) => !layer.headers || isLikely(counts[at] as number));
}

function expectedLayer(layers: Layer[], options: ReadOptions): Layer {
  const offered = preferring(layers, (layer) => !layer.isOnRequest);
  const filled = preferring(offered, (layer) => !layer.isEmpty);
  if (filled.length === 1) return filled[0] as Layer;
  const fitting = preferring(likelyLayers(filled, options), (layer) => fitsGeometry(layer, options));
  if (fitting.length === 1 && fitting[0]?.headers) return fitting[0];
  throw question((parameters) => phrase('gis.severalLayers', parameters), layers);
}

/** Layers that have some of the expected fields may hold rows that the user meant to send too. */
function unreadLayerWarnings(chosen: Layer, layers: Layer[], options: ReadOptions): FileWarning[] {
  const others = layers.filter(
    (layer) =>
      layer !== chosen &&
      !layer.isEmpty &&
      !layer.isOnRequest &&
      fitsGeometry(layer, options) &&
      matchCount(layer, options) > 0,
  );
  if (others.length === 0) return [];
  const reason = phrase('gis.otherLayers', {
    name: excerpt(chosen.name),
    others: quotedList(others.slice(0, MOST_NAMED).map(({ name }) => name)),
    setting: setting(
      'source_layer',
      layers.map(({ name }) => name),
    ),
  });
  return [{ code: 'other_layers', reason }];
}

/** Two folders of a KML may have the same name. */
function withDistinctNames(layers: Layer[]): Layer[] {
  const counts = new Map<string, number>();
  return layers.map((layer) => {
    const count = (counts.get(layer.name) ?? 0) + 1;
    counts.set(layer.name, count);
    return count === 1 ? layer : { ...layer, name: `${layer.name} (${count})` };
  });
}

export async function openLayer(found: Layer[], options: ReadOptions): Promise<OpenedFile> {
  const layers = withDistinctNames(found);
  if (layers.length === 0) throw unreadable(phrase('gis.noLayer'));
  const wanted = options.source_layer;
  const layer = wanted === undefined ? expectedLayer(layers, options) : layerNamed(layers, wanted);
  const file = await layer.open();
  const source_layers = layers.map(({ name }) => name);
  const warnings = [
    ...(file.warnings ?? []),
    ...(wanted === undefined ? unreadLayerWarnings(layer, layers, options) : []),
  ];
  return { ...file, warnings, detected: { ...file.detected, source_layer: layer.name, source_layers } };
}

/** The header of the column that holds the features' own geometry. */
export function geometryHeader(names: readonly string[]): string {
  return names.some((name) => headerKey(name) === 'wkt') ? 'feature_geometry' : 'wkt';
}

/** A file's name without its folder and extension. */
export function stemOf(path: string): string {
  return posix.parse(path).name;
}
