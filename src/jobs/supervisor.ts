import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type PgBoss from 'pg-boss';
import { isUuid } from '../common/text.ts';
import { deleteExpiredDrafts } from '../drafts/store.ts';
import { publishedResults } from '../processes/qgis/provider.ts';
import type { Job } from './job.ts';
import { renewLease, superviseQueue } from './queue.ts';
import { type JobServices, removeFolder } from './run.ts';
import { deleteExpiredJobs, goneJobs } from './store.ts';
import { recordLosses } from './transitions.ts';

/** Runs pg-boss's maintenance, and after each round brings our records and folders into line with it. */
export class Supervisor {
  readonly #services: JobServices;
  readonly #runningJobs: () => Job[];
  #boss?: PgBoss;
  #tidying?: Promise<void>;
  #hasFailed = false;
  #isStopped = false;

  constructor(services: JobServices, runningJobs: () => Job[]) {
    this.#services = services;
    this.#runningJobs = runningJobs;
  }

  /** Does nothing when it has started before. */
  async start(): Promise<void> {
    const { databases, settings } = this.#services;
    this.#boss ??= await superviseQueue(databases.default, {
      // A job that holds the embedded database's one session cannot send its heartbeat, and yet is alive.
      beforeStep: async (transaction) => {
        for (const job of this.#runningJobs()) await renewLease(transaction, job, settings.jobs.lost_after_seconds);
      },
      afterMaintenance: () => this.#startTidying(),
      onError: (error) => this.#report(error),
    });
  }

  async stop(): Promise<void> {
    this.#isStopped = true;
    await this.#boss?.stop({ graceful: false });
    await this.#tidying;
  }

  #startTidying(): void {
    if (this.#isStopped || this.#tidying) return;
    this.#tidying = this.#tidy()
      .catch((error: unknown) => this.#report(error))
      .finally(() => {
        this.#tidying = undefined;
      });
  }

  async #tidy(): Promise<void> {
    const { databases, settings } = this.#services;
    for (const job of await recordLosses(databases.default, settings.jobs.lost_after_seconds)) await removeFolder(job);
    await deleteExpiredJobs(databases.default);
    await deleteExpiredDrafts(databases.default);
    if (settings.qgis.wms_response_uri) await this.#removePublishedResults();
    this.#hasFailed = false;
  }

  async #removePublishedResults(): Promise<void> {
    const folder = publishedResults(this.#services.settings);
    const names = await readdir(folder).catch(() => []);
    for (const id of await goneJobs(this.#services.databases.default, names.filter(isUuid))) {
      await rm(join(folder, id), { recursive: true, force: true });
    }
  }

  #report(error: unknown): void {
    const isNews = !this.#hasFailed && !this.#isStopped;
    if (isNews) this.#services.log.error({ err: error }, 'the job queue cannot be maintained; trying on');
    this.#hasFailed = true;
  }
}
