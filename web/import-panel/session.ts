import type { ActionResult, ImportApi, JobTicket, Watcher } from '../api/import-api.ts';
import { failureBodyOf, type Query, Unreachable } from '../api/requests.ts';
import type { Fields } from '../api/upload.ts';
import { FileReading, readingFields } from './file-reading.ts';
import type { Host, Target } from './host.ts';
import { ChoiceMemory, type JobMemory, type KeptJob } from './memory.ts';
import {
  type Choices,
  cancelAsked,
  historyAnswered,
  historyClosed,
  historyOpened,
  importUndone,
  isFileReady,
  isRunning,
  previewOf,
  questionAsked,
  questionClosed,
  runFailed,
  runProgressed,
  runReported,
  runStarted,
  sourceOf,
  type Task,
} from './state.ts';
import { Store } from './store.ts';

type FilePurpose = 'validate' | 'import' | 'importValid';

const PURPOSE_FIELDS: Record<FilePurpose, Fields> = {
  validate: { validate_only: true },
  import: {},
  importValid: { partial: true },
};

/** One action in one place. It turns what the user does into requests, and their answers into transitions. */
export class Session {
  readonly store = new Store();
  readonly target: Target;
  readonly api: ImportApi;
  readonly address: Query;
  readonly reading: FileReading;
  readonly #host: Host;
  readonly #choices: ChoiceMemory;
  readonly #jobs: JobMemory;
  #stopper?: AbortController;

  constructor(target: Target, host: Host, api: ImportApi, jobs: JobMemory) {
    this.target = target;
    this.api = api;
    this.address = { name: target.action.name, layerId: target.layerId, featureId: target.featureId };
    this.#host = host;
    this.#jobs = jobs;
    this.#choices = new ChoiceMemory(host.baseUrl, target);
    this.reading = new FileReading(this.store, api, this.address, this.#choices);
  }

  async send(purpose: FilePurpose): Promise<void> {
    await this.reading.settle();
    if (!isFileReady(this.store.current)) return;
    const needsConsent = purpose !== 'validate' && !!this.target.action.confirm;
    if (needsConsent) this.store.apply(questionAsked({ about: 'import', purpose }));
    else await this.#sendFile(purpose);
  }

  /** Checks the file again with a setting changed. Importing it is left to the user. */
  retryWith(changes: Choices): Promise<void> {
    this.reading.change(changes);
    return this.send('validate');
  }

  checkStored(): Promise<void> {
    return this.#report({ purpose: 'checkStored' }, () => this.api.checkStored(this.#callFields()));
  }

  resume({ task, ticket }: KeptJob): Promise<void> {
    return this.#report(task, (watcher) => this.#follow(task, ticket, watcher));
  }

  cancel(): void {
    this.store.apply(cancelAsked());
    this.#stopper?.abort();
  }

  askToUndo(href: string, fileName: string): void {
    this.store.apply(questionAsked({ about: 'undo', href, fileName }));
  }

  async answer(hasAgreed: boolean): Promise<void> {
    const { question } = this.store.current;
    this.store.apply(questionClosed());
    if (!question || !hasAgreed) return;
    if (question.about === 'undo') await this.#undo(question.href, question.fileName);
    else await this.#sendFile(question.purpose);
  }

  async toggleHistory(): Promise<void> {
    this.store.apply(this.store.current.history.step === 'closed' ? historyOpened() : historyClosed());
    await this.#refreshHistory();
  }

  async #refreshHistory(): Promise<void> {
    if (this.store.current.history.step === 'closed') return;
    try {
      const history = await this.api.history(this.target.action.targetLayerId ?? this.target.layerId);
      this.store.apply(historyAnswered({ step: 'listed', ...history }));
    } catch (error) {
      this.store.apply(historyAnswered({ step: 'failed', failure: failureBodyOf(error) }));
    }
  }

  #callFields(): Fields {
    const { wkt, options } = this.target;
    return { ...this.address, wkt, options, ...this.#host.map.view?.() };
  }

  async #sendFile(purpose: FilePurpose): Promise<void> {
    const source = sourceOf(this.store.current);
    const preview = previewOf(this.store.current);
    if (!source || !preview) return;
    const task = { purpose, source, fileName: source.file.name };
    const fields = { ...this.#callFields(), ...readingFields(source.choices), ...PURPOSE_FIELDS[purpose] };
    await this.#report(task, async (watcher) => {
      // Leaving the page would cut the request off. A job does not mind.
      const guard = new AbortController();
      if (purpose !== 'validate')
        addEventListener('beforeunload', (event) => event.preventDefault(), { signal: guard.signal });
      const sent = await this.api.send(fields, source.file, watcher).finally(() => guard.abort());
      const result = 'job' in sent ? await this.#follow(task, sent.job, watcher) : sent.result;
      if (result.report) this.#choices.keepProven(preview, source.choices, result.report);
      return result;
    });
  }

  async #follow({ purpose, fileName }: Task, ticket: JobTicket, watcher: Watcher): Promise<ActionResult> {
    this.#jobs.keep({ target: this.target, task: { purpose, fileName }, ticket });
    try {
      const result = await this.api.follow(ticket, watcher);
      this.#jobs.forget(this.target);
      return result;
    } catch (error) {
      // A request that a reload cut off must leave the ticket.
      if (!(error instanceof Unreachable)) this.#jobs.forget(this.target);
      throw error;
    }
  }

  #report(task: Task, request: (watcher: Watcher) => Promise<ActionResult>): Promise<void> {
    return this.#run(task, async (watcher) => this.store.apply(runReported(task, await request(watcher))));
  }

  #undo(href: string, fileName: string): Promise<void> {
    const task: Task = { purpose: 'undo', fileName };
    return this.#run(task, async () => this.store.apply(importUndone(task, await this.api.undo(href))));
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
      this.store.apply(runFailed(task, failureBodyOf(error)));
    }
    await this.#refreshHistory();
  }
}
