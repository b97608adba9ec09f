import type { History, HistoryEntry, UndoResult } from '../../src/actions/history.ts';
import type { RejectedEntry } from '../../src/actions/rejected-runs.ts';
import type { ActionResult } from '../../src/actions/result.ts';
import type { PlacedChange } from '../../src/imports/changes/kept-changes.ts';
import type { Preview } from '../../src/imports/file-help.ts';
import type { Language } from '../../src/messages/language.ts';
import { ActionRoutes } from './action-routes.ts';
import { DraftApi } from './draft-api.ts';
import { type Query, withQuery } from './requests.ts';
import type { Fields } from './upload.ts';

export type { ActionResult, History, HistoryEntry, PlacedChange, Preview, RejectedEntry, UndoResult };
export type Report = NonNullable<ActionResult['report']>;
export type Violation = Report['violations'][number];

export interface Choice {
  key: string;
  label: string;
}

export interface ChoiceList {
  choices: Choice[];
  complete: boolean;
}

export interface ChangeList {
  changes: PlacedChange[];
  /** Of all the changes, also those that are not in the list. */
  count: number;
}

/** The download has all of them. */
const MOST_CHANGES = 10_000;

/** Every request of the import panel. */
export class ImportApi {
  readonly drafts: DraftApi;
  readonly #routes: ActionRoutes;

  constructor(baseUrl: string, language: Language) {
    this.#routes = new ActionRoutes(baseUrl, language);
    this.drafts = new DraftApi(this.#routes);
  }

  templateUrl(address: Query): string {
    return this.downloadUrl(this.#routes.url('template', address));
  }

  exportUrl(query: Query): string {
    return this.downloadUrl(this.#routes.url('export', query));
  }

  downloadUrl(href: string): string {
    return this.#routes.downloadUrl(href);
  }

  checkStored(fields: Fields): Promise<ActionResult> {
    return this.#routes.json(this.#routes.url('service'), { method: 'POST', body: fields });
  }

  choices(query: Query): Promise<ChoiceList> {
    return this.#routes.json(this.#routes.url('choices', query));
  }

  history(query: Query): Promise<History> {
    return this.#routes.json(this.#routes.url('imports', query));
  }

  changes(href: string): Promise<ChangeList> {
    return this.#routes.json(withQuery(href, { format: 'json', limit: MOST_CHANGES }));
  }

  undo(href: string): Promise<UndoResult> {
    return this.#routes.json(href, { method: 'POST' });
  }
}
