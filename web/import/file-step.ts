import { FileUp } from 'lucide';
import type { Preview } from '../../src/imports/file-help.ts';
import { fill, h, icon, recall, remember } from '../ui/dom.ts';
import { words } from '../ui/words.ts';
import { type Choices, detectedView, mappingView, readingView } from './file-settings.ts';
import { sampleOf, upload, type Watcher } from './transfer.ts';

export interface FileStepOptions {
  previewUrl: string;
  /** Names the action, for the server and for what is remembered. */
  address: Record<string, unknown>;
  /** Runs the step's requests, showing their progress and their failures. */
  watch(work: (watcher: Watcher) => Promise<void>): Promise<void>;
  onChange(): void;
}

function sizeText(bytes: number): string {
  const [unit, amount] = bytes < 1e6 ? ['kilobyte', bytes / 1e3] : ['megabyte', bytes / 1e6];
  return amount.toLocaleString(document.documentElement.lang, { style: 'unit', unit, maximumFractionDigits: 1 });
}

/** Choosing a file, and settling how it is read. */
export class FileStep {
  readonly element = h('div', { class: 'file-step' });
  file?: File;
  preview?: Preview;
  readonly #options: FileStepOptions;
  readonly #input: HTMLInputElement = h('input', {
    type: 'file',
    class: 'unseen',
    onchange: () => this.choose(this.#input.files?.[0]),
  });
  #choices: Choices = {};

  constructor(options: FileStepOptions) {
    this.#options = options;
    this.#render();
  }

  /** What a request says about reading the file. */
  get fields(): Record<string, unknown> {
    const { geometry: _, ...options } = this.#choices;
    return options;
  }

  get isReady(): boolean {
    return (
      this.preview?.faults.length === 0 && (this.#choices.geometry ?? this.preview.geometry) === this.preview.geometry
    );
  }

  async choose(file: File | undefined): Promise<void> {
    if (!file) return;
    this.file = file;
    // The same file may be chosen again once it has been corrected.
    this.#input.value = '';
    await this.#look({});
    const remembered = this.preview && recall<Choices>(this.#memoryKey(this.preview));
    if (remembered && this.file === file) await this.#look(remembered);
  }

  /** A mapping and a CRS hold only for files with the very same headers. */
  #memoryKey({ headers }: Preview): string {
    return JSON.stringify([
      'qgs-actions columns',
      this.#options.previewUrl,
      this.#options.address.layerId,
      this.preview?.fields,
      headers,
    ]);
  }

  async #look(choices: Choices): Promise<void> {
    const { previewUrl, address, watch, onChange } = this.#options;
    const focused = document.activeElement?.getAttribute('name');
    this.#choices = choices;
    this.preview = undefined;
    onChange();
    await watch(async (watcher) => {
      const { answer } = await upload<Preview>(
        previewUrl,
        { ...address, ...this.fields },
        await sampleOf(this.file as File),
        watcher,
      );
      if (this.#choices === choices) this.preview = answer;
    });
    if (this.#choices !== choices) return;
    this.#render();
    if (focused) this.element.querySelector<HTMLElement>(`[name="${CSS.escape(focused)}"]`)?.focus();
    onChange();
  }

  #render(): void {
    const { file, preview } = this;
    const change = async (choices: Choices): Promise<void> => {
      const { columns, geometry, source_srid } = choices;
      if (preview) remember(this.#memoryKey(preview), { columns, geometry, source_srid });
      await this.#look(choices);
    };
    const [title, hint] = file ? [file.name, `${sizeText(file.size)} · ${words.another}`] : [words.drop, words.formats];
    const hasOverride = (['encoding', 'delimiter', 'decimal', 'date_format', 'sheet'] as const).some(
      (name) => this.#choices[name],
    );
    fill(
      this.element,
      h(
        'label',
        { class: file ? 'drop chosen' : 'drop' },
        this.#input,
        icon(FileUp),
        h('span', null, h('strong', null, title), h('small', null, hint)),
      ),
      preview && [detectedView(preview), mappingView(preview, this.#choices, change)],
      preview?.faults
        .filter(({ code }) => code === 'repeated_column')
        .map(({ label }) => h('p', { class: 'notice error' }, label)),
      file && readingView(preview?.detected.sheets ?? [], this.#choices, change, !preview || hasOverride),
    );
  }
}
