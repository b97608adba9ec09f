import type { Readable } from 'node:stream';
import { bundle, MOST_PARTS, notOneDataset } from '../tabular/archives/bundle.ts';
import { fileTooLarge, type ReadLimits } from '../tabular/table.ts';
import { Upload } from '../tabular/upload.ts';

/** The parts named `file` of one request. There are several when a shapefile comes as its separate files. */
export class FileParts {
  readonly #limits: ReadLimits;
  readonly #admit: () => Promise<void>;
  readonly #streams: Readable[] = [];
  readonly #files: Upload[] = [];
  #stored?: Promise<void>;
  #bytes = 0;

  /** `admit` is called before anything is stored, and may refuse. */
  constructor(limits: ReadLimits, admit: () => Promise<void>) {
    this.#limits = limits;
    this.#admit = admit;
  }

  async add(fileName: string | undefined, stream: Readable): Promise<void> {
    this.#streams.push(stream);
    if (this.#streams.length > MOST_PARTS) throw notOneDataset();
    this.#stored = (this.#stored ?? this.#admit()).then(() => this.#store(fileName, stream));
    await this.#stored;
  }

  /** All the parts as one file, which the caller closes. */
  async upload(): Promise<Upload | undefined> {
    await this.#stored;
    const files = this.#files.splice(0);
    return files.length > 1 ? bundle(files, this.#limits) : files[0];
  }

  async discard(reason: Error): Promise<void> {
    for (const stream of this.#streams) stream.destroy(reason);
    await this.#stored?.catch(() => {});
    await Promise.all(this.#files.splice(0).map((file) => file.close()));
  }

  async #store(fileName: string | undefined, stream: Readable): Promise<void> {
    const file = await Upload.spool(fileName || 'upload', this.#counted(stream), this.#limits);
    // A form whose file was left unchosen sends an empty part without a name.
    if (file.size > 0 || fileName) this.#files.push(file);
    else await file.close();
  }

  /** The limit of a file holds for all the parts together. */
  async *#counted(stream: Readable): AsyncGenerator<Buffer> {
    for await (const chunk of stream.iterator({ destroyOnReturn: false })) {
      this.#bytes += chunk.length;
      if (this.#bytes > this.#limits.file_bytes) throw fileTooLarge(this.#limits);
      yield chunk;
    }
  }
}
