import { FileGroup } from './file-group.ts';
import { loginHeaders } from './login.ts';
import { cancellation, fileChanged, Unreachable } from './requests.ts';

export type Fields = Record<string, unknown>;

export interface UploadOptions {
  headers: Record<string, string>;
  signal: AbortSignal;
  /** Reaches 100 when the whole file has left the browser. */
  onSent?(percent: number): void;
}

function formOf(fields: Fields, file: File): FormData {
  const form = new FormData();
  for (const [name, value] of Object.entries(fields)) {
    if (value === null || value === undefined) continue;
    form.set(name, typeof value === 'object' ? JSON.stringify(value) : String(value));
  }
  for (const part of file instanceof FileGroup ? file.members : [file]) form.append('file', part);
  return form;
}

async function checkReadable(file: File): Promise<void> {
  try {
    await file.slice(0, 1).arrayBuffer();
  } catch {
    throw fileChanged();
  }
}

/** XMLHttpRequest, since fetch does not report an upload's progress. */
export async function upload(url: string, fields: Fields, file: File, options: UploadOptions): Promise<XMLHttpRequest> {
  const { headers, signal, onSent } = options;
  if (signal.aborted) throw cancellation('browser.interrupted');
  const request = new XMLHttpRequest();
  const ended = new Promise((resolve) => request.addEventListener('loadend', resolve));
  request.upload.onprogress = ({ loaded, total }) => onSent?.((100 * loaded) / total);
  request.upload.onload = () => onSent?.(100);
  signal.addEventListener('abort', () => request.abort());
  request.open('POST', url);
  request.withCredentials = true;
  for (const [name, value] of Object.entries({ ...headers, ...loginHeaders() })) request.setRequestHeader(name, value);
  request.send(formOf(fields, file));
  await ended;

  if (request.status !== 0) return request;
  if (signal.aborted) throw cancellation('browser.interrupted');
  // The browser reports a changed file just as it reports a cut connection. Reading the file tells them apart.
  await checkReadable(file);
  throw new Unreachable();
}
