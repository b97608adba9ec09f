import type { Coordinate } from 'ol/coordinate.js';
import Overlay from 'ol/Overlay.js';
import type { Pixel } from 'ol/pixel.js';
import { render } from 'preact';
import { failureBodyOf } from '../api/requests.ts';
import type { ImportDrawer } from './import-drawer.ts';
import type { Launcher } from './launcher.ts';
import { isPhone, type Page } from './page.ts';
import { type Attributes, type Hit, PopupView } from './views/popup-view.tsx';

const MOST_HITS = 20;

function popupElement(): HTMLElement {
  const element = document.createElement('div');
  element.id = 'popup';
  element.className = 'popup card lizmapPopupSingleFeature';
  element.tabIndex = -1;
  element.setAttribute('role', 'dialog');
  return element;
}

/** Finds the features under a click, and shows the attributes and actions of one at a time. */
export class Popup {
  readonly #page: Page;
  readonly #launcher: Launcher;
  readonly #drawer: ImportDrawer;
  readonly #element = popupElement();
  readonly #overlay = new Overlay({
    element: this.#element,
    positioning: 'bottom-center',
    offset: [0, -14],
    autoPan: { animation: { duration: 200 } },
  });
  #shown?: Hit;

  constructor(page: Page, launcher: Launcher, drawer: ImportDrawer) {
    this.#page = page;
    this.#launcher = launcher;
    this.#drawer = drawer;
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
    if (this.#page.mapElement.classList.contains('drawing')) return;
    const hits = this.#drawer.pickAt(pixel) ? [] : this.#hitsAt(pixel);
    if (hits.length === 0) this.close();
    else void this.#show(hits, 0, coordinate);
  }

  #hitsAt(pixel: Pixel): Hit[] {
    const { map, layers, client } = this.#page;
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
    return hits.sort((one, other) => height(other) - height(one));
  }

  async #attributes({ layer, id }: Hit): Promise<Attributes> {
    if (id === undefined) return {};
    try {
      const feature = await this.#page.api.feature(layer.id, id);
      return { properties: feature.properties ?? {} };
    } catch (error) {
      return { failure: failureBodyOf(error) };
    }
  }

  async #show(hits: Hit[], at: number, coordinate: Coordinate): Promise<void> {
    const element = this.#element;
    const hit = hits[at] as Hit;
    this.#shown = hit;
    const attributes = await this.#attributes(hit);
    if (this.#shown !== hit) return;
    // Scripts add to a popup, and what they added for another feature must go.
    render(null, element);
    element.replaceChildren();
    render(
      <PopupView
        page={this.#page}
        launcher={this.#launcher}
        hit={hit}
        attributes={attributes}
        position={hits.length > 1 ? `${at + 1}/${hits.length}` : undefined}
        onNext={() => this.#show(hits, (at + 1) % hits.length, coordinate)}
        onClose={() => this.close(this.#page.mapElement)}
      />,
      element,
    );
    element.setAttribute('aria-label', hit.layer.title);
    this.#overlay.setPosition(coordinate);
    element.focus({ preventScroll: true });
    this.#page.client.events.triggerEvent('lizmappopupdisplayed', { containerId: element.id });
  }
}
