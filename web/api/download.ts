import { readAnswer, Unreachable } from './requests.ts';

/** Long enough for the browser to have taken the file. */
const LINK_LIFE_MS = 60_000;

/** Has the browser save a file. Throws the server's failure. */
export async function saveFrom(url: string): Promise<void> {
  const unreachable = (): Promise<never> => Promise.reject(new Unreachable());
  const response = await fetch(url).catch(unreachable);
  if (!response.ok) readAnswer(response.status, await response.text());
  const name = /filename\*=UTF-8''(.+)/.exec(response.headers.get('Content-Disposition') ?? '')?.[1];
  const link = document.createElement('a');
  link.href = URL.createObjectURL(await response.blob().catch(unreachable));
  link.download = decodeURIComponent(name ?? '');
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), LINK_LIFE_MS);
}
