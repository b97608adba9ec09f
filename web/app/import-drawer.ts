import { signal } from '@preact/signals';
import type Feature from 'ol/Feature.js';
import type { Pixel } from 'ol/pixel.js';
import type { ActionResult } from '../api/import-api.ts';
import type { Run } from '../client/action-client.ts';
import { keyOf } from '../import-panel/host.ts';
import {
  type DraftList,
  type DraftSummary,
  type HostMap,
  type HostTable,
  type MapRows,
  mount,
  type PanelEvent,
  type PanelHandle,
  type Target,
} from '../import-panel/index.ts';
import { PanelMap } from './map/panel-map.ts';
import { type ActionPage, isPhone } from './page.ts';
import type { Results } from './results.tsx';

const DRAFT_LIST_MS = 60_000;

/** This page as the import panel's host. What the panel runs goes through the client, so that scripts get its events. */
export class ImportDrawer {
  readonly shown = signal<Target>();
  /** The user's drafts in this project, and those that wait for their approval. */
  readonly drafts = signal<DraftList>();
  readonly panel: PanelHandle;
  table?: HostTable;
  /** Called when the panel or its grid has something new to show. */
  onRoomNeeded?: () => void;
  readonly #map: PanelMap;
  readonly #page: ActionPage;
  readonly #results: Results;
  readonly #element: HTMLElement;
  readonly #running = new Set<Target>();
  #marked?: { target: Target; features: Feature[] };
  #hasRows = false;
  #opener?: Element | null;

  constructor(page: ActionPage, results: Results, element: HTMLElement, gridElement: HTMLElement) {
    this.#page = page;
    this.#results = results;
    this.#element = element;
    this.#map = new PanelMap(page.map, { redraw: (layerId) => page.layers.redraw(layerId), padding: page.padding });
    const host = { baseUrl: page.api.actionsUrl, map: this.#hostMap() };
    this.panel = mount(element, host, {
      login: page.project.user.login,
      gridElement,
      onEvent: (event) => this.#follow(event),
    });
    results.isToldElsewhere = (event) => this.panel.has(event);
    page.client.events.on({ actionStarted: () => this.#updateMarkers() });
  }

  /** Keeps the list of drafts up to date for as long as the page is looked at. */
  watchDrafts(): void {
    const listIfVisible = (): void => {
      if (!document.hidden) void this.#listDrafts();
    };
    listIfVisible();
    setInterval(listIfVisible, DRAFT_LIST_MS);
    document.addEventListener('visibilitychange', listIfVisible);
  }

  openDraft(draft: DraftSummary): void {
    const action = this.#page.project.actions.find(({ name }) => name === draft.action);
    this.panel.openDraft(draft, action);
  }

  isShowing(place: Target): boolean {
    return !!this.shown.value && keyOf(this.shown.value) === keyOf(place);
  }

  /** Gives whether a row of the grid, or a marker of a row with problems, lies there. The panel then shows it. */
  pickAt(pixel: Pixel): boolean {
    if (this.#map.pickAt(pixel)) return true;
    const features = this.#marked?.features ?? [];
    const hits = this.#page.map.getFeaturesAtPixel(pixel, { hitTolerance: isPhone() ? 12 : 5 });
    return hits.some((hit) => this.panel.pick(features.indexOf(hit as Feature)));
  }

  #hostMap(): HostMap {
    const { client } = this.#page;
    return {
      show: (_markers, result, target) => this.#show(result, target as Run),
      clear: () => {
        if (this.#marked && client.active === this.#marked.target) client.resetLizmapAction();
        this.#marked = undefined;
      },
      zoomTo: (marker) => this.#map.zoomTo(marker),
      redraw: (layerId) => this.#map.redraw(layerId),
      showRows: (rows) => this.#showRows(rows),
      selectRow: (row) => this.#map.selectRow(row),
      table: () => this.table,
      view: () => client.viewFields(),
    };
  }

  #show(result: ActionResult, run: Run): void {
    const { client } = this.#page;
    // An answer does not replace that of a later action. But a panel that is opened again shows its markers again.
    if (client.active !== run && !this.#running.has(run)) client.begin(run);
    this.#marked = { target: run, features: client.showResult(run, result) };
    this.#updateMarkers();
  }

  #showRows(rows: MapRows | undefined): void {
    if (rows?.isNew) this.onRoomNeeded?.();
    this.#hasRows = !!rows;
    this.#map.showRows(rows);
    this.#updateMarkers();
  }

  /** Scripts still get a report's markers, but the grid's rows are drawn in their place. */
  #updateMarkers(): void {
    const { client } = this.#page;
    const areCovered = this.#hasRows && !!this.#marked && client.active === this.#marked.target;
    client.actionLayer.setVisible(!areCovered);
  }

  /** The map works without the list. */
  async #listDrafts(): Promise<void> {
    this.drafts.value = await this.panel.listDrafts().catch(() => this.drafts.value);
  }

  #follow(event: PanelEvent): void {
    const { client } = this.#page;
    // This page opens the panel only with runs of its own.
    const run = event.target as Run;
    switch (event.type) {
      case 'opened':
        if (isPhone()) this.onRoomNeeded?.();
        this.#results.dismissLasting();
        this.#opener = document.activeElement;
        this.shown.value = run;
        this.#element.hidden = false;
        break;
      case 'closed':
        this.shown.value = undefined;
        this.#element.hidden = true;
        if (this.#opener instanceof HTMLElement) this.#opener.focus();
        break;
      case 'draftsChanged':
        void this.#listDrafts();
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
