import { signal } from '@preact/signals';
import type { Coordinate } from 'ol/coordinate.js';
import { render } from 'preact';
import type { RelatedRows } from '../../../src/browsing/shapes.ts';
import { failureBodyOf } from '../../api/requests.ts';
import type { ImportDrawer } from '../import-drawer.ts';
import type { Launcher } from '../launcher.ts';
import { isPhone, type Page } from '../page.ts';
import { type Hit, hitsAround } from './hits.ts';
import { Placement } from './placement.ts';
import { type Attributes, PopupView } from './popup-view.tsx';

/** In pixels. An arrow key moves the map by 128, so the keyboard's reach leaves no feature between two steps. */
const REACH = { mouse: 5, finger: 12, keyboard: 91 };

interface Visit {
  hits: Hit[];
  at: number;
  /** It gets the keyboard's focus back. */
  opener: HTMLElement;
  attributes?: Attributes;
}

function popupElement(): HTMLElement {
  const element = document.createElement('div');
  element.id = 'popup';
  element.className = 'popup card lizmapPopupSingleFeature';
  element.tabIndex = -1;
  element.setAttribute('role', 'dialog');
  return element;
}

/** Finds the features under a click, and shows the attributes, related rows and actions of one at a time. */
export class Popup {
  readonly shown = signal<Hit>();
  onShowRelated?: (related: RelatedRows, parent: { id: string | number; name: string }) => void;
  readonly #page: Page;
  readonly #launcher: Launcher;
  readonly #drawer: ImportDrawer;
  readonly #element = popupElement();
  readonly #placement: Placement;
  #visit?: Visit;
  #loading?: AbortController;

  constructor(page: Page, launcher: Launcher, drawer: ImportDrawer) {
    this.#page = page;
    this.#launcher = launcher;
    this.#drawer = drawer;
    this.#placement = new Placement(page, this.#element);
    const { map, mapElement } = page;
    map.on('singleclick', ({ coordinate, originalEvent }) => {
      const isFinger = isPhone() || (originalEvent as PointerEvent).pointerType === 'touch';
      this.#pick(coordinate, isFinger ? REACH.finger : REACH.mouse);
    });
    mapElement.addEventListener('keydown', ({ key, target }) => {
      if (key === 'Enter' && target === mapElement) this.#pick(map.getView().getCenter() as Coordinate, REACH.keyboard);
      if (key === 'Escape') this.#leave();
    });
  }

  open(hit: Hit, opener: HTMLElement): void {
    this.#visitFeature({ hits: [hit], at: 0, opener });
  }

  close(): void {
    this.#loading?.abort();
    this.#visit = undefined;
    this.shown.value = undefined;
    this.#placement.hide();
  }

  /** Reads the feature again, and closes if it is gone. */
  refresh(): void {
    if (this.#visit) void this.#load(this.#visit);
  }

  #leave(): void {
    const opener = this.#visit?.opener;
    this.close();
    (opener?.isConnected ? opener : this.#page.mapElement).focus();
  }

  #pick(coordinate: Coordinate, reach: number): void {
    const { map, mapElement } = this.#page;
    if (mapElement.classList.contains('drawing')) return;
    const isTaken = this.#drawer.pickAt(map.getPixelFromCoordinate(coordinate));
    const hits = isTaken ? [] : hitsAround(this.#page, coordinate, reach);
    if (hits.length === 0) this.close();
    else this.#visitFeature({ hits, at: 0, opener: mapElement });
  }

  #visitFeature(visit: Visit): void {
    this.#visit = visit;
    this.shown.value = visit.hits[visit.at];
    void this.#load(visit);
  }

  async #attributesOf({ layer, id }: Hit, signal: AbortSignal): Promise<Attributes> {
    if (id === undefined) return {};
    try {
      return { content: await this.#page.api.popup(layer.id, id, signal) };
    } catch (error) {
      return { failure: failureBodyOf(error) };
    }
  }

  async #load(visit: Visit): Promise<void> {
    const hit = visit.hits[visit.at] as Hit;
    this.#loading?.abort();
    this.#loading = new AbortController();
    const { signal } = this.#loading;
    const attributes = await this.#attributesOf(hit, signal);
    if (signal.aborted || JSON.stringify(attributes) === JSON.stringify(visit.attributes)) return;
    const isFirstShowing = !visit.attributes;
    const takesFocus = isFirstShowing || this.#element.contains(document.activeElement);
    if (!isFirstShowing && attributes.failure?.code === 'feature_not_found') {
      if (takesFocus) this.#leave();
      else this.close();
      this.#page.layers.redraw(hit.layer.id);
      return;
    }
    visit.attributes = attributes;
    this.#render(visit, hit, attributes);
    if (isFirstShowing) this.#placement.show(hit.anchor);
    if (takesFocus) this.#element.focus({ preventScroll: true });
    this.#page.client.events.triggerEvent('lizmappopupdisplayed', { containerId: this.#element.id });
    this.#placement.keepInSight();
  }

  #render({ hits, at, opener }: Visit, hit: Hit, attributes: Attributes): void {
    const element = this.#element;
    // Scripts add to a popup, and what they added for other values must go.
    render(null, element);
    element.replaceChildren();
    render(
      <PopupView
        page={this.#page}
        launcher={this.#launcher}
        hit={hit}
        attributes={attributes}
        position={hits.length > 1 ? `${at + 1}/${hits.length}` : undefined}
        onNext={() => this.#visitFeature({ hits, at: (at + 1) % hits.length, opener })}
        onClose={() => this.#leave()}
        onShowRelated={(related, name) => this.onShowRelated?.(related, { id: hit.id ?? '', name })}
      />,
      element,
    );
    element.setAttribute('aria-label', hit.layer.title);
  }
}
