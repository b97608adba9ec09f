// How a job keeps an action's result. The first line is the result as data, which is put into a language when it is
// read. The features follow as JSON text, and are passed on without being parsed: they may be many megabytes.
import type { ActionResult } from '../actions/result.ts';
import type { Reader } from '../messages/language.ts';

const LINE_BREAK = 0x0a;

export function storedResult(result: ActionResult): Buffer {
  // An import's first feature carries its summary.
  const wordedCount = result.report ? 1 : 0;
  const head = { ...result, features: result.features.slice(0, wordedCount) };
  const others = result.features.slice(wordedCount).map((feature) => JSON.stringify(feature));
  const joint = head.features.length > 0 && others.length > 0 ? ',' : '';
  return Buffer.from(`${JSON.stringify(head)}\n${joint}${others.join(',')}]}`);
}

/** The first line, and the rest of the part in which it ends. */
async function readHead(parts: AsyncGenerator<Buffer>): Promise<{ head: Buffer; rest: Buffer }> {
  const before: Buffer[] = [];
  for (let part = await parts.next(); !part.done; part = await parts.next()) {
    const end = part.value.indexOf(LINE_BREAK) + 1;
    if (end > 0)
      return { head: Buffer.concat([...before, part.value.subarray(0, end)]), rest: part.value.subarray(end) };
    before.push(part.value);
  }
  throw new Error('The stored result has no first line');
}

/** The result's JSON, up to the place where its other features follow. */
function renderHead(head: Buffer, _reader: Reader): Buffer {
  const { features, ...members } = JSON.parse(head.toString());
  return Buffer.from(JSON.stringify({ ...members, features }).slice(0, -']}'.length));
}

export async function* renderedResult(parts: AsyncGenerator<Buffer>, reader: Reader): AsyncGenerator<Buffer> {
  const { head, rest } = await readHead(parts);
  yield renderHead(head, reader);
  yield rest;
  yield* parts;
}

export async function renderedSize(parts: AsyncGenerator<Buffer>, storedSize: number, reader: Reader): Promise<number> {
  const { head } = await readHead(parts);
  return storedSize - head.length + renderHead(head, reader).length;
}
