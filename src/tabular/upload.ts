import { createHash, randomUUID } from 'node:crypto';
import { type FileHandle, open, unlink } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { errorCode, Failure } from '../common/failure.ts';
import { phrase } from '../messages/phrase.ts';
import type { Place } from './gdal/task.ts';
import { fileTooLarge, type ReadLimits, unreadable } from './table.ts';

const CHUNK_BYTES = 64 * 1024;
/** Each read or write goes through another thread, which costs more than the bytes of one chunk do. */
const BLOCK_BYTES = 256 * 1024;

interface Closable {
  close(): Promise<void>;
}

/** A temporary file that has no name, so that not even a crash leaves it behind. */
export async function namelessFile(): Promise<FileHandle> {
  const path = join(tmpdir(), `qgs-actions-${randomUUID()}`);
  const handle = await open(path, 'wx+', 0o600);
  try {
    await unlink(path);
    return handle;
  } catch (error) {
    await handle.close();
    throw error;
  }
}

/** A user's file, which can be read from its start any number of times, also by two readers at once. */
export class Upload {
  /** As the user named it. Untrusted text. */
  readonly name: string;
  readonly size: number;
  /** Where the latest read ended, for showing progress. */
  position = 0;
  readonly #handle: FileHandle;
  readonly #kept: Closable[] = [];
  #checksum?: string | Promise<string>;
  /** Of a part: where it starts in the file whose handle it borrows. */
  #offset?: number;
  /** What it was unpacked from. */
  #origin?: Upload;

  private constructor(name: string, size: number, handle: FileHandle, checksum?: string) {
    this.name = name.replaceAll('\0', '').slice(0, 255);
    this.size = size;
    this.#handle = handle;
    this.#checksum = checksum;
  }

  /** Keeps a stream in a temporary file. */
  static async spool(
    name: string,
    source: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
    limits: ReadLimits,
  ): Promise<Upload> {
    let handle: FileHandle | undefined;
    try {
      handle = await namelessFile();
      const hash = createHash('sha256');
      let size = 0;
      for await (const chunk of source) {
        size += chunk.length;
        if (size > limits.file_bytes) throw fileTooLarge(limits);
        hash.update(chunk);
        await handle.writeFile(chunk);
      }
      return new Upload(name, size, handle, hash.digest('hex'));
    } catch (error) {
      await handle?.close();
      if (!['ENOSPC', 'EDQUOT', 'EFBIG'].includes(errorCode(error) ?? '')) throw error;
      throw new Failure('storage_full', phrase('files.noSpace'), { cause: error });
    }
  }

  static async open(path: string, limits: ReadLimits): Promise<Upload> {
    const badPath = (cause?: unknown): Failure => unreadable(phrase('files.badPath', { path }), cause);
    const handle = await open(path).catch((error: unknown) => Promise.reject(badPath(error)));
    const stats = await handle.stat();
    if (stats.isFile() && stats.size <= limits.file_bytes) return new Upload(basename(path), stats.size, handle);
    if (!stats.isFile() && !stats.isDirectory()) return Upload.spool(basename(path), handle.createReadStream(), limits);
    await handle.close();
    throw stats.isFile() ? fileTooLarge(limits) : badPath();
  }

  /** Takes over a file that is already open. */
  static async of(name: string, handle: FileHandle): Promise<Upload> {
    return new Upload(name, (await handle.stat()).size, handle);
  }

  /** Where another thread finds its bytes, for as long as it is open. */
  get place(): Place {
    return { fd: this.#handle.fd, start: this.#offset ?? 0, size: this.size };
  }

  /** Some of its bytes, as a file of their own. */
  part(name: string, start: number, size: number): Upload {
    const part = new Upload(name, size, this.#handle);
    part.#offset = this.place.start + start;
    this.adopt(part);
    return part;
  }

  /** Has something that reading it needs closed with it, and before it. */
  keep(resource: Closable): void {
    this.#kept.push(resource);
  }

  /** Keeps a file that was made from this one. Reading that file counts as this one's progress. */
  adopt(derived: Upload): void {
    derived.#origin = this;
    this.keep(derived);
  }

  showProgress(share: number): void {
    this.position = Math.round(Math.min(share, 1) * this.size);
    this.#origin?.showProgress(share);
  }

  async read(start: number, length: number): Promise<Buffer> {
    const buffer = Buffer.allocUnsafe(Math.max(0, Math.min(length, this.size - start)));
    const { bytesRead } = await this.#handle.read(buffer, 0, buffer.length, (this.#offset ?? 0) + start);
    if (bytesRead < buffer.length) throw unreadable(phrase('files.changed'));
    this.showProgress((start + bytesRead) / (this.size || 1));
    return buffer;
  }

  async *chunks({ start = 0, end = this.size, bytes = CHUNK_BYTES } = {}): AsyncGenerator<Buffer> {
    for await (const block of this.#blocks(start, end, bytes * Math.ceil(BLOCK_BYTES / bytes))) {
      for (let at = 0; at < block.length; at += bytes) yield block.subarray(at, at + bytes);
    }
  }

  /** Reads one block ahead, so that its reader seldom waits. */
  async *#blocks(start: number, end: number, bytes: number): AsyncGenerator<Buffer> {
    let ready: Promise<Buffer> | undefined;
    for (let at = start; at < Math.min(end, this.size); at += bytes) {
      const next = this.read(at, Math.min(bytes, end - at));
      // A reader that leaves early never asks for it.
      next.catch(() => {});
      if (ready) yield await ready;
      ready = next;
    }
    if (ready) yield await ready;
  }

  /** SHA-256, in hex. */
  async checksum(): Promise<string> {
    this.#checksum ??= this.#digest();
    return this.#checksum;
  }

  async #digest(): Promise<string> {
    const hash = createHash('sha256');
    for await (const chunk of this.chunks({ bytes: 2 ** 20 })) hash.update(chunk);
    return hash.digest('hex');
  }

  async close(): Promise<void> {
    await Promise.all(this.#kept.splice(0).map((resource) => resource.close()));
    if (this.#offset === undefined) await this.#handle.close();
  }
}
