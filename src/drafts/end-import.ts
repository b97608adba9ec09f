// How the import of a draft ends, also when its server has died.
import { shapeResult } from '../actions/result.ts';
import { Failure } from '../common/failure.ts';
import { tableExists } from '../database/install.ts';
import { asciiJson } from '../imports/check/notes.ts';
import { recordedReport } from '../imports/history/records.ts';
import { lockTable } from '../imports/history/table-lock.ts';
import { messagesOf } from '../imports/report/summary.ts';
import { findLayer } from '../layers/layer-data.ts';
import { phrase } from '../messages/phrase.ts';
import type { Project } from '../projects/project.ts';
import { type Draft, type DraftHead, type StoredOutcome, storedFailure } from './draft.ts';
import type { DraftServices } from './services.ts';
import { inSeconds, type NewValue, NOW, updateDraft } from './store.ts';
import { deleteParts } from './uploads.ts';

function changesFor(outcome: StoredOutcome, shownDigest: string | undefined): Record<string, NewValue> {
  const report = 'result' in outcome ? outcome.result.report : undefined;
  if (report?.import_id) return { status: 'imported', findings: null };
  if (report?.status === 'pending') {
    return { status: 'pending', submitted_at: NOW, shown_digest: shownDigest ?? null, decided_by: null, comment: null };
  }
  // An approval that has written nothing is none.
  const unlessPending = (column: string): NewValue => ({
    sql: `CASE WHEN former_status <> 'pending' THEN ${column} END`,
  });
  return {
    status: { sql: 'former_status' },
    decided_by: unlessPending('decided_by'),
    comment: unlessPending('comment'),
  };
}

/** Does nothing if the draft's claim is no longer this one. */
export function endImport(
  { databases, settings }: DraftServices,
  { id, claim }: DraftHead,
  outcome: StoredOutcome,
  { shownDigest, request }: { shownDigest?: string; request?: string } = {},
): Promise<Draft | undefined> {
  const changes: Record<string, NewValue> = {
    ...changesFor(outcome, shownDigest),
    outcome: asciiJson(outcome),
    claim: null,
    heartbeat_at: null,
    progress: null,
    checked_until: null,
    updated_at: NOW,
    expires_at: inSeconds(settings.limits.draft_seconds),
  };
  if (request) changes.request = request;
  return databases.default.transaction({}, async (transaction) => {
    const ended = await updateDraft(transaction, { id, claim }, changes);
    if (ended?.status === 'imported') await deleteParts(transaction, id);
    return ended;
  });
}

/** An import has its draft's id, so the history knows whether it was committed. */
async function outcomeInHistory(services: DraftServices, project: Project, draft: DraftHead): Promise<StoredOutcome> {
  const { layer, database, table } = await services.layers.open(findLayer(project, draft.layer_id));
  const hasHistory = await tableExists(database.withoutRole, 'qgs_actions', 'imports');
  const timeoutMs = services.settings.limits.action_seconds * 1000;
  const report =
    hasHistory &&
    (await database.transaction({ timeoutMs }, async (transaction) => {
      // If it is only slow, it still has this lock.
      await lockTable(transaction, table);
      return recordedReport(transaction, draft.id);
    }));
  if (!report) return storedFailure(new Failure('worker_lost', phrase('drafts.importLost')));
  const written = { report, features: [], numberMatched: report.inserted + report.updated };
  return { result: shapeResult({ ...written, messages: messagesOf(written, layer.title, true) }, []) };
}

/** Gives the draft's new record, if its import was lost. */
export async function recoverIfLost(
  services: DraftServices,
  project: Project,
  draft: DraftHead,
): Promise<Draft | undefined> {
  const { databases, settings, runningImports } = services;
  if (draft.status !== 'importing' || runningImports.has(draft.id)) return undefined;
  const isSilent = (draft.silent_seconds ?? 0) > settings.jobs.lost_after_seconds;
  // No other process can have the embedded database.
  if (!isSilent && databases.default.kind !== 'embedded') return undefined;
  return endImport(services, draft, await outcomeInHistory(services, project, draft));
}
