// Build options by which our script in Lizmap's page uses Lizmap's own OpenLayers, the global `lizMap.ol`.
import { resolve } from 'node:path';

/** Lizmap does not publish these. They hold no layers, shapes or projections, so our copies work with its map. */
const BUNDLED = ['ol/color.js', 'ol/extent.js', 'ol/control/Control.js', 'ol/interaction/Translate.js'];
const STAND_INS = {
  'ol/proj.js': 'web/lizmap/openlayers/proj.ts',
  'ol/geom/Polygon.js': 'web/lizmap/openlayers/polygon.ts',
};

function resolveId(id, importer) {
  // Translate asks whether a feature is an instance of this class.
  if (id === '../Feature.js' && /node_modules.ol./.test(importer)) return { id: 'ol/Feature.js', external: true };
  if (!id.startsWith('ol/') || BUNDLED.includes(id)) return null;
  return STAND_INS[id] ? resolve(STAND_INS[id]) : { id, external: true };
}

/** `ol/layer/Vector.js` is `lizMap.ol.layer.Vector`. */
export const lizmapGlobalOf = (id) => `lizMap.${id.replace(/\.js$/, '').replaceAll('/', '.')}`;

export const lizmapOpenLayers = { name: 'lizmap-openlayers', enforce: 'pre', resolveId };
