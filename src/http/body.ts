import { Readable } from 'node:stream';
import type { ReadableStream } from 'node:stream/web';
import { Busboy, type BusboyHeaders } from '@fastify/busboy';
import { Failure } from '../common/failure.ts';
import { isObject, parseJsonExactly } from '../common/json.ts';
import type { UploadPlace } from '../jobs/uploads.ts';
import { phrase } from '../messages/phrase.ts';
import { checkJsonParts } from '../processes/sizes.ts';
import type { Settings } from '../settings/schema.ts';
import { fileTooLarge } from '../tabular/table.ts';
import type { Upload } from '../tabular/upload.ts';
import type { AppContext } from './context.ts';
import { FileParts } from './file-parts.ts';

type Limits = Settings['limits'];
export type Fields = Record<string, unknown>;

const MOST_FIELDS = 2000;
const SMALL_BODY_BYTES = 64 * 1024;

function tooLarge({ request_bytes }: Limits): Failure {
  return new Failure('limit_exceeded', phrase('http.requestTooLarge', { limit: String(request_bytes) }));
}

function cutOff(cause: unknown): Failure {
  return cause instanceof Failure ? cause : new Failure('invalid_request', phrase('http.cutOff'), { cause });
}

function bodyStream(c: AppContext): Readable {
  return c.req.raw.body ? Readable.fromWeb(c.req.raw.body as ReadableStream) : Readable.from([]);
}

/** OGC API and WPS carry files inside their body. So one that may be large is an upload even before it is read. */
export function countLargeBody(c: AppContext, place: UploadPlace): void {
  const isChunked = c.req.header('transfer-encoding') !== undefined;
  const mayBeLarge = isChunked || Number(c.req.header('content-length')) > SMALL_BODY_BYTES;
  if (!mayBeLarge) return;
  if (c.var.caller.identity.authenticated) place.take();
  else place.takeAsVisitor();
}

export async function readBytes(c: AppContext, limits: Limits): Promise<Buffer> {
  if (Number(c.req.header('content-length')) > limits.request_bytes) throw tooLarge(limits);
  try {
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of bodyStream(c).iterator({ destroyOnReturn: false })) {
      size += chunk.length;
      if (size > limits.request_bytes) throw tooLarge(limits);
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } catch (error) {
    throw cutOff(error);
  }
}

export async function readText(c: AppContext, limits: Limits): Promise<string> {
  // A body that says how small it is needs no stream.
  const isSized = Number(c.req.header('content-length')) <= limits.request_bytes;
  const text = isSized
    ? await c.req.text().catch((error: unknown) => Promise.reject(cutOff(error)))
    : String(await readBytes(c, limits));
  checkJsonParts(text, limits);
  return text;
}

/** `field` names where the text comes from, unless that is the body. */
export function parseJsonObject(text: string, field?: string): Fields {
  try {
    const value = parseJsonExactly(text.replace(/^\ufeff/, ''));
    if (isObject(value)) return value;
  } catch {
    // Said below.
  }
  throw new Failure('invalid_request', field ? phrase('http.fieldNotObject', { field }) : phrase('http.bodyNotObject'));
}

/** Streams the parts named `file` to disk. `beforeFile` sees the fields so far, and may refuse. */
function readMultipart(
  c: AppContext,
  limits: Limits,
  beforeFile: (fields: Fields) => Promise<void>,
): Promise<{ fields: Fields; file?: Upload }> {
  if (Number(c.req.header('content-length')) > limits.file_bytes + limits.request_bytes) {
    throw fileTooLarge(limits);
  }
  const fields: Fields = Object.create(null);
  const source = bodyStream(c);
  const parts = new FileParts(limits, () => beforeFile(fields));
  let fieldBytes = 0;
  const parsed = new Promise<void>((resolve, reject) => {
    const parser = new Busboy({
      headers: c.req.header() as BusboyHeaders,
      limits: { fieldSize: limits.request_bytes + 1, parts: MOST_FIELDS },
      isPartAFile: (name, _, fileName) => name === 'file' || fileName !== undefined,
    });
    parser.on('field', (name, value) => {
      fieldBytes += Buffer.byteLength(value);
      if (fieldBytes > limits.request_bytes) reject(tooLarge(limits));
      fields[name] = value;
    });
    parser.on('file', (name, stream, fileName) => {
      stream.on('error', reject);
      if (name === 'file') parts.add(fileName, stream).catch(reject);
      else reject(new Failure('invalid_request', phrase('http.oneFile')));
    });
    parser
      .on('partsLimit', () => reject(tooLarge(limits)))
      .on('error', reject)
      .on('finish', resolve);
    source.on('error', reject).pipe(parser);
  });
  return parsed
    .then(async () => ({ fields, file: await parts.upload() }))
    .catch(async (error: unknown) => {
      source.unpipe();
      await parts.discard(cutOff(error));
      throw cutOff(error);
    });
}

/** A request's fields, from its query and from its body as JSON, a form or multipart. The caller closes the file. */
export async function readFields(
  c: AppContext,
  limits: Limits,
  beforeFile: (fields: Fields) => Promise<void>,
): Promise<{ fields: Fields; file?: Upload }> {
  const query = c.req.query();
  if (c.req.method !== 'POST') return { fields: query };
  const withQuery = (fields: Fields): Fields => Object.assign(Object.create(null), query, fields);
  const type = c.req.header('content-type') ?? '';
  if (/^multipart\/form-data/i.test(type)) {
    const { fields, file } = await readMultipart(c, limits, (early) => beforeFile(withQuery(early)));
    return { fields: withQuery(fields), file };
  }
  const text = await readText(c, limits);
  // `curl -d` calls everything a form.
  const isForm = text === '' || (/x-www-form-urlencoded/i.test(type) && !text.trimStart().startsWith('{'));
  return { fields: withQuery(isForm ? Object.fromEntries(new URLSearchParams(text)) : parseJsonObject(text)) };
}
