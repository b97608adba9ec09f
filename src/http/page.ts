import type { MiddlewareHandler } from 'hono';
import { accepts } from 'hono/accepts';
import { html } from 'hono/html';
import type { HtmlEscapedString } from 'hono/utils/html';
import { languageOfTag } from '../messages/language.ts';
import { phrase, type Wording } from '../messages/phrase.ts';
import { render } from '../messages/render.ts';
import type { Runtime } from '../runtime/runtime.ts';
import { type AppContext, type AppEnv, pageCaller } from './context.ts';
import { readerOf } from './reader.ts';

export type Html = HtmlEscapedString | Promise<HtmlEscapedString>;

/** In the language of the request. */
export function pageText(c: AppContext, wording: Wording): string {
  return render(wording, readerOf(c));
}

/** A link to another of our pages. A language that the address asks for goes along. */
export function pageLink({ access }: Runtime, c: AppContext, path: string): Promise<string> {
  const lang = languageOfTag(c.req.query('lang'));
  return access.link(pageCaller(c), path, { query: lang && { lang } });
}

export function wantsHtml(c: AppContext): boolean {
  const format = c.req.query('f');
  if (format) return format === 'html';
  return (
    accepts(c, { header: 'Accept', supports: ['application/json', 'text/html'], default: 'application/json' }) ===
    'text/html'
  );
}

/** Where a browser comes back to after logging in. */
function ownAddress(c: AppContext): string {
  const { pathname, search } = new URL(c.req.url);
  return `${pageCaller(c).baseUrl}${pathname}${search}`;
}

export async function documentOf(
  { access }: Runtime,
  c: AppContext,
  title: string,
  body: Html,
  head: Html | '' = '',
): Promise<HtmlEscapedString> {
  const asset = (name: string): Promise<string> => access.link(pageCaller(c), `/assets/${name}`);
  return html`<!doctype html>
<html lang="${readerOf(c).language}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title} · qgs-actions</title>
<link rel="icon" href="${await asset('icon.svg')}">
<link rel="stylesheet" href="${await asset('app.css')}">
${head}
</head>
<body>${body}</body>
</html>`;
}

/** A page of text under the site's bar. */
export async function pageOf(
  runtime: Runtime,
  c: AppContext,
  title: string,
  content: Html,
): Promise<HtmlEscapedString> {
  const link = (path: string): Promise<string> => pageLink(runtime, c, path);
  const { identity } = c.var.caller;
  // A session of Lizmap's can only be ended there.
  const logOut = runtime.lizmap
    ? ''
    : html`<form method="post" action="${await link('/logout')}"><button>${pageText(c, phrase('site.logOut'))}</button></form>`;
  const account = identity.authenticated
    ? html`<a href="${await link('/jobs.html')}">${pageText(c, phrase('site.jobs'))}</a><span class="login">${identity.login}</span>${logOut}`
    : html`<a href="${await link('/login')}">${pageText(c, phrase('site.logIn'))}</a>`;
  const body = html`<header class="bar"><a class="brand" href="${await link('/index.php/view/')}">qgs-actions</a><nav>${account}</nav></header>
<main class="page"><h1>${title}</h1>${content}</main>`;
  return documentOf(runtime, c, title, body);
}

export async function loginPage(
  runtime: Runtime,
  c: AppContext,
  next: string,
  problem?: Wording,
): Promise<HtmlEscapedString> {
  if (runtime.lizmap) {
    const notice = html`<p class="notice">${pageText(c, phrase('lizmap.onlyItsUsers'))}</p>`;
    return pageOf(runtime, c, pageText(c, phrase('site.logIn')), notice);
  }
  const form = html`<form class="card form" method="post" action="${await pageLink(runtime, c, '/login')}">
${problem && html`<p class="notice error" role="alert">${pageText(c, problem)}</p>`}
<input type="hidden" name="next" value="${next}">
<label>${pageText(c, phrase('site.login'))}<input name="login" autocomplete="username" autocapitalize="none" required autofocus></label>
<label>${pageText(c, phrase('site.password'))}<input name="password" type="password" autocomplete="current-password" required></label>
<button class="primary">${pageText(c, phrase('site.logIn'))}</button>
</form>`;
  return pageOf(runtime, c, pageText(c, phrase('site.logIn')), form);
}

/** Shows a route's failures as pages, and a missing login as the form for it. */
export function asPage(runtime: Runtime): MiddlewareHandler<AppEnv> {
  return (c, next) => {
    c.set('renderFailure', async (failure, detail) => {
      if (failure.status === 401) return c.html(await loginPage(runtime, c, ownAddress(c)), 401);
      const content = html`<p class="notice error">${detail}</p><p class="muted">${c.var.requestId}</p>`;
      return c.html(await pageOf(runtime, c, pageText(c, failure.title), content), failure.status);
    });
    return next();
  };
}
