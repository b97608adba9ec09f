import type { Geometry } from 'geojson';
import GeoJSON from 'ol/format/GeoJSON.js';
import type Layer from 'ol/layer/Layer.js';
import TileLayer from 'ol/layer/Tile.js';
import VectorLayer from 'ol/layer/Vector.js';
import type OlMap from 'ol/Map.js';
import TileWMS from 'ol/source/TileWMS.js';
import VectorSource from 'ol/source/Vector.js';
import XYZ from 'ol/source/XYZ.js';
import type { LayerView, ProjectView } from '../../src/http/map/project-view.ts';
import type { FeaturePage } from '../../src/layers/features.ts';
import type { Extent } from '../../src/projects/project.ts';
import { requestJson, withQuery } from '../client/requests.ts';
import { plainStyle } from '../client/result-style.ts';
import { h } from '../ui/dom.ts';
import { projectionOf } from './create-map.ts';
import { PostgisLayer } from './postgis-layer.ts';

/** The size of a pixel in metres, by which OGC services turn a scale into a resolution. */
const PIXEL_METRES = 0.00028;

function drawnLayer(view: LayerView, featuresUrl: string): Layer | undefined {
  const { source } = view;
  // OpenLayers takes an attribution for HTML.
  const attributions = view.attribution && h('span', null, view.attribution).outerHTML;
  if (source.kind === 'postgres') return view.geometry === 'none' ? undefined : new PostgisLayer(view, featuresUrl);
  if (source.kind === 'xyz') {
    return new TileLayer({
      source: new XYZ({ url: source.url, minZoom: source.minZoom, maxZoom: source.maxZoom ?? 19, attributions }),
    });
  }
  if (source.kind !== 'wms') return undefined;
  const params = { LAYERS: source.layers.join(), STYLES: source.styles.join(), FORMAT: source.format ?? 'image/png' };
  return new TileLayer({
    source: new TileWMS({ url: source.url, params, projection: projectionOf(view.crs), attributions }),
  });
}

/** The project's layers on the map, and the selection over them. */
export class MapLayers {
  readonly #map: OlMap;
  readonly #project: ProjectView;
  readonly #drawn = new Map<string, Layer>();
  readonly #selection = new VectorSource();

  constructor(map: OlMap, project: ProjectView) {
    this.#map = map;
    this.#project = project;
    const resolutionOf = (scale: number): number =>
      (scale * PIXEL_METRES) / (map.getView().getProjection().getMetersPerUnit() ?? 1);
    for (const view of project.layers) {
      const layer = drawnLayer(view, project.links.features);
      const place = project.drawingOrder.indexOf(view.id);
      if (!layer || place < 0) continue;
      layer.setProperties({
        layerId: view.id,
        name: view.name,
        visible: false,
        opacity: view.opacity,
        zIndex: (view.baseLayer ? -5000 : 5000) - place,
      });
      layer.setMinResolution(resolutionOf(view.scales?.min ?? 0));
      layer.setMaxResolution(resolutionOf(view.scales?.max ?? Infinity));
      if (layer instanceof PostgisLayer) {
        layer.on('change:visible', () => this.#loadAll());
      }
      this.#drawn.set(view.id, layer);
      map.addLayer(layer);
    }
    map.addLayer(new VectorLayer({ source: this.#selection, style: plainStyle('#eab308', 0.6), zIndex: 9000 }));
    map.on('moveend', () => this.#loadAll());
  }

  get(layerId: string): Layer | undefined {
    return this.#drawn.get(layerId);
  }

  view(layerId: string): LayerView | undefined {
    return this.#project.layers.find(({ id }) => id === layerId);
  }

  redraw(layerId: string): void {
    const layer = this.get(layerId);
    if (layer instanceof PostgisLayer) void layer.load(this.#map, { anew: true });
    else layer?.getSource()?.refresh();
  }

  /** Gives how many features intersect the geometry. The server decides, since the map holds only some of them. */
  async select(layerId: string, geometry: Geometry | null, isCurrent: () => boolean): Promise<number> {
    if (!geometry) return 0;
    const url = withQuery(this.#project.links.features, { layerId, fields: '' });
    const page = await requestJson<FeaturePage>(url, { method: 'POST', body: JSON.stringify(geometry) });
    const features = new GeoJSON({ featureProjection: this.#map.getView().getProjection() }).readFeatures(page);
    for (const feature of features) feature.setId(`${layerId}.${feature.getId() ?? Math.random()}`);
    if (isCurrent()) this.#selection.addFeatures(features);
    return page.numberMatched;
  }

  clearSelection(): void {
    this.#selection.clear();
  }

  async extent4326(layerId: string): Promise<Extent | null> {
    return (await requestJson<{ bbox: Extent | null }>(withQuery(this.#project.links.extent, { layerId }))).bbox;
  }

  #isLoadPlanned = false;

  /** Once, however many layers a click on a group has switched on. */
  #loadAll(): void {
    if (this.#isLoadPlanned) return;
    this.#isLoadPlanned = true;
    setTimeout(() => {
      this.#isLoadPlanned = false;
      for (const layer of this.#drawn.values()) if (layer instanceof PostgisLayer) void layer.load(this.#map);
    });
  }
}
