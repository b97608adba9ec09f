// The only requests that this server makes on a client's word.

import { Failure } from '../common/failure.ts';
import { excerpt } from '../common/text.ts';
import { phrase } from '../messages/phrase.ts';
import type { Reference } from '../processes/inputs.ts';
import type { Settings } from '../settings/schema.ts';

type OutboundSettings = Settings['processes'];

const MOST_REDIRECTS = 5;

/** An entry is `host`, `host:port` or `*.domain`. */
function isHostOf(url: URL, entry: string): boolean {
  const usualPort = url.protocol === 'https:' ? 443 : 80;
  const names = [url.hostname, `${url.hostname}:${url.port || usualPort}`];
  if (entry.startsWith('*.')) return names.some((name) => name.endsWith(entry.slice(1)));
  return names.includes(entry);
}

export function allowedUrl({ allowed_hosts }: OutboundSettings, href: string, base?: URL): URL {
  const url = URL.canParse(href, base?.href) ? new URL(href, base) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password) {
    throw new Failure('reference_refused', phrase('jobs.reference.notHttp'));
  }
  if (allowed_hosts.some((entry) => isHostOf(url, entry.toLowerCase()))) return url;
  throw new Failure('reference_refused', phrase('jobs.reference.hostRefused', { host: excerpt(url.host) }));
}

async function send(
  settings: OutboundSettings,
  reference: Omit<Reference, 'body'> & { body?: string | Buffer<ArrayBuffer> },
  signal: AbortSignal,
  contentType?: string,
): Promise<Response> {
  let url = allowedUrl(settings, reference.href);
  let body = reference.method?.toUpperCase() === 'POST' ? (reference.body ?? '') : undefined;
  for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    const headers = contentType && body !== undefined ? { 'Content-Type': contentType } : undefined;
    const response = await fetch(url, {
      method: body === undefined ? 'GET' : 'POST',
      body,
      headers,
      redirect: 'manual',
      signal,
    });
    if (response.ok) return response;
    await response.body?.cancel();
    const location = response.status < 400 && response.headers.get('location');
    if (!location) {
      throw new Failure(
        'reference_refused',
        phrase('jobs.reference.status', { host: url.host, status: response.status }),
      );
    }
    url = allowedUrl(settings, location, url);
    if (response.status < 307) body = undefined;
  }
  throw new Failure('reference_refused', phrase('jobs.reference.redirects', { most: MOST_REDIRECTS }));
}

export async function* fetchReference(
  settings: OutboundSettings,
  reference: Reference,
  signal: AbortSignal,
): AsyncGenerator<Uint8Array> {
  const timeout = AbortSignal.timeout(Math.ceil(settings.fetch_seconds * 1000));
  let size = 0;
  try {
    const { body } = await send(settings, reference, AbortSignal.any([signal, timeout]));
    for await (const chunk of body ?? []) {
      size += chunk.length;
      if (size > settings.fetch_bytes) {
        throw new Failure('limit_exceeded', phrase('jobs.reference.tooLarge', { limit: String(settings.fetch_bytes) }));
      }
      yield chunk;
    }
  } catch (error) {
    if (error instanceof Failure) throw error;
    const detail = timeout.aborted
      ? phrase('jobs.reference.tooSlow', { seconds: settings.fetch_seconds })
      : phrase('jobs.reference.unreachable');
    throw new Failure('reference_refused', detail, { cause: error });
  }
}

export async function postJson(
  settings: OutboundSettings,
  href: string,
  json: string | Buffer<ArrayBuffer>,
): Promise<void> {
  const signal = AbortSignal.timeout(Math.ceil(settings.fetch_seconds * 1000));
  const response = await send(settings, { href, method: 'POST', body: json }, signal, 'application/json');
  await response.body?.cancel();
}
