import { type ChildProcess, fork } from 'node:child_process';
import type { Logger } from '../../common/log.ts';
import { packagePath } from '../../common/package-path.ts';
import { Semaphore } from '../../common/semaphore.ts';
import { phrase } from '../../messages/phrase.ts';
import { overloaded, unavailable } from '../driver.ts';
import { type Lease, LOST_ERROR_MARK, type Outcome, type Statement } from './messages.ts';

const WAIT_MS = 10 * 60_000;

/** One life of the child process. */
class Child {
  alive = true;
  readonly ready: Promise<unknown>;
  readonly exited: Promise<void>;
  readonly #process: ChildProcess;
  #stderr = '';
  #answer?: (outcome: Outcome | 'ready') => void;

  constructor(folder: string) {
    this.#process = fork(packagePath('dist/database/embedded/child.js'), [folder], {
      serialization: 'advanced',
      execArgv: [],
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    });
    this.#process.stderr?.on('data', (data) => {
      this.#stderr = (this.#stderr + data).slice(-2000);
    });
    this.#process.on('error', () => {}).on('message', (outcome: Outcome) => this.#answer?.(outcome));
    this.exited = new Promise((resolve) => {
      this.#process.on('close', () => {
        this.alive = false;
        this.#answer?.(this.#loss());
        resolve();
      });
    });
    this.ready = new Promise((resolve, reject) => {
      this.#answer = (outcome) => (outcome === 'ready' ? resolve(this) : reject(unavailable(this.#stderr)));
    });
  }

  run(statement: Statement): Promise<Outcome> {
    if (!this.alive) return Promise.resolve(this.#loss());
    return new Promise((resolve) => {
      this.#answer = resolve as (outcome: Outcome | 'ready') => void;
      this.#process.send(statement);
    });
  }

  kill(): void {
    this.alive = false;
    this.#process.kill('SIGKILL');
  }

  async close(): Promise<void> {
    const timer = setTimeout(() => this.kill(), 15_000);
    if (this.alive) this.#process.send('close');
    await this.exited;
    clearTimeout(timer);
  }

  #loss(): Outcome {
    const cause = this.#stderr.trim();
    if (!cause.includes(LOST_ERROR_MARK)) {
      return { kind: 'failure', code: 'database_unavailable', detail: phrase('database.unavailable'), cause };
    }
    return { kind: 'failure', code: 'database_error', detail: phrase('database.geometryFailed'), cause };
  }
}

/** Keeps the child running, and lends its one session in turn. */
export class Host {
  readonly #folder: string;
  readonly #log: Logger;
  readonly #turn = new Semaphore(1);
  #child?: Child;
  #closed = false;

  constructor(folder: string, log: Logger) {
    this.#folder = folder;
    this.#log = log;
  }

  async lease(signal?: AbortSignal): Promise<Lease> {
    const leave = await this.#turn.acquire({ signal, waitMs: WAIT_MS, busy: overloaded });
    try {
      const child = await this.#running();
      let running = false;
      return {
        async run(statement) {
          running = true;
          const outcome = await child.run(statement);
          running = false;
          return outcome;
        },
        interrupt() {
          if (running) child.kill();
        },
        release: leave,
      };
    } catch (error) {
      leave();
      throw error;
    }
  }

  async close(): Promise<void> {
    this.#closed = true;
    const leave = await this.#turn.acquire({ waitMs: 5000 }).catch(() => this.#child?.kill());
    await this.#child?.close();
    leave?.();
  }

  async #running(): Promise<Child> {
    if (this.#closed) throw unavailable('the embedded database is closed');
    if (!this.#child?.alive) {
      if (this.#child) this.#log.warn('reopening the embedded database');
      await this.#child?.exited;
      this.#child = new Child(this.#folder);
    }
    await this.#child.ready;
    return this.#child;
  }
}
