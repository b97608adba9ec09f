import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeAll, expect, test } from 'vitest';
import { ADMIN, formOf } from './support/client.ts';
import { newDraft } from './support/drafts.ts';
import { addWork } from './support/jobs.ts';
import { basic, useSiteBesideLizmap } from './support/lizmap.ts';
import { postgresUrl } from './support/needs.ts';

const { site, lizmap } = useSiteBesideLizmap({ server: { workers: 1 } });
const MAIN = lizmap.repositories.main;
let work;
let rowsMade = 0;

const newFile = () => `text,size\nrow,${++rowsMade}`;
const userOf = async (headers) => (await work.get('view/project', {}, headers)).body.user;

beforeAll(async () => {
  work = await addWork(site);
});

afterEach(() => {
  lizmap.fault = undefined;
  lizmap.setRepositories({ main: MAIN });
});

test('a cookie or a password of Lizmap names the user, and nothing else does', async () => {
  expect(await userOf(lizmap.logIn('pia'))).toEqual({ login: 'pia', authenticated: true, isAdministrator: false });
  expect(await userOf(basic('ada', 'secret'))).toEqual({ login: 'ada', authenticated: true, isAdministrator: true });

  await site.runtime.accounts.add('local', ['admins'], 'a long password');
  const token = await site.runtime.accounts.issueToken('local', 'api');
  const session = await site.runtime.accounts.issueToken('local', 'session');
  const others = [
    [basic('ada', 'wrong'), 'invalid_credentials'],
    [basic('local', 'a long password'), 'invalid_credentials'],
    [{ Authorization: `Bearer ${token.secret}` }, 'invalid_credentials'],
    [{ Cookie: `qgs_actions_session=${session.secret}` }, 'unauthenticated'],
    [ADMIN, 'unauthenticated'],
  ];
  for (const [headers, code] of others) {
    const { status, body } = await work.get('view/project', {}, headers);
    expect([status, body.errors.code]).toEqual([401, code]);
  }
  expect(JSON.stringify(lizmap.asked)).not.toContain(token.secret);
});

test('an answer serves a few requests, and only those of its own cookie and project', async () => {
  const other = site.addProject({ name: 'closed' });
  lizmap.setRepositories({ main: { ...MAIN, closed: ['closed'] } });
  const ada = lizmap.logIn('ada');
  lizmap.asked.length = 0;
  await Promise.all([1, 2, 3].map(() => userOf(ada)));
  expect(lizmap.asked).toMatchObject([{ repository: 'main', project: 'work', headers: { cookie: ada.Cookie } }]);
  expect((await other.get('view/project', {}, ada)).status).toBe(403);

  for (const id of lizmap.sessions.keys()) lizmap.sessions.set(id, undefined);
  await expect.poll(async () => (await work.get('view/project', {}, ada)).status, { timeout: 10_000 }).toBe(401);
});

test("Lizmap's rights decide who imports and who is above filters, whatever the groups are called", async () => {
  lizmap.users.chief = ['chiefs'];
  lizmap.setRepositories({ main: { ...MAIN, view: [...MAIN.view, 'chiefs'], override: ['chiefs'] } });
  const cfg = { loginFilteredLayers: { target: { layerId: 'target', filterAttribute: 'team' } } };
  const teams = await site.importer('id serial PRIMARY KEY, team text', { target_fields: ['team'] }, { cfg });
  const importAs = async (login) => (await teams.import(`team\n${login}s`, { headers: lizmap.logIn(login) })).status;
  const { rights } = lizmap;
  lizmap.rights = { import: ['readers', 'chiefs'], admin: ['admins'] };
  expect([await importAs('chief'), await importAs('pia'), await importAs('ada')]).toEqual([200, 403, 403]);
  lizmap.rights = rights;

  const seenBy = async (login) =>
    (await teams.get('view/features', { layerId: 'target' }, lizmap.logIn(login))).body.numberMatched;
  expect([await seenBy('chief'), await seenBy('ada'), await seenBy('rita')]).toEqual([1, 0, 0]);
});

test('an administrator who is not above the filters does not get the old values of an import', async () => {
  const cfg = { loginFilteredLayers: { target: { layerId: 'target', filterAttribute: 'team' } } };
  const settings = { target_fields: ['id', 'note'], unique_id_field: 'id', import_type: 'update' };
  const teams = await site.importer('id int PRIMARY KEY, team text, note text', settings, { cfg });
  await site.script(`INSERT INTO ${teams.table} VALUES (1, 'publishers', 'secret')`);
  lizmap.setRepositories({ main: { ...MAIN, override: [] } });
  const draft = await newDraft(site, teams, 'id,note\n1,new', { headers: lizmap.logIn('pia') });
  expect((await draft.post('import')).text).toContain('secret');
  const readBy = async (login) => {
    const routes = [`action/drafts/${draft.id}`, `action/changes/${draft.id}`];
    const answers = await Promise.all(routes.map((route) => teams.get(route, {}, lizmap.logIn(login))));
    return answers.map(({ text }) => text.includes('secret'));
  };
  expect(await readBy('pia')).toEqual([true, true]);
  expect(await readBy('ada')).toEqual([false, false]);
  lizmap.setRepositories({ main: { ...MAIN, override: ['admins'] } });
  expect(await readBy('ada')).toEqual([true, true]);
});

test('our map is told to offer no log-in and no log-out', async () => {
  expect((await work.get('view/project', {}, lizmap.logIn('pia'))).body.hasOwnLogin).toBe(false);
});

test('repositories are those that Lizmap lists now, under its keys', async () => {
  site.addProject({ repository: 'folder', name: 'town' });
  const statusOf = async (key, name = 'town') =>
    (await site.project(key, name).get('view/project', {}, lizmap.logIn('rita'))).status;
  expect(await statusOf('folder')).toBe(404);

  const path = join(site.folder, 'projects/folder');
  lizmap.setRepositories({ 'open.key': { path, view: ['readers'] }, shut: { path, view: [] } });
  expect([await statusOf('open.key'), await statusOf('shut'), await statusOf('folder')]).toEqual([200, 403, 404]);
  expect([await statusOf('open.key', 'none'), await statusOf('shut', 'none')]).toEqual([404, 403]);
  expect(await statusOf('main', 'work')).toBe(404);

  const file = join(lizmap.configDir, 'lizmapConfig.ini.php');
  renameSync(file, `${file}.away`);
  const { body } = await work.get('view/project', {}, lizmap.logIn('ada'));
  expect(body.errors).toMatchObject({ code: 'invalid_settings', detail: expect.stringContaining('config_dir') });
});

test('a job runs with the rights of its sender, keeps no credentials, and closes with its project', async () => {
  site.addProject({ name: 'other' });
  const pia = lizmap.logIn('pia');
  const json = { inputs: { file: newFile() } };
  const sent = await site.request('/processes/main.work:import/execution', { json, headers: pia });
  expect(sent.body.report.inserted).toBe(1);
  const id = sent.headers.get('x-job-id');
  const [job] = await site.rows('SELECT * FROM qgs_actions.jobs WHERE id = $1', [id]);
  expect(job).toMatchObject({ login: 'pia', login_source: 'lizmap' });
  expect(JSON.stringify(job)).not.toContain('PHPSESSID');
  expect((await site.request('/jobs', { headers: pia })).text).toContain(id);

  lizmap.setRepositories({ main: { ...MAIN, closed: ['work'] } });
  const later = lizmap.logIn('pia');
  expect((await site.request(`/jobs/${id}`, { headers: later })).status).toBe(403);
  expect((await site.request('/jobs', { headers: later })).text).not.toContain(id);
});

test('a draft is imported with the rights that its sender has by then', async () => {
  const cfg = { loginFilteredLayers: { target: { layerId: 'target', filterAttribute: 'team' } } };
  const settings = { target_fields: ['id', 'size'], unique_id_field: 'id', import_type: 'update' };
  const teams = await site.importer('id int PRIMARY KEY, team text, size int', settings, { cfg });
  await site.script(`INSERT INTO ${teams.table} VALUES (1, 'others', 1)`);
  const post = (route, body) => site.request(teams.path(route), { method: 'POST', body, headers: lizmap.logIn('pia') });

  lizmap.setRepositories({ main: { ...MAIN, override: ['publishers'] } });
  const { id } = (await post('action/drafts', formOf({ name: 'import' }, 'id,size\n1,2'))).body;
  lizmap.setRepositories({ main: MAIN });
  expect((await post(`action/drafts/${id}/import`)).text).toContain('row_not_editable');
  expect(await teams.values('size')).toEqual([1]);

  lizmap.setRepositories({ main: { ...MAIN, override: ['publishers'] } });
  expect((await post(`action/drafts/${id}/import`)).status).toBe(200);
  expect(await teams.values('size')).toEqual([2]);
});

const RIGHTS = { project: true, import: true, override_filters: true, admin: true };
const answering = (body) => (_request, response) => response.end(JSON.stringify(body));

test.each(
  Object.entries({
    'a cut connection': (request) => request.socket.destroy(),
    'a missing module': (_request, response) => response.writeHead(404).end(),
    'a redirection': (_request, response) => response.writeHead(302, { Location: `${lizmap.url}/admin.php` }).end(),
    'a page': (_request, response) => response.end('<html>Log in</html>'),
    'an error with a good body': (_request, response) =>
      response.writeHead(500).end(JSON.stringify({ login: 'ada', groups: [], rights: RIGHTS })),
    'no rights': answering({ login: 'ada', groups: [] }),
    'a right as a text': answering({ login: 'ada', groups: [], rights: { ...RIGHTS, admin: 'false' } }),
    'an empty login': answering({ login: '', groups: [], rights: RIGHTS }),
    'groups as a text': answering({ login: 'ada', groups: 'admins', rights: RIGHTS }),
    'a huge answer': answering({ login: 'ada', groups: [], rights: RIGHTS, more: 'x'.repeat(2 ** 21) }),
  }),
)('%s from Lizmap refuses the request, and is not remembered', async (_name, fault) => {
  const headers = lizmap.logIn('ada');
  const before = await site.count('notes');
  lizmap.fault = fault;
  const { status, body } = await work.upload('import', newFile(), { headers });
  expect([status, body.errors.code, body.errors.cause]).toEqual([503, 'lizmap_unavailable', undefined]);
  expect(await site.count('notes')).toBe(before);
  lizmap.fault = undefined;
  expect((await userOf(headers)).login).toBe('ada');
});

test.runIf(postgresUrl)("a layer with authcfg logs in as Lizmap's profile of that name says now", async () => {
  const { hostname, port, pathname, username, password } = new URL(site.settings.database);
  const datasource = `dbname='${pathname.slice(1)}' host=${hostname} port=${port || 5432} authcfg=abc1234 key='id' table="public"."notes"`;
  const project = site.addProject({ layers: [{ name: 'notes', datasource }] });
  const read = () => project.get('view/features', { layerId: 'notes' }, lizmap.logIn('ada'));
  expect((await read()).body.errors.detail).toContain('[jdb:abc1234]');
  lizmap.setProfiles({ 'jdb:abc1234': { user: decodeURIComponent(username), password: decodeURIComponent(password) } });
  expect((await read()).body.numberMatched).toBe(await site.count('notes'));
});
