import { computed } from '@preact/signals';
import { type DraftDocument, type DraftSummary, isChecked } from '../api/draft-api.ts';
import type { ImportApi } from '../api/import-api.ts';
import { cancellation, failureBodyOf, type Query } from '../api/requests.ts';
import type { Fields } from '../api/upload.ts';
import { Draft } from './draft.ts';
import { resultWithRows } from './draft-result.ts';
import { FileReading } from './file-reading.ts';
import { SessionGrid } from './grid/session-grid.ts';
import type { Host, Target } from './host.ts';
import { followImport, type Watcher } from './importing.ts';
import { Lists } from './lists.ts';
import { ChoiceMemory, type KeptSession } from './memory.ts';
import { type Choices, draftOf, isFileReady, isRunning, type Task, type WritingPurpose } from './state.ts';
import { Store } from './store.ts';
import { SynonymMemory } from './synonym-memory.ts';
import {
  cancelAsked,
  draftClosed,
  draftSentBack,
  importUndone,
  questionAsked,
  questionClosed,
  runFailed,
  runProgressed,
  runReported,
  runStarted,
} from './transitions.ts';

/** One action in one place. It turns what the user does into requests, and their answers into transitions. */
export class Session {
  readonly store = new Store();
  readonly target: Target;
  readonly api: ImportApi;
  readonly address: Query;
  readonly reading: FileReading;
  readonly synonyms: SynonymMemory;
  readonly lists: Lists;
  readonly grid: SessionGrid;
  readonly #host: Host;
  #stopper?: AbortController;

  constructor(target: Target, host: Host, api: ImportApi) {
    this.target = target;
    this.api = api;
    this.address = { name: target.action.name, layerId: target.layerId, featureId: target.featureId };
    this.#host = host;
    this.lists = new Lists(this.store, api, target, this.address);
    this.synonyms = new SynonymMemory(host.baseUrl, target);
    this.reading = new FileReading({
      synonyms: this.synonyms,
      store: this.store,
      api: api.drafts,
      memory: new ChoiceMemory(host.baseUrl, target),
      callFields: () => this.#callFields(),
      onImport: (draft) => void this.#watch('import', draft),
      onDeleted: () => void this.lists.refreshDrafts(),
    });
    this.grid = new SessionGrid(this.store, api, this.reading, host.map, this.address);
    const listed = computed(() => {
      const { document } = this.store.state.value.review;
      return `${document?.id} ${document?.status} ${document?.edit_count}`;
    });
    listed.subscribe(() => void this.lists.refreshDrafts());
  }

  restore({ draft, run }: KeptSession): void {
    const shown = draft && new Draft(draft);
    if (run) {
      const importing = run.draft.id === shown?.id ? shown : new Draft(run.draft);
      void this.#watch(run.purpose as WritingPurpose, importing);
    }
    if (shown) this.reading.resume(shown);
  }

  openDraft({ id, file_name, file_bytes }: DraftSummary): void {
    if (draftOf(this.store.current)?.id === id) void this.reading.refresh();
    else this.reading.resume(new Draft({ id, name: file_name, size: file_bytes }));
  }

  async send(purpose: 'validate' | 'import' | 'importValid'): Promise<void> {
    const draft = draftOf(this.store.current);
    // A click that is still waiting must not write the file with settings that were chosen after it.
    if (!(await this.reading.settle())) return;
    if (!draft || draft !== draftOf(this.store.current) || !isFileReady(this.store.current)) return;
    if (purpose === 'validate') await this.#validate(draft);
    else if (this.target.action.confirm) this.store.apply(questionAsked({ about: 'import', purpose }));
    else await this.#write(purpose);
  }

  /** Checks the file again with a setting changed. Importing it is left to the user. */
  retryWith(changes: Choices): void {
    this.reading.change(changes);
  }

  approve(comment: string): Promise<void> {
    return this.#write('approve', comment);
  }

  async reject(comment: string): Promise<void> {
    const draft = draftOf(this.store.current);
    if (!draft) return;
    const task: Task = { purpose: 'reject', draft, fileName: draft.name };
    await this.#run(task, async () => {
      await this.api.drafts.decide(draft.id as string, 'reject', { comment: comment || undefined });
      this.store.apply(draftClosed(draft));
      this.store.apply(draftSentBack(task));
    });
  }

  checkStored(): Promise<void> {
    const task: Task = { purpose: 'checkStored' };
    return this.#run(task, async () => {
      this.store.apply(runReported(task, await this.api.checkStored(this.#callFields())));
    });
  }

  cancel(): void {
    this.store.apply(cancelAsked());
    this.#stopper?.abort();
  }

  askToUndo(href: string, fileName: string): void {
    this.store.apply(questionAsked({ about: 'undo', href, fileName }));
  }

  askToDelete(draft: DraftSummary): void {
    this.store.apply(questionAsked({ about: 'delete', draft }));
  }

  async answer(hasAgreed: boolean): Promise<void> {
    const { question } = this.store.current;
    this.store.apply(questionClosed());
    if (!question || !hasAgreed) return;
    if (question.about === 'undo') await this.#undo(question.href, question.fileName);
    else if (question.about === 'delete') await this.lists.deleteDraft(question.draft);
    else await this.#write(question.purpose);
  }

  #callFields(): Fields {
    const { wkt, options } = this.target;
    return { ...this.address, wkt, options, ...this.#host.map.view?.() };
  }

  /** The layer may have changed since the last check. */
  #validate(draft: Draft): Promise<void> {
    const task: Task = { purpose: 'validate', draft, fileName: draft.name };
    return this.#run(task, async () => {
      const document = await draft.inTurn(() => this.reading.patch(draft, {}));
      if (isChecked(document)) this.store.apply(runReported(task, await resultWithRows(this.api.drafts, document)));
      else this.#fail(task, document);
    });
  }

  /** The digest makes sure that nothing is written but the changes that are on screen. */
  async #write(purpose: WritingPurpose, comment?: string): Promise<void> {
    const draft = draftOf(this.store.current);
    if (!draft) return;
    const digest = this.store.current.review.checked?.digest;
    const id = draft.id as string;
    await this.#followImport(purpose, draft, async (signal) => {
      await this.grid.requests.whenAnswered();
      if (purpose === 'approve') {
        return this.api.drafts.decide(id, 'approve', { digest, comment: comment || undefined }, signal);
      }
      return this.api.drafts.decide(id, 'import', { digest, partial: purpose === 'importValid' }, signal);
    });
  }

  /** For an import that was started before a reload, or by somebody else. */
  #watch(purpose: WritingPurpose, draft: Draft): Promise<void> {
    return this.#followImport(purpose, draft, () => this.api.drafts.read(draft.id as string));
  }

  async #followImport(
    purpose: WritingPurpose,
    draft: Draft,
    request: (signal: AbortSignal) => Promise<DraftDocument>,
  ): Promise<void> {
    const task: Task = { purpose, draft, fileName: draft.name };
    const follow = async (watcher: Watcher): Promise<void> => {
      const document = await followImport(this.api.drafts, draft.id as string, request(watcher.signal), watcher);
      if (document.status === 'imported') this.store.apply(draftClosed(draft));
      else await this.reading.follow(draft, document);
      if (document.outcome) this.store.apply(runReported(task, document.outcome, document));
      else this.#fail(task, document);
    };
    await this.#run(task, (watcher) => draft.inTurn(() => follow(watcher)));
  }

  /** A draft has neither an outcome nor errors if its request never arrived. */
  #fail(task: Task, { errors }: DraftDocument): void {
    if (!errors) throw cancellation('browser.interrupted');
    if (errors.code === 'cancelled') throw cancellation('browser.jobCancelled');
    this.store.apply(runFailed(task, errors));
  }

  #undo(href: string, fileName: string): Promise<void> {
    const task: Task = { purpose: 'undo', fileName };
    return this.#run(task, async () => {
      this.store.apply(importUndone(task, await this.api.undo(href)));
      void this.reading.refresh();
    });
  }

  /** The one way into the step `running`, so a session never does two things at once. */
  async #run(task: Task, work: (watcher: Watcher) => Promise<void>): Promise<void> {
    if (isRunning(this.store.current)) return;
    this.#stopper = new AbortController();
    this.store.apply(runStarted(task));
    try {
      await work({
        signal: this.#stopper.signal,
        onProgress: (progress) => this.store.apply(runProgressed(progress)),
      });
    } catch (error) {
      const failure = failureBodyOf(error);
      this.store.apply(runFailed(task, failure));
      // The draft is no longer as it was shown.
      if (failure.code === 'conflict' || failure.code === 'changes_differ') void this.reading.refresh();
    }
    await Promise.all([this.lists.refreshHistory(), this.lists.refreshDrafts()]);
  }
}
