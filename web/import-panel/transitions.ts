// Every way in which the panel's state can change. Nothing here has an effect.
import type { FailureBody } from '../../src/common/failure.ts';
import { type DraftDocument, type DraftList, type DraftSummary, isChecked } from '../api/draft-api.ts';
import type { ActionResult, Preview, UndoResult } from '../api/import-api.ts';
import type { Draft } from './draft.ts';
import {
  draftOf,
  type FileState,
  type HistoryState,
  isRunning,
  isRunOfDraft,
  type Progress,
  previewOf,
  type Question,
  type Review,
  type Source,
  type State,
  sourceOf,
  type Task,
  type Transition,
} from './state.ts';

/** An outcome goes when its file does. Work that is under way stays. */
function withFile(state: State, file: FileState): State {
  return { ...state, file, run: isRunning(state) ? state.run : { step: 'idle' } };
}

/** An answer about a draft that has left the screen changes nothing. */
function inReview(draft: Draft, change: (review: Review) => Review): Transition {
  return (state) => (draftOf(state) === draft ? { ...state, review: change(state.review) } : state);
}

export function fileChosen(source: Source): Transition {
  return (state) => ({ ...withFile(state, { step: 'reading', source }), review: {} });
}

export function severalFilesDropped(): Transition {
  return (state) => ({ ...withFile(state, { step: 'none', wereSeveralDropped: true }), review: {} });
}

export function choicesChanged(source: Source, preview: Preview | undefined): Transition {
  return (state) => withFile(state, { step: 'reading', source, preview });
}

/** The choices are not the user's doing: they were remembered, or kept with the draft. */
export function choicesFound(earlier: Source, source: Source): Transition {
  return (state) => (sourceOf(state) === earlier ? { ...state, file: { step: 'reading', source } } : state);
}

/** An answer about an earlier file, or earlier choices, changes nothing. */
export function fileRead(source: Source, preview: Preview): Transition {
  return (state) => (sourceOf(state) === source ? { ...state, file: { step: 'read', source, preview } } : state);
}

export function fileRefused(source: Source, failure: FailureBody): Transition {
  return (state) => {
    if (sourceOf(state) !== source) return state;
    const file: FileState = { step: 'refused', source, failure, preview: previewOf(state) };
    return { ...state, file, review: { document: state.review.document } };
  };
}

/** It was imported, sent back or deleted, or it cannot be found. */
export function draftClosed(draft: Draft, failure?: FailureBody): Transition {
  return (state) => (draftOf(state) === draft ? { ...state, file: { step: 'none', failure }, review: {} } : state);
}

export function draftProgressed(draft: Draft, progress: Progress): Transition {
  return inReview(draft, (review) => ({ ...review, progress }));
}

/** The server has the draft. Its findings wait until the choices are settled. */
export function draftStored(draft: Draft, document: DraftDocument): Transition {
  return inReview(draft, (review) => ({ ...review, document, progress: { stage: 'working', ...document.progress } }));
}

export function draftAnswered(draft: Draft, document: DraftDocument): Transition {
  if (document.progress) return draftStored(draft, document);
  return inReview(draft, ({ failure }) => ({ document, checked: isChecked(document) ? document : undefined, failure }));
}

/** A report from before the edit no longer holds. */
export function editStarted(draft: Draft): Transition {
  return (state) => {
    if (draftOf(state) !== draft) return state;
    const isOutdated = isRunOfDraft(state) && !isRunning(state);
    const review = { ...state.review, failure: undefined };
    return { ...state, review, run: isOutdated ? { step: 'idle' } : state.run };
  };
}

export function editFailed(draft: Draft, failure: FailureBody): Transition {
  return inReview(draft, (review) => ({ ...review, failure, progress: undefined }));
}

export function draftsListed(drafts: DraftList): Transition {
  return (state) => ({ ...state, drafts });
}

export function runStarted(task: Task): Transition {
  return (state) => ({ ...state, run: { step: 'running', task, progress: { stage: 'working' }, isCancelling: false } });
}

export function runProgressed(progress: Progress): Transition {
  return (state) => (state.run.step === 'running' ? { ...state, run: { ...state.run, progress } } : state);
}

export function cancelAsked(): Transition {
  return (state) => (state.run.step === 'running' ? { ...state, run: { ...state.run, isCancelling: true } } : state);
}

export function runReported(task: Task, result: ActionResult, decided?: DraftSummary): Transition {
  return (state) => ({ ...state, run: { step: 'reported', task, result, decided } });
}

export function importUndone(task: Task, result: UndoResult): Transition {
  return (state) => ({ ...state, run: { step: 'undone', task, result } });
}

export function draftSentBack(task: Task): Transition {
  return (state) => ({ ...state, run: { step: 'sentBack', task } });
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

export function draftDeleted(draft: Draft): Transition {
  return (state) => draftClosed(draft)(editStarted(draft)(state));
}

/** For a request that is neither an edit nor a run. */
export function requestFailed(failure: FailureBody): Transition {
  return (state) => ({ ...state, review: { ...state.review, failure } });
}
