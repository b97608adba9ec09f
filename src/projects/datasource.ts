import { extname, resolve } from 'node:path';
import type { Connection } from '../database/database.ts';
import { type Phrase, phrase } from '../messages/phrase.ts';
import type { FileSource, LayerSource, PostgresSource } from './project.ts';
import type { LayerFiles } from './repository-file.ts';

const CONNECTION_KEYS = [
  'service',
  'host',
  'port',
  'dbname',
  'user',
  'password',
  'sslmode',
  'sslrootcert',
  'channel_binding',
  'require_auth',
  'authcfg',
  'session_role',
] as const;
const DRIVERS: Record<string, FileSource['driver']> = {
  '.gpkg': 'GPKG',
  '.shp': 'ESRI Shapefile',
  '.fgb': 'FlatGeobuf',
  '.geojson': 'GeoJSON',
  '.json': 'GeoJSON',
};
const KEY = /\s*(\w+)\s*=/y;
const VALUE = /'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)"|([^\s'"]\S*|)/sy;
const GEOMETRY_COLUMN = /\s*\(((?:[^)\\]|\\.)*)\)/sy;

/** Reads the `key=value` text in which QGIS keeps a PostgreSQL layer. Undefined when it is not in that form. */
function readPairs(text: string): Map<string, string> | undefined {
  const pairs = new Map<string, string>();
  let at = 0;
  const take = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = at;
    const found = pattern.exec(text);
    if (!found) return undefined;
    at = pattern.lastIndex;
    return found[3] ?? (found[1] ?? found[2] ?? '').replace(/\\(['"\\)])/g, '$1');
  };
  for (let key = take(KEY); key !== undefined; key = take(KEY)) {
    if (key === 'sql') return pairs.set(key, text.slice(at).trim());
    let value = take(VALUE);
    if (key === 'table' && value !== undefined) {
      if (text[at] === '.') {
        at++;
        pairs.set('schema', value);
        value = take(VALUE);
      }
      pairs.set('geometryColumn', take(GEOMETRY_COLUMN) ?? '');
    }
    if (value === undefined) return undefined;
    pairs.set(key, value);
  }
  return text.slice(at).trim() === '' ? pairs : undefined;
}

function readKeys(text: string): string[] {
  return [...text.matchAll(/\s*"((?:[^"]|"")*)"|([^,]+)/g)].map(
    ([, quoted, bare]) => quoted?.replaceAll('""', '"') ?? (bare as string).trim(),
  );
}

export function parsePostgresSource(text: string): PostgresSource | undefined {
  const pairs = readPairs(text);
  const table = pairs?.get('table');
  if (!pairs || !table) return undefined;
  const connection: Connection = {};
  for (const key of CONNECTION_KEYS) if (pairs.get(key)) connection[key] = pairs.get(key);
  return {
    kind: 'postgres',
    connection,
    schema: pairs.get('schema') ?? '',
    table,
    isQuery: /^\s*\(/.test(table) && table.trimEnd().endsWith(')'),
    keys: readKeys(pairs.get('key') ?? ''),
    geometryColumn: pairs.get('geometryColumn') || undefined,
    srid: /^[1-9]\d*$/.test(pairs.get('srid') ?? '') ? Number(pairs.get('srid')) : undefined,
    geometryType: pairs.get('type') || undefined,
    filter: pairs.get('sql') || undefined,
  };
}

function parseWebSource(text: string): LayerSource {
  const query = new URLSearchParams(text.replaceAll('+', '%2B'));
  const url = query.get('url') ?? '';
  const unsupported = (reason: Phrase): LayerSource => ({ kind: 'unsupported', provider: 'wms', reason });
  if (!/^https?:\/\//i.test(url)) return unsupported(phrase('projects.source.notWeb'));
  if (['authcfg', 'username', 'password'].some((key) => query.get(key)) || /^https?:\/\/[^/]*@/i.test(url)) {
    return unsupported(phrase('projects.source.needsLogin'));
  }
  const zoom = (key: string): number | undefined => (query.get(key) ? Number(query.get(key)) : undefined);
  if (query.get('type') === 'xyz') return { kind: 'xyz', url, minZoom: zoom('zmin'), maxZoom: zoom('zmax') };
  if (query.has('tileMatrixSet')) return unsupported(phrase('projects.source.wmts'));
  const format = query.get('format') ?? undefined;
  const crs = query.get('crs') ?? undefined;
  return { kind: 'wms', url, layers: query.getAll('layers'), styles: query.getAll('styles'), format, crs };
}

/** Reads `path|key=value|...`. The filter comes last, and may itself hold a `|`. */
function parseFileSource(text: string, folder: string): LayerSource {
  const [start = '', ...filters] = text.split('|subset=');
  const [path = '', ...pairs] = start.split('|');
  const option = (key: string): string | undefined =>
    pairs.find((pair) => pair.startsWith(`${key}=`))?.slice(key.length + 1);
  const driver = DRIVERS[extname(path).toLowerCase()];
  if (!driver) return { kind: 'unsupported', provider: 'ogr', reason: phrase('drawing.fileFormat') };
  return {
    kind: 'file',
    path: resolve(folder, path),
    driver,
    layerName: option('layername'),
    filter: filters.join('|subset=') || undefined,
    geometryType: option('geometrytype'),
  };
}

export function parseSource(provider: string, text: string, { folder }: LayerFiles): LayerSource {
  if (provider === 'ogr') return parseFileSource(text, folder);
  if (provider === 'gdal') return { kind: 'unsupported', provider, reason: phrase('drawing.raster') };
  if (provider === 'wms') return parseWebSource(text);
  if (provider !== 'postgres') {
    const reason = phrase('projects.source.otherProvider', { provider: provider || '?' });
    return { kind: 'unsupported', provider, reason };
  }
  return parsePostgresSource(text) ?? { kind: 'unsupported', provider, reason: phrase('projects.source.unreadable') };
}
