// The table of a shapefile: whether it is whole, and the encoding of its texts.

import { isAscii, isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { excerpt } from '../../common/text.ts';
import { phrase } from '../../messages/phrase.ts';
import { assumedWestern, contradicted, type Encoding, knownEncoding, UTF8_SEQUENCE, withAdvice } from '../encoding.ts';
import { encodingsToOffer } from '../encodings/likely.ts';
import { garbledAsWestern } from '../encodings/western-text.ts';
import type { Upload } from '../upload.ts';
import type { Parts } from './datasets.ts';

const PREAMBLE_BYTES = 32;
const FIELD_BYTES = 32;
const NAME_BYTES = 11;
const SAMPLE_LENGTH = 256 * 1024;

/** The language bytes of each code page. 87 only says "that of the writer's Windows", so it is not among them. */
const LANGUAGE_BYTES: Record<string, number[]> = {
  cp437: [1, 9, 11, 13, 15, 17, 21, 24, 25, 27],
  cp850: [2, 10, 14, 16, 18, 20, 22, 26, 29, 37, 55],
  cp852: [31, 34, 35, 64, 100, 135],
  cp737: [106, 134],
  cp857: [107, 136],
  cp860: [36],
  cp861: [103],
  cp863: [28, 108],
  cp865: [8, 23, 102],
  cp866: [38, 101],
  cp874: [80, 124],
  cp932: [19, 123],
  cp936: [77, 122],
  cp949: [78, 121],
  cp950: [79, 120],
  macintosh: [4],
  'windows-1250': [200],
  'windows-1251': [201],
  'windows-1252': [3, 88, 89],
  'windows-1253': [203],
  'windows-1254': [202],
  'windows-1255': [125],
  'windows-1256': [126],
  'windows-1257': [204],
};

export interface DbfHeader {
  records: number;
  start: number;
  recordBytes: number;
  language: number;
}

/** Undefined when the file is shorter than its header says. */
export async function dbfHeader(dbf: Upload): Promise<DbfHeader | undefined> {
  const bytes = await dbf.read(0, PREAMBLE_BYTES);
  if (bytes.length < PREAMBLE_BYTES) return undefined;
  const header = {
    records: bytes.readUInt32LE(4),
    start: bytes.readUInt16LE(8),
    recordBytes: bytes.readUInt16LE(10),
    language: bytes.readUInt8(29),
  };
  const isWhole = header.recordBytes > 0 && header.start + header.records * header.recordBytes <= dbf.size;
  return isWhole ? header : undefined;
}

/** The names of the fields, and then whole records. */
async function* textsOf(dbf: Upload, { records, start, recordBytes }: DbfHeader): AsyncGenerator<Buffer> {
  const header = await dbf.read(0, start);
  for (let at = PREAMBLE_BYTES; at + FIELD_BYTES < start; at += FIELD_BYTES) {
    yield Buffer.from(header.toString('latin1', at, at + NAME_BYTES).split('\0')[0] as string, 'latin1');
  }
  const bytes = Math.ceil(2 ** 20 / recordBytes) * recordBytes;
  yield* dbf.chunks({ start, end: start + records * recordBytes, bytes });
}

/** The parts of the texts that are not ASCII, as far as they are needed to judge the encoding. */
async function sampleOf(dbf: Upload, header: DbfHeader): Promise<{ isValidUtf8: boolean; text: string }> {
  let isValidUtf8 = true;
  let text = '';
  for await (const bytes of textsOf(dbf, header)) {
    if (isAscii(bytes)) continue;
    isValidUtf8 &&= isUtf8(bytes);
    const words = bytes.toString('latin1').split(/[ \0]{2,}/);
    text += `${words.filter((word) => /[\x80-\xff]/.test(word)).join('\n')}\n`;
    if (text.length > SAMPLE_LENGTH) break;
  }
  return { isValidUtf8, text: text.slice(0, SAMPLE_LENGTH) };
}

/** ESRI writes names such as `1252`, `ANSI 1251` and `88591`. */
async function encodingNamedIn(part: Upload | undefined): Promise<string | undefined> {
  const written = (await part?.read(0, 100))?.toString().trim().toLowerCase() ?? '';
  const name = written
    .replace(/^(ansi|oem|cp)\s*(?=\d)/, '')
    .replace(/^(65001|utf8)$/, 'utf-8')
    .replace(/^8859-?/, 'iso-8859-')
    .replace(/^(?=125\d$)/, 'windows-')
    .replace(/^(?=\d+$)/, 'cp')
    .replace(/^(iso-?8859-1|latin1)$/, 'windows-1252');
  return iconv.encodingExists(name) && !/^(hex|base64|binary)$/.test(name) ? name : undefined;
}

export async function dbfEncoding(parts: Parts, header: DbfHeader, requested: string | undefined): Promise<Encoding> {
  const stated = requested
    ? knownEncoding(requested)
    : ((await encodingNamedIn(parts.get('.cpg'))) ?? (await encodingNamedIn(parts.get('.cst'))));
  if (stated === 'utf-8') return { name: stated };
  const { isValidUtf8, text } = await sampleOf(parts.get('.dbf') as Upload, header);
  const looksUtf8 = UTF8_SEQUENCE.test(text);
  if (stated && isValidUtf8 && looksUtf8) throw contradicted(stated, 'utf-8');
  if (stated) return { name: stated };
  // Writers often leave the language byte at their default, whatever they then write.
  if (isValidUtf8 && looksUtf8) return { name: 'utf-8' };
  const ofLanguage = Object.keys(LANGUAGE_BYTES).find((name) => LANGUAGE_BYTES[name]?.includes(header.language));
  if (ofLanguage) return { name: ofLanguage };
  // Where only some cells are not UTF-8, as when one was cut inside a letter, those cells are reported.
  if (isValidUtf8 || looksUtf8) return { name: 'utf-8' };
  const sample = Buffer.from(text, 'latin1');
  const garbled = garbledAsWestern(sample);
  if (garbled === undefined) return assumedWestern(sample);
  throw withAdvice(phrase('gis.garbledTable', { text: excerpt(garbled) }), encodingsToOffer(sample));
}
