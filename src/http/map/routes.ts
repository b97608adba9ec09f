import type { Geometry } from 'geojson';
import { denial } from '../../access/access.ts';
import { openProject } from '../../actions/resolve.ts';
import { checkProject } from '../../authoring/check.ts';
import { Failure } from '../../common/failure.ts';
import { commaList } from '../../common/text.ts';
import { getFeature, layerExtent, queryFeatures } from '../../layers/features.ts';
import { findLayer } from '../../layers/layer-data.ts';
import { phrase } from '../../messages/phrase.ts';
import { renderDiagnostic } from '../../projects/diagnostic.ts';
import { mediaFile } from '../../projects/media.ts';
import type { Project } from '../../projects/project.ts';
import { asExtent } from '../../projects/qgs.ts';
import type { Runtime } from '../../runtime/runtime.ts';
import { geoJsonToWkt } from '../../tabular/values/geojson-geometry.ts';
import { parseJsonObject, readText } from '../body.ts';
import { type App, type AppContext, pageCaller, projectNameOf } from '../context.ts';
import { FILE_POLICY } from '../guards.ts';
import { asPage } from '../page.ts';
import { readerOf } from '../reader.ts';
import { sendFile } from './files.ts';
import { mapPage, projectListPage } from './pages.ts';
import { MAP_PATHS, projectView } from './project-view.ts';

export function addMapRoutes(app: App, runtime: Runtime): void {
  const { access, settings } = runtime;
  const work = { timeoutMs: settings.limits.action_seconds * 1000, signal: runtime.stopping };
  const projectOf = (c: AppContext): Promise<Project> =>
    openProject(runtime, c.var.caller, projectNameOf(c.req.query()));

  async function layerOf(c: AppContext) {
    const { caller } = c.var;
    const layer = findLayer(await projectOf(c), c.req.query('layerId') ?? '');
    if (!access.maySee(caller, layer)) throw denial(caller, 'see this layer');
    return { data: await runtime.layers.open(layer), limit: access.rowLimit(caller, layer, 'read') };
  }

  app.get('/index.php/view', asPage(runtime), (c) => projectListPage(runtime, c));
  app.get(MAP_PATHS.map, asPage(runtime), async (c) => mapPage(runtime, c, await projectOf(c)));
  app.get(MAP_PATHS.project, async (c) => {
    const project = await projectOf(c);
    return c.json(await projectView(runtime, pageCaller(c), project, readerOf(c)));
  });

  app.on(['GET', 'POST'], MAP_PATHS.features, async (c) => {
    const { data, limit } = await layerOf(c);
    const { featureId, bbox, fields } = c.req.query();
    if (featureId !== undefined) return c.json((await getFeature(data, limit, featureId, work)).feature);
    const extent4326 = bbox === undefined ? undefined : asExtent(bbox.split(','));
    if (bbox !== undefined && !extent4326?.every((degrees, at) => Math.abs(degrees) <= (at % 2 ? 90 : 180))) {
      throw new Failure('invalid_request', phrase('layers.badBbox'));
    }
    const intersecting = c.req.method === 'POST' ? parseJsonObject(await readText(c, settings.limits)) : undefined;
    if (intersecting && !geoJsonToWkt(intersecting))
      throw new Failure('invalid_request', phrase('layers.notAGeometry'));
    const query = {
      extent4326,
      intersecting: intersecting as Geometry | undefined,
      fields: fields === undefined ? undefined : commaList(fields),
    };
    return c.json(await queryFeatures(data, limit, { ...query, most: settings.limits.map_features }, work));
  });

  app.get(MAP_PATHS.extent, async (c) => {
    const { data, limit } = await layerOf(c);
    return c.json({ bbox: await layerExtent(data, limit, work) });
  });

  app.get(MAP_PATHS.findings, async (c) => {
    const project = await projectOf(c);
    if (!access.isAdministrator(c.var.caller)) throw denial(c.var.caller, "see this project's problems");
    const diagnostics = await checkProject(runtime, project, { offline: false });
    return c.json({ findings: diagnostics.map((diagnostic) => renderDiagnostic(diagnostic, readerOf(c))) });
  });

  app.get(MAP_PATHS.media, async (c) => {
    const file = mediaFile(await projectOf(c), c.req.query('path') ?? '');
    if (!file) throw new Failure('not_found', phrase('layers.noMediaFile'));
    c.header('Content-Security-Policy', FILE_POLICY);
    return sendFile(c, file);
  });
}
