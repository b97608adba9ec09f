// Turns a client's inputs into QGIS's parameters. No text of a client ever becomes a path, a datasource or an option.

import { quotedList } from '../../common/citing.ts';
import { isObject } from '../../common/json.ts';
import { type Phrase, phrase } from '../../messages/phrase.ts';
import type { Layer } from '../../projects/project.ts';
import type { Settings } from '../../settings/schema.ts';
import type { Upload } from '../../tabular/upload.ts';
import { geoJsonToWkt } from '../../tabular/values/geojson-geometry.ts';
import { parseWkt } from '../../tabular/values/wkt.ts';
import { InputFailure } from '../inputs.ts';
import type { BoundingBox } from '../process.ts';
import type { Algorithm, QgisParameter } from './bridge.ts';
import { fittingLayers, isBuiltIn, LAYER_TYPES } from './describe.ts';
import { type LayerSpec, withoutMarkup } from './layers.ts';

export interface ValueContext {
  algorithm: Algorithm;
  settings: Settings['qgis'];
  layers: Layer[];
  /** Of `MAP`. */
  crs?: string;
  openLayer(layer: Layer): Promise<LayerSpec>;
  saveFile(extension: string, content: Upload | string): Promise<string>;
}

export const PLAIN_NAME = /^[\p{L}\p{N}_][\p{L}\p{N}_ ]{0,99}$/u;
const FIELD_NAME = /^[\p{L}\p{N}_](?:[\p{L}\p{N}_:]| (?!-)|(?<! )-){0,99}$/u;

function epsgOf(name: string, text: string): string {
  const code = /CRS:?84$/.test(text) ? '4326' : /^(?:|.*EPSG[:/\d.]*[:/])(\d{4,6})$/i.exec(text.slice(0, 200))?.[1];
  if (!code) throw new InputFailure(name, phrase('processes.qgis.notEpsg', { name }));
  return `EPSG:${code}`;
}

function parsed(value: unknown): unknown {
  try {
    return typeof value === 'string' && value.trimStart().startsWith('{') ? JSON.parse(value) : value;
  } catch {
    return value;
  }
}

function crsOf(name: string, { crs }: Record<string, unknown>): string {
  return isObject(crs) && isObject(crs.properties) ? epsgOf(name, String(crs.properties.name)) : 'EPSG:4326';
}

async function layerValue(given: QgisParameter, value: unknown, context: ValueContext): Promise<LayerSpec> {
  const { name } = given;
  const json = parsed(value);
  if (isObject(json) && Array.isArray(json.features) && given.type !== 'raster') {
    const collection = {
      type: 'FeatureCollection',
      crs: { type: 'name', properties: { name: crsOf(name, json) } },
      features: json.features,
    };
    // A nested "crs" could be a link, which GDAL would follow.
    const text = JSON.stringify(collection, function (this: unknown, key, member) {
      return key === 'crs' && this !== collection && isObject(member) ? undefined : member;
    });
    return { name, provider: 'ogr', source: await context.saveFile('geojson', withoutMarkup(text)) };
  }
  const [, selected, query] = /^layer:([^?]*)\??(.*)$/s.exec(String(value)) ?? [];
  const candidates = fittingLayers(given, context.layers);
  const layer = candidates.find((one) =>
    [one.name, one.id, encodeURIComponent(one.name)].includes(selected ?? String(value)),
  );
  if (!layer) {
    const layers = quotedList(candidates.map((one) => one.name));
    const detail =
      layers.length > 0
        ? phrase('processes.qgis.notAmongLayers', { name, layers })
        : phrase('processes.qgis.notLayer', { name });
    throw new InputFailure(name, detail);
  }
  const options = new URLSearchParams(query?.replaceAll('+', '%2B'));
  const select = options.get('select') ?? undefined;
  const rect = options.get('rect')?.split(',').map(Number.parseFloat);
  if (select && !context.settings.allow_expressions) {
    throw new InputFailure(name, phrase('processes.qgis.expression', { name }));
  }
  if (rect && (rect.length !== 4 || !rect.every(Number.isFinite)))
    throw new InputFailure(name, phrase('processes.qgis.badRect', { name }));
  return { ...(await context.openLayer(layer)), select, rect };
}

/** From GeoJSON, or from WKT that may start with `CRS=...;` or `SRID=...;`. */
function wktWithCrs(name: string, value: unknown, context: ValueContext): { text: string; crs: string } {
  const json = parsed(value);
  if (isObject(json)) return { text: geoJsonToWkt(json.geometry ?? json) ?? '', crs: crsOf(name, json) };
  const [, prefix, text = ''] = /^(?:(?:CRS|SRID)=([^;]*);)?(.*)$/is.exec(String(value)) ?? [];
  return { text, crs: namedCrs(name, prefix, context) };
}

function namedCrs(name: string, text: string | undefined, context: ValueContext): string {
  return text ? epsgOf(name, text) : (context.crs ?? 'EPSG:4326');
}

function shapeValue({ name, type }: QgisParameter, value: unknown, context: ValueContext): string {
  const { text, crs } = wktWithCrs(name, value, context);
  try {
    const shape = parseWkt(text);
    if (type === 'geometry') return `CRS=${crs};${shape.wkt}`;
    if (shape.type === 'POINT' && shape.extent) return `${shape.extent.slice(0, 2).join(',')} [${crs}]`;
  } catch {
    // Said below.
  }
  throw new InputFailure(name, phrase('processes.qgis.notShape', { name, type }));
}

async function fileValue({ name, definition }: QgisParameter, file: Upload, context: ValueContext): Promise<string> {
  if (/<(OGRVRT|VRTDataset|GDAL_|OGRWFS|WCS_GDAL)/i.test((await file.read(0, 2 ** 16)).toString('latin1'))) {
    throw new InputFailure(name, phrase('processes.qgis.pointsToFiles', { name }));
  }
  return context.saveFile(/^\w+$/.exec(String(definition.extension))?.[0] ?? 'dat', file);
}

function matching(name: string, value: unknown, pattern: RegExp, otherwise: Phrase): unknown {
  if (pattern.test(String(value))) return value;
  throw new InputFailure(name, otherwise);
}

export async function qgisValue(given: QgisParameter, value: unknown, context: ValueContext): Promise<unknown> {
  const { name, type, definition } = given;
  if (Array.isArray(value)) return Promise.all(value.map((item) => qgisValue(given, item, context)));
  if (LAYER_TYPES.includes(type)) return layerValue(given, value, context);
  switch (type) {
    case 'enum':
      return definition.uses_static_strings ? value : (definition.options as unknown[]).indexOf(value);
    case 'field':
      return matching(name, value, FIELD_NAME, phrase('processes.qgis.notField', { name }));
    case 'string':
      return isBuiltIn(context.algorithm)
        ? matching(name, value, PLAIN_NAME, phrase('processes.qgis.notPlain', { name }))
        : value;
    case 'crs':
      return epsgOf(name, String(value));
    case 'datetime':
      return matching(name, value, /^\d[\d:T.+Z-]{3,40}$/, phrase('processes.qgis.notTime', { name }));
    case 'color':
      return matching(name, value, /^#?\w{3,30}$/, phrase('processes.qgis.notColour', { name }));
    case 'extent': {
      const { bbox, crs } = value as BoundingBox;
      const [minX, minY, maxX, maxY] = bbox;
      return `${minX},${maxX},${minY},${maxY} [${namedCrs(name, crs, context)}]`;
    }
    case 'point':
    case 'geometry':
      return shapeValue(given, value, context);
    case 'file':
      return fileValue(given, value as Upload, context);
    default:
      return value;
  }
}
