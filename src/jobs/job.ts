import type { Caller } from '../access/identity.ts';
import type { ActionCall } from '../actions/request.ts';
import { Failure, type FailureBody } from '../common/failure.ts';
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
  map?: string;
  inputs: Record<string, StoredInput[]>;
  call?: ActionCall;
  subscriber?: Subscriber;
  form: AnswerForm;
  title: string;
  isRepeatable: boolean;
  /** The HTTP request that made the job. */
  requestId?: string;
}

/** JSON is kept as a file, so that it can be given both inline and by reference. */
export type StoredOutput = Output & { title: string; isJson?: boolean };

export interface Job {
  id: string;
  process_id: string;
  service: string;
  login: string | null;
  realm: string;
  secret: string;
  request: JobRequest;
  timeout_seconds: number;
  expire_seconds: number;
  status: JobStatus;
  progress: number;
  message: string;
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

export const dismissal = (): Failure => new Failure('cancelled', 'The job was dismissed, and its work rolled back.');

export function failureOf({ failure }: Job): Failure {
  return failure ? new Failure(failure.code, failure.detail, { cause: failure.cause }) : dismissal();
}

export function noSuchJob(): Failure {
  return new Failure('job_not_found', 'There is no job with that id. It may have expired.');
}
