import { EventEmitter } from 'node:events';
import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Failure, timeoutFailure } from '../common/failure.ts';
import { isUuid } from '../common/text.ts';
import type { Database } from '../database/database.ts';
import { publishedResults } from '../processes/qgis/provider.ts';
import { resultsDocument, statusDocument } from './documents.ts';
import { dismissal, type Job } from './job.ts';
import { postJson } from './outbound.ts';
import { type JobServices, Run, removeFolder } from './run.ts';
import { abandonJob, beat, claimJob, type Ending, findJob, finishJob, sweepJobs } from './store.ts';

const POLL_MS = 500;
const BEAT_MS = 500;
const SWEEP_MS = 2000;
const RETRY_MS = 2000;

const STOPPING = new Failure('overloaded', 'The worker is stopping.');
/** Causes that lie with the server, so that the job deserves another start. */
const isInterruption = (failure?: Failure): boolean => failure === STOPPING || failure?.code === 'database_unavailable';

/** Takes jobs off the queue and runs them, keeps their heartbeats, and notices those of workers that have died. */
export class Workers {
  readonly running = new Map<string, Run>();
  /** Emits a job's id when it has ended here. */
  readonly endings = new EventEmitter().setMaxListeners(0);
  readonly #services: JobServices;
  readonly #database: Database;
  readonly #ready: () => Promise<void>;
  readonly #tasks = new Set<Promise<void>>();
  readonly #stopper = new AbortController();
  #wakeUp = new AbortController();

  constructor(services: JobServices, ready: () => Promise<void>) {
    this.#services = services;
    this.#database = services.databases.default;
    this.#ready = ready;
  }

  /** With no places, it only sweeps. */
  start(places: number): void {
    this.#track(
      this.#repeat(
        SWEEP_MS,
        () => this.#stopper.signal,
        () => this.#sweep(),
      ),
    );
    if (places > 0)
      this.#track(
        this.#repeat(
          POLL_MS,
          () => this.#nextWakeUp(),
          () => this.#fill(places),
        ),
      );
  }

  wake(): void {
    this.#wakeUp.abort();
  }

  /** Lets the running jobs finish for `graceMs`, then rolls them back and hands them in again. */
  async stop(graceMs: number): Promise<void> {
    this.#stopper.abort();
    this.wake();
    const timer = setTimeout(() => {
      for (const run of this.running.values()) run.stopper.abort(STOPPING);
    }, graceMs);
    while (this.#tasks.size > 0) await Promise.all(this.#tasks);
    clearTimeout(timer);
  }

  #track(task: Promise<void>): void {
    const tracked = task
      .catch((error: unknown) => this.#services.log.error({ err: error }, 'a job could not be ended'))
      .finally(() => this.#tasks.delete(tracked));
    this.#tasks.add(tracked);
  }

  #nextWakeUp(): AbortSignal {
    if (this.#wakeUp.signal.aborted) this.#wakeUp = new AbortController();
    return this.#wakeUp.signal;
  }

  /** `alarm` ends a pause early. It is set before each step, so that what happens during the step is not missed. */
  async #repeat(pauseMs: number, alarm: () => AbortSignal, step: () => Promise<void>): Promise<void> {
    let hasFailed = false;
    while (!this.#stopper.signal.aborted) {
      const signal = alarm();
      try {
        await this.#ready();
        await step();
        hasFailed = false;
      } catch (error) {
        if (!hasFailed && !this.#stopper.signal.aborted)
          this.#services.log.error({ err: error }, 'the job queue cannot be reached; trying on');
        hasFailed = true;
      }
      await sleep(hasFailed ? RETRY_MS : pauseMs, null, { signal }).catch(() => {});
    }
  }

  async #fill(places: number): Promise<void> {
    while (this.running.size < places && !this.#stopper.signal.aborted) {
      const job = await claimJob(this.#database);
      if (!job) return;
      const run = new Run(this.#services, job);
      this.running.set(job.id, run);
      this.#track(this.#carryOut(run));
    }
  }

  async #sweep(): Promise<void> {
    const { settings } = this.#services;
    const lost = await sweepJobs(this.#database, settings.jobs.lost_after_seconds, [...this.running.keys()]);
    for (const job of lost) await removeFolder(job);
    const folder = publishedResults(settings);
    for (const id of settings.qgis.wms_response_uri ? await readdir(folder).catch(() => []) : []) {
      if (isUuid(id) && !(await findJob(this.#database, id)))
        await rm(join(folder, id), { recursive: true, force: true });
    }
  }

  /** pg-boss has no heartbeat, and stops no handler. */
  async #keepAlive(run: Run, until: AbortSignal): Promise<void> {
    while (await sleep(BEAT_MS, true, { signal: until }).catch(() => false)) {
      const lines = run.lines.slice(run.savedLines);
      try {
        if (!(await beat(this.#database, run.job, lines))) run.stopper.abort(dismissal());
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
      void this.#notify(job);
      const ending = await run.perform();
      clearTimeout(timer);
      performed.abort();
      await beating;
      await this.#record(run, ending);
    } finally {
      this.running.delete(job.id);
      this.endings.emit(job.id);
      this.wake();
      await run.cleanUp();
    }
  }

  async #record({ job, lines, savedLines }: Run, ending: Ending): Promise<void> {
    if (isInterruption(ending.failure)) return abandonJob(this.#database, job);
    const ended = await finishJob(this.#database, job, { ...ending, log: lines.slice(savedLines) });
    if (!ended) return;
    const line = {
      job_id: job.id,
      request_id: job.request.requestId,
      process: job.process_id,
      status: ended.status,
      err: ending.failure?.cause,
    };
    this.#services.log[(ending.failure?.status ?? 0) >= 500 ? 'error' : 'info'](line, ended.message);
    void this.#notify(ended);
  }

  async #notify(job: Job): Promise<void> {
    const { successUri, inProgressUri, failedUri } = job.request.subscriber ?? {};
    const href = job.status === 'successful' ? successUri : job.status === 'running' ? inProgressUri : failedUri;
    if (!href) return;
    try {
      const view = { job, caller: job.request.caller, access: 'owner' } as const;
      const document = await (job.status === 'successful' ? resultsDocument : statusDocument)(this.#services, view);
      await postJson(this.#services.settings.processes, href, document);
    } catch (error) {
      this.#services.log.warn(
        { job_id: job.id, request_id: job.request.requestId, err: error },
        'the subscriber cannot be told',
      );
    }
  }
}
