import { createReadStream, statSync } from 'node:fs';
import { Readable } from 'node:stream';
import { getMimeType } from 'hono/utils/mime';
import type { AppContext } from '../context.ts';

/** Browsers keep the file, but ask each time whether it has changed. */
export function sendFile(c: AppContext, path: string): Response {
  const { size, mtimeMs } = statSync(path);
  const tag = `"${size}-${Math.round(mtimeMs)}"`;
  c.header('ETag', tag);
  c.header('Cache-Control', 'private, no-cache');
  // Compression makes the tag a weak one.
  if (c.req.header('if-none-match')?.replace(/^W\//, '') === tag) return c.body(null, 304);
  const headers = {
    'Content-Type': getMimeType(path.toLowerCase()) ?? 'application/octet-stream',
    'Content-Length': String(size),
  };
  return c.req.method === 'HEAD'
    ? c.body(null, 200, headers)
    : c.body(Readable.toWeb(createReadStream(path)) as ReadableStream, 200, headers);
}
