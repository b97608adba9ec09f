// What GDAL must be told for each of its formats. A dataset's files get names of ours, whatever the user called them.

import { excerpt } from '../../common/text.ts';
import { phrase } from '../../messages/phrase.ts';
import type { Dataset, Driver } from '../gdal/task.ts';
import { type ReadOptions, unreadable } from '../table.ts';
import type { Upload } from '../upload.ts';
import { type Description, type Field, type GdalSource, gdalLayers, type Selection } from './gdal-layers.ts';
import type { Layer } from './layers.ts';

/** The files of one dataset, by their extension in lower case, or by their name in a folder. */
export type Parts = ReadonlyMap<string, Upload>;

/** Tables in which QGIS keeps styles and projects. */
const QGIS_TABLES = ['layer_styles', 'qgis_projects'];

export function singleFile(driver: Driver, path: string, upload: Upload): Dataset {
  return { driver, path, files: { [path]: upload.place } };
}

export function filesOf(parts: Parts, prefix: string): Dataset['files'] {
  return Object.fromEntries([...parts].map(([name, part]) => [prefix + name, part.place]));
}

export function requireParts(main: Upload, parts: Parts, extensions: string[]): void {
  const missing = extensions.filter((extension) => !parts.has(extension));
  if (missing.length === 0) return;
  throw unreadable(phrase('gis.missingParts', { name: excerpt(main.name), count: missing.length, missing }));
}

/** GDAL keeps a layer's key apart from its fields, but to a user it is a column like the others. */
function keyOf({ fidColumnName: name, fields }: Description): Field[] {
  return name && !fields.some((field) => field.name === name) ? [{ name, type: 'Integer64' }] : [];
}

/**
 * SQLite lets any column hold any text, which GDAL would turn into 0 or NULL. So dates and integers are read as text,
 * and each column of real numbers or booleans has a second one, for the values that are neither.
 */
function selectFromGeoPackage(layer: Description): Selection {
  const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;
  const fields = [...keyOf(layer), ...layer.fields];
  const columns: string[] = [];
  const misfits = new Map<number, string>();
  for (const [at, { name, type, subType }] of fields.entries()) {
    const column = quoted(name);
    const text = `CAST(${column} AS TEXT)`;
    columns.push(/^(Date|Integer)/.test(type) && subType !== 'Boolean' ? text : column);
    if (type === 'Real') misfits.set(at, `CASE WHEN typeof(${column}) <> 'real' THEN ${text} END`);
    if (subType === 'Boolean') misfits.set(at, `CASE WHEN ${column} NOT IN (0, 1) THEN ${text} END`);
  }
  const named = [...columns, ...misfits.values()].map((column, at) => `${column} AS column_${at}`);
  const geometry = layer.geometryFields.slice(0, 1).map(({ name }) => quoted(name));
  return {
    fields: fields.map((field) => (field.type === 'Date' ? { ...field, type: 'String' } : field)),
    overrides: [...misfits.keys()],
    args: ['-sql', `SELECT ${[...named, ...geometry].join(', ')} FROM ${quoted(layer.name)}`],
  };
}

function selectFromGeodatabase(layer: Description): Selection {
  const quoted = (name: string): string => `"${name.replaceAll('"', '\\"')}"`;
  const key = keyOf(layer);
  const columns = [...key.map(({ name }) => `CAST(FID AS bigint) AS ${quoted(name)}`), '*'];
  return {
    fields: [...key, ...layer.fields].map((field) =>
      field.type === 'DateTime' ? { ...field, type: 'GeodatabaseTime' } : field,
    ),
    args: ['-dialect', 'OGRSQL', '-sql', `SELECT ${columns.join(', ')} FROM ${quoted(layer.name)}`],
  };
}

export async function geoPackageLayers(upload: Upload, options: ReadOptions): Promise<Layer[]> {
  // A file that was copied while it was open says that it has a write-ahead log, which cannot be made here.
  const dataset = { ...singleFile('GPKG', 'layers.gpkg', upload), openOptions: ['IMMUTABLE=YES'] };
  const source: GdalSource = { format: 'gpkg', upload, dataset, select: selectFromGeoPackage };
  const layers = await gdalLayers(source, options).catch((error: Error) => {
    // That is all that GDAL says of a sound GeoPackage which holds only rasters.
    if (String(error.cause).includes('not recognized as a supported')) return [];
    throw error;
  });
  return layers.filter(({ name }) => !QGIS_TABLES.includes(name));
}

export function flatGeobufLayers(upload: Upload, options: ReadOptions): Promise<Layer[]> {
  const dataset = singleFile('FlatGeobuf', 'layer.fgb', upload);
  return gdalLayers({ format: 'flatgeobuf', upload, dataset, count: 'verify' }, options);
}

export function mapInfoLayers(main: Upload, parts: Parts, options: ReadOptions): Promise<Layer[]> {
  const isInterchange = main === parts.get('.mif');
  if (isInterchange) requireParts(main, parts, ['.mid']);
  else requireParts(main, parts, parts.has('.map') || parts.has('.id') ? ['.dat', '.map', '.id'] : ['.dat']);
  const path = isInterchange ? 'layer.mif' : 'layer.tab';
  const dataset: Dataset = { driver: 'MapInfo File', path, files: filesOf(parts, 'layer') };
  return gdalLayers({ format: 'mapinfo', upload: main, dataset, count: isInterchange ? 'skip' : undefined }, options);
}

export function geodatabaseLayers(main: Upload, parts: Parts, options: ReadOptions): Promise<Layer[]> {
  const dataset: Dataset = { driver: 'OpenFileGDB', path: 'layers.gdb', files: filesOf(parts, 'layers.gdb/') };
  return gdalLayers({ format: 'filegdb', upload: main, dataset, select: selectFromGeodatabase }, options);
}
