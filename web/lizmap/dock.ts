import { say } from '../app/words.ts';
import { lizMap } from './lizmap-page.ts';
import { appendDiv } from './styles.ts';

const ID = 'qgs-actions';

/** Our place among Lizmap's docks. It gets its menu entry only once it has something to show. */
export class Dock {
  readonly #content = appendDiv(new DocumentFragment(), 'qgs-actions-dock');
  readonly panelElement = appendDiv(this.#content, 'qgs-actions-panel');
  /** Shown while the panel is not. */
  readonly listElement = appendDiv(this.#content, 'qgs-actions-list');
  readonly gridElement = appendDiv(new DocumentFragment(), 'qgs-actions-grid');

  constructor() {
    this.panelElement.hidden = true;
    // Lizmap's header differs between versions, themes and screens. The size changes whenever the dock opens.
    new ResizeObserver(() => {
      this.#content.style.setProperty('--qgs-actions-top', `${this.#content.getBoundingClientRect().top}px`);
    }).observe(this.#content, { box: 'border-box' });
  }

  addToMenu(): void {
    if (this.#content.isConnected) return;
    const label = say('page.actions');
    lizMap.addDock(ID, label, 'dock', '', 'icon-upload');
    document.querySelector(`#${ID} .menu-content`)?.append(this.#content);
    document.querySelector('#docks-wrapper > #dock')?.after(this.gridElement);
    this.#button()?.setAttribute('aria-label', label);
    // On a phone, Lizmap shows a dock's id as its name.
    this.#button()?.querySelector('.menu-title')?.replaceChildren(label);
  }

  open(): void {
    this.addToMenu();
    if (!this.#isOpen()) this.#button()?.click();
  }

  close(): void {
    if (this.#isOpen()) this.#button()?.click();
  }

  /** Lizmap's docks lie over its map. Gives the pixels that they cover: top, right, bottom, left. */
  coveredPartOf(mapElement: HTMLElement): number[] {
    const map = mapElement.getBoundingClientRect();
    const left = (document.getElementById('dock')?.getBoundingClientRect().right ?? 0) - map.left;
    // On a phone the dock covers all of the map, and the user closes it to look.
    const isBeside = left > 0 && left < map.width / 2;
    return [0, 0, this.gridElement.offsetHeight, isBeside ? left : 0];
  }

  #button(): HTMLElement | null {
    return document.getElementById(`button-${ID}`);
  }

  #isOpen(): boolean {
    return !!this.#button()?.parentElement?.classList.contains('active');
  }
}
