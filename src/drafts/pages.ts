import type { FileHandle } from 'node:fs/promises';
import { namelessFile } from '../tabular/upload.ts';

/** The last place whose number is not greater than `wanted`, or -1. The numbers ascend. */
export function placeAtOrBefore(numbers: ArrayLike<number>, wanted: number): number {
  let low = 0;
  let high = numbers.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((numbers[middle] as number) <= wanted) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

export type Entry<Item> = [key: number, item: Item];

/** Items by ascending numbers, such as lines. They lie in a temporary file, so that a draft of any size fits. */
export class Pages<Item> {
  readonly #firstKeys: number[] = [];
  /** Where each page starts, and where the last one ends. */
  readonly #offsets = [0];
  #handle?: FileHandle;
  #latest?: { page: number; items: Map<number, Item> };

  /** `json` is a list of entries. */
  async append(firstKey: number, json: string): Promise<void> {
    this.#handle ??= await namelessFile();
    const bytes = Buffer.from(json);
    await this.#handle.writeFile(bytes);
    this.#firstKeys.push(firstKey);
    this.#offsets.push((this.#offsets.at(-1) as number) + bytes.length);
  }

  /** Quick when it is asked in the order of the keys. Callers must not change the item. */
  async get(key: number): Promise<Item | undefined> {
    const page = placeAtOrBefore(this.#firstKeys, key);
    if (page < 0) return undefined;
    if (this.#latest?.page !== page) this.#latest = { page, items: new Map(await this.#read(page)) };
    return this.#latest.items.get(key);
  }

  /** Each page as new objects. */
  async *all(): AsyncGenerator<Entry<Item>[]> {
    for (const page of this.#firstKeys.keys()) yield await this.#read(page);
  }

  async close(): Promise<void> {
    await this.#handle?.close();
  }

  async #read(page: number): Promise<Entry<Item>[]> {
    const start = this.#offsets[page] as number;
    const bytes = Buffer.allocUnsafe((this.#offsets[page + 1] as number) - start);
    await (this.#handle as FileHandle).read(bytes, 0, bytes.length, start);
    return JSON.parse(bytes.toString());
  }
}
