import { isAscii, isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { excerpt } from '../common/text.ts';
import { unreadable } from './table.ts';
import type { Upload } from './upload.ts';
import { garbledAsWestern } from './western-text.ts';

const BYTE_ORDER_MARKS = {
  fffe0000: 'utf-32le',
  '0000feff': 'utf-32be',
  efbbbf: 'utf-8',
  fffe: 'utf-16le',
  feff: 'utf-16be',
};
const SAMPLE_BYTES = 256 * 1024;
/** UTF-8's usual sequences, as seen byte by byte. Text in a one-byte encoding all but never holds them. */
const UTF8_SEQUENCE =
  /[\xc2\xc3][\x80-\xbf]|\xc5[\x92\x93]|\xe2[\x80-\x84][\x80-\xbf]|(?:[\xc4-\xdf][\x80-\xbf]){3}|(?:[\xe0-\xef][\x80-\xbf]{2}){2}/;
const SET_ENCODING = 'Save the file as UTF-8, or set "encoding" to its encoding, such as windows-1250 or iso-8859-5.';

export function countLineEnds(text: string): number {
  return text.match(/\r\n|\r|\n/g)?.length ?? 0;
}

/** The file in pieces that never cut a UTF-8 sequence. */
async function* wholeSequences(upload: Upload): AsyncGenerator<Buffer> {
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of upload.chunks({ bytes: 2 ** 20 })) {
    const bytes = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
    let end = bytes.length - 1;
    while (end > 0 && end > bytes.length - 4 && ((bytes[end] as number) & 0xc0) === 0x80) end--;
    if ((bytes[end] as number) < 0xc0) end = bytes.length;
    rest = bytes.subarray(end);
    yield bytes.subarray(0, end);
  }
  yield rest;
}

/** Looks at the whole file, since its first accent may come anywhere. */
async function surveyBytes(upload: Upload): Promise<{ valid: boolean; looksUtf8: boolean; sample: Buffer }> {
  let [valid, looksUtf8, sample] = [true, false, ''];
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
  const [even, odd] = [zeros(0), zeros(1)];
  if (odd > head.length / 4 && even < odd / 8) return 'utf-16le';
  return even > head.length / 4 && odd < even / 8 ? 'utf-16be' : undefined;
}

export async function detectEncoding(upload: Upload, requested?: string): Promise<string> {
  const named = requested?.toLowerCase().replace(/^utf[-_]?(8|16|32)(-sig)?/, 'utf-$1');
  if (named !== undefined && (!iconv.encodingExists(named) || /^(hex|base64|binary)$/.test(named))) {
    throw unreadable(`The encoding "${excerpt(named)}" is unknown. Use a name such as utf-8, utf-16 or windows-1252.`);
  }
  const head = await upload.read(0, 1024);
  const marked = Object.entries(BYTE_ORDER_MARKS).find(([mark]) => head.toString('hex', 0, 4).startsWith(mark))?.[1];
  // A mark leaves no doubt. Templates and rejected rows have one, whatever encoding their action expects.
  const asked = marked ? undefined : named;
  const evident = marked ?? wideEncodingOf(head);
  const contradiction = (actual: string): Error =>
    unreadable(`The file is ${actual}, so reading it as ${asked} would garble it. Set "encoding" to ${actual}.`);
  if (evident && asked && !evident.startsWith(asked.slice(0, 6))) throw contradiction(evident);
  if (evident ? evident !== 'utf-8' : /^utf-(16|32)/.test(asked ?? '')) return evident ?? (asked as string);

  const { valid, looksUtf8, sample } = await surveyBytes(upload);
  if (asked && asked !== 'utf-8') {
    if (valid && looksUtf8) throw contradiction('utf-8');
    return asked;
  }
  if (valid) return 'utf-8';
  const garbled = garbledAsWestern(sample);
  if (!asked && !marked && !looksUtf8 && garbled === undefined) return 'windows-1252';
  const start = `Line ${await firstLineNotUtf8(upload)} is not UTF-8`;
  if (asked) throw unreadable(`${start}. ${SET_ENCODING}`);
  if (marked || looksUtf8) throw unreadable(`${start}, though other parts of the file seem to be. ${SET_ENCODING}`);
  throw unreadable(`${start}, and as Windows-1252 the file would hold "${garbled}". ${SET_ENCODING}`);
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
    if (text[at] === '\0') throw unreadable(`Line ${line} holds a NUL character. Upload a CSV, .xlsx or GeoJSON file.`);
    throw unreadable(`Line ${line} cannot be read as ${encoding}. ${SET_ENCODING}`);
  };
  for await (const chunk of upload.chunks()) yield await checked(decoder.write(chunk));
  if (/^utf-16/.test(encoding) && upload.size % 2 === 1) throw unreadable('The file is cut off. Save it again.');
  yield await checked(decoder.end() ?? '');
}

/** Lines are counted only for an error, by reading the pieces before it again. */
async function lineAfter(upload: Upload, encoding: string, pieces: number): Promise<number> {
  let [line, left, last] = [1, pieces, ''];
  if (pieces === 0) return line;
  for await (const text of decodedText(upload, encoding)) {
    line += countLineEnds(last + text) - countLineEnds(last);
    last = text.slice(-1);
    if (--left === 0) break;
  }
  return line;
}
