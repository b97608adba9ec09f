import type { DraftSummary } from '../api/draft-api.ts';
import type { ImportApi } from '../api/import-api.ts';
import { failureBodyOf, type Query } from '../api/requests.ts';
import type { Target } from './host.ts';
import { draftOf } from './state.ts';
import type { Store } from './store.ts';
import {
  draftDeleted,
  draftsListed,
  historyAnswered,
  historyClosed,
  historyOpened,
  requestFailed,
} from './transitions.ts';

/** A feature's panel lists only what was imported for that feature. */
function historyQuery({ action, layerId, featureId }: Target): Query {
  const hasFeature = featureId !== null && featureId !== undefined;
  return { layerId: action.targetLayerId ?? layerId, featureId, actionLayerId: hasFeature ? layerId : undefined };
}

/** The history and the drafts of one action in one place. */
export class Lists {
  readonly #store: Store;
  readonly #api: ImportApi;
  readonly #target: Target;
  readonly #address: Query;
  #latestListing = 0;

  constructor(store: Store, api: ImportApi, target: Target, address: Query) {
    this.#store = store;
    this.#api = api;
    this.#target = target;
    this.#address = address;
  }

  async toggleHistory(): Promise<void> {
    this.#store.apply(this.#store.current.history.step === 'closed' ? historyOpened() : historyClosed());
    await this.refreshHistory();
  }

  async refreshHistory(): Promise<void> {
    if (this.#store.current.history.step === 'closed') return;
    try {
      const history = await this.#api.history(historyQuery(this.#target));
      this.#store.apply(historyAnswered({ step: 'listed', ...history }));
    } catch (error) {
      this.#store.apply(historyAnswered({ step: 'failed', failure: failureBodyOf(error) }));
    }
  }

  /** The panel works without this list, so a failure leaves the earlier one. */
  async refreshDrafts(): Promise<void> {
    const listing = ++this.#latestListing;
    const drafts = await this.#api.drafts.list(this.#address).catch(() => undefined);
    if (drafts && listing === this.#latestListing) this.#store.apply(draftsListed(drafts));
  }

  async deleteDraft({ id }: DraftSummary): Promise<void> {
    try {
      await this.#api.drafts.delete(id);
      const shown = draftOf(this.#store.current);
      if (shown?.id === id) this.#store.apply(draftDeleted(shown));
    } catch (error) {
      this.#store.apply(requestFailed(failureBodyOf(error)));
    }
    await this.refreshDrafts();
  }
}
