import type { Geometry } from 'geojson';
import { failureBodyOf } from '../client/requests.ts';
import type { Page } from '../page.ts';
import { type Child, fill, h, sanitised } from '../ui/dom.ts';
import { failureText } from '../ui/messages.ts';
import { words } from '../ui/words.ts';

/** Says what the active action gave: a bubble over the map, and its `message_html` in the actions panel. */
export class Results {
  readonly details = h('section', {
    class: 'action-details card',
    hidden: true,
    tabindex: 0,
    'aria-label': words.result,
  });
  onDetails?: () => void;
  /** The import panel shows its own outcome. */
  isShownElsewhere: () => boolean = () => false;
  readonly #page: Page;
  #bubbles: HTMLElement[] = [];

  constructor(page: Page) {
    this.#page = page;
    page.client.events.on({
      actionReset: () => this.#clear(),
      actionFailed: ({ error }) => this.isShownElsewhere() || this.#say('error', failureText(error)),
      actionResultReceived: ({ action, features, messages }) => {
        if (this.isShownElsewhere()) return;
        for (const { level, text } of messages) this.#say(level, text);
        if (messages.length === 0)
          this.#say('info', features.length > 0 ? words.done(features.length) : words.noResult);
        const html = action.type === 'sql' && features[0]?.get('message_html');
        if (!html) return;
        fill(this.details, h('h3', null, action.title), sanitised(String(html)));
        this.details.hidden = false;
        this.onDetails?.();
      },
    });
  }

  async select(layerId: string, geometry: Geometry | null, isCurrent: () => boolean): Promise<void> {
    const { layers, messages } = this.#page;
    try {
      const count = await layers.select(layerId, geometry, isCurrent);
      if (!isCurrent()) return;
      const bubble = messages.add('warning', words.selected(count, layers.view(layerId)?.title ?? layerId));
      bubble.classList.add('selection');
      this.#bubbles.push(bubble);
    } catch (error) {
      if (isCurrent()) this.#say('error', failureText(failureBodyOf(error)));
    }
  }

  #say(level: Parameters<Page['messages']['add']>[0], content: Child): void {
    const bubble = this.#page.messages.add(level, content);
    if (this.#bubbles.length === 0) bubble.id = 'lizmap-action-message';
    this.#bubbles.push(bubble);
  }

  #clear(): void {
    for (const bubble of this.#bubbles.splice(0)) bubble.remove();
    this.details.hidden = true;
    fill(this.details);
    this.#page.layers.clearSelection();
  }
}
