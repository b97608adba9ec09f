import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { useSiteBesideLizmap } from './support/lizmap.ts';

const { site, lizmap } = useSiteBesideLizmap();
const LAYERS = [{ name: 'notes', geom: '' }];
const RULES = [{ code: 'short', condition: 'length(text) < 5' }];
const IMPORT = { name: 'load', type: 'import', scope: 'layer', layers: ['notes'], import: { rules: RULES } };
const VALIDATE = { ...IMPORT, name: 'try', type: 'validate', import: 'load' };
const OPEN = { name: 'open', scope: 'project' };
const STAFF = { name: 'staff', scope: 'project', lizmap_user_groups: ['admins'] };

/** Makes a project the only one that Lizmap lists. */
function onlyProject(repository, actions, privateActions) {
  lizmap.setRepositories({ key: { path: `../../projects/${repository}`, view: ['admins', 'publishers'] } });
  site.addProject({ repository, name: 'plan', layers: LAYERS, actions });
  if (privateActions) site.write(`projects/${repository}/plan.private.qgs.action`, privateActions);
  const project = site.project('key', 'plan');
  const offeredTo = async (login) =>
    (await project.get('view/project', {}, lizmap.logIn(login))).body.actions.map(({ name }) => name);
  const textOf = (name) => readFileSync(join(site.folder, 'projects', repository, name), 'utf8');
  return { ...project, offeredTo, textOf };
}

/** The command opens no database, which the site's server may hold. */
async function check(flags, settings) {
  const { stdout } = await site.cli(['check', '--json', ...flags], { settings });
  return JSON.parse(stdout);
}
const codesOf = ({ findings }) => findings.map(({ code }) => code);

describe('the private action file', () => {
  test('adds its actions, which the published ones may refer to, and a change counts at once', async () => {
    await site.script('CREATE TABLE notes (id serial PRIMARY KEY, text text)');
    const project = onlyProject('both', [OPEN, VALIDATE], [IMPORT, STAFF]);
    expect(await project.offeredTo('ada')).toEqual(['open', 'try', 'load', 'staff']);
    expect(await project.offeredTo('pia')).toEqual(['open', 'try', 'load']);
    const { body } = await project.upload('try', 'text\ntoo long', { headers: lizmap.logIn('pia') });
    expect(body.report.violations[0].code).toBe('short');

    site.write('projects/both/plan.private.qgs.action', [IMPORT, { ...STAFF, name: 'open' }]);
    expect(await project.offeredTo('pia')).toEqual(['try', 'load']);
  });

  test('needs no published one, and its mistakes are told with its own lines', async () => {
    const project = onlyProject('only', undefined, [OPEN, { ...IMPORT, import: { target_fields: ['none'] } }]);
    expect(await project.offeredTo('pia')).toEqual(['open', 'load']);
    const { findings } = (await project.get('view/findings', {}, lizmap.logIn('ada'))).body;
    const line = project.textOf('plan.private.qgs.action').split('\n').indexOf('        "none"') + 1;
    expect(findings).toContainEqual(expect.objectContaining({ file: 'key/plan.private.qgs.action', line }));
  });
});

describe('check', () => {
  test('warns of what Lizmap publishes or cannot show, and --fix moves the secrets without loss', async () => {
    const feature = { name: 'a.b', scope: 'feature', layers: ['notes'] };
    const published = JSON.stringify([OPEN, IMPORT, feature, VALIDATE, { ...STAFF, options: { n: 'BIG' } }], null, 2);
    const project = onlyProject('fix', published.replace('"BIG"', '12345678901234567890'), [{ ...OPEN, name: 'mine' }]);
    const found = await check(['--offline']);
    expect(codesOf(found)).toEqual(['published_rules', 'no_icon', 'dot_in_name', 'published_restriction']);
    const offered = await project.offeredTo('ada');

    const fixed = await check(['--offline', '--fix']);
    expect([codesOf(fixed), fixed.fixed]).toEqual([['no_icon', 'dot_in_name'], ['projects/fix/plan.qgs.action']]);
    expect(JSON.parse(project.textOf('plan.qgs.action'))).toEqual([OPEN, feature, VALIDATE]);
    expect(project.textOf('plan.private.qgs.action')).toContain('"n": 12345678901234567890');
    expect((await project.offeredTo('ada')).sort()).toEqual(offered.sort());
  });

  test('moves nothing into a broken file, and without [lizmap] minds only the projects of its plugin', async () => {
    const projects = join(site.folder, 'others');
    for (const [name, cfg] of Object.entries({ made: { metadata: {} }, broken: { metadata: {} }, plain: {} })) {
      site.write(`others/town/${name}.qgs`, '<qgis/>');
      site.write(`others/town/${name}.qgs.cfg`, cfg);
      site.write(`others/town/${name}.qgs.action`, [STAFF]);
    }
    site.write('others/town/broken.private.qgs.action', '[{');
    const found = await check(['--offline', '--fix'], { projects, lizmap: { url: undefined, config_dir: undefined } });
    expect([codesOf(found), found.fixed]).toEqual([
      ['json_syntax', 'published_restriction'],
      ['others/town/made.qgs.action'],
    ]);
    expect(readFileSync(join(projects, 'town/broken.private.qgs.action'), 'utf8')).toBe('[{');
    expect(existsSync(join(projects, 'town/plain.private.qgs.action'))).toBe(false);
  });

  test('tests the module, the routing and the keys', async () => {
    site.addProject({ repository: 'empty', name: 'plan' });
    const key = { path: '../../projects/empty' };
    const proxyFor = (pattern) => async (request, response) => {
      if (!pattern.test(request.url)) return response.end('{"errors": {"title": "Lizmap"}}');
      const { status, text } = await site.request(request.url.replace('/lizmap', ''), { headers: {} });
      response.writeHead(status).end(text);
    };
    lizmap.setRepositories({ key });
    lizmap.serveOther = proxyFor(/\/action\//);
    expect((await check([])).findings).toEqual([]);

    lizmap.serveOther = (_request, response) => response.writeHead(502).end();
    expect((await check([])).findings).toMatchObject([{ code: 'lizmap_routing', severity: 'warning' }]);

    lizmap.setRepositories({ key, gone: { path: '../../gone' } });
    lizmap.serveOther = proxyFor(/\/action\/service$/);
    lizmap.fault = (_request, response) => response.writeHead(404).end();
    const { findings } = await check([], { access: { repositories: { empty: ['staff'] } } });
    expect(findings.map(({ code, message }) => [code, message])).toEqual([
      ['lizmap_repository', expect.stringContaining('"gone"')],
      ['lizmap_key', expect.stringContaining('"empty"')],
      ['lizmap_module', expect.stringContaining('404')],
      ['lizmap_routing', expect.stringContaining('/action/service/ does not reach')],
    ]);
  });
});
