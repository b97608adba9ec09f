import type { FailureBody } from '../../src/common/failure.ts';
import { BROWSER } from '../../src/messages/catalogue/browser.ts';
import { sayFrom } from '../words.ts';
import { loginHeaders, noteStatus } from './login.ts';

export type Query = Record<string, string | number | null | undefined>;

const say = sayFrom(BROWSER);

const BAD_GATEWAY = 502;

class RequestError extends Error {
  readonly status: number;
  readonly body: FailureBody;

  constructor(status: number, body: FailureBody) {
    super(body.detail);
    this.status = status;
    this.body = body;
  }
}

/** No answer came. The server may have done the work all the same. */
export class Unreachable extends TypeError {
  constructor() {
    super(say('browser.unreachable'));
  }
}

/** The server is away or starting, as it is during a restart. */
export function isOutage(error: unknown): boolean {
  return error instanceof Unreachable || (error instanceof RequestError && error.status >= BAD_GATEWAY);
}

export function cancellation(key: 'browser.interrupted' | 'browser.jobCancelled'): DOMException {
  return new DOMException(say(key), 'AbortError');
}

/** A browser refuses to read a file that has changed on disk since it was chosen. */
export function fileChanged(): Error {
  return new Error(say('browser.fileChanged'));
}

export function failureBodyOf(error: unknown): FailureBody {
  if (error instanceof RequestError) return error.body;
  const detail = error instanceof Error ? error.message : String(error);
  if (error instanceof DOMException && error.name === 'AbortError') {
    return { code: 'cancelled', title: say('browser.cancelledTitle'), detail };
  }
  return { code: 'internal_error', title: say('browser.requestFailed'), detail };
}

/** Throws the server's failure, in Lizmap's form or in OGC's. A rejected import is an answer, since it has a report. */
export function readAnswer<Answer>(status: number, text: string): Answer {
  noteStatus(status);
  let body: (Partial<FailureBody> & { errors?: FailureBody; report?: unknown }) | undefined;
  try {
    body = JSON.parse(text);
  } catch {
    // A proxy's own page.
  }
  if (body && (status < 400 || body.report)) return body as Answer;
  if (body?.errors) throw new RequestError(status, body.errors);
  if (body?.code) throw new RequestError(status, body as FailureBody);
  throw new RequestError(status, {
    code: 'internal_error',
    title: say('browser.requestFailed'),
    detail: say('browser.unexpectedStatus', { status }),
  });
}

export async function requestJson<Answer>(url: string, init: RequestInit = {}): Promise<Answer> {
  const headers = new Headers(init.headers);
  for (const [name, value] of Object.entries(loginHeaders())) headers.set(name, value);
  let response: Response;
  let text: string;
  try {
    response = await fetch(url, { ...init, headers });
    text = await response.text();
  } catch (error) {
    throw error instanceof TypeError ? new Unreachable() : error;
  }
  return readAnswer(response.status, text);
}

export function withQuery(url: string, query: Query): string {
  const address = new URL(url, location.href);
  for (const [name, value] of Object.entries(query)) {
    if (value !== null && value !== undefined) address.searchParams.set(name, String(value));
  }
  return address.href;
}
