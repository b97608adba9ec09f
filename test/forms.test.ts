// The layer's QGIS form as the contract of an import.
import { describe, expect, test } from 'vitest';
import { as, broken } from './support/client.ts';
import { formXml, relationsXml } from './support/forms.ts';
import { postgresUrl } from './support/needs.ts';
import { useSite } from './support/site.ts';

const site = useSite();
const ID = 'id serial PRIMARY KEY';
const POINT = 'geom geometry(Point, 4326)';

const importer = (columns, form, settings = {}, { layer, ...options } = {}) =>
  site.importer(`${ID}, ${columns}`, settings, { ...options, layer: { xml: formXml(form), ...layer } });
const severities = ({ body }) =>
  Object.fromEntries(body.report.violations.map(({ code, severity }) => [code, severity]));
const labels = ({ body }) => body.report.violations.map(({ label }) => label);
const lines = ({ body }) =>
  Object.fromEntries(body.report.violations.map(({ code, examples }) => [code, examples.map(({ line }) => line)]));

describe('an action without settings', () => {
  const form = {
    height: { alias: 'Hauteur (m)' },
    code: { alias: 'N° d’arbre', notNull: true },
    secret: { widget: 'Hidden' },
    fixed: { readOnly: true },
    note: { alias: 'Remarque' },
  };
  const columns = `code text, height numeric, secret text, fixed text, note text, twice numeric GENERATED ALWAYS AS (height * 2) STORED, ${POINT}`;

  test('takes the fields of the form, under their aliases or their names', async () => {
    const trees = await importer(columns, form);
    const template = await trees.get('action/template', { name: 'import' });
    expect(template.text.trim()).toBe('Hauteur (m),N° d’arbre,Remarque,longitude,latitude');
    const answer = await trees.import('code;hauteur (M);secret;fixed;longitude;latitude\nA;12,5;x;y;3,1;45,2\n');
    expect(answer.body.report).toMatchObject({
      status: 'imported',
      absent_fields: ['Remarque'],
      unused_columns: ['secret', 'fixed'],
    });
    expect(await trees.stored('code, height, secret, fixed')).toEqual([
      { code: 'A', height: '12.5', secret: null, fixed: null },
    ]);
  });

  test('needs the fields that must have a value, and warns of a header that looks like an absent one', async () => {
    const trees = await importer(columns, form);
    expect(labels(await trees.import('height,longitude,latitude\n1,3,45\n'))[0]).toContain('"N° d’arbre"');
    const answer = await trees.import('code,Remarqe,longitude,latitude\nA,x,3,45\n');
    expect(severities(answer)).toEqual({ lookalike_column: 'warning' });
    expect(labels(answer)[0]).toMatch(/"Remarqe".*"Remarque"/);
  });

  test('refuses a file that has none of its fields', async () => {
    const notes = await importer('note text', {});
    expect(severities(await notes.import('price,amount\n1,2\n'))).toEqual({ missing_column: 'error' });
  });

  test('does not use an alias that could mean two fields, nor any under "ignore"', async () => {
    const twins = { a: { alias: 'Name' }, b: { alias: 'name' }, c: { alias: 'A' }, d: { alias: 'Other' } };
    const header = async (settings) =>
      (
        await (
          await importer('a text, b text, c text, d text', twins, settings)
        ).get('action/template', { name: 'import' })
      ).text.trim();
    expect(await header({})).toBe('a,b,c,Other');
    expect(await header({ form: 'ignore' })).toBe('a,b,c,d');
  });
});

describe('constraints', () => {
  const columns = 'name text, height real, girth int, seen text, colour text';
  const form = {
    name: { alias: 'Name', unique: true },
    height: { widget: 'Range', config: { Min: 0, Max: 30.1 } },
    girth: { constraint: 'girth between 1 and 400', description: 'From 1 to 400 cm' },
    seen: { notNull: true },
    colour: { constraint: "colour <> 'pink'", soft: true },
  };
  const file =
    'name,height,girth,seen,colour\nA,30.1,1,x,red\nB,120,,x,red\nC,,x,,pink\nC,1,5,x,red\nold,1,5,x,red\n,1,5,x,red\n,2,5,x,red\n';
  const failing = {
    form_range: [3],
    form_expression: [4],
    form_not_null: [4],
    invalid_number: [4],
    form_unique: [4, 5, 6],
  };

  test('hard ones reject and soft ones warn, under the form’s own words', async () => {
    const trees = await importer(columns, form);
    await site.script(`INSERT INTO ${trees.table} (name) VALUES ('old')`);
    const answer = await trees.import(file);
    expect(lines(answer)).toEqual(failing);
    expect(answer.body.report.violations.find(({ label }) => label === 'From 1 to 400 cm')).toMatchObject({
      severity: 'error',
      count: 1,
      examples: [{ line: 3 }],
    });
    expect(answer.body.report.violations.at(-1)).toMatchObject({ severity: 'warning', examples: [{ value: 'pink' }] });
    expect(labels(answer)).toContain('"height" must be between 0 and 30.1');
  });

  test('only warn an action that lists its fields, and do nothing under "ignore"', async () => {
    const target_fields = ['name', 'height', 'girth', 'seen', 'colour'];
    const bad = 'name,height,girth,seen,colour\nB,120,5,,red\n';
    const warned = await (await importer(columns, form, { target_fields })).import(bad);
    expect([warned.status, severities(warned)]).toEqual([200, { form_range: 'warning', form_not_null: 'warning' }]);
    expect(broken(await (await importer(columns, form, { form: 'ignore' })).import(bad))).toEqual({});
    expect((await (await importer(columns, form, { target_fields, form: 'enforce' })).import(bad)).status).toBe(422);
  });

  test('apply to stored rows, also in fields that the action does not import', async () => {
    const trees = await importer(columns, form, { target_fields: ['seen'], form: 'enforce' });
    await site.script(
      `INSERT INTO ${trees.table} (name, height, girth, seen, colour) VALUES ('A', 1, 1, 'x', 'red'), ('B', 99, 1, 'x', 'red'), ('B', 1, 0, NULL, 'red')`,
    );
    expect(broken(await trees.click('validate'))).toEqual({
      form_range: ['2'],
      form_unique: ['2', '3'],
      form_expression: ['3'],
      form_not_null: ['3'],
    });
  });

  test('on an update see the stored values, and ask nothing of what is left alone', async () => {
    const pairs = { low: { constraint: 'low <= high' }, high: {}, seen: { notNull: true }, name: { unique: true } };
    const table = await importer('low int, high int, seen text, name text', pairs, {
      import_type: 'update',
      unique_id_field: 'id',
    });
    await site.script(`INSERT INTO ${table.table} (low, high, name) VALUES (1, 5, 'a'), (1, 5, 'b'), (9, 5, 'c')`);
    expect(broken(await table.import('id,low\n1,4\n2,6\n3,9\n'))).toEqual({ form_expression: ['2'] });
    expect(broken(await table.import('id,name\n1,c\n'))).toEqual({ form_unique: ['1'] });
    expect((await table.import('id,name\n1,b\n2,a\n')).body.report).toMatchObject({ updated: 2, violations: [] });
  });

  test('leave a unique index to the table, and a duplicate to its own list', async () => {
    const table = await importer(
      'code text UNIQUE, name text',
      { code: { unique: true }, name: { unique: true } },
      { on_duplicate: 'skip' },
    );
    await table.import('code,name\nA,a\n');
    expect((await table.import('code,name\nA,a\nB,b\n')).body.report).toMatchObject({ inserted: 1, violations: [] });
    expect(Object.keys(broken(await table.import('code,name\nA,c\n')))).toEqual([`${table.table}_code_key`]);
  });
});

describe('defaults', () => {
  const columns =
    'code text, label text, seen date, size int DEFAULT 7, flag boolean NOT NULL DEFAULT true, stamp timestamptz, token uuid, n int';
  const form = {
    label: { default: "code || '/' || size || '/' || year(seen)" },
    seen: { default: "to_date('2020-02-03')", notNull: true },
    stamp: { default: 'now()', onUpdate: true },
    token: { widget: 'UuidGenerator' },
    n: { default: 'length(@user_account_name)', readOnly: true },
  };

  test('fill empty cells and absent fields: the form’s first, then the column’s', async () => {
    const table = await importer(columns, form);
    const answer = await table.import('code,seen,size,flag\nA,,,\nB,2024-05-06,1,no\n', {
      headers: as('ada', 'publishers'),
    });
    expect(broken(answer)).toEqual({});
    expect(await table.stored("label, flag, n, stamp > now() - interval '1 hour' AS fresh")).toEqual([
      { label: 'A/7/2020', flag: true, n: 3, fresh: true },
      { label: 'B/1/2024', flag: false, n: 3, fresh: true },
    ]);
    expect(new Set(await table.values('token::text')).size).toBe(2);
  });

  test('under "warn" fill only a column that is NOT NULL, from its own default', async () => {
    const table = await importer(columns, form, { target_fields: ['code', 'size', 'flag', 'seen'] });
    expect(severities(await table.import('code,size,flag,seen\nA,,,\n'))).toEqual({ form_not_null: 'warning' });
    expect(await table.stored('label, seen, size, flag')).toEqual([
      { label: null, seen: null, size: null, flag: true },
    ]);
  });

  test('on update apply to changed rows, and change no row by themselves', async () => {
    const table = await importer(columns, form, {
      import_type: 'upsert',
      unique_id_field: 'code',
      duplicate_check_fields: ['code'],
    });
    await site.script(
      `INSERT INTO ${table.table} (code, label, size, stamp) VALUES ('A', 'a', 1, '2001-01-01Z'), ('B', 'b', 1, '2001-01-01Z')`,
    );
    const before = await table.stored('code, label, size, stamp, token');
    const { report } = (await table.import('code,size,stamp\nA,1,\nB,,2001-01-01\nC,,\n')).body;
    expect(report).toMatchObject({ inserted: 1, updated: 1, unchanged: 1 });
    expect(await table.stored('label, size, extract(year FROM stamp) > 2001 AS fresh')).toEqual([
      { label: 'a', size: 1, fresh: false },
      { label: 'b', size: null, fresh: true },
      { label: 'C/7/2020', size: 7, fresh: true },
    ]);
    expect(broken(await table.import('code,flag\nA,\nD,\n'))).toEqual({ not_null: ['A'] });
    await table.undo(report.import_id);
    expect(await table.stored('code, label, size, stamp, token')).toEqual(before);
  });

  test('read other layers, but only the rows that the sender may see', async () => {
    await site.script(`CREATE TABLE zones (${ID}, name text, team text, geom geometry(Polygon, 4326));
      INSERT INTO zones (name, team, geom) VALUES ('West', 'all', ST_MakeEnvelope(0, 40, 3, 50, 4326)), ('East', 'others', ST_MakeEnvelope(3, 40, 6, 50, 4326));
      CREATE TABLE placed (${ID}, zone text, ${POINT})`);
    const zone = { default: "aggregate('zones', 'max', name, intersects($geometry, geometry(@parent)))" };
    const project = site.addProject({
      layers: ['zones', { name: 'placed', xml: formXml({ zone }) }],
      actions: [{ name: 'load', type: 'import', scope: 'layer', layers: ['placed'] }],
      cfg: { loginFilteredLayers: { zones: { layerId: 'zones', filterAttribute: 'team', filterPrivate: 'False' } } },
    });
    await project.upload('load', 'longitude,latitude\n1,45\n4,45\n');
    expect(await site.column('SELECT zone FROM placed ORDER BY id')).toEqual(['West', null]);
  });

  test('that the column cannot take reject their row, in a validation too', async () => {
    const table = await importer('code text, token uuid, short varchar(3)', {
      token: { default: 'code' },
      short: { default: 'left(code, 4)' },
    });
    expect(
      lines(await table.validate('code,token\nnonsense,\nabcd,6f1c2c1e-1111-4a4a-8b8b-000000000001\n')),
    ).toMatchObject({ not_computed: [2] });
    const tooLong = await table.validate('code,token\nabcd,6f1c2c1e-1111-4a4a-8b8b-000000000001\n');
    expect(tooLong.body.report).toMatchObject({ status: 'rejected', invalid: 1 });
  });

  test('and constraints that do not compile are named in every report, and by check', async () => {
    const table = await importer('a text, b text', { a: { default: 'soundex(b)' }, b: { constraint: 'b = @mine' } });
    const expected = { default_not_compiled: 'warning', constraint_not_compiled: 'warning' };
    const answer = await table.import('b\nx\n');
    expect(severities(answer)).toEqual(expected);
    expect(labels(answer).join()).toMatch(/"soundex".*@mine/);
    expect(severities(await table.click('validate'))).toEqual({ constraint_not_compiled: 'warning' });
    // A command cannot open the embedded database while this server has it.
    if (!postgresUrl) return;
    const { stdout } = await site.cli(['check']);
    expect(stdout).toMatch(/default for "a" is not applied.*soundex/);
    expect(stdout).toMatch(/constraint on "b" is not checked/);
  });
});

describe('the action’s own expressions', () => {
  const action = { inputs: { campaign: { type: 'string', free_text: true }, day: { type: 'date' } } };
  const computed_fields = {
    code: 'upper(code)',
    metres: 'centimetres / 100',
    campaign: '@campaign',
    year: 'year(@day)',
  };
  const columns = 'code text, metres numeric, campaign text, year int';

  test('compute fields from cells, further columns and inputs', async () => {
    const table = await importer(
      columns,
      {},
      { computed_fields, duplicate_check_fields: ['code', 'campaign'] },
      { action },
    );
    const send = (content, campaign) =>
      table.import(content, { options: JSON.stringify({ campaign, day: '2024-05-06' }) });
    await send('code,centimetres,campaign\na,150,ignored\n', "l'été");
    expect(await table.stored('code, metres, campaign, year')).toEqual([
      { code: 'A', metres: '1.5', campaign: "l'été", year: 2024 },
    ]);
    expect((await send('code,centimetres\na,1\n', "l'été")).body.report.duplicates.count).toBe(1);
    expect(lines(await send('code,centimetres\na,tall\nb,1\nB,2\n', 'next'))).toEqual({
      not_computed: [2],
      repeated_key: [3, 4],
    });
    expect(severities(await send('code\nz\n', 'next'))).toEqual({ missing_column: 'error' });
  });

  test('can be what an upsert matches on', async () => {
    const settings = { computed_fields, import_type: 'upsert', duplicate_check_fields: ['code', 'campaign'] };
    const table = await importer(columns, {}, settings, { action });
    await table.import('code,centimetres\na,100\n');
    await table.import('code,centimetres\na,200\n', { options: JSON.stringify({ campaign: 'next' }) });
    await table.import('code,centimetres\nA,300\nb,400\n');
    expect(await table.values('concat(code, campaign, metres)')).toEqual(['A3', 'Anext2', 'B4']);
  });

  test('change a row whose computed value differs, unless it differs every time', async () => {
    const settings = {
      import_type: 'update',
      unique_id_field: 'id',
      computed_fields: { twice: 'n * 2', stamp: 'now()' },
    };
    const table = await importer('n int, twice int, stamp timestamptz', {}, settings);
    await site.script(`INSERT INTO ${table.table} (n, twice) VALUES (1, 2), (2, 0), (3, 6)`);
    expect((await table.import('id,n\n1,1\n2,2\n3,4\n')).body.report).toMatchObject({ updated: 2, unchanged: 1 });
    expect(await table.values("twice || ' ' || (stamp IS NULL)")).toEqual(['2 true', '4 false', '8 false']);
  });

  test('as a rule pass on NULL, and fail where QGIS would stop', async () => {
    const rules = [{ code: 'big', expression: 'to_int(size) > 5' }];
    const table = await importer('name text, size text', {}, { rules });
    expect(lines(await table.import('name,size\na,6\nb,\nc,5\nd,many\n'))).toEqual({ big: [4, 5] });
  });

  test.each([
    [{ rules: [{ code: 'r', expression: 'soundex(a)' }] }, /"soundex" is not supported/],
    [{ computed_fields: { a: '1 +' } }, /ends too early/],
    [{ computed_fields: { nope: '1' } }, /"nope"/],
    [{ target_fields: ['a'], optional_fields: ['b'] }, /"b" is in "optional_fields"/],
    [{ unique_id_field: 'a', optional_fields: ['a'] }, /rows are recognised by it/],
  ])('stop the import when they are wrong: %j', async (settings, reason) => {
    const { body } = await (await importer('a text, b text', {}, settings)).import('a,b\n1,2\n');
    expect(body.errors).toMatchObject({ code: 'invalid_action', detail: expect.stringMatching(reason) });
  });
});

describe('optional columns and geometry', () => {
  const columns = `code text, note text DEFAULT 'none', ${POINT}`;
  const optional = { target_fields: ['code', 'note'], optional_fields: ['note'], geometry_required: false };

  test('may be absent: a new row takes the default, and a stored one keeps its value', async () => {
    const table = await importer(columns, {}, { ...optional, import_type: 'upsert', duplicate_check_fields: ['code'] });
    await table.import('code,note,longitude,latitude\nA,kept,3,45\n');
    expect((await table.import('code\nA\nB\n')).body.report).toMatchObject({ inserted: 1, unchanged: 1 });
    expect(await table.values("concat(note, ' ', ST_AsText(geom))")).toEqual(['kept POINT(3 45)', 'none ']);
  });

  test('a row may have no position, but not half of one, and is still found as a duplicate', async () => {
    const table = await importer(columns, {}, optional);
    expect(lines(await table.import('code,longitude,latitude\nA,,\nB,3,\n'))).toEqual({ missing_coordinates: [3] });
    expect(severities(await table.import('code,longitude\nA,3\n'))).toEqual({ missing_column: 'error' });
    const file = 'code,longitude,latitude\nA,,\nB,3,45\n';
    expect((await table.import(file)).body.report.inserted).toBe(2);
    expect((await table.import(file)).body.report.duplicates.count).toBe(2);
  });

  test('booleans follow the check box’s own texts', async () => {
    const box = (CheckedState, UncheckedState) => ({ widget: 'CheckBox', config: { CheckedState, UncheckedState } });
    const table = await importer('a boolean, b text, c int', {
      a: box('x', '-'),
      b: box('Présent', 'Absent'),
      c: box('2', '1'),
    });
    await table.import('a,b,c\nX,ja,1\n-,absent,yes\n');
    expect(await table.stored('a, b, c')).toEqual([
      { a: true, b: 'Présent', c: 1 },
      { a: false, b: 'Absent', c: 2 },
    ]);
    expect(severities(await table.import('b\nperhaps\n'))).toEqual({ form_check_box: 'error' });
  });
});

test('a row that the layer’s filter would hide is stored, with a warning', async () => {
  const layer = { filter: '"big" AND size > 1' };
  const table = await importer('big boolean NOT NULL DEFAULT false, size int', {}, {}, { layer });
  expect(lines(await table.import('big,size\nyes,2\nyes,1\n,3\n'))).toEqual({ outside_filter: [3, 4] });
  expect(lines(await table.import('size\n9\n'))).toEqual({ outside_filter: [2] });
  expect(await site.count(table.table)).toBe(4);
});

test('a feature’s import stores the value that the project’s relation refers to', async () => {
  await site.script(`CREATE TABLE sectors (${ID}, number int UNIQUE); INSERT INTO sectors (number) VALUES (2), (1), (NULL);
    CREATE TABLE works (${ID}, sector int REFERENCES sectors (number), other int, task text)`);
  const load = { type: 'import', scope: 'feature', layers: ['sectors'] };
  const projectWith = (...relations) =>
    site.addProject({
      layers: [
        { name: 'sectors', geom: '' },
        { name: 'works', geom: '' },
      ],
      projectXml: relationsXml(...relations),
      actions: [
        { ...load, name: 'found', import: { layer: 'works' } },
        { ...load, name: 'named', import: { layer: 'works', parent_field: 'sector' } },
      ],
    });
  const bySector = ['a', 'works', 'sector', 'sectors', 'number'];
  const project = projectWith(bySector);
  await project.upload('found', 'task\nmow\n', { featureId: 1 });
  await project.upload('named', 'task\nsow\n', { featureId: 2 });
  expect(await site.column('SELECT sector FROM works ORDER BY id')).toEqual([2, 1]);
  expect((await project.upload('found', 'task\nx\n', { featureId: 3 })).body.errors.detail).toMatch(
    /no value in "number"/,
  );
  const twice = projectWith(bySector, ['b', 'works', 'other', 'sectors', 'id']);
  expect((await twice.upload('found', 'task\nx\n', { featureId: 1 })).body.errors.detail).toMatch(
    /"sector", "other".*parent_field/,
  );
});
