import { Play } from 'lucide';
import type { ActionView } from '../../src/http/map/project-view.ts';
import type { Run } from '../client/action-client.ts';
import type { ActionEvent } from '../client/events.ts';
import { withQuery } from '../client/requests.ts';
import type { ImportPanel } from '../import/panel.ts';
import { drawShape } from '../map/drawing.ts';
import type { Page } from '../page.ts';
import { BOOTSTRAP_ICONS } from '../ui/bootstrap-icons.ts';
import { ask, inputFields } from '../ui/dialogs.ts';
import { h, icon } from '../ui/dom.ts';
import { words } from '../ui/words.ts';

const keyOf = ({ action, layerId, featureId }: ActionEvent): string =>
  [layerId, featureId, action.name].filter((part) => part !== null).join('.');

/** Makes the buttons of all three places, and keeps them showing which action is busy or active. */
export class ActionButtons {
  /** Called when the map is needed, which on a phone the panels cover. */
  onStart?: (action: ActionView) => void;
  readonly #page: Page;
  readonly #importPanel: ImportPanel;
  #isBusy = false;
  #drawing?: AbortController;

  constructor(page: Page, importPanel: ImportPanel) {
    this.#page = page;
    this.#importPanel = importPanel;
    const settle = (isBusy: boolean) => (): void => {
      this.#isBusy = isBusy;
      for (const element of document.querySelectorAll<HTMLButtonElement>('button[data-action]')) this.#mark(element);
    };
    page.client.events.on({
      actionStarted: settle(true),
      actionResultReceived: settle(false),
      actionFailed: settle(false),
      actionReset: settle(false),
    });
  }

  /** With its title and description, for a panel. */
  wide(place: ActionEvent): HTMLButtonElement {
    const { title, description } = place.action;
    return this.#button(
      place,
      'action',
      h('span', null, h('strong', null, title), description && h('small', null, description)),
    );
  }

  /** An icon, for a popup's toolbar. */
  compact(place: ActionEvent): HTMLButtonElement {
    return this.#button(place, 'popup-action', h('span', { class: 'unseen' }, place.action.title));
  }

  #icon({ icon: name = '' }: ActionView): Element {
    if (name.startsWith('media/'))
      return h('img', { class: 'icon', alt: '', src: withQuery(this.#page.project.links.media, { path: name }) });
    return icon(
      name
        .split(' ')
        .map((part) => BOOTSTRAP_ICONS[part])
        .find(Boolean) ?? Play,
    );
  }

  #button(place: ActionEvent, className: string, label: HTMLElement): HTMLButtonElement {
    const { name, title } = place.action;
    const attributes = {
      type: 'button',
      class: className,
      title,
      value: keyOf(place),
      'data-action': name,
      onclick: () => this.#click(place),
    };
    const element = h('button', attributes, this.#icon(place.action), label);
    this.#mark(element);
    return element;
  }

  #mark(element: HTMLButtonElement): void {
    const { active } = this.#page.client;
    const isActive = !!active && keyOf(active) === element.value;
    element.setAttribute('aria-pressed', String(isActive));
    element.setAttribute('aria-busy', String(isActive && this.#isBusy));
  }

  async #click(place: ActionEvent): Promise<void> {
    const { client } = this.#page;
    const { action } = place;
    this.#drawing?.abort();
    if (client.active && keyOf(client.active) === keyOf(place)) {
      client.resetLizmapAction();
      this.#importPanel.close();
      return;
    }
    const run: Run = { ...place };
    const { fields, read } = inputFields(action);
    // An import asks once its file is chosen.
    const question = action.type !== 'import' && action.confirm;
    if (question || fields.length > 0) {
      if (!(await ask(action.title, [question && h('p', null, question), fields], words.run))) return;
      run.options = fields.length > 0 ? read() : null;
    }
    this.onStart?.(action);
    if (action.geometry) {
      this.#drawing = new AbortController();
      run.wkt = await drawShape(this.#page, action.geometry, this.#drawing.signal);
      if (!run.wkt) return;
    }
    if (action.type !== 'sql') this.#importPanel.open(run);
    // The event `actionFailed` has shown it.
    else await client.run(run).catch(() => {});
  }
}
