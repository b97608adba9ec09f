import { Semaphore } from '../../common/semaphore.ts';

type Patience = Parameters<Semaphore['acquire']>[0];

/** A limited number of places for each name. A lane exists only while it is in use. */
export class Lanes {
  readonly #places: number;
  readonly #lanes = new Map<string, { places: Semaphore; users: number }>();

  constructor(places: number) {
    this.#places = places;
  }

  get waiting(): number {
    return [...this.#lanes.values()].reduce((sum, { places }) => sum + places.waiting, 0);
  }

  /** Resolves to the function that gives the place back. */
  async acquire(name: string, patience: Patience): Promise<() => void> {
    const lane = this.#lanes.get(name) ?? { places: new Semaphore(this.#places), users: 0 };
    this.#lanes.set(name, lane);
    lane.users++;
    const leave = (): void => {
      lane.users--;
      if (lane.users === 0) this.#lanes.delete(name);
    };
    try {
      const release = await lane.places.acquire(patience);
      return () => {
        release();
        leave();
      };
    } catch (error) {
      leave();
      throw error;
    }
  }
}
