// How a job keeps an action's result. The first line is the result as data, which is put into a language when it is
// read. The features follow as JSON text, and are passed on without being parsed: they may be many megabytes.
import { jsonHead, renderResult, unparsedTail, type WordedResult } from '../actions/result.ts';
import type { Reader } from '../messages/language.ts';

const LINE_BREAK = 0x0a;

function tailOf(features: WordedResult['features'], followsOne: boolean): Buffer[] {
  const texts = features.map((feature, index) => {
    const joint = index > 0 || followsOne ? ',' : '';
    return Buffer.from(joint + JSON.stringify(feature));
  });
  return [...texts, Buffer.from(']}')];
}

export function storedResult(result: WordedResult): Buffer {
  const worded = result.unrendered?.hasMessageInFeature ? result.features.slice(0, 1) : [];
  const head = Buffer.from(`${JSON.stringify({ ...result, features: worded })}\n`);
  const tail = unparsedTail(result) ?? tailOf(result.features.slice(worded.length), worded.length > 0);
  return Buffer.concat([head, tail].flat());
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

function renderHead(head: Buffer, reader: Reader): Buffer {
  return jsonHead(renderResult(JSON.parse(head.toString()), reader));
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
