import { signal } from '@preact/signals';
import type Feature from 'ol/Feature.js';
import GeoJSON from 'ol/format/GeoJSON.js';
import type { Pixel } from 'ol/pixel.js';
import type { ActionResult } from '../api/import-api.ts';
import type { Run } from '../client/action-client.ts';
import { keyOf } from '../import-panel/host.ts';
import { type HostMap, mount, type PanelEvent, type PanelHandle, type Target } from '../import-panel/index.ts';
import { isPhone, type Page } from './page.ts';
import type { Results } from './results.tsx';

/** This page as the import panel's host. What the panel runs goes through the client, so that scripts get its events. */
export class ImportDrawer {
  readonly shown = signal<Target>();
  readonly panel: PanelHandle;
  readonly #page: Page;
  readonly #results: Results;
  readonly #element: HTMLElement;
  readonly #running = new Set<Target>();
  #marked?: { target: Target; features: Feature[] };
  #opener?: Element | null;

  constructor(page: Page, results: Results, element: HTMLElement) {
    this.#page = page;
    this.#results = results;
    this.#element = element;
    const host = { baseUrl: page.api.actionsUrl, map: this.#hostMap() };
    this.panel = mount(element, host, { login: page.project.user.login, onEvent: (event) => this.#follow(event) });
    results.isToldElsewhere = (event) => this.panel.has(event);
  }

  isShowing(place: Target): boolean {
    return !!this.shown.value && keyOf(this.shown.value) === keyOf(place);
  }

  /** Gives whether a marker of a row with problems lies there. The panel then says what they are. */
  pickAt(pixel: Pixel): boolean {
    const features = this.#marked?.features ?? [];
    const hits = this.#page.map.getFeaturesAtPixel(pixel, { hitTolerance: isPhone() ? 12 : 5 });
    return hits.some((hit) => this.panel.pick(features.indexOf(hit as Feature)));
  }

  #hostMap(): HostMap {
    const { client, layers, map } = this.#page;
    return {
      show: (_markers, result, target) => this.#show(result, target as Run),
      clear: () => {
        if (this.#marked && client.active === this.#marked.target) client.resetLizmapAction();
        this.#marked = undefined;
      },
      zoomTo: ({ geometry }) => {
        const format = new GeoJSON({ featureProjection: map.getView().getProjection() });
        const extent = format.readGeometry(geometry)?.getExtent();
        if (extent) client.zoomTo(extent);
      },
      redraw: (layerId) => layers.redraw(layerId),
      view: () => client.viewFields(),
    };
  }

  #show(result: ActionResult, run: Run): void {
    const { client } = this.#page;
    // An answer does not replace that of a later action. But a panel that is opened again shows its markers again.
    if (client.active !== run && !this.#running.has(run)) client.begin(run);
    this.#marked = { target: run, features: client.showResult(run, result) };
  }

  #follow(event: PanelEvent): void {
    const { client } = this.#page;
    // This page opens the panel only with runs of its own.
    const run = event.target as Run;
    switch (event.type) {
      case 'opened':
        this.#opener = document.activeElement;
        this.shown.value = run;
        this.#element.hidden = false;
        break;
      case 'closed':
        this.shown.value = undefined;
        this.#element.hidden = true;
        if (this.#opener instanceof HTMLElement) this.#opener.focus();
        break;
      case 'started':
        this.#running.add(run);
        client.begin(run);
        break;
      case 'failed':
        this.#running.delete(run);
        client.showFailure(run, event.failure);
        if (!event.isShown) this.#results.tellFailure(event.failure);
        break;
      case 'finished':
        this.#running.delete(run);
        if (client.active === run && this.#marked?.target !== run) client.resetLizmapAction();
        if (!event.isShown) for (const { level, text } of event.result.messages) this.#results.tell(level, text);
        break;
    }
  }
}
