import { Failure } from '../../common/failure.ts';
import { parseOrFail } from '../../common/schema-issues.ts';
import { type JobView, jobLink, OGC_RELATIONS } from '../../jobs/documents.ts';
import { isFinished } from '../../jobs/job.ts';
import type { UploadPlace } from '../../jobs/uploads.ts';
import { phrase } from '../../messages/phrase.ts';
import { render } from '../../messages/render.ts';
import type { Runtime } from '../../runtime/runtime.ts';
import { countLargeBody, parseJsonObject, readText } from '../body.ts';
import { type App, type AppContext, whileWanted } from '../context.ts';
import { accepted, positiveInteger, preferencesOf, reportApplied, submitJob } from '../job-requests.ts';
import { projectListPage } from '../map/pages.ts';
import { wantsHtml } from '../page.ts';
import { readerOf } from '../reader.ts';
import { descriptionDocument, summaryDocument } from './descriptions.ts';
import { asOgc } from './exceptions.ts';
import { executeSchema, givenInputs } from './execute-request.ts';
import { OPENAPI_TYPE, openApiDocument } from './openapi.ts';
import { pageAsked, pageLinks } from './paging.ts';
import { resultsAnswer } from './results.ts';

const CONFORMANCE = ['core', 'ogc-process-description', 'json', 'oas30', 'job-list', 'callback', 'dismiss'].map(
  (name) => `http://www.opengis.net/spec/ogcapi-processes-1/1.0/conf/${name}`,
);

const LANDING_LINKS = [
  { rel: 'self', path: '/', title: phrase('http.landing.self') },
  { rel: 'alternate', path: '/index.php/view/', type: 'text/html', title: phrase('http.landing.projects') },
  { rel: 'service-desc', path: '/api', type: OPENAPI_TYPE, title: phrase('http.landing.api') },
  { rel: `${OGC_RELATIONS}conformance`, path: '/conformance', title: phrase('http.landing.conformance') },
  { rel: `${OGC_RELATIONS}processes`, path: '/processes', title: phrase('http.landing.processes') },
  { rel: `${OGC_RELATIONS}job-list`, path: '/jobs', title: phrase('jobs.page.title') },
];

/** `waitSeconds` is the time limit of a synchronous job. For another, it is how long to wait before answering. */
function timingOf(c: AppContext): { isAsync: boolean; waitSeconds?: number } {
  const preferences = preferencesOf(c);
  const isAsync = preferences.has('respond-async') || preferences.has('delay');
  return { isAsync, waitSeconds: positiveInteger('wait', preferences.get('wait'), isAsync ? 0 : 1) };
}

async function submit(runtime: Runtime, c: AppContext, uploadPlace: UploadPlace): Promise<JobView> {
  const processId = c.req.param('id') as string;
  // Before the body is read, so that a stranger cannot make the server hold one.
  await runtime.registry.find(c.var.caller, processId);
  countLargeBody(c, uploadPlace);
  const body = parseJsonObject((await readText(c, runtime.settings.limits)) || '{}');
  const { inputs, outputs, response, subscriber } = parseOrFail(
    executeSchema,
    body,
    (message) => new Failure('invalid_request', message),
  );
  const { isAsync, waitSeconds } = timingOf(c);
  const wanted = Object.entries(outputs ?? {}).map(([name, { transmissionMode }]) => [
    name,
    { asReference: transmissionMode === 'reference' },
  ]);
  return submitJob(runtime, c, {
    processId,
    uploadPlace,
    inputs: (description) => givenInputs(inputs, description),
    subscriber: subscriber ?? undefined,
    timeoutSeconds: isAsync ? undefined : waitSeconds,
    form: {
      protocol: 'ogc',
      isAsync,
      isRaw: response === undefined ? !isAsync : response === 'raw',
      outputs: wanted.length > 0 ? Object.fromEntries(wanted) : undefined,
      tag: c.req.query('tag')?.slice(0, 36),
    },
  });
}

async function execute(runtime: Runtime, c: AppContext): Promise<Response> {
  const { jobs, uploads } = runtime;
  const submitted = await uploads.during((uploadPlace) => submit(runtime, c, uploadPlace));
  const { isAsync, waitSeconds = 0 } = timingOf(c);
  const view = await whileWanted(runtime, c, (signal) =>
    isAsync ? jobs.wait(submitted, waitSeconds * 1000, signal) : jobs.waitForEnd(submitted, signal),
  );
  if (!isFinished(view.job)) return accepted(runtime, c, view);
  reportApplied(c, false);
  c.header('Link', `<${await jobLink(runtime, view, `/jobs/${view.job.id}`)}>; rel="monitor"`);
  return resultsAnswer(runtime, c, view);
}

export function addOgcRoutes(app: App, runtime: Runtime): void {
  const { access, registry } = runtime;

  app.get('/', asOgc, async (c) => {
    if (wantsHtml(c)) return projectListPage(runtime, c);
    const reader = readerOf(c);
    const links = LANDING_LINKS.map(async ({ rel, path, type = 'application/json', title }) => ({
      rel,
      type,
      title: render(title, reader),
      href: await access.link(c.var.caller, path),
    }));
    return c.json({
      title: 'qgs-actions',
      description: render(phrase('http.about'), reader),
      links: await Promise.all(links),
    });
  });

  app.get('/conformance', (c) => c.json({ conformsTo: CONFORMANCE }));

  app.get('/api', async (c) =>
    c.json(openApiDocument(await access.link(c.var.caller, '/')), 200, { 'Content-Type': OPENAPI_TYPE }),
  );

  app.get('/services', asOgc, async (c) => {
    const usable = new Set((await registry.list(c.var.caller)).map(({ service }) => service));
    const services = registry.services
      .filter(({ name }) => usable.has(name))
      .map(async ({ name, title }) => {
        const href = await access.link(c.var.caller, '/processes', { service: name, query: { service: name } });
        return { name, title, links: [{ rel: `${OGC_RELATIONS}processes`, type: 'application/json', href }] };
      });
    return c.json({ services: await Promise.all(services) });
  });

  app.get('/processes', asOgc, async (c) => {
    const { caller } = c.var;
    const page = pageAsked(c, 1000);
    const all = await registry.list(caller);
    const { map } = await access.subjectOf(caller);
    const processes = all
      .slice(page.offset, page.offset + page.limit)
      .map((process) => summaryDocument(access, caller, process, map));
    const links = await pageLinks(access, c, '/processes', page, all.length > page.offset + page.limit);
    return c.json({ processes: await Promise.all(processes), links });
  });

  app.get('/processes/:id', asOgc, async (c) => {
    const { description, map } = await registry.find(c.var.caller, c.req.param('id'));
    return c.json(await descriptionDocument(access, c.var.caller, readerOf(c), description, map));
  });

  app.post('/processes/:id/execution', asOgc, (c) => execute(runtime, c));
}
