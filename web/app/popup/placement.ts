import type { Coordinate } from 'ol/coordinate.js';
import Overlay from 'ol/Overlay.js';
import type { Page } from '../page.ts';

/** In pixels. */
const ARROW = 14;
const MARGIN = 8;
const ZOOM_BUTTONS = 54;
const LEAST_HEIGHT = 150;

/** Keeps the popup on the map and clear of the messages. Where it has to leave its feature, it has no arrow. */
export class Placement {
  readonly #page: Page;
  readonly #element: HTMLElement;
  readonly #overlay: Overlay;
  #hasAnchor = false;

  constructor(page: Page, element: HTMLElement) {
    this.#page = page;
    this.#element = element;
    this.#overlay = new Overlay({ element, positioning: 'bottom-center', insertFirst: false });
    page.map.addOverlay(this.#overlay);
    page.map.on('moveend', () => this.keepInSight());
    new ResizeObserver(() => this.keepInSight()).observe(page.messages.element);
  }

  /** Moves the map as far as the popup needs. */
  show(anchor: Coordinate | undefined): void {
    const { map } = this.#page;
    const view = map.getView();
    this.#hasAnchor = !!anchor;
    this.#overlay.setPosition(anchor ?? view.getCenter());
    map.renderSync();
    if (!anchor) {
      this.keepInSight();
      return;
    }
    this.#shiftBy(0, 0);
    const [right, down] = this.#neededShift();
    if (right === 0 && down === 0) return;
    const [x = 0, y = 0] = view.getCenter() ?? [];
    const resolution = view.getResolution() ?? 0;
    view.animate({ center: [x - right * resolution, y + down * resolution], duration: 200 });
  }

  hide(): void {
    this.#overlay.setPosition(undefined);
  }

  keepInSight(): void {
    if (!this.#overlay.getPosition() || this.#page.map.getView().getAnimating()) return;
    this.#shiftBy(...this.#neededShift());
  }

  #shiftBy(right: number, down: number): void {
    this.#overlay.setOffset([right, down - ARROW]);
    this.#element.classList.toggle('adrift', !this.#hasAnchor || Math.hypot(right, down) > 2);
  }

  /** How far the popup must go from its place above the feature. It is first made as low as the room demands. */
  #neededShift(): [right: number, down: number] {
    const { map, messages } = this.#page;
    const [mapWidth = 0, mapHeight = 0] = map.getSize() ?? [];
    const { offsetTop, offsetHeight } = messages.element;
    const highest = MARGIN + (offsetHeight > 0 ? offsetTop + offsetHeight : 0);
    this.#element.style.maxHeight = `${Math.max(LEAST_HEIGHT, mapHeight - highest - 3 * ARROW)}px`;

    const { offsetWidth: width, offsetHeight: height } = this.#element;
    const [x = 0, y = 0] = map.getPixelFromCoordinate(this.#overlay.getPosition() as Coordinate) ?? [];
    const left = x - width / 2;
    const top = y - ARROW - height;
    const fittingLeft = Math.min(Math.max(left, ZOOM_BUTTONS), mapWidth - width - MARGIN);
    const fittingTop = Math.min(Math.max(top, highest), mapHeight - height - MARGIN);
    return [fittingLeft - left, fittingTop - top];
  }
}
