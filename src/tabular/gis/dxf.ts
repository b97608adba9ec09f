import { phrase } from '../../messages/phrase.ts';
import { runGdal } from '../gdal/run.ts';
import { type ReadOptions, unreadable } from '../table.ts';
import type { Upload } from '../upload.ts';
import { singleFile } from './datasets.ts';
import { describeLayers, type GdalSource, gdalLayer } from './gdal-layers.ts';
import { ALL_LAYERS, type Layer } from './layers.ts';

const END_BYTES = 1024;
const MOST_LAYERS = 1000;

async function drawingLayers({ dataset }: GdalSource, options: ReadOptions): Promise<string[]> {
  const args = ['-features', '-sql', `SELECT DISTINCT Layer FROM entities LIMIT ${MOST_LAYERS}`];
  const json = Buffer.from(await runGdal({ kind: 'describe', dataset, args }, options), 'latin1').toString();
  const features: { properties: { Layer?: string } }[] = JSON.parse(json).layers[0]?.features ?? [];
  return features.flatMap(({ properties }) => properties.Layer ?? []);
}

/** The whole drawing, with each entity's layer as a column, and on request each of those layers alone. */
export async function dxfLayers(upload: Upload, options: ReadOptions): Promise<Layer[]> {
  const end = await upload.read(Math.max(0, upload.size - END_BYTES), END_BYTES);
  if (!end.includes('EOF')) throw unreadable(phrase('gis.damaged'));
  const source: GdalSource = { format: 'dxf', upload, dataset: singleFile('DXF', 'layer.dxf', upload), count: 'skip' };
  const [entities] = await describeLayers(source, options);
  if (!entities) return [];
  const layerOf = (args: string[]): Layer => gdalLayer(source, entities, { fields: entities.fields, args }, options);
  const names = await drawingLayers(source, options);
  const parts = names.map((name) => {
    const where = `Layer = '${name.replaceAll("'", "''")}'`;
    return { ...layerOf(['-where', where]), name, aliases: [], isOnRequest: true };
  });
  return [{ ...layerOf([]), name: ALL_LAYERS }, ...parts];
}
