import { randomUUID } from 'node:crypto';
import pg from 'pg';
import { describe, expect, onTestFinished, test } from 'vitest';
import { as, broken } from './support/client.ts';
import { postgresUrl } from './support/needs.ts';
import { openSite, useSite } from './support/site.ts';

const site = useSite();
const NAMES = "id serial PRIMARY KEY, name text CHECK (name <> 'bad')";
const names = { target_fields: ['name'], allow_partial: true };

const hasMetadata = async ({ table }) =>
  (await site.count(`pg_attribute WHERE attrelid = '${table}'::regclass AND attname = 'import_metadata'`)) === 1;

async function connect(url = site.settings.database) {
  const client = new pg.Client(url);
  await client.connect();
  onTestFinished(() => client.end());
  return client;
}

/** The actions `import` and `validate` on a table or view that exists already. */
function importerOf(name, settings, { cfg, key } = {}) {
  const place = { scope: 'layer', layers: [name] };
  const project = site.addProject({
    layers: [{ name, geom: '', key }],
    actions: [
      { name: 'import', type: 'import', ...place, import: settings },
      { name: 'validate', type: 'validate', ...place, import: 'import' },
    ],
    cfg,
  });
  return {
    table: name,
    import: (file, fields) => project.upload('import', file, fields),
    validate: (file) => project.upload('validate', file),
  };
}

describe('the column import_metadata', () => {
  test('comes with the first import that is written, and not with one that fails', async () => {
    const table = await site.importer(NAMES, names);
    for (const file of ['other\na', 'name\nbad']) expect((await table.import(file)).status).toBe(422);
    expect(await hasMetadata(table)).toBe(false);
    await table.import('name\na');
    expect(await table.values("import_metadata ->> 'action'")).toEqual(['I']);
  });

  test('is left out under "metadata": false, and undo still works', async () => {
    const table = await site.importer(NAMES, { ...names, metadata: false });
    const { body } = await table.import('name\na');
    expect([await hasMetadata(table), (await table.undo(body.report.import_id)).body.removed]).toEqual([false, 1]);
  });

  test.each([
    ['INSERT', 'INSERT INTO $log SELECT now(), NEW.*', false],
    ['DELETE', 'INSERT INTO $log SELECT now(), (OLD).*', false],
    ['UPDATE', 'INSERT INTO $log SELECT now(), * FROM $self WHERE id = NEW.id', false],
    ['INSERT', 'INSERT INTO $log VALUES (now(), NEW.id, to_jsonb(NEW))', true],
  ])('under a trigger on %s that runs %s is added: %s', async (event, statement, isAdded) => {
    const table = await site.importer(NAMES, names);
    const log = `${table.table}_log`;
    await site.script(`CREATE TABLE ${log} (at timestamptz, id int, name text);
      CREATE FUNCTION ${log}() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
        ${statement.replace('$log', log).replace('$self', table.table)}; RETURN NEW; END $$;
      CREATE TRIGGER audit AFTER ${event} ON ${table.table} FOR EACH ROW EXECUTE FUNCTION ${log}()`);
    expect([(await table.import('name\na')).status, await hasMetadata(table)]).toEqual([200, isAdded]);
    await site.script(`INSERT INTO ${table.table} (name) VALUES ('b'); UPDATE ${table.table} SET name = 'c';
      DELETE FROM ${table.table}`);
  });

  test('is not added to a table whose rows a function returns', async () => {
    const table = await site.importer(NAMES, names);
    await site.script(
      `CREATE FUNCTION listed() RETURNS SETOF ${table.table} LANGUAGE sql AS 'SELECT id, name FROM ${table.table}'`,
    );
    await table.import('name\na');
    expect(await site.column('SELECT name FROM listed()')).toEqual(['a']);
  });
});

describe('sequences', () => {
  test.each(['serial', 'int GENERATED ALWAYS AS IDENTITY'])('move past the imported ids of a %s', async (type) => {
    const table = await site.importer(`id ${type} PRIMARY KEY, name text`, { target_fields: ['id', 'name'] });
    await table.validate('id,name\n900,z');
    await table.import('id,name\n1,a\n40,b');
    await table.import('id,name\n7,c');
    await site.script(`INSERT INTO ${table.table} (name) VALUES ('next')`);
    expect(await table.values('id')).toEqual([1, 7, 40, 41]);
  });

  test('move when the ids come through a view', async () => {
    await site.script(
      'CREATE TABLE beneath (number serial PRIMARY KEY); CREATE VIEW above AS SELECT number AS id FROM beneath',
    );
    await importerOf('above', { target_fields: ['id'] }).import('id\n5');
    expect(await site.column('INSERT INTO beneath DEFAULT VALUES RETURNING number')).toEqual([6]);
  });

  test('that an earlier load has left behind do not get good rows refused', async () => {
    const table = await site.importer(NAMES, names);
    await site.script(`INSERT INTO ${table.table} VALUES (1, 'x'), (2, 'y')`);
    expect((await table.validate('name\na')).body.report.status).toBe('valid');
    await table.import('name\na');
    expect(await table.values('id')).toEqual([1, 2, 3]);
  });

  describe.each(['validate', 'import'])('that are left behind under a view do not fail to %s', (step) => {
    const trigger = `CREATE FUNCTION $view() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
        INSERT INTO $table (name) VALUES (NEW.name) RETURNING id INTO NEW.id; RETURN NEW; END $$;
      CREATE TRIGGER writes INSTEAD OF INSERT ON $view FOR EACH ROW EXECUTE FUNCTION $view()`;

    test.each([
      ['plain', 'id, name FROM $table', 'id'],
      ['filtered', "id, name FROM $table WHERE name <> 'old'", 'id'],
      ['keyless', 'name FROM $table', 'name'],
      ['triggered', `id, name FROM $table; ${trigger}`, 'id'],
    ])('%s', async (kind, query, key) => {
      const view = `${kind}_${step}`;
      const table = `under_${view}`;
      await site.script(`CREATE TABLE ${table} (${NAMES});
        INSERT INTO ${table} SELECT generate_series(1, 50), 'old';
        CREATE VIEW ${view} AS SELECT ${query.replaceAll('$table', table).replaceAll('$view', view)}`);
      const answer = await importerOf(view, names, { key })[step]('name\na\nb');
      expect([answer.status, broken(answer)]).toEqual([200, {}]);
      const ids = await site.column(`SELECT id FROM ${table} WHERE name <> 'old' ORDER BY name`);
      expect(ids).toEqual(step === 'import' ? [51, 52] : []);
    });
  });

  test.each([
    "text UNIQUE GENERATED ALWAYS AS ('T' || lpad(id::text, 6, '0')) STORED",
    "varchar(8) GENERATED ALWAYS AS ('T' || id::text) STORED",
  ])('give a trial the ids of the real write: %s', async (reference) => {
    const table = await site.importer(`${NAMES}, reference ${reference}`, names);
    const file = 'name\na\nb\nbad\nc\nd\ne';
    expect(Object.values(broken(await table.validate(file)))).toEqual([['4']]);
    await table.import(file, { partial: true });
    expect(await table.values('name')).toEqual(['a', 'b', 'c', 'd', 'e']);
  });
});

describe.each(['DEFERRABLE INITIALLY DEFERRED', ''])('rows that refer to each other %s', (deferral) => {
  const tree = () =>
    site.importer(
      `id int PRIMARY KEY, parent int CONSTRAINT known REFERENCES $self ${deferral}, size int CONSTRAINT positive CHECK (size > 0)`,
      { target_fields: ['id', 'parent', 'size'], unique_id_field: 'id', allow_partial: true },
    );

  test('are not blamed for one bad row among them', async () => {
    const table = await tree();
    const rows = Array.from({ length: 600 }, (_, at) => `${at + 1},600,1`);
    const file = ['id,parent,size', ...rows.with(9, '10,600,0').with(19, '20,9999,1')].join('\n');
    expect(broken(await table.validate(file))).toEqual({ positive: ['10'], known: ['20'] });
    expect((await table.import(file, { partial: true })).body.report).toMatchObject({ inserted: 598, skipped: 2 });
  });

  test('are left out of a partial import only when they need a row that is', async () => {
    const table = await tree();
    const file = 'id,parent,size\n1,2,1\n2,3,1\n3,,0\n4,5,1\n5,4,1';
    expect(broken(await table.import(file))).toEqual({ positive: ['3'] });
    expect(broken(await table.import(file, { partial: true }))).toEqual({
      positive: ['3'],
      refers_to_rejected: ['1', '2'],
    });
    expect(await table.values('id')).toEqual([4, 5]);
  });
});

test('rows may swap a deferred unique value, also beside a bad row', async () => {
  const table = await site.importer(
    'id int PRIMARY KEY, place int UNIQUE DEFERRABLE CONSTRAINT positive CHECK (place > 0)',
    {
      target_fields: ['id', 'place'],
      import_type: 'update',
      unique_id_field: 'id',
      allow_partial: true,
    },
  );
  await site.script(`INSERT INTO ${table.table} VALUES (1, 1), (2, 2), (3, 3)`);
  expect(broken(await table.import('id,place\n1,2\n2,1\n3,0', { partial: true }))).toEqual({ positive: ['3'] });
  expect(await table.values('place')).toEqual([2, 1, 3]);
});

test('rows that a table refuses only together are a report, for a validation too', async () => {
  const table = await site.importer(NAMES, names);
  await site.script(`CREATE FUNCTION one_at_a_time() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
      IF (SELECT count(*) FROM added) > 1 THEN RAISE 'One at a time, please'; END IF; RETURN NULL; END $$;
    CREATE TRIGGER slow AFTER INSERT ON ${table.table} REFERENCING NEW TABLE AS added EXECUTE FUNCTION one_at_a_time()`);
  for (const answer of [await table.validate('name\na\nb'), await table.import('name\na\nb')]) {
    expect(broken(answer)).toEqual({ refused_together: ['2', '3'] });
    expect(answer.text).toContain('One at a time, please');
  }
});

test.each(['seen', 'seen_2025'])('a date that %s has no partition for is named with its column', async (name) => {
  await site.script(`CREATE TABLE IF NOT EXISTS seen (id serial, day date, PRIMARY KEY (id, day)) PARTITION BY RANGE (day);
    CREATE TABLE IF NOT EXISTS seen_2025 PARTITION OF seen FOR VALUES FROM ('2025-01-01') TO ('2026-01-01'); TRUNCATE seen`);
  const { body } = await importerOf(name, { target_fields: ['day'], allow_partial: true }).import(
    'day\n2025-03-01\n2031-03-01',
    {
      partial: true,
    },
  );
  expect(body.report).toMatchObject({
    inserted: 1,
    violations: [{ code: 'no_partition', examples: [{ line: 3, column: 'day', value: '2031-03-01' }] }],
  });
});

test('a view with a DO INSTEAD rule takes rows, and names one that its table refuses', async () => {
  await site.script(`CREATE TABLE ruled_rows (${NAMES}); CREATE VIEW ruled AS SELECT * FROM ruled_rows;
    CREATE RULE adds AS ON INSERT TO ruled DO INSTEAD INSERT INTO ruled_rows (name) VALUES (NEW.name)`);
  const answer = await importerOf('ruled', names).import('name\na\nbad', { partial: true });
  expect([Object.values(broken(answer)), await site.column('SELECT name FROM ruled_rows')]).toEqual([[['3']], ['a']]);
});

test('an upsert does not match the rows of a repeated key with each other’s counterparts', async () => {
  const table = await site.importer('id serial PRIMARY KEY, code text, size int', {
    target_fields: ['code', 'size'],
    import_type: 'upsert',
    duplicate_check_fields: ['code'],
  });
  // Matched with each other, these would be 400 million pairs.
  await site.script(`INSERT INTO ${table.table} (code) SELECT 'same' FROM generate_series(1, 20000)`);
  const { body } = await table.import(`code,size\n${'same,1\n'.repeat(20_000)}`);
  expect(body.report.violations.map(({ code, count }) => [code, count])).toEqual([['repeated_key', 20_000]]);
});

describe('under a login filter', () => {
  const NORTH = { headers: as('nora', 'publishers', 'north') };
  const upsert = { import_type: 'upsert', duplicate_check_fields: ['code'] };

  async function teams(settings) {
    const name = `teams_${randomUUID().slice(0, 8)}`;
    await site.script(`CREATE TABLE ${name} (id serial PRIMARY KEY, code text, team text DEFAULT 'office', size int, import_metadata jsonb);
      INSERT INTO ${name} (code, team, size) VALUES ('n', 'north', 1), ('s', 'south', 1), ('twice', 'south', 1), ('twice', 'south', 2)`);
    const cfg = { loginFilteredLayers: { [name]: { layerId: name, filterAttribute: 'team' } } };
    return importerOf(name, { target_fields: ['code', 'team', 'size'], ...settings }, { cfg });
  }

  test('a row cannot be moved into another group, and a new one that its sender will not see is a warning', async () => {
    const table = await teams(upsert);
    for (const team of ['south', '']) {
      expect(broken(await table.import(`code,team,size\nn,${team},2`, NORTH))).toEqual({ row_leaves_group: ['2'] });
    }
    const answer = await table.import('code,team,size\nn,north,2\nmine,north,1\ntheirs,south,1', NORTH);
    expect([answer.status, broken(answer)]).toEqual([200, { row_not_visible: ['4'] }]);
    const byDefault = await teams({ target_fields: ['code'] });
    expect(broken(await byDefault.import('code\nnew', NORTH))).toEqual({ row_not_visible: ['2'] });
  });

  test('a report tells that a key is taken, and nothing else of a hidden row', async () => {
    const keyed = await teams(upsert);
    const answer = await keyed.import('code,team,size\ns,south,1\ntwice,south,1', NORTH);
    expect(broken(answer)).toEqual({ row_not_editable: ['2', '3'] });
    for (const import_type of ['insert', 'upsert']) {
      const table = await teams({ import_type, target_fields: ['code', 'size'] });
      const guess = async (size) =>
        (await table.import(`code,size\ns,${size}`, { ...NORTH, validate_only: true })).body.report;
      expect(await guess(1)).toEqual(await guess(2));
    }
  });

  test.runIf(postgresUrl).each(["code = 'renamed'", "team = 'south'"])(
    'an upsert does not overwrite a row that another session has meanwhile given %s',
    async (change) => {
      const table = await teams({ ...upsert, target_fields: ['code', 'size'] });
      const other = await connect();
      await other.query(`BEGIN; UPDATE ${table.table} SET ${change} WHERE code = 'n'`);
      const answer = table.import('code,size\nn,99', NORTH);
      const waiting = "pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'";
      await expect.poll(() => site.count(waiting), { timeout: 30_000 }).toBe(1);
      await other.query('COMMIT');
      expect([(await answer).body.errors.code, await site.count(`${table.table} WHERE size = 99`)]).toEqual([
        'conflict',
        0,
      ]);
    },
  );
});

test('row security that refuses a row names its line', async () => {
  const role = `role_${randomUUID().slice(0, 8)}`;
  await site.script(`CREATE ROLE ${role}; CREATE TABLE guarded (id int PRIMARY KEY, size int); INSERT INTO guarded VALUES (1, 1), (2, 1);
    ALTER TABLE guarded ENABLE ROW LEVEL SECURITY; GRANT ALL ON guarded TO ${role};
    CREATE POLICY reads ON guarded FOR SELECT USING (true); CREATE POLICY adds ON guarded FOR INSERT WITH CHECK (size < 10);
    CREATE POLICY changes ON guarded FOR UPDATE USING (id <> 2)`);
  onTestFinished(() => site.script(`DROP OWNED BY ${role}; DROP ROLE ${role}`));
  const settings = {
    target_fields: ['id', 'size'],
    import_type: 'upsert',
    duplicate_check_fields: ['id'],
    metadata: false,
  };
  const project = site.addProject({
    layers: [{ name: 'guarded', datasource: `service='main' session_role=${role} key='id' table="public"."guarded"` }],
    actions: [{ name: 'import', type: 'import', scope: 'layer', layers: ['guarded'], import: settings }],
  });
  for (const validate_only of [true, false]) {
    const answer = await project.upload('import', 'id,size\n1,5\n2,5\n3,5\n4,50', { validate_only });
    expect(broken(answer)).toEqual({ row_not_editable: ['3'], row_security: ['5'] });
  }
});

test.runIf(postgresUrl)('a character that a LATIN1 database lacks is named with its line', async () => {
  const name = `latin_${randomUUID().slice(0, 8)}`;
  const server = await connect(postgresUrl);
  await server.query(`CREATE DATABASE ${name} ENCODING 'LATIN1' LOCALE 'C' TEMPLATE template0`);
  const database = new URL(name, postgresUrl).href;
  const latin = await openSite({ database });
  try {
    await latin.script('CREATE EXTENSION postgis');
    const table = await latin.importer('id serial PRIMARY KEY, name text, geom geometry(Point, 4326)', {
      ...names,
      columns: { name: 'Název č.' },
    });
    const file = 'Název č.,x,y\nChêne,1,1\nPlzeň,1,2\nOrme,東,2';
    const answer = await table.import(file, { partial: true, fileName: 'Plzeň.csv' });
    expect(broken(answer)).toEqual({ unstorable_character: ['3'], invalid_coordinate: ['4'] });
    expect(await table.values('name')).toEqual(['Chêne']);
  } finally {
    await latin.close();
    await server.query(`DROP DATABASE ${name} WITH (FORCE)`);
  }
});
