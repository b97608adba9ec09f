import { once } from 'node:events';
import { request } from 'node:http';
import { beforeAll, describe, expect, test } from 'vitest';
import { formOf, PUBLISHER } from './support/client.ts';
import { ASYNC, addWork, execute, executeXml, jobEnd } from './support/jobs.ts';
import { postgresUrl } from './support/needs.ts';
import { until } from './support/processes.ts';
import { useSite } from './support/site.ts';

const site = useSite({ server: { workers: 2 }, limits: { uploads: 6 } });
const IMPORT = 'main.work:import';
let work;
let rows = 0;
const newFile = () => `text,size\nrow,${++rows}`;

beforeAll(async () => {
  work = await addWork(site);
});

describe('the places for uploads', () => {
  let single;
  beforeAll(async () => {
    single = await site.serve({ server: { workers: 0 }, limits: { uploads: 1 } });
  });

  async function statusOfEachRoute() {
    const post = (path, body) => single.request(path, { method: 'POST', body });
    const answers = [
      await post(work.path('action/service'), formOf({ name: 'import' }, newFile())),
      await post(work.path('action/preview'), formOf({ name: 'import' }, newFile())),
      await execute(single, IMPORT, { inputs: { file: newFile() } }, ASYNC),
      await post(
        '/ows/',
        executeXml(IMPORT, { file: newFile() }, '<wps:ResponseDocument storeExecuteResponse="true"/>'),
      ),
    ];
    return answers.map(({ status }) => status);
  }

  const PART = '--cut\r\nContent-Disposition: form-data; name="file"; filename="a.csv"\r\n\r\ntext,size\n';
  test.each([
    ['the action route', () => work.path('action/service'), 'multipart/form-data; boundary=cut', PART],
    ['OGC API', () => `/processes/${IMPORT}/execution`, 'application/json', '{"inputs":'],
    ['WPS', () => '/ows/', 'text/xml', '<wps:Execute'],
  ])('are shared by all routes: a slow upload to %s takes one', async (_, path, type, start) => {
    const slow = request(single.url + path(), { method: 'POST', headers: { ...PUBLISHER, 'Content-Type': type } });
    slow.on('error', () => {}).write(start);
    const probe = async () => (await execute(single, IMPORT, { inputs: { file: 'x', wkt: 'nowhere' } }, ASYNC)).status;
    await until(async () => (await probe()) === 503);
    expect(await statusOfEachRoute()).toEqual([503, 503, 503, 503]);
    expect((await execute(single, 'main.work:note', {}, ASYNC)).status).toBe(201);
    slow.destroy();
    await until(async () => (await probe()) === 400);
    expect(await statusOfEachRoute()).toEqual([200, 200, 201, 200]);
  });
});

test('visitors who send slowly cannot take the places of users', async () => {
  const slow = Array.from({ length: 6 }, () => request(`${site.url}/ows/`, { method: 'POST' }).on('error', () => {}));
  for (const sent of slow) sent.write('<wps:Execute');
  await Promise.all(slow.map((sent) => once(sent, 'socket').then(([socket]) => once(socket, 'connect'))));
  await site.request('/health');
  const large = { method: 'POST', headers: {}, body: ' '.repeat(100_000) };
  await until(async () => (await site.request('/ows/', large)).status === 503);
  expect((await work.upload('import', newFile())).status).toBe(200);
  for (const sent of slow) sent.destroy();
});

describe.runIf(postgresUrl)('imports that wait for a locked row', () => {
  let locked;
  beforeAll(async () => {
    const settings = {
      import_type: 'upsert',
      unique_id_field: 'id',
      duplicate_check_fields: ['id'],
      target_fields: ['id', 'size'],
    };
    locked = await site.importer('id int PRIMARY KEY, size int', settings);
    await locked.import('id,size\n1,0');
    await until(async () => (await site.count('qgs_actions.jobs WHERE finished IS NULL')) === 0);
  });

  function whileLocked(steps) {
    return site.database.transaction({}, async (transaction) => {
      await transaction.query(`SELECT FROM ${locked.table} FOR UPDATE`);
      return steps();
    });
  }

  test('leave places and connections for other tables, and go on afterwards', async () => {
    const waiting = await whileLocked(async () => {
      const answers = [];
      for (let size = 1; size <= 6; size++) answers.push(locked.import(`id,size\n1,${size}`));
      await until(() => site.database.usage().waiting === 4);
      expect((await work.upload('import', newFile())).status).toBe(200);
      expect((await locked.import('id,size\n1,7')).body.errors.detail).toContain('waiting for this layer');
      return answers;
    });
    expect((await Promise.all(waiting)).map(({ status }) => status)).toEqual(Array(6).fill(200));
  });

  test('leave a worker for the jobs of other tables', async () => {
    const waiting = await whileLocked(async () => {
      const ids = [];
      for (let size = 11; size <= 15; size++)
        ids.push((await locked.import(`id,size\n1,${size}`, { headers: ASYNC })).body.jobID);
      await until(async () => (await site.count("qgs_actions.jobs WHERE status = 'running'")) === 2);
      expect((await execute(site, IMPORT, { inputs: { file: newFile() } }, PUBLISHER, '?TIMEOUT=30')).status).toBe(200);
      expect(await site.count("qgs_actions.jobs WHERE status = 'accepted'")).toBe(3);
      return ids;
    });
    for (const id of waiting) expect((await jobEnd(site, id)).status).toBe('successful');
  });
});
