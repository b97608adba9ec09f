import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Failure, timeoutFailure } from '../common/failure.ts';
import type { Database } from '../database/database.ts';
import { phrase } from '../messages/phrase.ts';
import { dismissal, type Job } from './job.ts';
import { type JobServices, Run } from './run.ts';
import { notifySubscriber } from './subscribers.ts';
import { Supervisor } from './supervisor.ts';
import { abandonJob, beat, claimJob, type Ending, finishJob } from './transitions.ts';

const POLL_MS = 500;
const BEAT_MS = 500;
const RETRY_MS = 2000;

/** The worker is stopping, or pg-boss has taken it for lost. */
const INTERRUPTED = new Failure('overloaded', phrase('jobs.interrupted'));

/** Causes that lie with the server, so that the job deserves another start. */
function isInterruption(failure?: Failure): boolean {
  return failure === INTERRUPTED || failure?.code === 'database_unavailable';
}

/**
 * Takes jobs off the queue, runs them and keeps their heartbeats. pg-boss's own `work` cannot do that: it never
 * stops a handler, and does not take an entry in the transaction that starts its job.
 */
export class Workers {
  readonly running = new Map<string, Run>();
  /** Emits a job's id when it has ended here. */
  readonly endings = new EventEmitter().setMaxListeners(0);
  readonly #services: JobServices;
  readonly #database: Database;
  readonly #leaseSeconds: number;
  readonly #ready: () => Promise<void>;
  readonly #supervisor: Supervisor;
  readonly #tasks = new Set<Promise<void>>();
  #isStopping = false;
  #wakeUp = new AbortController();

  constructor(services: JobServices, ready: () => Promise<void>) {
    this.#services = services;
    this.#database = services.databases.default;
    this.#leaseSeconds = services.settings.jobs.lost_after_seconds;
    this.#ready = ready;
    this.#supervisor = new Supervisor(services, () => this.runningJobs);
  }

  get runningJobs(): Job[] {
    return [...this.running.values()].map(({ job }) => job);
  }

  /** With no places, it only maintains the queue. */
  start(places: number): void {
    this.#track(this.#poll(places));
  }

  wake(): void {
    this.#wakeUp.abort();
  }

  /** Lets the running jobs finish for `graceMs`, then rolls them back and hands them in again. */
  async stop(graceMs: number): Promise<void> {
    this.#isStopping = true;
    this.wake();
    const timer = setTimeout(() => {
      for (const run of this.running.values()) run.stopper.abort(INTERRUPTED);
    }, graceMs);
    while (this.#tasks.size > 0) await Promise.all(this.#tasks);
    clearTimeout(timer);
    await this.#supervisor.stop();
  }

  #track(task: Promise<void>): void {
    const tracked = task
      .catch((error: unknown) => this.#services.log.error({ err: error }, 'a job could not be ended'))
      .finally(() => this.#tasks.delete(tracked));
    this.#tasks.add(tracked);
  }

  async #poll(places: number): Promise<void> {
    let hasFailed = false;
    while (!this.#isStopping) {
      // It is set before the step, so that a job that arrives during the step ends the pause.
      this.#wakeUp = new AbortController();
      try {
        await this.#ready();
        await this.#supervisor.start();
        await this.#fill(places);
        hasFailed = false;
      } catch (error) {
        const isNews = !hasFailed && !this.#isStopping;
        if (isNews) this.#services.log.error({ err: error }, 'the job queue cannot be reached; trying on');
        hasFailed = true;
      }
      await sleep(hasFailed ? RETRY_MS : POLL_MS, null, { signal: this.#wakeUp.signal }).catch(() => {});
    }
  }

  /** Imports into one table wait for each other. So when they fill the places, a job of another lane still starts. */
  async #fill(places: number): Promise<void> {
    while (!this.#isStopping) {
      const lanes = new Set(this.runningJobs.map((job) => job.lane ?? job.id));
      if (lanes.size >= places) return;
      const exceptLanes = this.running.size >= places ? [...lanes] : [];
      const job = await claimJob(this.#database, this.#leaseSeconds, exceptLanes);
      if (!job) return;
      const run = new Run(this.#services, job);
      this.running.get(job.id)?.stopper.abort(INTERRUPTED);
      this.running.set(job.id, run);
      this.#track(this.#carryOut(run));
    }
  }

  async #keepAlive(run: Run, until: AbortSignal): Promise<void> {
    while (await sleep(BEAT_MS, true, { signal: until }).catch(() => false)) {
      const lines = run.lines.slice(run.savedLines);
      try {
        const standing = await beat(this.#database, run.job, this.#leaseSeconds, lines);
        if (standing === 'dismissed') run.stopper.abort(dismissal());
        if (standing === 'lost') run.stopper.abort(INTERRUPTED);
        run.savedLines += lines.length;
      } catch {
        // The next beat tries again. Should they all fail, another worker takes the job, and this one learns of it.
      }
    }
  }

  async #carryOut(run: Run): Promise<void> {
    const { job } = run;
    const timeoutMs = job.timeout_seconds * 1000;
    const timer = setTimeout(() => run.stopper.abort(timeoutFailure(timeoutMs)), timeoutMs);
    const performed = new AbortController();
    const beating = this.#keepAlive(run, performed.signal);
    try {
      void notifySubscriber(this.#services, job);
      const ending = await run.perform();
      clearTimeout(timer);
      performed.abort();
      await beating;
      await this.#record(run, ending);
    } finally {
      if (this.running.get(job.id) === run) this.running.delete(job.id);
      this.endings.emit(job.id);
      this.wake();
      await run.cleanUp();
    }
  }

  async #record({ job, lines, savedLines }: Run, ending: Ending): Promise<void> {
    if (isInterruption(ending.failure)) return abandonJob(this.#database, job, this.#leaseSeconds);
    const log = lines.slice(savedLines);
    const ended = await finishJob(this.#database, job, this.#leaseSeconds, { ...ending, log });
    if (!ended) return;
    const line = {
      job_id: job.id,
      request_id: job.request.requestId,
      process: job.process_id,
      status: ended.status,
      err: ending.failure?.cause,
    };
    const isServerFailure = !!ending.failure && ending.failure.status >= 500;
    this.#services.log[isServerFailure ? 'error' : 'info'](line, ended.message);
    void notifySubscriber(this.#services, ended);
  }
}
