import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { createApp } from '../src/http/app.ts';
import { ADMIN, as, clientOf, formOf, PUBLISHER } from './support/client.ts';
import { addWork, executeXml } from './support/jobs.ts';
import { StandInLizmap } from './support/lizmap.ts';
import { postgresUrl } from './support/needs.ts';
import { openSite } from './support/site.ts';

const [PROCESS, PROJECT] = [
  'main.work:import',
  '?repository=main&project=work&layerId=notes&name=import&path=media/a.txt',
];
const OPEN = [200, 200, 200, 200];
const GUARDED = [401, 403, 200, 200];
const ADMINS = [401, 403, 403, 200];
let site;
let project;
/** A publisher who is not the one of the table. */
let colleague;
let rowsMade = 0;

const newFile = () => `text,size\nrow,${++rowsMade}`;
const newJob = async () =>
  (await site.request(`/processes/${PROCESS}/execution`, { json: { inputs: { file: newFile() } } })).headers.get(
    'x-job-id',
  );
const form = () => ({ body: formOf({}, newFile()) });
const ofJob = { id: newJob };
/** The project has no update, so an import of the publisher's is given a list of changes. */
const changesId = async () => {
  const id = (await project.upload('import', newFile())).body.report.import_id;
  await site.rows(
    `INSERT INTO qgs_actions.changes SELECT id, 0, id, repository, project, action, login, login_source, NULL, $2
     FROM qgs_actions.imports WHERE id = $1`,
    [id, JSON.stringify({ kind: 'missing', fields: {} })],
  );
  return id;
};

const REVIEWED = '?repository=main&project=reviewed';
let reviewed;

async function newDraft(content = newFile()) {
  const body = formOf({}, content);
  return (await site.request(`/index.php/action/drafts${PROJECT}`, { method: 'POST', body })).body.id;
}
const ofDraft = { id: newDraft };
const ofPendingDraft = {
  query: REVIEWED,
  id: async () => (await reviewed.upload('import', newFile(), { headers: colleague })).body.report.draft_id,
};
/** An administrator reads and deletes the drafts of others, but does not change or import them. */
const OWNER_ONLY = [401, 403, 200, 403];

/** Route -> the statuses for anonymous, a wrong group, the right group and an administrator. Lists show only one's own. */
const ROUTES = {
  'GET /': [OPEN],
  'GET /health': [OPEN],
  'GET /api': [OPEN],
  'GET /conformance': [OPEN],
  'GET /assets/:name': [OPEN, { name: () => 'app.js' }],
  'GET /metrics': [ADMINS],
  'GET /login': [OPEN],
  'POST /login': [[401, 401, 401, 401]],
  'POST /logout': [[303, 303, 303, 303]],
  'GET /index.php/view': [OPEN, { lists: true }],
  'GET /index.php/view/map': [GUARDED],
  'GET /index.php/view/project': [GUARDED],
  // No QGIS Server is set here: see qgis-server.test.ts.
  'GET /index.php/view/picture': [[401, 403, 404, 404]],
  'GET /index.php/view/legend': [[401, 403, 404, 404]],
  'GET /index.php/view/features': [GUARDED],
  'POST /index.php/view/features': [GUARDED, { init: () => ({ json: { type: 'Point', coordinates: [0, 0] } }) }],
  'GET /index.php/view/rows': [GUARDED],
  'GET /index.php/view/popup': [GUARDED, { query: `${PROJECT}&featureId=1` }],
  'GET /index.php/view/extent': [GUARDED],
  'GET /index.php/view/findings': [ADMINS],
  'GET /index.php/view/media/getMedia': [GUARDED],
  'GET /index.php/action/assets/lizmap.js': [OPEN],
  'GET /index.php/action/offer': [GUARDED],
  'GET /index.php/action/service': [GUARDED, { query: '?repository=main&project=work&name=note' }],
  'POST /index.php/action/service': [GUARDED, { init: form }],
  'POST /index.php/action/preview': [GUARDED, { init: form }],
  'GET /index.php/action/template': [GUARDED],
  // The project's fields have no list, which only those who may import are told.
  'GET /index.php/action/choices': [[401, 403, 400, 400], { query: `${PROJECT}&field=size` }],
  'GET /index.php/action/export': [GUARDED],
  'GET /index.php/action/imports': [GUARDED],
  'POST /index.php/action/imports/:id/undo': [
    GUARDED,
    { id: async () => (await project.upload('import', newFile())).body.report.import_id },
  ],
  'GET /index.php/action/rejected/:id': [
    GUARDED,
    { id: async () => /rejected\/([\w-]+)/.exec((await project.upload('import', 'text,size\na,x')).text)[1] },
  ],
  'GET /index.php/action/changes/:id': [GUARDED, { id: changesId }],
  'GET /index.php/action/imports/:id/edits': [
    GUARDED,
    { id: async () => (await project.upload('import', newFile())).body.report.import_id },
  ],
  'POST /index.php/action/drafts': [[401, 403, 201, 201], { init: form }],
  'GET /index.php/action/drafts': [GUARDED],
  'GET /index.php/action/drafts/:id': [GUARDED, ofDraft],
  'PATCH /index.php/action/drafts/:id': [OWNER_ONLY, ofDraft],
  'DELETE /index.php/action/drafts/:id': [GUARDED, ofDraft],
  'GET /index.php/action/drafts/:id/rows': [GUARDED, ofDraft],
  'GET /index.php/action/drafts/:id/positions': [GUARDED, ofDraft],
  'GET /index.php/action/drafts/:id/preview': [GUARDED, ofDraft],
  'GET /index.php/action/drafts/:id/changes': [GUARDED, ofDraft],
  'GET /index.php/action/drafts/:id/rejected': [GUARDED, { id: () => newDraft('text,size\na,x') }],
  'POST /index.php/action/drafts/:id/import': [OWNER_ONLY, ofDraft],
  'POST /index.php/action/drafts/:id/cancel': [GUARDED, ofDraft],
  'POST /index.php/action/drafts/:id/approve': [[401, 403, 200, 403], ofPendingDraft],
  'POST /index.php/action/drafts/:id/reject': [[401, 403, 200, 403], ofPendingDraft],
  'GET /services': [OPEN, { lists: true }],
  'GET /processes': [OPEN, { lists: true }],
  'GET /processes/:id': [GUARDED, { id: () => PROCESS }],
  'POST /processes/:id/execution': [
    GUARDED,
    { id: () => PROCESS, init: () => ({ json: { inputs: { file: newFile() } } }) },
  ],
  'GET /jobs': [OPEN, { lists: true }],
  'GET /jobs.html': [OPEN, { lists: true }],
  'GET /jobs/:id': [GUARDED, ofJob],
  'DELETE /jobs/:id': [GUARDED, ofJob],
  'POST /jobs/:id/dismiss': [[401, 403, 303, 303], ofJob],
  'GET /jobs/:id/results': [GUARDED, ofJob],
  'GET /jobs/:id/logs': [GUARDED, ofJob],
  'GET /jobs/:id/log': [GUARDED, ofJob],
  'GET /jobs/:id/files': [GUARDED, ofJob],
  'GET /jobs/:id/files/:name': [GUARDED, { ...ofJob, name: () => 'result.json' }],
  'GET /store/:id/:name': [GUARDED, { ...ofJob, name: () => 'result.json' }],
  'GET /ows': [GUARDED, { query: '?service=WPS&request=Execute&version=1.0.0&identifier=main.work:note' }],
  'POST /ows': [GUARDED, { init: () => ({ body: executeXml(PROCESS, { file: newFile() }) }) }],
  ...Object.fromEntries(
    ['/status', '/ows/status'].flatMap((path) => [
      [`GET ${path}`, [OPEN, { lists: true }]],
      [`DELETE ${path}`, [[400, 400, 400, 400]]],
      [`GET ${path}/:id`, [GUARDED, ofJob]],
      [`DELETE ${path}/:id`, [GUARDED, ofJob]],
    ]),
  ),
};

async function addProjects(cfg) {
  project = await addWork(site);
  site.write('projects/main/work.qgs.cfg', cfg);
  site.write('projects/main/media/a.txt', 'A file');
  const settings = { target_fields: ['text', 'size'], approval_groups: ['publishers'] };
  reviewed = site.addProject({
    name: 'reviewed',
    layers: [{ name: 'notes', geom: '' }],
    actions: [{ name: 'import', type: 'import', scope: 'layer', layers: ['notes'], import: settings }],
    cfg,
  });
  await newJob();
}

/** Each caller is their headers, the status that they must get, and whether lists show them the project. */
async function expectAnswers(route, callers) {
  const [method, pattern] = route.split(' ');
  const [, { query = PROJECT, init, lists, ...parts } = {}] = ROUTES[route];
  const stored = () =>
    site.rows(
      'SELECT (SELECT json_agg(n) FROM notes n) AS notes, (SELECT json_agg(id ORDER BY id) FROM qgs_actions.jobs) AS jobs',
    );
  let path;
  for (const [headers, expected, seesProject = false] of callers) {
    if (!path) {
      path = pattern;
      for (const [name, make] of Object.entries(parts)) path = path.replace(`:${name}`, await make());
    }
    const before = await stored();
    const { status, text } = await site.request(path + query, { method, headers, ...init?.() });
    expect(status, JSON.stringify(headers)).toBe(expected);
    // A refused request leaves its job or draft for the next caller.
    if (status >= 400) expect(await stored()).toEqual(before);
    else path = undefined;
    if (lists)
      expect(
        /main\.work|project=work|"name":"main"/.test(text.replace(/"links":\[\{"rel":"self"[^\]]*\]\}$/, '')),
      ).toBe(seesProject);
  }
}

describe('alone', () => {
  const CALLERS = [{}, as('otto', 'outsiders'), PUBLISHER, ADMIN];

  beforeAll(async () => {
    site = await openSite({ server: { workers: 1 } });
    colleague = as('sam', 'publishers');
    await addProjects({ options: { acl: ['publishers'] } });
  });
  afterAll(() => site.close());

  test('every route has a row', async () => {
    const { routes } = await createApp(site.runtime);
    const names = routes
      .filter(({ path }) => !/^\/\*$/.test(path))
      .map(({ method, path }) => `${method} ${path.replace(/\{.*\}/, '')}`);
    expect([...new Set(names)].sort()).toEqual(Object.keys(ROUTES).sort());
  });

  test.each(Object.entries(ROUTES))('%s', (route, [statuses]) =>
    expectAnswers(
      route,
      CALLERS.map((headers, at) => [headers, statuses[at], at >= 2]),
    ),
  );
});

describe.runIf(postgresUrl)('beside Lizmap, whose rights alone close the projects', () => {
  const lizmap = new StandInLizmap();
  /** These say nothing of anybody, and never ask Lizmap. */
  const isPublic = (route) => /^GET \/health$|\/assets\//.test(route);

  beforeAll(async () => {
    await lizmap.start();
    lizmap.users.sam = ['publishers'];
    lizmap.repositories.main = { path: '../../projects/main', view: ['publishers', 'admins'] };
    site = await openSite(({ folder }) => ({ server: { workers: 1 }, lizmap: lizmap.install(folder) }));
    Object.assign(site, clientOf(site.url, lizmap.logIn('pia')));
    colleague = lizmap.logIn('sam');
    await addProjects({});
  });
  afterAll(() => Promise.all([site.close(), lizmap.stop()]));

  test.each(Object.entries(ROUTES))('%s', (route, [[visitor, wrongGroup, user, administrator]]) => {
    const unanswered = isPublic(route) ? visitor : 503;
    return expectAnswers(route, [
      [{}, visitor],
      [ADMIN, visitor],
      [lizmap.logIn(undefined), visitor],
      [lizmap.logIn('otto'), wrongGroup],
      [lizmap.failingSession((request) => request.socket.destroy()), unanswered],
      [lizmap.failingSession((_request, response) => response.end('{"login": "ada"}')), unanswered],
      [lizmap.logIn('pia'), user, true],
      [lizmap.logIn('ada'), administrator, true],
    ]);
  });
});
