import type { Access } from '../../access/access.ts';
import type { Link } from '../../actions/result.ts';
import type { AppContext } from '../context.ts';
import { positiveInteger } from '../job-requests.ts';

const MOST_PER_PAGE = 10_000;

export interface Page {
  limit: number;
  offset: number;
  number: number;
}

export function pageAsked(c: AppContext, usualLimit: number): Page {
  const limit = Math.min(positiveInteger('limit', c.req.query('limit')) ?? usualLimit, MOST_PER_PAGE);
  const number = positiveInteger('page', c.req.query('page')) ?? 1;
  return { limit, number, offset: (number - 1) * limit };
}

export async function pageLinks(
  access: Access,
  c: AppContext,
  path: string,
  page: Page,
  hasMore: boolean,
): Promise<Link[]> {
  const { caller } = c.var;
  const { service, map } = await access.subjectOf(caller);
  const asked = Object.fromEntries(Object.entries(c.req.queries()).map(([name, values]) => [name, values.join()]));
  const pages = { self: page.number, prev: page.number - 1, next: hasMore ? page.number + 1 : 0 };
  const links = Object.entries(pages)
    .filter(([, number]) => number > 0)
    .map(async ([rel, number]) => {
      const query = rel === 'self' ? asked : { ...asked, page: String(number) };
      return { rel, type: 'application/json', href: await access.link(caller, path, { service, project: map, query }) };
    });
  return Promise.all(links);
}
