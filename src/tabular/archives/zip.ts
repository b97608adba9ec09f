import { isUtf8 } from 'node:buffer';
import { pipeline, Readable } from 'node:stream';
import { crc32, createInflateRaw } from 'node:zlib';
import iconv from 'iconv-lite';
import yauzl from 'yauzl';
import { excerpt } from '../../common/text.ts';
import { phrase } from '../../messages/phrase.ts';
import { unreadable } from '../table.ts';
import type { Upload } from '../upload.ts';

const MOST_ENTRIES = 10_000;
const STORED = 0;
const DEFLATED = 8;
/** Each piece is a trip to another thread, and yauzl's own are of 16 kB. */
const INFLATED_PIECE_BYTES = 64 * 1024;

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

export interface ZipEntry {
  /** Only ever a name: nothing is written under it. */
  path: string;
  /** Unpacked. Reading fails as soon as an entry is larger than it declares. */
  size: number;
  bytes(): AsyncGenerator<Buffer>;
}

/** Many programs write names in UTF-8 without saying so. */
function pathOf({ fileNameRaw }: yauzl.Entry): string {
  const name = isUtf8(fileNameRaw) ? fileNameRaw.toString() : iconv.decode(fileNameRaw, 'cp850');
  return name.normalize().replaceAll('\\', '/').replaceAll('\0', '');
}

async function unpacking(zip: yauzl.ZipFile, entry: yauzl.Entry): Promise<Readable> {
  const packed = await new Promise<Readable>((resolve, reject) =>
    zip.openReadStream(entry, { decodeFileData: false }, (error, opened) => (error ? reject(error) : resolve(opened))),
  );
  if (entry.compressionMethod === STORED) return packed;
  // An error of either stream reaches whoever reads the last one.
  return pipeline(packed, createInflateRaw({ chunkSize: INFLATED_PIECE_BYTES }), () => {});
}

async function* bytesOf(zip: yauzl.ZipFile, entry: yauzl.Entry): AsyncGenerator<Buffer> {
  const name = excerpt(pathOf(entry));
  if (entry.isEncrypted()) throw unreadable(phrase('archive.encrypted', { name }));
  if (![STORED, DEFLATED].includes(entry.compressionMethod)) throw unreadable(phrase('archive.otherMethod', { name }));
  let checksum = 0;
  let size = 0;
  for await (const chunk of await unpacking(zip, entry)) {
    size += chunk.length;
    if (size > entry.uncompressedSize) throw new Error(`${name} is larger than it declares`);
    checksum = crc32(chunk, checksum);
    yield chunk;
  }
  if (size < entry.uncompressedSize) throw new Error(`${name} is smaller than it declares`);
  if (checksum !== entry.crc32) throw new Error(`the checksum of ${name} is wrong`);
}

function listEntries(upload: Upload): Promise<ZipEntry[]> {
  return new Promise((resolve, reject) => {
    const options = { lazyEntries: true, autoClose: false, decodeStrings: false };
    yauzl.fromRandomAccessReader(new UploadReader(upload), upload.size, options, (error, zip) => {
      if (error) return reject(error);
      if (zip.entryCount > MOST_ENTRIES)
        return reject(unreadable(phrase('archive.tooManyFiles', { most: MOST_ENTRIES })));
      const entries: ZipEntry[] = [];
      zip.on('error', reject).on('end', () => resolve(entries));
      zip.on('entry', (entry: yauzl.Entry) => {
        entries.push({ path: pathOf(entry), size: entry.uncompressedSize, bytes: () => bytesOf(zip, entry) });
        zip.readEntry();
      });
      zip.readEntry();
    });
  });
}

const listings = new WeakMap<Upload, Promise<ZipEntry[]>>();

/** Several formats are zip archives, and each looks at the entries, so they are listed once. */
export function zipEntries(upload: Upload): Promise<ZipEntry[]> {
  const listing = listings.get(upload) ?? listEntries(upload);
  listings.set(upload, listing);
  return listing;
}
