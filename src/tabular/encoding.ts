import { isAscii, isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { setting } from '../common/citing.ts';
import { excerpt } from '../common/text.ts';
import { type Phrase, phrase, sentences } from '../messages/phrase.ts';
import { encodingsToOffer, type LikelyEncoding, likelyEncodings } from './encodings/likely.ts';
import { garbledAsWestern } from './encodings/western-text.ts';
import { type FileWarning, unreadable } from './table.ts';
import type { Upload } from './upload.ts';

const BYTE_ORDER_MARKS = {
  fffe0000: 'utf-32le',
  '0000feff': 'utf-32be',
  efbbbf: 'utf-8',
  fffe: 'utf-16le',
  feff: 'utf-16be',
};
const SAMPLE_BYTES = 256 * 1024;
/** UTF-8's usual sequences, as seen byte by byte. Text in a one-byte encoding all but never holds them. */
export const UTF8_SEQUENCE =
  /[\xc2\xc3][\x80-\xbf]|\xc5[\x92\x93]|\xe2[\x80-\x84][\x80-\xbf]|(?:[\xc4-\xdf][\x80-\xbf]){3}|(?:[\xe0-\xef][\x80-\xbf]{2}){2}/;

export interface Encoding {
  name: string;
  warnings?: FileWarning[];
}

function adviceFor(likely: LikelyEncoding[]): Phrase {
  if (likely.length === 0) return phrase('encoding.set', { setting: setting('encoding') });
  const offers = likely.map(({ name, word }) => phrase('encoding.offer', { name, word }));
  const names = likely.map(({ name }) => name);
  return phrase('encoding.choose', { offers, setting: setting('encoding', names) });
}

export function withAdvice(cause: Phrase, likely: LikelyEncoding[] = []): Error {
  return unreadable(sentences(cause, adviceFor(likely)));
}

/** Windows-1252 is the likeliest encoding by far, so a text that reads better in another gets only a warning. */
export function assumedWestern(sample: Buffer): Encoding {
  const name = 'windows-1252';
  const likely = likelyEncodings(sample);
  if (!likely[0]) return { name };
  const word = iconv.decode(iconv.encode(likely[0].word, likely[0].name), name);
  const reason = sentences(phrase('encoding.assumed', { word }), adviceFor(likely));
  return { name, warnings: [{ code: 'doubtful_encoding', reason }] };
}

export function contradicted(asked: string, actual: string): Error {
  return unreadable(phrase('encoding.contradicted', { asked, actual, setting: setting('encoding', [actual]) }));
}

export function countLineEnds(text: string): number {
  return text.match(/\r\n|\r|\n/g)?.length ?? 0;
}

/** The file in pieces that never cut a UTF-8 sequence. */
async function* wholeSequences(upload: Upload): AsyncGenerator<Buffer> {
  let rest: Buffer = Buffer.alloc(0);
  let left = upload.size;
  for await (const chunk of upload.chunks({ bytes: 2 ** 20 })) {
    const bytes = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
    let end = bytes.length - 1;
    while (end > 0 && end > bytes.length - 4 && ((bytes[end] as number) & 0xc0) === 0x80) end--;
    left -= chunk.length;
    if ((bytes[end] as number) < 0xc0 || left === 0) end = bytes.length;
    rest = bytes.subarray(end);
    yield bytes.subarray(0, end);
  }
}

/** Looks at the whole file, since its first accent may come anywhere. */
async function surveyBytes(upload: Upload): Promise<{ valid: boolean; looksUtf8: boolean; sample: Buffer }> {
  let valid = true;
  let looksUtf8 = false;
  let sample = '';
  for await (const bytes of wholeSequences(upload)) {
    if (isAscii(bytes)) continue;
    const text = bytes.toString('latin1');
    looksUtf8 ||= UTF8_SEQUENCE.test(text);
    if (isUtf8(bytes)) continue;
    valid = false;
    if (sample.length < SAMPLE_BYTES) sample += text.match(/[^\r\n]{0,20}[\x80-\xff][^\r\n]{0,200}/g)?.join('\n');
  }
  return { valid, looksUtf8, sample: Buffer.from(sample.slice(0, SAMPLE_BYTES), 'latin1') };
}

async function firstLineNotUtf8(upload: Upload): Promise<number> {
  let line = 1;
  let last = '';
  for await (const bytes of wholeSequences(upload)) {
    const text = bytes.toString();
    const good = last + (isUtf8(bytes) ? text : text.slice(0, text.indexOf('\ufffd')));
    line += countLineEnds(good) - countLineEnds(last);
    if (!isUtf8(bytes)) break;
    last = good.slice(-1);
  }
  return line;
}

function wideEncodingOf(head: Buffer): string | undefined {
  const zeros = (parity: number): number => head.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const even = zeros(0);
  const odd = zeros(1);
  if (odd > head.length / 4 && even < odd / 8) return 'utf-16le';
  return even > head.length / 4 && odd < even / 8 ? 'utf-16be' : undefined;
}

export function knownEncoding(requested: string): string {
  const name = requested.toLowerCase().replace(/^utf[-_]?(8|16|32)(-sig)?/, 'utf-$1');
  if (iconv.encodingExists(name) && !/^(hex|base64|binary)$/.test(name)) return name;
  throw unreadable(phrase('encoding.unknown', { name: excerpt(name), setting: setting('encoding') }));
}

/** Among UTF-8 and the encodings that look like it in plain English text. */
async function narrowEncodingOf(upload: Upload, asked: string | undefined, hasUtf8Mark: boolean): Promise<Encoding> {
  const { valid, looksUtf8, sample } = await surveyBytes(upload);
  if (asked && asked !== 'utf-8') {
    if (valid && looksUtf8) throw contradicted(asked, 'utf-8');
    return { name: asked };
  }
  if (valid) return { name: 'utf-8' };
  if (asked) throw withAdvice(phrase('encoding.notUtf8', { line: await firstLineNotUtf8(upload) }));
  if (hasUtf8Mark || looksUtf8) throw withAdvice(phrase('encoding.mixed', { line: await firstLineNotUtf8(upload) }));
  const garbled = garbledAsWestern(sample);
  if (garbled === undefined) return assumedWestern(sample);
  throw withAdvice(
    phrase('encoding.garbled', { line: await firstLineNotUtf8(upload), text: garbled }),
    encodingsToOffer(sample),
  );
}

export async function detectEncoding(upload: Upload, requested?: string): Promise<Encoding> {
  const asked = requested === undefined ? undefined : knownEncoding(requested);
  const head = await upload.read(0, 1024);
  const marked = Object.entries(BYTE_ORDER_MARKS).find(([mark]) => head.toString('hex', 0, 4).startsWith(mark))?.[1];
  // A mark leaves no doubt. Templates and rejected rows have one, whatever encoding their action expects.
  if (marked === 'utf-8') return narrowEncodingOf(upload, undefined, true);
  if (marked) return { name: marked };
  const wide = wideEncodingOf(head);
  if (wide && asked && !asked.startsWith('utf-16')) throw contradicted(asked, wide);
  if (wide) return { name: wide };
  if (asked && /^utf-(16|32)/.test(asked)) return { name: asked };
  return narrowEncodingOf(upload, asked, false);
}

/** The file's text, without a byte order mark. */
export async function* decodedText(upload: Upload, encoding: string): AsyncGenerator<string> {
  const decoder = iconv.getDecoder(encoding as iconv.Encoding, { stripBOM: true });
  // UTF-8 was checked whole. Other decoders mark what they cannot read, and C1 controls are never meant.
  const forbidden = encoding === 'utf-8' ? /\0/ : /[\0\x80-\x9f\ufffd]/;
  let seen = 0;
  const checked = async (text: string): Promise<string> => {
    const at = text.search(forbidden);
    if (at < 0) {
      seen++;
      return text;
    }
    const line = (await lineAfter(upload, encoding, seen)) + countLineEnds(text.slice(0, at));
    if (text[at] === '\0') throw unreadable(phrase('encoding.nul', { line }));
    throw withAdvice(phrase('encoding.undecodable', { line, encoding }));
  };
  for await (const chunk of upload.chunks()) yield await checked(decoder.write(chunk));
  if (/^utf-16/.test(encoding) && upload.size % 2 === 1) throw unreadable(phrase('encoding.cutOff'));
  yield await checked(decoder.end() ?? '');
}

/** Lines are counted only for an error, by reading the pieces before it again. */
async function lineAfter(upload: Upload, encoding: string, pieces: number): Promise<number> {
  let line = 1;
  let left = pieces;
  let last = '';
  if (pieces === 0) return line;
  for await (const text of decodedText(upload, encoding)) {
    line += countLineEnds(last + text) - countLineEnds(last);
    last = text.slice(-1);
    if (--left === 0) break;
  }
  return line;
}
