import type { Geometry } from 'geojson';
import GeoJSON from 'ol/format/GeoJSON.js';
import type Layer from 'ol/layer/Layer.js';
import TileLayer from 'ol/layer/Tile.js';
import VectorLayer from 'ol/layer/Vector.js';
import type OlMap from 'ol/Map.js';
import TileWMS from 'ol/source/TileWMS.js';
import VectorSource from 'ol/source/Vector.js';
import XYZ from 'ol/source/XYZ.js';
import type { LayerView } from '../../../src/http/map/project-view.ts';
import type { ProjectApi } from '../../api/project-api.ts';
import { plainStyle } from '../../client/result-style.ts';
import { projectionOf } from './create-map.ts';
import { labelLayer } from './labels.ts';
import { PostgisLayer } from './postgis-layer.ts';
import { QgisPicture } from './qgis-picture.ts';

/** The size of a pixel in metres, by which OGC services turn a scale into a resolution. */
const PIXEL_METRES = 0.00028;

function asHtml(text: string): string {
  const element = document.createElement('span');
  element.textContent = text;
  return element.outerHTML;
}

function drawnLayer(view: LayerView, api: ProjectApi, scaleOf: (resolution: number) => number): Layer | undefined {
  const { source } = view;
  // OpenLayers takes an attribution for HTML.
  const attributions = view.attribution && asHtml(view.attribution);
  if (source.kind === 'postgres' || (source.kind === 'file' && !view.isDrawnByQgis)) {
    return view.geometry === 'none' ? undefined : new PostgisLayer(view, api, scaleOf);
  }
  if (source.kind === 'xyz') {
    return new TileLayer({
      source: new XYZ({ url: source.url, minZoom: source.minZoom, maxZoom: source.maxZoom ?? 19, attributions }),
    });
  }
  // It has no features on the page, and only stands for its part of the picture.
  if (view.isDrawnByQgis) return new VectorLayer({ source: new VectorSource() });
  if (source.kind !== 'wms') return undefined;
  const params = { LAYERS: source.layers.join(), STYLES: source.styles.join(), FORMAT: source.format ?? 'image/png' };
  return new TileLayer({
    source: new TileWMS({ url: source.url, params, projection: projectionOf(view.crs), attributions }),
  });
}

/** The project's layers on the map, and the selection over them. */
export class MapLayers {
  /** Called when a layer's rows have changed. */
  onRedraw?: () => void;
  readonly #map: OlMap;
  readonly #api: ProjectApi;
  readonly #drawn = new Map<string, Layer>();
  readonly #pictures: QgisPicture[];
  readonly #selection = new VectorSource();
  #isLoadPlanned = false;

  constructor(map: OlMap, api: ProjectApi) {
    this.#map = map;
    this.#api = api;
    const { project } = api;
    const resolutionOf = (scale: number): number =>
      (scale * PIXEL_METRES) / (map.getView().getProjection().getMetersPerUnit() ?? 1);
    const scaleOf = (resolution: number): number => resolution / resolutionOf(1);
    for (const view of project.layers) {
      const layer = drawnLayer(view, api, scaleOf);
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
      const labels = labelLayer(layer, view, scaleOf);
      if (labels) map.addLayer(labels);
    }
    this.#pictures = this.#runsDrawnByQgis().map((members) => new QgisPicture(members, api));
    for (const picture of this.#pictures) map.addLayer(picture);
    map.addLayer(new VectorLayer({ source: this.#selection, style: plainStyle('#eab308', 0.6), zIndex: 9000 }));
    map.on('moveend', () => this.#loadAll());
  }

  get(layerId: string): Layer | undefined {
    return this.#drawn.get(layerId);
  }

  view(layerId: string): LayerView | undefined {
    return this.#api.project.layers.find(({ id }) => id === layerId);
  }

  redraw(layerId: string): void {
    this.onRedraw?.();
    const layer = this.get(layerId);
    if (layer instanceof PostgisLayer) void layer.load(this.#map, { anew: true });
    else layer?.getSource()?.refresh();
    // A layer may be a view of the one that was written, or take its labels from it.
    for (const picture of this.#pictures) picture.redraw();
  }

  /** Gives how many features intersect the geometry. The server decides, since the map holds only some of them. */
  async select(layerId: string, geometry: Geometry | null, isCurrent: () => boolean): Promise<number> {
    if (!geometry) return 0;
    const page = await this.#api.featuresIntersecting(layerId, geometry);
    const features = new GeoJSON({ featureProjection: this.#map.getView().getProjection() }).readFeatures(page);
    for (const feature of features) feature.setId(`${layerId}.${feature.getId() ?? Math.random()}`);
    if (isCurrent()) this.#selection.addFeatures(features);
    return page.numberMatched;
  }

  clearSelection(): void {
    this.#selection.clear();
  }

  /** The layers that QGIS Server draws, from the lowest up, parted wherever one of ours lies between them. */
  #runsDrawnByQgis(): Layer[][] {
    const upwards = [...this.#drawn.values()].sort((one, other) => (one.getZIndex() ?? 0) - (other.getZIndex() ?? 0));
    const runs: Layer[][] = [[]];
    for (const layer of upwards) {
      if (this.view(layer.get('layerId'))?.isDrawnByQgis) runs.at(-1)?.push(layer);
      else runs.push([]);
    }
    return runs.filter((run) => run.length > 0);
  }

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
