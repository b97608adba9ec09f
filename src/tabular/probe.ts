import { type Phrase, phrase } from '../messages/phrase.ts';
import { decodedText, detectEncoding, type Encoding } from './encoding.ts';
import type { Upload } from './upload.ts';

const HEAD_BYTES = 512;
const MARKUP_START = /^\s*<(\?xml|!doctype|html)/i;

/** Binary files that we name but do not read, by their first bytes in hex. */
const UNREAD_SIGNATURES: Record<string, Phrase> = {
  d0cf11e0: phrase('files.isOldWorkbook'),
  '1f8b': phrase('files.isGzip'),
  '255044462d': phrase('files.isPdf'),
  '53514c69746520666f726d6174': phrase('files.isSqlite'),
  '0000270a': phrase('files.isShapefile'),
  '89504e47': phrase('files.isPicture'),
  ffd8ff: phrase('files.isPicture'),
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
    return Object.entries(UNREAD_SIGNATURES).find(([signature]) => this.hasSignature(signature))?.[1];
  }
}
