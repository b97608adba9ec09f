// What `answer_bytes` means for the values that a request or a process holds in memory.
// A text within its limit can still fill the memory once it is parsed, if it has millions of small parts.
import { Failure } from '../common/failure.ts';
import { countContainers } from '../common/json-spans.ts';
import { phrase } from '../messages/phrase.ts';
import type { Settings } from '../settings/schema.ts';

export type SizeLimits = Pick<Settings['limits'], 'answer_bytes'>;

/** How much of `answer_bytes` each part counts for. With the default, either kind may take about 100 MB of memory. */
const BYTES_PER_JSON_CONTAINER = 48;
const BYTES_PER_XML_TAG = 256;
/** So few are harmless, however low the limit is set. */
const ALWAYS_ALLOWED = 100_000;

function checkCount(count: number, bytesEach: number, limits: SizeLimits): void {
  if (count <= Math.max(ALWAYS_ALLOWED, limits.answer_bytes / bytesEach)) return;
  throw new Failure('limit_exceeded', phrase('processes.tooManyParts', { limit: String(limits.answer_bytes) }));
}

/** For a value that may be JSON text. */
export function checkJsonParts(value: unknown, limits: SizeLimits): void {
  if (typeof value !== 'string' || value.length <= ALWAYS_ALLOWED || !/^\s*[[{]/.test(value)) return;
  checkCount(countContainers(Buffer.from(value)), BYTES_PER_JSON_CONTAINER, limits);
}

export function checkXmlParts(xml: Buffer, limits: SizeLimits): void {
  const opening = '<'.charCodeAt(0);
  let tags = 0;
  for (let at = 0; at < xml.length; at++) if (xml[at] === opening) tags++;
  checkCount(tags, BYTES_PER_XML_TAG, limits);
}

/** An input by reference that is not a file, and so is held in memory. */
export async function referencedText(
  name: string,
  chunks: AsyncIterable<Uint8Array>,
  limits: SizeLimits,
): Promise<string> {
  const received: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > limits.answer_bytes) {
      throw new Failure(
        'limit_exceeded',
        phrase('processes.input.tooManyBytes', { name, limit: String(limits.answer_bytes) }),
      );
    }
    received.push(chunk);
  }
  return new TextDecoder().decode(Buffer.concat(received));
}

export function outputsTooLarge(limitBytes: number): Failure {
  return new Failure('limit_exceeded', phrase('processes.outputsTooLarge', { limit: String(limitBytes) }));
}
