import { beforeAll, describe, expect, test } from 'vitest';
import { operator } from '../src/access/identity.ts';
import { openTarget } from '../src/actions/import-target.ts';
import { resolveAction } from '../src/actions/resolve.ts';
import { labelsOf } from '../src/lookups/choices.ts';
import { lookupsOf } from '../src/lookups/find-lookups.ts';
import { as, broken } from './support/client.ts';
import { relationsXml } from './support/forms.ts';
import { listed, relationReference, valueMap, valueRelation, widgets } from './support/lists.ts';
import { postgresUrl } from './support/needs.ts';
import { createDatabase, openSite, useSite } from './support/site.ts';

const site = useSite();
const STATES = { Bon: 'B', Dépérissant: 'D', Inconnu: '{2839923C-8B7D-419E-B84B-CA2FE9B80EC7}' };
const SPECIES = `(id, name, latin, team, is_live) VALUES
  (1, 'Chêne vert', 'Quercus ilex', 'all', true), (2, 'Œillet d’Inde', NULL, 'all', true),
  (3, 'Mûrier', NULL, 'all', true), (4, 'Murier', NULL, 'all', true), (5, 'Pin, noir', NULL, 'all', true),
  (6, 'Orchidée rare', NULL, 'botanists', true), (7, 'Orme', NULL, 'all', false), (8, 'Берёза', NULL, 'all', true)`;
const TOWNS = `CREATE TABLE towns (id int PRIMARY KEY, name text, district text, geom geometry(Polygon, 4326));
  INSERT INTO towns VALUES (1, 'Saint-Martin', 'north', ST_MakeEnvelope(1, 1, 2, 2, 4326)),
    (2, 'Saint-Martin', 'south', ST_MakeEnvelope(3, 3, 4, 4, 4326)), (3, 'Lille', 'north', ST_MakeEnvelope(5, 5, 6, 6, 4326));`;
const unknownIn = ({ body }, field) => body.report.unknown_values?.[field];

beforeAll(() =>
  site.script(`
    CREATE TABLE short (id int PRIMARY KEY, name text, latin text, team text, is_live boolean);
    CREATE TABLE long (LIKE short);
    INSERT INTO short ${SPECIES};
    INSERT INTO long SELECT * FROM short UNION ALL SELECT n, 'Taxon ' || n, NULL, 'all', true FROM generate_series(100, 5200) n;
    CREATE TYPE stage AS ENUM ('jeune', 'sénescent');
    ${TOWNS}`),
);

describe('a value map', () => {
  test('takes keys and labels, whatever their case and accents', async () => {
    const trees = await listed(site, 'n int, state text', { state: valueMap(STATES) });
    await trees.import('n,state\n1,Bon\n2,DEPERISSANT\n3,D\n4,b\n5,Inconnu');
    expect(await trees.values('state')).toEqual(['B', 'D', 'D', 'B', null]);
  });

  test('lists each unknown value once, and synonyms settle them', async () => {
    const trees = await listed(
      site,
      'n int, state text',
      { state: valueMap(STATES) },
      { settings: { synonyms: { state: { ok: 'B' } } } },
    );
    const file = 'n,state\n1,Depérisant\n2,zzz\n3,Depérisant\n4,OK';
    const answer = await trees.import(file);
    expect(broken(answer)).toEqual({ unknown_value: ['2', '3', '4'] });
    expect(unknownIn(answer, 'state')).toEqual([
      { value: 'Depérisant', count: 2, suggestions: [{ key: 'D', label: 'Dépérissant' }] },
      { value: 'zzz', count: 1, suggestions: [] },
    ]);
    for (const synonyms of [{ state: { zzz: 'X' } }, { state: { zzz: 'Bon' } }, { other: { zzz: 'B' } }]) {
      expect((await trees.import(file, { synonyms })).body.errors.code).toBe('invalid_request');
    }
    await trees.import(file, { synonyms: { state: { Depérisant: 'D', zzz: null } } });
    expect(await trees.values('state')).toEqual(['D', null, 'D', 'B']);
  });

  test('asks about a cell that is one key and another label', async () => {
    const marks = await listed(site, 'mark int', { mark: valueMap({ '2': 1, Good: 2 }) });
    const answer = await marks.import('mark\n2\n01');
    expect(broken(answer)).toEqual({ ambiguous_value: ['2'] });
    expect(unknownIn(answer, 'mark')[0].suggestions.map(({ key }) => key)).toEqual(['2', '1']);
  });

  test('only warns where the action lists its fields, and is not read under "ignore"', async () => {
    const form = { state: valueMap(STATES) };
    const warned = await listed(site, 'state text', form, { settings: { target_fields: ['state'] } });
    const { body } = await warned.import('state\nBon\nzzz');
    expect(body.report.violations).toMatchObject([{ code: 'unknown_value', severity: 'warning' }]);
    expect(await warned.values('state')).toEqual(['B', 'zzz']);
    const ignored = await listed(site, 'state text', form, { settings: { form: 'ignore' } });
    await ignored.import('state\nBon');
    expect(await ignored.values('state')).toEqual(['Bon']);
  });

  test('gives its key to rules, repeats and matching', async () => {
    const rules = [{ code: 'no_dying', condition: "o.state <> 'D'" }];
    const settings = { import_type: 'upsert', duplicate_check_fields: ['state'], rules };
    const trees = await listed(site, 'n int, state text', { state: valueMap(STATES) }, { settings });
    expect(broken(await trees.import('n,state\n1,Bon\n2,B\n3,Dépérissant'))).toEqual({
      repeated_key: ['2', '3'],
      no_dying: ['4'],
    });
    await trees.import('n,state\n1,B');
    expect((await trees.import('n,state\n9,bon')).body.report).toMatchObject({ updated: 1, inserted: 0 });
  });

  test('finds a label stored in place of its key', async () => {
    const trees = await listed(site, 'state text', { state: valueMap(STATES) });
    await site.script(`INSERT INTO ${trees.table} (state) VALUES ('B'), ('Bon'), (NULL)`);
    const answer = await trees.click('validate');
    expect(broken(answer)).toEqual({ unknown_value: ['2'] });
    expect(unknownIn(answer, 'state')).toEqual([{ value: 'Bon', count: 1, suggestions: [{ key: 'B', label: 'Bon' }] }]);
  });
});

test('an enum, and an array of it, take any case', async () => {
  const trees = await listed(site, 'stage stage, stages stage[]', {});
  const answer = await trees.import('stage,stages\njeun,');
  expect(broken(answer)).toEqual({ invalid_value: ['2'] });
  expect(unknownIn(answer, 'stage')[0].suggestions).toEqual([{ key: 'jeune', label: 'jeune' }]);
  await trees.import('stage,stages\nJeune,"Senescent, JEUNE"');
  expect(await trees.values('stage::text || stages::text')).toEqual(['jeune{sénescent,jeune}']);
});

describe.each(['short', 'long'])('a value relation to a %s table', (name) => {
  const species = (options, { layer, column = 'int', ...others } = {}) =>
    listed(
      site,
      `n int, species ${column}`,
      { species: valueRelation(name, options) },
      { layers: [{ name, ...layer }], ...others },
    );
  const fileOf = (...cells) => `n,species\n${cells.map((cell, at) => `${at},"${cell}"`).join('\n')}`;

  test('takes keys and labels', async () => {
    const trees = await species();
    await trees.import(fileOf('Chêne vert', 'CHENE  VERT', "oeillet d'inde", '2', '2.0', 'Mûrier', 'Murier', 'БЕРЁЗА'));
    expect(await trees.values('species')).toEqual([1, 1, 2, 2, 2, 3, 4, 8]);
  });

  test('never guesses, and applies its filter', async () => {
    const trees = await species({ FilterExpression: '"is_live"' });
    const answer = await trees.import(fileOf('MURIER', 'Chene verd', 'Orme', '7', 'Xhêne vert'));
    expect(broken(answer)).toEqual({ ambiguous_value: ['2'], unknown_value: ['3', '4', '5', '6'] });
    const suggested = unknownIn(answer, 'species').map(({ suggestions }) => suggestions.map(({ key }) => key).sort());
    expect(suggested).toEqual([['3', '4'], ['1'], [], [], ['1']]);
    await trees.import(fileOf('MURIER'), { synonyms: { species: { MURIER: 3 } } });
    expect(await trees.values('species')).toEqual([3]);
  });

  test.each([
    ['text', ['{1,3}', '{5}', '{1,5}', '{"1","2"}']],
    ['int[]', ['{1,3}', '{5}', '{1,5}', '{1,2}']],
  ])('takes several values into %s', async (column, stored) => {
    const trees = await species({ AllowMulti: true }, { column });
    expect(unknownIn(await trees.import(fileOf('Chêne vert, zzz', 'zzz')), 'species')).toMatchObject([
      { value: 'zzz', count: 2 },
    ]);
    await trees.import(fileOf('Chêne vert, Mûrier', 'Pin, noir', '1; pin, noir', '{""1"",""2""}'));
    expect(await trees.values('species::text')).toEqual(stored);
  });

  test('matches the further columns of "lookups"', async () => {
    const lookups = { species: { table: name, key: 'id', labels: ['latin'] } };
    const trees = await species({}, { settings: { lookups } });
    await trees.import(fileOf('quercus ilex', 'Mûrier'));
    expect(await trees.values('species')).toEqual([1, 3]);
  });

  test('tells nothing of rows that a login filter hides', async () => {
    const cfg = { loginFilteredLayers: { [name]: { layerId: name, filterAttribute: 'team' } } };
    const lookups = { species: { table: `public.${name}`, key: 'id', labels: ['name'] } };
    const byWidget = await species({}, { cfg });
    const byAction = await listed(site, 'n int, species int', {}, { layers: [{ name }], cfg, settings: { lookups } });
    for (const trees of [byWidget, byAction]) {
      const answer = await trees.import(fileOf('Orchidée rar', '6'));
      expect(unknownIn(answer, 'species').map(({ suggestions }) => suggestions)).toEqual([[], []]);
      expect((await trees.choices('species', { search: 'orchi' })).choices).toEqual([]);
      expect((await trees.import(fileOf('x'), { synonyms: { species: { x: 6 } } })).status).toBe(400);
      const found = await trees.choices('species', { search: 'IDEE' }, as('bo', 'publishers', 'botanists'));
      expect(found).toEqual({ choices: [{ key: '6', label: 'Orchidée rare' }], complete: true });
    }
  });

  test('takes only keys where the layer or the label is hidden', async () => {
    const unseen = await species({}, { cfg: { layers: { [name]: { id: name, group_visibility: ['botanists'] } } } });
    const hidden = await species({}, { layer: { xml: widgets({ name: '' }, ['name']) } });
    for (const trees of [unseen, hidden]) {
      const answer = await trees.import(fileOf('1', 'Orme', 'Chene verd'));
      expect(broken(answer)).toEqual({ unknown_value: ['3', '4'] });
      expect(answer.text + JSON.stringify(await trees.choices('species'))).not.toMatch(/Chêne|Taxon/);
    }
  });

  test('gives a label for a stored key only where it leads back to that key', async () => {
    await site.script(`INSERT INTO ${name} (id, name) VALUES (20, 'Twin'), (21, 'Twin')`);
    const trees = await species();
    const caller = operator();
    const resolved = await resolveAction(site.runtime, caller, {
      repository: 'main',
      project: trees.name,
      name: 'import',
    });
    const { target, settings } = await openTarget(site.runtime, resolved, false, { caller });
    const lookup = (await lookupsOf(target, settings)).get('species');
    expect([...(await labelsOf(lookup, ['1', '20', '99']))]).toEqual([['1', 'Chêne vert']]);
    expect(await trees.choices('species', { limit: 1 })).toMatchObject({ choices: [{ key: '1' }], complete: false });
  });
});

test('a relation reference is labelled by its parent, and stores the field that it refers to', async () => {
  const projectXml = relationsXml(['r', 'target', 'latin', 'short', 'latin']);
  const layers = [{ name: 'short', xml: `<previewExpression>"name" || ' #' || "id"</previewExpression>` }];
  const trees = await listed(site, 'latin text', { latin: relationReference('r') }, { layers, projectXml });
  await trees.import('latin\nchene vert #1');
  expect(await trees.values('latin')).toEqual(['Quercus ilex']);
});

test('a row may refer to another of the same file', async () => {
  const form = { parent: valueRelation('target', { Key: 'code' }) };
  const places = await listed(site, 'code text UNIQUE, name text, parent text REFERENCES $self (code)', form);
  await places.import('code,name,parent\na,Alpha,\nb,Beta,a');
  await places.import('code,name,parent\nc,Gamma,beta');
  expect(await places.values('parent')).toEqual([null, 'a', 'b']);
});

test('a list that cannot be read is a warning in each report, and a mistake in "lookups" stops the action', async () => {
  const layers = [{ name: 'file', provider: 'ogr', datasource: './species.gpkg' }];
  const trees = await listed(site, 'a int, b int', { a: valueRelation('file'), b: valueRelation('gone') }, { layers });
  const { report } = (await trees.import('a,b\n1,2')).body;
  expect(report.status).toBe('imported');
  expect(report.violations.map(({ code }) => code)).toEqual(['list_not_applied', 'list_not_applied']);
  const lookups = { a: { table: 'short', key: 'id', labels: ['nam'] } };
  const { errors } = (await (await listed(site, 'a int', {}, { settings: { lookups } })).import('a\n1')).body;
  expect(errors).toMatchObject({ code: 'invalid_action', detail: expect.stringContaining('Did you mean "name"') });
});

async function expectRowFilters(server, service) {
  const layers = [{ name: 'towns', geom: 'geom', service }];
  const byDistrict = { town: valueRelation('towns', { FilterExpression: `"district" = current_value('district')` }) };
  const homes = await listed(server, 'district text, town int', byDistrict, { layers });
  const answer = await homes.import('district,town\nsouth,Lille\nsouth,3\neast,Saint-Martin\nnorth,Saint-Martin');
  expect(broken(answer)).toEqual({ value_not_offered: ['2', '3'], ambiguous_value: ['4'], repeated_row: ['2', '3'] });
  await homes.import('district,town\nsouth,saint-martin\nnorth,Saint-Martin\nnorth,Lille');
  expect(await homes.values('town')).toEqual([2, 1, 3]);
  expect(broken(await homes.import('town\nLille'))).toEqual({ list_not_applied: [] });

  const FilterExpression = 'intersects($geometry, @current_geometry)';
  const form = {
    town: valueRelation('towns', { FilterExpression }),
    near: valueRelation('towns', { FilterExpression, AllowMulti: true }),
  };
  const points = await listed(server, 'town int, near text, geom geometry(Point, 4326)', form, { layers });
  const outside = await points.import('town,near,longitude,latitude\nLille,,1.5,1.5\n,1; Lille,1.5,1.6');
  expect(outside.body.report.violations.map(({ code, ids }) => [code, ids])).toEqual([
    ['value_not_offered', ['2']],
    ['value_not_offered', ['3']],
  ]);
  await points.import('town,near,longitude,latitude\nSaint-Martin,2,3.5,3.5');
  expect(await points.values('town || near')).toEqual(['2{2}']);
}

test('a filter may depend on the row, and then settles a shared label', () => expectRowFilters(site, 'main'));

test.runIf(postgresUrl)('a list may lie in another database', async () => {
  const other = await createDatabase(postgresUrl);
  const server = await openSite({ services: { other: other.url } });
  try {
    await server.runtime.databases
      .forConnection({ service: 'other' })
      .transaction({}, (transaction) => transaction.script(TOWNS));
    await expectRowFilters(server, 'other');
  } finally {
    await server.close();
    await other.drop();
  }
});

test('a long list also gives the labels that come late in a large file', async () => {
  const lookups = { species: { table: 'long', key: 'id', labels: ['name'] } };
  const trees = await site.importer('id serial PRIMARY KEY, species int', { target_fields: ['species'], lookups });
  const rows = `${'Taxon 100\n'.repeat(70_000)}TAXON 101\nTaxon 102\nTaxon`;
  const { report } = (await trees.validate(`species\n${rows}`)).body;
  expect(report.invalid).toBe(1);
  expect(report.violations.find(({ code }) => code === 'unknown_value').examples).toMatchObject([{ value: 'Taxon' }]);
});
