// What a set-up that was made for Lizmap relies on.
import { beforeAll, describe, expect, test } from 'vitest';
import { PUBLISHER } from './support/client.ts';
import { useSiteBesideLizmap } from './support/lizmap.ts';
import { useSite } from './support/site.ts';

const { site, lizmap } = useSiteBesideLizmap({ lizmap: { overridable_options: true } });
/** It has the same tables and projects, and no `[lizmap]`. */
const alone = useSite();
let pia;

const saying = (name, message) => `
  CREATE FUNCTION ${name}(p json) RETURNS json LANGUAGE sql AS $$
    SELECT json_build_object('type', 'FeatureCollection', 'features', json_build_array(json_build_object(
      'type', 'Feature', 'geometry', NULL, 'properties', json_build_object('message', ${message}, 'more', p -> 'more'))))
  $$;`;
const messageOf = ({ body }) => body.errors ?? body.features[0].properties.message;
const scriptOnBoth = (sql) => Promise.all([site.script(sql), alone.script(sql)]);
function addToBoth(content) {
  const project = site.addProject(content);
  alone.addProject({ ...content, name: project.name });
  return project;
}
const withoutLizmap = ({ name }) => alone.project('main', name);

beforeAll(async () => {
  pia = lizmap.logIn('pia');
  await scriptOnBoth(saying('echo', "p ->> 'text'") + saying('all_of', 'p'));
});

describe('the search path', () => {
  const layers = [{ name: 'wells', table: '"Water Works"."wells"', geom: '' }];
  const actions = [
    { name: 'where', scope: 'feature', layers: ['wells'] },
    { name: 'keep', scope: 'layer', layers: ['wells'], function: 'keep_path' },
    { name: 'everywhere', scope: 'project' },
    { name: 'path', scope: 'project', function: 'path' },
    { name: 'load', type: 'import', scope: 'layer', layers: ['wells'], function: 'origin', import: {} },
  ];
  const SCHEMA = '"Water Works"';
  let project;

  beforeAll(async () => {
    await scriptOnBoth(`
      CREATE SCHEMA ${SCHEMA};
      CREATE TABLE ${SCHEMA}.wells (id serial PRIMARY KEY, depth int);
      INSERT INTO ${SCHEMA}.wells DEFAULT VALUES;
      CREATE TABLE ${SCHEMA}.origins AS SELECT 'water' AS origin;
      CREATE TABLE public.origins AS SELECT 'public' AS origin;
      ${saying(`${SCHEMA}.lizmap_get_data`, "'own function, ' || (SELECT origin FROM origins)")}
      ${saying('origin', '(SELECT origin FROM origins)')}
      ${saying('keep_path', "set_config('search_path', current_setting('search_path'), false)")}
      ${saying('path', 'current_schemas(false)::text')}`);
    project = addToBoth({ layers, actions });
  });

  test("starts with the layer's schema, which may hold lizmap_get_data, and only for that call", async () => {
    const plain = withoutLizmap(project);
    expect(messageOf(await plain.click('where', { featureId: 1 }))).toBe('own function, water');
    expect((await plain.upload('load', 'depth\n5')).body.messages.at(-1).text).toBe('water');
    expect(messageOf(await plain.click('keep'))).toMatch(/^"Water Works", "public"/);
    expect(messageOf(await plain.click('path'))).toBe('{public}');
    expect(messageOf(await plain.click('everywhere')).detail).toContain('public.lizmap_get_data');
  });

  test("of a project action is that of Lizmap's default profile, in its database", async () => {
    const useProfile = (profile) => lizmap.setProfiles({ jdb: { default: 'gis' }, 'jdb:gis': profile });
    useProfile({ driver: 'pgsql', service: 'main', search_path: 'Nowhere, "Water Works"' });
    expect(messageOf(await project.click('everywhere', {}, pia))).toBe('own function, water');
    useProfile({ driver: 'pgsql', service: 'no_such_service' });
    expect(messageOf(await project.click('path', {}, pia)).code).toBe('unknown_service');
    useProfile({ driver: 'sqlite3' });
    expect(messageOf(await project.click('path', {}, pia))).toBe('{public}');
  });

  test('leaves public.lizmap_get_data in charge where there is one, and check tells of the other', async () => {
    await site.script(saying('public.lizmap_get_data', "'public function, ' || (SELECT origin FROM origins)"));
    const click = async () => messageOf(await project.click('where', { featureId: 1 }, pia));
    await expect.poll(click, { timeout: 10_000 }).toBe('public function, water');
    const { findings } = (await project.get('view/findings', {}, lizmap.logIn('ada'))).body;
    expect(findings.map(({ code }) => code)).toContain('two_functions');
  });
});

describe('options', () => {
  const options = { size: 500, year: '2024', kind: 'oak', dry: false, ids: [1, 2], sql: "name = 'x'" };
  const action = { name: 'all', scope: 'project', function: 'all_of', options };
  let project;

  beforeAll(() => {
    project = addToBoth({ actions: [action, { ...action, name: 'quoting', quotes_parameters: true }] });
  });

  test('may always be sent with their declared values', async () => {
    const plain = withoutLizmap(project);
    expect(messageOf(await plain.click('all', { options: { ...options, size: '500', year: 2024 } }))).toMatchObject(
      options,
    );
    expect(messageOf(await plain.click('all', { options: { size: 501 } })).code).toBe('invalid_inputs');
  });

  test('are overridden with the type of their default, where the operator allows it', async () => {
    const given = { size: '0.5', year: 2025, kind: 'chêne vert', dry: 'true', other: 1, user_login: 'ada' };
    const sent = messageOf(await project.click('all', { options: given }, pia));
    expect(sent).toMatchObject({
      ...options,
      size: 0.5,
      year: '2025',
      kind: 'chêne vert',
      dry: true,
      user_login: 'pia',
    });
    expect(sent).not.toHaveProperty('other');
    expect(messageOf(await project.click('quoting', { options: { kind: "o'ak" } }, pia)).kind).toBe("o'ak");
  });

  test.each([{ size: 'id' }, { year: 'id' }, { kind: "o'ak" }, { kind: '1 or true' }, { dry: 'no' }, { ids: [3] }])(
    'are not overridden with %j',
    async (given) => {
      expect(messageOf(await project.click('all', { options: given }, pia)).code).toBe('invalid_inputs');
    },
  );
});

describe("Lizmap's page, which shows texts as HTML,", () => {
  const MARKUP = '<img src=x onerror=alert(1)> & co';
  const ESCAPED = '&lt;img src=x onerror=alert(1)&gt; &amp; co';
  const inputs = { text: { type: 'string', free_text: true } };
  const echo = { name: 'echo', scope: 'project', function: 'echo', inputs };
  let project;

  beforeAll(() => {
    project = addToBoth({ actions: [echo, { ...echo, name: 'large', options: { more: 'é'.repeat(2 ** 20) } }] });
  });

  test('is the only client that gets entities', async () => {
    const detailFor = async (server, headers) => (await server.click(MARKUP, {}, headers)).body.errors.detail;
    const plain = withoutLizmap(project);
    expect(await detailFor(project, pia)).toContain(ESCAPED);
    expect(await detailFor(plain, { ...PUBLISHER, Origin: alone.url })).toContain(ESCAPED);
    expect(await detailFor(plain, PUBLISHER)).toContain(MARKUP);
    expect(await detailFor(project, { ...pia, 'X-Qgs-Actions-Text': '1' })).toContain(MARKUP);
    expect(await detailFor(project, { ...pia, 'X-Qgs-Actions-Panel': '1' })).toContain(MARKUP);
  });

  test.each(['echo', 'large'])("gets only the harmless tags of a function's message: %s", async (name) => {
    const harmless = '<b>Done</b><br/>&eacute; <a href="https://example.org/?a=1&b=2" target="_blank">plan</a>';
    const text = `${harmless} <b onclick=x> <a href="javascript:x"> <script>`;
    expect(messageOf(await project.click(name, { options: { text } }, pia))).toBe(
      `${harmless} &lt;b onclick=x&gt; &lt;a href="javascript:x"&gt; &lt;script&gt;`,
    );
  });

  test("gets a row's own message, and the reason of a rejection, as text", async () => {
    const rules = [{ code: 'short', label: MARKUP, condition: 'length(message) > 5' }];
    const notes = await site.importer('id serial PRIMARY KEY, message text', { target_fields: ['message'], rules });
    expect(messageOf(await notes.import(`message\n<b>${MARKUP}`, { headers: pia }))).toBe(`&lt;b&gt;${ESCAPED}`);
    expect(messageOf(await notes.import('message\nx', { headers: pia })).detail).toContain(ESCAPED);
  });
});
