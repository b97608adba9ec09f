import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { operator, runAction } from '../src/index.ts';
import { PUBLISHER } from './support/client.ts';
import { ASYNC, execute, executeXml, jobEnd } from './support/jobs.ts';
import { postgresUrl } from './support/needs.ts';
import { useSite } from './support/site.ts';

const MIB = 2 ** 20;
const LIMIT = 2 * MIB;

const peer = createServer((request, response) => response.end(`"${'x'.repeat(Number(request.url.slice(1)) - 2)}"`));
await once(peer.listen(0, '127.0.0.1'), 'listening');
afterAll(() => void peer.close().closeAllConnections());
const peerHost = `127.0.0.1:${peer.address().port}`;

const MODULE = `export default ({ registerProvider, z }) => registerProvider({ id: 'own', processes: [
  { id: 'fill', inputs: z.object({ size: z.int() }), outputs: z.object({ text: z.string() }),
    execute: ({ size }) => ({ text: 'x'.repeat(size) }) },
  { id: 'measure', inputs: z.object({ data: z.any() }), outputs: z.object({ size: z.int() }),
    execute: ({ data }) => ({ size: data.length }) },
] })`;

const site = useSite((own) => ({
  server: { workers: 1 },
  limits: { answer_bytes: LIMIT, features: 3 },
  processes: { modules: [own.write('module.mjs', MODULE)], allowed_hosts: [peerHost] },
}));
let project;

beforeAll(async () => {
  // Each function leaves a trace, and returns the stored text with its "@" replaced by "count" times "filler".
  await site.script(`
    CREATE TABLE calls (id serial PRIMARY KEY, size int);
    CREATE TABLE answer (text text, filler text, count int);
    CREATE FUNCTION stored(p json) RETURNS text LANGUAGE sql AS $$
      INSERT INTO calls DEFAULT VALUES;
      SELECT replace(text, '@', repeat(filler, count)) FROM answer $$;
    CREATE FUNCTION stored_twice(p json) RETURNS SETOF text LANGUAGE sql AS 'SELECT stored(p) FROM generate_series(1, 2)'`);
  const action = { scope: 'project', function: 'public.stored' };
  project = site.addProject({
    name: 'large',
    layers: [{ name: 'calls', geom: '' }],
    actions: [
      { ...action, name: 'get' },
      { ...action, name: 'twice', function: 'public.stored_twice' },
      { ...action, name: 'import', type: 'import', import: { layer: 'calls', target_fields: ['size'] } },
    ],
  });
});

async function setAnswer(text, count, filler = ' ') {
  await site.script('TRUNCATE calls, answer');
  await site.rows('INSERT INTO answer VALUES ($1, $2, $3)', [text, filler, count]);
}

const overWps = (client, inputs = {}, id = 'main.large:get') =>
  client.request('/ows/', { method: 'POST', body: executeXml(id, inputs) });

describe('a function’s result', () => {
  const EMPTY = '{"features":[]@}';
  const AT_LIMIT = LIMIT - EMPTY.length + 1;

  test('is accepted up to the limit', async () => {
    await setAnswer(EMPTY, AT_LIMIT);
    expect([(await project.click('get')).status, await site.count('calls')]).toEqual([200, 1]);
  });

  test('past the limit is rolled back, through every entrance', async () => {
    await setAnswer(EMPTY, AT_LIMIT + 1);
    const answers = [
      await project.click('get'),
      await project.upload('import', 'size\n1'),
      await execute(site, 'main.large:get', {}),
    ];
    for (const { status, text } of answers)
      expect([status, text]).toEqual([413, expect.stringContaining('[limits] answer_bytes')]);
    expect((await overWps(site)).text).toContain('FileSizeExceeded');
    expect(await site.count('calls')).toBe(0);
  });

  test('counts all its rows when it is a set', async () => {
    await setAnswer(EMPTY, AT_LIMIT);
    expect([(await project.click('twice')).status, await site.count('calls')]).toEqual([413, 0]);
  });

  const point = (x, properties = '{}') =>
    `{"type":"Feature","geometry":{"type":"Point","coordinates":[${x}, -1.5e1]},"properties":${properties}}`;
  const tricky = String.raw`{"message":"é \"], \\","id":12345678901234567890,"coordinates":[[99,99]],"a:b":{"c":[]}}`;
  const nested = `{"geometry":{"type":"GeometryCollection","bbox":[-50,-50,0,0],"geometries":[{"type":"LineString","coordinates":[[1,2,80],[ 3 , 4 ,90]]}]}}`;

  test.each([
    ['a collection', `{"type":"FeatureCollection","features":[ ${point(1, tricky)} ,@${nested}, {"geometry":null} ]}`],
    ['too many features', `{"features":[${[1, 2, 3, 4, 5].map((x) => point(x))}@]}`],
    ['one feature', ` ${point(7, `{"message":"Hello"@}`)}\n`],
    ['other members', '{"features":null,"crs":{"n":12345678901234567890},"links":1,"errors":"no",@"bbox":[0,0,1,1]}'],
  ])('that is large, and so is not parsed, gives the same answer: %s', async (_, text) => {
    await setAnswer(text, 0);
    const small = (await project.click('get')).body;
    expect(small.type).toBe('FeatureCollection');
    await setAnswer(text, MIB);
    expect((await project.click('get')).body).toEqual(small);
    expect((await execute(site, 'main.large:get', { response: 'document' })).body.result.value).toEqual(small);
    const request = { repository: 'main', project: 'large', name: 'get', caller: operator() };
    expect((await runAction(site.runtime, request)).features).toEqual(small.features);
  });

  test.each(['{"features":[1]@}', '{"features":7@}', '[@]', '{"features":[@', '{"errors":{"detail":"No"}@}'])(
    'that is large and wrong is refused: %s',
    async (text) => {
      await setAnswer(text, MIB);
      expect((await project.click('get')).body.errors.code).toBe('action_failed');
    },
  );
});

describe('a process', () => {
  test('may return up to the limit, and its large values stay out of the job’s record', async () => {
    const within = await execute(site, 'own:fill', { inputs: { size: LIMIT - 2 }, response: 'document' });
    expect(within.body.text).toHaveLength(LIMIT - 2);
    const past = await execute(site, 'own:fill', { inputs: { size: LIMIT - 1 } });
    expect([past.status, past.body.detail]).toEqual([413, expect.stringContaining('answer_bytes')]);

    const data = { length: 5, padding: 'y'.repeat(MIB) };
    const sent = await execute(site, 'own:measure', { inputs: { data } });
    expect(sent.text).toBe('5');
    expect((await site.request(`/jobs/${sent.headers.get('x-job-id')}?key=inputs`)).body).toEqual({ data });
    expect(await site.count('qgs_actions.jobs job WHERE length(job::text) > 20000')).toBe(0);
  });

  test('may read a reference up to the limit', async () => {
    const measure = (size) =>
      execute(site, 'own:measure', { inputs: { data: { href: `http://${peerHost}/${size}` } } });
    expect([(await measure(LIMIT)).text, (await measure(LIMIT + 1)).status]).toEqual([String(LIMIT - 2), 413]);
  });
});

describe.runIf(postgresUrl)('with the default limits and a heap of 384 MB', () => {
  let server;
  beforeAll(async () => {
    const limits = { answer_bytes: 64 * MIB, features: 10_000 };
    server = await site.spawnServer({ limits }, { env: { NODE_OPTIONS: '--max-old-space-size=384' } });
  });

  /** The test's own heap is spared too. */
  async function download(path, init = {}) {
    const response = await fetch(server.url + path, { headers: PUBLISHER, ...init });
    const bytes = Buffer.from(await response.arrayBuffer());
    return {
      status: response.status,
      mebibytes: Math.floor(bytes.length / MIB),
      start: bytes.toString('utf8', 0, 2000),
    };
  }
  const LINE = '{"features":[{"properties":{"name":"€"},"geometry":{"type":"LineString","coordinates":[@[3,4]]}}]}';

  test('a function’s result of 400 MB is refused', async () => {
    await setAnswer(LINE, 400_000, '[1,2],'.repeat(167));
    const { status } = await download(project.path('action/service', { name: 'get' }));
    expect([status, await site.count('calls')]).toEqual([413, 0]);
  });

  test('one of six million positions is sent, directly and by its job', async () => {
    await setAnswer(LINE, 6_000, '[1.5,2.25],'.repeat(1000));
    const whole = { status: 200, mebibytes: 62, start: expect.stringContaining('[1.5,2.25,3,4]') };
    expect(await download(project.path('action/service', { name: 'get' }))).toEqual(whole);
    const { jobID } = (await execute(server, 'main.large:get', {}, ASYNC)).body;
    await jobEnd(server, jobID);
    expect(await download(`/jobs/${jobID}/results`)).toEqual(whole);
    expect(await download(`/ows/?service=WPS&request=GetResults&uuid=${jobID}`)).toEqual(whole);
  });

  test('a request of millions of small parts is refused', async () => {
    const json = `{"name":"get","inputs":{"data":[${'{},'.repeat(10_000_000)}{}]}}`;
    for (const path of [project.path('action/service'), '/processes/own:measure/execution']) {
      expect((await download(path, { method: 'POST', body: json })).status).toBe(413);
    }
    const xml = await overWps(server, { data: ['<a/>'.repeat(7_000_000)] }, 'own:measure');
    expect(xml.text).toContain('FileSizeExceeded');
  });
});
