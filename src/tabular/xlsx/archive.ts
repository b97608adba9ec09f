import { Readable } from 'node:stream';
import { StringDecoder } from 'node:string_decoder';
import sax from 'sax';
import yauzl from 'yauzl';
import { Failure } from '../../common/failure.ts';
import { localName } from '../../common/xml.ts';
import { phrase } from '../../messages/phrase.ts';
import { longestRow, pastLimit, type ReadLimits, unreadable } from '../table.ts';
import type { Upload } from '../upload.ts';

const MOST_PARTS = 10_000;

export type Attributes = Record<string, string | undefined>;

export interface XmlHandlers {
  open?(name: string, attributes: Attributes): void;
  text?(text: string): void;
  close?(name: string): void;
}

export function damaged(cause: unknown): Failure {
  if (cause instanceof Failure) return cause;
  return unreadable(phrase('workbook.damaged'), cause);
}

/** XML reads a literal CR LF, or a lone CR, as a line feed. sax leaves that to its caller. */
async function* withLineFeeds(pieces: AsyncIterable<string>): AsyncGenerator<string> {
  let isAfterReturn = false;
  for await (const piece of pieces) {
    yield piece.slice(isAfterReturn && piece[0] === '\n' ? 1 : 0).replace(/\r\n?/g, '\n');
    isAfterReturn = piece.endsWith('\r');
  }
}

class UploadReader extends yauzl.RandomAccessReader {
  readonly #upload: Upload;

  constructor(upload: Upload) {
    super();
    this.#upload = upload;
  }

  override _readStreamForRange(start: number, end: number): Readable {
    return Readable.from(this.#upload.chunks({ start, end }), { objectMode: false });
  }
}

/** The XML parts of a workbook, each read as a stream. yauzl refuses a part that is larger than it declares. */
export class Archive {
  readonly limits: ReadLimits;
  readonly #zip: yauzl.ZipFile;
  readonly #entries = new Map<string, yauzl.Entry>();

  private constructor(zip: yauzl.ZipFile, limits: ReadLimits) {
    this.#zip = zip;
    this.limits = limits;
  }

  static open(upload: Upload, limits: ReadLimits): Promise<Archive> {
    return new Promise((resolve, reject) => {
      const options = { lazyEntries: true, autoClose: false };
      yauzl.fromRandomAccessReader(new UploadReader(upload), upload.size, options, (error, zip) => {
        if (error || zip.entryCount > MOST_PARTS) return reject(damaged(error ?? 'too many parts'));
        const archive = new Archive(zip, limits);
        let unpacked = 0;
        zip.on('error', (cause) => reject(damaged(cause))).on('end', () => resolve(archive));
        zip.on('entry', (entry: yauzl.Entry) => {
          archive.#entries.set(entry.fileName.toLowerCase(), entry);
          unpacked += entry.uncompressedSize;
          if (unpacked <= limits.unpacked_bytes) zip.readEntry();
          else reject(pastLimit(phrase('workbook.tooLarge'), limits, 'unpacked_bytes'));
        });
        zip.readEntry();
      });
    });
  }

  sizeOf(path: string): number | undefined {
    return this.#entries.get(path.toLowerCase())?.uncompressedSize;
  }

  async *text(path: string): AsyncGenerator<string> {
    try {
      const entry = this.#entries.get(path.toLowerCase());
      if (!entry) throw new Error(`${path} is missing`);
      const stream = await new Promise<Readable>((resolve, reject) =>
        this.#zip.openReadStream(entry, (error, opened) => (error ? reject(error) : resolve(opened))),
      );
      const decoder = new StringDecoder();
      for await (const chunk of stream) yield decoder.write(chunk);
    } catch (error) {
      throw damaged(error);
    }
  }

  /** Feeds a part to the handlers, and pauses after each piece so that the caller can take what they gathered. */
  async *scan(path: string, handlers: XmlHandlers): AsyncGenerator<void> {
    const { limits } = this;
    const parser = sax.parser(true);
    let depth = 0;
    let sinceTag = 0;
    parser.onerror = (error) => {
      throw error;
    };
    parser.onopentag = ({ name, attributes }) => {
      if (++depth > limits.nesting) throw pastLimit(phrase('workbook.tooDeep'), limits, 'nesting');
      sinceTag = 0;
      handlers.open?.(localName(name), attributes as Attributes);
    };
    parser.onclosetag = (name) => {
      depth--;
      handlers.close?.(localName(name));
    };
    parser.ontext = parser.oncdata = (text) => handlers.text?.(text);
    try {
      for await (const piece of withLineFeeds(this.text(path))) {
        sinceTag += piece.length;
        if (sinceTag > longestRow(limits)) {
          throw pastLimit(phrase('workbook.cellTooLarge'), limits, 'cell_bytes');
        }
        parser.write(piece);
        yield;
      }
      parser.close();
    } catch (error) {
      throw damaged(error);
    }
  }

  async read(path: string, handlers: XmlHandlers): Promise<void> {
    for await (const _ of this.scan(path, handlers));
  }
}
