import { createReadStream } from 'node:fs';
import { lstat, mkdir, readdir, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, sep } from 'node:path';
import { text } from 'node:stream/consumers';
import type { Accounts } from '../access/accounts.ts';
import type { Caller } from '../access/identity.ts';
import type { Engine } from '../actions/engine.ts';
import { abortFailure, asFailure, Failure } from '../common/failure.ts';
import { mediaTypeOf } from '../common/media-type.ts';
import { databaseFailure } from '../database/sessions.ts';
import { inputValue } from '../processes/inputs.ts';
import type { Completion, Parameter, ProcessDescription } from '../processes/process.ts';
import type { Registry } from '../processes/registry.ts';
import { Upload } from '../tabular/upload.ts';
import { type FileContent, PART_BYTES, partsOf, readFile } from './files.ts';
import type { Job, StoredInput, StoredOutput } from './job.ts';
import { fetchReference } from './outbound.ts';
import type { Ending } from './store.ts';

export interface JobServices extends Engine {
  accounts: Accounts;
  registry: Registry;
}

const MOST_LOG_LINES = 10_000;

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
  #folder?: Promise<string>;

  constructor(services: JobServices, job: Job) {
    this.#services = services;
    this.job = job;
  }

  log(line: string): void {
    if (this.lines.length < MOST_LOG_LINES) this.lines.push(`${new Date().toISOString()} ${line}`);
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
    const inputs: Record<string, unknown> = {};
    for (const [name, stored] of Object.entries(job.request.inputs)) {
      const parameter = description.inputs[name];
      if (!parameter)
        throw new Failure('invalid_inputs', `The process has lost its input "${name}" while the job waited.`);
      const values = [];
      for (const one of stored) values.push(await this.#load(name, parameter, one));
      inputs[name] = parameter.maxOccurs > 1 ? values : values[0];
    }
    const completion = await provider.execute({
      ...{ caller, map, inputs, processId: job.process_id, call: job.request.call, jobId: job.id },
      folder: () => (this.#folder ??= mkdir(folderOf(job), { mode: 0o700 }).then(() => folderOf(job))),
      timeoutMs: job.timeout_seconds * 1000,
      signal: this.stopper.signal,
      log: (line) => this.log(line),
      progress(percent, message) {
        Object.assign(job, {
          progress: Math.max(0, Math.min(99, Math.round(percent) || 0)),
          message,
          updated: new Date(),
        });
      },
    });
    return { message: completion.message, failure: completion.failure, ...(await this.#keep(description, completion)) };
  }

  /** Rights may have changed while the job waited. */
  async #currentCaller(): Promise<Caller> {
    const { caller } = this.job.request;
    if (!caller.identity.local) return caller;
    const identity = (await this.#services.accounts.find(caller.identity.login))?.identity;
    if (identity) return { ...caller, identity };
    throw new Failure('forbidden', 'The account that sent this job has been removed.');
  }

  async #load(name: string, parameter: Parameter, input: StoredInput): Promise<unknown> {
    if ('value' in input) return input.value;
    const { settings, databases } = this.#services;
    const isStored = 'stored' in input;
    const bytes = isStored
      ? readFile(databases.default, this.job.id, true, input.stored)
      : fetchReference(settings.processes, input, this.stopper.signal);
    if (parameter.kind !== 'file') return inputValue(name, parameter, { value: await text(bytes) });
    const upload = await Upload.spool(
      isStored ? input.fileName : new URL(input.href).pathname.split('/').at(-1) || name,
      bytes,
      settings.limits,
    );
    this.#uploads.push(upload);
    return upload;
  }

  async #keep(description: ProcessDescription, completion: Completion): Promise<Pick<Ending, 'outputs' | 'files'>> {
    const files = new Map<string, FileContent>();
    const folder = await this.#folder;
    for (const path of folder ? await readdir(folder, { recursive: true }) : []) {
      const file = join(folder as string, path);
      if (path.startsWith('.') || !(await lstat(file)).isFile()) continue;
      const name = path.replaceAll(sep, '/');
      files.set(name, {
        name,
        mediaType: mediaTypeOf(name),
        parts: () => createReadStream(file, { highWaterMark: PART_BYTES }),
      });
    }
    const outputs: Record<string, StoredOutput> = {};
    for (const [name, output] of Object.entries(completion.outputs)) {
      const { kind, title, mediaTypes = [] } = description.outputs[name] as Parameter;
      outputs[name] = { ...output, title };
      if ('file' in output) {
        const content = files.get(output.file);
        if (!content)
          throw new Failure('process_failed', `The process did not write its output "${name}" into its folder.`);
        content.mediaType = output.mediaType;
      } else if (kind === 'json' && 'value' in output) {
        const [file, mediaType] = [`${name}.json`, mediaTypes[0] as string];
        files.set(file, { name: file, mediaType, parts: () => partsOf(Buffer.from(JSON.stringify(output.value))) });
        outputs[name] = { file, mediaType, title, isJson: true };
      }
    }
    return { outputs, files: [...files.values()] };
  }
}
