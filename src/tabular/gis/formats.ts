// The rows of the table of formats that stand for GIS files and archives.

import { phrase } from '../../messages/phrase.ts';
import { gzipLayers, zipLayers } from '../archives/open.ts';
import { zipEntries } from '../archives/zip.ts';
import type { Format } from '../formats.ts';
import { isGeoJsonLines, openGeoJsonLines } from '../geojson/lines.ts';
import { isOds, openOds } from '../ods/table.ts';
import type { Probe } from '../probe.ts';
import { type ReadOptions, unreadable } from '../table.ts';
import type { Upload } from '../upload.ts';
import { flatGeobufLayers, geoPackageLayers, mapInfoLayers } from './datasets.ts';
import { dxfLayers } from './dxf.ts';
import { GPX } from './gpx.ts';
import { KML } from './kml.ts';
import { type Layer, openLayer } from './layers.ts';
import { shapefileLayers } from './shapefile.ts';
import { xmlLayers } from './xml-layers.ts';

const START_BYTES = 16 * 1024;
const DXF_START = /^\s*(999[ \r]*\n.*\r?\n\s*)*0[ \r]*\nSECTION\s/;
const TAB_START = /^\s*!table\s+!version/i;
const MIF_START = /^\s*version\s+\d+\s+(charset|delimiter|coordsys|columns)\s/i;
const WORKBOOK_PART = /\[Content_Types\]\.xml|_rels\/\.rels|xl\/(workbook\.xml|worksheets\/|_rels\/)|docProps\//i;

function withLayers(list: (upload: Upload, options: ReadOptions) => Promise<Layer[]>): Pick<Format, 'layers' | 'open'> {
  return {
    layers: (probe, options) => list(probe.upload, options),
    open: async (probe, options) => openLayer(await list(probe.upload, options), options),
  };
}

/** The start of a file, well enough to find words of ASCII in it, whatever its encoding. */
async function startOf({ upload }: Probe): Promise<string> {
  const bytes = await upload.read(0, START_BYTES);
  return bytes.toString('latin1').replace(/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)|\0/g, '');
}

async function hasXmlRoot(probe: Probe, name: string): Promise<boolean> {
  const text = await startOf(probe);
  if (!text.trimStart().startsWith('<')) return false;
  return /<(?:\w+:)?(\w+)/.exec(text.replace(/<!--.*?-->/gs, ''))?.[1] === name;
}

/** A workbook is a zip too. Where the list of entries is lost, the first entry's name tells. */
async function isPlainZip(probe: Probe): Promise<boolean> {
  if (!probe.hasSignature('504b0304') && !probe.hasSignature('504b0506')) return false;
  return zipEntries(probe.upload).then(
    (entries) => !entries.some(({ path }) => /^(\[Content_Types\]\.xml|_rels\/\.rels|xl\/workbook\.xml)$/i.test(path)),
    () => !WORKBOOK_PART.test(probe.head.toString('latin1', 0, 100)),
  );
}

/** Other SQLite databases lack the mark. A GeoPackage that lacks it still starts with its own tables. */
async function isGeoPackage(probe: Probe): Promise<boolean> {
  if (!probe.hasSignature('53514c69746520666f726d6174')) return false;
  return probe.head.toString('latin1', 68, 70) === 'GP' || (await startOf(probe)).includes('gpkg_');
}

export type GisFormatName =
  | 'gpkg'
  | 'shapefile'
  | 'flatgeobuf'
  | 'ods'
  | 'zip'
  | 'gzip'
  | 'kml'
  | 'gpx'
  | 'dxf'
  | 'mapinfo'
  | 'filegdb'
  | 'geojsonl';

export const GIS_FORMATS: Readonly<Record<GisFormatName, Format>> = {
  gpkg: {
    title: 'GeoPackage',
    extensions: ['.gpkg'],
    mediaTypes: ['application/geopackage+sqlite3'],
    settings: ['source_layer'],
    recognises: isGeoPackage,
    ...withLayers((upload, options) => geoPackageLayers(upload, options)),
  },
  // Its files come in a zip. One that comes alone is recognised so that the message can name what is missing.
  shapefile: {
    title: 'Shapefile',
    extensions: ['.shp', '.shx', '.dbf', '.prj', '.cpg', '.cst'],
    mediaTypes: ['application/x-zipped-shp'],
    settings: ['source_layer', 'encoding'],
    recognises: (probe) => probe.hasSignature('0000270a'),
    ...withLayers((upload, options) => shapefileLayers(upload, new Map([['.shp', upload]]), options)),
  },
  flatgeobuf: {
    title: 'FlatGeobuf',
    extensions: ['.fgb'],
    mediaTypes: ['application/flatgeobuf'],
    settings: [],
    recognises: (probe) => probe.hasSignature('66676203'),
    ...withLayers((upload, options) => flatGeobufLayers(upload, options)),
  },
  ods: {
    title: 'OpenDocument (.ods)',
    extensions: ['.ods'],
    mediaTypes: ['application/vnd.oasis.opendocument.spreadsheet'],
    settings: ['sheet'],
    recognises: (probe) => isOds(probe),
    open: (probe, options) => openOds(probe.upload, options),
  },
  zip: {
    title: 'zip',
    isArchive: true,
    extensions: ['.zip'],
    mediaTypes: ['application/zip'],
    settings: ['source_layer'],
    recognises: isPlainZip,
    ...withLayers((upload, options) => zipLayers(upload, options)),
  },
  gzip: {
    title: 'gzip',
    isArchive: true,
    extensions: ['.gz'],
    mediaTypes: ['application/gzip'],
    settings: ['source_layer'],
    recognises: (probe) => probe.hasSignature('1f8b'),
    ...withLayers((upload, options) => gzipLayers(upload, options)),
  },
  kml: {
    title: 'KML',
    extensions: ['.kml', '.kmz'],
    mediaTypes: ['application/vnd.google-earth.kml+xml', 'application/vnd.google-earth.kmz'],
    settings: ['source_layer', 'encoding'],
    recognises: (probe) => hasXmlRoot(probe, 'kml'),
    ...withLayers((upload, options) => xmlLayers(upload, KML, options)),
  },
  gpx: {
    title: 'GPX',
    extensions: ['.gpx'],
    mediaTypes: ['application/gpx+xml'],
    settings: ['source_layer', 'encoding'],
    recognises: (probe) => hasXmlRoot(probe, 'gpx'),
    ...withLayers((upload, options) => xmlLayers(upload, GPX, options)),
  },
  dxf: {
    title: 'DXF',
    extensions: ['.dxf'],
    mediaTypes: ['image/vnd.dxf'],
    settings: ['source_layer'],
    recognises: async (probe) => DXF_START.test(await startOf(probe)),
    ...withLayers((upload, options) => dxfLayers(upload, options)),
  },
  mapinfo: {
    title: 'MapInfo',
    extensions: ['.tab', '.dat', '.map', '.id', '.ind', '.mif', '.mid'],
    mediaTypes: [],
    settings: ['source_layer', 'encoding'],
    recognises: (probe) => [TAB_START, MIF_START].some((start) => start.test(probe.head.toString('latin1'))),
    ...withLayers(async (upload, options) => {
      const extension = TAB_START.test((await upload.read(0, 100)).toString('latin1')) ? '.tab' : '.mif';
      return mapInfoLayers(upload, new Map([[extension, upload]]), options);
    }),
  },
  filegdb: {
    title: 'File Geodatabase',
    extensions: [],
    mediaTypes: [],
    settings: ['source_layer'],
    recognises: (probe) => probe.hasSignature('03000000') && /\.gdbtabl[ex]$/i.test(probe.upload.name),
    open: () => Promise.reject(unreadable(phrase('gis.zipTheFolder'))),
  },
  geojsonl: {
    title: 'GeoJSON Lines',
    extensions: ['.geojsonl', '.geojsons', '.ndjson', '.jsonl'],
    mediaTypes: ['application/geo+json-seq'],
    settings: ['encoding'],
    recognises: async (probe) => isGeoJsonLines(await startOf(probe)),
    open: async (probe, options) => openGeoJsonLines(probe.upload, await probe.encoding(), options.limits),
  },
};
