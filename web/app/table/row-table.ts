import { signal } from '@preact/signals';
import type { Coordinate } from 'ol/coordinate.js';
import { containsExtent, getCenter, getHeight, getWidth } from 'ol/extent.js';
import Feature from 'ol/Feature.js';
import type Geometry from 'ol/geom/Geometry.js';
import Polygon from 'ol/geom/Polygon.js';
import VectorLayer from 'ol/layer/Vector.js';
import VectorSource from 'ol/source/Vector.js';
import type { RowPage } from '../../../src/browsing/shapes.ts';
import type { FailureBody } from '../../../src/common/failure.ts';
import { failureBodyOf } from '../../api/requests.ts';
import type { Page } from '../page.ts';
import type { Hit } from '../popup/hits.ts';
import type { Popup } from '../popup/popup.tsx';
import { layerSource, type RowFilter, type TableQuery, type TableSource } from './sources.ts';

export interface TableState {
  source: TableSource;
  query: TableQuery;
  /** The earlier rows stay while the next ones load. */
  page?: RowPage;
  isLoading: boolean;
  failure?: FailureBody;
}

const MARGIN_PIXELS = 30;
const OUTLINE_STYLE = {
  'stroke-color': '#06b6d4',
  'stroke-width': 4,
  'circle-radius': 14,
  'circle-stroke-color': '#06b6d4',
  'circle-stroke-width': 4,
};

function anchorOf(geometry: Geometry): Coordinate {
  if (geometry instanceof Polygon) return geometry.getInteriorPoint().getCoordinates().slice(0, 2);
  return geometry.getClosestPoint(getCenter(geometry.getExtent())).slice(0, 2);
}

/** The table under the map. Its selected row is the feature whose popup is open. */
export class RowTable {
  readonly state = signal<TableState>();
  readonly selectedId = signal<string>();
  readonly #page: Page;
  readonly #popup: Popup;
  readonly #outline = new VectorSource();
  #loading?: AbortController;
  #opener?: Element | null;

  constructor(page: Page, popup: Popup) {
    this.#page = page;
    this.#popup = popup;
    page.map.addLayer(new VectorLayer({ source: this.#outline, style: OUTLINE_STYLE, zIndex: 10_500 }));
    popup.shown.subscribe((hit) => this.#follow(hit));
    page.client.events.on({
      actionReset: () => {
        const source = this.state.peek()?.source;
        if (source && !source.layer) this.close();
      },
    });
  }

  openLayer(layerId: string, filter?: RowFilter): void {
    const layer = this.#page.layers.view(layerId);
    if (layer) this.open(layerSource(this.#page, layer, filter));
  }

  open(source: TableSource): void {
    if (!this.state.peek()) this.#opener = document.activeElement;
    this.state.value = { source, query: { offset: 0 }, isLoading: true };
    this.#select(this.#idOf(this.#popup.shown.peek()));
    void this.#load({ offset: 0, around: this.selectedId.peek() });
  }

  close({ returnsFocus = false } = {}): void {
    this.#loading?.abort();
    this.state.value = undefined;
    this.#select(undefined);
    // On a phone, the opener is hidden until the table has gone.
    if (returnsFocus) setTimeout(() => (this.#opener as HTMLElement | null)?.focus());
  }

  refresh(): void {
    this.#outline.clear();
    void this.#load({});
  }

  turnTo(offset: number): void {
    void this.#load({ offset });
  }

  /** A second time, it turns the order round. */
  sortBy(field: string): void {
    const query = this.state.peek()?.query;
    void this.#load({ sort: field, isDescending: query?.sort === field && !query.isDescending, offset: 0 });
  }

  /** Brings the row's feature into view, and opens its popup. */
  async showRow(id: string, opener: HTMLElement): Promise<void> {
    const { source } = this.state.peek() as TableState;
    this.#select(id);
    // The popup says why a feature cannot be read.
    const geometry = await source.geometryOf(id).catch(() => undefined);
    if (this.state.peek()?.source !== source || this.selectedId.peek() !== id) return;
    const isPlaced = geometry?.getExtent().every(Number.isFinite);
    const anchor = geometry && isPlaced ? this.#showOnMap(geometry) : undefined;
    if (source.layer) this.#popup.open({ layer: source.layer, id, anchor }, opener);
  }

  /** The map keeps its scale unless the feature is too large for it. Gives a point of the feature. */
  #showOnMap(geometry: Geometry): Coordinate {
    const view = this.#page.map.getView();
    const extent = geometry.getExtent();
    const inView = view.calculateExtent();
    this.#outline.clear();
    this.#outline.addFeature(new Feature(geometry));
    view.cancelAnimations();
    if (getWidth(extent) > getWidth(inView) || getHeight(extent) > getHeight(inView)) {
      view.fit(extent, { padding: Array(4).fill(MARGIN_PIXELS) });
    } else if (!containsExtent(inView, extent)) {
      view.setCenter(getCenter(extent));
    }
    return anchorOf(geometry);
  }

  #idOf(hit: Hit | undefined): string | undefined {
    const isOfTable = hit?.id !== undefined && hit.layer === this.state.peek()?.source.layer;
    return isOfTable ? String(hit.id) : undefined;
  }

  #select(id: string | undefined): void {
    if (id !== this.selectedId.peek() || id === undefined) this.#outline.clear();
    this.selectedId.value = id;
  }

  #follow(hit: Hit | undefined): void {
    const state = this.state.peek();
    if (!state?.source.layer) return;
    const id = this.#idOf(hit);
    this.#select(id);
    if (id !== undefined && !state.page?.rows.some((row) => row.id === id)) void this.#load({ around: id });
  }

  async #load(changes: Partial<TableQuery>): Promise<void> {
    const state = this.state.peek();
    if (!state) return;
    const { source } = state;
    const query = { ...state.query, around: undefined, ...changes };
    this.#loading?.abort();
    this.#loading = new AbortController();
    const { signal } = this.#loading;
    this.state.value = { source, query, page: state.page, isLoading: true };
    try {
      const page = await source.load(query, signal);
      if (!signal.aborted)
        this.state.value = { source, query: { ...query, offset: page.offset }, page, isLoading: false };
    } catch (error) {
      // The earlier rows go, since they may be out of date.
      if (!signal.aborted) this.state.value = { source, query, isLoading: false, failure: failureBodyOf(error) };
    }
  }
}
