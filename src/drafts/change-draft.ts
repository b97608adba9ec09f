// Makes, edits and deletes a draft.
import { randomUUID } from 'node:crypto';
import { openTarget } from '../actions/import-target.ts';
import type { ActionRequest } from '../actions/request.ts';
import { admit } from '../actions/run-action.ts';
import { Failure } from '../common/failure.ts';
import { asciiJson } from '../imports/check/notes.ts';
import { matchHeaders } from '../imports/open/open-file.ts';
import type { ResolvedSettings } from '../imports/settings/resolve.ts';
import { type Phrase, phrase } from '../messages/phrase.ts';
import type { FileOptions } from '../projects/action.ts';
import { checkCellSize, cleanCell } from '../tabular/table.ts';
import { allowsLeavingOut, inTurn } from './check.ts';
import { type Draft, isEditable, wrongStatus } from './draft.ts';
import { allowsMoves } from './moves.ts';
import { copyOf, openDraftFile, type Turn } from './open-draft.ts';
import { requireOwner, type Visit } from './rights.ts';
import type { RowCopy } from './row-copy.ts';
import type { DraftServices } from './services.ts';
import type { DraftPatch, Edit, StoredEdit } from './shapes.ts';
import { deleteDraftRecord, inSeconds, NOW, updateDraft } from './store.ts';
import { requestJson, storeDraft } from './uploads.ts';

const MOST_EDITS = 10_000;

/** With another value for one of these, the same line and column are another cell. */
const LAYOUT_SETTINGS = ['sheet', 'source_layer', 'delimiter', 'escape'] as const;

function invalid(detail: Phrase): Failure {
  return new Failure('invalid_request', detail);
}

/** Gives its id. It is not checked yet. */
export async function createDraft(services: DraftServices, request: ActionRequest): Promise<string> {
  const { file, name } = request;
  const { resolved } = await admit(services, request);
  if (!file) throw new Failure('file_required', phrase('actions.needsFile', { action: name }));
  const id = randomUUID();
  await storeDraft(services, { id, resolved, request, file });
  return id;
}

async function storedEdit({ services }: Turn, copy: RowCopy, edit: Edit): Promise<StoredEdit> {
  if ('line' in edit) {
    const row = await copy.row(edit.line);
    if (!row) throw invalid(phrase('drafts.noSuchLine', { line: edit.line }));
    const writesCells = edit.kind === 'cell' || edit.kind === 'move';
    if (row.problem && writesCells) throw invalid(phrase('drafts.malformedRow', { line: edit.line }));
  }
  if (!('column' in edit)) return edit;

  const header = copy.file.headers[edit.column];
  const last = copy.file.headers.length - 1;
  if (header === undefined) throw invalid(phrase('drafts.noSuchColumn', { column: edit.column, last }));
  const cleaned = (text: string | null): string | null => {
    checkCellSize(text ?? '', 'line' in edit ? edit.line : 1, services.settings.limits);
    return cleanCell(text ?? '');
  };
  if (edit.kind === 'cell') return { ...edit, header, value: cleaned(edit.value) };
  return { ...edit, header, from: cleaned(edit.from), to: cleaned(edit.to) };
}

function checkPossible(edits: Edit[], settings: ResolvedSettings, copy: RowCopy): void {
  const has = (kind: Edit['kind']): boolean => edits.some((edit) => edit.kind === kind);
  if (has('leave_out') && !allowsLeavingOut(settings)) throw invalid(phrase('drafts.cannotLeaveOut'));
  if (has('move') && !allowsMoves({ settings }, matchHeaders(copy.file, settings, copy.requested))) {
    throw invalid(phrase('drafts.cannotMove'));
  }
}

function changesLayout(before: FileOptions = {}, after: FileOptions = {}): boolean {
  return LAYOUT_SETTINGS.some((name) => before[name] !== after[name]);
}

/** The draft as the patch would leave it, once it is known that all its edits can be applied. */
async function patched(turn: Turn, visit: Visit, patch: DraftPatch): Promise<Draft> {
  const { services, draft } = turn;
  const { undo = 0, edits: added = [] } = patch;
  const former = draft.request.call;
  if (undo > draft.edits.length) throw invalid(phrase('drafts.tooFewEdits', { count: draft.edits.length }));
  const kept = draft.edits.slice(0, draft.edits.length - undo);
  if (kept.length + added.length > MOST_EDITS) throw new Failure('limit_exceeded', phrase('drafts.tooManyEdits'));
  const call = {
    ...former,
    fileOptions: patch.settings ?? former.fileOptions,
    options: patch.options ?? former.options,
  };
  if (kept.length > 0 && changesLayout(former.fileOptions, call.fileOptions)) {
    throw new Failure('conflict', phrase('drafts.layoutHasEdits'));
  }
  const { resolved } = await admit(services, { ...call, caller: visit.caller }, true);
  const next = { ...draft, edits: kept, request: { call, caller: visit.caller } };
  if (added.length === 0) return next;

  const { target, settings } = await openTarget(services, resolved, false, {
    caller: visit.caller,
    options: call.options,
  });
  const nextTurn = { ...turn, draft: next };
  const copy = await copyOf(nextTurn, settings);
  checkPossible(added, settings, copy);
  for (const edit of added) next.edits.push(await storedEdit(turn, copy, edit));
  await openDraftFile(nextTurn, { target, settings, nesting: services.settings.limits.nesting });
  return next;
}

/** All of the patch is applied, or none. The draft is then no longer checked. */
export async function patchDraft(visit: Visit, patch: DraftPatch): Promise<void> {
  const { services } = visit;
  const { limits } = services.settings;
  requireOwner(visit);
  if (!isEditable(visit.draft)) throw wrongStatus(visit.draft);
  await inTurn(services, visit.draft.id, async (turn) => {
    const { id, status, revision } = turn.draft;
    const changedMeanwhile = (): Failure => new Failure('conflict', phrase('drafts.changedMeanwhile'));
    if (!isEditable(turn.draft)) throw wrongStatus(turn.draft);
    if ((patch.revision ?? revision) !== revision) throw changedMeanwhile();
    const { edits, request } = await patched(turn, visit, patch);
    const editsJson = asciiJson(edits);
    if (editsJson.length > limits.request_bytes) throw new Failure('limit_exceeded', phrase('drafts.tooManyEdits'));
    const changes = {
      edits: editsJson,
      edit_count: edits.length,
      request: requestJson(request.call, request.caller),
      revision: revision + 1,
      status: 'open',
      submitted_at: null,
      checked_until: null,
      findings: null,
      digest: null,
      outcome: null,
      updated_at: NOW,
      expires_at: inSeconds(limits.draft_seconds),
    };
    if (!(await updateDraft(services.databases.default, { id, status, revision }, changes))) throw changedMeanwhile();
  });
}

export async function deleteDraft({ services, draft }: Visit): Promise<void> {
  if (draft.status === 'importing') throw wrongStatus(draft);
  const isDeleted = await deleteDraftRecord(services.databases.default, draft.id);
  if (!isDeleted) throw new Failure('conflict', phrase('drafts.changedMeanwhile'));
  await services.workspaces.discard(draft.id);
}
