import type ImageWMS from 'ol/source/ImageWMS.js';
import type WMTS from 'ol/source/WMTS.js';
import type { OfferedLayer } from '../../src/http/lizmap/page-routes.ts';
import { lizMap } from './lizmap-page.ts';

/** The server has cleared Lizmap's tile cache. A new address gets past the browser's cache too. */
export function redraw(layer: OfferedLayer | undefined): void {
  for (const name of layer?.drawnNames ?? []) {
    const source = lizMap.mainLizmap.map.getLayerByName(name)?.getSource() as ImageWMS | WMTS | undefined;
    if (!source) continue;
    const stamp = { ts: Date.now() };
    if ('updateParams' in source) source.updateParams(stamp);
    else source.updateDimensions?.(stamp);
  }
}
