import { beforeAll, describe, expect, test } from 'vitest';
import { ADMIN } from './support/client.ts';
import { useSite } from './support/site.ts';

const site = useSite({ limits: { action_seconds: 5, features: 5 } });
const UUID = '0b5e2f3c-58b7-4b0e-9d0b-3a9f6d1c2e4f';
const LAYERS = [
  { name: 'Wells', id: 'wells', table: '"public"."wells"', filter: '"wells"."open" -- only those in use' },
  { name: 'big', geom: '' },
  { name: 'coded', geom: '' },
  { name: 'tagged', geom: '' },
  { name: 'pairs', key: 'a,b', geom: '' },
  { name: 'query', table: '"(SELECT id, geom FROM wells WHERE id < 2)"' },
];
const parameters = ({ body }) => body.features[0].properties;
let project;

beforeAll(async () => {
  await site.script(`
    CREATE TABLE wells (id int PRIMARY KEY, open boolean, geom geometry(Point, 2154));
    INSERT INTO wells VALUES (1, true, 'SRID=2154;POINT(700000 6600000)'), (2, false, NULL);
    CREATE TABLE big AS SELECT unnest('{2592251664, 9007199254740993}'::bigint[]) AS id;
    CREATE TABLE coded AS SELECT unnest('{007, a.b@c-d, "x'' OR true"}'::text[]) AS id;
    CREATE TABLE tagged AS SELECT '${UUID}'::uuid AS id;
    CREATE TABLE pairs AS SELECT 1 AS a, 'x' AS b;
    CREATE TABLE calls (name text);
    CREATE FUNCTION record_call(name text) RETURNS void LANGUAGE sql AS 'INSERT INTO calls VALUES (name)';
    CREATE FUNCTION lizmap_get_data(p json) RETURNS json LANGUAGE plpgsql IMMUTABLE AS $$ BEGIN
      RAISE NOTICE 'called';
      PERFORM record_call(p ->> 'action_name');
      RETURN json_build_object('features', json_build_array(json_build_object('type', 'Feature', 'geometry', null, 'properties', p)));
    END $$;
    CREATE FUNCTION evaluate(p json) RETURNS json LANGUAGE plpgsql AS $$ DECLARE answer json; BEGIN
      EXECUTE p ->> 'sql' INTO answer; RETURN answer;
    END $$`);
  const inputs = {
    size: { type: 'number', minimum: 0, maximum: 10 },
    count: { type: 'integer' },
    note: { type: 'string', pattern: '[a-z]*|n/a' },
    kind: { type: 'string', enum: ['a', 'b'] },
    day: { type: 'date', minimum: '2020-01-01' },
    flag: { type: 'boolean' },
  };
  project = site.addProject({
    layers: LAYERS,
    actions: [
      { name: 'echo', scope: 'feature', layers: LAYERS.map(({ id, name }) => id ?? name), options: { radius: 5 } },
      {
        name: 'echo',
        scope: 'layer',
        layers: ['wells'],
        callbacks: [{ method: 'zoom' }, { method: 'select', layerId: 'wells' }],
      },
      { name: 'whole', scope: 'project', options: { size: 3, note: 'default', user_login: 'root' }, inputs },
      {
        name: 'evaluate',
        scope: 'project',
        function: 'public.evaluate(json)',
        inputs: { sql: { type: 'string', free_text: true, required: true } },
      },
      { name: 'lost', scope: 'project', function: 'public.nowhere' },
    ],
  });
});

const evaluate = (sql, headers) => project.click('evaluate', { options: { sql } }, headers);

describe('the parameter object', () => {
  test('is exactly Lizmap’s at each scope', async () => {
    const common = {
      lizmap_repository: 'main',
      lizmap_project: project.name,
      map_center: '',
      map_extent: '',
      wkt: '',
      user_login: 'pia',
    };
    const ofLayer = {
      ...common,
      action_name: 'echo',
      layer_name: 'Wells',
      layer_schema: 'public',
      layer_table: 'wells',
    };
    const place = { mapCenter: 'POINT(-3.5 4e-2)', wkt: null, options: null };
    expect(parameters(await project.click('echo', { layerId: 'wells', featureId: '1', ...place }))).toEqual({
      ...{ ...ofLayer, action_scope: 'feature', feature_id: 1, map_center: 'POINT(-3.5 4e-2)', radius: 5 },
    });
    expect(parameters(await project.click('echo', { layerId: 'wells', featureId: null }))).toEqual({
      ...ofLayer,
      action_scope: 'layer',
      feature_id: null,
    });
    expect(parameters(await project.click('whole', {}, {}))).toEqual({
      ...{
        ...common,
        action_name: 'whole',
        action_scope: 'project',
        user_login: 'anonymous',
        size: 3,
        note: 'default',
      },
      ...{ layer_name: null, layer_schema: null, layer_table: null, feature_id: null },
    });
  });

  test('can be sent as a query or a form', async () => {
    const byQuery = await project.get('action/service', { name: 'whole', 'options[size]': '7' });
    const body = new URLSearchParams({ name: 'whole', options: '{"size": 8}', layerId: '' });
    const byForm = await site.request(project.path('action/service'), { method: 'POST', body });
    expect([byQuery, byForm].map((answer) => parameters(answer).size)).toEqual([7, 8]);
  });
});

describe('feature ids', () => {
  test.each([
    ['big', 2592251664, 2592251664],
    ['big', '9007199254740993', '9007199254740993'],
    ['coded', '007', '007'],
    ['coded', 'a.b@c-d', 'a.b@c-d'],
    ['tagged', UUID, UUID],
    ['pairs', '1@@x', '1@@x'],
    ['query', 1, 1],
  ])('%s finds %s', async (layerId, featureId, expected) => {
    expect(parameters(await project.click('echo', { layerId, featureId })).feature_id).toBe(expected);
  });

  test.each([
    ['wells', 2, 'feature_not_found'],
    ['wells', 99999999999, 'feature_not_found'],
    ['wells', 'abc', 'feature_not_found'],
    ['tagged', 'abc', 'feature_not_found'],
    ['query', 2, 'feature_not_found'],
    ['coded', "x' OR true", 'invalid_feature_id'],
    ['coded', '1--', 'invalid_feature_id'],
  ])('%s refuses %s without calling the function', async (layerId, featureId, code) => {
    const before = await site.count('calls');
    expect((await project.click('echo', { layerId, featureId })).body.errors.code).toBe(code);
    expect(await site.count('calls')).toBe(before);
  });
});

describe('what a client sends', () => {
  test('declared inputs arrive typed, zero and the empty text included', async () => {
    const options = { size: 0, count: '-4', note: '', kind: 'b', day: '2024-02-29', flag: false };
    expect(parameters(await project.click('whole', { options }))).toMatchObject({ ...options, count: -4 });
  });

  test.each([
    { other: 1 },
    { user_login: 'root' },
    { size: 11 },
    { size: '' },
    { size: '1; DROP' },
    { count: 1.5 },
    { note: "a'" },
    { note: 'n/a\n' },
    { kind: 'c' },
    { day: '2023-02-29' },
    { day: '2019-12-31' },
    { flag: 'maybe' },
  ])('%j is refused, naming inputs', async (options) => {
    const { status, body } = await project.click('whole', { options });
    expect([status, body.errors.detail]).toEqual([400, expect.stringContaining('"inputs"')]);
  });

  test.each([
    "POINT(1 2)'); DROP TABLE wells; --",
    'POINT(1--2)',
    'POLYGON((0 0,1 1,1 0))',
    'SRID=1;POINT(1 2)',
    'hello',
  ])('the WKT %s is refused', async (wkt) => {
    for (const field of ['wkt', 'mapCenter', 'mapExtent']) {
      expect((await project.click('whole', { [field]: wkt })).body.errors.code).toBe('invalid_wkt');
    }
  });

  test('a login that could be pasted as SQL is refused', async () => {
    expect((await project.click('whole', {}, { 'X-Lizmap-User': "o'brien" })).body.errors.code).toBe('invalid_login');
  });

  test('an unknown project, action or layer is named', async () => {
    expect((await site.project('main', '../main').click('whole')).body.errors.code).toBe('project_not_found');
    expect((await project.click('whale')).body.errors.detail).toContain('Did you mean "whole"?');
    expect((await project.click('echo', { layerId: 'none' })).body.errors.code).toBe('layer_not_found');
  });
});

describe('answers', () => {
  test('query_to_geojson gives EPSG:4326, and the message and callbacks come along', async () => {
    const { body } = await evaluate(
      `SELECT query_to_geojson('SELECT id, geom, ''Found'' AS message, 9007199254740993 AS long FROM wells WHERE open')`,
    );
    expect(body).toMatchObject({
      type: 'FeatureCollection',
      bbox: [3, 46.5, 3, 46.5],
      messages: [{ level: 'info', text: 'Found' }],
    });
    expect(body.features[0].properties.long).toBe('9007199254740993');
    expect(body).not.toHaveProperty('report');
    expect((await project.click('echo', { layerId: 'wells' })).body.callbacks).toEqual([
      { method: 'zoom' },
      { method: 'select', layerId: 'wells' },
    ]);
  });

  test.each(['NULL', `'{"type": "FeatureCollection", "features": null}'`])(
    '%s is an empty collection',
    async (value) => {
      expect((await evaluate(`SELECT ${value}::json`)).body).toMatchObject({ features: [], numberMatched: 0 });
    },
  );

  test('features are capped, while the count and the box cover all', async () => {
    const { body } = await evaluate(
      `SELECT query_to_geojson('SELECT id, ST_Point(id, id, 4326) AS geom FROM generate_series(1, 9) id')`,
    );
    expect(body).toMatchObject({ numberReturned: 5, numberMatched: 9, bbox: [1, 1, 9, 9] });
  });

  test('an SQL error is shown only to administrators', async () => {
    const [user, administrator] = [
      await evaluate('SELECT secret_column'),
      await evaluate('SELECT secret_column', ADMIN),
    ];
    expect([user.status, user.body.errors.code]).toEqual([500, 'action_failed']);
    expect(user.text).not.toContain('secret_column');
    expect(administrator.body.errors.cause).toContain('secret_column');
    expect((await project.click('lost')).body.errors.detail).toContain('needs its function public.nowhere(json)');
  });

  test('a function leaves nothing in the session for the next user', async () => {
    await evaluate("SELECT NULL::json FROM set_config('search_path', 'pg_catalog', false)");
    expect((await project.click('echo', { layerId: 'wells' })).status).toBe(200);
  });

  test('a slow function is stopped and rolled back', async () => {
    const { status } = await evaluate("SELECT NULL::json FROM record_call('slow'), pg_sleep(60)");
    expect(status).toBe(504);
    expect(await site.count("calls WHERE name = 'slow'")).toBe(0);
  });

  test('a geometry error halfway through a write leaves no row, and the next request works', async () => {
    const shape =
      "CASE n WHEN 50 THEN 'POLYGON((0 0,1 1,1 0,0 1,0 0))' ELSE 'POLYGON((0 0,1 0,1 1,0 0))' END::geometry";
    const write = `WITH w AS (INSERT INTO calls SELECT 'half' || ST_Area(ST_Intersection(${shape}, ST_Buffer(ST_Point(0.5, 0.4), 0.3)))
      FROM generate_series(1, 100) n RETURNING 1) SELECT NULL::json FROM w`;
    const roomy = (await site.serve({ limits: { action_seconds: 60 } })).project('main', project.name);
    for (let round = 0; round < 2; round++) {
      expect((await roomy.click('evaluate', { options: { sql: write } })).status).toBe(500);
      expect(await site.count("calls WHERE name LIKE 'half%'")).toBe(0);
      expect((await roomy.click('whole')).status).toBe(200);
    }
  });
});
