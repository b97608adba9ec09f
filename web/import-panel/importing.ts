import type { DraftApi, DraftDocument } from '../api/draft-api.ts';
import { cancellation, isOutage } from '../api/requests.ts';
import type { Progress } from './state.ts';

export interface Watcher {
  signal: AbortSignal;
  onProgress(progress: Progress): void;
}

/** The import may have started even if its request got no answer, so the draft is asked what became of it. */
async function firstAnswer(
  api: DraftApi,
  id: string,
  request: Promise<DraftDocument>,
  { signal }: Watcher,
): Promise<DraftDocument> {
  try {
    return await request;
  } catch (error) {
    if (!signal.aborted && !isOutage(error)) throw error;
    const document = await api.read(id);
    if (['importing', 'imported', 'pending'].includes(document.status)) return document;
    throw signal.aborted ? cancellation('browser.interrupted') : error;
  }
}

/** Gives the draft once its import has ended. That is awaited after a Cancel too, since it may have committed first. */
export async function followImport(
  api: DraftApi,
  id: string,
  request: Promise<DraftDocument>,
  watcher: Watcher,
): Promise<DraftDocument> {
  let document = await firstAnswer(api, id, request, watcher);
  let isCancelled = false;
  while (document.status === 'importing') {
    watcher.onProgress({ stage: 'working', ...document.progress });
    if (watcher.signal.aborted && !isCancelled) {
      isCancelled = true;
      // It is refused if the import has just ended, which the next answer then shows.
      await api.cancel(id).catch(() => {});
    }
    document = await api.poll(id);
  }
  return document;
}
