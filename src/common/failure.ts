/** Every stable error code, with its HTTP status and title. */
export const FAILURES = {
  invalid_request: [400, 'Invalid request'],
  invalid_inputs: [400, 'Invalid inputs'],
  invalid_wkt: [400, 'Invalid geometry'],
  invalid_feature_id: [400, 'Invalid feature id'],
  invalid_login: [400, 'Invalid login'],
  file_required: [400, 'A file is required'],
  unreadable_file: [400, 'The file cannot be read'],
  reference_refused: [400, 'A reference cannot be followed'],
  rule_column_missing: [400, 'A rule cannot run'],
  unauthenticated: [401, 'Login required'],
  invalid_credentials: [401, 'Invalid credentials'],
  forbidden: [403, 'Access denied'],
  cross_site_request: [403, 'Cross-site request refused'],
  not_found: [404, 'Not found'],
  project_not_found: [404, 'Project not found'],
  action_not_found: [404, 'Action not found'],
  layer_not_found: [404, 'Layer not found'],
  feature_not_found: [404, 'Feature not found'],
  import_not_found: [404, 'Import not found'],
  process_not_found: [404, 'Process not found'],
  job_not_found: [404, 'Job not found'],
  result_not_ready: [404, 'Result not ready'],
  method_not_allowed: [405, 'Method not allowed'],
  conflict: [409, 'Conflict'],
  undo_refused: [409, 'The import cannot be undone'],
  cancelled: [409, 'Cancelled'],
  limit_exceeded: [413, 'Limit exceeded'],
  import_rejected: [422, 'Import rejected'],
  too_many_attempts: [429, 'Too many attempts'],
  invalid_settings: [500, 'Invalid settings'],
  invalid_project: [500, 'Invalid project'],
  invalid_action: [500, 'Invalid action'],
  unknown_service: [500, 'Unknown database service'],
  setup_required: [500, 'Database set-up required'],
  schema_too_new: [500, 'Database schema too new'],
  rule_failed: [500, 'A rule cannot run'],
  action_failed: [500, 'The action failed'],
  process_failed: [500, 'The process failed'],
  worker_lost: [500, 'The worker was lost'],
  database_error: [500, 'Database error'],
  internal_error: [500, 'Internal error'],
  database_unavailable: [503, 'Database unavailable'],
  overloaded: [503, 'Server busy'],
  storage_full: [503, 'Out of space'],
  timeout: [504, 'Time limit reached'],
} as const satisfies Record<string, readonly [number, string]>;

export type FailureCode = keyof typeof FAILURES;
export type FailureStatus = (typeof FAILURES)[FailureCode][0];

/** What stands under `errors` in an answer. */
export interface FailureBody {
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

  constructor(code: FailureCode, detail: string, options?: { cause?: unknown }) {
    super(detail, options);
    this.name = 'Failure';
    this.code = code;
  }

  get status(): FailureStatus {
    return FAILURES[this.code][0];
  }

  toBody({ withCause }: { withCause: boolean }): FailureBody {
    const body: FailureBody = { title: FAILURES[this.code][1], detail: this.message, code: this.code };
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
  return new Failure('internal_error', 'Something went wrong on the server. Its log has the cause.', { cause: error });
}

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Why work that was given `signal` has to stop. */
export function abortFailure(signal: AbortSignal): Failure {
  return signal.reason instanceof Failure ? signal.reason : new Failure('cancelled', 'The request was cancelled.');
}

export function timeoutFailure(timeoutMs: number): Failure {
  return new Failure('timeout', `The work was stopped after ${timeoutMs / 1000} s and rolled back.`);
}
