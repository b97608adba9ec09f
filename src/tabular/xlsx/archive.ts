import { StringDecoder } from 'node:string_decoder';
import { Failure } from '../../common/failure.ts';
import { phrase } from '../../messages/phrase.ts';
import { type ZipEntry, zipEntries } from '../archives/zip.ts';
import { pastLimit, type ReadLimits, unreadable } from '../table.ts';
import type { Upload } from '../upload.ts';
import { scanXml, type XmlHandlers } from '../xml-scan.ts';

export function damaged(cause: unknown): Failure {
  if (cause instanceof Failure) return cause;
  return unreadable(phrase('workbook.damaged'), cause);
}

/** The XML parts of a workbook, each read as a stream. */
export class Archive {
  readonly limits: ReadLimits;
  readonly #entries: Map<string, ZipEntry>;

  private constructor(entries: ZipEntry[], limits: ReadLimits) {
    this.#entries = new Map(entries.map((entry) => [entry.path.toLowerCase(), entry]));
    this.limits = limits;
  }

  static async open(upload: Upload, limits: ReadLimits): Promise<Archive> {
    const entries = await zipEntries(upload).catch((error: unknown) => Promise.reject(damaged(error)));
    const unpacked = entries.reduce((sum, { size }) => sum + size, 0);
    if (unpacked > limits.unpacked_bytes) throw pastLimit(phrase('workbook.tooLarge'), limits, 'unpacked_bytes');
    return new Archive(entries, limits);
  }

  sizeOf(path: string): number | undefined {
    return this.#entries.get(path.toLowerCase())?.size;
  }

  async *text(path: string): AsyncGenerator<string> {
    try {
      const entry = this.#entries.get(path.toLowerCase());
      if (!entry) throw new Error(`${path} is missing`);
      const decoder = new StringDecoder();
      for await (const chunk of entry.bytes()) yield decoder.write(chunk);
    } catch (error) {
      throw damaged(error);
    }
  }

  /** Feeds a part to the handlers, and pauses after each piece so that the caller can take what they gathered. */
  async *scan(path: string, handlers: XmlHandlers): AsyncGenerator<void> {
    try {
      yield* scanXml(this.text(path), handlers, this.limits);
    } catch (error) {
      throw damaged(error);
    }
  }

  async read(path: string, handlers: XmlHandlers): Promise<void> {
    for await (const _ of this.scan(path, handlers));
  }
}
