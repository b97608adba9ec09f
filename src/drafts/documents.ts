// Drafts as their readers get them.

import type { Caller } from '../access/identity.ts';
import { rejectedRowsLinks } from '../actions/export.ts';
import { openProject } from '../actions/resolve.ts';
import { type ActionResult, type Link, renderResult, type WordedResult } from '../actions/result.ts';
import { Failure } from '../common/failure.ts';
import { renderReport } from '../imports/report/render-report.ts';
import type { Reader } from '../messages/language.ts';
import { phrase, type Wording } from '../messages/phrase.ts';
import { render } from '../messages/render.ts';
import type { ProjectName } from '../projects/catalog.ts';
import { type Draft, type DraftHead, type DraftResults, draftNotFound, isEditable, type Progress } from './draft.ts';
import { recoverIfLost } from './end-import.ts';
import { outOfReach, type Rights, rightsTo, seesAllOf, type Visit } from './rights.ts';
import type { DraftServices } from './services.ts';
import type { DraftDocument, DraftFindings, DraftList, DraftSummary } from './shapes.ts';
import { findDrafts, findResults, updateDraft } from './store.ts';
import { draftPath } from './submit.ts';

/** Narrows a list to the drafts of one action, clicked in one place. */
export interface DraftFilter {
  name?: string;
  layerId?: string;
  featureId?: string;
}

function summaryOf(draft: DraftHead, rights: Rights): DraftSummary {
  const { id, status, revision, layer_id, login, file_name, file_bytes, file_checksum, edit_count } = draft;
  const { name, layerId, featureId } = draft.request.call;
  const mayEdit = rights.mayRun && isEditable(draft);
  return {
    id,
    status,
    revision,
    action: name,
    action_title: rights.action?.title ?? name,
    action_layer_id: layerId ?? null,
    feature_id: featureId ?? null,
    layer_id,
    login,
    file_name,
    file_bytes,
    file_checksum,
    edit_count,
    created_at: draft.created_at.toISOString(),
    updated_at: draft.updated_at.toISOString(),
    expires_at: draft.expires_at.toISOString(),
    submitted_at: draft.submitted_at?.toISOString() ?? null,
    decided_by: draft.decided_by,
    comment: draft.comment,
    needs_approval: rights.needsApproval,
    can: {
      edit: mayEdit,
      import: mayEdit && rights.action?.type === 'import',
      approve: rights.isApprover && status === 'pending',
      delete: (rights.isOwner || rights.isAdministrator) && status !== 'importing',
    },
  };
}

/** The operator gets everybody's. All visitors share one login, so they get none: they reach a draft by its id. */
export async function listDrafts(
  services: DraftServices,
  caller: Caller,
  name: ProjectName,
  filter: DraftFilter = {},
): Promise<DraftList> {
  const { databases } = services;
  const project = await openProject(services, caller, name);
  const list: DraftList = { drafts: [], to_approve: [], to_approve_count: 0 };
  if (!caller.identity.authenticated) return list;
  if (!(await databases.ensureInstalled(databases.default, { optional: true }))) return list;
  const wanted = Object.entries(filter).filter(([, value]) => value !== undefined) as [keyof DraftFilter, string][];
  for (const found of await findDrafts(databases.default, name, caller.isOperator ? null : caller.identity.login)) {
    if (wanted.some(([key, value]) => found.request.call[key] !== value)) continue;
    // One draft whose layer is gone must not hide the others.
    const draft = (await recoverIfLost(services, project, found).catch(() => undefined)) ?? found;
    const rights = await rightsTo(services, caller, project, draft);
    const summary = summaryOf(draft, rights);
    if (rights.isOwner || caller.isOperator) list.drafts.push(summary);
    if (summary.can.approve) list.to_approve.push(summary);
  }
  return { ...list, to_approve_count: list.to_approve.length };
}

function renderFindings(found: DraftFindings<Wording>, reader: Reader): DraftFindings {
  return {
    ...found,
    report: renderReport(found.report, reader),
    messages: found.messages.map(({ level, text }) => ({ level, text: render(text, reader) })),
    checks: found.checks.map((check) => ({ ...check, label: render(check.label, reader) })),
  };
}

/** It was made for the sender: others get no rows that a filter may hide from them, and an approver no links. */
export function outcomeFor(visit: Visit, result: WordedResult, reader: Reader): ActionResult {
  const { services, caller, project, draft, rights } = visit;
  const layer = project.layers.get(draft.layer_id);
  // Beside Lizmap, an administrator need not be above the filters.
  const isFiltered = !!layer && !!services.access.rowLimit(caller, layer, 'read');
  if (rights.isOwner || (rights.isAdministrator && !isFiltered)) return renderResult(result, reader);
  if (layer && !isFiltered) return renderResult({ ...result, links: [] }, reader);
  const report = result.report && { ...result.report, changes: undefined };
  return renderResult({ ...result, report, links: [], features: [], numberReturned: 0 }, reader);
}

async function linksOf(
  { services, caller, project, draft }: Visit,
  document: DraftDocument,
  reader: Reader,
): Promise<Link[]> {
  const hrefOf = (part: string): Promise<string> =>
    services.access.projectLink(caller, project, draftPath(draft.id) + part);
  const links: Link[] = [{ rel: 'self', href: await hrefOf('') }];
  if (document.report?.invalid) {
    const ofRejected = rejectedRowsLinks(await hrefOf('/rejected'), document.report.detected);
    links.push(...ofRejected.map((link) => ({ ...link, title: link.title && render(link.title, reader) })));
  }
  if (document.report?.changes?.length) {
    const title = render(phrase('changes.link'), reader);
    links.push({ rel: 'changes', href: await hrefOf('/changes'), type: 'text/csv', title });
  }
  return links;
}

function progressOf({ workspaces }: DraftServices, draft: DraftHead): Progress | undefined {
  if (draft.status === 'imported' || (draft.status !== 'importing' && draft.is_checked)) return undefined;
  return workspaces.progressOf(draft.id) ?? draft.progress ?? { percent: 0, message: phrase('drafts.opening') };
}

async function currentRecord({ services, draft }: Visit): Promise<Draft & DraftResults> {
  const running = services.runningImports.get(draft.id);
  if (running) return { ...running.draft, findings: null, outcome: null };
  const stored = await findResults(services.databases.default, draft.id);
  if (!stored) throw draftNotFound();
  return stored;
}

/** The draft as it is now. What an approver reads here is what they may then approve. */
export async function draftDocument(visit: Visit, reader: Reader): Promise<DraftDocument> {
  const { services, rights } = visit;
  const draft = await currentRecord(visit);
  const { id, revision, outcome, edits } = draft;
  const { fileOptions = {}, options = {}, partial = false } = draft.request.call;
  const progress = progressOf(services, draft);
  const findings = progress ? null : draft.findings;
  const document: DraftDocument = {
    ...summaryOf(draft, rights),
    settings: fileOptions,
    options,
    partial,
    edits,
    links: [],
  };
  if (progress)
    document.progress = { percent: Math.round(progress.percent) || 0, message: render(progress.message, reader) };
  if (outcome && 'result' in outcome) document.outcome = outcomeFor(visit, outcome.result, reader);
  for (const stored of [outcome, findings]) {
    if (!stored || !('failure' in stored)) continue;
    document.errors = new Failure(stored.failure.code, stored.failure.detail).toBody({ withCause: false, reader });
  }
  if (findings && 'found' in findings) {
    const { found, reach } = findings;
    if (seesAllOf(visit, reach)) Object.assign(document, renderFindings(found, reader));
    else document.errors = outOfReach().toBody({ withCause: false, reader });
  }
  if (document.can.approve && document.digest && document.digest !== draft.shown_digest) {
    await updateDraft(
      services.databases.default,
      { id, revision, status: 'pending' },
      { shown_digest: document.digest },
    );
  }
  return { ...document, links: await linksOf(visit, document, reader) };
}
