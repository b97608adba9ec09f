// All that the panel shows for one action, and every way in which that can change. Nothing here has an effect.
// The file, the run and the history are separate parts, so that a change to one cannot lose another.
import type { FailureBody } from '../../src/common/failure.ts';
import type { FileOptions } from '../../src/projects/action.ts';
import type { ActionResult, History, Preview, Progress, UndoResult } from '../api/import-api.ts';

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

/** A file, and how it is to be read. Any change makes a new object, so `===` tells whether a report is about it. */
export interface Source {
  file: File;
  choices: Choices;
  /** Those of the choices that come from an earlier file. */
  remembered?: Choices;
}

/** While it is read again, and when it is refused, a file keeps its last preview: the controls stay on screen. */
export type FileState =
  | { step: 'none'; wereSeveralDropped?: boolean }
  | { step: 'reading'; source: Source; preview?: Preview }
  | { step: 'read'; source: Source; preview: Preview }
  | { step: 'refused'; source: Source; preview?: Preview; failure: FailureBody };

export type Purpose = 'validate' | 'import' | 'importValid' | 'checkStored' | 'undo';

export interface Task {
  purpose: Purpose;
  fileName?: string;
  /** Absent for stored rows, for an undo, and for a job that was resumed after a reload. */
  source?: Source;
}

export type RunState =
  | { step: 'idle' }
  | { step: 'running'; task: Task; progress: Progress; isCancelling: boolean }
  /** `picked` is the index of the marker that the user clicked. */
  | { step: 'reported'; task: Task; result: ActionResult; picked?: number }
  | { step: 'undone'; task: Task; result: UndoResult }
  | { step: 'failed'; task: Task; failure: FailureBody };

export type HistoryState =
  { step: 'closed' } | { step: 'loading' } | ({ step: 'listed' } & History) | { step: 'failed'; failure: FailureBody };

export type Question =
  { about: 'import'; purpose: 'import' | 'importValid' } | { about: 'undo'; href: string; fileName: string };

export interface State {
  readonly file: FileState;
  readonly run: RunState;
  readonly history: HistoryState;
  readonly question?: Question;
}

export type Transition = (state: State) => State;

export const INITIAL: State = { file: { step: 'none' }, run: { step: 'idle' }, history: { step: 'closed' } };

export function sourceOf({ file }: State): Source | undefined {
  return file.step === 'none' ? undefined : file.source;
}

export function previewOf({ file }: State): Preview | undefined {
  return file.step === 'none' ? undefined : file.preview;
}

export function isRunning({ run }: State): boolean {
  return run.step === 'running';
}

/** Whether the server has read the file with the present choices, and found all its columns. */
export function isFileReady({ file }: State): boolean {
  if (file.step !== 'read') return false;
  const { source, preview } = file;
  return preview.faults.length === 0 && (source.choices.geometry ?? preview.geometry) === preview.geometry;
}

/** A click may come while a setting is being corrected or tried. It then waits for the answer, and is not lost. */
export function maySend(state: State): boolean {
  const isUnsettled = state.file.step !== 'read' && !!previewOf(state);
  return !isRunning(state) && (isUnsettled || isFileReady(state));
}

/** How many rows "Import the valid rows" would write. A report on another file, or other choices, offers none. */
export function validRowsOffered(state: State): number {
  const { run } = state;
  if (run.step !== 'reported' || run.task.source !== sourceOf(state) || !previewOf(state)?.allow_partial) return 0;
  const { report } = run.result;
  return report?.status === 'rejected' && report.invalid > 0 ? report.rows - report.invalid : 0;
}

/** An outcome goes when its file does. Work that is under way stays. */
function withFile(state: State, file: FileState): State {
  return { ...state, file, run: isRunning(state) ? state.run : { step: 'idle' } };
}

export function fileChosen(source: Source): Transition {
  return (state) => withFile(state, { step: 'reading', source });
}

export function severalFilesDropped(): Transition {
  return (state) => withFile(state, { step: 'none', wereSeveralDropped: true });
}

export function choicesChanged(source: Source, preview: Preview | undefined): Transition {
  return (state) => withFile(state, { step: 'reading', source, preview });
}

/** An answer about an earlier file, or earlier choices, changes nothing. */
export function fileRead(source: Source, preview: Preview): Transition {
  return (state) => (sourceOf(state) === source ? { ...state, file: { step: 'read', source, preview } } : state);
}

export function fileRefused(source: Source, failure: FailureBody): Transition {
  return (state) => {
    if (sourceOf(state) !== source) return state;
    return { ...state, file: { step: 'refused', source, failure, preview: previewOf(state) } };
  };
}

export function runStarted(task: Task): Transition {
  const progress: Progress = task.source ? { stage: 'sending', percent: 0 } : { stage: 'working' };
  return (state) => ({ ...state, run: { step: 'running', task, progress, isCancelling: false } });
}

export function runProgressed(progress: Progress): Transition {
  return (state) => (state.run.step === 'running' ? { ...state, run: { ...state.run, progress } } : state);
}

export function cancelAsked(): Transition {
  return (state) => (state.run.step === 'running' ? { ...state, run: { ...state.run, isCancelling: true } } : state);
}

export function runReported(task: Task, result: ActionResult): Transition {
  return (state) => ({ ...state, run: { step: 'reported', task, result } });
}

export function importUndone(task: Task, result: UndoResult): Transition {
  return (state) => ({ ...state, run: { step: 'undone', task, result } });
}

export function runFailed(task: Task, failure: FailureBody): Transition {
  return (state) => ({ ...state, run: { step: 'failed', task, failure } });
}

export function markerPicked(picked: number): Transition {
  return (state) => (state.run.step === 'reported' ? { ...state, run: { ...state.run, picked } } : state);
}

export function historyOpened(): Transition {
  return (state) => ({ ...state, history: { step: 'loading' } });
}

export function historyAnswered(history: HistoryState): Transition {
  return (state) => (state.history.step === 'closed' ? state : { ...state, history });
}

export function historyClosed(): Transition {
  return (state) => ({ ...state, history: { step: 'closed' } });
}

export function questionAsked(question: Question): Transition {
  return (state) => ({ ...state, question });
}

export function questionClosed(): Transition {
  return (state) => ({ ...state, question: undefined });
}
