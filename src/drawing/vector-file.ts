// The features of a layer's own file. GDAL is shown only the files that lie inside the repository.

import { statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { dirname, extname } from 'node:path';
import type { Feature, FeatureCollection, Geometry } from 'geojson';
import { Cache } from '../common/cache.ts';
import { Failure } from '../common/failure.ts';
import { phrase } from '../messages/phrase.ts';
import type { Extent, FileSource, Layer, Project } from '../projects/project.ts';
import { fileInside } from '../projects/repository-file.ts';
import { decodeText } from '../projects/source-file.ts';
import { convertWithGdal } from '../tabular/gdal/convert.ts';
import type { RunOptions } from '../tabular/gdal/run.ts';
import type { Dataset } from '../tabular/gdal/task.ts';
import { Upload } from '../tabular/upload.ts';

export interface FileFeature {
  properties: Record<string, unknown>;
  /** GeoJSON in EPSG:4326. As text it takes a third of the memory. */
  geometry: string;
  box: Extent;
}

const MOST_MEGABYTES = 32;
const SHAPEFILE_PARTS = ['.shx', '.dbf', '.prj', '.cpg'];
const KEPT_MS = 600_000;
const KEPT_LAYERS = 12;

const known = new Cache<string, FileFeature[] | Failure>(KEPT_MS, KEPT_LAYERS);

/** The real paths of the file and its companions, by extension. Empty if the file itself may not be read. */
export function partsOf(project: Project, { path, driver }: FileSource): Map<string, string> {
  const repository = dirname(project.path);
  const main = fileInside(repository, path);
  if (!main) return new Map();
  const parts = new Map([[extname(path).toLowerCase(), main]]);
  const stem = path.slice(0, -extname(path).length);
  for (const extension of driver === 'ESRI Shapefile' ? SHAPEFILE_PARTS : []) {
    const part = fileInside(repository, stem + extension) ?? fileInside(repository, stem + extension.toUpperCase());
    if (part) parts.set(extension, part);
  }
  return parts;
}

function conversionArguments({ crs }: Layer, { driver, layerName, filter }: FileSource): string[] {
  // As in QGIS, the layer's CRS comes before the file's.
  const ownCrs = crs?.authid.startsWith('EPSG:') ? crs.authid : crs?.proj4;
  return [
    ['-f', 'GeoJSON', '-t_srs', 'EPSG:4326', '-dim', 'XY', '-nlt', 'CONVERT_TO_LINEAR'],
    ['-lco', 'WRITE_BBOX=YES', '-lco', 'COORDINATE_PRECISION=8'],
    ownCrs ? ['-s_srs', ownCrs] : [],
    filter ? ['-where', filter] : [],
    // The other formats hold one layer, which GDAL names after the file.
    driver === 'GPKG' && layerName ? [layerName] : [],
  ].flat();
}

async function convert(layer: Layer, source: FileSource, parts: Map<string, string>, run: RunOptions): Promise<Buffer> {
  const opened: Upload[] = [];
  try {
    const dataset: Dataset = {
      driver: source.driver,
      path: `layer${extname(source.path).toLowerCase()}`,
      files: {},
      // A file that is open in QGIS says that it has a write-ahead log, which GDAL is not shown.
      openOptions: source.driver === 'GPKG' ? ['IMMUTABLE=YES'] : [],
    };
    for (const [extension, path] of parts) {
      const part = await Upload.of(extension, await open(path));
      opened.push(part);
      dataset.files[`layer${extension}`] = part.place;
    }
    const conversion = { dataset, args: conversionArguments(layer, source), name: 'layer.geojson' };
    const limits = { ...run.limits, unpacked_bytes: MOST_MEGABYTES * 2 ** 20 };
    const output = await convertWithGdal(conversion, { ...run, limits });
    opened.push(output);
    return await output.read(0, output.size);
  } finally {
    await Promise.all(opened.map((file) => file.close()));
  }
}

function featuresOf(bytes: Buffer, { geometryType }: FileSource): FileFeature[] {
  const { features } = JSON.parse(decodeText(bytes)) as FeatureCollection<Geometry | null>;
  const kindOf = (type: string): string | undefined => /Point|Line|Polygon/.exec(type)?.[0];
  const wanted = kindOf(geometryType ?? '');
  const isDrawn = ({ geometry, bbox }: Feature<Geometry | null>): boolean =>
    !!geometry && !!bbox && (!wanted || kindOf(geometry.type) === wanted);
  return features.filter(isDrawn).map(({ properties, geometry, bbox }) => ({
    properties: properties ?? {},
    geometry: JSON.stringify(geometry),
    box: bbox as Extent,
  }));
}

/** A file that is too large or damaged stays so until it changes, so that failure is kept like a result. */
function lastingFailure(error: unknown): Failure {
  if (error instanceof Failure && error.code === 'limit_exceeded') {
    return new Failure('limit_exceeded', phrase('drawing.fileTooLarge', { megabytes: MOST_MEGABYTES }));
  }
  if (error instanceof Failure && error.code !== 'unreadable_file') throw error;
  const cause = error instanceof Failure ? error.cause : error;
  return new Failure('unreadable_file', phrase('drawing.fileUnreadable'), { cause });
}

/** All the features that have a shape, with all their fields. */
export async function readVectorFile(project: Project, layer: Layer, run: RunOptions): Promise<FileFeature[]> {
  const source = layer.source as FileSource;
  const parts = partsOf(project, source);
  if (parts.size === 0) throw new Failure('layer_not_found', phrase('drawing.noFile'));
  const stamps = [...parts.values()].map((path) => {
    const { size, mtimeMs } = statSync(path);
    return [path, size, mtimeMs];
  });
  const outcome = await known.get(JSON.stringify([source, layer.crs, stamps]), () =>
    convert(layer, source, parts, run)
      .then((bytes) => featuresOf(bytes, source))
      .catch(lastingFailure),
  );
  if (outcome instanceof Failure) throw outcome;
  return outcome;
}
