import { ChevronRight, X } from 'lucide';
import type { Coordinate } from 'ol/coordinate.js';
import Overlay from 'ol/Overlay.js';
import type { Pixel } from 'ol/pixel.js';
import type { LayerView } from '../../src/http/map/project-view.ts';
import type { MapFeature } from '../../src/layers/geojson.ts';
import { failureBodyOf, requestJson, withQuery } from '../client/requests.ts';
import type { Page } from '../page.ts';
import { type Child, fill, h, iconButton, isPhone } from '../ui/dom.ts';
import { failureText } from '../ui/messages.ts';
import { words } from '../ui/words.ts';
import type { ActionButtons } from './action-buttons.ts';

interface Hit {
  layer: LayerView;
  id?: string | number;
}

const MOST_HITS = 20;

function valueText(value: unknown): string {
  if (typeof value === 'boolean') return value ? words.yes : words.no;
  return value === null ? '' : typeof value === 'object' ? JSON.stringify(value) : String(value);
}

function attributeTable({ fields }: LayerView, properties: Record<string, unknown>): HTMLElement {
  const rows = Object.entries(properties)
    .filter(([name]) => name !== 'import_metadata')
    .map(([name, value]) =>
      h(
        'tr',
        null,
        h('th', { scope: 'row' }, fields.find((field) => field.name === name)?.alias ?? name),
        h('td', null, valueText(value)),
      ),
    );
  return h('table', { class: 'lizmapPopupTable' }, h('tbody', null, rows));
}

/** A feature's attributes under its actions. */
export class Popup {
  readonly #page: Page;
  readonly #buttons: ActionButtons;
  readonly #element = h('div', {
    id: 'popup',
    class: 'popup card lizmapPopupSingleFeature',
    role: 'dialog',
    tabindex: -1,
  });
  readonly #overlay = new Overlay({
    element: this.#element,
    positioning: 'bottom-center',
    offset: [0, -14],
    autoPan: { animation: { duration: 200 } },
  });
  #shown?: Hit;

  constructor(page: Page, buttons: ActionButtons) {
    this.#page = page;
    this.#buttons = buttons;
    const { map, mapElement: target } = page;
    map.addOverlay(this.#overlay);
    map.on('singleclick', ({ pixel, coordinate }) => this.#pick(pixel, coordinate));
    target.addEventListener('keydown', (event) => {
      const centre = map.getView().getCenter() as Coordinate;
      if (event.key === 'Enter' && event.target === target) this.#pick(map.getPixelFromCoordinate(centre), centre);
      if (event.key === 'Escape') this.close(target);
    });
  }

  close(focus?: HTMLElement): void {
    this.#shown = undefined;
    this.#overlay.setPosition(undefined);
    focus?.focus();
  }

  #pick(pixel: Pixel, coordinate: Coordinate): void {
    const { map, mapElement, layers, client } = this.#page;
    if (mapElement.classList.contains('drawing')) return;
    const hits: Hit[] = [];
    map.forEachFeatureAtPixel(
      pixel,
      (feature, drawn) => {
        const layer = layers.view(drawn?.get('layerId'));
        if (layer && (layer.popup || client.getActions('feature', layer.id).length > 0))
          hits.push({ layer, id: feature.getId() });
        return hits.length >= MOST_HITS;
      },
      { hitTolerance: isPhone() ? 12 : 5 },
    );
    // The features are found nearest first, which a polygon under a point would always be.
    const height = ({ layer }: Hit): number => layers.get(layer.id)?.getZIndex() ?? 0;
    if (hits.length === 0) this.close();
    else
      void this.#show(
        hits.sort((one, other) => height(other) - height(one)),
        0,
        coordinate,
      );
  }

  async #attributes({ layer, id }: Hit): Promise<Child> {
    if (id === undefined) return undefined;
    try {
      const feature = await requestJson<MapFeature>(
        withQuery(this.#page.project.links.features, { layerId: layer.id, featureId: id }),
      );
      return attributeTable(layer, feature.properties ?? {});
    } catch (error) {
      return h('p', { class: 'notice error' }, failureText(failureBodyOf(error)));
    }
  }

  async #show(hits: Hit[], at: number, coordinate: Coordinate): Promise<void> {
    const { client, mapElement } = this.#page;
    const hit = hits[at] as Hit;
    const { layer, id } = hit;
    this.#shown = hit;
    const attributes = await this.#attributes(hit);
    if (this.#shown !== hit) return;
    const actions = id === undefined ? [] : client.getActions('feature', layer.id);
    const pager = hits.length > 1 && [
      h('span', { class: 'muted' }, `${at + 1}/${hits.length}`),
      iconButton(ChevronRight, words.next, () => this.#show(hits, (at + 1) % hits.length, coordinate)),
    ];
    this.#element.setAttribute('aria-label', layer.title);
    fill(
      this.#element,
      h(
        'div',
        { class: 'heading' },
        h('h2', null, layer.title),
        pager,
        iconButton(X, words.close, () => this.close(mapElement)),
      ),
      h('input', { type: 'hidden', class: 'lizmap-popup-layer-feature-id', value: `${layer.id}.${id}` }),
      actions.length > 0 &&
        h(
          'div',
          { class: 'feature-toolbar' },
          actions.map((action) => this.#buttons.compact({ action, layerId: layer.id, featureId: id ?? null })),
        ),
      h('div', { class: 'scroll lizmapPopupDiv', tabindex: 0 }, attributes),
    );
    this.#overlay.setPosition(coordinate);
    this.#element.focus({ preventScroll: true });
    client.events.triggerEvent('lizmappopupdisplayed', { containerId: this.#element.id });
  }
}
