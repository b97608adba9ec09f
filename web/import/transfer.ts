import type { ActionResult } from '../../src/actions/result.ts';
import type { StatusDocument } from '../../src/jobs/documents.ts';
import { readAnswer, requestJson } from '../client/requests.ts';
import { words } from '../ui/words.ts';

export interface Watcher {
  signal: AbortSignal;
  /** Without a percentage, it is not known. */
  onProgress(text: string, percent?: number): void;
}

/** All that is needed to follow a job, also after a reload. */
export interface JobTicket {
  url: string;
  realm: string;
}

const POLL_MS = 500;
const MOST_MISSED_POLLS = 60;

/** The server names itself by the request's host, which behind a proxy need not be the browser's. */
export function ownPath(href: string): string {
  const { pathname, search } = new URL(href, location.href);
  return pathname + search;
}

/** XMLHttpRequest, since fetch does not report an upload's progress. */
export function upload<Answer>(
  url: string,
  fields: Record<string, unknown>,
  file: File,
  watcher: Watcher,
  headers: Record<string, string> = {},
): Promise<{ answer: Answer; request: XMLHttpRequest }> {
  const form = new FormData();
  for (const [name, value] of Object.entries(fields)) {
    if (value !== null && value !== undefined)
      form.set(name, typeof value === 'object' ? JSON.stringify(value) : String(value));
  }
  form.set('file', file);
  const request = new XMLHttpRequest();
  const sent = new Promise((resolve, reject) => {
    request.onload = resolve;
    request.onerror = () =>
      reject(new Error('The server cannot be reached, or the file has changed since it was chosen.'));
    request.onabort = () => reject(new DOMException(words.interrupted, 'AbortError'));
  });
  request.upload.onprogress = ({ loaded, total }) => watcher.onProgress(words.sending, (100 * loaded) / total);
  request.upload.onload = () => watcher.onProgress(words.working);
  watcher.signal.addEventListener('abort', () => request.abort());
  request.open('POST', url);
  for (const [name, value] of Object.entries(headers)) request.setRequestHeader(name, value);
  request.send(form);
  return sent.then(() => ({ answer: readAnswer<Answer>(request.status, request.responseText), request }));
}

/** The watcher's signal dismisses the job. Its end is awaited even then, since it may have committed first. */
export async function followJob({ url, realm }: JobTicket, watcher: Watcher): Promise<ActionResult> {
  const headers = { 'X-Job-Realm': realm };
  let isDismissed = false;
  for (let missed = 0; ; await new Promise((resolve) => setTimeout(resolve, POLL_MS))) {
    let job: StatusDocument;
    try {
      job = await requestJson(url, { headers });
      missed = 0;
    } catch (error) {
      // A job outlives a restart of the server.
      if (!(error instanceof TypeError) || ++missed > MOST_MISSED_POLLS) throw error;
      continue;
    }
    if (job.status === 'dismissed') throw new DOMException(words.cancelled, 'AbortError');
    if (job.status !== 'accepted' && job.status !== 'running') {
      return requestJson(ownPath(job.links.find(({ rel }) => /\/(results|exceptions)$/.test(rel))?.href as string), {
        headers,
      });
    }
    watcher.onProgress(
      job.status === 'accepted' ? words.queued : words.working,
      job.status === 'running' ? job.progress : undefined,
    );
    if (watcher.signal.aborted && !isDismissed) {
      isDismissed = true;
      await requestJson(url, { method: 'DELETE', headers });
    }
  }
}

const SAMPLE_BYTES = 2 ** 20;

/** The start of a large CSV is enough to show it. Other formats can only be read whole. */
export async function sampleOf(file: File): Promise<File> {
  if (file.size <= SAMPLE_BYTES) return file;
  const bytes = new Uint8Array(await file.slice(0, SAMPLE_BYTES).arrayBuffer());
  const lineEnd = bytes.lastIndexOf(10) + 1;
  if (lineEnd === 0 || /^\s*(PK|\{)/.test(new TextDecoder().decode(bytes.subarray(0, 64)))) return file;
  // In UTF-16 a zero follows the line feed.
  return new File([bytes.subarray(0, bytes[lineEnd] === 0 && lineEnd % 2 === 1 ? lineEnd + 1 : lineEnd)], file.name);
}
