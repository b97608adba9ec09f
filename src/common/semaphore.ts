/** Lends a limited number of places, first come first served. */
export class Semaphore {
  #free: number;
  readonly #waiters = new Set<() => void>();

  constructor(places: number) {
    this.#free = places;
  }

  get waiting(): number {
    return this.#waiters.size;
  }

  /** Resolves to the function that gives the place back. Rejects with `busy()` after `waitMs`, or when aborted. */
  acquire(options: { signal?: AbortSignal; waitMs?: number; busy?: () => Error } = {}): Promise<() => void> {
    const { signal, waitMs, busy } = options;
    if (signal?.aborted) return Promise.reject(signal.reason);
    if (this.#free > 0) {
      this.#free--;
      return Promise.resolve(this.#releaser());
    }
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        this.#waiters.delete(enter);
        clearTimeout(timer);
        signal?.removeEventListener('abort', abort);
      };
      const enter = (): void => {
        leave();
        resolve(this.#releaser());
      };
      const refuse = (reason: unknown): void => {
        leave();
        reject(reason);
      };
      const abort = (): void => refuse(signal?.reason);
      const timer = waitMs === undefined ? undefined : setTimeout(() => refuse(busy?.()), waitMs);
      signal?.addEventListener('abort', abort);
      this.#waiters.add(enter);
    });
  }

  #releaser(): () => void {
    let released = false;
    return () => {
      if (released) return;
      released = true;
      const [next] = this.#waiters;
      if (next) next();
      else this.#free++;
    };
  }
}
