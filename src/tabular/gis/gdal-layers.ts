// The layers of a dataset that GDAL reads.

import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { phrase } from '../../messages/phrase.ts';
import { knownEncoding } from '../encoding.ts';
import type { FormatName } from '../formats.ts';
import { GrowingFile } from '../gdal/convert.ts';
import { type FlatLayout, flatRows, TO_FLATGEOBUF } from '../gdal/flat-rows.ts';
import { runGdal } from '../gdal/run.ts';
import type { Dataset } from '../gdal/task.ts';
import { type OpenedFile, pastLimit, type ReadOptions, unreadable } from '../table.ts';
import type { Upload } from '../upload.ts';
import { type Crs, horizontalPart, isDefined, requireGivenCrs, sridOf } from './crs.ts';
import { lookUpSrid } from './crs-lookup.ts';
import { geometryHeader, type Layer, stemOf } from './layers.ts';

export interface Field {
  name: string;
  type: string;
  subType?: string;
}

/** As `ogrinfo -json` gives it. */
export interface Description {
  name: string;
  featureCount?: number;
  fidColumnName?: string;
  fields: Field[];
  geometryFields: { name: string; type: string; coordinateSystem?: { projjson?: Crs } | null }[];
}

/** How one layer is read. */
export interface Selection {
  fields: Field[];
  /** For `ogr2ogr`. */
  args: string[];
  /** After the fields come further columns, each of which replaces the field at this index where it is not NULL. */
  overrides?: number[];
}

export interface GdalSource {
  format: FormatName;
  /** Shows the progress, and closes what reading it needs. */
  upload: Upload;
  dataset: Dataset;
  /** Of its texts, where GDAL leaves them as they are. */
  encoding?: string;
  /** `skip` where counting would read the whole file; `verify` where only the count shows that it is cut off. */
  count?: 'skip' | 'verify';
  /** Needed where a dataset has several layers. */
  select?(layer: Description): Selection;
}

const NUMBER_TYPES = ['Integer', 'Integer64', 'Real'];

function decoderFor(source: GdalSource, options: ReadOptions): FlatLayout['decode'] {
  const other = source.encoding ?? (options.encoding && knownEncoding(options.encoding));
  const prefersUtf8 = (source.encoding ?? 'utf-8') === 'utf-8';
  const decoder = other ? iconv.getDecoder(other as iconv.Encoding) : undefined;
  return (bytes) => {
    if (prefersUtf8 && isUtf8(bytes)) return bytes.toString();
    const text = decoder && decoder.write(bytes) + (decoder.end() ?? '');
    return text?.includes('\ufffd') ? undefined : text;
  };
}

function parseLayers(json: string, decode: FlatLayout['decode']): Description[] {
  const withDecodedNames = (key: string, value: unknown): unknown => {
    if (typeof value !== 'string' || !/name$/i.test(key)) return value;
    return decode(Buffer.from(value, 'latin1')) ?? value;
  };
  return JSON.parse(json, withDecodedNames).layers ?? [];
}

function crsOf(layer: Description | undefined): Crs | undefined {
  return horizontalPart(layer?.geometryFields[0]?.coordinateSystem?.projjson);
}

async function ownSrid(
  { dataset }: GdalSource,
  layer: Description,
  selection: Selection,
  options: ReadOptions,
): Promise<number | undefined> {
  const identify = async (args: string[]): Promise<Crs | undefined> => {
    const json = await runGdal({ kind: 'identify', dataset, args: [...selection.args, ...args] }, options);
    return crsOf(parseLayers(json, String)[0]);
  };
  let crs = crsOf(layer);
  // GDAL describes a .mif without its CRS, but copies it.
  if (!crs && dataset.driver === 'MapInfo File') crs = await identify([]);
  let srid = sridOf(crs);
  if (!srid && isDefined(crs) && crs.type !== 'EngineeringCRS') {
    srid = (await lookUpSrid(crs, options)) ?? sridOf(await identify(['-a_srs', JSON.stringify(crs)]));
  }
  if (!srid) requireGivenCrs(crs, options);
  return srid;
}

async function openGdalLayer(
  source: GdalSource,
  layer: Description,
  selection: Selection,
  options: ReadOptions,
): Promise<OpenedFile> {
  const { upload, dataset } = source;
  const { fields, args } = selection;
  const { limits } = options;
  if (fields.length > limits.columns) throw pastLimit(phrase('files.tooManyColumns'), limits, 'columns');
  const names = fields.map(({ name }) => name);
  const type = layer.geometryFields[0]?.type;
  const srid = type === undefined ? undefined : await ownSrid(source, layer, selection, options);
  const layout: FlatLayout = {
    fieldTypes: fields.map((field) => field.type),
    overrides: selection.overrides ?? [],
    numeric: fields.map((field) => NUMBER_TYPES.includes(field.type)),
    dimensions: type === undefined ? undefined : { hasZ: /ZM?$/.test(type), hasM: /M$/.test(type) },
    wantedType: options.geometryType,
    decode: decoderFor(source, options),
    limits,
  };
  // GDAL starts at once, so that it reads while the import is being planned.
  const converted = await GrowingFile.start({ dataset, args: [...TO_FLATGEOBUF, ...args], name: 'rows.fgb' }, options);
  upload.keep(converted);
  const { featureCount = 0 } = layer;
  const geometry = { index: names.length, srid: srid ?? options.source_srid, isCertain: srid !== undefined };
  return {
    detected: { format: source.format, encoding: source.encoding },
    headers: type === undefined ? names : [...names, geometryHeader(names)],
    geometry: type === undefined ? undefined : geometry,
    async *rows() {
      let count = 0;
      for await (const rows of flatRows(converted.chunks(), layout)) {
        count += rows.length;
        if (featureCount > 0) upload.showProgress(count / featureCount);
        yield rows;
      }
      if (source.count === 'verify' && count < featureCount) throw unreadable(phrase('gis.damaged'));
    },
  };
}

export async function describeLayers(source: GdalSource, options: ReadOptions): Promise<Description[]> {
  const args = source.count === 'skip' ? ['-nocount'] : [];
  const json = await runGdal({ kind: 'describe', dataset: source.dataset, args }, options);
  return parseLayers(json, decoderFor(source, options));
}

export function gdalLayer(source: GdalSource, layer: Description, selection: Selection, options: ReadOptions): Layer {
  return {
    name: source.select ? layer.name : stemOf(source.upload.name),
    aliases: source.select ? [] : [source.upload.name, layer.name],
    headers: selection.fields.map(({ name }) => name),
    geometryType: layer.geometryFields[0]?.type,
    isEmpty: layer.featureCount === 0,
    open: () => openGdalLayer(source, layer, selection, options),
  };
}

export async function gdalLayers(source: GdalSource, options: ReadOptions): Promise<Layer[]> {
  const layers = await describeLayers(source, options);
  return layers.map((layer) =>
    gdalLayer(source, layer, source.select?.(layer) ?? { fields: layer.fields, args: [] }, options),
  );
}
