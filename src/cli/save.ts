import { createWriteStream } from 'node:fs';
import { rename, rm, stat } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { abortFailure, errorCode, Failure } from '../common/failure.ts';
import type { Download } from '../exports/formats.ts';
import { phrase } from '../messages/phrase.ts';

export const STANDARD_OUTPUT = '-';

/** A file that is already there is replaced only by a whole one. */
async function writeWhole({ chunks }: Download, path: string, signal: AbortSignal): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  if (existing && !existing.isFile()) return pipeline(chunks, createWriteStream(path), { signal });
  const unfinished = `${path}.${process.pid}.part`;
  try {
    await pipeline(chunks, createWriteStream(unfinished), { signal });
    await rename(unfinished, path);
  } finally {
    await rm(unfinished, { force: true });
  }
}

export async function saveDownload(download: Download, path: string, signal: AbortSignal): Promise<void> {
  try {
    if (path === STANDARD_OUTPUT) await pipeline(download.chunks, process.stdout, { signal, end: false });
    else await writeWhole(download, path, signal);
  } catch (error) {
    const code = errorCode(error);
    if (signal.aborted) throw abortFailure(signal);
    if (error instanceof Failure || !code) throw error;
    // A reader such as `head` may leave early.
    if (code !== 'EPIPE') throw new Failure('invalid_request', phrase('export.cannotWrite', { path, code }));
  } finally {
    await download.close();
  }
}
