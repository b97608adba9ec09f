import { ENGLISH_READER, type Reader } from '../messages/language.ts';
import { type Phrase, phrase, type Wording } from '../messages/phrase.ts';
import { inEnglish, render } from '../messages/render.ts';
import { type Remedies, remediesOf } from './citing.ts';

/** Every stable error code, with its HTTP status. */
export const FAILURES = {
  invalid_request: 400,
  invalid_inputs: 400,
  invalid_wkt: 400,
  invalid_feature_id: 400,
  invalid_login: 400,
  file_required: 400,
  unreadable_file: 400,
  reference_refused: 400,
  rule_column_missing: 400,
  action_refused: 400,
  unauthenticated: 401,
  invalid_credentials: 401,
  forbidden: 403,
  cross_site_request: 403,
  not_found: 404,
  project_not_found: 404,
  action_not_found: 404,
  layer_not_found: 404,
  feature_not_found: 404,
  import_not_found: 404,
  draft_not_found: 404,
  process_not_found: 404,
  job_not_found: 404,
  result_not_ready: 404,
  method_not_allowed: 405,
  conflict: 409,
  changes_differ: 409,
  undo_refused: 409,
  cancelled: 409,
  limit_exceeded: 413,
  import_rejected: 422,
  too_many_attempts: 429,
  invalid_settings: 500,
  invalid_project: 500,
  invalid_action: 500,
  unknown_service: 500,
  setup_required: 500,
  schema_too_new: 500,
  rule_failed: 500,
  action_failed: 500,
  process_failed: 500,
  worker_lost: 500,
  database_error: 500,
  internal_error: 500,
  database_unavailable: 503,
  lizmap_unavailable: 503,
  map_server_failed: 503,
  overloaded: 503,
  storage_full: 503,
  timeout: 504,
} as const satisfies Record<string, number>;

export type FailureCode = keyof typeof FAILURES;
export type FailureStatus = (typeof FAILURES)[FailureCode];

/** What stands under `errors` in an answer. */
export interface FailureBody extends Remedies {
  title: string;
  detail: string;
  code: FailureCode;
  /** The underlying error, such as SQL's own message. Only for administrators and the command line. */
  cause?: string;
  request_id?: string;
}

/**
 * An expected error. Its message names the cause and the fix, and anybody may read it.
 * SQL text, SQL errors, paths and connection details belong in `cause`.
 */
export class Failure extends Error {
  readonly code: FailureCode;
  /** What `message` says in English. */
  readonly detail: Wording;

  constructor(code: FailureCode, detail: Wording, options?: { cause?: unknown }) {
    super(inEnglish(detail), options);
    this.name = 'Failure';
    this.code = code;
    this.detail = detail;
  }

  get status(): FailureStatus {
    return FAILURES[this.code];
  }

  get title(): Phrase {
    return { key: `title.${this.code}` };
  }

  toBody({ withCause, reader = ENGLISH_READER }: { withCause: boolean; reader?: Reader }): FailureBody {
    const body: FailureBody = {
      title: render(this.title, reader),
      detail: render(this.detail, reader),
      code: this.code,
      ...remediesOf(this.detail),
    };
    if (withCause && this.cause !== undefined) body.cause = describeCause(this.cause);
    return body;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

function describeCause(cause: unknown): string {
  const deeper = cause instanceof Failure && cause.cause !== undefined;
  return deeper ? describeCause(cause.cause) : messageOf(cause);
}

export function asFailure(error: unknown): Failure {
  if (error instanceof Failure) return error;
  return new Failure('internal_error', phrase('common.internalError'), { cause: error });
}

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Why work that was given `signal` has to stop. */
export function abortFailure(signal: AbortSignal): Failure {
  return signal.reason instanceof Failure ? signal.reason : new Failure('cancelled', phrase('common.cancelled'));
}

export function timeoutFailure(timeoutMs: number): Failure {
  return new Failure('timeout', phrase('common.timeout', { seconds: timeoutMs / 1000 }));
}
