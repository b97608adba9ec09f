import type { Language } from '../../src/messages/language.ts';
import { type Query, requestJson, withQuery } from './requests.ts';

export type JsonRequest = Omit<RequestInit, 'headers' | 'body'> & { headers?: Record<string, string>; body?: unknown };

/** Where a project's action routes are, and how the import panel calls them. */
export class ActionRoutes {
  readonly headers: Record<string, string>;
  readonly #base: URL;
  readonly #language: Language;

  /** `baseUrl` is such as `/index.php/action/?repository=demo&project=town`. Each route gets its query. */
  constructor(baseUrl: string, language: Language) {
    this.#base = new URL(baseUrl, location.href);
    if (!this.#base.pathname.endsWith('/')) this.#base.pathname += '/';
    this.#language = language;
    this.headers = { 'Accept-Language': language, 'X-Qgs-Actions-Panel': '1' };
  }

  url(route: string, query: Query = {}): string {
    return withQuery(new URL(route + this.#base.search, this.#base).href, query);
  }

  /** A link cannot send headers, so its language goes in the query. */
  downloadUrl(href: string): string {
    return withQuery(this.#onServer(href), { lang: this.#language });
  }

  json<Answer>(href: string, request: JsonRequest = {}): Promise<Answer> {
    const headers = { ...this.headers, ...request.headers };
    const body = request.body === undefined ? undefined : JSON.stringify(request.body);
    if (body) headers['Content-Type'] = 'application/json';
    return requestJson(this.#onServer(href), { ...request, headers, body, credentials: 'include' });
  }

  /** The server names itself by the request's host, which behind a proxy need not be the browser's. */
  #onServer(href: string): string {
    const { pathname, search } = new URL(href, this.#base);
    return this.#base.origin + pathname + search;
  }
}
