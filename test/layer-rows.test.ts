import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { as, PUBLISHER } from './support/client.ts';
import { postgresUrl } from './support/needs.ts';
import { addOrchard } from './support/orchard.ts';
import { useSite } from './support/site.ts';

const site = useSite();
let orchard;

beforeAll(async () => {
  orchard = await addOrchard(site);
});

const rowsOf = (project, layerId, query, headers) => project.get('view/rows', { layerId, ...query }, headers);
const popupOf = (project, featureId) => project.get('view/popup', { layerId: 'trees', featureId });
const column = ({ body }, at) => body.rows.map(({ cells }) => cells[at]);
const hiding = (field) => `<excludeAttributesWMS><attribute>${field}</attribute></excludeAttributesWMS>`;

describe('a popup', () => {
  test('follows the form, shows labels, and lists the related rows', async () => {
    const { body } = await popupOf(orchard, 1);
    expect(body.columns.map(({ title }) => title)).toEqual(['Name', 'Kind', 'health', 'height', 'team']);
    expect(body.cells).toEqual(['Ada', 'Walnut', 'Good', '10', 'publishers']);
    expect(body.related).toMatchObject([
      {
        title: 'visits',
        total: 2,
        rows: [{ cells: ['1', 'Pruned', 'publishers'] }, { cells: ['2', 'Sprayed', 'others'] }],
      },
    ]);
    expect((await popupOf(orchard, 3)).body.cells).toEqual(['Cy', 'Pear', 'X', null, 'publishers']);
  });

  test('lists the rows of a parent_field, where the project has no relation', async () => {
    await site.script(`CREATE TABLE beds (id int PRIMARY KEY); INSERT INTO beds VALUES (7), (8);
      CREATE TABLE seeds (id serial PRIMARY KEY, bed text, name text)`);
    const settings = { layer: 'seeds', parent_field: 'bed', target_fields: ['name'] };
    const project = site.addProject({
      layers: ['beds', 'seeds'].map((name) => ({ name, geom: '' })),
      actions: [{ name: 'sow', type: 'import', scope: 'feature', layers: ['beds'], import: settings }],
    });
    await project.upload('sow', 'name\nLeek', { layerId: 'beds', featureId: 7 });
    const related = async (featureId) => (await project.get('view/popup', { layerId: 'beds', featureId })).body.related;
    expect(await related(7)).toMatchObject([{ rows: [{ cells: ['1', 'Leek'] }] }]);
    expect(await related(8)).toMatchObject([{ total: 0 }]);
  });
});

describe('a table', () => {
  test('sorts numbers as numbers, keys by their labels, and empty cells last', async () => {
    const names = async (query) => column(await rowsOf(orchard, 'trees', query), 0);
    expect(await names({ sort: 'height' })).toEqual(['Bo', 'Ada', 'Cy']);
    expect(await names({ sort: 'height', descending: true })).toEqual(['Ada', 'Bo', 'Cy']);
    expect(await names({ sort: 'kind_id' })).toEqual(['Bo', 'Cy', 'Ada']);
  });

  test('gives the page that holds a feature, and the last page past the end', async () => {
    const page = async (query) => (await rowsOf(orchard, 'trees', { limit: 2, sort: 'kind_id', ...query })).body;
    expect(await page({ around: 1 })).toMatchObject({ offset: 2, total: 3, rows: [{ id: '1' }] });
    expect(await page({ offset: 50 })).toMatchObject({ offset: 2, rows: [{ id: '1' }] });
    expect((await page({ limit: 0 })).errors.detail).toBe('"limit" must be a whole number from 1 to 1,000.');
  });

  test('shows and sorts any type, in a view without a key', async () => {
    await site.script(`CREATE VIEW odd AS SELECT '{"a": 1}'::json AS j, ARRAY['x', 'y z'] AS list, true AS flag,
      9007199254740993 AS big, repeat('a', 600) AS long, '2024-03-04 10:20:30.456'::timestamp AS seen`);
    const project = site.addProject({ layers: [{ name: 'odd', geom: '', key: '' }] });
    const { body } = await rowsOf(project, 'odd', { sort: 'j' });
    expect(body.rows).toEqual([
      {
        id: null,
        cells: ['{"a": 1}', 'x, y z', 'true', '9007199254740993', `${'a'.repeat(500)}…`, '2024-03-04 10:20:30'],
      },
    ]);
  });

  test('shows the rows of an import, to those who see it in the history', async () => {
    const own = await addOrchard(site);
    const { body } = await own.upload('visit', 'remark\nOne\nTwo', { layerId: 'trees', featureId: 3 });
    const importId = body.report.import_id;
    expect(column(await rowsOf(own, 'visits', { importId }), 2)).toEqual(['One', 'Two']);
    expect((await rowsOf(own, 'visits', { importId }, as('otto', 'outsiders'))).status).toBe(403);
    expect((await rowsOf(own, 'trees', { importId })).body.errors.code).toBe('import_not_found');
    await own.undo(importId);
    expect((await rowsOf(own, 'visits', { importId })).body.total).toBe(0);
  });
});

test.runIf(postgresUrl)('a session_role that may not read the history gets the rows of an import', async () => {
  const role = `viewer_${crypto.randomUUID().slice(0, 8)}`;
  await site.script(`CREATE ROLE ${role}; CREATE TABLE ponds (id int PRIMARY KEY); INSERT INTO ponds VALUES (1);
    GRANT ALL ON ponds TO ${role}`);
  onTestFinished(() => site.script(`DROP OWNED BY ${role}; DROP ROLE ${role}`));
  const settings = { target_fields: ['id'], metadata: false };
  const project = site.addProject({
    layers: [{ name: 'ponds', datasource: `service='main' session_role=${role} key='id' table="public"."ponds"` }],
    actions: [{ name: 'dig', type: 'import', scope: 'layer', layers: ['ponds'], import: settings }],
  });
  const importId = (await project.upload('dig', 'id\n2\n3')).body.report.import_id;
  expect(column(await rowsOf(project, 'ponds', { importId }), 0)).toEqual(['2', '3']);
});

describe('protections', () => {
  test('a login filter limits the table, the popup and the related rows', async () => {
    const byTeam = { filterAttribute: 'team' };
    const own = await addOrchard(site, { cfg: { loginFilteredLayers: { trees: byTeam, visits: byTeam } } });
    expect(column(await rowsOf(own, 'trees'), 0)).toEqual(['Ada', 'Cy']);
    expect((await popupOf(own, 2)).status).toBe(404);
    expect((await popupOf(own, 1)).body.related[0].total).toBe(1);
    expect(column(await rowsOf(own, 'visits', { relationId: 'visited', parentId: 1 }), 2)).toEqual(['Pruned']);
    expect((await rowsOf(own, 'visits', { relationId: 'visited', parentId: 2 })).status).toBe(404);
  });

  test('a layer that the user does not see gives no rows and no labels', async () => {
    const closed = { group_visibility: ['others'] };
    const own = await addOrchard(site, { cfg: { layers: { kinds: closed, visits: closed } } });
    expect((await popupOf(own, 1)).body).toMatchObject({
      cells: ['Ada', '1', 'Good', '10', 'publishers'],
      related: [],
    });
    expect((await rowsOf(own, 'visits')).status).toBe(403);
  });

  test('a layer without a popup has no table', async () => {
    const own = await addOrchard(site, { cfg: { layers: { trees: { popup: 'False' } } } });
    expect((await rowsOf(own, 'trees')).status).toBe(403);
    expect((await popupOf(own, 1)).body).toEqual({ columns: [], cells: [], related: [] });
  });

  test('a hidden field is not shown, sorted by, or followed as a relation', async () => {
    const own = await addOrchard(site, { treeXml: hiding('name') });
    expect((await popupOf(own, 1)).body).toMatchObject({ cells: ['Walnut', 'Good', '10', 'publishers'], related: [] });
    expect((await rowsOf(own, 'trees', { sort: 'name' })).status).toBe(400);
    expect((await rowsOf(own, 'visits', { relationId: 'visited', parentId: 1 })).status).toBe(404);
  });

  test('a hidden key is given and taken only encrypted', async () => {
    const own = await addOrchard(site, { treeXml: hiding('id') });
    const [{ id }] = (await rowsOf(own, 'trees', { sort: 'name' })).body.rows;
    expect(id).toMatch(/^hidden_/);
    expect((await popupOf(own, id)).body.cells[0]).toBe('Ada');
    expect([(await popupOf(own, 1)).status, (await rowsOf(own, 'trees', { around: 1 })).status]).toEqual([404, 404]);
  });
});

test('a request is refused when it comes from another user than its page expects', async () => {
  const own = await addOrchard(site);
  const grow = (headers) => own.click('grow', { layerId: 'trees', featureId: 1 }, headers);
  expect((await grow({ 'X-Qgs-Actions-User': 'pia' })).status).toBe(401);
  expect((await grow({ ...PUBLISHER, 'X-Qgs-Actions-User': 'ada' })).status).toBe(401);
  // Its message is a number.
  expect((await grow({ ...PUBLISHER, 'X-Qgs-Actions-User': 'pia' })).body.messages).toEqual([
    { level: 'info', text: '11' },
  ]);
});
