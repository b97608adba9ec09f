import { signal } from '@preact/signals';
import type { Geometry } from 'geojson';
import type { ComponentChildren } from 'preact';
import type { FailureBody } from '../../src/common/failure.ts';
import { failureBodyOf } from '../api/requests.ts';
import type { ActionEvent, EventMap } from '../client/events.ts';
import { FailureText, type Level } from '../ui/notices.tsx';
import type { MapLayers } from './map/layers.ts';
import type { ActionPage } from './page.ts';
import { say } from './words.ts';

/** Says what the active action gave: a bubble over the map, and its `message_html` in the actions panel. */
export class Results {
  readonly details = signal<{ title: string; html: string }>();
  /** The import panel tells its own outcomes. */
  isToldElsewhere: (event: ActionEvent) => boolean = () => false;
  readonly #page: ActionPage;
  #bubbles: HTMLElement[] = [];

  constructor(page: ActionPage) {
    this.#page = page;
    page.client.events.on({
      actionReset: () => this.#clear(),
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
    if (this.#bubbles.length === 0) bubble.id = 'lizmap-action-message';
    this.#bubbles.push(bubble);
  }

  tellFailure(failure: FailureBody): void {
    this.tell('error', <FailureText failure={failure} />);
  }

  #tellResult({ action, features, messages }: EventMap['actionResultReceived']): void {
    for (const { level, text } of messages) this.tell(level, text);
    if (messages.length === 0) {
      this.tell('info', features.length > 0 ? say('page.done', { count: features.length }) : say('page.noResult'));
    }
    const html = action.type === 'sql' && features[0]?.get('message_html');
    if (html) this.details.value = { title: action.title, html: String(html) };
  }

  #clear(): void {
    for (const bubble of this.#bubbles.splice(0)) bubble.remove();
    this.details.value = undefined;
    this.#page.layers.clearSelection();
  }
}
