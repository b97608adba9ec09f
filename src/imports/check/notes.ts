// A note says what is wrong with one very row. It is kept as the JSON of a wording, so that it can be translated.
import { list, literal } from '../../database/sql.ts';
import type { ParametersOf, PhraseKey, Wording } from '../../messages/phrase.ts';

/** JSON in ASCII alone, which a database of any encoding can hold. */
export function asciiJson(value: unknown): string {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value).replace(/[\u007f-\uffff]/g, escaped);
}

export function encodeNote(note: Wording): string {
  return asciiJson(note);
}

export function decodeNote(note: string | null): Wording | undefined {
  return note === null ? undefined : JSON.parse(note);
}

/** A note that the database makes. Each parameter is an SQL expression. */
export function noteSql<Key extends PhraseKey>(key: Key, ...[parameters]: ParametersOf<Key>): string {
  const pairs = Object.entries(parameters ?? {}).flatMap(([name, value]) => [literal(name), value as string]);
  return `json_build_object('key', ${literal(key)}, 'parameters', json_build_object(${list(pairs)}))::text`;
}
