import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { packagePath } from '../src/common/package-path.ts';
import { ADMIN, as, PUBLISHER } from './support/client.ts';
import { ASYNC, addWork, execute, jobEnd, jobReaches } from './support/jobs.ts';
import { hasSharedFiles, postgresUrl } from './support/needs.ts';
import { jsonErrors } from './support/ogc-schemas.ts';
import { until } from './support/processes.ts';
import { useSite } from './support/site.ts';

/** Two servers of our own: one that the settings allow, and one that they do not. */
async function peer() {
  const seen = [];
  const server = createServer(async (request, response) => {
    seen.push({ path: request.url, body: await text(request) });
    if (request.url === '/stall') return;
    if (request.url.startsWith('/to/')) response.writeHead(302, { Location: decodeURIComponent(request.url.slice(4)) });
    response.end(request.url === '/large' ? 'x'.repeat(2000) : 'text,size\nfetched,1');
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  afterAll(() => void server.close().closeAllConnections());
  return { seen, host: `127.0.0.1:${server.address().port}`, url: `http://127.0.0.1:${server.address().port}` };
}
const [allowed, foreign] = [await peer(), await peer()];

const MODULE = `export default ({ registerProvider, z }) => {
  const plain = { inputs: z.object({}), outputs: z.object({ n: z.number() }) };
  registerProvider({ id: 'inner', processes: [{ ...plain, id: 'seven', execute: () => ({ n: 7 }) }] }, false);
  registerProvider({ id: 'outer', processes: [
    { ...plain, id: 'call', execute: (_, context) => context.run('inner:seven', {}) },
    { ...plain, id: 'hidden', hidden: true, execute: () => ({ n: 1 }) },
    { ...plain, id: 'wrong', execute: () => ({ n: 'one' }) },
    { ...plain, id: 'spin', execute(_, context) { context.progress(40, 'Spinning'); for (;;); } },
  ] });
}`;

const site = useSite((own) => ({
  server: { workers: 2 },
  processes: {
    modules: [packagePath('examples/text-provider.mjs'), own.write('module.mjs', MODULE)],
    ...{ allowed_hosts: [allowed.host], fetch_bytes: 1000, fetch_seconds: 3 },
  },
}));
const NOTE = 'main.work:note';
const IMPORT = 'main.work:import';
let project;

beforeAll(async () => {
  project = await addWork(site);
});

const notes = (value) => site.count(`notes WHERE text = '${value}'`);

describe('OGC API - Processes', () => {
  test.runIf(hasSharedFiles())('answers in the standard’s schemas', async () => {
    const started = await execute(site, 'text:number-lines', { inputs: { text: 'a\nb' } }, ASYNC);
    const action = await execute(site, NOTE, { response: 'document' });
    const get = async (path) => (await site.request(path)).body;
    const documents = [
      ['landingPage', await get('/')],
      ['confClasses', await get('/conformance')],
      ['processList', await get('/processes/')],
      ['process', await get(`/processes/${IMPORT}`)],
      ['process', await get(`/processes/${NOTE}`)],
      ['process', await get('/processes/text:number-lines')],
      ['statusInfo', started.body],
      ['statusInfo', await jobEnd(site, started.body.jobID)],
      ['results', await get(`/jobs/${started.body.jobID}/results`)],
      ['results', action.body],
      ['jobList', await get('/jobs')],
      ['exception', await get('/processes/none')],
    ];
    expect(documents.flatMap(([name, document]) => jsonErrors(name, document).map((error) => [name, error]))).toEqual(
      [],
    );
    expect(jsonErrors('statusInfo', { jobID: 'x' })).not.toEqual([]);
  });

  test('lists what the caller may run, with escaped names, by service and by page', async () => {
    const ids = async (query, headers) =>
      (await site.request(`/processes${query}`, { headers })).body.processes.map(({ id }) => id);
    expect(await ids('', {})).toEqual([NOTE, 'text:number-lines', 'outer:call', 'outer:wrong', 'outer:spin']);
    expect(await ids('?service=main')).toEqual([NOTE, IMPORT, 'main.work:slow~2Eimport']);
    const { links } = (await site.request('/processes?limit=1')).body;
    expect(await ids(new URL(links.find(({ rel }) => rel === 'next').href).search)).toEqual([IMPORT]);
  });

  test('answers raw, as a document, by reference and as multipart', async () => {
    const raw = await execute(site, NOTE, { inputs: { text: 'raw' } });
    expect([raw.headers.get('content-type'), raw.body.features[0].properties.text]).toEqual([
      'application/geo+json',
      'raw',
    ]);
    expect(raw.headers.get('link')).toContain('rel="monitor"');
    const byReference = await execute(site, NOTE, {
      response: 'document',
      outputs: { result: { transmissionMode: 'reference' } },
    });
    expect((await site.request(byReference.body.result.href, { headers: {} })).body.type).toBe('FeatureCollection');
    const inputs = { text: { value: btoa('a\nb'), encoding: 'base64' }, first: '5' };
    expect((await execute(site, 'text:number-lines', { inputs, outputs: { count: {} } })).text).toBe('2');
    const both = await execute(site, 'text:number-lines', { inputs });
    expect([both.headers.get('content-type'), both.text]).toEqual([
      expect.stringMatching(/^multipart\/related/),
      expect.stringContaining('5: a\n6: b'),
    ]);
    expect((await site.request(`/jobs/${both.headers.get('x-job-id')}/logs`)).text).toContain('Read 2 lines');
  });

  test.each([
    [NOTE, { seconds: 'soon' }],
    [NOTE, { seconds: 601 }],
    [NOTE, { second: 1 }],
    [NOTE, { wkt: 'nowhere' }],
    [IMPORT, {}],
    ['text:number-lines', { text: 'a', separator: '!' }],
    ['text:number-lines', { text: { value: '%%', encoding: 'base64' } }],
  ])('refuses %s with %j before making a job', async (id, inputs) => {
    const { status, headers } = await execute(site, id, { inputs }, ASYNC);
    expect([status, headers.get('x-job-id')]).toEqual([400, null]);
  });

  test('the OpenAPI document names the action routes, and only routes that exist', async () => {
    const { paths } = (await site.request('/api')).body;
    expect(paths).toHaveProperty(['/index.php/action/service', 'post']);
    for (const [path, methods] of Object.entries(paths)) {
      for (const method of Object.keys(methods))
        expect((await site.request(path, { method })).text).not.toContain('nothing at this address');
    }
  });
});

describe('modules', () => {
  test('keep hidden processes for themselves, and have their outputs checked', async () => {
    expect((await execute(site, 'outer:call', {})).text).toBe('7');
    expect([(await execute(site, 'outer:hidden', {})).status, (await execute(site, 'inner:seven', {})).status]).toEqual(
      [404, 404],
    );
    expect((await execute(site, 'outer:wrong', {})).body.detail).toContain('Its outputs are wrong');
  });

  test('can be stopped in an endless loop, while the server goes on', async () => {
    const { jobID } = (await execute(site, 'outer:spin', {}, ASYNC)).body;
    await until(async () => (await site.request(`/jobs/${jobID}`)).body.progress === 40);
    expect((await site.request(`/jobs/${jobID}/results`)).body.type).toMatch(/result-not-ready$/);
    expect((await site.request(`/jobs/${jobID}`, { method: 'DELETE' })).body.status).toBe('dismissed');
  });
});

describe('a job', () => {
  test('is made by the action route on request, and gives that route’s answer', async () => {
    const outcome = async (file) => {
      const { status, headers, body } = await project.upload('import', file, { headers: ASYNC, fileName: 'notes.csv' });
      expect([status, headers.get('preference-applied')]).toEqual([201, 'respond-async']);
      return [(await jobEnd(site, body.jobID)).status, await site.request(`/jobs/${body.jobID}/results`)];
    };
    expect(await outcome('text,size\nqueued,1')).toMatchObject([
      'successful',
      { status: 200, body: { report: { inserted: 1 } } },
    ]);
    expect(await outcome('text,size\nqueued,x')).toMatchObject([
      'failed',
      { status: 422, body: { report: { status: 'rejected' } } },
    ]);
    expect((await project.get('action/imports')).body.imports[0].file_name).toBe('notes.csv');
  });

  test('past its time limit is stopped and rolled back, and leaves no query running', async () => {
    const { status } = await execute(site, NOTE, { inputs: { text: 'late', seconds: 60 } }, PUBLISHER, '?TIMEOUT=2');
    expect([status, await notes('late')]).toEqual([504, 0]);
    await until(
      async () =>
        (await site.count("pg_stat_activity WHERE wait_event = 'PgSleep' AND datname = current_database()")) === 0,
      6000,
    );
  });

  test('that is dismissed while it writes is rolled back, also for a local account', async () => {
    await site.runtime.accounts.add('lea', ['publishers'], 'a long password');
    const headers = { Authorization: `Basic ${btoa('lea:a long password')}` };
    const { jobID } = (
      await project.upload('slow.import', 'text,size\ndismissed,1', {
        headers: { ...headers, Prefer: 'respond-async' },
      })
    ).body;
    await until(async () => (await site.request(`/jobs/${jobID}`, { headers })).body.message === 'Writing the rows');
    expect((await site.request(`/jobs/${jobID}`, { method: 'DELETE', headers })).body.status).toBe('dismissed');
    expect(await notes('dismissed')).toBe(0);
  });

  test.runIf(postgresUrl)('can be dismissed through another server', async () => {
    const other = await site.serve({ server: { workers: 0 } });
    const { jobID } = (await execute(other, NOTE, { inputs: { text: 'afar', seconds: 60 } }, ASYNC)).body;
    await jobReaches(other, jobID, 'running');
    expect((await other.request(`/jobs/${jobID}`, { method: 'DELETE' })).body.status).toBe('dismissed');
    expect(await notes('afar')).toBe(0);
  });

  test('expires, and frees its storage', async () => {
    const id = (await execute(site, NOTE, {}, { ...PUBLISHER, Prefer: 'x-expire=2' })).headers.get('x-job-id');
    await sleep(2100);
    expect((await site.request(`/jobs/${id}/results`)).status).toBe(404);
    await until(async () => (await site.count(`qgs_actions.job_files WHERE job_id = '${id}'`)) === 0);
  });

  test('is refused when the queue is full, and checks its rights again when it starts', async () => {
    const small = await site.serve({ server: { workers: 0 }, jobs: { queue_size: 1 } });
    await site.runtime.accounts.add('max', ['publishers'], 'a long password');
    const headers = { Authorization: `Basic ${btoa('max:a long password')}`, Prefer: 'delay=6' };
    const { jobID } = (await execute(small, IMPORT, { inputs: { file: 'text,size\nrevoked,1' } }, headers)).body;
    const second = await execute(small, NOTE, {}, ASYNC);
    expect([second.status, second.headers.get('retry-after')]).toEqual([503, '5']);
    await site.runtime.accounts.add('max', [], 'a long password', { replace: true });
    await until(
      async () => (await site.request(`/jobs/${jobID}`, { headers: ADMIN })).body.exception?.code === 'forbidden',
    );
    expect(await notes('revoked')).toBe(0);
  });

  test('belongs to its realm when anonymous; its secret reads it but changes nothing', async () => {
    const { headers, body } = await execute(site, NOTE, {}, { Prefer: 'respond-async' });
    const realm = { 'X-Job-Realm': headers.get('x-job-realm') };
    const status = async (path, given, method) => (await site.request(path, { headers: given, method })).status;
    await until(async () => (await status(`/jobs/${body.jobID}/results`, realm)) === 200);
    expect((await site.request('/jobs', { headers: realm })).body.jobs).toHaveLength(1);
    expect((await site.request('/jobs', { headers: {} })).body.jobs).toEqual([]);
    expect([
      await status(`/jobs/${body.jobID}`, { 'X-Job-Realm': 'another-realm' }),
      await status(`/jobs/${body.jobID}`, as('eve')),
    ]).toEqual([401, 403]);
    expect([await status(headers.get('location'), {}), await status(headers.get('location'), {}, 'DELETE')]).toEqual([
      200, 401,
    ]);

    const relay = await site.serve({ server: { workers: 0 }, jobs: { open_by_id: true } });
    const byId = (path) => relay.request(path, { headers: {} });
    expect((await byId(`/jobs/${body.jobID}/files/result.json`)).status).toBe(200);
    expect((await byId(`/status/${body.jobID}`)).text).not.toMatch(new RegExp(`secret|${realm['X-Job-Realm']}`));
    expect((await byId(`/jobs/${body.jobID}/logs`)).status).toBe(401);
    expect([await status(`/jobs/${body.jobID}`, realm, 'DELETE'), await status(`/jobs/${body.jobID}`, realm)]).toEqual([
      200, 404,
    ]);
  });
});

describe('references and subscribers', () => {
  const importFrom = (href, more) => execute(site, IMPORT, { inputs: { file: { href } }, ...more });

  test('reach an allowed host, also through a redirect', async () => {
    const answer = await importFrom(`${allowed.url}/to/%2Frows.csv`, {
      subscriber: { successUri: `${allowed.url}/done` },
    });
    expect(answer.body.report.inserted).toBe(1);
    const told = await until(() => allowed.seen.find(({ path }) => path === '/done'));
    expect(JSON.parse(told.body).result.value.report.inserted).toBe(1);
  });

  test('reach nothing else, and only within the limits', async () => {
    const answers = [
      await importFrom(foreign.url),
      await importFrom(`${allowed.url}/to/${encodeURIComponent(foreign.url)}`),
      await importFrom(`file://${site.write('own.csv', 'text,size\nlocal,1')}`),
      await importFrom(allowed.url, { subscriber: { failedUri: foreign.url } }),
      await importFrom(`${allowed.url}/stall`),
      await importFrom(`${allowed.url}/large`),
    ];
    expect(answers.map(({ status }) => status)).toEqual([400, 400, 400, 400, 400, 413]);
    expect(foreign.seen).toEqual([]);
  });
});
