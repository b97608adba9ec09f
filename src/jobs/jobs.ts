import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { denial } from '../access/access.ts';
import type { Caller } from '../access/identity.ts';
import { ownSources } from '../access/owners.ts';
import { isSameSecret } from '../access/secrets.ts';
import { Cache } from '../common/cache.ts';
import { timeoutFailure } from '../common/failure.ts';
import { isUuid } from '../common/text.ts';
import type { Database } from '../database/database.ts';
import type { Reader } from '../messages/language.ts';
import { phrase } from '../messages/phrase.ts';
import { parseMapName, parseProcessId } from '../projects/process-id.ts';
import type { JobView } from './documents.ts';
import { PART_BYTES } from './files.ts';
import { dismissal, isFinished, type Job, noSuchJob } from './job.ts';
import { installQueue } from './queue.ts';
import type { JobServices } from './run.ts';
import {
  createJob,
  deleteJob,
  findJob,
  type JobFilter,
  listJobs,
  readLog,
  requestStop,
  servicesWithJobs,
} from './store.ts';
import { prepareJob, type Submission } from './submission.ts';
import { cancelWaiting } from './transitions.ts';
import { Workers } from './workers.ts';

/** Who asks for a job, and what they show besides their identity to prove their right to it. */
export interface Asker {
  caller: Caller;
  reader: Reader;
  realm?: string;
  secret?: string;
}

const WATCH_MS = 200;
const DISMISS_WAIT_MS = 15_000;
const LARGE_INPUT_BYTES = 8 * PART_BYTES;

/** Jobs as the protocols see them. Every method that takes a caller checks their right. */
export class Jobs {
  readonly workers: Workers;
  readonly #services: JobServices;
  readonly #database: Database;
  readonly #installed = new Cache<null, void>(Infinity);

  constructor(services: JobServices) {
    this.#services = services;
    this.#database = services.databases.default;
    this.workers = new Workers(services, () => this.#ready());
  }

  /** The embedded database has one session, which a running job may hold to its end. */
  get blockedSince(): number | undefined {
    const starts = this.workers.runningJobs.map((job) => job.created.getTime());
    return this.#database.kind === 'embedded' && starts.length > 0 ? Math.min(...starts) : undefined;
  }

  async submit(submission: Submission): Promise<JobView> {
    const { caller, reader, priority, delaySeconds } = submission;
    const { job, files } = await prepareJob(this.#services, submission);
    await this.#ready();
    const created = await createJob(this.#database, job, files, {
      queueSize: this.#services.settings.jobs.queue_size,
      isLarge: (submission.action?.file?.size ?? 0) > LARGE_INPUT_BYTES,
      priority: this.#managesAll(submission) ? priority : 0,
      delaySeconds: Math.min(delaySeconds ?? 0, job.expire_seconds),
    });
    this.workers.wake();
    return { job: created, caller, reader, access: 'owner' };
  }

  /** `need` is the least that must be shown: `id` for status and files, `secret` for the rest, `owner` for a change. */
  async open(asker: Asker, id: string, need: JobView['access']): Promise<JobView> {
    const { caller, reader } = asker;
    const { access, settings } = this.#services;
    const job = await this.#current(id);
    if (!job) throw noSuchJob();
    const actsAsOwner = this.#managesAll(asker) || (await this.#owns(asker, job));
    if (actsAsOwner && (await access.mayUseService(caller, job.service)) && (await this.#opensProjectOf(caller, job)))
      return { job, caller, reader, access: 'owner' };
    if (need !== 'owner' && isSameSecret(asker.secret, job.secret)) return { job, caller, reader, access: 'secret' };
    if (need === 'id' && settings.jobs.open_by_id) return { job, caller, reader, access: 'id' };
    throw denial(caller, need === 'owner' ? 'change this job' : 'read this job');
  }

  async list(asker: Asker, filter: JobFilter): Promise<JobView[]> {
    const { caller, reader, realm } = asker;
    const { access } = this.#services;
    const login = caller.identity.authenticated ? caller.identity.login : undefined;
    const owner = this.#managesAll(asker) ? undefined : { login, sources: ownSources(caller.identity), realm };
    const { service: askedService } = await access.subjectOf(caller);
    await this.#ready();
    // The services are settled first, so that the limit and the offset count only jobs that are shown.
    const services: string[] = [];
    for (const service of await servicesWithJobs(this.#database, owner)) {
      const isAsked = askedService === undefined || service === askedService;
      if (isAsked && (await access.mayUseService(caller, service))) services.push(service);
    }
    const views: JobView[] = [];
    for (const job of await listJobs(this.#database, owner, services, filter)) {
      if (await this.#opensProjectOf(caller, job)) views.push({ job, caller, reader, access: 'owner' });
    }
    return views;
  }

  /** Resolves when the job has ended, or after `waitMs` with the job as it then is. */
  async wait(view: JobView, waitMs: number, signal?: AbortSignal): Promise<JobView> {
    let { job } = view;
    const end = Date.now() + waitMs;
    while (!isFinished(job) && Date.now() < end && !signal?.aborted) {
      const pause = new AbortController();
      await Promise.race([sleep(WATCH_MS, null, pause), once(this.workers.endings, job.id, pause)]);
      pause.abort();
      const current = await this.#current(job.id);
      if (!current) throw noSuchJob();
      job = current;
    }
    return { ...view, job };
  }

  /** For a client that holds its connection: the job's time limit covers its wait in the queue too. */
  async waitForEnd(view: JobView, signal?: AbortSignal): Promise<JobView> {
    const timeoutMs = view.job.timeout_seconds * 1000;
    const waited = await this.wait(view, timeoutMs, signal);
    const cancelled =
      waited.job.status === 'accepted' &&
      !signal?.aborted &&
      (await cancelWaiting(this.#database, waited.job, timeoutFailure(timeoutMs)));
    return cancelled ? { ...view, job: cancelled } : this.wait(waited, timeoutMs + DISMISS_WAIT_MS, signal);
  }

  /** Erases a job that has ended, and stops any other. One that commits first stays, so that its answer is true. */
  async dismiss(view: JobView): Promise<JobView> {
    const { job } = view;
    if (isFinished(job)) {
      await deleteJob(this.#database, job.id);
      return {
        ...view,
        job: { ...job, status: 'dismissed', wording: phrase('jobs.erased'), failure: null, outputs: null },
      };
    }
    const cancelled = job.status === 'accepted' && (await cancelWaiting(this.#database, job, dismissal()));
    if (cancelled) return { ...view, job: cancelled };
    const local = this.workers.running.get(job.id);
    if (local) local.stopper.abort(dismissal());
    else await requestStop(this.#database, job.id);
    return this.wait(view, DISMISS_WAIT_MS);
  }

  async log({ job }: JobView): Promise<string> {
    const lines = this.workers.running.get(job.id)?.lines ?? (await readLog(this.#database, job.id));
    return [...lines, ''].join('\n');
  }

  async #owns({ caller, realm }: Asker, job: Job): Promise<boolean> {
    const { login, login_source } = job;
    if (login === null) return isSameSecret(realm, job.realm);
    return caller.identity.authenticated && this.#services.access.owns(caller, { login, login_source });
  }

  /** A job is closed to whoever Lizmap keeps out of its project. */
  async #opensProjectOf(caller: Caller, { process_id, request }: Job): Promise<boolean> {
    const name = parseProcessId(process_id) ?? parseMapName(request.map ?? '');
    return !name || this.#services.access.lizmapAdmits(caller, name);
  }

  #managesAll({ caller, realm }: Asker): boolean {
    return (
      this.#services.access.isAdministrator(caller) || isSameSecret(realm, this.#services.settings.jobs.admin_realm)
    );
  }

  async #current(id: string): Promise<Job | undefined> {
    const local = this.workers.running.get(id);
    if (local || !isUuid(id)) return local?.job;
    await this.#ready();
    return findJob(this.#database, id);
  }

  #ready(): Promise<void> {
    return this.#installed.get(null, async () => {
      await this.#services.databases.ensureInstalled(this.#database);
      await installQueue(this.#database);
    });
  }
}
