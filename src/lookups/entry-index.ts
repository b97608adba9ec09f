import type { Column } from '../layers/table.ts';
import { folded, keySpelling } from './folding.ts';
import type { Entry } from './lookup.ts';

/** An entry that a text may mean. */
export interface Candidate extends Entry {
  /** The text is its key or one of its labels, letter for letter. */
  readonly isExact: boolean;
}

/** `best`: the exact candidates, or the others if there is no exact one. */
export type Wanted = 'exact' | 'best' | 'all';

type EntriesByText = Map<string, Entry[]>;

function addTo(index: EntriesByText, text: string, entry: Entry): void {
  const entries = index.get(text);
  if (entries) entries.push(entry);
  else index.set(text, [entry]);
}

/** Finds entries by their keys and labels. */
export class EntryIndex {
  readonly #column: Column;
  readonly #entries: readonly Entry[];
  readonly #keysOnly: boolean;
  readonly #byKey: EntriesByText = new Map();
  readonly #byLabel: EntriesByText = new Map();
  #byFoldedText?: EntriesByText;

  constructor(column: Column, entries: readonly Entry[], keysOnly: boolean) {
    this.#column = column;
    this.#entries = entries;
    this.#keysOnly = keysOnly;
    for (const entry of entries) {
      addTo(this.#byKey, keySpelling(entry.key.trim(), column), entry);
      for (const label of keysOnly ? [] : entry.labels) {
        if (label) addTo(this.#byLabel, label.trim(), entry);
      }
    }
  }

  /** One for each key. */
  candidates(text: string, wanted: Wanted): Candidate[] {
    const found = new Map<string, Candidate>();
    const add = (entries: Entry[] | undefined, isExact: boolean): void => {
      for (const { key, labels } of entries ?? []) {
        if (!found.has(key)) found.set(key, { key, labels, isExact });
      }
    };
    add(this.#byKey.get(keySpelling(text, this.#column)), true);
    add(this.#byLabel.get(text), true);
    const goesOn = wanted === 'all' || (wanted === 'best' && found.size === 0);
    if (goesOn && !this.#keysOnly) add(this.#foldedIndex().get(folded(text)), false);
    return [...found.values()];
  }

  /** Made when first needed, since most files spell every label right. */
  #foldedIndex(): EntriesByText {
    if (this.#byFoldedText) return this.#byFoldedText;
    const index: EntriesByText = new Map();
    for (const entry of this.#entries) {
      for (const text of [entry.key, ...entry.labels]) {
        if (text) addTo(index, folded(text), entry);
      }
    }
    this.#byFoldedText = index;
    return index;
  }
}
