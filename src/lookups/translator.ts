import type { Finder, Found } from './finder.ts';
import { folded } from './folding.ts';
import type { Lookup } from './lookup.ts';
import { itemsOf, listedItems, storedList } from './several.ts';

const MOST_REMEMBERED = 50_000;
const LONGEST_REMEMBERED = 200;

/** What a cell is stored as (empty for no value), or why the list does not settle it. */
export type Translation = string | Doubt;
export type Doubt = typeof UNKNOWN | typeof AMBIGUOUS;

export const UNKNOWN = { code: 'unknown_value' } as const;
export const AMBIGUOUS = { code: 'ambiguous_value' } as const;

/** The texts that the list may be asked about, for one cell. */
export function textsIn(cell: string, { allowsSeveral }: Lookup): string[] {
  return allowsSeveral ? [cell, ...itemsOf(cell)] : [cell];
}

function translationOf(found: Found): Translation {
  if (typeof found === 'string') return found;
  return found.length === 0 ? UNKNOWN : AMBIGUOUS;
}

/** Turns the cells of one field into keys. */
export class Translator {
  readonly lookup: Lookup;
  readonly #finder: Finder;
  readonly #synonyms: ReadonlyMap<string, string>;
  /** Null where two synonyms fold to the same text and disagree. */
  readonly #foldedSynonyms = new Map<string, string | null>();
  readonly #remembered = new Map<string, Translation>();

  /** `synonyms` go from a text to a key that the list has. */
  constructor(lookup: Lookup, finder: Finder, synonyms: ReadonlyMap<string, string> = new Map()) {
    this.lookup = lookup;
    this.#finder = finder;
    this.#synonyms = synonyms;
    for (const [text, key] of synonyms) {
      const earlier = this.#foldedSynonyms.get(folded(text));
      this.#foldedSynonyms.set(folded(text), earlier === undefined || earlier === key ? key : null);
    }
  }

  translate(cell: string): Translation {
    const remembered = this.#remembered.get(cell);
    if (remembered !== undefined) return remembered;
    const translation = this.lookup.allowsSeveral ? this.#several(cell) : translationOf(this.find(cell));
    if (this.#remembered.size < MOST_REMEMBERED && cell.length <= LONGEST_REMEMBERED) {
      this.#remembered.set(structuredClone(cell), translation);
    }
    return translation;
  }

  find(text: string): Found {
    if (this.#synonyms.size === 0) return this.#finder.find(text);
    const found = this.#synonyms.get(text) ?? this.#finder.find(text);
    return typeof found === 'string' ? found : (this.#foldedSynonyms.get(folded(text)) ?? found);
  }

  /** The texts of a cell that a user has to settle. */
  doubtsIn(cell: string): string[] {
    const items = this.lookup.allowsSeveral ? [...new Set(itemsOf(cell))] : [];
    const doubts = items.filter((item) => typeof this.find(item) !== 'string');
    return doubts.length > 0 ? doubts : [cell];
  }

  #several(cell: string): Translation {
    const { column } = this.lookup;
    const items = itemsOf(cell);
    const found = items.map((item) => translationOf(this.find(item)));
    const doubt = found.find((item) => typeof item !== 'string');
    // A label may hold a comma itself.
    const whole = items.length === 1 && items[0] === cell ? undefined : this.find(cell);
    if (typeof whole === 'string') {
      if (!doubt && items.length > 1 && !this.#synonyms.has(cell)) return AMBIGUOUS;
      return whole && storedList([whole], column);
    }
    if (doubt) return doubt;
    // A list of keys stays as it is written, so that a stored row that comes back has not changed.
    const isAsStored = !!column.members || cell[0] === (column.baseType.startsWith('json') ? '[' : '{');
    if (isAsStored && listedItems(cell) && items.every((item, at) => item === found[at])) return cell;
    return storedList((found as string[]).filter(Boolean), column);
  }
}
