import type { DraftApi, DraftDocument, DraftPatch } from '../api/draft-api.ts';
import { asOneFile } from '../api/file-group.ts';
import { failureBodyOf } from '../api/requests.ts';
import type { Fields } from '../api/upload.ts';
import { choicesOf, settingsOf, stillRemembered } from './choices.ts';
import { Draft } from './draft.ts';
import type { ChoiceMemory } from './memory.ts';
import {
  type Choices,
  draftOf,
  isRunning,
  isRunOfDraft,
  previewOf,
  type Source,
  type State,
  sourceOf,
} from './state.ts';
import type { Store } from './store.ts';
import { type SynonymMemory, synonymsOf } from './synonym-memory.ts';
import {
  choicesChanged,
  choicesFound,
  draftAnswered,
  draftClosed,
  draftProgressed,
  draftStored,
  editFailed,
  editStarted,
  fileChosen,
  fileRead,
  fileRefused,
  severalFilesDropped,
} from './transitions.ts';

export interface ReadingContext {
  store: Store;
  api: DraftApi;
  memory: ChoiceMemory;
  synonyms: SynonymMemory;
  /** What names the action and its inputs in a request. */
  callFields(): Fields;
  /** The draft turns out to be importing, or imported. */
  onImport(draft: Draft): void;
  onDeleted(): void;
}

/** Another file takes the place of one that nobody has worked on. Any other draft stays in the list. */
function replaceableDraft(state: State): string | undefined {
  const { document } = state.review;
  const isInUse = draftOf(state)?.wasEdited || (isRunning(state) && isRunOfDraft(state));
  return document?.status === 'open' && document.edit_count === 0 && !isInUse ? document.id : undefined;
}

/** Makes a draft of a file, settles how it is read, and sends its edits. The server checks it after each of these. */
export class FileReading {
  readonly #context: ReadingContext;
  readonly #store: Store;
  readonly #api: DraftApi;
  #upload?: AbortController;
  #changeCount = 0;

  constructor(context: ReadingContext) {
    this.#context = context;
    this.#store = context.store;
    this.#api = context.api;
  }

  choose(files: File[]): void {
    if (files.length === 0) return;
    this.stopUpload();
    const file = asOneFile(files);
    if (!file) {
      this.#store.apply(severalFilesDropped());
      return;
    }
    const draft = new Draft(file, replaceableDraft(this.#store.current));
    const source = { draft, choices: { synonyms: synonymsOf(this.#context.synonyms.list()) } };
    this.#store.apply(fileChosen(source));
    void draft.inTurn(() => this.#send(source)).then(() => this.#deleteReplaced(draft));
  }

  resume(draft: Draft): void {
    this.stopUpload();
    const source = { draft, choices: {} };
    this.#store.apply(fileChosen(source));
    void draft.inTurn(() => this.#load(source));
  }

  stopUpload(): void {
    this.#upload?.abort();
  }

  /** An `undefined` value gives that setting back to detection. */
  change(changes: Choices): void {
    const source = sourceOf(this.#store.current);
    if (!source) return;
    this.#changeCount++;
    const choices = { ...source.choices, ...changes };
    const changed = { draft: source.draft, choices, remembered: stillRemembered(source, choices) };
    this.#store.apply(choicesChanged(changed, previewOf(this.#store.current)));
    void source.draft.inTurn(() => this.#send(changed));
  }

  forget(): void {
    const preview = previewOf(this.#store.current);
    if (preview) this.#context.memory.forget(preview);
    const names = Object.keys(sourceOf(this.#store.current)?.remembered ?? {});
    this.change(Object.fromEntries(names.map((name) => [name, undefined])));
  }

  /** Resolves once the draft has been checked with it, or the failure is on screen. */
  async edit(patch: DraftPatch): Promise<void> {
    const draft = draftOf(this.#store.current);
    if (!draft) return;
    draft.wasEdited = true;
    await draft.inTurn(async () => {
      this.#store.apply(editStarted(draft));
      try {
        await this.patch(draft, patch);
      } catch (error) {
        this.#store.apply(editFailed(draft, failureBodyOf(error)));
        await this.#readAgain(draft);
      }
    });
    await draft.whenIdle();
  }

  /** For when the server may know more than the panel: the layer has changed, or an approver has decided. */
  async refresh(): Promise<void> {
    const draft = draftOf(this.#store.current);
    await draft?.inTurn(() => this.#readAgain(draft));
  }

  /**
   * Resolves once the server has answered about the latest choices. A refused file is tried once more.
   * False if the user has changed a choice meanwhile.
   */
  async settle(): Promise<boolean> {
    if (this.#store.current.file.step === 'refused') this.change({});
    const countBefore = this.#changeCount;
    await draftOf(this.#store.current)?.whenIdle();
    return this.#changeCount === countBefore;
  }

  /** To be called in the draft's turn, like `follow`. */
  async patch(draft: Draft, patch: DraftPatch): Promise<DraftDocument> {
    return this.follow(draft, await this.#api.patch(draft.id as string, { ...patch, revision: draft.revision }));
  }

  /** Shows the document, and those that follow it until the check ends or is no longer wanted. */
  async follow(draft: Draft, first: DraftDocument): Promise<DraftDocument> {
    let document = first;
    for (;;) {
      draft.revision = document.revision;
      const isImport = document.status === 'importing' || document.status === 'imported';
      if (isImport && this.#isShown(draft)) this.#context.onImport(draft);
      if (isImport) return document;
      this.#store.apply(draftAnswered(draft, document));
      if (!document.progress || draft.isAwaited || !this.#isShown(draft)) return document;
      document = await this.#api.poll(document.id);
    }
  }

  #isShown(draft: Draft): boolean {
    return draftOf(this.#store.current) === draft;
  }

  #isLatest(source: Source): boolean {
    return sourceOf(this.#store.current) === source;
  }

  /** Only once the new file has arrived. If deleting fails, the old draft stays until it expires. */
  async #deleteReplaced({ id, replacedId }: Draft): Promise<void> {
    if (!id || !replacedId) return;
    await this.#api.delete(replacedId).catch(() => {});
    this.#context.onDeleted();
  }

  async #readAgain(draft: Draft): Promise<void> {
    if (!draft.id) return;
    try {
      await this.follow(draft, await this.#api.read(draft.id));
    } catch (error) {
      this.#store.apply(editFailed(draft, failureBodyOf(error)));
    }
  }

  async #load(empty: Source): Promise<void> {
    const { draft } = empty;
    if (!this.#isLatest(empty)) return;
    let document: DraftDocument;
    try {
      document = await this.#api.read(draft.id as string);
    } catch (error) {
      this.#store.apply(draftClosed(draft, failureBodyOf(error)));
      return;
    }
    const source = { draft, choices: choicesOf(document.settings) };
    this.#store.apply(choicesFound(empty, source));
    if (document.status === 'importing' || document.status === 'imported') await this.follow(draft, document);
    else await this.#show(source, async () => document);
  }

  /** Choices that the user has changed again in the meantime are not sent. */
  async #send(source: Source): Promise<void> {
    if (!this.#isLatest(source)) return;
    const { draft, choices } = source;
    const settings = settingsOf(choices);
    const { id, revision } = draft;
    await this.#show(source, () => (id ? this.#api.patch(id, { settings, revision }) : this.#create(draft, settings)));
  }

  async #show(source: Source, request: () => Promise<DraftDocument>): Promise<void> {
    const { draft } = source;
    const { memory } = this.#context;
    const isNew = !draft.id;
    try {
      const document = await request();
      draft.id = document.id;
      draft.revision = document.revision;
      this.#store.apply(draftStored(draft, document));
      const preview = await this.#api.preview(document.id);
      if (!this.#isLatest(source)) return;
      // What is remembered depends on the headers, so the file is first read without it.
      const remembered = isNew ? memory.recall(preview) : undefined;
      if (remembered) {
        const recalled = { draft, choices: { ...remembered, ...source.choices }, remembered };
        this.#store.apply(choicesFound(source, recalled));
        await this.#send(recalled);
        return;
      }
      if (source.choices.columns) memory.keepColumns(preview, source.choices);
      this.#store.apply(fileRead(source, preview));
      const { report } = await this.follow(draft, document);
      if (report) memory.keepProven(preview, source.choices, report);
    } catch (error) {
      this.#store.apply(fileRefused(source, failureBodyOf(error)));
    }
  }

  async #create(draft: Draft, settings: Fields): Promise<DraftDocument> {
    this.#upload = new AbortController();
    const onSent = (percent: number): void => {
      this.#store.apply(draftProgressed(draft, percent < 100 ? { stage: 'sending', percent } : { stage: 'working' }));
    };
    onSent(0);
    // The upload is the one step that leaving the page would cut off.
    const guard = new AbortController();
    addEventListener('beforeunload', (event) => event.preventDefault(), { signal: guard.signal });
    try {
      const fields = { ...this.#context.callFields(), ...settings };
      return await this.#api.create(fields, draft.upload as File, { signal: this.#upload.signal, onSent });
    } finally {
      guard.abort();
    }
  }
}
