import { beforeAll, describe, expect, test } from 'vitest';
import { as } from './support/client.ts';
import { execute } from './support/jobs.ts';
import { useSite } from './support/site.ts';

const site = useSite({ server: { workers: 1 } });
const SAFE = ['a+b@x.org', 'auth0|5f7c', 'Rue Haute', 'INS/2024/03/04 #2', 'अनिल', 'or'];
const UNSAFE = [
  "o'brien",
  '1 OR true',
  '1 union table secrets',
  '1 notnull',
  'a--',
  '1;',
  '$$',
  'f(1)',
  '1=1',
  'a\\',
  '"',
  '1/*',
];
const byProxy = (login) => as(Buffer.from(login).toString('latin1'), 'publishers');
let project;

beforeAll(async () => {
  await site.script(`
    CREATE TABLE coded (id text PRIMARY KEY);
    CREATE TABLE visits (site int, day date, at timestamptz, PRIMARY KEY (site, day, at));
    INSERT INTO visits VALUES (7, '2024-03-04', '2024-03-04 10:30:00.5+01');
    CREATE TABLE notes (id serial PRIMARY KEY, text text, parent text);
    CREATE FUNCTION lizmap_get_data(p json) RETURNS json LANGUAGE sql AS $$ SELECT json_build_object('given', p) $$;
    CREATE FUNCTION refuse(p json) RETURNS json LANGUAGE plpgsql AS $$ BEGIN
      INSERT INTO notes (text) VALUES ('rolled back');
      CASE p ->> 'how'
        WHEN 'coded' THEN RAISE EXCEPTION 'Closed <b>today</b>' USING ERRCODE = 'check_violation', DETAIL = 'internal';
        WHEN 'broken' THEN PERFORM 1 / 0;
        WHEN 'rethrown' THEN BEGIN PERFORM 1 / 0; EXCEPTION WHEN OTHERS THEN RAISE; END;
        ELSE RAISE EXCEPTION 'Closed <b>%</b>', 'today';
      END CASE;
    END $$`);
  await site.rows('INSERT INTO coded SELECT unnest($1::text[])', [[...SAFE, ...UNSAFE]]);
  const onFeature = { scope: 'feature', layers: ['coded'] };
  const load = { type: 'import', import: { layer: 'notes', target_fields: ['text'], parent_field: 'parent' } };
  const how = { type: 'string', enum: ['plain', 'coded', 'broken', 'rethrown'] };
  const tables = [{ name: 'coded' }, { name: 'visits', key: 'site,day,at' }, { name: 'notes' }];
  project = site.addProject({
    name: 'functions',
    layers: tables.map((layer) => ({ ...layer, geom: '' })),
    actions: [
      { name: 'pastes', ...onFeature },
      { name: 'quotes', ...onFeature, quotes_parameters: true },
      { name: 'visit', scope: 'feature', layers: ['visits'] },
      { name: 'load', ...onFeature, ...load },
      { name: 'load_and_call', ...onFeature, ...load, function: 'public.lizmap_get_data' },
      { name: 'load_and_refuse', ...onFeature, ...load, function: 'public.refuse' },
      { name: 'refuse', scope: 'project', function: 'public.refuse', inputs: { how } },
    ],
  });
});

async function outcomes(action, text) {
  const byId = (await project.click(action, { featureId: text })).body;
  const byLogin = (await project.click(action, { featureId: 'or' }, byProxy(text))).body;
  return [byId.given?.feature_id ?? byId.errors.code, byLogin.given?.user_login ?? byLogin.errors.code];
}

describe('a login or an id', () => {
  test.each(SAFE)('%s reaches any function', async (text) => {
    expect(await outcomes('pastes', text)).toEqual([text, text]);
  });

  test.each(UNSAFE)('%s only reaches a function that quotes it', async (text) => {
    expect(await outcomes('pastes', text)).toEqual(['invalid_feature_id', 'invalid_login']);
    expect(await outcomes('quotes', text)).toEqual([text, text]);
  });

  test('with a date and a time in it runs a feature action', async () => {
    const [{ id }] = (await project.get('view/features', { layerId: 'visits' })).body.features;
    expect(id).toMatch(/^7@@2024-03-04@@2024-03-04 \d\d:\d\d:00\.5[+-]/);
    expect((await project.click('visit', { featureId: id })).body.given.feature_id).toBe(id);
  });

  test('limits an import only if that calls a function', async () => {
    const fields = { featureId: "o'brien", headers: byProxy("o'brien") };
    expect((await project.upload('load_and_call', 'text\nfirst', fields)).body.errors.detail).toContain(
      'quotes_parameters',
    );
    expect((await project.upload('load', 'text\nfirst', fields)).status).toBe(200);
    expect(await site.column('SELECT parent FROM notes')).toEqual(["o'brien"]);
  });

  test('that no key can have is refused, also for a function that quotes', async () => {
    expect((await project.click('quotes', { featureId: 'a\0' })).status).toBe(400);
  });
});

describe("a function's own RAISE EXCEPTION", () => {
  const REFUSED = { code: 'action_refused', detail: 'Closed <b>today</b>' };
  const kept = () => site.count("notes WHERE text IN ('rolled back', 'refused')");

  test.each(['plain', 'coded'])('reaches the user when it is %s, and nothing is written', async (how) => {
    const { status, body, text } = await project.click('refuse', { options: { how } }, {});
    expect([status, body.errors]).toMatchObject([400, REFUSED]);
    expect([text.includes('internal'), await kept()]).toEqual([false, 0]);
  });

  test.each(['broken', 'rethrown'])("is not PostgreSQL's own error, when that is %s", async (how) => {
    const { status, body, text } = await project.click('refuse', { options: { how } }, {});
    expect([status, body.errors.code, text.includes('zero')]).toEqual([500, 'action_failed', false]);
  });

  test('takes back an import', async () => {
    const { status, body } = await project.upload('load_and_refuse', 'text\nrefused', { featureId: 'or' });
    expect([status, body.errors, await kept()]).toMatchObject([400, REFUSED, 0]);
  });

  test('reaches the client of a process', async () => {
    const { status, body } = await execute(site, 'main.functions:refuse', {});
    expect([status, body]).toMatchObject([400, REFUSED]);
  });
});
