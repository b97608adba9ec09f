import type { Caller } from '../access/identity.ts';
import type { ProgressListener } from '../common/progress.ts';
import type { Reviewer } from '../imports/file-import.ts';
import type { DraftRecord } from '../imports/history/records.ts';
import { ENGLISH_READER, type Reader } from '../messages/language.ts';
import type { Wording } from '../messages/phrase.ts';
import { render } from '../messages/render.ts';
import type { FileOptions } from '../projects/action.ts';
import type { ProjectName } from '../projects/catalog.ts';
import type { Upload } from '../tabular/upload.ts';

/** Names an action, and the place where it is clicked. */
export interface ActionAddress extends ProjectName {
  name: string;
  /** May be left out when the action has one layer. */
  layerId?: string;
  featureId?: string;
}

/** The part of a request that is plain data, and so can wait in a job. */
export interface ActionCall extends ActionAddress {
  /** WKT in EPSG:4326, as are the next two. */
  wkt?: string;
  mapCenter?: string;
  mapExtent?: string;
  /** Values of the action's `inputs`, typed or as text. */
  options?: Record<string, unknown>;
  fileOptions?: FileOptions;
  partial?: boolean;
  /** Makes an import only check its file, as a validation does. */
  validateOnly?: boolean;
}

/** Marks a run that `src/drafts` has started, and has seen to the approval of. */
export interface DraftRun extends Reviewer {
  /** It is checked as an import is, but it only goes to an approver. */
  isHeld?: boolean;
  /** The answer needs no features and no downloads. */
  isBrief?: boolean;
  record?: DraftRecord;
}

export interface ActionRequest extends ActionCall {
  caller: Caller;
  /** Whoever opened it closes it. */
  file?: Upload;
  /** A second run with the same id writes nothing, and answers as the first did. */
  importId?: string;
  draft?: DraftRun;
  /** In place of the limit in the settings. */
  timeoutMs?: number;
  signal?: AbortSignal;
  /** `text` is `step` in the reader's language. */
  progress?: (percent: number, text: string, step: Wording) => void;
  /** Who reads the result's messages. Default: English. */
  reader?: Reader;
  /** The caller shows none of an import's features, so they are not fetched. */
  needsNoFeatures?: boolean;
  /** The caller only sends the result on, with `resultJson`. A large result then has no parsed `features`. */
  passesJsonOn?: boolean;
}

export function progressListenerOf({ progress, reader = ENGLISH_READER }: ActionRequest): ProgressListener {
  return (percent, step) => progress?.(percent, render(step, reader), step);
}
