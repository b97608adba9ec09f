import type { Choice } from '../../src/lookups/lookup.ts';
import { recall, remember } from '../ui/storage.ts';
import type { Target } from './host.ts';
import type { Choices } from './state.ts';

/** What the user has said that a text of a file means. */
export interface Settled {
  field: string;
  text: string;
  /** Null for no value. */
  choice: Choice | null;
}

/** The oldest are dropped, since all are sent with each file. */
const MOST_REMEMBERED = 500;

export function synonymsOf(settled: readonly Settled[]): Choices['synonyms'] {
  if (settled.length === 0) return undefined;
  const ofField = (name: string) =>
    Object.fromEntries(
      settled.filter(({ field }) => field === name).map(({ text, choice }) => [text, choice?.key ?? null]),
    );
  return Object.fromEntries([...new Set(settled.map(({ field }) => field))].map((name) => [name, ofField(name)]));
}

export function without(settled: readonly Settled[], { field, text }: Pick<Settled, 'field' | 'text'>): Settled[] {
  return settled.filter((other) => other.field !== field || other.text !== text);
}

/** Unlike the other choices, these hold for every file of an action, whatever its headers. */
export class SynonymMemory {
  readonly #key: string;

  constructor(baseUrl: string, { action, layerId }: Target) {
    this.#key = JSON.stringify(['qgs-actions synonyms', baseUrl, action.name, action.targetLayerId ?? layerId]);
  }

  list(): Settled[] {
    return recall<Settled[]>(this.#key) ?? [];
  }

  /** A draft's synonyms, with the labels that this browser knows for their keys. */
  describe(synonyms: Choices['synonyms'] = {}): Settled[] {
    const known = this.list();
    const choiceOf = (field: string, key: string): Choice =>
      known.find((entry) => entry.field === field && entry.choice?.key === key)?.choice ?? { key, label: key };
    return Object.entries(synonyms).flatMap(([field, keys]) =>
      Object.entries(keys).map(([text, key]) => ({
        field,
        text,
        choice: key === null ? null : choiceOf(field, String(key)),
      })),
    );
  }

  keep(settled: Settled): void {
    remember(this.#key, [...without(this.list(), settled), settled].slice(-MOST_REMEMBERED));
  }

  forget(settled: Settled): void {
    const left = without(this.list(), settled);
    remember(this.#key, left.length > 0 ? left : undefined);
  }
}
