// Asks QGIS Server for pictures. Every parameter is made here: nothing of a client's request is passed on.
import type { Caller } from '../../access/identity.ts';
import { crsDefinition } from '../../common/crs.ts';
import { Failure } from '../../common/failure.ts';
import { withSignals } from '../../common/signals.ts';
import { phrase } from '../../messages/phrase.ts';
import type { Extent, Layer, Project } from '../../projects/project.ts';
import type { Runtime } from '../../runtime/runtime.ts';

export interface Picture {
  /** The lowest first. */
  layers: Layer[];
  /** In `pictureCrsOf` the project. */
  box: Extent;
  width: number;
  height: number;
  /** How many pixels the screen has for each CSS pixel. */
  density: number;
}

const CSS_DPI = 96;

/** The project's own CRS, unless that is a custom one. */
export function pictureCrsOf({ crs }: Project): string {
  const [, code] = /^EPSG:(\d+)$/.exec(crs?.authid ?? '') ?? [];
  return code && crsDefinition(Number(code))?.proj4 ? `EPSG:${code}` : 'EPSG:3857';
}

/** QGIS Server would draw all the rows of a layer, so one with a row filter for this caller is left to the page. */
export function isDrawnByQgis({ settings, access }: Runtime, caller: Caller, layer: Layer): boolean {
  if (!settings.qgis.server_url || !layer.wmsName || layer.geometry === 'none') return false;
  // The page gets these straight from their own servers.
  if (layer.source.kind === 'xyz' || layer.source.kind === 'wms') return false;
  return !layer.protection.isUnpublished && access.maySee(caller, layer) && !access.rowLimit(caller, layer, 'read');
}

async function fetchPng(
  runtime: Runtime,
  project: Project,
  parameters: Record<string, string>,
  left: AbortSignal,
): Promise<ArrayBuffer> {
  const { qgis, limits } = runtime.settings;
  const url = new URL(qgis.server_url as string);
  // Unlike 1.3.0, this version takes a box as x and y in every CRS.
  const common = { SERVICE: 'WMS', VERSION: '1.1.1', MAP: project.path, FORMAT: 'image/png', TRANSPARENT: 'true' };
  for (const [name, value] of Object.entries({ ...common, ...parameters })) url.searchParams.set(name, value);
  const signals = [left, runtime.stopping, AbortSignal.timeout(limits.action_seconds * 1000)];
  try {
    return await withSignals(signals, async (signal) => {
      const response = await fetch(url, { signal, redirect: 'error' });
      if (response.ok && response.headers.get('content-type')?.startsWith('image/png')) return response.arrayBuffer();
      throw new Error(`${response.status}: ${(await response.text()).slice(0, 500)}`);
    });
  } catch (error) {
    if (left.aborted) throw new Failure('cancelled', phrase('common.cancelled'));
    throw new Failure('map_server_failed', phrase('pictures.failed'), { cause: error });
  }
}

export function drawMap(runtime: Runtime, project: Project, picture: Picture, left: AbortSignal): Promise<ArrayBuffer> {
  const parameters = {
    REQUEST: 'GetMap',
    LAYERS: picture.layers.map(({ wmsName }) => wmsName).join(),
    STYLES: '',
    SRS: pictureCrsOf(project),
    BBOX: picture.box.join(),
    WIDTH: String(picture.width),
    HEIGHT: String(picture.height),
    DPI: String(Math.round(CSS_DPI * picture.density)),
  };
  return fetchPng(runtime, project, parameters, left);
}

/** At twice the size at which the page shows it, so that it is sharp on any screen. */
export function drawLegend(runtime: Runtime, project: Project, layer: Layer, left: AbortSignal): Promise<ArrayBuffer> {
  const parameters = {
    REQUEST: 'GetLegendGraphic',
    LAYERS: layer.wmsName as string,
    LAYERTITLE: 'false',
    RULELABEL: 'auto',
    ITEMFONTSIZE: '9',
    BOXSPACE: '0.5',
    LAYERSPACE: '0',
    LAYERTITLESPACE: '0',
    SYMBOLWIDTH: '5',
    ICONLABELSPACE: '1.5',
    SYMBOLSPACE: '0.8',
    DPI: String(CSS_DPI * 2),
  };
  return fetchPng(runtime, project, parameters, left);
}
