// Imports a draft, sends it for approval, or approves it. The work goes on when its client leaves.
import { randomUUID } from 'node:crypto';
import type { DraftRun } from '../actions/request.ts';
import type { WordedResult } from '../actions/result.ts';
import { asFailure, Failure } from '../common/failure.ts';
import { withSignals } from '../common/signals.ts';
import { databaseFailure } from '../database/sessions.ts';
import { asciiJson } from '../imports/check/notes.ts';
import type { Reader } from '../messages/language.ts';
import { phrase } from '../messages/phrase.ts';
import { isEditable, storedFailure, wrongStatus } from './draft.ts';
import { endImport } from './end-import.ts';
import { inspect } from './inspection.ts';
import type { Turn } from './open-draft.ts';
import { outOfReach, requireApprover, requireOwner, seesAllOf, type Visit } from './rights.ts';
import { digestOf, runDraft } from './run.ts';
import type { DraftServices, RunningImport } from './services.ts';
import type { DraftDecision } from './shapes.ts';
import { inSeconds, type NewValue, NOW, updateDraft } from './store.ts';
import { pendingResult } from './submit.ts';
import { requestJson, storableText } from './uploads.ts';

const HEARTBEAT_MS = 500;

/** An import that has its draft. It may be left to end by itself. */
export interface StartedImport {
  ended: Promise<WordedResult>;
}

interface Order {
  visit: Visit;
  reader: Reader;
  partial?: boolean;
  /** Nothing is written unless the changes have this digest. */
  digest?: string;
  /** It only goes to an approver. */
  isHeld?: boolean;
  approvedBy?: string;
  comment?: string;
}

function cancellation(): Failure {
  return new Failure('cancelled', phrase('common.cancelled'));
}

/** Tells other servers that the import is alive and how far it is, and learns whether one of them has cancelled it. */
function startHeartbeat({ databases, workspaces, log }: DraftServices, { draft, stopper }: RunningImport): () => void {
  if (databases.default.kind === 'embedded') return () => {};
  let isBeating = false;
  async function beat(): Promise<void> {
    const changes = { heartbeat_at: NOW, progress: asciiJson(workspaces.progressOf(draft.id) ?? null) };
    const expected = { id: draft.id, claim: draft.claim, is_cancelled: false };
    if (!(await updateDraft(databases.default, expected, changes))) stopper.abort(cancellation());
  }
  const timer = setInterval(async () => {
    if (isBeating) return;
    isBeating = true;
    await beat().catch((error: unknown) => log.warn({ err: error }, "a draft's import could not give a sign of life"));
    isBeating = false;
  }, HEARTBEAT_MS);
  return () => clearInterval(timer);
}

async function write(turn: Turn, order: Order): Promise<{ result: WordedResult; shownDigest?: string }> {
  const { services, draft } = turn;
  const { visit, isHeld, approvedBy, comment, partial, reader } = order;
  let found: string | undefined;
  const run: DraftRun = { isHeld, record: { edits: draft.edits, approvedBy, comment } };
  if (isHeld || order.digest !== undefined) {
    run.inspect = async (transaction, tried) => {
      const { digest, reach } = await inspect(
        transaction,
        tried,
        digestOf(tried.rows.plan, draft.request.call, draft.edits),
      );
      if (!seesAllOf(visit, reach)) throw outOfReach();
      if (digest !== (order.digest ?? digest)) throw new Failure('changes_differ', phrase('drafts.changesDiffer'));
      if (tried.isAccepted) found = digest;
    };
  }
  const result = await runDraft(turn, run, { importId: draft.id, partial, reader });
  if (!isHeld || found === undefined) return { result };
  return { result: await pendingResult(services, result, { ...visit, id: draft.id }), shownDigest: found };
}

async function writeAndEnd(turn: Turn, order: Order): Promise<WordedResult> {
  const { services, draft } = turn;
  const { result, shownDigest } = await write(turn, order).catch(async (error: unknown) => {
    const failure = asFailure(databaseFailure(error));
    await endImport(services, draft, storedFailure(failure));
    throw failure;
  });
  const { call, caller } = draft.request;
  const request = shownDigest && requestJson({ ...call, partial: order.partial }, caller);
  // If this fails, the next reader of the draft finds the outcome in the history.
  await endImport(services, draft, { result }, { shownDigest, request }).catch((error: unknown) => {
    if (!result.report?.import_id) throw error;
    services.log.error({ err: error }, 'the outcome of an imported draft could not be kept');
  });
  return result;
}

/** Of two requests at once, only one gets the claim. */
async function start(order: Order, changes: Record<string, NewValue>): Promise<StartedImport> {
  const { services, draft: before } = order.visit;
  const { id, status, revision } = before;
  const claim = { status: 'importing', former_status: status, claim: randomUUID(), heartbeat_at: NOW };
  const draft = await updateDraft(
    services.databases.default,
    { id, status, revision },
    { ...changes, ...claim, is_cancelled: false, outcome: null },
  );
  if (!draft) throw new Failure('conflict', phrase('drafts.changedMeanwhile'));

  const running = { draft, stopper: new AbortController(), startedAt: Date.now() };
  services.runningImports.set(id, running);
  const stopHeartbeat = startHeartbeat(services, running);
  const ended = services.workspaces
    .use(id, (workspace, ofWorkspace) =>
      withSignals([ofWorkspace, running.stopper.signal], (signal) =>
        writeAndEnd({ services, draft, workspace, signal }, order),
      ),
    )
    .finally(() => {
      stopHeartbeat();
      if (services.runningImports.get(id) === running) services.runningImports.delete(id);
    });
  ended.then(
    (result) => (result.report?.import_id ? services.workspaces.discard(id) : undefined),
    (error: unknown) => {
      const failure = asFailure(error);
      if (failure.status >= 500) services.log.error({ err: failure.cause ?? failure }, 'the import of a draft failed');
    },
  );
  return { ended };
}

export function importDraft(visit: Visit, { partial, digest }: DraftDecision, reader: Reader): Promise<StartedImport> {
  const { draft, caller, rights } = visit;
  requireOwner(visit);
  if (!isEditable(draft)) throw wrongStatus(draft);
  if (rights.action?.type !== 'import') throw new Failure('invalid_request', phrase('drafts.onlyChecks'));
  const changes: Record<string, NewValue> = { request: requestJson(draft.request.call, caller) };
  if (!rights.needsApproval) Object.assign(changes, { decided_by: null, comment: null });
  return start({ visit, reader, partial, digest, isHeld: rights.needsApproval }, changes);
}

async function decisionOf(visit: Visit, comment: string | undefined): Promise<Record<string, NewValue>> {
  const { services, caller, draft } = visit;
  if (draft.status !== 'pending') throw wrongStatus(draft);
  requireApprover(visit);
  return {
    decided_by: caller.identity.login,
    comment: comment ? await storableText(services.databases.default, comment) : null,
  };
}

export async function approveDraft(
  visit: Visit,
  { digest, comment }: DraftDecision,
  reader: Reader,
): Promise<StartedImport> {
  const { caller, draft } = visit;
  const changes = await decisionOf(visit, comment);
  const order = {
    visit,
    reader,
    comment,
    partial: draft.request.call.partial,
    digest: digest ?? draft.shown_digest ?? '',
    approvedBy: caller.identity.login,
  };
  return start(order, changes);
}

/** Gives the draft back to its sender. */
export async function rejectDraft(visit: Visit, { comment }: DraftDecision): Promise<void> {
  const { services, draft } = visit;
  const { call, caller } = draft.request;
  const rejected = await updateDraft(
    services.databases.default,
    { id: draft.id, status: 'pending', revision: draft.revision },
    {
      ...(await decisionOf(visit, comment)),
      status: 'rejected',
      request: requestJson({ ...call, partial: false }, caller),
      outcome: null,
      checked_until: call.partial ? null : { sql: 'checked_until' },
      updated_at: NOW,
      expires_at: inSeconds(services.settings.limits.draft_seconds),
    },
  );
  if (!rejected) throw new Failure('conflict', phrase('drafts.changedMeanwhile'));
}

/** The import may have been committed first: the draft's record tells. Does nothing if none is running. */
export async function cancelImport(visit: Visit): Promise<void> {
  const { services, draft, rights } = visit;
  if (!rights.isApprover && !rights.isAdministrator) requireOwner(visit);
  const running = services.runningImports.get(draft.id);
  if (running) running.stopper.abort(cancellation());
  else if (draft.claim)
    await updateDraft(services.databases.default, { id: draft.id, claim: draft.claim }, { is_cancelled: true });
}
