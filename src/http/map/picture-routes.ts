import { denial } from '../../access/denial.ts';
import { openProject } from '../../actions/resolve.ts';
import { Failure } from '../../common/failure.ts';
import { hasHiddenLegend } from '../../drawing/published.ts';
import { findLayer } from '../../layers/layer-data.ts';
import { phrase } from '../../messages/phrase.ts';
import type { Layer, Project } from '../../projects/project.ts';
import { asExtent } from '../../projects/qgs.ts';
import type { Runtime } from '../../runtime/runtime.ts';
import { type App, type AppContext, projectNameOf } from '../context.ts';
import { MAP_PATHS } from './project-view.ts';
import { drawLegend, drawMap, isDrawnByQgis, type Picture } from './qgis-server.ts';

const AS_PNG = { 'Content-Type': 'image/png' };
const MOST_PIXELS_ACROSS = 4096;
const MOST_DENSITY = 3;

function drawableLayer(runtime: Runtime, c: AppContext, project: Project, id: string): Layer {
  const layer = findLayer(project, id);
  const { caller } = c.var;
  if (!runtime.access.maySee(caller, layer)) throw denial(caller, 'see this layer');
  if (isDrawnByQgis(runtime, caller, layer)) return layer;
  throw new Failure('layer_not_found', phrase('pictures.notDrawn', { id: layer.id }));
}

function frameOf(query: Record<string, string>): Omit<Picture, 'layers'> {
  const box = asExtent(query.bbox?.split(','));
  const width = Number(query.width);
  const height = Number(query.height);
  const density = Number(query.density ?? 1);
  const isSize = (pixels: number): boolean => Number.isInteger(pixels) && pixels >= 1 && pixels <= MOST_PIXELS_ACROSS;
  if (box && isSize(width) && isSize(height) && density >= 0.5 && density <= MOST_DENSITY) {
    return { box, width, height, density };
  }
  throw new Failure(
    'invalid_request',
    phrase('pictures.badFrame', { most: MOST_PIXELS_ACROSS, density: MOST_DENSITY }),
  );
}

/** The narrow way to QGIS Server: a client chooses only layers that it may see, a box and a size. */
export function addPictureRoutes(app: App, runtime: Runtime): void {
  const projectOf = (c: AppContext): Promise<Project> =>
    openProject(runtime, c.var.caller, projectNameOf(c.req.query()));

  app.get(MAP_PATHS.picture, async (c) => {
    const project = await projectOf(c);
    const ids = new Set(c.req.queries('layerId') ?? ['']);
    const layers = [...ids].map((id) => drawableLayer(runtime, c, project, id));
    const picture = { layers, ...frameOf(c.req.query()) };
    return c.body(await drawMap(runtime, project, picture, c.req.raw.signal), 200, AS_PNG);
  });

  app.get(MAP_PATHS.legend, async (c) => {
    const project = await projectOf(c);
    const layer = drawableLayer(runtime, c, project, c.req.query('layerId') ?? '');
    if (hasHiddenLegend(layer)) throw new Failure('layer_not_found', phrase('pictures.notDrawn', { id: layer.id }));
    return c.body(await drawLegend(runtime, project, layer, c.req.raw.signal), 200, AS_PNG);
  });
}
