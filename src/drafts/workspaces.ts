// What a server keeps of the drafts that are being worked on. All of it can be made again from the database.
import { Failure } from '../common/failure.ts';
import { withSignals } from '../common/signals.ts';
import { phrase } from '../messages/phrase.ts';
import type { Upload } from '../tabular/upload.ts';
import type { Progress } from './draft.ts';
import type { Review } from './review.ts';
import type { RowCopy } from './row-copy.ts';

const MOST_WORKSPACES = 32;
const IDLE_MS = 15 * 60_000;

export interface Workspace {
  upload?: Upload;
  /** `key` stands for the settings under which the file was read. */
  rows?: { key: string; copy: RowCopy };
  review?: Review;
  /** Of the check that is running. */
  progress?: Progress;
}

interface Place {
  workspace: Workspace;
  stopper: AbortController;
  /** Ends when the last turn that was asked for has ended. */
  queue: Promise<unknown>;
  turns: number;
  idleTimer?: NodeJS.Timeout;
}

async function closeFiles({ upload, rows, review }: Workspace): Promise<void> {
  await review?.close();
  await rows?.copy.close();
  await upload?.close();
}

export class Workspaces {
  /** The one that was used last comes last. */
  readonly #places = new Map<string, Place>();
  readonly #stopping: AbortSignal;

  constructor(stopping: AbortSignal) {
    this.#stopping = stopping;
  }

  /** Work on one draft takes turns, so nothing is closed while it is read. */
  use<T>(id: string, work: (workspace: Workspace, signal: AbortSignal) => Promise<T>): Promise<T> {
    const place = this.#places.get(id) ?? {
      workspace: {},
      stopper: new AbortController(),
      queue: Promise.resolve(),
      turns: 0,
    };
    this.#places.delete(id);
    this.#places.set(id, place);
    clearTimeout(place.idleTimer);
    place.turns++;
    const signals = [this.#stopping, place.stopper.signal];
    const turn = place.queue.then(() => withSignals(signals, (signal) => work(place.workspace, signal)));
    place.queue = turn.catch(() => {}).then(() => this.#endTurn(id, place));
    return turn;
  }

  progressOf(id: string): Progress | undefined {
    return this.#places.get(id)?.workspace.progress;
  }

  /** Stops the work on that draft, and closes its files. */
  async discard(id: string): Promise<void> {
    const place = this.#places.get(id);
    if (!place) return;
    this.#places.delete(id);
    clearTimeout(place.idleTimer);
    place.stopper.abort(new Failure('draft_not_found', phrase('drafts.notFound')));
    await place.queue;
    // A temporary file that cannot be closed is no reason to fail a request.
    await closeFiles(place.workspace).catch(() => {});
  }

  async close(): Promise<void> {
    await Promise.all([...this.#places.keys()].map((id) => this.discard(id)));
  }

  #endTurn(id: string, place: Place): void {
    place.workspace.progress = undefined;
    place.turns--;
    if (place.turns > 0 || this.#places.get(id) !== place) return;
    place.idleTimer = setTimeout(() => this.discard(id), IDLE_MS).unref();
    for (const [otherId, other] of this.#places) {
      if (this.#places.size > MOST_WORKSPACES && other.turns === 0) void this.discard(otherId);
    }
  }
}
