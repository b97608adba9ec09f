// From a text to the key that it means. A short list is read whole. A long one is asked about the distinct texts.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Failure } from '../common/failure.ts';
import type { WorkOptions } from '../database/database.ts';
import { phrase } from '../messages/phrase.ts';
import { type Candidate, EntryIndex, type Wanted } from './entry-index.ts';
import { keySpelling } from './folding.ts';
import { type Entry, type Lookup, rowFilterOf, type TableList } from './lookup.ts';
import { exactEntries, firstEntries, foldedEntries } from './table-entries.ts';

/** A list of up to this many entries is read whole. */
const SHORT_LIST = 5000;
/** A longer text is on no list. */
const LONGEST_LABEL = 2000;
const TEXTS_PER_QUERY = 200_000;
const CHARACTERS_PER_QUERY = 10_000_000;
const TEXTS_PER_TURN = 10_000;
/** What a finder may keep, in characters. Each text counts for some more, for its place in the map. */
const MOST_KEPT = 100_000_000;
const COST_OF_A_TEXT = 50;

/** The one key that a text means, or else its candidates: none, or several. */
export type Found = string | readonly Candidate[];

export interface FindOptions extends WorkOptions {
  /** For stored values, in which a label is a mistake. */
  keysOnly?: boolean;
}

export interface Finder {
  /** Of a long list, only about a text that it was given. */
  find(text: string): Found;
}

const NO_CANDIDATES: Found = [];

function settled(candidates: Candidate[]): Found {
  if (candidates.length === 0) return NO_CANDIDATES;
  return candidates.length === 1 ? (candidates[0] as Candidate).key : candidates;
}

/** The whole list, unless it is long. */
export async function shortListOf({ list }: Lookup, options: WorkOptions): Promise<readonly Entry[] | undefined> {
  if (list?.kind !== 'table') return list?.entries ?? [];
  const entries = await firstEntries(list, SHORT_LIST + 1, options);
  return entries.length <= SHORT_LIST ? entries : undefined;
}

export function shortListFinder(lookup: Lookup, entries: readonly Entry[], { keysOnly = false }: FindOptions): Finder {
  const index = new EntryIndex(lookup.column, entries, keysOnly);
  // The row's filter may rule out the exact entry.
  const wanted = rowFilterOf(lookup) ? 'all' : 'best';
  return { find: (text) => (text.length > LONGEST_LABEL ? NO_CANDIDATES : settled(index.candidates(text, wanted))) };
}

/** Is given the texts first, and asks the database about them in large sets. */
export class LongListFinder implements Finder {
  readonly #lookup: Lookup;
  readonly #table: TableList;
  readonly #options: FindOptions;
  /** A text that is its own key is left out, so that a file of keys takes no memory. */
  readonly #found = new Map<string, Found>();
  /** Kept only for a `RowFilter`. */
  readonly #keys = new Set<string>();
  #waiting = new Set<string>();
  #waitingLength = 0;
  #keptLength = 0;

  constructor(lookup: Lookup, options: FindOptions) {
    const table = lookup.list as TableList;
    this.#lookup = lookup;
    this.#table = options.keysOnly ? { ...table, labelsSql: [] } : table;
    this.#options = options;
  }

  get isFull(): boolean {
    return this.#waiting.size >= TEXTS_PER_QUERY || this.#waitingLength >= CHARACTERS_PER_QUERY;
  }

  add(text: string): void {
    if (text.length > LONGEST_LABEL || this.#waiting.has(text) || this.#found.has(text)) return;
    // A copy, since a cell may keep a whole piece of its file in memory.
    this.#waiting.add(structuredClone(text));
    this.#waitingLength += text.length;
  }

  /** Asks about the texts that have been added. Exact spellings are quick to find, so they come first. */
  async ask(): Promise<void> {
    const texts = [...this.#waiting];
    this.#waiting = new Set();
    this.#waitingLength = 0;
    if (texts.length === 0) return;
    const { column } = this.#lookup;
    const spellings = [...new Set([...texts, ...texts.map((text) => keySpelling(text, column))])];
    const exact = await exactEntries(this.#table, spellings, this.#options);
    const { keysOnly = false } = this.#options;
    const all = !!rowFilterOf(this.#lookup);
    const left = all ? texts : await this.#keep(texts, new EntryIndex(column, exact, keysOnly), 'exact');
    if (left.length === 0) return;
    const others = keysOnly ? [] : await foldedEntries(this.#table, left, this.#options);
    for (const { key } of all ? [...exact, ...others] : []) this.#keys.add(key);
    const index = new EntryIndex(column, all ? [...exact, ...others] : others, keysOnly);
    for (const text of await this.#keep(left, index, all ? 'all' : 'best')) this.#set(text, NO_CANDIDATES);
  }

  find(text: string): Found {
    return text.length > LONGEST_LABEL ? NO_CANDIDATES : (this.#found.get(text) ?? text);
  }

  /** In the order in which they were added. */
  unknownTexts(): string[] {
    return [...this.#found].filter(([, found]) => found === NO_CANDIDATES).map(([text]) => text);
  }

  /** Of all the entries that the texts may mean, for a list with a `RowFilter`. */
  keys(): Iterable<string> {
    return this.#keys;
  }

  /** Gives the texts that have no candidate in the index. */
  async #keep(texts: string[], index: EntryIndex, wanted: Wanted): Promise<string[]> {
    const left: string[] = [];
    for (const [at, text] of texts.entries()) {
      if (at % TEXTS_PER_TURN === 0) await nextTurn();
      const candidates = index.candidates(text, wanted);
      if (candidates.length > 0) this.#set(text, settled(candidates));
      else left.push(text);
    }
    return left;
  }

  #set(text: string, found: Found): void {
    if (found === text) return;
    this.#found.set(text, found);
    this.#keptLength += text.length + COST_OF_A_TEXT;
    if (this.#keptLength <= MOST_KEPT) return;
    throw new Failure('limit_exceeded', phrase('lookups.tooManyLabels', { field: this.#lookup.column.name }));
  }
}

/** For a few texts that are known in advance. */
export async function finderFor(lookup: Lookup, texts: Iterable<string>, options: FindOptions): Promise<Finder> {
  const entries = await shortListOf(lookup, options);
  if (entries) return shortListFinder(lookup, entries, options);
  const finder = new LongListFinder(lookup, options);
  for (const text of texts) {
    finder.add(text);
    if (finder.isFull) await finder.ask();
  }
  await finder.ask();
  return finder;
}
