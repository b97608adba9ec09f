import { Failure } from '../common/failure.ts';
import { phrase } from '../messages/phrase.ts';

/** One request's claim on the places for uploads. */
export interface UploadPlace {
  /** Call it before a file is taken in. A second call does nothing. */
  take(): void;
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
    const joinLane = (lane: string): void => {
      take();
      const waiting = this.#places.get(lane) ?? 0;
      if (waiting >= this.#limit) throw new Failure('overloaded', phrase('jobs.tooManyUploadsForLayer'));
      moveTo(lane);
    };
    try {
      return await work({ take, joinLane });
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
