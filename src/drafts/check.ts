// Checks a draft by the real rules, and keeps what was found: the report in the database, the rows in the workspace.
import type { DraftRun } from '../actions/request.ts';
import { asFailure } from '../common/failure.ts';
import { databaseFailure } from '../database/sessions.ts';
import type { FileImport } from '../imports/file-import.ts';
import { changesMissingRows } from '../imports/missing/missing-settings.ts';
import type { Plan } from '../imports/plan/plan.ts';
import type { Report } from '../imports/report/report.ts';
import type { ResolvedSettings } from '../imports/settings/resolve.ts';
import type { Wording } from '../messages/phrase.ts';
import { describeColumns } from './columns.ts';
import { draftNotFound, isEditable, type StoredFindings, storedFailure, wrongStatus } from './draft.ts';
import { type Inspection, inspect, RowDetails } from './inspection.ts';
import { allowsMoves } from './moves.ts';
import { type OpenedDraft, openDraftFile, type Turn } from './open-draft.ts';
import { Review } from './review.ts';
import { digestOf, runDraft } from './run.ts';
import type { DraftServices } from './services.ts';
import { findDraft, saveFindings } from './store.ts';

/** The layer changes under a draft, so a check is made again after a while. */
const CHECK_LIFE_SECONDS = 600;
/** A busy or absent database may soon be back. */
const SERVER_FAILURE_LIFE_SECONDS = 10;

/** A row that is left out would count as missing, and its stored row would be deleted. */
export function allowsLeavingOut(settings: ResolvedSettings): boolean {
  return !changesMissingRows(settings.missingPolicy);
}

async function reviewRows(turn: Turn, details: RowDetails): Promise<{ review: Review; findings: StoredFindings }> {
  const { draft } = turn;
  const seen: { job?: FileImport; file?: OpenedDraft; plan?: Plan; inspection?: Inspection } = {};
  const run: DraftRun = {
    isBrief: true,
    async open(job) {
      seen.job = job;
      seen.file = await openDraftFile(turn, job);
      return seen.file.opened;
    },
    async inspect(transaction, tried) {
      seen.plan = tried.rows.plan;
      seen.inspection = await inspect(
        transaction,
        tried,
        digestOf(seen.plan, draft.request.call, draft.edits),
        details,
      );
    },
  };
  const { report, messages, bbox } = await runDraft(turn, run, { validateOnly: true });
  const job = seen.job as FileImport;
  const { opened, copy, edits } = seen.file as OpenedDraft;
  const { inspection } = seen;
  const digest = inspection?.digest ?? 'nothing';
  const columns = describeColumns(opened, seen.plan);
  const { revision } = draft;
  const review = new Review({ revision, digest, target: job.target, columns, copy, edits, details, inspection });
  const allows = {
    move: allowsMoves(job, opened),
    leave_out: allowsLeavingOut(job.settings),
    partial: !!job.settings.allow_partial,
  };
  const { checks, counts } = review;
  const found = { report: report as Report<Wording>, messages, bbox, digest, columns, checks, counts, allows };
  return { review, findings: { found, reach: inspection?.reach ?? [] } };
}

/** A failure is kept with the draft too, since another setting or an undone edit may mend it. */
async function check(turn: Turn): Promise<Review> {
  const { services, draft, workspace, signal } = turn;
  const database = services.databases.default;
  await workspace.review?.close();
  workspace.review = undefined;
  const details = new RowDetails();
  try {
    const { review, findings } = await reviewRows(turn, details);
    await saveFindings(database, draft, findings, CHECK_LIFE_SECONDS);
    workspace.review = review;
    return review;
  } catch (error) {
    await details.close();
    const failure = asFailure(databaseFailure(error));
    if (signal.aborted) throw failure;
    const isOurs = failure.status >= 500;
    if (isOurs) services.log.error({ err: failure.cause ?? failure }, 'a draft could not be checked');
    const life = isOurs ? SERVER_FAILURE_LIFE_SECONDS : CHECK_LIFE_SECONDS;
    await saveFindings(database, draft, storedFailure(failure), life);
    throw failure;
  }
}

/** Gives `work` the draft as it is when its turn comes. */
export function inTurn<T>(services: DraftServices, id: string, work: (turn: Turn) => Promise<T>): Promise<T> {
  return services.workspaces.use(id, async (workspace, signal) => {
    const draft = await findDraft(services.databases.default, id);
    if (!draft) throw draftNotFound();
    return work({ services, draft, workspace, signal });
  });
}

export function requireRows({ draft }: Turn): void {
  if (!isEditable(draft) && draft.status !== 'pending') throw wrongStatus(draft);
}

/** Checks the draft unless that has been done. Whatever comes of it is read from the draft's record. */
export async function ensureChecked(services: DraftServices, id: string): Promise<void> {
  await inTurn(services, id, async (turn) => {
    requireRows(turn);
    if (!turn.draft.is_checked) await check(turn);
  }).catch(() => {});
}

/** This server may not have made the latest check, and then makes it again. */
export function withReview<T>(services: DraftServices, id: string, work: (review: Review) => Promise<T>): Promise<T> {
  return inTurn(services, id, async (turn) => {
    const { draft, workspace } = turn;
    requireRows(turn);
    const { review } = workspace;
    const isCurrent = review?.parts.revision === draft.revision && review.parts.digest === draft.digest;
    return work(isCurrent ? review : await check(turn));
  });
}
