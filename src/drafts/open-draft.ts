// Opens a draft's file with its edits, from the copies in its workspace.
import { Failure } from '../common/failure.ts';
import { excerpt } from '../common/text.ts';
import { changesMissingRows } from '../imports/missing/missing-settings.ts';
import { matchHeaders, type OpenedFile, openFile } from '../imports/open/open-file.ts';
import { readingOptions } from '../imports/open/reading-options.ts';
import type { Destination } from '../imports/plan/plan.ts';
import { headerOfName, namesFromFile } from '../imports/settings/columns.ts';
import type { ResolvedSettings } from '../imports/settings/resolve.ts';
import { phrase } from '../messages/phrase.ts';
import type { FileOptions } from '../projects/action.ts';
import { fileOptionsSchema } from '../projects/action-schema.ts';
import { missingValueTest } from '../tabular/left-out.ts';
import { Upload } from '../tabular/upload.ts';
import type { Draft } from './draft.ts';
import { EditSet, editedFile } from './edited-file.ts';
import { cellsOfMoves } from './moves.ts';
import { RowCopy } from './row-copy.ts';
import type { DraftServices } from './services.ts';
import type { StoredEdit } from './shapes.ts';
import { readParts } from './uploads.ts';
import type { Workspace } from './workspaces.ts';

/** One turn of work on a draft. */
export interface Turn {
  services: DraftServices;
  draft: Draft;
  workspace: Workspace;
  signal: AbortSignal;
}

export interface OpenedDraft {
  /** With the edits. */
  opened: OpenedFile;
  copy: RowCopy;
  edits: EditSet;
}

export const READING_KEYS = Object.keys(fileOptionsSchema.shape) as (keyof FileOptions)[];

export async function uploadOf({ services, draft, workspace }: Turn): Promise<Upload> {
  const parts = readParts(services.databases.default, draft);
  workspace.upload ??= await Upload.spool(draft.file_name, parts, services.settings.limits);
  return workspace.upload;
}

/** Reads the file only when its settings, or those of the action, are new. */
export async function copyOf(turn: Turn, settings: ResolvedSettings): Promise<RowCopy> {
  const { services, draft, workspace, signal } = turn;
  const requested = draft.request.call.fileOptions ?? {};
  const ofAction = READING_KEYS.map((name) => settings[name]);
  const headers = namesFromFile(settings).map((name) => [name, headerOfName(settings, name)]);
  const key = JSON.stringify([requested, ofAction, headers, settings.geometry?.type]);
  if (workspace.rows?.key === key) return workspace.rows.copy;

  const upload = await uploadOf(turn);
  const opened = await openFile(upload, settings, requested, services.settings.limits, signal);
  const copy = await RowCopy.of(opened, signal, (count) => {
    workspace.progress = {
      percent: (40 * upload.position) / upload.size,
      message: phrase('imports.reading', { count }),
    };
  });
  const { review, rows } = workspace;
  workspace.review = undefined;
  workspace.rows = { key, copy };
  await review?.close();
  await rows?.copy.close();
  return copy;
}

/** An edit that would now fall on another column or on no row must not be applied, nor silently dropped. */
function checkStillFits(copy: RowCopy, edit: StoredEdit): void {
  if ('column' in edit && copy.file.headers[edit.column] !== edit.header) {
    throw new Failure('conflict', phrase('drafts.columnGone', { header: excerpt(edit.header ?? '') }));
  }
  const needsRow = edit.kind === 'cell' || edit.kind === 'move';
  if (needsRow && copy.indexOf(edit.line) < 0) {
    throw new Failure('conflict', phrase('drafts.lineGone', { line: edit.line }));
  }
}

/** A typed value is read as if it stood in the file, so one of the `missing_values` empties its cell. */
function withoutMissingValues(
  edits: StoredEdit[],
  { file, requested }: RowCopy,
  settings: ResolvedSettings,
): StoredEdit[] {
  const isTypedExport = file.versionIndex !== undefined && file.detected?.header_line === undefined;
  if (isTypedExport) return edits;
  const isMissing = missingValueTest(readingOptions(settings, requested).missing_values ?? []);
  const read = (text: string | null): string | null => (text !== null && isMissing(text) ? null : text);
  return edits.map((edit) => {
    if (edit.kind === 'cell') return { ...edit, value: read(edit.value) };
    return edit.kind === 'replace' ? { ...edit, to: read(edit.to) } : edit;
  });
}

export async function openDraftFile(
  turn: Turn,
  place: Pick<Destination, 'target' | 'settings' | 'nesting'>,
): Promise<OpenedDraft> {
  const { draft } = turn;
  const copy = await copyOf(turn, place.settings);
  for (const edit of draft.edits) checkStillFits(copy, edit);
  const plain = matchHeaders(copy.file, place.settings, copy.requested);
  const asRead = withoutMissingValues(draft.edits, copy, place.settings);
  const edits = new EditSet(asRead, await cellsOfMoves(place, plain, copy, draft.edits));
  // The action may have been changed since the rows were left out.
  if (edits.leftOut.size > 0 && changesMissingRows(place.settings.missingPolicy)) {
    throw new Failure('conflict', phrase('drafts.leftOutWouldBeMissing'));
  }
  const opened = draft.edits.length === 0 ? plain : Object.freeze({ ...plain, file: editedFile(copy.file, edits) });
  return { opened, copy, edits };
}
