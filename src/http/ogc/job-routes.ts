import { Failure } from '../../common/failure.ts';
import { commaList } from '../../common/text.ts';
import { inputsOf } from '../../jobs/annex.ts';
import { fileLink, type JobView, outputFile, outputFiles, statusDocument } from '../../jobs/documents.ts';
import { JOB_STATUSES, type StoredInput } from '../../jobs/job.ts';
import type { JobFilter } from '../../jobs/store.ts';
import { phrase } from '../../messages/phrase.ts';
import type { Runtime } from '../../runtime/runtime.ts';
import { type App, type AppContext, attachment, pageCaller } from '../context.ts';
import { FILE_POLICY } from '../guards.ts';
import { askerOf, openJob, positiveInteger, streamOf } from '../job-requests.ts';
import { asPage, wantsHtml } from '../page.ts';
import { asOgc } from './exceptions.ts';
import { jobsPage } from './jobs-page.ts';
import { pageAsked, pageLinks } from './paging.ts';
import { resultsAnswer } from './results.ts';

/** Undefined for the open end of a period. */
function timeOf(text: string): Date | undefined {
  if (text === '' || text === '..') return undefined;
  const time = new Date(text);
  if (Math.abs(time.getFullYear() - 2000) < 1000) return time;
  throw new Failure('invalid_request', phrase('http.badPeriod'));
}

function period(text: string | undefined): JobFilter['created'] {
  if (text === undefined) return undefined;
  const [from = '', to = from] = text.split('/');
  return { from: timeOf(from), to: timeOf(to) };
}

function filterOf(c: AppContext): Omit<JobFilter, 'limit' | 'offset'> {
  const list = (name: string): string[] | undefined => c.req.queries(name)?.flatMap(commaList);
  const seconds = (name: string): number | undefined => positiveInteger(name, c.req.query(name), 0);
  const statuses = list('status')?.map((status) => (status === 'pending' ? 'accepted' : status));
  if (statuses?.some((status) => !(JOB_STATUSES as readonly string[]).includes(status))) {
    throw new Failure('invalid_request', phrase('http.badStatus', { statuses: JOB_STATUSES }));
  }
  return {
    statuses: (list('type') ?? ['process']).includes('process') ? statuses : [],
    processIds: list('processID') ?? list('processId'),
    created: period(c.req.query('datetime')),
    leastSeconds: seconds('minDuration'),
    mostSeconds: seconds('maxDuration'),
  };
}

function sentValue(input: StoredInput): unknown {
  if ('value' in input) return input.value;
  return 'href' in input ? { href: input.href } : { file: input.fileName };
}

/** What the client sent. A file is only named, since it is not kept. */
export async function inputsDocument({ databases }: Runtime, { job }: JobView): Promise<Record<string, unknown>> {
  const { inputs } = await inputsOf(databases.default, job);
  const entries = Object.entries(inputs).map(([name, stored]) => {
    const values = stored.map(sentValue);
    return [name, values.length === 1 ? values[0] : values];
  });
  return Object.fromEntries(entries);
}

export function addJobRoutes(app: App, runtime: Runtime): void {
  const { jobs, access } = runtime;

  async function listed(c: AppContext) {
    const page = pageAsked(c, 100);
    const views = await jobs.list(askerOf(c), {
      ...filterOf(c),
      limit: page.limit + 1,
      offset: page.offset,
    });
    return { page, views: views.slice(0, page.limit), hasMore: views.length > page.limit };
  }

  async function download(c: AppContext): Promise<Response> {
    const view = await openJob(runtime, c, 'id');
    const file = (await outputFiles(runtime, view)).find(({ name }) => name === c.req.param('name'));
    if (!file) throw new Failure('not_found', phrase('jobs.noSuchFile'));
    const tag = `"${view.job.id}-${file.size}-${view.reader.language}"`;
    const headers = { ETag: tag, 'Cache-Control': 'private, no-cache', 'Content-Security-Policy': FILE_POLICY };
    if (c.req.header('if-none-match') === tag) return c.body(null, 304, headers);
    const about = {
      ...headers,
      'Content-Type': file.mediaType,
      'Content-Length': String(file.size),
      'Content-Disposition': attachment(file.name),
    };
    return c.req.method === 'HEAD'
      ? c.body(null, 200, about)
      : c.body(streamOf(outputFile(runtime, view, file.name)), 200, about);
  }

  app.get('/jobs.html', asPage(runtime), async (c) => jobsPage(runtime, c, (await listed(c)).views));

  app.get('/jobs', asOgc, async (c) => {
    const { page, views, hasMore } = await listed(c);
    if (wantsHtml(c)) return jobsPage(runtime, c, views);
    const links = await pageLinks(access, c, '/jobs', page, hasMore);
    links.push({ rel: 'alternate', type: 'text/html', href: await access.link(c.var.caller, '/jobs.html') });
    return c.json({ jobs: await Promise.all(views.map((view) => statusDocument(runtime, view))), links });
  });

  app.get('/jobs/:id', asOgc, async (c) => {
    const { key, details } = c.req.query();
    const [id, extension] = c.req.param('id').split('.');
    const view = await openJob(runtime, c, key || details ? 'secret' : 'id', id);
    if (extension === 'html') return jobsPage(runtime, c, [view]);
    if (key === 'inputs') return c.json(await inputsDocument(runtime, view));
    const status = await statusDocument(runtime, view);
    if (details !== 'true') return c.json(status);
    const inputs = await inputsDocument(runtime, view);
    return c.json({ ...status, runConfig: { inputs }, expiresAt: view.job.expires });
  });

  app.delete('/jobs/:id', asOgc, async (c) =>
    c.json(await statusDocument(runtime, await jobs.dismiss(await openJob(runtime, c, 'owner')))),
  );

  // A page's form cannot send DELETE.
  app.post('/jobs/:id/dismiss', asPage(runtime), async (c) => {
    await jobs.dismiss(await openJob(runtime, c, 'owner'));
    return c.redirect(await access.link(pageCaller(c), '/jobs.html'), 303);
  });

  app.get('/jobs/:id/results', asOgc, async (c) => resultsAnswer(runtime, c, await openJob(runtime, c, 'secret')));

  app.get('/jobs/:id/logs', asOgc, async (c) => c.text(await jobs.log(await openJob(runtime, c, 'secret'))));

  app.get('/jobs/:id/log', asOgc, async (c) =>
    c.json({ timestamp: new Date(), log: await jobs.log(await openJob(runtime, c, 'secret')), links: [] }),
  );

  app.get('/jobs/:id/files', asOgc, async (c) => {
    const view = await openJob(runtime, c, 'id');
    const described = (await outputFiles(runtime, view)).map(async ({ name, mediaType, size }) => ({
      rel: 'item',
      href: await fileLink(runtime, view, name),
      type: mediaType,
      // As py-qgis-wps and as qjazz spell them.
      name,
      content_length: size,
      title: name,
      length: size,
    }));
    const files = await Promise.all(described);
    return c.json({ files, links: files });
  });

  app.get('/jobs/:id/files/:name{.+}', asOgc, download);
  app.get('/store/:id/:name{.+}', asOgc, download);
}
