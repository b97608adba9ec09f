import type { Caller } from '../access/identity.ts';
import type { LoginSource } from '../access/owners.ts';
import type { ActionCall } from '../actions/request.ts';
import { Failure, type FailureBody } from '../common/failure.ts';
import type { Reader } from '../messages/language.ts';
import { phrase, type Wording } from '../messages/phrase.ts';
import type { Reference } from '../processes/inputs.ts';
import type { Output } from '../processes/process.ts';

export const JOB_STATUSES = ['accepted', 'running', 'successful', 'failed', 'dismissed'] as const;
export type JobStatus = (typeof JOB_STATUSES)[number];

/** A file is kept beside the job, under `stored`. */
export type StoredInput = { value: unknown } | Reference | { stored: string; fileName: string };

export interface Subscriber {
  successUri?: string;
  inProgressUri?: string;
  failedUri?: string;
}

/** How the client wants its answer. Only the protocol that made the job reads it. */
export interface AnswerForm {
  protocol: 'ogc' | 'wps' | 'action';
  isAsync: boolean;
  isRaw?: boolean;
  lineage?: boolean;
  /** The outputs asked for. Absent: all. */
  outputs?: Record<string, { asReference?: boolean }>;
  tag?: string;
}

export interface JobRequest {
  caller: Caller;
  /** The sender, for whom the subscribers' documents are written. */
  reader?: Reader;
  map?: string;
  inputs: Record<string, StoredInput[]>;
  call?: ActionCall;
  /** Names the file that holds `inputs` and `call` instead, when they are large. */
  annex?: string;
  subscriber?: Subscriber;
  form: AnswerForm;
  title: Wording;
  isRepeatable: boolean;
  /** The HTTP request that made the job. */
  requestId?: string;
}

export type StoredOutput = (Output | { annex: string }) & {
  title: Wording;
  /** JSON is kept as a file, so that it can be given both inline and by reference. */
  isJson?: boolean;
  /** The file is an action's result, which is put into a language when it is read. */
  isWorded?: boolean;
};

export interface Job {
  id: string;
  process_id: string;
  service: string;
  login: string | null;
  login_source: LoginSource;
  realm: string;
  secret: string;
  request: JobRequest;
  timeout_seconds: number;
  expire_seconds: number;
  status: JobStatus;
  progress: number;
  /** In English. */
  message: string;
  /** The message as data, unless it is a text that is not translated. */
  wording: Wording | null;
  /** Names the table that the job imports into. */
  lane: string | null;
  outputs: Record<string, StoredOutput> | null;
  failure: FailureBody | null;
  attempt: number;
  stop_requested: boolean;
  created: Date;
  started: Date | null;
  updated: Date;
  finished: Date | null;
  expires: Date | null;
}

export const isFinished = ({ status }: Job): boolean => status !== 'accepted' && status !== 'running';

export function wordingOf(job: Job): Wording {
  return job.wording ?? job.message;
}

export function dismissal(): Failure {
  return new Failure('cancelled', phrase('jobs.dismissed'));
}

export function failureOf({ failure, wording }: Job): Failure {
  return failure ? new Failure(failure.code, wording ?? failure.detail, { cause: failure.cause }) : dismissal();
}

export function noSuchJob(): Failure {
  return new Failure('job_not_found', phrase('jobs.notFound'));
}
