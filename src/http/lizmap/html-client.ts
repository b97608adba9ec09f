// Lizmap's own page puts `title`, `detail` and `message` into its HTML as they come.
import { type ActionResult, withFirstMessage } from '../../actions/result.ts';
import type { FailureBody } from '../../common/failure.ts';
import type { Runtime } from '../../runtime/runtime.ts';
import type { AppContext } from '../context.ts';
import { readerOf } from '../reader.ts';

/** Our action client sends this header, and the panel has its own. Both show texts as text. */
const TEXT_HEADER = 'x-qgs-actions-text';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

const FORMATTING_TAG = /<\/?(?:b|i|u|em|strong|small|sub|sup|br|p|ul|ol|li)\s*\/?>/;
const LINK_TAG = /<\/a>|<a href=["'](?:https?:\/)?\/[^\s"'<>]*["'](?: target=["']_blank["'])?>/;
const TAG_OR_BRACKET = new RegExp(`${FORMATTING_TAG.source}|${LINK_TAG.source}|[<>]`, 'gi');

function escaped(text: string): string {
  return text.replace(/[&<>]/g, (sign) => ENTITIES[sign] as string);
}

/** An editor's message may be HTML on purpose, and may also cite what users have stored. */
function withHarmlessTagsOnly(text: string): string {
  return text.replace(TAG_OR_BRACKET, (found) => ENTITIES[found] ?? found);
}

/** Lizmap's page does not name itself. Without `[lizmap]`, it may still be any page of this site that is not ours. */
export function showsHtml({ lizmap, settings }: Runtime, c: AppContext): boolean {
  if (!/\/action\/service\/?$/.test(c.req.path)) return false;
  if (c.req.header(TEXT_HEADER) !== undefined || readerOf(c).inPanel) return false;
  const origin = c.req.header('origin');
  if (origin !== undefined && settings.server.cors_origins.includes(origin)) return false;
  return !!lizmap || origin !== undefined || c.req.header('sec-fetch-site') !== undefined;
}

export function failureAsHtml(body: FailureBody): FailureBody {
  return { ...body, title: escaped(body.title), detail: escaped(body.detail) };
}

export function resultAsHtml(result: ActionResult): ActionResult {
  // With a report, the message is ours or a row's own value.
  const shown = withFirstMessage(result, result.report ? escaped : withHarmlessTagsOnly);
  return result.errors ? { ...shown, errors: failureAsHtml(result.errors) } : shown;
}
