import { X } from 'lucide';
import type { Run } from '../client/action-client.ts';
import type { Page } from '../page.ts';
import { fill, h, iconButton, recall, remember } from '../ui/dom.ts';
import { words } from '../ui/words.ts';
import { ImportSession } from './session.ts';
import type { JobTicket } from './transfer.ts';

/** The drawer in which files are imported and validated. */
export class ImportPanel {
  readonly element = h('aside', {
    class: 'import-panel',
    hidden: true,
    tabindex: -1,
    'aria-labelledby': 'import-title',
  });
  readonly #page: Page;
  readonly #jobKey: string;
  #session?: ImportSession;
  #opener?: Element | null;

  constructor(page: Page) {
    this.#page = page;
    this.#jobKey = `qgs-actions job ${page.project.links.service} ${page.project.user.login}`;
    const { element } = this;
    element.addEventListener('keydown', (event) => event.key === 'Escape' && this.close());
    for (const name of ['dragover', 'dragleave', 'drop'] as const) {
      element.addEventListener(name, (event) => {
        event.preventDefault();
        element.classList.toggle('dragged-over', name === 'dragover');
        if (name === 'drop' && !this.#session?.isBusy) void this.#session?.step.choose(event.dataTransfer?.files[0]);
      });
    }
  }

  /** Whether the action that is running, or has just answered, is the panel's. */
  get isBusy(): boolean {
    return !this.element.hidden && !!this.#session?.isBusy;
  }

  open(run: Run): ImportSession {
    const session = new ImportSession(this.#page, run, (ticket) => remember(this.#jobKey, ticket && { run, ticket }));
    const heading = h(
      'div',
      { class: 'heading' },
      h('h2', { id: 'import-title' }, run.action.title),
      iconButton(X, words.close, () => this.close()),
    );
    this.#session = session;
    this.#opener = document.activeElement;
    fill(this.element, heading, session.body, session.footer);
    this.element.hidden = false;
    this.element.focus();
    return session;
  }

  /** What is under way goes on, and says its outcome over the map. */
  close(): void {
    if (this.element.hidden) return;
    const { client } = this.#page;
    if (!this.isBusy && client.active && client.active.action.type !== 'sql') client.resetLizmapAction();
    this.element.hidden = true;
    if (this.#opener instanceof HTMLElement) this.#opener.focus();
  }

  /** Picks up the job that was running before a reload. */
  resume(): void {
    const kept = recall<{ run: Run; ticket: JobTicket }>(this.#jobKey);
    if (kept) void this.open(kept.run).resume(kept.ticket);
  }
}
