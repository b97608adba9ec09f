// An operator's module runs here, off the server's thread, so that it can be stopped at any point.

import { parentPort, workerData } from 'node:worker_threads';
import { z } from 'zod';
import { Failure, type FailureCode, messageOf } from '../../common/failure.ts';
import { loadExport } from '../../common/load-module.ts';
import { parseOrFail } from '../../common/schema-issues.ts';
import { excerpt } from '../../common/text.ts';
import { phrase, type Wording } from '../../messages/phrase.ts';
import type { ProcessDescription } from '../process.ts';
import { outputsTooLarge } from '../sizes.ts';
import type { ProcessContext, ProcessProvider, ProviderFactory } from './definition.ts';
import { describeDefinition } from './describe.ts';

export interface Task {
  module: string;
  /** Without it, the module is only described. */
  run?: { processId: string; inputs: Record<string, unknown>; answerBytes: number } & Pick<
    ProcessContext,
    'folder' | 'login' | 'groups'
  >;
}

export interface PublishedProvider extends Pick<ProcessProvider, 'id' | 'title' | 'groups'> {
  processes: ProcessDescription[];
}

export type ThreadMessage =
  | { kind: 'progress'; percent: number; message: string }
  | { kind: 'log'; line: string }
  | { kind: 'done'; value: unknown }
  | { kind: 'failed'; code: FailureCode; detail: Wording };

const LONGEST_TEXT = 10_000;

/** A module may hand us anything, of any size. */
const shortText = (value: unknown): string => excerpt(String(value), LONGEST_TEXT);

const post = (message: ThreadMessage): void => parentPort?.postMessage(message);

function wrongOutputs(explanation: Wording): Failure {
  return new Failure('process_failed', phrase('processes.wrongOutputs', { explanation }));
}

/** Each as JSON text, so that the server's thread gets no more than the limit, and need not build the values again. */
function outputTexts(outputs: Record<string, unknown>, answerBytes: number): Record<string, string> {
  const texts: Record<string, string> = {};
  let size = 0;
  for (const [name, value] of Object.entries(outputs)) {
    if (value === undefined) continue;
    texts[name] = JSON.stringify(value);
    size += Buffer.byteLength(texts[name]);
    if (size > answerBytes) throw outputsTooLarge(answerBytes);
  }
  return texts;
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
    progress: (percent, message = '') => post({ kind: 'progress', percent, message: shortText(message) }),
    log: (line) => post({ kind: 'log', line: shortText(line) }),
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
  return outputTexts(await context.run(run.processId, run.inputs), run.answerBytes);
}

try {
  post({ kind: 'done', value: await perform(workerData as Task) });
} catch (error) {
  if (error instanceof Failure) post({ kind: 'failed', code: error.code, detail: error.detail });
  else post({ kind: 'failed', code: 'process_failed', detail: shortText(messageOf(error)) });
}
