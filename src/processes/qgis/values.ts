// Turns a client's inputs into QGIS's parameters. No text of a client ever becomes a path, a datasource or an option.
import { isObject } from '../../common/json.ts';
import { quoted } from '../../common/text.ts';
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
  if (!code) throw new InputFailure(name, 'must name its CRS by an EPSG code, such as EPSG:4326.');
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
    const names =
      candidates.length > 0
        ? `one of ${quoted(candidates.map((one) => one.name))}`
        : 'the name of a layer of the project given as MAP';
    throw new InputFailure(name, `must be ${names}, or a GeoJSON FeatureCollection.`);
  }
  const options = new URLSearchParams(query?.replaceAll('+', '%2B'));
  const [select, rect] = [options.get('select') ?? undefined, options.get('rect')?.split(',').map(Number.parseFloat)];
  if (select && !context.settings.allow_expressions) {
    throw new InputFailure(name, 'holds an expression. The operator can allow those with [qgis] allow_expressions.');
  }
  if (rect && (rect.length !== 4 || !rect.every(Number.isFinite)))
    throw new InputFailure(name, 'has a "rect" that is not four numbers.');
  return { ...(await context.openLayer(layer)), select, rect };
}

function shapeValue({ name, type }: QgisParameter, value: unknown, context: ValueContext): string {
  const json = parsed(value);
  const [, prefix, text = ''] =
    /^(?:(?:CRS|SRID)=([^;]*);)?(.*)$/is.exec(
      isObject(json) ? (geoJsonToWkt(json.geometry ?? json) ?? '') : String(value),
    ) ?? [];
  const crs = isObject(json) ? crsOf(name, json) : prefix ? epsgOf(name, prefix) : (context.crs ?? 'EPSG:4326');
  try {
    const shape = parseWkt(text);
    if (type === 'geometry') return `CRS=${crs};${shape.wkt}`;
    if (shape.type === 'POINT' && shape.extent) return `${shape.extent.slice(0, 2)} [${crs}]`;
  } catch {
    // Said below.
  }
  throw new InputFailure(name, `must be a ${type}, as GeoJSON or WKT.`);
}

async function fileValue({ name, definition }: QgisParameter, file: Upload, context: ValueContext): Promise<string> {
  if (/<(OGRVRT|VRTDataset|GDAL_|OGRWFS|WCS_GDAL)/i.test((await file.read(0, 2 ** 16)).toString('latin1'))) {
    throw new InputFailure(name, 'is a file that points to other files, which is not accepted.');
  }
  return context.saveFile(/^\w+$/.exec(String(definition.extension))?.[0] ?? 'dat', file);
}

function matching(name: string, value: unknown, pattern: RegExp, form: string): unknown {
  if (pattern.test(String(value))) return value;
  throw new InputFailure(name, `must be ${form}.`);
}

export async function qgisValue(given: QgisParameter, value: unknown, context: ValueContext): Promise<unknown> {
  const { name, type, definition } = given;
  if (Array.isArray(value)) return Promise.all(value.map((item) => qgisValue(given, item, context)));
  if (LAYER_TYPES.includes(type)) return layerValue(given, value, context);
  switch (type) {
    case 'enum':
      return definition.uses_static_strings ? value : (definition.options as unknown[]).indexOf(value);
    case 'field':
      return matching(name, value, FIELD_NAME, 'the plain name of a field');
    case 'string':
      return isBuiltIn(context.algorithm)
        ? matching(name, value, PLAIN_NAME, 'only letters, digits, spaces and _')
        : value;
    case 'crs':
      return epsgOf(name, String(value));
    case 'datetime':
      return matching(name, value, /^\d[\d:T.+Z-]{3,40}$/, 'an ISO date or time');
    case 'color':
      return matching(name, value, /^#?\w{3,30}$/, 'a colour such as #ff0000');
    case 'extent': {
      const { bbox, crs } = value as BoundingBox;
      return `${[bbox[0], bbox[2], bbox[1], bbox[3]]} [${crs ? epsgOf(name, crs) : (context.crs ?? 'EPSG:4326')}]`;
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
