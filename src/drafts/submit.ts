// Under `approval_groups`, an import ends in a pending draft.
import { randomUUID } from 'node:crypto';
import type { Caller } from '../access/identity.ts';
import type { ActionRequest, DraftRun } from '../actions/request.ts';
import type { Resolved } from '../actions/resolve.ts';
import type { WordedResult } from '../actions/result.ts';
import { performAction } from '../actions/run-action.ts';
import type { Report } from '../imports/report/report.ts';
import { phrase, type Wording } from '../messages/phrase.ts';
import type { Project } from '../projects/project.ts';
import type { Upload } from '../tabular/upload.ts';
import { inspect } from './inspection.ts';
import { digestOf } from './run.ts';
import type { DraftServices } from './services.ts';
import { storeDraft } from './uploads.ts';

export const DRAFTS_PATH = '/index.php/action/drafts';

export const draftPath = (id: string): string => `${DRAFTS_PATH}/${id}`;

/** Turns the answer of a check that has passed into that of a submission. */
export async function pendingResult(
  { access }: DraftServices,
  checked: WordedResult,
  { id, caller, project }: { id: string; caller: Caller; project: Project },
): Promise<WordedResult> {
  const report = checked.report as Report<Wording>;
  const { inserted, updated, deleted } = report;
  const href = await access.projectLink(caller, project, draftPath(id));
  return {
    ...checked,
    report: { ...report, status: 'pending', draft_id: id },
    messages: checked.messages.with(0, { level: 'info', text: phrase('drafts.waits', { inserted, updated, deleted }) }),
    callbacks: [],
    links: [...checked.links, { rel: 'draft', href, type: 'application/json', title: phrase('drafts.link') }],
  };
}

/** For the entrances that take a file in one call. A file that breaks the rules is rejected as ever, and not kept. */
export async function submitFile(
  services: DraftServices,
  resolved: Resolved,
  request: ActionRequest,
): Promise<WordedResult> {
  let digest: string | undefined;
  const draft: DraftRun = {
    isHeld: true,
    async inspect(transaction, tried) {
      if (tried.isAccepted) digest = (await inspect(transaction, tried, digestOf(tried.rows.plan, request, []))).digest;
    },
  };
  const checked = await performAction(services, { ...request, draft });
  if (digest === undefined) return checked;
  // A job that runs a second time finds its draft.
  const id = request.importId ?? randomUUID();
  await storeDraft(services, { id, resolved, request, file: request.file as Upload, digest });
  return pendingResult(services, checked, { id, caller: request.caller, project: resolved.project });
}
