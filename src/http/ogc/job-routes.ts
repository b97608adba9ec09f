import { Failure } from '../../common/failure.ts';
import { commaList } from '../../common/text.ts';
import { fileLink, type JobView, outputFile, statusDocument } from '../../jobs/documents.ts';
import { JOB_STATUSES } from '../../jobs/job.ts';
import type { JobFilter } from '../../jobs/store.ts';
import type { Runtime } from '../../runtime/runtime.ts';
import { type App, type AppContext, attachment, pageCaller } from '../context.ts';
import { FILE_POLICY } from '../guards.ts';
import { jobKeysOf, openJob, positiveInteger, streamOf } from '../job-requests.ts';
import { asPage, wantsHtml } from '../page.ts';
import { asOgc } from './exceptions.ts';
import { jobsPage } from './jobs-page.ts';
import { pageAsked, pageLinks } from './paging.ts';
import { resultsAnswer } from './results.ts';

function period(text: string | undefined): JobFilter['created'] {
  if (text === undefined) return undefined;
  const [from, to = from] = text.split('/').map((end) => (end === '' || end === '..' ? null : new Date(end)));
  if ([from, to].some((date) => date && !(Math.abs(date.getFullYear() - 2000) < 1000))) {
    throw new Failure('invalid_request', '"datetime" must be an ISO time, or two of them around a slash.');
  }
  return [from ?? null, to ?? null];
}

function filterOf(c: AppContext): Omit<JobFilter, 'limit' | 'offset'> {
  const list = (name: string): string[] | undefined => c.req.queries(name)?.flatMap(commaList);
  const seconds = (name: string): number | null => positiveInteger(name, c.req.query(name), 0) ?? null;
  const statuses = list('status')?.map((status) => (status === 'pending' ? 'accepted' : status));
  if (statuses?.some((status) => !(JOB_STATUSES as readonly string[]).includes(status))) {
    throw new Failure('invalid_request', `"status" must be among ${JOB_STATUSES.join(', ')}.`);
  }
  return {
    statuses: (list('type') ?? ['process']).includes('process') ? statuses : [],
    processIds: list('processID') ?? list('processId'),
    created: period(c.req.query('datetime')),
    seconds: [seconds('minDuration'), seconds('maxDuration')],
  };
}

/** What the client sent. A file is only named, since it is not kept. */
export function inputsDocument({ job }: JobView): Record<string, unknown> {
  const entries = Object.entries(job.request.inputs).map(([name, stored]) => {
    const values = stored.map((input) =>
      'value' in input ? input.value : 'href' in input ? { href: input.href } : { file: input.fileName },
    );
    return [name, values.length === 1 ? values[0] : values];
  });
  return Object.fromEntries(entries);
}

export function addJobRoutes(app: App, runtime: Runtime): void {
  const { jobs, access } = runtime;

  async function listed(c: AppContext) {
    const page = pageAsked(c, 100);
    const views = await jobs.list(c.var.caller, jobKeysOf(c), {
      ...filterOf(c),
      limit: page.limit + 1,
      offset: page.offset,
    });
    return { page, views: views.slice(0, page.limit), hasMore: views.length > page.limit };
  }

  async function download(c: AppContext): Promise<Response> {
    const view = await openJob(runtime, c, 'id');
    const file = (await jobs.files(view)).find(({ name }) => name === c.req.param('name'));
    if (!file) throw new Failure('not_found', 'The job has no file of that name.');
    const tag = `"${view.job.id}-${file.size}"`;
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
      : c.body(streamOf(outputFile(runtime, view.job, file.name)), 200, about);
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
    if (key === 'inputs') return c.json(inputsDocument(view));
    const more = details === 'true' ? { runConfig: { inputs: inputsDocument(view) }, expiresAt: view.job.expires } : {};
    return c.json({ ...(await statusDocument(runtime, view)), ...more });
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
    const described = (await jobs.files(view)).map(async ({ name, mediaType, size }) => ({
      ...{ rel: 'item', href: await fileLink(runtime, view, name), type: mediaType },
      // As py-qgis-wps and as qjazz spell them.
      ...{ name, content_length: size, title: name, length: size },
    }));
    const files = await Promise.all(described);
    return c.json({ files, links: files });
  });

  app.get('/jobs/:id/files/:name{.+}', asOgc, download);
  app.get('/store/:id/:name{.+}', asOgc, download);
}
