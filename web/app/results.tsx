import { signal } from '@preact/signals';
import type { Geometry } from 'geojson';
import { Eraser, Table } from 'lucide';
import type Feature from 'ol/Feature.js';
import type { ComponentChildren } from 'preact';
import type { FailureBody } from '../../src/common/failure.ts';
import { failureBodyOf } from '../api/requests.ts';
import type { ActionEvent, EventMap } from '../client/events.ts';
import { Button } from '../ui/controls.tsx';
import { FailureText, type Level } from '../ui/notices.tsx';
import type { MapLayers } from './map/layers.ts';
import type { ActionPage } from './page.ts';
import { say } from './words.ts';

/** Says what the active action gave: a bubble over the map, and its `message_html` in the actions panel. */
export class Results {
  readonly details = signal<{ title: string; html: string }>();
  /** The import panel tells its own outcomes. */
  isToldElsewhere: (event: ActionEvent) => boolean = () => false;
  /** Where the page has a table for a result's features. */
  table?: { has(features: Feature[]): boolean; open(title: string, features: Feature[]): void };
  readonly #page: ActionPage;
  #bubbles: HTMLElement[] = [];
  /** Errors and late answers stay until the user goes on: an import's next step must not wipe them unread. */
  #lasting: HTMLElement[] = [];

  constructor(page: ActionPage) {
    this.#page = page;
    page.client.events.on({
      actionReset: () => this.#clear(),
      actionAnsweredLate: (event) => this.#tellLate(event),
      actionStarted: ({ action }) => {
        if (action.type === 'sql') this.dismissLasting();
      },
      actionFailed: (event) => {
        if (!this.isToldElsewhere(event)) this.tellFailure(event.error);
      },
      actionResultReceived: (event) => {
        if (!this.isToldElsewhere(event)) this.#tellResult(event);
      },
    });
  }

  async select(layers: MapLayers, layerId: string, geometry: Geometry | null, isCurrent: () => boolean): Promise<void> {
    const { messages } = this.#page;
    // The page is not told of a layer that its user may not see.
    const layer = layers.view(layerId)?.title;
    if (layer === undefined) return;
    try {
      const count = await layers.select(layerId, geometry, isCurrent);
      if (!isCurrent()) return;
      const bubble = messages.add('warning', say('page.selected', { layer, count }));
      bubble.classList.add('selection');
      this.#bubbles.push(bubble);
    } catch (error) {
      if (isCurrent()) this.tellFailure(failureBodyOf(error));
    }
  }

  tell(level: Level, content: ComponentChildren): void {
    const bubble = this.#page.messages.add(level, content);
    if (this.#bubbles.length === 0) this.#nameForScripts(bubble);
    this.#bubbles.push(bubble);
  }

  dismissLasting(): void {
    for (const bubble of this.#lasting.splice(0)) bubble.remove();
  }

  tellFailure(failure: FailureBody): void {
    const bubble = this.#page.messages.add('error', <FailureText failure={failure} />);
    if (this.#bubbles.length === 0) this.#nameForScripts(bubble);
    this.#lasting.push(bubble);
  }

  #nameForScripts(bubble: HTMLElement): void {
    for (const earlier of this.#lasting) earlier.removeAttribute('id');
    bubble.id = 'lizmap-action-message';
  }

  /** It may have written, or failed to, so its user must hear of it. */
  #tellLate({ action, messages, error }: EventMap['actionAnsweredLate']): void {
    const said = messages.map(({ text }) => text).join(' ') || say('page.finished');
    const content = (
      <>
        <strong>{action.title}</strong>
        <div>{error ? <FailureText failure={error} /> : said}</div>
      </>
    );
    this.#lasting.push(this.#page.messages.add(error ? 'error' : 'info', content));
  }

  #offerTools(title: string, features: Feature[]): void {
    const { table } = this;
    const { messages, client } = this.#page;
    const buttons = (
      <div class="result-tools">
        {table?.has(features) && (
          <Button icon={Table} kind="link" onClick={() => table.open(title, features)}>
            {say('page.resultTable')}
          </Button>
        )}
        <Button icon={Eraser} kind="link" onClick={() => client.resetLizmapAction()}>
          {say('page.clearResult')}
        </Button>
      </div>
    );
    this.#bubbles.push(messages.add('info', buttons, { closable: false }));
  }

  #tellResult({ action, features, messages }: EventMap['actionResultReceived']): void {
    for (const { level, text } of messages) this.tell(level, text);
    if (messages.length === 0) {
      this.tell('info', features.length > 0 ? say('page.done', { count: features.length }) : say('page.noResult'));
    }
    if (features.length > 0) this.#offerTools(action.title, features);
    const html = action.type === 'sql' && features[0]?.get('message_html');
    if (html) this.details.value = { title: action.title, html: String(html) };
  }

  #clear(): void {
    for (const bubble of this.#bubbles.splice(0)) bubble.remove();
    this.details.value = undefined;
    this.#page.layers.clearSelection();
  }
}
