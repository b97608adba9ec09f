import type { Context } from 'hono';
import { parseAccept } from 'hono/utils/accept';
import { type Language, languageOfTag, type Reader } from '../messages/language.ts';

/** The import panel sends this header, so that messages name its controls. */
const PANEL_HEADER = 'x-qgs-actions-panel';

function acceptedLanguage(header: string | undefined): Language | undefined {
  const accepted = parseAccept(header ?? '').filter(({ q }) => q > 0);
  return accepted.map(({ type }) => languageOfTag(type)).find(Boolean);
}

/** For a protocol that has its own way to ask for a language. A tag that is not one of ours changes nothing. */
export function setLanguage(c: Context, tag: string | undefined): void {
  c.set('language', languageOfTag(tag));
}

/** The parameter `lang` comes before `Accept-Language`. */
export function readerOf(c: Context): Reader {
  // Node's own headers are quicker to read than those of the Fetch API.
  const headers: Record<string, string | undefined> = c.env?.incoming?.headers ?? c.req.header();
  const asked: Language | undefined = c.get('language') ?? languageOfTag(c.req.query('lang'));
  return {
    language: asked ?? acceptedLanguage(headers['accept-language']) ?? 'en',
    inPanel: headers[PANEL_HEADER] !== undefined,
  };
}
