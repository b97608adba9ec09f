import { EventEmitter, once } from 'node:events';
import type { FileHandle } from 'node:fs/promises';
import { extname } from 'node:path';
import { withSignals } from '../../common/signals.ts';
import { namelessFile, Upload } from '../upload.ts';
import { type RunOptions, runGdal } from './run.ts';
import type { Dataset } from './task.ts';

const CHUNK_BYTES = 64 * 1024;

export interface Conversion {
  dataset: Dataset;
  /** As for `ogr2ogr`, without the two paths. */
  args: string[];
  /** Of the file to write, such as `trees.gpkg`. */
  name: string;
}

/** Has GDAL write a whole file. The caller closes it. */
export async function convertWithGdal({ dataset, args, name }: Conversion, options: RunOptions): Promise<Upload> {
  const handle = await namelessFile();
  try {
    const output = { fd: handle.fd, name: `output${extname(name)}`, mostBytes: options.limits.unpacked_bytes };
    await runGdal({ kind: 'convert', dataset, args, output }, options);
    return await Upload.of(name, handle);
  } catch (error) {
    await handle.close();
    throw error;
  }
}

/** A file that can be read while GDAL still writes it, and again afterwards. GDAL never waits for its readers. */
export class GrowingFile {
  readonly #handle: FileHandle;
  readonly #stopper = new AbortController();
  readonly #changes = new EventEmitter();
  readonly #ended: Promise<void>;
  #size = 0;
  #outcome?: { error?: unknown };

  private constructor(handle: FileHandle, { dataset, args, name }: Conversion, { limits, signal }: RunOptions) {
    this.#handle = handle;
    const output = { fd: handle.fd, name, mostBytes: limits.unpacked_bytes, isFollowed: true };
    const onWritten = (bytes: number): void => {
      this.#size = bytes;
      this.#changes.emit('change');
    };
    this.#ended = withSignals([signal, this.#stopper.signal], (joint) =>
      runGdal({ kind: 'convert', dataset, args, output }, { limits, signal: joint, onWritten }),
    ).then(
      () => this.#end({}),
      (error: unknown) => this.#end({ error }),
    );
  }

  static async start(conversion: Conversion, options: RunOptions): Promise<GrowingFile> {
    return new GrowingFile(await namelessFile(), conversion, options);
  }

  async *chunks(): AsyncGenerator<Buffer> {
    let position = 0;
    while (true) {
      if (this.#outcome?.error) throw this.#outcome.error;
      if (position < this.#size) {
        const buffer = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, this.#size - position));
        const { bytesRead } = await this.#handle.read(buffer, 0, buffer.length, position);
        position += bytesRead;
        yield buffer.subarray(0, bytesRead);
      } else if (this.#outcome) {
        return;
      } else {
        await once(this.#changes, 'change');
      }
    }
  }

  async close(): Promise<void> {
    this.#stopper.abort();
    await this.#ended;
    await this.#handle.close();
  }

  #end(outcome: { error?: unknown }): void {
    this.#outcome = outcome;
    this.#changes.emit('change');
  }
}
