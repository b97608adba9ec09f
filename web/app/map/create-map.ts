import { Attribution, ScaleLine, Zoom } from 'ol/control.js';
import { defaults } from 'ol/interaction/defaults.js';
import OlMap from 'ol/Map.js';
import { register } from 'ol/proj/proj4.js';
import { get as getProjection, type Projection, transformExtent } from 'ol/proj.js';
import View from 'ol/View.js';
import proj4 from 'proj4';
import type { ProjectView } from '../../../src/http/map/project-view.ts';
import type { Crs } from '../../../src/projects/project.ts';
import { say } from '../words.ts';

export function projectionOf(crs: Crs | undefined): Projection | undefined {
  const code = crs?.authid || 'USER:1';
  try {
    if (crs?.proj4 && !getProjection(code)) {
      // We have no grid files, and proj4 would fail on every point without the one that is named.
      proj4.defs(code, crs.proj4.replace(/\+(nadgrids|geoidgrids)=[^@]\S*/g, ''));
      register(proj4);
    }
    return (crs && getProjection(code)) ?? undefined;
  } catch {
    return undefined;
  }
}

export function createMap(target: HTMLElement, project: ProjectView): { map: OlMap; hasExtent: boolean } {
  const own = projectionOf(project.crs);
  const view = new View({ projection: own ?? 'EPSG:3857', enableRotation: false, multiWorld: true });
  const zoom = new Zoom({ zoomInTipLabel: say('page.zoomIn'), zoomOutTipLabel: say('page.zoomOut') });
  const map = new OlMap({
    target,
    view,
    controls: [zoom, new ScaleLine(), new Attribution({ collapsible: false })],
    interactions: defaults({ onFocusOnly: false }),
  });
  const known = project.layers.find(
    (layer) => layer.extent && layer.source.kind === 'postgres' && projectionOf(layer.crs),
  );
  const extent =
    (own && project.initialExtent) ||
    (known?.extent && transformExtent(known.extent, projectionOf(known.crs), view.getProjection()));
  view.fit(extent ?? view.getProjection().getExtent() ?? [-1e6, -1e6, 1e7, 1e7]);
  return { map, hasExtent: !!extent };
}
