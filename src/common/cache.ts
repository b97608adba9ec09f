/** Shares one load between callers and keeps it for a while. A failed load is forgotten at once. */
export class Cache<Key, Value> {
  readonly #entries = new Map<Key, { value: Promise<Value>; until: number }>();
  readonly #lifeMs: number;
  readonly #size: number;

  constructor(lifeMs: number, size = 1000) {
    this.#lifeMs = lifeMs;
    this.#size = size;
  }

  get(key: Key, load: () => Promise<Value>): Promise<Value> {
    const known = this.#entries.get(key);
    if (known && known.until > Date.now()) return known.value;
    if (this.#entries.size >= this.#size) this.#entries.delete(this.#entries.keys().next().value as Key);
    const entry = { value: load(), until: Date.now() + this.#lifeMs };
    this.#entries.set(key, entry);
    entry.value.catch(() => {
      if (this.#entries.get(key) === entry) this.#entries.delete(key);
    });
    return entry.value;
  }

  forget(key: Key): void {
    this.#entries.delete(key);
  }
}
