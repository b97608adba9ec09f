import { buffer, containsExtent, type Extent, equals, getIntersection, getWidth, isEmpty } from 'ol/extent.js';
import GeoJSON from 'ol/format/GeoJSON.js';
import VectorLayer from 'ol/layer/Vector.js';
import type OlMap from 'ol/Map.js';
import { transformExtent } from 'ol/proj.js';
import VectorSource from 'ol/source/Vector.js';
import type { LayerView } from '../../../src/http/map/project-view.ts';
import type { ProjectApi } from '../../api/project-api.ts';
import { failureBodyOf } from '../../api/requests.ts';
import { say } from '../words.ts';
import { retryAfterOutage } from './retry.ts';
import { classField, LOOK, layerStyle } from './symbols.ts';

const WORLD = [-180, -90, 180, 90];

/** Simplified shapes look right until the map is zoomed in this much. */
const MOST_MAGNIFICATION = 1.5;

interface Loaded {
  extent: Extent;
  /** Of the view at that time. */
  width: number;
  thinned: boolean;
  simplified?: boolean;
}

function isEnoughFor(inView: Extent, { extent, width, thinned, simplified }: Loaded): boolean {
  if (thinned) return equals(extent, inView);
  const isTooCoarse = simplified && width / getWidth(inView) >= MOST_MAGNIFICATION;
  return containsExtent(extent, inView) && !isTooCoarse;
}

/** Loads the features in view, of a table or a file. Where the server thins them, it asks again at each move. */
export class PostgisLayer extends VectorLayer {
  readonly #view: LayerView;
  readonly #api: ProjectApi;
  #loaded?: Loaded;
  #loading?: AbortController;

  constructor(view: LayerView, api: ProjectApi, scaleOf: (resolution: number) => number) {
    super({ source: new VectorSource(), style: layerStyle(view, scaleOf) });
    this.#view = view;
    this.#api = api;
  }

  async load(map: OlMap, { anew = false } = {}): Promise<void> {
    if (anew) this.#loaded = undefined;
    const view = map.getView();
    if (!this.isVisible(view)) return;
    const inView = view.calculateExtent();
    const loaded = this.#loaded;
    if (loaded && isEnoughFor(inView, loaded)) return;

    const extent = loaded?.thinned ? inView : buffer(inView, getWidth(inView) / 4);
    const degrees = transformExtent(extent, view.getProjection(), 'EPSG:4326', 8);
    const bbox = degrees.every(Number.isFinite) ? getIntersection(degrees, WORLD) : WORLD;
    this.#loading?.abort();
    this.#loading = new AbortController();
    const { signal } = this.#loading;
    try {
      const page = await this.#api.featuresIn(
        this.#view.id,
        isEmpty(bbox) ? WORLD : bbox,
        classField(this.#view),
        signal,
      );
      const source = this.getSource() as VectorSource;
      source.clear(true);
      const features = new GeoJSON({ featureProjection: view.getProjection() }).readFeatures(page);
      for (const [at, feature] of features.entries()) feature.set(LOOK, page.features[at]?.look, true);
      source.addFeatures(features);
      this.set('approximations', page.approximations);
      const { thinned, simplified, numberReturned: shown, numberMatched: all } = page;
      this.#loaded = { extent: thinned ? inView : extent, width: getWidth(inView), thinned, simplified };
      this.set('note', thinned ? say('page.thinned', { shown, all }) : '');
    } catch (error) {
      const { detail, cause } = failureBodyOf(error);
      const reason = cause ? `${detail} (${cause})` : detail;
      if (signal.aborted) return;
      this.#loaded = undefined;
      this.set('note', say('page.notDrawn', { reason }));
      retryAfterOutage(error, signal, () => this.load(map));
    }
  }
}
