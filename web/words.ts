import { type Language, languageOfTag, type Topic } from '../src/messages/language.ts';
import { type ParametersOf, type PhraseKey, phrase } from '../src/messages/phrase.ts';
import { createRenderer } from '../src/messages/renderer.ts';

export type Say<Keys> = <Key extends Keys & PhraseKey>(key: Key, ...parameters: ParametersOf<Key>) => string;

/** Our own server chooses it for our page. In another page it is that page's choice. */
export function pageLanguage(): Language {
  return languageOfTag(document.documentElement.lang) ?? 'en';
}

/** Each bundle names the topics that it needs, so that it does not carry the server's messages. */
export function sayFrom<Entries extends Topic>(entries: Entries): Say<keyof Entries> {
  const render = createRenderer(entries);
  return (key, ...parameters) => render(phrase(key, ...parameters), { language: pageLanguage() });
}

export function timeText(time: string): string {
  return new Date(time).toLocaleString(pageLanguage(), { dateStyle: 'medium', timeStyle: 'short' });
}
