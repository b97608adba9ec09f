import { signal } from '@preact/signals';
import type { ActionView } from '../../src/http/map/project-view.ts';
import type { Run } from '../client/action-client.ts';
import type { ActionEvent } from '../client/events.ts';
import { keyOf } from '../import-panel/host.ts';
import { askBeforeRunning } from './action-form.tsx';
import type { ImportDrawer } from './import-drawer.ts';
import { drawShape } from './map/drawing.tsx';
import type { ActionPage } from './page.ts';
import { say } from './words.ts';

/** An action, and where its button stands. */
export interface Place extends ActionEvent {
  featureName?: string;
}

/** What a click on an action's button does, and which action is busy or active. */
export class Launcher {
  /** Called when the map is needed, which on a phone the panels cover. */
  onStart?: (action: ActionView) => void;
  readonly #page: ActionPage;
  readonly #drawer: ImportDrawer;
  readonly #active = signal<{ key: string; isBusy: boolean }>();
  /** The keys of the actions that a click has started and that have not answered, also behind a later one. */
  readonly #running = signal<string[]>([]);
  #reminder?: HTMLElement;
  #drawing?: AbortController;

  constructor(page: ActionPage, drawer: ImportDrawer) {
    this.#page = page;
    this.#drawer = drawer;
    const update = (isBusy: boolean): void => {
      const { active } = page.client;
      this.#active.value = active && { key: keyOf(active), isBusy };
    };
    page.client.events.on({
      actionStarted: () => update(true),
      actionResultReceived: () => update(false),
      actionFailed: () => update(false),
      actionReset: () => update(false),
    });
  }

  statusOf(place: Place): { isActive: boolean; isBusy: boolean } {
    const active = this.#active.value;
    const isOwn = active?.key === keyOf(place);
    const isBusy = (isOwn && active.isBusy) || this.#running.value.includes(keyOf(place));
    return { isActive: isOwn || this.#drawer.isShowing(place), isBusy };
  }

  async click(place: Place): Promise<void> {
    const { panel } = this.#drawer;
    this.#drawing?.abort();
    if (this.#drawer.isShowing(place)) {
      panel.close();
    } else if (panel.has(place)) {
      this.onStart?.(place.action);
      panel.open(place);
    } else if (this.statusOf(place).isBusy) {
      this.#remindOf(place.action);
    } else if (this.statusOf(place).isActive) {
      this.#page.client.resetLizmapAction();
    } else {
      await this.#start(place);
    }
  }

  async #start(place: Place): Promise<void> {
    const { action } = place;
    const { project, dialogParent } = this.#page;
    const answer = await askBeforeRunning(action, project.user.login, dialogParent);
    if (!answer) return;
    const run: Run = { ...place, options: answer.options };
    this.onStart?.(action);
    if (action.geometry) {
      this.#drawing = new AbortController();
      run.wkt = await drawShape(this.#page, action.geometry, this.#drawing.signal);
      if (!run.wkt) return;
    }
    if (action.type !== 'sql') this.#drawer.panel.open(run);
    else await this.#run(run);
  }

  async #run(run: Run): Promise<void> {
    const key = keyOf(run);
    this.#running.value = [...this.#running.value, key];
    // An event has shown the failure.
    await this.#page.client.run(run).catch(() => {});
    this.#running.value = this.#running.value.filter((other) => other !== key);
    this.#reminder?.remove();
  }

  /** A second click cannot cancel it: the function may already have written. */
  #remindOf({ title }: ActionView): void {
    this.#reminder?.remove();
    this.#reminder = this.#page.messages.add('info', say('page.stillRunning', { action: title }));
  }
}
