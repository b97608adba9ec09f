// The only requests that this server makes on a client's word.
import { Failure } from '../common/failure.ts';
import { excerpt } from '../common/text.ts';
import type { Reference } from '../processes/inputs.ts';
import type { Settings } from '../settings/schema.ts';

type OutboundSettings = Settings['processes'];

const MOST_REDIRECTS = 5;

/** An entry is `host`, `host:port` or `*.domain`. */
export function allowedUrl({ allowed_hosts }: OutboundSettings, href: string, base?: URL): URL {
  const url = URL.canParse(href, base?.href) ? new URL(href, base) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password) {
    throw new Failure('reference_refused', 'A reference must be an http or https address without a login in it.');
  }
  const withPort = `${url.hostname}:${url.port || (url.protocol === 'https:' ? 443 : 80)}`;
  const fits = (entry: string): boolean =>
    [url.hostname, withPort].some((name) => (entry.startsWith('*.') ? name.endsWith(entry.slice(1)) : name === entry));
  if (allowed_hosts.some((entry) => fits(entry.toLowerCase()))) return url;
  throw new Failure(
    'reference_refused',
    `The host "${excerpt(url.host)}" may not be called. The operator can add it to [processes] allowed_hosts.`,
  );
}

async function send(
  settings: OutboundSettings,
  reference: Reference,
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
    if (!location) throw new Failure('reference_refused', `${url.host} answered with the status ${response.status}.`);
    url = allowedUrl(settings, location, url);
    if (response.status < 307) body = undefined;
  }
  throw new Failure('reference_refused', `The reference redirects more than ${MOST_REDIRECTS} times.`);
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
        throw new Failure(
          'limit_exceeded',
          `The referenced file is too large. The operator can raise [processes] fetch_bytes = ${settings.fetch_bytes}.`,
        );
      }
      yield chunk;
    }
  } catch (error) {
    if (error instanceof Failure) throw error;
    const detail = timeout.aborted ? `took more than ${settings.fetch_seconds} s` : 'cannot be fetched';
    throw new Failure('reference_refused', `The referenced file ${detail}. Check its address.`, { cause: error });
  }
}

export async function postJson(settings: OutboundSettings, href: string, document: unknown): Promise<void> {
  const signal = AbortSignal.timeout(Math.ceil(settings.fetch_seconds * 1000));
  const response = await send(
    settings,
    { href, method: 'POST', body: JSON.stringify(document) },
    signal,
    'application/json',
  );
  await response.body?.cancel();
}
