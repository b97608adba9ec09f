import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ADMIN, broken } from './support/client.ts';
import { useSite } from './support/site.ts';

const site = useSite({ limits: { features: 50 } });
const POINTS = 'id serial PRIMARY KEY, name text, geom geometry(Point, 4326)';
const rule = (code, condition, more) => ({ code, condition, ...more });
const isType = (name, type) =>
  rule(`${name}_format`, `lizmap_import_module.import_csv_is_given_type(${name}, '${type}')`, {
    criteria_type: 'format',
  });

describe('an import', () => {
  test('writes the rows with their metadata, and answers with them', async () => {
    const trees = await site.importer(
      POINTS,
      { target_fields: ['name'] },
      { action: { callbacks: [{ method: 'zoom' }] } },
    );
    const { status, body } = await trees.import("name,lon,lat,other\nO'Brien \\N,3.123456789012,43.5,x\nb,4,44,y\n");
    expect(status).toBe(200);
    expect(body).toMatchObject({
      bbox: [3.123456789012, 43.5, 4, 44],
      numberMatched: 2,
      messages: [{ level: 'success', text: `2 rows imported into ${trees.table}` }],
      callbacks: [{ method: 'zoom' }, { method: 'redraw', layerId: 'target' }],
      report: {
        status: 'imported',
        rows: 2,
        inserted: 2,
        violations: [],
        detected: { encoding: 'utf-8', delimiter: ',', header_line: 1, columns: { longitude: 'lon' } },
      },
    });
    expect(body.features.map(({ id, source }) => [id, source.line])).toEqual([
      [1, 2],
      [2, 3],
    ]);
    expect(body.features[0].properties.message).toBe(body.messages[0].text);
    const [first] = await trees.stored('name, ST_X(geom) AS x, import_metadata');
    expect(first).toEqual({
      name: "O'Brien \\N",
      x: 3.123456789012,
      import_metadata: {
        ...{ import_login: 'pia', action: 'I', import_id: body.report.import_id },
        import_time: expect.stringMatching(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d$/),
        import_temp_table: expect.stringMatching(/^temp_\d+_target$/),
      },
    });
  });

  test('of many rows answers with the first, each with its own line', async () => {
    const trees = await site.importer(POINTS, { target_fields: ['name'], accept: ['zero_position'] });
    const { body } = await trees.import(
      `name,x,y\n${Array.from({ length: 6000 }, (_, at) => `line ${at + 2},${(at * 37) % 90},${at % 80}`).join('\n')}`,
    );
    expect(body).toMatchObject({ numberReturned: 50, numberMatched: 6000, bbox: [0, 0, 89, 79] });
    expect(body.features.filter(({ properties, source }) => properties.name !== `line ${source.line}`)).toEqual([]);
  });

  test('of many rows keeps their order, and its undo finds them all', async () => {
    const rows = 12_000;
    const table = await site.importer('id serial PRIMARY KEY, line int, geom geometry(Point, 4326)', {
      target_fields: ['line'],
      accept: ['zero_position'],
      allow_partial: true,
    });
    const lines = Array.from({ length: rows }, (_, at) => `${at + 2},${(at * 37) % 89},${(at * 53) % 79}`);
    const { body } = await table.import(['line,x,y', ...lines, 'bad,1,1'].join('\n'), { partial: true });
    expect(await site.rows(`SELECT count(*)::int FROM ${table.table} WHERE id = line - 1`)).toEqual([{ count: rows }]);
    expect((await table.undo(body.report.import_id)).body.removed).toBe(rows);
  });

  test('suggests a header for each missing column, also the same one', async () => {
    const table = await site.importer('id serial PRIMARY KEY, name1 text, name2 text', {
      target_fields: ['name1', 'name2'],
    });
    const { detail } = (await table.import('name\na')).body.errors;
    expect(detail).toContain('"name1" is missing. Did you mean "name"?');
    expect(detail).toContain('"name2" is missing. Did you mean "name"?');
  });

  test("names a spreadsheet's count of days, and does not store it as a date", async () => {
    const table = await site.importer('id serial PRIMARY KEY, day date', { target_fields: ['day'] });
    expect((await table.import('day\n45607')).body.errors.detail).toMatch(/count of days\. Format the column as dates/);
    expect(await site.count(table.table)).toBe(0);
  });

  test('stores any text as it came', async () => {
    const pieces = fc.constantFrom('\\', '\\N', '\\.', '\t', '\n', '\r', '\x7f', 'a', 'é', '😀', 'long '.repeat(20));
    const texts = fc.sample(fc.string({ unit: pieces, maxLength: 6 }), { seed: 7, numRuns: 3000 });
    const cells = ['€'.repeat(100_000), ...texts].map((text) => `<${text}>`);
    const table = await site.importer('id serial PRIMARY KEY, name text', { target_fields: ['name'] });
    await table.import(['name', ...cells.map((cell) => `"${cell}"`)].join('\n'));
    expect(await table.values('name')).toEqual(cells);
  });

  test.each([
    ['int', '7', '007'],
    ['bigint', '0', '-0'],
    ['int', '12', '12.0'],
    ['numeric', '1.5', '1.50'],
    ['real', '0.1', '0.100000000001'],
    ['varchar(9)', 'é', 'é'],
    ['date', '2024-04-30', '30/04/2024'],
  ])('finds a key of type %s repeated as %s and %s, thousands of rows apart', async (type, one, other) => {
    const table = await site.importer(`id serial PRIMARY KEY, site text, code ${type}`, {
      target_fields: ['site', 'code'],
      duplicate_check_fields: ['site', 'code'],
    });
    const between = Array.from({ length: 3000 }, (_, at) => `s${at},${one}`);
    const file = ['site,code', `same,${one}`, ...between, `same,${other}`];
    expect(broken(await table.validate(file.join('\n')))).toEqual({ repeated_key: ['2', '3003'] });
    expect(broken(await table.validate(file.slice(0, -1).join('\n')))).toEqual({});
  });

  test('calls its function after the write, and is cancelled when that fails', async () => {
    await site.script(`CREATE FUNCTION after_import(p json) RETURNS json LANGUAGE plpgsql AS $$ DECLARE n int; BEGIN
      EXECUTE format('WITH u AS (UPDATE %I SET name = upper(name) WHERE import_metadata ->> ''import_id'' = $1 RETURNING 1)
        SELECT count(*) FROM u', p ->> 'layer_table') INTO n USING p ->> 'import_id';
      RETURN json_build_object('features', json_build_array(json_build_object('properties', json_build_object('message', 'Got ' || 2 / (2 - n)))));
    END $$`);
    const trees = await site.importer(
      POINTS,
      { target_fields: ['name'] },
      { action: { function: 'public.after_import' } },
    );
    expect((await trees.import('name,x,y\na,1,1\nb,1,1')).body.errors.code).toBe('action_failed');
    const { body } = await trees.import('name,x,y\na,1,1');
    expect([body.messages[1].text, await trees.values('name')]).toEqual(['Got 2', ['A']]);
    expect((await trees.undo(body.report.import_id)).body.removed).toBe(1);
  });

  test('run twice at once succeeds once, and lists the duplicates the other time', async () => {
    const trees = await site.importer(POINTS, { target_fields: ['name'] });
    const answers = await Promise.all([1, 2].map(() => trees.import('name,x,y\na,1,1\n,2,2')));
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 422]);
    expect(answers.find(({ status }) => status === 422).body.report.duplicates).toEqual({ count: 2, ids: ['2', '3'] });
    expect(await site.count(trees.table)).toBe(2);
  });

  test('says how each column writes its numbers and dates, and where one contradicts itself', async () => {
    const trees = await site.importer(`${POINTS}, size real, count int, day date, seen date`, {
      target_fields: ['size', 'count', 'day', 'seen'],
    });
    const header = 'Size;count;day;seen;x;y';
    const { body } = await trees.validate(`${header}\n1,5;12.0;04/13/2024;2024-04-13;3,5;4`);
    expect(body.report.detected.conventions).toEqual({
      Size: { decimal: ',' },
      x: { decimal: ',' },
      day: { date_format: 'MM/DD/YYYY' },
    });
    const mixed = await trees.validate(`${header}\n1,5;;13/04/2024;;3;4\n2.5;;04/13/2024;;3;5\n1,500;;;;3;6`);
    expect(mixed.body.report.violations.map(({ label, ids }) => [label, ids])).toEqual([
      [expect.stringContaining('the day first on line 2 and the month first on line 3'), ['2', '3']],
      [expect.stringContaining('a decimal point on line 3 and a decimal comma on line 2'), ['4']],
    ]);
  });

  test('is not coloured by a setting that a click has left in the session', async () => {
    await site.script(`CREATE FUNCTION travel(json) RETURNS json LANGUAGE sql AS
      $$ SELECT set_config('TimeZone', 'Pacific/Chatham', false); SELECT NULL::json $$`);
    const project = site.addProject({ actions: [{ name: 'travel', scope: 'project', function: 'travel' }] });
    const events = await site.importer('id serial PRIMARY KEY, name text, at timestamptz', {
      target_fields: ['name', 'at'],
    });
    await events.import('name,at\nbefore,2024-04-03 10:00');
    expect((await project.click('travel')).status).toBe(200);
    await events.import('name,at\nafter,2024-04-03 10:00');
    const [before, after] = await events.values('at');
    expect(after).toEqual(before);
  });

  test('needs a file, its columns, rows, and ids that are there and differ', async () => {
    const trees = await site.importer(POINTS, { target_fields: ['name'], unique_id_field: 'ref' });
    expect((await trees.click('import')).body.errors.code).toBe('file_required');
    const missing = await trees.import('ref,nme,x,y\n1,a,1,1');
    expect([missing.status, missing.body.errors.detail]).toEqual([
      422,
      expect.stringContaining('"name" is missing. Did you mean "nme"?'),
    ]);
    expect((await trees.import('colour,x,y\nred,1,1')).body.errors.detail).toMatch(
      /^Nothing was imported\. The column "\w+" is missing\. The file has "colour", "x", "y"\. Rename [^.]+\. The column "\w+" is missing\.$/,
    );
    expect(broken(await trees.import('ref,name,Name,x,y\n1,a,b,1,1'))).toHaveProperty('repeated_column');
    expect(broken(await trees.import('ref,name,x,y\n'))).toHaveProperty('no_rows');
    expect(broken(await trees.import('ref,name,x,y\nA,a,1,1\nA,b,1,2\n,c,1,3\nD,d,1,4,5\nE,e'))).toEqual({
      repeated_id: ['A'],
      missing_id: ['line 4'],
      malformed_row: ['line 5', 'line 6'],
    });
    expect((await trees.import('ref,name,id,x,y\n1,a,9,1,1', { columns: { id: 'id' } })).status).toBe(400);
    expect(await site.count(trees.table)).toBe(0);
  });
});

describe('rules', () => {
  test('work as numbers and as text, over any column, and one bad cell stops nothing', async () => {
    const trees = await site.importer('id serial PRIMARY KEY, height text, code int, geom geometry(Point, 2154)', {
      target_fields: ['height', 'code'],
      rules: [
        isType('height', 'real'),
        rule('typed', 'height BETWEEN 1.0 AND 30.0'),
        rule('cast', 'o.height::real > 1;'),
        rule('pattern', "code ~ '^0' AND code > 0 -- a comment"),
        rule('extra', 'depth < 10 AND "Soil Type" <> \'rock\''),
        rule('place', 'ST_X(geom) < 750000 AND longitude > 0'),
        rule('given', 'height IS NOT NULL', { criteria_type: 'not_null' }),
      ],
    });
    const answer = await trees.import(
      'height;code;Depth;Soil type;x;y\n12,5;01;1;;3;46\ntall;2;1;;3;46\n45;03;11;clay;3;46\n0,5;04;1;rock;5;46\n;05;deep;;3;46',
    );
    expect(broken(answer)).toEqual({
      height_format: ['3'],
      pattern: ['3'],
      typed: ['4', '5'],
      cast: ['5'],
      extra: expect.any(Array),
      place: ['5'],
      given: ['6'],
    });
    expect(broken(answer).extra).toEqual(['4', '5', '6']);
    expect(answer.body.report.violations.find(({ code }) => code === 'typed').examples[0]).toEqual({
      line: 4,
      column: 'height',
      value: '45',
    });
    expect(answer.body.features.map(({ source }) => source.line)).toEqual([3, 4, 5, 6]);
    expect(answer.body.features[0].source.violations.sort()).toEqual(['height_format', 'pattern']);
  });

  test.each(['height <= most', 'depth > 0 AND most >= height', 'height BETWEEN least_ AND most', 'planted < felled'])(
    'compare a typed column with one of the file by value, not by spelling: %s',
    async (condition) => {
      const trees = await site.importer('id serial PRIMARY KEY, height real, depth int, planted date', {
        target_fields: ['height', 'depth', 'planted'],
        rules: [rule('order', condition)],
      });
      const file =
        'height,depth,least_,most,planted,felled\n9,1,2,10,2020-01-20,13/01/2021\n10,1,1,9,2020-01-20,21/01/2019';
      expect(broken(await trees.validate(file))).toEqual({ order: ['3'] });
    },
  );

  test('that only tell values apart still see a typed column as text', async () => {
    const trees = await site.importer('id serial PRIMARY KEY, code int', {
      target_fields: ['code'],
      rules: [rule('differ', "code <> parent AND parent <> '<none>'")],
    });
    expect(broken(await trees.validate('code,parent\n1,A1\n2,2'))).toEqual({ differ: ['3'] });
  });

  test('that fail on one row’s values blame that row alone', async () => {
    const trees = await site.importer(POINTS, {
      target_fields: ['name'],
      rules: [rule('cast', 'name::real > 1'), rule('short', 'length(name) < 3')],
    });
    expect(broken(await trees.validate('name,x,y\n5,1,1\nabc,1,1\n0,1,1'))).toEqual({ cast: ['3', '4'], short: ['3'] });
  });

  test.each([
    ['name >', 'rule_failed'],
    ['no_such_function(name)', 'rule_failed'],
    ["name ~ '('", 'rule_failed'],
    ['true); DROP TABLE x; --', 'rule_failed'],
    ['girth > 1', 'rule_column_missing'],
  ])('never pass when they cannot run: %s', async (condition, code) => {
    const trees = await site.importer(POINTS, { target_fields: ['name'], rules: [rule('odd_rule', condition)] });
    expect((await trees.import('name,x,y\na,1,1')).body.errors).toMatchObject({
      code,
      detail: expect.stringContaining('"odd_rule"'),
    });
    expect(await site.count(trees.table)).toBe(0);
  });

  test('that only warn let the rows in', async () => {
    const rules = [{ ...isType('name', 'integer'), severity: 'warning' }];
    const trees = await site.importer(POINTS, { target_fields: ['name'], rules });
    const answer = await trees.import('name,x,y\nabc,1,1\n007,1,1');
    expect([broken(answer), answer.body.messages[1].level]).toEqual([{ name_format: ['2'] }, 'warning']);
    expect(await trees.values('name')).toEqual(['abc', '007']);
  });
});

describe('with no rule written', () => {
  test('types, lengths and NOT NULL are checked', async () => {
    await site.script("CREATE TYPE mood AS ENUM ('good', 'bad')");
    const fields = {
      small: 'int2',
      price: 'numeric(4, 1)',
      code: 'varchar(2) NOT NULL',
      day: 'date',
      ok: 'bool',
      mood: 'mood',
      tags: 'int[]',
      data: 'jsonb',
      ratio: 'real',
    };
    const table = await site.importer(
      `id serial PRIMARY KEY, ${Object.entries(fields).map((field) => field.join(' '))}`,
      { target_fields: Object.keys(fields) },
    );
    const good = ['12.0', '999.9', '😀é', '2024-02-29', 'oui', 'good', '{1}', '[1]', '1e30'];
    const bad = ['32768', '999.96', 'abc', '2023-02-29', 'maybe', 'so-so', '{a}', '{', '1e39'];
    const rows = [good, ...bad.map((cell, at) => good.with(at, cell)), good.with(2, ''), good.with(1, '1.25')];
    const { body } = await table.import([Object.keys(fields), ...rows].join('\n'));
    const cited = body.report.violations
      .filter(({ severity }) => severity === 'error')
      .flatMap(({ examples }) => examples);
    expect(cited.map(({ line, column, value }) => [line, column, value]).sort((a, b) => a[0] - b[0])).toEqual([
      ...Object.keys(fields).map((column, at) => [at + 3, column, bad[at]]),
      [12, 'code', null],
    ]);
    expect(broken({ body }).rounded).toEqual(['13']);
    await table.import([Object.keys(fields), good].join('\n'));
    expect(await table.stored('small, code, ok, tags')).toEqual([{ small: 12, code: '😀é', ok: true, tags: [1] }]);
  });

  test('constraints and triggers become reports, the same for a validation, which changes nothing', async () => {
    await site.script(
      "CREATE TABLE kinds (name text PRIMARY KEY); INSERT INTO kinds VALUES ('oak'); CREATE DOMAIN short AS text CHECK (length(VALUE) < 9)",
    );
    const table = await site.importer(
      'id serial PRIMARY KEY, code short CONSTRAINT one_code UNIQUE, kind text CONSTRAINT known REFERENCES kinds DEFERRABLE INITIALLY DEFERRED, size int CONSTRAINT positive CHECK (size > 0)',
      { target_fields: ['code', 'kind', 'size'], unique_id_field: 'code', allow_partial: true },
    );
    await site.script(`INSERT INTO ${table.table} (code) VALUES ('taken');
      CREATE FUNCTION veto() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN IF NEW.size = 13 THEN RAISE 'Unlucky'; END IF; RETURN NEW; END $$;
      CREATE TRIGGER veto BEFORE INSERT ON ${table.table} FOR EACH ROW EXECUTE FUNCTION veto()`);
    const file = 'code,kind,size\nfine,oak,1\ntaken,oak,1\nalien,elm,1\nflat,oak,0\nodd,oak,13\nfar_too_long,oak,1';
    const expected = {
      one_code: ['taken'],
      known: ['alien'],
      positive: ['flat'],
      refused: ['odd'],
      short_check: ['far_too_long'],
    };
    const validation = await table.validate(file);
    expect([validation.status, validation.body.report.status, broken(validation)]).toEqual([200, 'rejected', expected]);
    expect(validation.text).toContain('Unlucky');
    expect(await site.column(`SELECT last_value::int FROM ${table.table}_id_seq`)).toEqual([1]);
    expect(await table.stored()).toEqual([{ id: 1, code: 'taken', kind: null, size: null }]);
    expect(broken(await table.import(file))).toEqual(expected);
    expect((await table.import(file, { partial: true })).body.report).toMatchObject({
      status: 'partial',
      inserted: 1,
      skipped: 5,
    });
    expect(await table.values('code')).toEqual(['taken', 'fine']);
  });
});

describe('geometries', () => {
  const LAMBERT = 'id serial PRIMARY KEY, geom geometry(Point, 2154)';

  test.each([
    ['lng,lat\n3,46.5', {}],
    ['Longitude,Latitude\n3°00\'00"E,"46°30\'N"', {}],
    ['geo_point_2d\n"46.5, 3"', {}],
    ['place;n\n46,5 3,0;1', { columns: { latlon: 'place' } }],
    ['x,y\n700000,6600000', { source_srid: 2154 }],
    ['wkt\nPOINT(3 46.5)', {}],
    ['wkt\nSRID=2154;POINT(700000 6600000)', {}],
    [
      '{"type":"FeatureCollection","features":[{"type":"Feature","geometry":{"type":"Point","coordinates":[3,46.5]}}]}',
      {},
    ],
  ])('%j is reprojected', async (file, fields) => {
    const table = await site.importer(LAMBERT, { target_fields: [] });
    expect((await table.import(file, fields)).status).toBe(200);
    expect((await table.values('ST_Distance(geom, ST_Point(700000, 6600000, 2154))'))[0]).toBeLessThan(1e-6);
  });

  test.each([
    [',46', 'is empty'],
    ['NaN,46', 'not a coordinate'],
    ['-59.333.333,46', 'not a coordinate'],
    ['46.5,3', 'seem swapped'],
    ['700000,6600000', 'set "source_srid"'],
    ['-70,-30', 'outside the area of EPSG:2154'],
  ])('%s is refused: %s', async (row, message) => {
    const table = await site.importer(LAMBERT, { target_fields: [] });
    expect((await table.import(`x,y\n${row}`)).body.errors.detail).toContain(message);
  });

  test('degrees given as projected values are refused, or in a worldwide CRS warned of', async () => {
    const table = await site.importer(POINTS, { target_fields: [] });
    expect((await table.import('x,y\n3,46.5', { source_srid: 32631 })).body.errors.detail).toContain(
      'look like degrees',
    );
    const answer = await table.import('x,y\n3,46.5\n333958,5860839', { source_srid: 3857 });
    expect([answer.status, broken(answer)]).toEqual([200, { coordinates_like_degrees: ['2'] }]);
  });

  test('shapes are promoted to multi, and bad ones are reported without stopping the rules', async () => {
    const rules = [rule('large', 'ST_Area(ST_Intersection(geom, geom)) > 0.1')];
    const table = await site.importer('id serial PRIMARY KEY, geom geometry(MultiPolygon, 4326)', {
      target_fields: [],
      geometry_source: 'wkt',
      rules,
      allow_partial: true,
    });
    const shapes = [
      'POLYGON((0 0,1 0,1 1,0 0))',
      'POLYGON((0 0,1 1,1 0,0 1,0 0))',
      'POINT(1 1)',
      'POLYGON((0 0,1 1))',
      'POLYGON Z((0 0 1,2 0 1,1 1 1,0 0 1))',
    ];
    const answer = await table.import(['wkt', ...shapes].join('\n'), { partial: true });
    expect(broken(answer)).toEqual({
      invalid_geometry: ['3'],
      wrong_geometry_type: ['4'],
      invalid_wkt: ['5'],
      dimension_dropped: ['6'],
    });
    expect(answer.text).toContain('Self-intersection');
    expect(await table.values('ST_AsText(geom)')).toEqual([
      'MULTIPOLYGON(((0 0,1 0,1 1,0 0)))',
      'MULTIPOLYGON(((0 0,2 0,1 1,0 0)))',
    ]);
  });

  test('a geography column is filled and compared', async () => {
    const table = await site.importer('id serial PRIMARY KEY, geom geography(Point)', { target_fields: [] });
    expect([(await table.import('x,y\n1,2')).status, (await table.import('x,y\n1,2')).status]).toEqual([200, 422]);
  });
});

describe('scopes', () => {
  test('a feature ties rows to itself, and validation without a file checks stored rows', async () => {
    await site.script(`
      CREATE TABLE plots (id int PRIMARY KEY, geom geometry(Polygon, 4326));
      INSERT INTO plots VALUES (1, ST_MakeEnvelope(2, 46, 4, 47, 4326)), (2, ST_MakeEnvelope(4, 46, 5, 47, 4326));
      CREATE TABLE plants (id serial PRIMARY KEY, plot int, size real, geom geometry(Point, 2154));
      INSERT INTO plants (plot, size, geom) VALUES (2, 99, ST_Transform(ST_Point(4.5, 46.5, 4326), 2154))`);
    const settings = { layer: 'plants', target_fields: ['size'], rules: [rule('small', 'size < 50')] };
    const project = site.addProject({
      layers: ['plots', 'plants'],
      actions: [
        {
          name: 'plant',
          type: 'import',
          scope: 'feature',
          layers: ['plots'],
          import: { ...settings, parent_field: 'plot', within_feature: true },
        },
        { name: 'of_plot', type: 'validate', scope: 'feature', layers: ['plots'], import: 'plant' },
        { name: 'of_plant', type: 'validate', scope: 'feature', layers: ['plants'], import: settings },
        { name: 'all', type: 'validate', scope: 'project', import: 'plant' },
      ],
    });
    expect(broken(await project.upload('plant', 'size,x,y\n1,3,46.5\n2,4.5,46.5', { featureId: 1 }))).toEqual({
      outside_feature: ['3'],
    });
    expect((await project.upload('plant', 'size,x,y\n1,3,46.5', { featureId: 7 })).status).toBe(404);
    await project.upload('plant', 'size,x,y\n1.5,3,46.5', { featureId: 1 });
    expect(await site.column('SELECT plot FROM plants ORDER BY id')).toEqual([2, 1]);

    const check = async (...click) => (await project.click(...click, ADMIN)).body;
    expect((await check('of_plot', { featureId: 1 })).report).toMatchObject({ status: 'valid', rows: 1 });
    expect((await check('of_plot', { featureId: 2 })).report).toMatchObject({ status: 'rejected', rows: 1 });
    expect((await check('of_plant', { featureId: 2 })).report).toMatchObject({ status: 'valid', rows: 1 });
    expect(await check('all', {})).toMatchObject({
      report: { rows: 2, invalid: 1 },
      features: [{ id: 1, source: { violations: ['small'] } }],
    });
  });
});
