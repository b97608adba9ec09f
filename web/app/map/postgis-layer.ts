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
import { classField, layerStyle } from './symbols.ts';

const WORLD = [-180, -90, 180, 90];

/** Loads the features in view. Where the server thins them, it asks again at each move. */
export class PostgisLayer extends VectorLayer {
  readonly #view: LayerView;
  readonly #api: ProjectApi;
  #loaded?: { extent: Extent; thinned: boolean };
  #loading?: AbortController;

  constructor(view: LayerView, api: ProjectApi) {
    super({ source: new VectorSource(), style: layerStyle(view) });
    this.#view = view;
    this.#api = api;
  }

  async load(map: OlMap, { anew = false } = {}): Promise<void> {
    if (anew) this.#loaded = undefined;
    const view = map.getView();
    if (!this.isVisible(view)) return;
    const inView = view.calculateExtent();
    const loaded = this.#loaded;
    if (loaded && (loaded.thinned ? equals(loaded.extent, inView) : containsExtent(loaded.extent, inView))) return;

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
      source.addFeatures(new GeoJSON({ featureProjection: view.getProjection() }).readFeatures(page));
      this.#loaded = { extent: page.thinned ? inView : extent, thinned: page.thinned };
      this.set(
        'note',
        page.thinned ? say('page.thinned', { shown: page.numberReturned, all: page.numberMatched }) : '',
      );
    } catch (error) {
      const { detail, cause } = failureBodyOf(error);
      const reason = cause ? `${detail} (${cause})` : detail;
      if (!signal.aborted) this.set('note', say('page.notDrawn', { reason }));
    }
  }
}
