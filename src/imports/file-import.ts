import type { ProgressListener } from '../common/progress.ts';
import type { Transaction, WorkOptions } from '../database/database.ts';
import type { Reader } from '../messages/language.ts';
import type { FileOptions } from '../projects/action.ts';
import type { ReadLimits } from '../tabular/table.ts';
import type { NewImport } from './history/records.ts';
import type { OpenedFile } from './open/open-file.ts';
import type { Destination } from './plan/plan.ts';
import type { AnswerLimits } from './report/report.ts';
import type { WriteResult } from './write/write-rows.ts';

/** How a draft takes part in an import. */
export interface Reviewer {
  /** Opens the upload in place of `openFile`. */
  open?(job: FileImport): Promise<OpenedFile>;
  /** Sees what a write would do, before any. It may throw to prevent that write. */
  inspect?(transaction: Transaction, tried: WriteResult): Promise<void>;
}

/** All that one import or validation of a file is given. */
export interface FileImport extends Readonly<NewImport>, Destination, WorkOptions, AnswerLimits {
  readonly requested: FileOptions;
  /** False for a validation. */
  readonly writes: boolean;
  /** Leave out the invalid rows rather than refuse the file. */
  readonly partial: boolean;
  readonly limits: ReadLimits;
  /** How long rejected rows can be downloaded. Absent where they cannot be kept. */
  readonly keepRejectedSeconds?: number;
  /** Who reads the reasons in the file of rejected rows. */
  readonly reader: Reader;
  /** Runs after the write, in the same transaction. */
  afterWrite?(transaction: Transaction): Promise<void>;
  readonly reviewer?: Reviewer;
  readonly progress: ProgressListener;
}
