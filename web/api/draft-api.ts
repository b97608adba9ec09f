import type {
  DraftDecision,
  DraftDocument,
  DraftFindings,
  DraftList,
  DraftPatch,
  DraftPositions,
  RowFilter,
  RowQuery,
  RowWindow,
} from '../../src/drafts/shapes.ts';
import type { Preview } from '../../src/imports/file-help.ts';
import type { ActionRoutes } from './action-routes.ts';
import { isOutage, type Query, readAnswer } from './requests.ts';
import { type Fields, type UploadOptions, upload } from './upload.ts';

export type * from '../../src/drafts/shapes.ts';

export type CheckedDraft = DraftDocument & DraftFindings;
export type Decision = 'import' | 'approve' | 'reject';

/** The server then answers within a second, with `progress` if it has not finished. */
const PROMPTLY = { Prefer: 'respond-async' };
const POLL_MS = 300;
const LONGEST_OUTAGE_MS = 120_000;

const pause = (): Promise<void> => new Promise((resolve) => setTimeout(resolve, POLL_MS));

export function isChecked(document: DraftDocument): document is CheckedDraft {
  return !!document.report && !!document.columns;
}

function queryOf({ change, problems, ...others }: RowQuery): Query {
  return { ...others, change: change?.join(), problems: problems ? 'true' : undefined };
}

export class DraftApi {
  readonly #routes: ActionRoutes;

  constructor(routes: ActionRoutes) {
    this.#routes = routes;
  }

  /** An imported draft is only worth listing for what its approver has said. */
  async list(address: Query = {}): Promise<DraftList> {
    const list = await this.#routes.json<DraftList>(this.#routes.url('drafts', address));
    return { ...list, drafts: list.drafts.filter(({ status, decided_by }) => status !== 'imported' || decided_by) };
  }

  async create(fields: Fields, file: File, options: Omit<UploadOptions, 'headers'>): Promise<DraftDocument> {
    const headers = { ...this.#routes.headers, ...PROMPTLY };
    const request = await upload(this.#routes.url('drafts'), fields, file, { ...options, headers });
    return readAnswer(request.status, request.responseText);
  }

  read(id: string): Promise<DraftDocument> {
    return this.#routes.json(this.#url(id), { headers: PROMPTLY });
  }

  /** Reads it after a pause. It keeps asking for a while, since a draft outlives a restart of the server. */
  async poll(id: string): Promise<DraftDocument> {
    const deadline = Date.now() + LONGEST_OUTAGE_MS;
    for (;;) {
      await pause();
      try {
        return await this.read(id);
      } catch (error) {
        if (!isOutage(error) || Date.now() > deadline) throw error;
      }
    }
  }

  patch(id: string, patch: DraftPatch): Promise<DraftDocument> {
    return this.#routes.json(this.#url(id), { method: 'PATCH', headers: PROMPTLY, body: patch });
  }

  decide(id: string, decision: Decision, body: DraftDecision, signal?: AbortSignal): Promise<DraftDocument> {
    return this.#routes.json(this.#url(`${id}/${decision}`), { method: 'POST', headers: PROMPTLY, body, signal });
  }

  async cancel(id: string): Promise<void> {
    await this.#routes.json(this.#url(`${id}/cancel`), { method: 'POST', headers: PROMPTLY, body: {} });
  }

  async delete(id: string): Promise<void> {
    await this.#routes.json(this.#url(id), { method: 'DELETE' });
  }

  preview(id: string): Promise<Preview> {
    return this.#routes.json(this.#url(`${id}/preview`));
  }

  rows(id: string, query: RowQuery): Promise<RowWindow> {
    return this.#routes.json(this.#url(`${id}/rows`, queryOf(query)));
  }

  positions(id: string, filter: RowFilter): Promise<DraftPositions> {
    return this.#routes.json(this.#url(`${id}/positions`, queryOf(filter)));
  }

  #url(path: string, query?: Query): string {
    return this.#routes.url(`drafts/${path}`, query);
  }
}
