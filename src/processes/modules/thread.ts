// An operator's module runs here, off the server's thread, so that it can be stopped at any point.

import { parentPort, workerData } from 'node:worker_threads';
import { z } from 'zod';
import { Failure, messageOf } from '../../common/failure.ts';
import { loadExport } from '../../common/load-module.ts';
import { parseOrFail } from '../../common/schema-issues.ts';
import { phrase, type Wording } from '../../messages/phrase.ts';
import type { ProcessDescription } from '../process.ts';
import type { ProcessContext, ProcessProvider, ProviderFactory } from './definition.ts';
import { describeDefinition } from './describe.ts';

export interface Task {
  module: string;
  /** Without it, the module is only described. */
  run?: { processId: string; inputs: Record<string, unknown> } & Pick<ProcessContext, 'folder' | 'login' | 'groups'>;
}

export interface PublishedProvider extends Pick<ProcessProvider, 'id' | 'title' | 'groups'> {
  processes: ProcessDescription[];
}

export type ThreadMessage =
  | { kind: 'progress'; percent: number; message: string }
  | { kind: 'log'; line: string }
  | { kind: 'done'; value: unknown }
  | { kind: 'failed'; code: 'invalid_inputs' | 'process_failed'; detail: Wording };

const post = (message: ThreadMessage): void => parentPort?.postMessage(message);

function wrongOutputs(explanation: Wording): Failure {
  return new Failure('process_failed', phrase('processes.wrongOutputs', { explanation }));
}

async function perform({ module, run }: Task): Promise<unknown> {
  const registered: { provider: ProcessProvider; expose: boolean }[] = [];
  const factory = (await loadExport(module, ['default', 'WPSClassFactory'])) as ProviderFactory;
  await factory({ z, registerProvider: (provider, expose = true) => void registered.push({ provider, expose }) });
  if (!run) {
    return registered
      .filter(({ expose }) => expose)
      .map(({ provider }): PublishedProvider => {
        const processes = provider.processes
          .filter(({ hidden }) => !hidden)
          .map((process) => describeDefinition(provider, process));
        return { id: provider.id, title: provider.title, groups: provider.groups, processes };
      });
  }
  const context: ProcessContext = {
    folder: run.folder,
    login: run.login,
    groups: run.groups,
    progress: (percent, message = '') => post({ kind: 'progress', percent, message }),
    log: (line) => post({ kind: 'log', line: String(line) }),
    async run(processId, inputs) {
      const definition = registered.flatMap(({ provider }) =>
        provider.processes.filter(({ id }) => `${provider.id}:${id}` === processId),
      )[0];
      if (!definition) throw new Error(`The module has no process "${processId}"`);
      const outputs = await definition.execute(
        parseOrFail(definition.inputs, inputs, (explanation) => new Failure('invalid_inputs', explanation)),
        context,
      );
      return parseOrFail(definition.outputs, outputs, wrongOutputs);
    },
  };
  return context.run(run.processId, run.inputs);
}

try {
  post({ kind: 'done', value: await perform(workerData as Task) });
} catch (error) {
  const failure = error instanceof Failure ? error : undefined;
  const code = failure?.code === 'invalid_inputs' ? 'invalid_inputs' : 'process_failed';
  post({ kind: 'failed', code, detail: failure?.detail ?? messageOf(error) });
}
