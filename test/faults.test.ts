import { once } from 'node:events';
import { mkdirSync, readdirSync, readlinkSync } from 'node:fs';
import { Agent, request } from 'node:http';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { postgresProgram, startCluster } from '../scripts/cluster.mjs';
import { clientOf, PUBLISHER } from './support/client.ts';
import { ASYNC, addWork, execute, jobEnd } from './support/jobs.ts';
import { available, postgresUrl } from './support/needs.ts';
import { COMMAND, launch, listening, until } from './support/processes.ts';
import { openSite } from './support/site.ts';

const NOTE = 'main.work:note';
const fileOf = (text, rows, first = 0) =>
  `text,size\n${Array.from({ length: rows }, (_, at) => `${text},${first + at}`).join('\n')}`;
const work = (client) => client.project('main', 'work');

async function prepare(changes, serverUrl) {
  const site = await openSite(changes, serverUrl);
  onTestFinished(() => site.close());
  await addWork(site);
  site.temporary = join(site.folder, 'tmp');
  mkdirSync(site.temporary);
  site.start = (settings) => site.spawnServer(settings, { env: { TMPDIR: site.temporary } });
  await site.cli(['migrate']);
  return site;
}

const sleepers = (site) => site.count("pg_stat_activity WHERE wait_event = 'PgSleep' AND datname = current_database()");

/** The table holds all of each import or none of it, the history agrees, and nothing is left behind. */
async function expectWhole(site, server) {
  await until(async () => (await site.count("pg_class WHERE relpersistence = 't' AND relname LIKE 'qgs%'")) === 0);
  const [{ stored, recorded }] = await site.rows(`SELECT
    (SELECT json_object_agg(id, count ORDER BY id) FROM (SELECT import_metadata ->> 'import_id' AS id, count(*) FROM notes GROUP BY 1) n WHERE id IS NOT NULL) AS stored,
    (SELECT json_object_agg(id, report -> 'rows' ORDER BY id) FROM qgs_actions.imports) AS recorded`);
  expect(stored).toEqual(recorded);
  expect(readdirSync(site.temporary)).toEqual([]);
  expect(
    (
      await until(
        async () =>
          (await work(server).click('note')).status === 200 &&
          work(server).upload('import', fileOf(crypto.randomUUID(), 1)),
      )
    ).status,
  ).toBe(200);
}

test('a client that drops its upload leaves nothing, not even an open file', async () => {
  const site = await prepare();
  const server = await site.start();
  const openUploads = () =>
    readdirSync(`/proc/${server.child.pid}/fd`).filter((fd) => {
      try {
        return readlinkSync(`/proc/${server.child.pid}/fd/${fd}`).startsWith(site.temporary);
      } catch {
        return false;
      }
    }).length;
  const headers = { ...PUBLISHER, 'Content-Type': 'multipart/form-data; boundary=cut' };
  const upload = request(server.url + work(server).path('action/service', { name: 'import' }), {
    method: 'POST',
    headers,
  }).on('error', () => {});
  upload.write(
    `--cut\r\nContent-Disposition: form-data; name="file"; filename="a.csv"\r\n\r\n${fileOf('dropped', 20_000)}`,
  );
  await until(() => openUploads() === 1);
  upload.destroy();
  await until(() => openUploads() === 0);
  expect(await site.count('notes')).toBe(0);
  await expectWhole(site, server);
});

test('a slow client hears why its body was refused, and can use its connection again', async () => {
  const site = await prepare({ limits: { file_bytes: 100_000, request_bytes: 100_000 } });
  const form = { 'Content-Type': 'multipart/form-data; boundary=cut' };
  const start = `--cut\r\nContent-Disposition: form-data; name="file"; filename="a.csv"\r\n\r\n${fileOf('a', 60_000)}`;
  async function refusal(headers) {
    const agent = new Agent({ keepAlive: true, maxSockets: 1 });
    onTestFinished(() => agent.destroy());
    const sent = request(site.url + work(site).path('action/service'), { method: 'POST', agent, headers });
    const answer = once(sent, 'response').then(([response]) => json(response));
    sent.write(start);
    await sleep(1000);
    sent.end(start);
    await once(sent, 'close');
    const next = request(`${site.url}/health`, { agent }).end();
    const [{ statusCode }] = await once(next, 'response');
    return [(await answer).errors.code, statusCode, next.reusedSocket];
  }
  const refusals = await Promise.all([
    refusal(form),
    refusal({ ...form, ...PUBLISHER }),
    refusal({ ...form, ...PUBLISHER, 'Content-Length': start.length * 2 }),
    refusal({ 'Content-Type': 'application/json' }),
  ]);
  expect(refusals).toEqual(
    ['unauthenticated', 'limit_exceeded', 'limit_exceeded', 'limit_exceeded'].map((code) => [code, 200, true]),
  );
});

test('running out of temporary space is a clear refusal', async () => {
  const site = await prepare();
  const config = site.writeSettings({ log_level: 'info' });
  // A limit on the size of files fails a write as a full disk does.
  const command = [
    '-c',
    'trap "" XFSZ; ulimit -f 100; exec "$@"',
    'sh',
    process.execPath,
    COMMAND,
    'serve',
    '-c',
    config,
  ];
  const launched = await listening(launch('sh', command, { env: { TMPDIR: site.temporary } }));
  onTestFinished(() => launched.stop('SIGKILL'));
  const server = clientOf(launched.url);
  const { status, headers, body } = await work(server).upload('import', fileOf('too much', 30_000));
  expect([status, headers.get('retry-after'), body.errors.code]).toEqual([503, '5', 'storage_full']);
  await expectWhole(site, server);
});

test('ten overlapping imports each go in whole or not at all', async () => {
  const site = await prepare();
  const answers = await Promise.all(
    Array.from({ length: 10 }, (_, at) => work(site).upload('import', fileOf('overlap', 1000, at * 500))),
  );
  const imported = answers.filter(({ status }) => status === 200).length;
  expect([imported >= 4, answers.filter(({ status }) => status === 422).length]).toEqual([true, 10 - imported]);
  expect(await site.rows('SELECT count(*)::int AS rows, count(DISTINCT size)::int AS sizes FROM notes')).toEqual([
    { rows: imported * 1000, sizes: imported * 1000 },
  ]);
  await expectWhole(site, site);
});

test.skipIf(postgresUrl)(
  'the embedded database survives kill -9 of its holder in the middle of an import',
  async () => {
    const site = await prepare();
    await site.runtime.close();
    const settings = { server: { workers: 1 }, jobs: { lost_after_seconds: 2 } };
    const first = await site.start(settings);
    await work(first).upload('import', fileOf('kept', 10));
    const { jobID } = (
      await work(first).upload('slow.import', fileOf('twice', 10), { headers: ASYNC, options: { seconds: 3 } })
    ).body;
    await until(async () => (await first.request(`/jobs/${jobID}`)).body.message === 'Writing the rows');
    await first.stop('SIGKILL');
    Object.assign(site, await site.serve(settings));
    expect((await jobEnd(site, jobID)).status).toBe('successful');
    expect([await site.count("notes WHERE text = 'kept'"), await site.count("notes WHERE text = 'twice'")]).toEqual([
      10, 10,
    ]);
    await expectWhole(site, site);
  },
);

describe.runIf(postgresUrl)('on PostgreSQL', () => {
  test('kill -9 at any point of an import', async () => {
    const site = await prepare();
    let server = await site.start();
    const began = Date.now();
    await work(server).upload('import', fileOf('timed', 60_000));
    const duration = Date.now() - began;
    for (const share of [0.05, 0.23, 0.41, 0.62, 0.78, 0.93]) {
      const answer = work(server)
        .upload('import', fileOf(`killed at ${share}`, 60_000))
        .catch(() => {});
      await sleep(duration * share);
      await Promise.all([server.stop('SIGKILL'), answer]);
      server = await site.start();
      await expectWhole(site, server);
    }
    expect(await site.count("qgs_actions.imports WHERE report ->> 'rows' = '60000'")).toBeLessThan(7);
  });

  test.runIf(available(postgresProgram('initdb'), 'PostgreSQL’s programs'))('a crash of the database', async () => {
    const cluster = await startCluster({ fsync: 'off' });
    onTestFinished(() => cluster.remove());
    const site = await prepare({ server: { workers: 1 } }, cluster.url);
    const answer = work(site).upload('slow.import', fileOf('crashed', 100));
    await until(() => sleepers(site));
    cluster.crash();
    expect([(await answer).status, (await work(site).click('note')).headers.get('retry-after')]).toEqual([503, '5']);
    cluster.start();
    await expectWhole(site, site);
    expect([await site.count("notes WHERE text = 'crashed'"), (await execute(site, NOTE, {})).status]).toEqual([
      0, 200,
    ]);
  });

  test('an exhausted pool answers 503, and imports leave connections for clicks', async () => {
    const site = await prepare();
    const small = await site.serve({ limits: { pool_size: 4, pool_wait_seconds: 2 } });
    const leaving = new AbortController();
    // It takes two tables to fill the connections for long work.
    const slow = { function: 'public.note', options: { seconds: 60 } };
    const other = await site.importer(
      'id serial PRIMARY KEY, text text, size int',
      { target_fields: ['text', 'size'] },
      { action: slow },
    );
    const imports = Array.from({ length: 4 }, (_, at) => [
      work(small).upload('slow.import', fileOf(`slow ${at}`, 1), { signal: leaving.signal }),
      small.project('main', other.name).upload('import', fileOf(`slow ${at}`, 1), { signal: leaving.signal }),
    ])
      .flat()
      .map((answer) => answer.catch(() => {}));
    await until(async () => (await sleepers(site)) && small.database.usage().waiting === 6);
    expect((await work(small).click('note')).status).toBe(200);
    const clicks = await Promise.all([1, 2, 3].map(() => work(small).click('note', { options: { seconds: 4 } })));
    expect(clicks.map(({ status, headers }) => [status, headers.get('retry-after')]).sort()).toEqual([
      [200, null],
      [200, null],
      [503, '5'],
    ]);
    leaving.abort();
    await Promise.all(imports);
    await expectWhole(site, small);
  });

  test('SIGTERM under load finishes what is short, and rolls back what is long', async () => {
    const site = await prepare();
    const server = await site.start();
    const long = work(server).upload('slow.import', fileOf('long', 100));
    const short = Array.from({ length: 3 }, () => work(server).click('note', { options: { seconds: 5 } }));
    await until(async () => (await sleepers(site)) === 4);
    const { code, stderr } = await server.stop('SIGTERM');
    const answers = await Promise.all([long, ...short]);
    expect([code, ...answers.map(({ status }) => status)]).toEqual([0, 503, 200, 200, 200]);
    expect(stderr).toContain(`"request_id":"${answers[0].body.errors.request_id}"`);
    await expectWhole(site, site);
  });

  test('with two servers and two workers, 200 jobs each finish once while a worker is killed', async () => {
    const site = await prepare({ jobs: { lost_after_seconds: 4 } });
    const servers = [site, await site.serve()];
    const workers = [1, 2].map(() =>
      site.launch(['worker', '-w', '2'], { settings: { log_level: 'info' }, env: { TMPDIR: site.temporary } }),
    );
    await until(() => workers.every(({ output }) => output.stderr.includes('working')));
    const ids = [];
    // The lock holds each worker in the middle of its jobs until one of them has been killed.
    await site.database.transaction({}, async (transaction) => {
      await transaction.script('LOCK TABLE notes IN SHARE MODE');
      for (let at = 0; at < 200; at++) {
        const inputs = { file: fileOf(`job ${at}`, 3), seconds: 0.05 };
        ids.push((await execute(servers[at % 2], 'main.work:slow~2Eimport', { inputs }, ASYNC)).body.jobID);
      }
      await until(async () => (await site.count("qgs_actions.jobs WHERE status = 'running'")) === 4);
      await workers[0].stop('SIGKILL');
    });
    await until(async () => (await site.count('qgs_actions.jobs WHERE finished IS NULL')) === 0);
    expect(
      new Set(await Promise.all(ids.map(async (id, at) => (await jobEnd(servers[(at + 1) % 2], id)).status))),
    ).toEqual(new Set(['successful']));
    expect([await site.count("notes WHERE text LIKE 'job %'"), await site.count('qgs_actions.imports')]).toEqual([
      600, 200,
    ]);
    expect(await site.count('qgs_actions.jobs WHERE attempt > 1')).toBeGreaterThan(0);
    await expectWhole(site, site);
  });

  test('the folder of a killed worker’s job is removed', async () => {
    const site = await prepare({ jobs: { lost_after_seconds: 2 } });
    const module = site.write(
      'stall.mjs',
      `export default ({ registerProvider, z }) => registerProvider({ id: 'own', processes: [
        { id: 'stall', inputs: z.object({}), outputs: z.object({}), execute: () => new Promise(() => setInterval(() => {}, 1000)) }] })`,
    );
    const settings = { server: { workers: 1 }, processes: { modules: [module] } };
    const first = await site.start(settings);
    const { jobID } = (await execute(first, 'own:stall', {}, ASYNC)).body;
    await until(() => readdirSync(site.temporary).length === 1);
    await first.stop('SIGKILL');
    expect((await jobEnd(await site.start(settings), jobID)).exception.code).toBe('worker_lost');
    await until(() => readdirSync(site.temporary).length === 0, 10_000);
  });

  test('a worker that dies between an import’s commit and its job’s update does not import twice', async () => {
    const site = await prepare({ jobs: { lost_after_seconds: 2 } });
    await site.script(`CREATE FUNCTION stall() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_sleep(60); RETURN NEW; END';
      CREATE TRIGGER stall BEFORE UPDATE ON qgs_actions.jobs FOR EACH ROW WHEN (NEW.status = 'successful' AND NEW.attempt = 1) EXECUTE FUNCTION stall()`);
    const { jobID } = (await work(site).upload('import', fileOf('once', 5), { headers: ASYNC })).body;
    const worker = site.launch(['worker']);
    await until(() => sleepers(site));
    worker.child.kill('SIGKILL');
    await once(worker.child, 'close');
    await site.serve({ server: { workers: 1 } });
    expect((await jobEnd(site, jobID)).status).toBe('successful');
    expect([(await site.request(`/jobs/${jobID}/results`)).body.report.inserted, await site.count('notes')]).toEqual([
      5, 5,
    ]);
  });
});
