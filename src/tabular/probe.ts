import { type Phrase, phrase } from '../messages/phrase.ts';
import { decodedText, detectEncoding, type Encoding } from './encoding.ts';
import type { Upload } from './upload.ts';

const HEAD_BYTES = 512;
/** Formats whose first bytes vary, or could begin a text. */
const UNREAD_STARTS: [RegExp, Phrase][] = [
  [/^AC10\d\d\0/, phrase('files.isBinaryDrawing')],
  [/^.{257}ustar(\0| {2}\0)/s, phrase('files.isOtherArchive', { format: 'tar' })],
  [/^(RIFF.{4}WEBP|\0\0\0.ftyp(hei|avif)|BM.{4}\0{4})/s, phrase('files.isPicture')],
  [/^\p{Cc}.{11}\0\0.{18}[^\0].{9}\0[CNDFL]/su, phrase('files.isDbase')],
];
const MARKUP_START = /^\s*<(\?xml|!doctype|html)/i;

/** Binary files that we name but do not read, by their first bytes in hex. */
const UNREAD_SIGNATURES: Record<string, Phrase> = {
  d0cf11e0: phrase('files.isOldWorkbook'),
  '255044462d': phrase('files.isPdf'),
  '53514c69746520666f726d6174': phrase('files.isSqlite'),
  '89504e47': phrase('files.isPicture'),
  ffd8ff: phrase('files.isPicture'),
  '474946383761': phrase('files.isPicture'),
  '474946383961': phrase('files.isPicture'),
  '49492a00': phrase('files.isRaster'),
  '49492b00': phrase('files.isRaster'),
  '4d4d002a': phrase('files.isRaster'),
  '0000000c6a502020': phrase('files.isRaster'),
  '377abcaf271c': phrase('files.isOtherArchive', { format: '7z' }),
  '526172211a07': phrase('files.isOtherArchive', { format: 'RAR' }),
  fd377a585a00: phrase('files.isOtherArchive', { format: 'xz' }),
  '5041523115': phrase('files.isOtherFormat', { format: 'Parquet' }),
  '000100005374616e6461726420': phrase('files.isOtherFormat', { format: 'Microsoft Access' }),
  '4175746f4341442042696e61727920445846': phrase('files.isBinaryDrawing'),
};

/** A look at the start of a file, by which each format tells whether the file is its own. */
export class Probe {
  readonly upload: Upload;
  readonly head: Buffer;
  readonly #requestedEncoding: string | undefined;
  #encoding?: Promise<Encoding>;
  #text?: string;

  private constructor(upload: Upload, head: Buffer, requestedEncoding: string | undefined) {
    this.upload = upload;
    this.head = head;
    this.#requestedEncoding = requestedEncoding;
  }

  static async of(upload: Upload, requestedEncoding?: string): Promise<Probe> {
    return new Probe(upload, await upload.read(0, HEAD_BYTES), requestedEncoding);
  }

  hasSignature(hex: string): boolean {
    return this.head.toString('hex', 0, hex.length / 2) === hex;
  }

  /** Finding it reads the whole file, so that is done once, and only for text. */
  encoding(): Promise<Encoding> {
    this.#encoding ??= detectEncoding(this.upload, this.#requestedEncoding);
    return this.#encoding;
  }

  /** Whether the file is a text whose start has this pattern. */
  async textMatches(pattern: RegExp): Promise<boolean> {
    if (this.#unreadBinary()) return false;
    const { name } = await this.encoding();
    this.#text ??= (await decodedText(this.upload, name).next()).value ?? '';
    return pattern.test(this.#text ?? '');
  }

  /** A sentence that says what the file is, when that is known and is no table of ours. */
  async unreadFormat(): Promise<Phrase | undefined> {
    return (await this.textMatches(MARKUP_START)) ? phrase('files.isMarkup') : this.#unreadBinary();
  }

  #unreadBinary(): Phrase | undefined {
    const start = this.head.toString('latin1');
    const bySignature = Object.entries(UNREAD_SIGNATURES).find(([signature]) => this.hasSignature(signature));
    return (bySignature ?? UNREAD_STARTS.find(([pattern]) => pattern.test(start)))?.[1];
  }
}
