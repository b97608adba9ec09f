import type { Engine } from '../actions/engine.ts';
import { Failure } from '../common/failure.ts';
import { filePainter } from '../drawing/file-page.ts';
import { tablePainter } from '../drawing/painter.ts';
import { publishedDrawing } from '../drawing/published.ts';
import { readVectorFile } from '../drawing/vector-file.ts';
import type { Painter } from '../layers/look.ts';
import { phrase, sentences, type Wording } from '../messages/phrase.ts';
import type { Layer, Project } from '../projects/project.ts';
import type { Diagnostics } from './diagnostics.ts';

function isDrawnByPage({ settings }: Engine, { source, geometry, wmsName, protection }: Layer): boolean {
  if (geometry === 'none' || protection.isUnpublished || source.kind === 'xyz' || source.kind === 'wms') return false;
  // Lizmap's own map is drawn by its QGIS Server.
  if (settings.lizmap.url) return false;
  return !settings.qgis.server_url || !wmsName || !!protection.loginFilter || !!protection.areaFilter;
}

async function leftOutOf(
  engine: Engine,
  project: Project,
  layer: Layer,
  offline: boolean,
): Promise<Painter['leftOut']> {
  if (layer.source.kind === 'file') {
    const features = await readVectorFile(project, layer, { limits: engine.settings.limits });
    return filePainter(project, layer, features).leftOut;
  }
  if (offline || (!layer.drawing.rules && !layer.drawing.labels)) return [];
  const open = (other: Layer) => engine.layers.open(other);
  // A table that cannot be opened is reported by the check of the database.
  const painter = await open(layer)
    .then((data) => tablePainter({ project, open }, data))
    .catch((error: unknown) => (error instanceof Failure ? undefined : Promise.reject(error)));
  return painter?.leftOut ?? [];
}

/** What the page's own drawing leaves out or simplifies. */
export async function checkDrawing(
  engine: Engine,
  project: Project,
  offline: boolean,
  diagnostics: Diagnostics,
): Promise<void> {
  for (const layer of [...project.layers.values()].filter((one) => isDrawnByPage(engine, one))) {
    const notDrawn = (reason: Wording): void => {
      const message = sentences(phrase('drawing.layerNotDrawn', { layer: layer.title }), reason);
      diagnostics.add('warning', 'layer_not_drawn', layer, message);
    };
    if (layer.source.kind === 'unsupported') {
      notDrawn(layer.source.reason);
      continue;
    }
    try {
      const leftOut = await leftOutOf(engine, project, layer, offline);
      const notes = leftOut.map(({ message, reason }) => sentences(message, reason));
      for (const note of [...publishedDrawing(layer).approximations, ...notes]) {
        const message = sentences(phrase('drawing.ofLayer', { layer: layer.title }), note);
        diagnostics.add('warning', 'drawing_approximated', layer, message);
      }
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      const { cause } = error.toBody({ withCause: true });
      notDrawn(cause ? phrase('authoring.withCause', { detail: error.detail, cause }) : error.detail);
    }
  }
}
