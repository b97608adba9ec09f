import { quotedList, setting } from '../../common/citing.ts';
import { phrase } from '../../messages/phrase.ts';
import type { Encoding } from '../encoding.ts';
import type { Dataset } from '../gdal/task.ts';
import { headerKey } from '../headers.ts';
import { type FileWarning, type OpenedFile, type ReadOptions, unreadable } from '../table.ts';
import type { Upload } from '../upload.ts';
import { filesOf, type Parts, requireParts } from './datasets.ts';
import { type DbfHeader, dbfEncoding, dbfHeader } from './dbf.ts';
import { gdalLayers } from './gdal-layers.ts';
import type { Layer } from './layers.ts';

const HEADER_BYTES = 100;
const INDEX_ENTRY_BYTES = 8;
const NAME_LENGTH = 10;

/** A .shp and a .shx both state their length, in words of two bytes. */
async function isWhole(part: Upload): Promise<boolean> {
  const header = await part.read(0, HEADER_BYTES);
  return header.length === HEADER_BYTES && header.readUInt32BE(24) * 2 <= part.size;
}

async function checkedTableHeader(shp: Upload, parts: Parts): Promise<DbfHeader> {
  requireParts(shp, parts, ['.shx', '.dbf']);
  const shx = parts.get('.shx') as Upload;
  const header = await dbfHeader(parts.get('.dbf') as Upload);
  if (!header || !(await isWhole(shp)) || !(await isWhole(shx))) throw unreadable(phrase('gis.damaged'));
  const shapes = Math.floor((shx.size - HEADER_BYTES) / INDEX_ENTRY_BYTES);
  if (shapes !== header.records) throw unreadable(phrase('gis.partsDiffer', { shapes, rows: header.records }));
  return header;
}

/** For each expected field that the file lacks, the name that this header may have been cut from. */
function fullNamesOf(header: string, headers: readonly string[], options: ReadOptions): string[] {
  const isCut = header.length === NAME_LENGTH || Buffer.byteLength(header) === NAME_LENGTH;
  if (!isCut || options.expectedHeaders.some((name) => headerKey(name) === headerKey(header))) return [];
  const keys = new Set(headers.map(headerKey));
  const lacking = (options.expectedFields ?? []).filter((names) => !names.some((name) => keys.has(headerKey(name))));
  const isCutFrom = (name: string): boolean => headerKey(name.slice(0, header.length)) === headerKey(header);
  return lacking.flatMap((names) => names.find(isCutFrom) ?? []);
}

/** Writers number the names that are alike when cut, and then nothing tells which is which. */
function hasNumberedTwin(header: string, headers: readonly string[]): boolean {
  const start = header.slice(0, NAME_LENGTH - 2);
  return headers.some((other) => other !== header && other.startsWith(start) && /\d$/.test(other));
}

function uncut(
  header: string,
  headers: readonly string[],
  options: ReadOptions,
): { name: string; warning?: FileWarning } {
  const names = fullNamesOf(header, headers, options);
  const [name] = names;
  if (name === undefined) return { name: header };
  if (names.length === 1 && !hasNumberedTwin(header, headers)) {
    return { name, warning: { code: 'cut_name', reason: phrase('gis.cutName', { header, name }) } };
  }
  const reason = phrase('gis.doubtfulName', { header, names: quotedList(names), setting: setting('columns') });
  return { name: header, warning: { code: 'doubtful_name', reason } };
}

function withUncutNames(layer: Layer, encoding: Encoding, options: ReadOptions): Layer {
  const columns = (layer.headers ?? []).map((header, _, all) => uncut(header, all, options));
  const headers = columns.map(({ name }) => name);
  const warnings = [...(encoding.warnings ?? []), ...columns.flatMap(({ warning }) => warning ?? [])];
  async function open(): Promise<OpenedFile> {
    const file = await layer.open();
    return { ...file, headers: file.headers.map((header, at) => headers[at] ?? header), warnings };
  }
  return { ...layer, headers, open };
}

export async function shapefileLayers(shp: Upload, parts: Parts, options: ReadOptions): Promise<Layer[]> {
  const encoding = await dbfEncoding(parts, await checkedTableHeader(shp, parts), options.encoding);
  const dataset: Dataset = {
    driver: 'ESRI Shapefile',
    path: 'layer.shp',
    files: filesOf(parts, 'layer'),
    // Texts come as they are, and whole numbers of 19 digits stay integers.
    openOptions: ['ENCODING=', 'ADJUST_TYPE=YES'],
  };
  const layers = await gdalLayers({ format: 'shapefile', upload: shp, dataset, encoding: encoding.name }, options);
  return layers.map((layer) => withUncutNames(layer, encoding, options));
}
