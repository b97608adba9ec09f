// All that the panel shows for one action. transitions.ts has every way in which that can change.
// The file, the run and the history are separate parts, so that a change to one cannot lose another.
import type { FailureBody } from '../../src/common/failure.ts';
import type { FileOptions } from '../../src/projects/action.ts';
import type { CheckedDraft, DraftDocument, DraftList, DraftSummary } from '../api/draft-api.ts';
import type { ActionResult, History, Preview, UndoResult } from '../api/import-api.ts';
import type { Draft } from './draft.ts';

export type PositionKind = NonNullable<Preview['geometry']>;

export type Doubt = NonNullable<FileOptions['accept']>[number];

/** What the user has set. Everything else is detected, or the action's. */
export interface Choices extends Omit<FileOptions, 'source_srid' | 'skip_lines'> {
  /** As it was typed. */
  source_srid?: string;
  skip_lines?: string[];
  columns?: Record<string, string>;
  geometry?: PositionKind;
}

/** A draft, and how its file is to be read. Any change makes a new object, so `===` tells a late answer apart. */
export interface Source {
  draft: Draft;
  choices: Choices;
  /** Those of the choices that come from an earlier file. */
  remembered?: Choices;
}

/** While it is read again, and when it is refused, a file keeps its last preview: the controls stay on screen. */
export type FileState =
  | { step: 'none'; wereSeveralDropped?: boolean; failure?: FailureBody }
  | { step: 'reading'; source: Source; preview?: Preview }
  | { step: 'read'; source: Source; preview: Preview }
  | { step: 'refused'; source: Source; preview?: Preview; failure: FailureBody };

export type Progress = { stage: 'sending'; percent: number } | { stage: 'working'; percent?: number; message?: string };

/** What the server says about the draft that is on screen. */
export interface Review {
  document?: DraftDocument;
  /** The latest document with findings. It stays while the draft is checked again. */
  checked?: CheckedDraft;
  progress?: Progress;
  /** Why the latest edit was not made. */
  failure?: FailureBody;
}

export type WritingPurpose = 'import' | 'importValid' | 'approve';
export type Purpose = WritingPurpose | 'validate' | 'reject' | 'checkStored' | 'undo';

export interface Task {
  purpose: Purpose;
  fileName?: string;
  /** Absent for stored rows and for an undo. */
  draft?: Draft;
}

export type RunState =
  | { step: 'idle' }
  | { step: 'running'; task: Task; progress: Progress; isCancelling: boolean }
  /** `picked` is the index of the marker that the user clicked. `decided` names the approver. */
  | { step: 'reported'; task: Task; result: ActionResult; decided?: DraftSummary; picked?: number }
  | { step: 'undone'; task: Task; result: UndoResult }
  | { step: 'sentBack'; task: Task }
  | { step: 'failed'; task: Task; failure: FailureBody };

export type HistoryState =
  { step: 'closed' } | { step: 'loading' } | ({ step: 'listed' } & History) | { step: 'failed'; failure: FailureBody };

export type Question =
  | { about: 'import'; purpose: 'import' | 'importValid' }
  | { about: 'undo'; href: string; fileName: string }
  | { about: 'delete'; draft: DraftSummary };

export interface State {
  readonly file: FileState;
  readonly review: Review;
  readonly run: RunState;
  readonly history: HistoryState;
  /** Those of this action and this place. */
  readonly drafts?: DraftList;
  readonly question?: Question;
}

export type Transition = (state: State) => State;

export const INITIAL: State = {
  file: { step: 'none' },
  review: {},
  run: { step: 'idle' },
  history: { step: 'closed' },
};

export function sourceOf({ file }: State): Source | undefined {
  return file.step === 'none' ? undefined : file.source;
}

export function draftOf(state: State): Draft | undefined {
  return sourceOf(state)?.draft;
}

export function previewOf({ file }: State): Preview | undefined {
  return file.step === 'none' ? undefined : file.preview;
}

export function isRunning({ run }: State): boolean {
  return run.step === 'running';
}

/** Whether the run, or its outcome, is about the draft that is on screen. */
export function isRunOfDraft(state: State): boolean {
  const { run } = state;
  return run.step !== 'idle' && !!run.task.draft && run.task.draft === draftOf(state);
}

/** It waits for approval, so nobody can change it. */
export function isPending({ review }: State): boolean {
  return review.document?.status === 'pending';
}

export function mayEdit(state: State): boolean {
  return !!state.review.document?.can.edit && !(isRunning(state) && isRunOfDraft(state));
}

/** Whether the server has read the file with the present choices, and found all its columns. */
export function isFileReady({ file }: State): boolean {
  if (file.step !== 'read') return false;
  const { source, preview } = file;
  return preview.faults.length === 0 && (source.choices.geometry ?? preview.geometry) === preview.geometry;
}

/** A click may come while a setting is being corrected or tried. It then waits for the answer, and is not lost. */
export function maySend(state: State): boolean {
  const { file } = state;
  const isUnsettled = file.step !== 'read' && !!previewOf(state);
  const wasNotUploaded = file.step === 'refused' && !file.source.draft.id;
  return !isRunning(state) && !isPending(state) && (isUnsettled || wasNotUploaded || isFileReady(state));
}

/** How many rows "Import the valid rows" would write. */
export function validRowsOffered({ review: { checked } }: State): number {
  if (!checked?.allows.partial || !checked.can.import) return 0;
  const { status, invalid, rows } = checked.report;
  return status === 'rejected' && invalid > 0 ? rows - invalid : 0;
}
