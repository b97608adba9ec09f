import { suggestionFor } from '../../common/citing.ts';
import { Failure } from '../../common/failure.ts';
import { excerpt } from '../../common/text.ts';
import type { WorkOptions } from '../../database/database.ts';
import { finderFor } from '../../lookups/finder.ts';
import { hidesKeys, type Lookup } from '../../lookups/lookup.ts';
import { phrase, sentences } from '../../messages/phrase.ts';
import type { FileOptions } from '../../projects/action.ts';

type Synonyms = FileOptions['synonyms'];

/** Text -> key, which is empty for no value. */
export function synonymsFor(field: string, synonyms: Synonyms = {}): Map<string, string> {
  const given = Object.hasOwn(synonyms, field) ? Object.entries(synonyms[field] ?? {}) : [];
  return new Map(given.map(([text, key]) => [text.trim(), String(key ?? '').trim()]));
}

export function checkSynonymFields(synonyms: Synonyms, fields: readonly string[]): void {
  const unknown = Object.keys(synonyms ?? {}).find((name) => !fields.includes(name));
  if (unknown === undefined) return;
  const detail = phrase('lookups.synonymField', { field: excerpt(unknown) });
  throw new Failure('invalid_request', sentences(detail, suggestionFor(unknown, fields)));
}

/** Splits synonyms into those whose key the user's list has, and the others. */
export async function sortSynonyms(
  lookup: Lookup,
  synonyms: ReadonlyMap<string, string>,
  options: WorkOptions,
): Promise<{ allowed: Map<string, string>; refused: Map<string, string> }> {
  if (!lookup.list || synonyms.size === 0) return { allowed: new Map(synonyms), refused: new Map() };
  // Where keys are hidden, the user was shown labels in their place.
  const finder = await finderFor(lookup, synonyms.values(), { ...options, keysOnly: !hidesKeys(lookup) });
  const allowed = new Map<string, string>();
  const refused = new Map<string, string>();
  for (const [text, key] of synonyms) {
    const found = key && finder.find(key);
    if (typeof found === 'string') allowed.set(text, found);
    else refused.set(text, key);
  }
  return { allowed, refused };
}

/** A request's come before the action's. One of the action's may name a row that this user cannot see: it is left out. */
export async function synonymsOf(
  lookup: Lookup,
  ofAction: Synonyms,
  requested: Synonyms,
  options: WorkOptions,
): Promise<Map<string, string>> {
  const field = lookup.column.name;
  const own = await sortSynonyms(lookup, synonymsFor(field, ofAction), options);
  const sent = await sortSynonyms(lookup, synonymsFor(field, requested), options);
  for (const [text, key] of sent.refused) {
    const detail = phrase('lookups.synonymKey', { field, text: excerpt(text), key: excerpt(key) });
    throw new Failure('invalid_request', detail);
  }
  return new Map([...own.allowed, ...sent.allowed]);
}
