import { beforeAll, describe, expect, test } from 'vitest';
import { ADMIN, PUBLISHER } from './support/client.ts';
import { qgs } from './support/qgs.ts';
import { useSite } from './support/site.ts';

const ANSWER_BYTES = 100_000;
const site = useSite({ limits: { answer_bytes: ANSWER_BYTES } });
const VISITOR = {};

beforeAll(() =>
  site.script(`
    CREATE TABLE shops (id serial PRIMARY KEY, kind text, owner text, geom geometry(Point, 4326));
    INSERT INTO shops VALUES (4711, 'baker', 'Ann', 'POINT(1 1)'), (4712, 'grocer', 'Bob', 'POINT(2 2)');
    CREATE FUNCTION owner_of(parameters json) RETURNS json LANGUAGE sql AS $$
      SELECT json_build_object('type', 'FeatureCollection', 'features', json_agg(json_build_object(
        'type', 'Feature', 'geometry', NULL, 'properties', json_build_object('message', owner))))
      FROM shops WHERE id = (parameters->>'feature_id')::int $$`),
);

const shops = (id, more) => ({ id, name: id, table: '"public"."shops"', ...more });
const ownerAction = (...layers) => ({ name: 'owner', scope: 'feature', layers, function: 'owner_of' });
const ownerIn = ({ body }) => body.features?.[0].properties.message;
const featuresOf = async (project, layerId, query) => (await project.get('view/features', { layerId, ...query })).body;
const selected = (project, layerId, json) => site.request(project.path('view/features', { layerId }), { json });

function withProperties(options, properties) {
  const project = site.addProject(options);
  const text = qgs(options.layers, options).replace('</qgis>', `<properties>${properties}</properties></qgis>`);
  site.write(`projects/main/${project.name}.qgs`, text);
  return project;
}

describe('what a project publishes', () => {
  const leaf = (id) => `<layer-tree-layer id="${id}"/>`;
  const group = (name, content) => `<layer-tree-group name="${name}">${content}</layer-tree-group>`;

  test.each([
    ['QGIS 3', (values) => `<WMSRestrictedLayers type="QStringList">${values}</WMSRestrictedLayers>`],
    ['QGIS 4', (values) => `<properties name="WMSRestrictedLayers" type="QStringList">${values}</properties>`],
  ])(
    'restricted layers and groups (%s), and the group "hidden", serve only the actions that name them',
    async (_, listed) => {
      const closed = ['named', 'grouped', 'tucked'];
      const tree =
        leaf('open') +
        leaf('named') +
        group('Staff', group('Inner', leaf('grouped'))) +
        group('More', group('Hidden', leaf('tucked')));
      const project = withProperties(
        {
          layers: [shops('open'), shops('named', { name: 'Tax & rates' }), shops('grouped'), shops('tucked')],
          tree,
          actions: [ownerAction(...closed)],
        },
        listed('<value>Tax &amp; rates</value><value>Staff</value>'),
      );
      const { body: view } = await project.get('view/project', {}, ADMIN);
      expect(view).toMatchObject({ layers: [{ id: 'open' }], tree: [{ layerId: 'open' }], drawingOrder: ['open'] });
      for (const layerId of closed) {
        const answers = [
          await project.get('view/features', { layerId }, VISITOR),
          await project.get('view/features', { layerId, featureId: 4711 }, ADMIN),
          await project.get('view/extent', { layerId }),
          await selected(project, layerId, { type: 'Point', coordinates: [1, 1] }),
        ];
        expect(answers.map(({ body }) => body.errors?.code)).toEqual(Array(4).fill('layer_not_found'));
        expect(ownerIn(await project.click('owner', { layerId, featureId: 4711 }, VISITOR))).toBe('Ann');
      }
    },
  );

  test('a layer with neither a popup nor WFS gives only the field that it is drawn by', async () => {
    const xml = `<aliases><alias field="kind"/><alias field="owner"/></aliases>
      <renderer-v2 type="categorizedSymbol" attr="kind"><categories><category symbol="0" value="baker"/></categories>
      <symbols><symbol name="0" type="marker"><layer><prop k="color" v="1,2,3"/></layer></symbol></symbols></renderer-v2>`;
    const project = withProperties(
      {
        layers: [shops('drawn', { xml }), shops('plain'), shops('wfs'), shops('popup')],
        cfg: {
          layers: {
            drawn: { popup: 'False' },
            plain: { popup: false },
            wfs: { popup: 'False' },
            popup: { popup: 'True' },
          },
        },
      },
      '<WFSLayers type="QStringList"><value>wfs</value></WFSLayers>',
    );
    const firstOf = async (layerId, query) => (await featuresOf(project, layerId, query)).features[0].properties;
    const whole = { id: 4711, kind: 'baker', owner: 'Ann' };
    expect([await firstOf('plain'), await firstOf('wfs'), await firstOf('popup')]).toEqual([{}, whole, whole]);
    expect([
      await firstOf('drawn'),
      await firstOf('drawn', { fields: 'kind,owner' }),
      (await featuresOf(project, 'drawn', { featureId: 4711 })).properties,
    ]).toEqual(Array(3).fill({ kind: 'baker' }));
    expect((await project.get('view/project')).body.layers[0].fields).toEqual([{ name: 'kind' }]);
  });

  test('a hidden project is not listed and has no map page, but its actions run', async () => {
    const options = { layers: [shops('a')], actions: [ownerAction('a')] };
    const hidden = site.addProject({ ...options, name: 'backstage', cfg: { options: { hideProject: 'True' } } });
    const shown = site.addProject({ ...options, name: 'onstage', cfg: { options: { hideProject: 'False' } } });
    expect([(await hidden.get('view/map')).status, (await shown.get('view/map')).status]).toEqual([404, 200]);
    expect((await site.request('/index.php/view/')).text.match(/(back|on)stage(?=<)/g)).toEqual(['onstage']);
    expect(ownerIn(await hidden.click('owner', { featureId: 4712 }))).toBe('Bob');
  });
});

describe('a misspelt guard', () => {
  const load = (settings) => ({
    type: 'import',
    function: undefined,
    import: { target_fields: ['kind'], ...settings },
  });

  test.each([
    { lizmap_user_group: ['staff'] },
    { lizmap_groups: ['staff'] },
    { lizmapUserGroups: ['staff'] },
    { lizmap_users: ['ann'] },
    { confrim: 'Sure?' },
    { confirmation: 'Sure?' },
    { inputs: { size: { type: 'number', max: 5 } } },
    load({ lizmap_user_groups: ['staff'] }),
    load({ within_featur: true }),
    load({ rule: [] }),
  ])('leaves the action out: %j', async (keys) => {
    const project = site.addProject({ layers: [shops('a')], actions: [{ ...ownerAction('a'), ...keys }] });
    const { errors } = (await project.click('owner', { featureId: 4711 })).body;
    expect(errors).toMatchObject({ code: 'invalid_action', detail: expect.stringContaining('is left out') });
    expect((await project.get('view/project')).body.actions).toEqual([]);
  });

  test("is told from a script's own keys", async () => {
    const own = { config: 1, group: 'tools', lizmap_version: 3, confirm: 'Sure?', confirm_title: 'Careful' };
    const project = site.addProject({ layers: [shops('a')], actions: [{ ...ownerAction('a'), ...own }] });
    expect((await project.get('view/project')).body.actions).toMatchObject([own]);
  });

  test("an empty list of groups admits nobody, and is warned of in the reader's language", async () => {
    const project = site.addProject({
      layers: [shops('a')],
      actions: [{ ...ownerAction('a'), lizmap_user_groups: [] }],
    });
    expect((await project.click('owner', { featureId: 4711 }, PUBLISHER)).status).toBe(403);
    const { body } = await project.get('view/findings', {}, { ...ADMIN, 'Accept-Language': 'fr' });
    expect(body.findings).toMatchObject([
      { severity: 'warning', code: 'empty_restriction', message: expect.stringContaining('n’admet personne') },
    ]);
  });
});

test("a mistake in an action file is explained in the reader's language", async () => {
  const project = site.addProject({ actions: [{ name: 'go', scope: 'project', title: 3 }] });
  const { errors } = (await project.click('go', {}, { 'Accept-Language': 'de' })).body;
  expect(errors.detail).toContain('.qgs.action:5:5: Fehler: „title“ muss ein Text sein.');
});

describe('a hidden primary key', () => {
  const xml = '<fieldConfiguration><field name="id" configurationFlags="HideFromWms"/></fieldConfiguration>';
  const layers = [shops('a', { xml }), shops('b', { xml })];

  test('is not the id on the map, and popups work all the same', async () => {
    const project = site.addProject({ layers });
    const { features } = await featuresOf(project, 'a');
    const [ann, bob] = features.map(({ id }) => id);
    expect([ann, bob]).toEqual(Array(2).fill(expect.stringMatching(/^hidden_/)));
    expect(features[0].properties).toEqual({ kind: 'baker', owner: 'Ann' });
    expect(await featuresOf(project, 'a', { featureId: bob })).toEqual(features[1]);
    expect((await selected(project, 'a', { type: 'Point', coordinates: [1, 1] })).body.features).toEqual([features[0]]);

    const altered = ann.slice(0, -1) + (ann.endsWith('0') ? '1' : '0');
    for (const [layerId, featureId] of [
      ['a', '4711'],
      ['a', altered],
      ['b', ann],
    ]) {
      expect((await featuresOf(project, layerId, { featureId })).errors.code).toBe('feature_not_found');
    }
  });

  test("reaches the editor's function, whether the caller sends it or the id on the map", async () => {
    const project = site.addProject({ layers, actions: [ownerAction('a')] });
    const [, bob] = (await featuresOf(project, 'a')).features;
    expect(ownerIn(await project.click('owner', { featureId: bob.id }))).toBe('Bob');
    expect(ownerIn(await project.click('owner', { featureId: 4712 }))).toBe('Bob');
  });

  test('is in no answer of an import or a validation, and still ties rows to their parent', async () => {
    await site.script(`CREATE TABLE clients (id bigint GENERATED BY DEFAULT AS IDENTITY (START 987650001) PRIMARY KEY, name text, age int);
      CREATE TABLE visits (id serial PRIMARY KEY, client bigint REFERENCES clients, remark text)`);
    const rules = [{ code: 'adult', condition: 'age >= 18', severity: 'warning' }];
    const settings = { target_fields: ['name', 'age'], import_type: 'upsert', duplicate_check_fields: ['name'], rules };
    const visits = { layer: 'visits', target_fields: ['remark'], parent_field: 'client' };
    const project = site.addProject({
      layers: [
        { name: 'clients', geom: '', xml },
        { name: 'visits', geom: '' },
      ],
      actions: [
        { name: 'load', type: 'import', scope: 'layer', layers: ['clients'], import: settings },
        { name: 'check', type: 'validate', scope: 'feature', layers: ['clients'], import: 'load' },
        { name: 'visit', type: 'import', scope: 'feature', layers: ['clients'], import: visits },
      ],
    });
    const inserted = await project.upload('load', 'name,age\nAnn,11');
    const updated = await project.upload('load', 'name,age\nAnn,12');
    const [{ id: featureId }] = (await featuresOf(project, 'clients')).features;
    const checked = await project.click('check', { featureId });
    for (const { text, body } of [inserted, updated, checked]) {
      expect(body.features.map(({ id }) => id)).toEqual([featureId]);
      expect(text).not.toContain('98765000');
    }
    expect(checked.body.report.violations[0].ids).toEqual([featureId]);

    await project.upload('visit', 'remark\nfirst', { featureId });
    expect(await site.column('SELECT name FROM visits JOIN clients ON clients.id = client')).toEqual(['Ann']);
  });
});

describe('geometry columns', () => {
  const source = (table, more = '') => `service='main' key='id' ${more} table="public"."${table}" (geom)`;
  const idsOf = ({ features }) => features.map(({ id }) => id);

  test("a datasource's type and srid choose among the shapes of a mixed column", async () => {
    await site.script(`
      CREATE TABLE mixed (id serial PRIMARY KEY, geom geometry);
      INSERT INTO mixed (geom) VALUES ('SRID=4326;POINT(1 1)'), ('SRID=4326;MULTIPOINT(1 1)'),
        ('SRID=4326;LINESTRING(0 0, 2 2)'), ('SRID=2154;POINT(700000 6600000)'), (NULL);
      CREATE VIEW mixed_types AS SELECT id, geom::geometry(Geometry, 4326) FROM mixed WHERE id < 4`);
    const project = site.addProject({
      layers: [
        { name: 'points', datasource: source('mixed', 'srid=4326 type=Point') },
        { name: 'lambert', datasource: source('mixed', 'srid=2154 type=PointZ') },
        { name: 'lines', datasource: source('mixed_types', 'srid=4326 type=MultiLineString') },
      ],
      actions: [ownerAction('points')],
    });
    expect(idsOf(await featuresOf(project, 'points'))).toEqual([1, 2, 5]);
    expect(idsOf(await featuresOf(project, 'lambert'))).toEqual([4, 5]);
    expect(idsOf(await featuresOf(project, 'lines'))).toEqual([3]);
    expect(idsOf((await selected(project, 'points', { type: 'Point', coordinates: [1, 1] })).body)).toEqual([1, 2]);
    expect((await project.get('view/extent', { layerId: 'points' })).body.bbox).toEqual([1, 1, 1, 1]);
    expect((await project.click('owner', { featureId: 3 })).body.errors.code).toBe('feature_not_found');
  });

  test('a custom CRS is looked up in the database, and never taken for degrees', async () => {
    const proj = '+proj=tmerc +lat_0=10 +lon_0=20 +k=1 +x_0=5 +y_0=7 +ellps=WGS84 +units=m +no_defs';
    const xml = `<srs><spatialrefsys><proj4>${proj}</proj4><authid>USER:100000</authid></spatialrefsys></srs>`;
    await site.script(`CREATE TABLE survey (id serial PRIMARY KEY, geom geometry(Point));
      INSERT INTO survey (geom) VALUES ('POINT(5 7)')`);
    const layers = [{ name: 'survey', datasource: source('survey', 'srid=0'), xml }];
    const load = { name: 'load', type: 'import', scope: 'layer', layers: ['survey'], import: { target_fields: [] } };
    const unknown = site.addProject({ layers });
    const refused = await site.addProject({ layers, actions: [load] }).upload('load', 'lon,lat\n20,10');
    expect([refused.body.errors.detail, await site.count('survey')]).toEqual([
      expect.stringContaining('custom CRS'),
      1,
    ]);
    expect((await featuresOf(unknown, 'survey')).errors.detail).toContain('custom CRS');
    expect((await unknown.get('view/findings', {}, ADMIN)).body.findings).toMatchObject([{ code: 'unknown_crs' }]);

    await site.rows('INSERT INTO spatial_ref_sys (srid, proj4text) VALUES (990001, $1)', [`${proj} `]);
    const { body } = await selected(site.addProject({ layers }), 'survey', { type: 'Point', coordinates: [20, 10] });
    expect(body.features[0].geometry.coordinates).toEqual([20, 10]);
  });

  test('shapes that GeoJSON cannot hold as they are do not break the map', async () => {
    await site.script(`CREATE TABLE odd (id serial PRIMARY KEY, geom geometry);
      INSERT INTO odd (geom) VALUES
        ('GEOMETRYCOLLECTION(POINT(1 1), GEOMETRYCOLLECTION(LINESTRING(0 0, 1 0), GEOMETRYCOLLECTION(POINT(2 2))))'),
        ('GEOMETRYCOLLECTION(MULTIPOINT(1 1, 3 3))'),
        ('POLYHEDRALSURFACE(((0 0, 0 1, 1 1, 0 0)))'),
        ('TIN(((0 0, 0 1, 1 1, 0 0)))'),
        ('GEOMETRYCOLLECTION(GEOMETRYCOLLECTION EMPTY)')`);
    const project = site.addProject({ layers: ['odd'] });
    const typesIn = ({ features }) => features.map(({ geometry }) => geometry?.geometries?.map(({ type }) => type));
    const types = [['Point', 'LineString', 'Point'], ['MultiPoint'], ['Polygon'], ['Polygon']];
    expect(typesIn(await featuresOf(project, 'odd')).slice(0, 4)).toEqual(types);
    expect(typesIn(await featuresOf(project, 'odd', { bbox: '-1,-1,4,4' }))).toEqual(types);
    const inside = (geometry) => ({ type: 'GeometryCollection', geometries: [geometry] });
    const { body } = await selected(project, 'odd', inside(inside({ type: 'Point', coordinates: [2, 2] })));
    expect(idsOf(body)).toEqual([1]);
  });

  test('a nested collection is imported, and shown in the answer', async () => {
    const target = await site.importer('id serial PRIMARY KEY, name text, geom geometry(Geometry, 4326)', {
      target_fields: ['name'],
    });
    const file = 'name,wkt\na,"GEOMETRYCOLLECTION(POINT(1 1),GEOMETRYCOLLECTION(POINT(2 2)))"';
    for (const { body } of [await target.validate(file), await target.import(file)]) {
      expect(body.features[0].geometry.geometries.map(({ coordinates }) => coordinates)).toEqual([
        [1, 1],
        [2, 2],
      ]);
    }
    expect(await target.values('ST_AsText(geom)')).toEqual([
      'GEOMETRYCOLLECTION(POINT(1 1),GEOMETRYCOLLECTION(POINT(2 2)))',
    ]);
  });

  test('a layer without a key can be selected from', async () => {
    const project = site.addProject({
      layers: [{ name: 'keyless', table: '"(SELECT owner, geom FROM shops)"', key: '' }],
    });
    const { body } = await selected(project, 'keyless', {
      type: 'MultiPoint',
      coordinates: [
        [2, 2],
        [2, 2],
        [9, 9],
      ],
    });
    expect([body.numberMatched, body.features.map(({ properties }) => properties)]).toEqual([1, [{ owner: 'Bob' }]]);
  });
});

describe('the size of a view', () => {
  let project;
  beforeAll(async () => {
    await site.script(`CREATE TABLE lakes (id int PRIMARY KEY, remark text, geom geometry(Polygon, 4326));
      INSERT INTO lakes SELECT n, NULL, ST_Buffer(ST_Point(n / 10.0, 1), 0.01, 100) FROM generate_series(1, 60) n;
      INSERT INTO lakes VALUES (0, repeat('x', ${ANSWER_BYTES}), 'POLYGON((9 9, 9 10, 10 10, 9 9))')`);
    project = site.addProject({ layers: ['lakes'] });
  });
  const pointCount = ({ geometry }) => geometry.coordinates[0].length;

  test('outlines have the detail that the view can show', async () => {
    const far = await featuresOf(project, 'lakes', { bbox: '0,0,7,4' });
    const near = await featuresOf(project, 'lakes', { bbox: '0.099,0.999,0.101,1.001' });
    expect(far).toMatchObject({ numberReturned: 60, simplified: true, thinned: false, trimmed: false });
    expect(far.features.map(({ id }) => id)).toEqual(Array.from({ length: 60 }, (_, at) => at + 1));
    expect(Math.max(...far.features.map(pointCount))).toBeLessThan(20);
    expect(near.features.map(pointCount)).toEqual([401]);
  });

  test('an answer is cut to answer_bytes, evenly, and says so', async () => {
    const { text, body } = await project.get('view/features', { layerId: 'lakes' });
    expect(body).toMatchObject({
      numberMatched: 61,
      numberReturned: body.features.length,
      thinned: true,
      trimmed: true,
    });
    expect(text.length).toBeLessThanOrEqual(ANSWER_BYTES);
    expect(text.length).toBeGreaterThan(0.8 * ANSWER_BYTES);
    expect(body.features.at(-1).id).toBeGreaterThan(30);
  });

  test('a cut that leaves further batches of rows unread does not disturb the next request', async () => {
    await site.script(`CREATE TABLE posts (id int PRIMARY KEY, geom geometry(Point, 4326));
      INSERT INTO posts SELECT n, ST_Point(n / 100.0, 1) FROM generate_series(1, 3000) n`);
    const posts = site.addProject({ layers: ['posts'] });
    const cut = await featuresOf(posts, 'posts');
    expect(cut).toMatchObject({ numberMatched: 3000, trimmed: true });
    expect(await featuresOf(posts, 'posts')).toEqual(cut);
    expect(await site.count('posts')).toBe(3000);
  });

  test('a feature that is too large by itself is left out, and its popup is refused', async () => {
    const view = await featuresOf(project, 'lakes', { bbox: '0,0,20,20' });
    expect(view).toMatchObject({ numberMatched: 61, numberReturned: 60, trimmed: true });
    expect((await project.get('view/features', { layerId: 'lakes', featureId: 0 })).status).toBe(413);
  });
});

test("an import's answer is trimmed to answer_bytes and says so, while every row is stored", async () => {
  const target = await site.importer('id serial PRIMARY KEY, name text, story text', {
    target_fields: ['name', 'story'],
    import_type: 'upsert',
    duplicate_check_fields: ['name'],
  });
  const fileOf = (count, letter) =>
    ['name,story', ...Array.from({ length: count }, (_, at) => `n${at},${letter.repeat(5000)}`)].join('\n');
  expect((await target.import(fileOf(2, 'a'))).body.messages).toHaveLength(1);
  for (const { text, body } of [await target.validate(fileOf(40, 'b')), await target.import(fileOf(40, 'b'))]) {
    expect(body).toMatchObject({ numberMatched: 40, numberReturned: 4, report: { inserted: 38, updated: 2 } });
    expect(body.messages[1]).toEqual({ level: 'warning', text: expect.stringMatching(/trimmed.* 4 of 40 features/) });
    expect(text.length).toBeLessThan(ANSWER_BYTES);
  }
  expect(await target.values('story')).toEqual(Array(40).fill('b'.repeat(5000)));
});

test('a map view and the page’s script are compressed for a client that asks, and can still be cached', async () => {
  await site.script(
    'CREATE TABLE dots AS SELECT id, ST_Point(id / 100.0, 45, 4326) AS geom FROM generate_series(1, 500) id',
  );
  const project = site.addProject({ layers: ['dots'] });
  const view = (encoding) => project.get('view/features', { layerId: 'dots' }, { 'Accept-Encoding': encoding });
  const [packed, plain] = [await view('gzip'), await view('identity')];
  expect([packed, plain].map(({ headers }) => headers.get('content-encoding'))).toEqual(['gzip', null]);
  expect([packed.body, packed.headers.get('vary')]).toEqual([plain.body, 'Accept-Language, Accept-Encoding']);
  const { headers } = await site.request('/assets/app.js');
  expect(headers.get('content-encoding')).toBe('gzip');
  expect((await site.request('/assets/app.js', { headers: { 'If-None-Match': headers.get('etag') } })).status).toBe(
    304,
  );
});

test('a view of most of a large table is an even sample, and the same one each time', async () => {
  await site.script(`CREATE TABLE crowd AS SELECT id, ST_Point(id / 10000.0, 45, 4326) AS geom FROM generate_series(1, 120000) id;
    ANALYZE crowd`);
  const project = site.addProject({ layers: ['crowd'] });
  const view = async () => (await project.get('view/features', { layerId: 'crowd', fields: '' })).body;
  const { features, numberMatched, thinned } = await view();
  expect([numberMatched, thinned]).toEqual([120_000, true]);
  expect(features.filter(({ id }) => id <= 60_000).length / features.length).toBeCloseTo(0.5, 1);
  expect((await view()).features).toEqual(features);
});
