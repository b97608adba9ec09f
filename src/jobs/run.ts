import { mkdir, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Accounts } from '../access/accounts.ts';
import type { Caller } from '../access/identity.ts';
import type { Engine } from '../actions/engine.ts';
import { abortFailure, asFailure, Failure } from '../common/failure.ts';
import { databaseFailure } from '../database/sessions.ts';
import { phrase, type Wording } from '../messages/phrase.ts';
import { inEnglish } from '../messages/render.ts';
import { inputValue } from '../processes/inputs.ts';
import type { Parameter } from '../processes/process.ts';
import type { Registry } from '../processes/registry.ts';
import { referencedText } from '../processes/sizes.ts';
import { Upload } from '../tabular/upload.ts';
import { inputsOf } from './annex.ts';
import { readFile } from './files.ts';
import type { Job, StoredInput } from './job.ts';
import { fetchReference } from './outbound.ts';
import { keptOutputs } from './outputs.ts';
import { logLine } from './store.ts';
import type { Ending } from './transitions.ts';

export interface JobServices extends Engine {
  accounts: Accounts;
  registry: Registry;
}

const MOST_LOG_LINES = 10_000;
const MOST_LOG_CHARACTERS = 4_000_000;

const folderOf = ({ id, attempt }: Job): string => join(tmpdir(), `qgs-actions-job-${id}-${attempt}`);

/** Also for what a killed worker has left on this machine. */
export function removeFolder(job: Job): Promise<void> {
  return rm(folderOf(job), { recursive: true, force: true });
}

/** One start of a job, in this process. Its record here is newer than the database's. */
export class Run {
  readonly job: Job;
  readonly stopper = new AbortController();
  readonly lines: string[] = [];
  /** How many of the lines the database has. */
  savedLines = 0;
  readonly #services: JobServices;
  readonly #uploads: Upload[] = [];
  #logCharacters = 0;
  #folder?: Promise<string>;

  constructor(services: JobServices, job: Job) {
    this.#services = services;
    this.job = job;
  }

  log(line: string): void {
    if (this.lines.length >= MOST_LOG_LINES || this.#logCharacters >= MOST_LOG_CHARACTERS) return;
    this.#logCharacters += line.length;
    this.lines.push(logLine(line));
  }

  /** Never throws: a failure is one way to end. */
  async perform(): Promise<Ending> {
    const { signal } = this.stopper;
    this.log(`started: ${this.job.process_id}`);
    try {
      return await this.#execute();
    } catch (error) {
      return { failure: signal.aborted ? abortFailure(signal) : asFailure(databaseFailure(error)) };
    }
  }

  async cleanUp(): Promise<void> {
    await Promise.all(this.#uploads.map((upload) => upload.close()));
    if (await this.#folder?.catch(() => undefined)) await removeFolder(this.job);
  }

  async #execute(): Promise<Ending> {
    const { job } = this;
    const caller = await this.#currentCaller();
    const { provider, description, map } = await this.#services.registry.find(caller, job.process_id);
    const given = await inputsOf(this.#services.databases.default, job);
    const inputs: Record<string, unknown> = {};
    for (const [name, stored] of Object.entries(given.inputs)) {
      const parameter = description.inputs[name];
      if (!parameter) throw new Failure('invalid_inputs', phrase('jobs.inputGone', { name }));
      const values = [];
      for (const one of stored) values.push(await this.#load(name, parameter, one));
      inputs[name] = parameter.maxOccurs > 1 ? values : values[0];
    }
    const completion = await provider.execute({
      caller,
      map,
      inputs,
      processId: job.process_id,
      call: given.call,
      jobId: job.id,
      timeoutMs: job.timeout_seconds * 1000,
      answerBytes: this.#services.settings.limits.answer_bytes,
      signal: this.stopper.signal,
      folder: () => this.#makeFolder(),
      log: (line) => this.log(line),
      progress: (percent, message) => this.#showProgress(percent, message),
    });
    const kept = await keptOutputs(description, completion, await this.#folder);
    return { ...kept, message: completion.message, failure: completion.failure };
  }

  #makeFolder(): Promise<string> {
    const path = folderOf(this.job);
    this.#folder ??= mkdir(path, { mode: 0o700 }).then(() => path);
    return this.#folder;
  }

  #showProgress(percent: number, message: Wording): void {
    this.job.progress = Math.max(0, Math.min(99, Math.round(percent) || 0));
    this.job.message = inEnglish(message);
    this.job.wording = message;
    this.job.updated = new Date();
  }

  /** Rights may have changed while the job waited. */
  async #currentCaller(): Promise<Caller> {
    const { caller } = this.job.request;
    if (!caller.identity.local) return caller;
    const identity = (await this.#services.accounts.find(caller.identity.login))?.identity;
    if (identity) return { ...caller, identity };
    throw new Failure('forbidden', phrase('jobs.accountGone'));
  }

  async #load(name: string, parameter: Parameter, input: StoredInput): Promise<unknown> {
    if ('value' in input) return input.value;
    const { settings, databases } = this.#services;
    const bytes =
      'stored' in input
        ? readFile(databases.default, this.job.id, 'input', input.stored)
        : fetchReference(settings.processes, input, this.stopper.signal);
    if (parameter.kind !== 'file') {
      const value = await referencedText(name, bytes, settings.limits);
      return inputValue(name, parameter, { value }, settings.limits);
    }
    const fileName = 'stored' in input ? input.fileName : new URL(input.href).pathname.split('/').at(-1);
    const upload = await Upload.spool(fileName || name, bytes, settings.limits);
    this.#uploads.push(upload);
    return upload;
  }
}
