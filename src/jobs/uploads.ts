import { Failure } from '../common/failure.ts';
import { type Phrase, phrase } from '../messages/phrase.ts';

const VISITORS = Symbol('the uploads of visitors');

/** One request's claim on the places for uploads. */
export interface UploadPlace {
  /** Call it before a file is taken in. A second call does nothing. */
  take(): void;
  /** All visitors share one place, so that strangers cannot fill those of the users. */
  takeAsVisitor(): void;
  /** Call it once the file's table is known. All uploads into one table then share one place. */
  joinLane(lane: string): void;
}

/**
 * Counts the files that are being sent or imported, by any route. Uploads into one table wait for each other, perhaps
 * behind a locked row, so they must not fill the places of the others. Their own number has the same limit.
 */
export class Uploads {
  readonly #limit: number;
  /** The places that are taken, each with the number of uploads in it. */
  readonly #places = new Map<string | symbol, number>();

  constructor(limit: number) {
    this.#limit = limit;
  }

  /** Whatever place `work` takes is free again when it ends. */
  async during<T>(work: (place: UploadPlace) => Promise<T>): Promise<T> {
    let held: string | symbol | undefined;
    const moveTo = (place: string | symbol | undefined): void => {
      if (held !== undefined) this.#count(held, -1);
      if (place !== undefined) this.#count(place, 1);
      held = place;
    };
    const take = (): void => {
      if (held !== undefined) return;
      if (this.#places.size >= this.#limit) throw new Failure('overloaded', phrase('jobs.tooManyUploads'));
      moveTo(Symbol('an upload of its own'));
    };
    const share = (place: string | symbol, full: Phrase): void => {
      take();
      if ((this.#places.get(place) ?? 0) >= this.#limit) throw new Failure('overloaded', full);
      moveTo(place);
    };
    try {
      return await work({
        take,
        takeAsVisitor: () => share(VISITORS, phrase('jobs.tooManyUploads')),
        joinLane: (lane) => share(lane, phrase('jobs.tooManyUploadsForLayer')),
      });
    } finally {
      moveTo(undefined);
    }
  }

  #count(place: string | symbol, change: number): void {
    const count = (this.#places.get(place) ?? 0) + change;
    if (count > 0) this.#places.set(place, count);
    else this.#places.delete(place);
  }
}
