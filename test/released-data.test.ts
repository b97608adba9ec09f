// The release stores data, and the present code must open all of it. Runs in CI, or with QGS_ACTIONS_TEST_RELEASE=1.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { stringify } from 'smol-toml';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { as, clientOf } from './support/client.ts';
import { execute, jobEnd } from './support/jobs.ts';
import { postgresUrl } from './support/needs.ts';
import { COMMAND, launch, listening } from './support/processes.ts';
import { qgs } from './support/qgs.ts';
import { installRelease, RELEASED_COMMIT } from './support/release.ts';
import { createDatabase } from './support/site.ts';
import { commandOf } from './support/surface.ts';

const TABLES = `
  CREATE EXTENSION IF NOT EXISTS postgis;
  CREATE TABLE trees (id serial PRIMARY KEY, code text UNIQUE, height numeric(5,2), planted date, geom geometry(Point, 2154));
  INSERT INTO trees (code, height, planted, geom) VALUES ('old', 1.5, '1990-01-02', 'SRID=2154;POINT(700000 6600000)');
  CREATE TABLE notes (id serial PRIMARY KEY, text text, size int);
  CREATE TABLE visits (id serial PRIMARY KEY, text text, size int);`;
const TREES = { target_fields: ['code', 'height', 'planted'], unique_id_field: 'code' };
const RULE = { code: 'short', label: 'Trees stay under 50 m', condition: 'o.height < 50' };
const importInto = (layer, name, settings) => ({
  name,
  type: 'import',
  scope: 'project',
  import: { layer, ...settings },
});
const ACTIONS = [
  importInto('trees', 'insert', { ...TREES, rules: [RULE], allow_partial: true }),
  importInto('trees', 'upsert', { ...TREES, import_type: 'upsert', duplicate_check_fields: ['code'] }),
  importInto('notes', 'notes', { target_fields: ['text', 'size'] }),
  importInto('visits', 'visits', { target_fields: ['text', 'size'] }),
];
const trees = (...lines) => ['code,height,planted,longitude,latitude', ...lines].join('\n');

const PASSWORD = 'a long pass phrase';
const BY_PASSWORD = { Authorization: `Basic ${btoa(`lea:${PASSWORD}`)}` };
const BY_PROXY = as('pia', 'publishers');
const STRANGER = as('sam', 'publishers');

describe.runIf(process.env.CI || process.env.QGS_ACTIONS_TEST_RELEASE)(`data stored by ${RELEASED_COMMIT}`, () => {
  const cleanUps = [];
  const stored = {};
  let folder;
  let present;

  async function cli(command, args, input) {
    const { code, stdout, stderr } = await launch(process.execPath, [command, ...args], { cwd: folder, input }).ended;
    expect(code, stderr).toBe(0);
    return stdout.trim();
  }

  async function serve(command, workers) {
    const launched = launch(process.execPath, [command, 'serve', '--port', '0', '--workers', workers], { cwd: folder });
    cleanUps.push(() => launched.stop());
    const { url, stop } = await listening(launched);
    const client = clientOf(url);
    return { ...client, ...client.project('main', 'town'), stop };
  }

  /** Each start has another port, so links are kept without it. */
  function linkOf({ links }, rel) {
    const { pathname, search } = new URL(links.find((link) => link.rel.endsWith(rel)).href);
    return pathname + search;
  }

  async function rowsOf(server, layerId) {
    const { features } = (await server.get('view/features', { layerId })).body;
    const rows = features.map(({ geometry, properties: { import_metadata, ...values } }) => ({ ...values, geometry }));
    return rows.sort((one, other) => one.id - other.id);
  }

  async function startJob(server, content) {
    const headers = { ...BY_PROXY, Prefer: 'respond-async' };
    const { status, body } = await execute(server, 'main.town:notes', { inputs: { file: content } }, headers);
    expect(status).toBe(201);
    return body.jobID;
  }

  async function endedJob(server, id) {
    const document = await jobEnd(server, id);
    const results = await server.request(`/jobs/${id}/results`);
    const { status, created, finished, processID, exception } = document;
    const kept = { status, created, finished, processID, exception };
    return { id, kept, self: linkOf(document, 'self'), results };
  }

  async function writeSite() {
    folder = mkdtempSync(join(tmpdir(), 'qgs-released-'));
    cleanUps.push(() => rmSync(folder, { recursive: true, force: true }));
    const settings = { log_level: 'info', services: { main: 'default' }, access: { trusted_proxies: ['127.0.0.1'] } };
    if (postgresUrl) {
      const database = await createDatabase(postgresUrl);
      settings.database = database.url;
      cleanUps.push(database.drop);
    }
    mkdirSync(join(folder, 'projects/main'), { recursive: true });
    writeFileSync(join(folder, 'qgs-actions.toml'), stringify(settings));
    const layers = [{ name: 'trees' }, { name: 'notes', geom: '' }, { name: 'visits', geom: '' }];
    writeFileSync(join(folder, 'projects/main/town.qgs.action'), JSON.stringify(ACTIONS));
    // With these, a layer's attributes are public.
    const published = layers.map(({ name }) => `<value>${name}</value>`).join('');
    const properties = `<properties><WFSLayers type="QStringList">${published}</WFSLayers></properties></qgis>`;
    writeFileSync(join(folder, 'projects/main/town.qgs'), qgs(layers).replace('</qgis>', properties));
  }

  async function storeImports(server) {
    const upload = async (action, content, fields) => (await server.upload(action, content, fields)).body;
    stored.treesAtFirst = await rowsOf(server, 'trees');
    stored.insert = await upload('insert', trees('a,2.25,2001-02-03,3.1,46.1', 'b,,,3.2,46.2', 'tall,99,,3.3,46.3'), {
      partial: true,
      headers: BY_PASSWORD,
    });
    stored.treesBeforeUpsert = await rowsOf(server, 'trees');
    stored.upsert = await upload('upsert', trees('old,7,,3.5,46.5', 'a,3,2001-02-03,3.1,46.1', 'é,4,,3.4,46.4'));
    stored.rejected = await upload('insert', trees('c,high,,3,46', 'd,1,,3,46'));
    stored.undone = await upload('visits', 'text,size\ngone,1');
    expect((await server.undo(stored.undone.report.import_id)).status).toBe(200);
    stored.edited = await upload('visits', 'text,size\nedited later,1');
    expect([stored.insert.report, stored.upsert.report, stored.rejected.report]).toMatchObject([
      { status: 'partial', inserted: 2 },
      { status: 'imported', inserted: 1, updated: 2 },
      { status: 'rejected' },
    ]);
    const download = async (answer, headers) =>
      (await server.request(linkOf(answer, 'rejected-rows'), { headers })).text;
    stored.rejectedRows = [await download(stored.insert, BY_PASSWORD), await download(stored.rejected, BY_PROXY)];
    expect(stored.rejectedRows).toEqual([expect.stringContaining('tall,99'), expect.stringContaining('c,high')]);
  }

  async function store(release) {
    await cli(release, ['sql', '-'], TABLES);
    await cli(release, ['user', 'add', 'lea', '--groups', 'publishers', '--password-stdin'], PASSWORD);
    stored.token = await cli(release, ['user', 'token', 'lea']);
    stored.users = JSON.parse(await cli(release, ['user', 'list', '--json']));

    const working = await serve(release, '1');
    const body = new URLSearchParams({ login: 'lea', password: PASSWORD });
    const login = await working.request('/login', { method: 'POST', body, headers: {} });
    stored.cookie = login.headers.get('set-cookie').split(';')[0];
    await storeImports(working);
    stored.finished = await endedJob(working, await startJob(working, 'text,size\nfinished,1'));
    stored.failed = await endedJob(working, await startJob(working, 'text,size\nfailed,many'));
    expect([stored.finished.kept.status, stored.failed.kept.status]).toEqual(['successful', 'failed']);
    // A job's request keeps the query, and PostgreSQL cannot look into JSON that holds a NUL.
    const byAccount = await execute(working, 'main.town:notes', { inputs: { file: 'text' } }, BY_PASSWORD, '?odd=%00');
    stored.accountJob = byAccount.headers.get('x-job-id');
    stored.history = (await working.get('action/imports')).body.imports;
    await working.stop();

    const idle = await serve(release, '0');
    stored.queued = await startJob(idle, 'text,size\nqueued,2');
    expect((await idle.request(`/jobs/${stored.queued}`)).body.status).toBe('accepted');
    await idle.stop();
    await cli(release, ['sql', '-'], 'UPDATE visits SET size = 2');
  }

  beforeAll(async () => {
    await writeSite();
    await store(commandOf(await installRelease(RELEASED_COMMIT)));
    stored.usersNow = JSON.parse(await cli(COMMAND, ['user', 'list', '--json']));
    present = await serve(COMMAND, '1');
  }, 900_000);

  afterAll(async () => {
    for (const cleanUp of cleanUps.reverse()) await cleanUp();
  });

  test('accounts are listed, and their passwords, tokens and sessions log in', async () => {
    expect(stored.usersNow).toMatchObject(stored.users);
    const wrongPassword = { Authorization: `Basic ${btoa('lea:wrong')}` };
    const statuses = [];
    for (const headers of [
      BY_PASSWORD,
      { Authorization: `Bearer ${stored.token}` },
      { Cookie: stored.cookie },
      wrongPassword,
    ]) {
      statuses.push((await present.get('action/imports', {}, headers)).status);
    }
    expect(statuses).toEqual([200, 200, 200, 401]);
  });

  test('the history lists each import as it did', async () => {
    const { imports } = (await present.get('action/imports')).body;
    const comparable = ({ links, ...entry }) => ({ ...entry, links: links.map(({ rel }) => rel).includes('undo') });
    const old = imports.filter(({ id }) => stored.history.some((entry) => entry.id === id));
    expect(stored.history).toHaveLength(5);
    expect(old.map(comparable)).toMatchObject(stored.history.map(comparable));
  });

  test('rejected rows download for their senders only', async () => {
    const download = (answer, headers) => present.request(linkOf(answer, 'rejected-rows'), { headers });
    const own = [await download(stored.insert, BY_PASSWORD), await download(stored.rejected, BY_PROXY)];
    expect(own.map(({ text }) => text)).toEqual(stored.rejectedRows);
    expect((await download(stored.rejected, STRANGER)).status).toBe(403);
  });

  test.each(['finished', 'failed'])('a %s job keeps its status, its results and its owner', async (kind) => {
    const { id, kept, self, results } = stored[kind];
    const now = await endedJob(present, id);
    expect(now.kept).toEqual(kept);
    expect(now.results).toMatchObject({ status: results.status });
    const { instance, ...body } = results.body;
    expect(now.results.body).toMatchObject(body);
    expect((await present.request('/jobs')).body.jobs.map(({ jobID }) => jobID)).toContain(id);
    expect((await present.request(self, { headers: {} })).body.jobID).toBe(id);
    expect((await present.request(`/jobs/${id}`, { headers: STRANGER })).status).toBe(403);
  });

  test("an account's job is not given to the same name from another source", async () => {
    const statusFor = async (headers) => (await present.request(`/jobs/${stored.accountJob}`, { headers })).status;
    expect([await statusFor(BY_PASSWORD), await statusFor(as('lea', 'publishers'))]).toEqual([200, 403]);
  });

  test('a queued job runs, once, and its sender can undo it', async () => {
    expect((await jobEnd(present, stored.queued)).status).toBe('successful');
    expect((await rowsOf(present, 'notes')).map(({ text }) => text)).toEqual(['finished', 'queued']);
    const [latest] = (await present.get('action/imports')).body.imports;
    expect((await present.undo(latest.id)).body).toMatchObject({ removed: 1 });
  });

  test('an upsert and the import beneath it are undone in order, by their senders', async () => {
    const [insert, upsert] = [stored.insert.report.import_id, stored.upsert.report.import_id];
    expect((await present.undo(insert, BY_PASSWORD)).status).toBe(409);
    expect((await present.undo(upsert, STRANGER)).status).toBe(403);
    expect((await present.undo(upsert)).body).toMatchObject({ removed: 1, restored: 2 });
    expect(await rowsOf(present, 'trees')).toEqual(stored.treesBeforeUpsert);
    expect((await present.undo(insert, BY_PASSWORD)).body).toMatchObject({ removed: 2, restored: 0 });
    expect(await rowsOf(present, 'trees')).toEqual(stored.treesAtFirst);
    expect(stored.treesAtFirst).toMatchObject([{ code: 'old', planted: '1990-01-02' }]);
  });

  test('an import that was undone, or whose row was edited, cannot be undone', async () => {
    for (const { report } of [stored.undone, stored.edited]) {
      expect((await present.undo(report.import_id)).status).toBe(409);
    }
    expect(await rowsOf(present, 'visits')).toMatchObject([{ text: 'edited later', size: 2 }]);
  });
});
