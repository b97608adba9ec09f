import type { MiddlewareHandler } from 'hono';
import { accepts } from 'hono/accepts';
import { html } from 'hono/html';
import type { HtmlEscapedString } from 'hono/utils/html';
import type { Runtime } from '../runtime/runtime.ts';
import { type AppContext, type AppEnv, pageCaller } from './context.ts';

export type Html = HtmlEscapedString | Promise<HtmlEscapedString>;

const WORDS = {
  en: {
    projects: 'Projects',
    noProjects: 'There is no project here that you may open.',
    actions: 'actions',
    logIn: 'Log in',
    logOut: 'Log out',
    login: 'Login',
    password: 'Password',
    jobs: 'Jobs',
    noJobs: 'You have no jobs.',
    process: 'Process',
    status: 'Status',
    created: 'Created',
    message: 'Message',
    files: 'Files',
    log: 'Log',
    dismiss: 'Dismiss',
    needsScript: 'The map needs JavaScript.',
  },
  fr: {
    projects: 'Projets',
    noProjects: 'Il n’y a ici aucun projet que vous puissiez ouvrir.',
    actions: 'actions',
    logIn: 'Se connecter',
    logOut: 'Se déconnecter',
    login: 'Identifiant',
    password: 'Mot de passe',
    jobs: 'Tâches',
    noJobs: 'Vous n’avez aucune tâche.',
    process: 'Traitement',
    status: 'État',
    created: 'Créée le',
    message: 'Message',
    files: 'Fichiers',
    log: 'Journal',
    dismiss: 'Abandonner',
    needsScript: 'La carte a besoin de JavaScript.',
  },
};

function languageOf(c: AppContext): keyof typeof WORDS {
  return /^fr\b/i.test(c.req.query('lang') ?? c.req.header('accept-language') ?? '') ? 'fr' : 'en';
}

export const wordsOf = (c: AppContext): (typeof WORDS)['en'] => WORDS[languageOf(c)];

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
<html lang="${languageOf(c)}">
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
  const link = (path: string): Promise<string> => runtime.access.link(pageCaller(c), path);
  const { identity } = c.var.caller;
  const words = wordsOf(c);
  const account = identity.authenticated
    ? html`<a href="${await link('/jobs.html')}">${words.jobs}</a><span class="login">${identity.login}</span>
<form method="post" action="${await link('/logout')}"><button>${words.logOut}</button></form>`
    : html`<a href="${await link('/login')}">${words.logIn}</a>`;
  const body = html`<header class="bar"><a class="brand" href="${await link('/index.php/view/')}">qgs-actions</a><nav>${account}</nav></header>
<main class="page"><h1>${title}</h1>${content}</main>`;
  return documentOf(runtime, c, title, body);
}

export async function loginPage(
  runtime: Runtime,
  c: AppContext,
  next: string,
  problem?: string,
): Promise<HtmlEscapedString> {
  const words = wordsOf(c);
  const form = html`<form class="card form" method="post" action="${await runtime.access.link(pageCaller(c), '/login')}">
${problem && html`<p class="notice error" role="alert">${problem}</p>`}
<input type="hidden" name="next" value="${next}">
<label>${words.login}<input name="login" autocomplete="username" autocapitalize="none" required autofocus></label>
<label>${words.password}<input name="password" type="password" autocomplete="current-password" required></label>
<button class="primary">${words.logIn}</button>
</form>`;
  return pageOf(runtime, c, words.logIn, form);
}

/** Shows a route's failures as pages, and a missing login as the form for it. */
export function asPage(runtime: Runtime): MiddlewareHandler<AppEnv> {
  return (c, next) => {
    c.set('renderFailure', async (failure, detail) => {
      const { title } = failure.toBody({ withCause: false });
      const page =
        failure.status === 401
          ? loginPage(runtime, c, ownAddress(c))
          : pageOf(
              runtime,
              c,
              title,
              html`<p class="notice error">${detail}</p><p class="muted">${c.var.requestId}</p>`,
            );
      return c.html(await page, failure.status);
    });
    return next();
  };
}
