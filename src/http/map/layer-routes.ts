import type { Geometry } from 'geojson';
import { openPublished } from '../../browsing/viewer.ts';
import { Failure } from '../../common/failure.ts';
import { commaList } from '../../common/text.ts';
import { featurePageJson } from '../../layers/feature-page.ts';
import { featureJson, layerExtent } from '../../layers/features.ts';
import { findLayer, type LayerData, publishedFields, type RowLimit } from '../../layers/layer-data.ts';
import { phrase } from '../../messages/phrase.ts';
import type { Extent } from '../../projects/project.ts';
import { asExtent } from '../../projects/qgs.ts';
import type { Runtime } from '../../runtime/runtime.ts';
import { geoJsonToWkt } from '../../tabular/values/geojson-geometry.ts';
import { parseJsonObject, readText } from '../body.ts';
import type { App, AppContext } from '../context.ts';
import { MAP_PATHS } from './project-view.ts';
import { viewerOf } from './row-routes.ts';

const AS_JSON = { 'Content-Type': 'application/json' };

async function openLayer(runtime: Runtime, c: AppContext): Promise<{ data: LayerData; limit?: RowLimit }> {
  const viewer = await viewerOf(runtime, c);
  return openPublished(viewer, findLayer(viewer.project, c.req.query('layerId') ?? ''));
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

  app.on(['GET', 'POST'], MAP_PATHS.features, async (c) => {
    const { data, limit } = await openLayer(runtime, c);
    const { featureId: id, bbox, fields: wanted } = c.req.query();
    const published = publishedFields(data);
    const mostBytes = limits.answer_bytes;
    if (id !== undefined)
      return c.body(await featureJson(data, limit, { id, fields: published, mostBytes }, work), 200, AS_JSON);
    const query = {
      view4326: bbox === undefined ? undefined : viewOf(bbox),
      intersecting: c.req.method === 'POST' ? searchedGeometry(await readText(c, limits)) : undefined,
      fields: wanted === undefined ? published : commaList(wanted).filter((name) => published.includes(name)),
      mostFeatures: limits.map_features,
      mostBytes,
    };
    return c.body(await featurePageJson(data, limit, query, work), 200, AS_JSON);
  });

  app.get(MAP_PATHS.extent, async (c) => {
    const { data, limit } = await openLayer(runtime, c);
    return c.json({ bbox: await layerExtent(data, limit, work) });
  });
}
