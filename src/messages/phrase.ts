import type { Catalogue } from './catalogue.ts';
import type { ParameterNames } from './parameter-names.ts';

export type PhraseKey = keyof Catalogue;

/** A message as data. It can be stored as JSON, and is put into a language only at an entrance. */
export interface Phrase {
  readonly key: PhraseKey;
  readonly parameters?: Readonly<Record<string, Parameter>>;
}

/** A phrase, or a text that is never translated: an editor's label, a user's value, a message stored earlier. */
export type Wording = Phrase | string;

/** The items of a list are separated by commas. */
export type Parameter = Wording | number | readonly Wording[];

type NamesOf<Key extends PhraseKey> = ParameterNames<Catalogue[Key | (`${Key}.inPanel` & PhraseKey)]['en']>;

export type ParametersOf<Key extends PhraseKey> = [NamesOf<Key>] extends [never]
  ? []
  : [parameters: Record<NamesOf<Key>, Parameter>];

/** The compiler checks the key, and that exactly the parameters of its English text are given. */
export function phrase<Key extends PhraseKey>(key: Key, ...[parameters]: ParametersOf<Key>): Phrase {
  return parameters ? { key, parameters } : { key };
}

/** Whole sentences, one after the other. Absent ones are left out. */
export function sentences(...parts: (Wording | false | undefined)[]): Wording {
  const [first = '', ...others] = parts.filter((part): part is Wording => !!part);
  return others.length === 0 ? first : phrase('common.twoSentences', { first, second: sentences(...others) });
}
