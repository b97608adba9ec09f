import { isIP } from 'node:net';
import type { MiddlewareHandler } from 'hono';
import { cors } from 'hono/cors';
import { Failure } from '../common/failure.ts';
import { phrase } from '../messages/phrase.ts';
import type { Settings } from '../settings/schema.ts';
import { type AppContext, type AppEnv, setDefaultHeader } from './context.ts';

type ServerSettings = Settings['server'];

/** Base layers and editors' scripts reach other hosts; code comes only from ours. */
const PAGE_POLICY =
  "default-src 'self'; img-src * data: blob:; connect-src *; style-src 'self' 'unsafe-inline'; font-src 'self' data:; " +
  "worker-src 'self' blob:; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'self'";

/** For editors' media and jobs' files, which must not run as one of our pages. */
export const FILE_POLICY = "sandbox; default-src 'none'; img-src 'self' data:; style-src 'unsafe-inline'";

function isLoopback(host: string): boolean {
  return /(^|\.)localhost$|^\[?::1\]?$/i.test(host) || (isIP(host) === 4 && host.startsWith('127.'));
}

/** A foreign name that resolves to the loopback address would let a web page read a local server. */
export function hostCheck({ bind, public_url, allowed_hosts }: ServerSettings): MiddlewareHandler<AppEnv> {
  const allowed = [...allowed_hosts, ...(public_url ? [new URL(public_url).hostname] : [])].map((host) =>
    host.toLowerCase(),
  );
  const applies = isLoopback(bind) || allowed_hosts.length > 0;
  return (c, next) => {
    const host = (c.req.header('host') ?? new URL(c.req.url).host).replace(/:\d+$/, '').toLowerCase();
    if (!applies || isLoopback(host) || allowed.includes(host)) return next();
    throw new Failure('forbidden', phrase('http.hostRefused'));
  };
}

/** Browsers say where a request comes from. Clients that say nothing are not browsers, and pass. */
export function refuseForeign({ public_url, cors_origins }: ServerSettings, c: AppContext): void {
  const origin = c.req.header('origin');
  const site = c.req.header('sec-fetch-site');
  if (origin === undefined && site === undefined) return;
  if (origin !== undefined && cors_origins.includes(origin)) return;
  const isOwnOrigin =
    origin === undefined ||
    (public_url && origin === new URL(public_url).origin) ||
    origin.replace(/^https?:\/\//, '') === new URL(c.req.url).host;
  if (isOwnOrigin && (site === undefined || site === 'same-origin' || site === 'none')) return;
  throw new Failure('cross_site_request', phrase('http.crossSite'));
}

/** The routes that run something on GET call `refuseForeign` themselves. */
export function crossSiteCheck(settings: ServerSettings): MiddlewareHandler<AppEnv> {
  return (c, next) => {
    if (c.req.method !== 'GET' && c.req.method !== 'HEAD') refuseForeign(settings, c);
    return next();
  };
}

export function corsHeaders({ cors_origins }: ServerSettings): MiddlewareHandler<AppEnv> {
  const exposeHeaders = [
    'Location',
    'Link',
    'Retry-After',
    'Preference-Applied',
    'X-Job-Id',
    'X-Job-Realm',
    'X-Request-ID',
  ];
  return cors({ origin: cors_origins, credentials: true, exposeHeaders });
}

/** Set before the handler runs, which may replace them. */
export function securityHeaders({
  content_security_policy = PAGE_POLICY,
  public_url,
}: ServerSettings): MiddlewareHandler<AppEnv> {
  const headers = Object.entries({
    'Content-Security-Policy': content_security_policy,
    'X-Content-Type-Options': 'nosniff',
    'X-Frame-Options': 'SAMEORIGIN',
    'Referrer-Policy': 'strict-origin-when-cross-origin',
    'Cache-Control': 'no-store',
    ...(public_url?.startsWith('https:') ? { 'Strict-Transport-Security': 'max-age=15552000' } : {}),
  });
  return (c, next) => {
    for (const [name, value] of headers) setDefaultHeader(c, name, value);
    return next();
  };
}

/** Any answer may hold a message in its reader's language. */
export function varyByLanguage({ cors_origins }: ServerSettings): MiddlewareHandler<AppEnv> {
  return (c, next) => {
    // CORS sets a `Vary` of its own, which would replace a default.
    if (cors_origins.length > 0) c.header('Vary', 'Accept-Language', { append: true });
    else setDefaultHeader(c, 'Vary', 'Accept-Language');
    return next();
  };
}
