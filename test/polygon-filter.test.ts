import { beforeAll, expect, test } from 'vitest';
import { ADMIN, as, broken, formOf } from './support/client.ts';
import { postgresUrl } from './support/needs.ts';
import { useSite } from './support/site.ts';

const site = useSite();
const WEST = as('wes', 'publishers', 'west');
const EAST = as('eva', 'publishers', 'east');
const NOWHERE = as('nina', 'publishers');
const SHOPS = 'id serial PRIMARY KEY, name text, geom geometry(Point, 4326)';
let made = 0;

// The zones are in another CRS than the shops. West is from longitude 1 to 2, and east from 2 to 3.
beforeAll(() =>
  site.script(`
    CREATE TABLE zones (id int PRIMARY KEY, owners text, geom geometry(Polygon, 3857));
    INSERT INTO zones SELECT id, owners, ST_Transform(ST_MakeEnvelope(id, 45, id + 1, 46, 4326), 3857)
    FROM (VALUES (1, 'west, both, ann@town.org'), (2, 'east both'), (5, 'all'), (6, NULL)) AS given (id, owners);
    CREATE FUNCTION echo(p json) RETURNS json LANGUAGE sql AS $$ SELECT NULL::json $$`),
);

/** A table with a shop in the west (1), one in the east (2), one in the zone "all" and one without a place. */
async function shops({ columns = SHOPS, rows, config, entry, settings, cfg, zones } = {}) {
  const table = `shops${++made}`;
  const usual = `(name, geom) VALUES ('w', 'POINT(1.5 45.5)'), ('e', 'POINT(2.5 45.5)'), ('far', 'POINT(5.5 45.5)'), ('none', NULL)`;
  await site.script(`CREATE TABLE ${table} (${columns}); INSERT INTO ${table} ${rows ?? usual}`);
  const place = { scope: 'layer', layers: ['shops'] };
  const upsert = { target_fields: ['name'], import_type: 'upsert', duplicate_check_fields: ['name'], ...settings };
  const project = site.addProject({
    layers: [
      { name: table, id: 'shops' },
      { name: 'zones', ...zones },
      { name: 'visits', geom: '' },
    ],
    actions: [
      { name: 'look', scope: 'feature', layers: ['shops'], function: 'echo' },
      { name: 'load', type: 'import', ...place, import: upsert },
      {
        name: 'visit',
        type: 'import',
        scope: 'layer',
        layers: ['visits'],
        import: { target_fields: ['shop'], lookups: { shop: { table, key: 'id', labels: ['name'] } } },
      },
    ],
    cfg: {
      ...cfg,
      filter_by_polygon: {
        config: { polygon_layer_id: 'zones', group_field: 'owners', ...config },
        layers: [{ layer: 'shops', filter_mode: 'display_and_editing', spatial_relationship: 'intersects', ...entry }],
      },
    },
  });
  const read = (headers) => project.get('view/features', { layerId: 'shops' }, headers);
  return {
    ...project,
    table,
    read,
    seenBy: async (headers) => (await read(headers)).body.features.map(({ properties }) => properties.name).sort(),
    load: (lines, headers = WEST) =>
      project.upload('load', ['name,longitude,latitude', ...lines].join('\n'), { headers }),
    stored: () => site.column(`SELECT concat_ws(' ', name, ST_X(geom)) FROM ${table} ORDER BY id`),
  };
}

test('each user reads, clicks, exports and looks up only the rows of their area', async () => {
  await site.script('CREATE TABLE visits (id serial PRIMARY KEY, shop int)');
  const project = await shops();
  const callers = [{}, NOWHERE, WEST, EAST, as('bo', 'both'), ADMIN];
  expect(await Promise.all(callers.map(project.seenBy))).toEqual([
    [],
    [],
    ['w'],
    ['e'],
    ['e', 'w'],
    ['e', 'far', 'none', 'w'],
  ]);
  expect((await project.get('view/extent', { layerId: 'shops' }, WEST)).body.bbox).toEqual([1.5, 45.5, 1.5, 45.5]);
  const click = async (featureId) => (await project.click('look', { featureId }, WEST)).status;
  expect([await click(1), await click(2)]).toEqual([200, 404]);

  const exported = await project.get('action/export', { name: 'load', format: 'geojson' }, EAST);
  expect(JSON.parse(exported.text).features.map(({ properties }) => properties.name)).toEqual(['e']);
  const { body } = await project.get('action/choices', { name: 'visit', field: 'shop' }, WEST);
  expect(body.choices.map(({ label }) => label)).toEqual(['w']);
  expect((await project.upload('visit', 'shop\ne', { headers: WEST })).status).toBe(422);
});

test('a login is matched whole, and a login filter applies as well', async () => {
  const byUser = await shops({ config: { filter_by_user: true } });
  const callers = [as('ann@town.org'), as('bob@town.org'), as('ann', 'west'), as('east')];
  expect(await Promise.all(callers.map(byUser.seenBy))).toEqual([['w'], [], [], []]);

  const both = await shops({ cfg: { loginFilteredLayers: { shops: { layerId: 'shops', filterAttribute: 'name' } } } });
  expect(await both.seenBy(as('bo', 'both', 'e', 'far'))).toEqual(['e']);
});

test.each([
  [{ spatial_relationship: 'intersects' }, ['in', 'mostly', 'slightly']],
  [{ spatial_relationship: 'contains' }, ['in']],
  [{ spatial_relationship: 'contains', use_centroid: 'True' }, ['in', 'mostly']],
])('%j', async (entry, names) => {
  const rows = `(name, geom) VALUES ('in', 'LINESTRING(1.2 45.5, 1.8 45.5)'),
    ('mostly', 'LINESTRING(1.2 45.5, 2.1 45.5)'), ('slightly', 'LINESTRING(1.9 45.5, 2.8 45.5)')`;
  const project = await shops({ columns: SHOPS.replace('Point', 'LineString'), rows, entry });
  expect(await project.seenBy(WEST)).toEqual(names);
  expect(await project.seenBy(as('bo', 'both'))).toHaveLength(3);
});

test.each(['display_and_editing', 'editing'])('under %s, nobody writes outside their area', async (filter_mode) => {
  const project = await shops({ entry: { filter_mode } });
  expect(await project.seenBy(WEST)).toHaveLength(filter_mode === 'editing' ? 4 : 1);
  const before = await project.stored();
  const refused = await project.load(['good,1.2,45.2', 'new,2.2,45.2', 'w,2.6,45.5', 'e,1.6,45.5']);
  expect(broken(refused)).toEqual({ outside_area: ['3', '4'], row_not_editable: ['5'] });
  expect(broken(await project.load(['good,1.2,45.2'], NOWHERE))).toEqual({ outside_area: ['2'] });
  expect(await project.stored()).toEqual(before);

  const { body } = await project.load(['good,1.2,45.2', 'w,1.6,45.5']);
  expect(await project.stored()).toEqual(['w 1.6', 'e 2.5', 'far 5.5', 'none', 'good 1.2']);
  const moved = await project.undo(body.report.import_id, as('wes', 'publishers', 'east'));
  expect(moved.body.errors.code).toBe('undo_refused');
  expect((await project.undo(body.report.import_id, WEST)).status).toBe(200);
  expect(await project.stored()).toEqual(before);
});

test('a synchronisation deletes only in the area, and a new row needs a place', async () => {
  const project = await shops({ settings: { missing_rows: 'delete', max_missing: 1, geometry_required: false } });
  expect(broken(await project.load(['lost,,']))).toEqual({ outside_area: ['2'] });
  await project.load(['good,1.2,45.2']);
  expect(await project.stored()).toEqual(['e 2.5', 'far 5.5', 'none', 'good 1.2']);
});

test('a shape that the database makes is held to the area too', async () => {
  const project = await shops({
    columns:
      'id serial PRIMARY KEY, name text, x float8, geom geometry(Point, 4326) GENERATED ALWAYS AS (ST_SetSRID(ST_MakePoint(x, 45.5), 4326)) STORED',
    rows: "(name, x) VALUES ('w', 1.5)",
    settings: { target_fields: ['name', 'x'], geometry_source: 'none' },
  });
  const load = async (line) => (await project.upload('load', `name,x\n${line}`, { headers: WEST })).status;
  expect([await load('w,2.5'), await load('new,2.5'), await load('new,1.2')]).toEqual([403, 403, 200]);
  expect(await project.stored()).toEqual(['w 1.5', 'new 1.2']);
});

test('an approver sees the old values of a draft only inside their own area', async () => {
  const project = await shops({ settings: { approval_groups: ['reviewers'] } });
  const body = formOf({ name: 'load' }, 'name,longitude,latitude\nw,1.6,45.5');
  const sent = await site.request(project.path('action/service'), { method: 'POST', body, headers: WEST });
  const path = `action/drafts/${sent.body.report.draft_id}/rows`;
  const statusFor = async (zone) => (await project.get(path, {}, as('rae', 'reviewers', zone))).status;
  expect([await statusFor('east'), await statusFor('west')]).toEqual([403, 200]);
});

test('polygons that cannot be read close the layer', async () => {
  for (const changes of [
    { zones: { provider: 'ogr', datasource: './zones.shp' } },
    { entry: { spatial_relationship: 'near' } },
  ]) {
    expect((await (await shops(changes)).read(WEST)).status).toBe(403);
  }
  for (const changes of [{ zones: { table: '"public"."gone"' } }, { config: { group_field: 'gone' } }]) {
    const project = await shops(changes);
    for (const answer of [await project.read(WEST), await project.load(['good,1.2,45.2'])]) {
      expect(answer.body.errors.detail).toContain('filter_by_polygon cannot be read');
    }
    expect(await project.seenBy(ADMIN)).toHaveLength(4);
    expect((await project.get('view/findings', {}, ADMIN)).text).toContain('filter_by_polygon cannot be read');
  }
});

test.runIf(postgresUrl)('polygons may come through another connection', async () => {
  const services = { other: `${site.settings.database}?application_name=zones` };
  const { name } = await shops({ zones: { service: 'other' } });
  const project = (await site.serve({ services })).project('main', name);
  const count = async (headers) =>
    (await project.get('view/features', { layerId: 'shops' }, headers)).body.numberMatched;
  expect([await count(WEST), await count(as('bo', 'both')), await count(as('x', 'wes')), await count({})]).toEqual([
    1, 2, 0, 0,
  ]);
});
