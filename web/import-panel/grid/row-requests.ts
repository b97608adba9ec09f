import { draftOf, isRunOfDraft, type State } from '../state.ts';
import type { Store } from '../store.ts';

function isImporting(state: State): boolean {
  return state.run.step === 'running' && state.run.task.purpose !== 'validate' && isRunOfDraft(state);
}

/** The server gives no rows while a draft is imported, so the grid's requests and the import keep out of each other's way. */
export class RowRequests {
  readonly #store: Store;
  readonly #running = new Set<Promise<unknown>>();

  constructor(store: Store) {
    this.#store = store;
  }

  /** It never ends if the draft leaves the screen first, since its grid has then gone too. */
  async send<Answer>(draftId: string, request: () => Promise<Answer>): Promise<Answer> {
    while (isImporting(this.#store.current)) await this.#store.nextChange();
    if (draftOf(this.#store.current)?.id !== draftId) return new Promise(() => {});
    const answer = request();
    this.#running.add(answer);
    return answer.finally(() => this.#running.delete(answer));
  }

  async whenAnswered(): Promise<void> {
    await Promise.allSettled(this.#running);
  }
}
