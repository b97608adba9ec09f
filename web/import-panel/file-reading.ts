import { asOneFile } from '../api/file-group.ts';
import type { ImportApi, Preview } from '../api/import-api.ts';
import { failureBodyOf } from '../api/requests.ts';
import type { Fields } from '../api/upload.ts';
import type { ChoiceMemory } from './memory.ts';
import {
  type Choices,
  choicesChanged,
  fileChosen,
  fileRead,
  fileRefused,
  previewOf,
  type Source,
  severalFilesDropped,
  sourceOf,
} from './state.ts';
import type { Store } from './store.ts';

/** What a request says about reading the file. The kind of position follows from the columns. */
export function readingFields({ geometry: _geometry, ...options }: Choices): Fields {
  return options;
}

/** Those of the remembered choices that the user has not changed since. */
function stillRemembered({ remembered = {} }: Source, choices: Choices): Choices | undefined {
  const kept = Object.entries(remembered).filter(([name, value]) => choices[name as keyof Choices] === value);
  return kept.length > 0 ? Object.fromEntries(kept) : undefined;
}

/** Choosing a file, and settling how it is read. */
export class FileReading {
  readonly #store: Store;
  readonly #api: ImportApi;
  readonly #address: Fields;
  readonly #memory: ChoiceMemory;
  #stopper?: AbortController;
  #pending: Promise<void> = Promise.resolve();

  constructor(store: Store, api: ImportApi, address: Fields, memory: ChoiceMemory) {
    this.#store = store;
    this.#api = api;
    this.#address = address;
    this.#memory = memory;
  }

  choose(files: File[]): void {
    const file = asOneFile(files);
    if (!file && files.length > 1) this.#store.apply(severalFilesDropped());
    if (!file) return;
    const source = { file, choices: {} };
    this.#store.apply(fileChosen(source));
    this.#pending = this.#readNew(source);
  }

  /** An `undefined` value gives that setting back to detection. */
  change(changes: Choices): void {
    const source = sourceOf(this.#store.current);
    if (!source) return;
    const choices = { ...source.choices, ...changes };
    const changed = { file: source.file, choices, remembered: stillRemembered(source, choices) };
    this.#pending = this.#readAgain(changed, previewOf(this.#store.current));
  }

  forget(): void {
    const preview = previewOf(this.#store.current);
    if (preview) this.#memory.forget(preview);
    const names = Object.keys(sourceOf(this.#store.current)?.remembered ?? {});
    this.change(Object.fromEntries(names.map((name) => [name, undefined])));
  }

  /** Resolves once the server has answered about the latest choices. A refused file is tried once more. */
  async settle(): Promise<void> {
    if (this.#store.current.file.step === 'refused') this.change({});
    while (this.#store.current.file.step === 'reading') await this.#pending;
  }

  /** What is remembered depends on the headers, so the file is first read without it. */
  async #readNew(source: Source): Promise<void> {
    const preview = await this.#ask(source);
    if (!preview) return;
    const remembered = this.#memory.recall(preview);
    if (remembered) await this.#readAgain({ file: source.file, choices: remembered, remembered }, preview);
    else this.#store.apply(fileRead(source, preview));
  }

  async #readAgain(source: Source, earlier: Preview | undefined): Promise<void> {
    this.#store.apply(choicesChanged(source, earlier));
    const preview = await this.#ask(source);
    if (!preview) return;
    if (source.choices.columns) this.#memory.keepColumns(preview, source.choices);
    this.#store.apply(fileRead(source, preview));
  }

  /** Gives nothing if the file was refused, or if the user has gone on to another. */
  async #ask(source: Source): Promise<Preview | undefined> {
    this.#stopper?.abort();
    this.#stopper = new AbortController();
    const fields = { ...this.#address, ...readingFields(source.choices) };
    try {
      const preview = await this.#api.preview(fields, source.file, this.#stopper.signal);
      return sourceOf(this.#store.current) === source ? preview : undefined;
    } catch (error) {
      this.#store.apply(fileRefused(source, failureBodyOf(error)));
      return undefined;
    }
  }
}
