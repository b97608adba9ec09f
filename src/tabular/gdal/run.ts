import { on } from 'node:events';
import { Worker } from 'node:worker_threads';
import { abortFailure, errorCode, Failure, timeoutFailure } from '../../common/failure.ts';
import { packagePath } from '../../common/package-path.ts';
import { Semaphore } from '../../common/semaphore.ts';
import { withSignals } from '../../common/signals.ts';
import { excerpt } from '../../common/text.ts';
import { phrase } from '../../messages/phrase.ts';
import { pastLimit, type ReadLimits, unreadable } from '../table.ts';
import { type Answer, GDAL_MEMORY_BYTES, type Task, type Trouble } from './task.ts';

const MOST_THREADS = 2;
/** A preview is followed by its import, and loading GDAL again would take half a second. */
const IDLE_MS = 60_000;
const SCRIPT_MEMORY_MB = 128;

export interface RunOptions {
  limits: ReadLimits;
  signal?: AbortSignal;
  /** Told how many bytes of the output can be read. */
  onWritten?(bytes: number): void;
}

const places = new Semaphore(MOST_THREADS);
/** Threads without a task, each with the timer that will end it. */
const idle = new Map<Worker, NodeJS.Timeout>();

function takeThread(): Worker {
  for (const [thread, timer] of idle) {
    clearTimeout(timer);
    idle.delete(thread);
    thread.ref();
    return thread;
  }
  return new Worker(packagePath('dist/tabular/gdal/thread.js'), {
    execArgv: [],
    env: {},
    resourceLimits: { maxOldGenerationSizeMb: SCRIPT_MEMORY_MB },
  });
}

function keepThread(thread: Worker): void {
  const end = (): void => {
    idle.delete(thread);
    void thread.terminate();
  };
  thread.unref();
  idle.set(thread, setTimeout(end, IDLE_MS).unref());
}

function failureOf(trouble: Trouble, message: string, limits: ReadLimits): Failure {
  switch (trouble) {
    case 'memory':
      return new Failure('limit_exceeded', phrase('gis.tooMuchMemory', { megabytes: GDAL_MEMORY_BYTES / 2 ** 20 }));
    case 'outputSize':
      return pastLimit(phrase('gis.unpacksTooMuch'), limits, 'unpacked_bytes');
    case 'storage':
      return new Failure('storage_full', phrase('files.noSpace'), { cause: message });
    case 'error':
      return unreadable(phrase('gis.refusedByGdal', { reason: excerpt(message.replaceAll('\0', ''), 200) }), message);
  }
}

async function answerOf(thread: Worker, task: Task, options: RunOptions & { signal: AbortSignal }): Promise<string> {
  const { limits, signal, onWritten } = options;
  try {
    thread.postMessage(task);
    for await (const event of on(thread, 'message', { signal, close: ['exit'] })) {
      const answer: Answer = event[0];
      if (answer.kind === 'failed') throw failureOf(answer.trouble, answer.message, limits);
      if (answer.kind === 'written') {
        onWritten?.(answer.bytes);
        continue;
      }
      keepThread(thread);
      return answer.text;
    }
    throw failureOf('error', 'GDAL stopped', limits);
  } catch (error) {
    // GDAL's state is unknown now. And the task's files may be closed only once nothing reads them.
    await thread.on('error', () => {}).terminate();
    if (signal.aborted) throw abortFailure(signal);
    throw errorCode(error) === 'ERR_WORKER_OUT_OF_MEMORY' ? failureOf('memory', 'out of memory', limits) : error;
  }
}

/** Runs a task in a GDAL thread, within the time of an import. When it settles, GDAL has let go of the files. */
export async function runGdal(task: Task, options: RunOptions): Promise<string> {
  const timeoutMs = options.limits.import_seconds * 1000;
  const clock = new AbortController();
  const timer = setTimeout(() => clock.abort(timeoutFailure(timeoutMs)), timeoutMs);
  try {
    return await withSignals([options.signal, clock.signal], async (signal) => {
      const release = await places.acquire({ signal }).catch(() => Promise.reject(abortFailure(signal)));
      try {
        if (signal.aborted) throw abortFailure(signal);
        return await answerOf(takeThread(), task, { ...options, signal });
      } finally {
        release();
      }
    });
  } finally {
    clearTimeout(timer);
  }
}
