import type { FailureBody } from '../../src/common/failure.ts';

class RequestError extends Error {
  readonly body: FailureBody;

  constructor(body: FailureBody) {
    super(body.detail);
    this.body = body;
  }
}

export function failureBodyOf(error: unknown): FailureBody {
  if (error instanceof RequestError) return error.body;
  const isAbort = error instanceof DOMException && error.name === 'AbortError';
  const detail = error instanceof Error ? error.message : String(error);
  return isAbort
    ? { code: 'cancelled', title: 'Cancelled', detail }
    : { code: 'internal_error', title: 'The request failed', detail };
}

/** Throws the server's failure, in Lizmap's form or in OGC's. A rejected import is an answer, since it has a report. */
export function readAnswer<Answer>(status: number, text: string): Answer {
  let body: (Partial<FailureBody> & { errors?: FailureBody; report?: unknown }) | undefined;
  try {
    body = JSON.parse(text);
  } catch {
    // A proxy's own page.
  }
  if (body && (status < 400 || body.report)) return body as Answer;
  const fallback: FailureBody = {
    code: 'internal_error',
    title: 'The request failed',
    detail: `The server answered with the status ${status}.`,
  };
  throw new RequestError(body?.errors ?? (body?.code ? (body as FailureBody) : fallback));
}

export async function requestJson<Answer>(url: string, init: RequestInit = {}): Promise<Answer> {
  const response = await fetch(url, init);
  return readAnswer(response.status, await response.text());
}

export function withQuery(url: string, query: Record<string, string | number | null | undefined>): string {
  const address = new URL(url, location.href);
  for (const [name, value] of Object.entries(query))
    if (value !== null && value !== undefined) address.searchParams.set(name, String(value));
  return address.href;
}
