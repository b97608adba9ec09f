import type { Geometry } from 'geojson';
import { contextOf, publishedLimit, type Viewer } from '../../browsing/viewer.ts';
import { Failure } from '../../common/failure.ts';
import { commaList } from '../../common/text.ts';
import { type FileQuery, fileExtent, filePageJson, filePainter } from '../../drawing/file-page.ts';
import { tablePainter } from '../../drawing/painter.ts';
import { type FileFeature, readVectorFile } from '../../drawing/vector-file.ts';
import { featurePageJson } from '../../layers/feature-page.ts';
import { featureJson, layerExtent } from '../../layers/features.ts';
import { findLayer, publishedFields, type RowLimit } from '../../layers/layer-data.ts';
import type { Painter } from '../../layers/look.ts';
import { phrase } from '../../messages/phrase.ts';
import { render } from '../../messages/render.ts';
import type { Extent, Layer } from '../../projects/project.ts';
import { asExtent } from '../../projects/qgs.ts';
import type { Runtime } from '../../runtime/runtime.ts';
import { geoJsonToWkt } from '../../tabular/values/geojson-geometry.ts';
import { parseJsonObject, readText } from '../body.ts';
import type { App, AppContext } from '../context.ts';
import { readerOf } from '../reader.ts';
import { MAP_PATHS } from './project-view.ts';
import { viewerOf } from './row-routes.ts';

const AS_JSON = { 'Content-Type': 'application/json' };

interface AskedLayer extends Viewer {
  layer: Layer;
  limit?: RowLimit;
}

async function askedLayer(runtime: Runtime, c: AppContext): Promise<AskedLayer> {
  const viewer = await viewerOf(runtime, c);
  const layer = findLayer(viewer.project, c.req.query('layerId') ?? '');
  return { ...viewer, layer, limit: publishedLimit(viewer, layer) };
}

function approximationsOf(painter: Painter | undefined, c: AppContext): string[] | undefined {
  return painter?.leftOut.map(({ message }) => render(message, readerOf(c)));
}

function viewOf(bbox: string): Extent {
  const view = asExtent(bbox.split(','));
  if (view) {
    const [west, south, east, north] = view;
    if (west >= -180 && east <= 180 && south >= -90 && north <= 90) return view;
  }
  throw new Failure('invalid_request', phrase('layers.badBbox'));
}

function searchedGeometry(body: string): Geometry {
  const value: object = parseJsonObject(body);
  if (geoJsonToWkt(value)) return value as Geometry;
  throw new Failure('invalid_request', phrase('layers.notAGeometry'));
}

/** The routes that give a layer's rows. */
export function addLayerRoutes(app: App, runtime: Runtime): void {
  const { limits } = runtime.settings;
  const work = { timeoutMs: limits.action_seconds * 1000, signal: runtime.stopping };

  function featuresOfFile({ project, layer, limit }: AskedLayer): Promise<FileFeature[]> {
    if (limit) throw new Failure('forbidden', phrase('drawing.filteredFile'));
    return readVectorFile(project, layer, { limits, signal: runtime.stopping });
  }

  function queryOf(c: AppContext): FileQuery {
    const { bbox, fields } = c.req.query();
    return {
      view4326: bbox === undefined ? undefined : viewOf(bbox),
      fields: fields === undefined ? undefined : commaList(fields),
      mostFeatures: limits.map_features,
      mostBytes: limits.answer_bytes,
    };
  }

  async function fileView(asked: AskedLayer, c: AppContext): Promise<Buffer<ArrayBuffer>> {
    const { project, layer } = asked;
    const features = await featuresOfFile(asked);
    const painter = c.req.query('looks') === '1' ? filePainter(project, layer, features) : undefined;
    const query = { ...queryOf(c), painter, approximations: approximationsOf(painter, c) };
    return filePageJson(layer, features, query, { database: runtime.databases.default, work });
  }

  app.on(['GET', 'POST'], MAP_PATHS.features, async (c) => {
    const asked = await askedLayer(runtime, c);
    const { layer, limit } = asked;
    const { featureId: id, looks } = c.req.query();
    const isSearch = c.req.method === 'POST';
    if (layer.source.kind === 'file' && id === undefined && !isSearch) {
      return c.body(await fileView(asked, c), 200, AS_JSON);
    }
    const data = await runtime.layers.open(layer);
    const published = publishedFields(data);
    const mostBytes = limits.answer_bytes;
    if (id !== undefined)
      return c.body(await featureJson(data, limit, { id, fields: published, mostBytes }, work), 200, AS_JSON);
    const { fields = published, ...view } = queryOf(c);
    const painter = looks === '1' ? await tablePainter(contextOf(asked), data) : undefined;
    const query = {
      ...view,
      intersecting: isSearch ? searchedGeometry(await readText(c, limits)) : undefined,
      fields: fields.filter((name) => published.includes(name)),
      painter,
      approximations: approximationsOf(painter, c),
    };
    return c.body(await featurePageJson(data, limit, query, work), 200, AS_JSON);
  });

  app.get(MAP_PATHS.extent, async (c) => {
    const asked = await askedLayer(runtime, c);
    if (asked.layer.source.kind === 'file') return c.json({ bbox: fileExtent(await featuresOfFile(asked)) });
    return c.json({ bbox: await layerExtent(await runtime.layers.open(asked.layer), asked.limit, work) });
  });
}
