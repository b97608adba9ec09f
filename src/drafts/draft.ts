import type { Caller } from '../access/identity.ts';
import type { Owner } from '../access/owners.ts';
import type { ActionCall } from '../actions/request.ts';
import type { WordedResult } from '../actions/result.ts';
import { asFailure, Failure, type FailureCode } from '../common/failure.ts';
import { databaseFailure } from '../database/sessions.ts';
import { phrase, type Wording } from '../messages/phrase.ts';
import type { ProjectName } from '../projects/catalog.ts';
import type { DraftFindings, DraftStatus, StoredEdit } from './shapes.ts';

export interface Progress {
  percent: number;
  message: Wording;
}

/** A draft's record, without the parts that may be large. */
export interface DraftHead extends Owner, ProjectName {
  id: string;
  layer_id: string;
  /** It is always checked and imported as this caller, also by an approver. */
  request: { call: ActionCall; caller: Caller };
  file_name: string;
  file_bytes: number;
  file_checksum: string;
  edit_count: number;
  revision: number;
  status: DraftStatus;
  created_at: Date;
  updated_at: Date;
  expires_at: Date;
  /** The stored findings are recent enough to be shown. */
  is_checked: boolean;
  digest: string | null;
  submitted_at: Date | null;
  shown_digest: string | null;
  decided_by: string | null;
  comment: string | null;
  claim: string | null;
  /** While it is importing: for how long its run has given no sign. */
  silent_seconds: number | null;
  progress: Progress | null;
}

export interface Draft extends DraftHead {
  edits: StoredEdit[];
}

export interface StoredFailure {
  failure: { code: FailureCode; detail: Wording };
}

/** `reach` is as in `Inspection`. */
export type StoredFindings = { found: DraftFindings<Wording>; reach: (string | null | string[])[] } | StoredFailure;

export type StoredOutcome = { result: WordedResult } | StoredFailure;

export interface DraftResults {
  findings: StoredFindings | null;
  outcome: StoredOutcome | null;
}

export function storedFailure(error: unknown): StoredFailure {
  const { code, detail } = asFailure(databaseFailure(error));
  return { failure: { code, detail } };
}

export function isEditable({ status }: DraftHead): boolean {
  return status === 'open' || status === 'rejected';
}

/** For a request that the draft's status does not allow. */
export function wrongStatus({ status }: DraftHead): Failure {
  return new Failure('conflict', phrase(`drafts.status.${status}`));
}

export function draftNotFound(): Failure {
  return new Failure('draft_not_found', phrase('drafts.notFound'));
}
