import { Failure } from '../common/failure.ts';
import { phrase } from '../messages/phrase.ts';

const FORGET_MS = 15 * 60_000;
const LONGEST_WAIT_MS = 5 * 60_000;
const MOST_KEYS = 50_000;

/** After some free attempts, makes each further one wait twice as long as the one before. */
export class Throttle {
  readonly #attempts = new Map<string, { count: number; at: number }>();
  readonly #free: number;

  constructor(freeAttempts: number) {
    this.#free = freeAttempts;
  }

  check(key: string): void {
    const { count, at } = this.#recent(key);
    if (count < this.#free) return;
    const waitMs = Math.min(1000 * 2 ** (count - this.#free), LONGEST_WAIT_MS);
    const seconds = Math.ceil((at + waitMs - Date.now()) / 1000);
    if (seconds > 0) throw new Failure('too_many_attempts', phrase('access.tooManyAttempts', { seconds }));
  }

  /** Counted before the password is known to be wrong, so that guesses in parallel gain nothing. */
  count(key: string): void {
    const count = this.#recent(key).count + 1;
    this.#attempts.delete(key);
    if (this.#attempts.size >= MOST_KEYS) this.#attempts.delete(this.#attempts.keys().next().value as string);
    this.#attempts.set(key, { count, at: Date.now() });
  }

  forgive(key: string): void {
    const attempts = this.#attempts.get(key);
    if (attempts && attempts.count > 0) attempts.count--;
  }

  #recent(key: string): { count: number; at: number } {
    const attempts = this.#attempts.get(key);
    return attempts && Date.now() - attempts.at < FORGET_MS ? attempts : { count: 0, at: 0 };
  }
}
