import { relative, resolve } from 'node:path';
import { Worker } from 'node:worker_threads';
import { type Access, denial } from '../../access/access.ts';
import type { Caller } from '../../access/identity.ts';
import { abortFailure, Failure, messageOf } from '../../common/failure.ts';
import { packagePath } from '../../common/package-path.ts';
import { phrase } from '../../messages/phrase.ts';
import { Upload } from '../../tabular/upload.ts';
import { writeInputFile } from '../input-files.ts';
import type { Admission, Completion, Execution, ProcessDescription, Provider } from '../process.ts';
import type { PublishedProvider, Task, ThreadMessage } from './thread.ts';

function inThread(task: Task, execution?: Execution): Promise<unknown> {
  const thread = new Worker(packagePath('dist/processes/modules/thread.js'), {
    workerData: task,
    execArgv: [],
    stdout: true,
    stderr: true,
  });
  for (const stream of [thread.stdout, thread.stderr])
    stream.on('data', (text) => execution?.log(String(text).trimEnd()));
  return new Promise((resolve, reject) => {
    const fail = (cause: unknown): void => reject(new Failure('process_failed', phrase('processes.failed'), { cause }));
    const stop = (): void => reject(abortFailure(execution?.signal as AbortSignal));
    if (execution?.signal.aborted) stop();
    execution?.signal.addEventListener('abort', stop);
    thread.on('error', fail).on('exit', (code) => fail(`its thread ended with the code ${code}`));
    thread.on('message', (message: ThreadMessage) => {
      if (message.kind === 'progress') execution?.progress(message.percent, message.message);
      else if (message.kind === 'log') execution?.log(message.line);
      else if (message.kind === 'done') resolve(message.value);
      else reject(new Failure(message.code, message.detail));
    });
  }).finally(() => thread.terminate());
}

/** The processes of one module named in the settings. */
export class ModuleProvider implements Provider {
  readonly #module: string;
  readonly #published: PublishedProvider[];
  readonly #access: Access;

  private constructor(module: string, published: PublishedProvider[], access: Access) {
    this.#module = module;
    this.#published = published;
    this.#access = access;
  }

  static async load(module: string, access: Access): Promise<ModuleProvider> {
    try {
      return new ModuleProvider(module, (await inThread({ module })) as PublishedProvider[], access);
    } catch (error) {
      const isExplained = error instanceof Failure && error.cause === undefined;
      const cause = isExplained ? error.detail : messageOf((error as Error).cause ?? error);
      throw new Failure('invalid_settings', phrase('processes.badModule', { module, cause }));
    }
  }

  services(): { name: string; title: string }[] {
    return this.#published.map(({ id, title }) => ({ name: id, title: title ?? id }));
  }

  async list(caller: Caller, map?: string): Promise<ProcessDescription[]> {
    const permitted: ProcessDescription[] = [];
    for (const { groups, processes } of this.#published) {
      for (const process of processes)
        if (await this.#access.mayRunProcess(caller, process, map, groups)) permitted.push(process);
    }
    return permitted;
  }

  async describe(caller: Caller, processId: string, map?: string): Promise<ProcessDescription | undefined> {
    for (const { groups, processes } of this.#published) {
      const process = processes.find(({ id }) => id === processId);
      if (process && !(await this.#access.mayRunProcess(caller, process, map, groups)))
        throw denial(caller, 'run this process');
      if (process) return process;
    }
    return undefined;
  }

  async admit(): Promise<Admission> {
    return { isRepeatable: false };
  }

  async execute(execution: Execution): Promise<Completion> {
    const { caller, processId, answerBytes } = execution;
    const description = (await this.describe(caller, processId, execution.map)) as ProcessDescription;
    const folder = await execution.folder();
    const asPath = async (value: unknown): Promise<unknown> => {
      if (Array.isArray(value)) return Promise.all(value.map(asPath));
      return value instanceof Upload ? writeInputFile(execution, 'dat', value.chunks()) : value;
    };
    const inputs: Record<string, unknown> = {};
    for (const [name, value] of Object.entries(execution.inputs)) inputs[name] = await asPath(value);
    const { login, groups } = caller.identity;
    const task = { module: this.#module, run: { processId, inputs, answerBytes, folder, login, groups } };
    const texts = (await inThread(task, execution)) as Record<string, string>;

    const outputs: Completion['outputs'] = {};
    for (const [name, { kind, mediaTypes = [] }] of Object.entries(description.outputs)) {
      const json = texts[name];
      if (json === undefined) continue;
      if (kind === 'file') {
        const file = relative(folder, resolve(folder, String(JSON.parse(json))));
        outputs[name] = { file, mediaType: mediaTypes[0] as string };
      } else {
        outputs[name] = kind === 'json' ? { json } : { value: JSON.parse(json) };
      }
    }
    return { outputs };
  }
}
