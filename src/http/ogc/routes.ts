import { Failure } from '../../common/failure.ts';
import { parseOrRefuse } from '../../common/schema-issues.ts';
import { jobLink, OGC_RELATIONS } from '../../jobs/documents.ts';
import { isFinished } from '../../jobs/job.ts';
import type { Runtime } from '../../runtime/runtime.ts';
import { parseJsonObject, readText } from '../body.ts';
import { type App, type AppContext, whileWanted } from '../context.ts';
import { accepted, positiveInteger, preferencesOf, reportApplied, submitJob } from '../job-requests.ts';
import { projectListPage } from '../map/pages.ts';
import { wantsHtml } from '../page.ts';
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
  ['self', '/', 'application/json', 'This page'],
  ['alternate', '/index.php/view/', 'text/html', 'The projects'],
  ['service-desc', '/api', OPENAPI_TYPE, 'The API'],
  [`${OGC_RELATIONS}conformance`, '/conformance', 'application/json', 'Conformance classes'],
  [`${OGC_RELATIONS}processes`, '/processes', 'application/json', 'Processes'],
  [`${OGC_RELATIONS}job-list`, '/jobs', 'application/json', 'Jobs'],
] as const;

async function execute(runtime: Runtime, c: AppContext): Promise<Response> {
  const processId = c.req.param('id') as string;
  // Before the body is read, so that a stranger cannot make the server hold one.
  await runtime.registry.find(c.var.caller, processId);
  const body = parseJsonObject((await readText(c, runtime.settings.limits)) || '{}');
  const { inputs, outputs, response, subscriber } = parseOrRefuse(
    executeSchema,
    body,
    (message) => new Failure('invalid_request', message),
  );
  const preferences = preferencesOf(c);
  const isAsync = preferences.has('respond-async') || preferences.has('delay');
  const waitSeconds = positiveInteger('wait', preferences.get('wait'), isAsync ? 0 : 1);
  const wanted = Object.entries(outputs ?? {}).map(([name, { transmissionMode }]) => [
    name,
    { asReference: transmissionMode === 'reference' },
  ]);
  let view = await submitJob(runtime, c, {
    processId,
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
  const { jobs } = runtime;
  view = await whileWanted(runtime, c, (signal) =>
    isAsync ? jobs.wait(view, (waitSeconds ?? 0) * 1000, signal) : jobs.waitForEnd(view, signal),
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
    const links = LANDING_LINKS.map(async ([rel, path, type, title]) => ({
      rel,
      type,
      title,
      href: await access.link(c.var.caller, path),
    }));
    return c.json({
      title: 'qgs-actions',
      description: 'Actions of QGIS projects, and other processes',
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
    const [all, { map }] = [await registry.list(caller), await access.subjectOf(caller)];
    const processes = all
      .slice(page.offset, page.offset + page.limit)
      .map((process) => summaryDocument(access, caller, process, map));
    const links = await pageLinks(access, c, '/processes', page, all.length > page.offset + page.limit);
    return c.json({ processes: await Promise.all(processes), links });
  });

  app.get('/processes/:id', asOgc, async (c) => {
    const { description, map } = await registry.find(c.var.caller, c.req.param('id'));
    return c.json(await descriptionDocument(access, c.var.caller, description, map));
  });

  app.post('/processes/:id/execution', asOgc, (c) => execute(runtime, c));
}
