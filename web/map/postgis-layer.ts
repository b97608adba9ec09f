import { buffer, containsExtent, type Extent, equals, getIntersection, getWidth, isEmpty } from 'ol/extent.js';
import GeoJSON from 'ol/format/GeoJSON.js';
import VectorLayer from 'ol/layer/Vector.js';
import type OlMap from 'ol/Map.js';
import { transformExtent } from 'ol/proj.js';
import VectorSource from 'ol/source/Vector.js';
import type { LayerView } from '../../src/http/map/project-view.ts';
import type { FeaturePage } from '../../src/layers/features.ts';
import { failureBodyOf, requestJson, withQuery } from '../client/requests.ts';
import { words } from '../ui/words.ts';
import { classField, layerStyle } from './symbols.ts';

const WORLD = [-180, -90, 180, 90];

/** Loads the features in view. Where the server thins them, it asks again at each move. */
export class PostgisLayer extends VectorLayer {
  readonly #url: string;
  #loaded?: { extent: Extent; thinned: boolean };
  #loading?: AbortController;

  constructor(view: LayerView, featuresUrl: string) {
    super({ source: new VectorSource(), style: layerStyle(view) });
    this.#url = withQuery(featuresUrl, { layerId: view.id, fields: classField(view) });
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
      const page = await requestJson<FeaturePage>(
        withQuery(this.#url, { bbox: (isEmpty(bbox) ? WORLD : bbox).join() }),
        { signal },
      );
      const source = this.getSource() as VectorSource;
      source.clear(true);
      source.addFeatures(new GeoJSON({ featureProjection: view.getProjection() }).readFeatures(page));
      this.#loaded = { extent: page.thinned ? inView : extent, thinned: page.thinned };
      this.set('note', page.thinned ? words.thinned(page.numberReturned, page.numberMatched) : '');
    } catch (error) {
      const { detail, cause } = failureBodyOf(error);
      if (!signal.aborted) this.set('note', `${words.notDrawn} ${detail}${cause ? ` (${cause})` : ''}`);
    }
  }
}
