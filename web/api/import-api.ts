import type { History, HistoryEntry, UndoResult } from '../../src/actions/history.ts';
import type { RejectedEntry } from '../../src/actions/rejected-runs.ts';
import type { ActionResult } from '../../src/actions/result.ts';
import type { Preview } from '../../src/imports/file-help.ts';
import type { StatusDocument } from '../../src/jobs/documents.ts';
import type { Language } from '../../src/messages/language.ts';
import { cancellation, type Query, readAnswer, requestJson, Unreachable, withQuery } from './requests.ts';
import { sampleOf } from './sample.ts';
import { type Fields, upload } from './upload.ts';

export type { ActionResult, History, HistoryEntry, Preview, RejectedEntry, UndoResult };
export type Report = NonNullable<ActionResult['report']>;
export type Violation = Report['violations'][number];

/** All that is needed to follow a job, also after a reload. */
export interface JobTicket {
  url: string;
  realm: string;
}

export type Progress =
  | { stage: 'sending'; percent: number }
  | { stage: 'queued' }
  /** Only a job says how far it is, and what it is doing. */
  | { stage: 'working'; percent?: number; message?: string };

export interface Watcher {
  signal: AbortSignal;
  onProgress(progress: Progress): void;
}

/** From this size on a file goes as a job, which outlives the tab. */
const LARGE_FILE_BYTES = 5e6;
const POLL_MS = 500;
const MOST_MISSED_POLLS = 60;

const pause = (): Promise<void> => new Promise((resolve) => setTimeout(resolve, POLL_MS));

/** Every request of the import panel. */
export class ImportApi {
  readonly #base: URL;
  readonly #language: Language;
  readonly #headers: Record<string, string>;

  /** `baseUrl` is such as `/index.php/action/?repository=demo&project=town`. Each route gets its query. */
  constructor(baseUrl: string, language: Language) {
    this.#base = new URL(baseUrl, location.href);
    if (!this.#base.pathname.endsWith('/')) this.#base.pathname += '/';
    this.#language = language;
    this.#headers = { 'Accept-Language': language, 'X-Qgs-Actions-Panel': '1' };
  }

  templateUrl(address: Query): string {
    return this.downloadUrl(this.#route('template', address));
  }

  exportUrl(query: Query): string {
    return this.downloadUrl(this.#route('export', query));
  }

  /** A link cannot send headers, so its language goes in the query. */
  downloadUrl(href: string): string {
    return withQuery(this.#onServer(href), { lang: this.#language });
  }

  async preview(fields: Fields, file: File, signal: AbortSignal): Promise<Preview> {
    const request = await upload(this.#route('preview'), fields, await sampleOf(file), {
      headers: this.#headers,
      signal,
    });
    return readAnswer(request.status, request.responseText);
  }

  /** Gives the result, or for a large file the job that will have it. */
  async send(fields: Fields, file: File, watcher: Watcher): Promise<{ result: ActionResult } | { job: JobTicket }> {
    const headers = { ...this.#headers };
    if (file.size >= LARGE_FILE_BYTES) headers.Prefer = 'respond-async';
    const request = await upload(this.#route('service'), fields, file, {
      headers,
      signal: watcher.signal,
      onSent: (percent) => watcher.onProgress(percent < 100 ? { stage: 'sending', percent } : { stage: 'working' }),
    });
    if (request.status !== 201) return { result: readAnswer(request.status, request.responseText) };
    const url = request.getResponseHeader('Location') as string;
    return { job: { url, realm: request.getResponseHeader('X-Job-Realm') as string } };
  }

  checkStored(fields: Fields): Promise<ActionResult> {
    const headers = { 'Content-Type': 'application/json' };
    return this.#json(this.#route('service'), { method: 'POST', headers, body: JSON.stringify(fields) });
  }

  /** The watcher's signal dismisses the job. Its end is awaited even then, since it may have committed first. */
  async follow(ticket: JobTicket, watcher: Watcher): Promise<ActionResult> {
    const headers = { 'X-Job-Realm': ticket.realm };
    let isDismissed = false;
    let job = await this.#status(ticket);
    while (job.status === 'accepted' || job.status === 'running') {
      if (job.status === 'accepted') watcher.onProgress({ stage: 'queued' });
      else watcher.onProgress({ stage: 'working', percent: job.progress, message: job.message || undefined });
      if (watcher.signal.aborted && !isDismissed) {
        isDismissed = true;
        await this.#json(ticket.url, { method: 'DELETE', headers });
      }
      await pause();
      job = await this.#status(ticket);
    }
    if (job.status === 'dismissed') throw cancellation('browser.jobCancelled');
    const results = job.links.find(({ rel }) => /\/(results|exceptions)$/.test(rel));
    return this.#json(results?.href as string, { headers });
  }

  history(layerId: string | null | undefined): Promise<History> {
    return this.#json(this.#route('imports', { layerId }));
  }

  undo(href: string): Promise<UndoResult> {
    return this.#json(href, { method: 'POST' });
  }

  /** Keeps asking for a while, since a job outlives a restart of the server. */
  async #status({ url, realm }: JobTicket): Promise<StatusDocument> {
    for (let missed = 0; ; missed++) {
      try {
        return await this.#json(url, { headers: { 'X-Job-Realm': realm } });
      } catch (error) {
        if (!(error instanceof Unreachable) || missed >= MOST_MISSED_POLLS) throw error;
      }
      await pause();
    }
  }

  #route(name: string, query: Query = {}): string {
    return withQuery(new URL(name + this.#base.search, this.#base).href, query);
  }

  /** The server names itself by the request's host, which behind a proxy need not be the browser's. */
  #onServer(href: string): string {
    const { pathname, search } = new URL(href, this.#base);
    return this.#base.origin + pathname + search;
  }

  #json<Answer>(href: string, init: RequestInit & { headers?: Record<string, string> } = {}): Promise<Answer> {
    const headers = { ...this.#headers, ...init.headers };
    return requestJson(this.#onServer(href), { ...init, headers, credentials: 'include' });
  }
}
