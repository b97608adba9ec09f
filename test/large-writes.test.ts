import fc from 'fast-check';
import pg from 'pg';
import { describe, expect, onTestFinished, test } from 'vitest';
import { postgresUrl } from './support/needs.ts';
import { useSite } from './support/site.ts';

const site = useSite();

describe('many new rows', () => {
  const COUNT = 10_001;
  // A short row would fit into the gap that a long one has left on an earlier page.
  const noteAt = (at) => (at % 50 ? '' : 'x'.repeat(1500));
  const FILE = ['n,note', ...Array.from({ length: COUNT }, (_, at) => `${at + 2},${noteAt(at)}`)].join('\n');

  test.each([
    ['as they were staged', 'id serial PRIMARY KEY', {}],
    ['after a stage has updated them', 'id serial PRIMARY KEY', { computed_fields: { note: 'upper("note")' } }],
    ['under a key that is no number', `id text PRIMARY KEY DEFAULT to_char(nextval('numbers'), 'FM00000')`, {}],
  ])('keep their order and their lines, and each is known to the undo, %s', async (_, key, settings) => {
    await site.script('CREATE SEQUENCE IF NOT EXISTS numbers');
    const table = await site.importer(`${key}, n int, note text`, { target_fields: ['n', 'note'], ...settings });
    const { features, report } = (await table.import(FILE)).body;
    const lines = Array.from({ length: COUNT }, (_, at) => at + 2);
    expect(await table.values('n')).toEqual(lines);
    expect(features.map(({ source, properties }) => [source.line, properties.n])).toEqual(
      lines.slice(0, 10_000).map((line) => [line, line]),
    );
    // The history keeps 5,000 rows in each part.
    const ends = 'n IN (2, 5001, 5002, 10001, 10002)';
    await site.script(`UPDATE ${table.table} SET note = concat(note, '!') WHERE ${ends}`);
    expect((await table.undo(report.import_id)).body.errors.detail).toMatch(/ 5 of its rows were changed/);
    await site.script(`UPDATE ${table.table} SET note = nullif(rtrim(note, '!'), '') WHERE ${ends}`);
    expect([(await table.undo(report.import_id)).status, await site.count(table.table)]).toEqual([200, 0]);
  });

  test('that repeat an id far apart are found', async () => {
    const table = await site.importer('id int PRIMARY KEY', { target_fields: ['id'], unique_id_field: 'id' });
    const ids = Array.from({ length: 2 ** 15 }, (_, at) => at + 1);
    const { body } = await table.validate(['id', ...ids, '007'].join('\n'));
    expect(body.report.violations.map(({ code, examples }) => [code, examples.map(({ line }) => line)])).toEqual([
      ['repeated_id', [8, 2 ** 15 + 2]],
    ]);
  });
});

describe('rebuild_indexes', () => {
  const rows = (count, first = 0) =>
    ['code,size,x,y', ...Array.from({ length: count }, (_, at) => `c${first + at},${at + 1},${1 + (at % 80)},45`)].join(
      '\n',
    );

  async function indexed() {
    const table = await site.importer(
      'id serial PRIMARY KEY, code text UNIQUE, size int, geom geometry(Point, 4326), import_metadata jsonb',
      { target_fields: ['code', 'size'], duplicate_check_fields: ['code'], rebuild_indexes: true },
    );
    const name = table.table;
    await site.script(`CREATE INDEX ${name}_place ON ${name} USING gist (geom) WITH (fillfactor = 70);
      CREATE INDEX "${name} ratio" ON ${name} ((100 / size) DESC) INCLUDE (code) WHERE code <> 'x';
      COMMENT ON INDEX ${name}_place IS 'It''s for the map'; ALTER TABLE ${name} CLUSTER ON ${name}_place;
      ALTER INDEX "${name} ratio" ALTER COLUMN 1 SET STATISTICS 7`);
    const ofIndexes = (select) =>
      site.column(
        `SELECT ${select} FROM pg_index WHERE indrelid = '${name}'::regclass ORDER BY indexrelid::regclass::text`,
      );
    const definitions = () =>
      ofIndexes(`concat_ws(' ', pg_get_indexdef(indexrelid), obj_description(indexrelid), indisclustered, indisvalid,
        (SELECT max(attstattarget) FROM pg_attribute WHERE attrelid = indexrelid))`);
    const before = { definitions: await definitions(), oids: await ofIndexes('indexrelid') };
    const rebuilt = async () => {
      expect(await definitions()).toEqual(before.definitions);
      return (await ofIndexes('indexrelid')).filter((oid) => !before.oids.includes(oid)).length;
    };
    return { ...table, rebuilt };
  }

  test('brings each non-unique index back as it was, and leaves them alone for a small or a rejected file', async () => {
    const table = await indexed();
    expect([(await table.import(rows(10))).status, await table.rebuilt()]).toEqual([200, 0]);
    const { body } = await table.import(`${rows(10_000, 10)}\nzero,0,1,1`);
    expect([body.report.violations[0].ids, await table.rebuilt()]).toEqual([['10002'], 0]);
    expect([(await table.import(rows(10_000, 10))).status, await table.rebuilt()]).toEqual([200, 2]);
    expect(await site.count(`${table.table} WHERE geom && ST_MakeEnvelope(0, 44, 1.5, 46, 4326)`)).toBe(126);
  });

  test.runIf(postgresUrl)('gives way to the plain write while somebody reads the table', async () => {
    const table = await indexed();
    const reader = new pg.Client(site.settings.database);
    await reader.connect();
    onTestFinished(() => reader.end());
    await reader.query(`BEGIN; SELECT FROM ${table.table}`);
    expect([(await table.import(rows(10_000))).body.report.inserted, await table.rebuilt()]).toEqual([10_000, 0]);
  });
});

describe('a validation', () => {
  const GUARDED = `id int PRIMARY KEY, code text, size int CHECK (size < 3), kind int REFERENCES kinds, import_metadata jsonb`;

  async function guarded(import_type) {
    await site.script(
      'CREATE TABLE IF NOT EXISTS kinds (id int PRIMARY KEY); INSERT INTO kinds VALUES (0), (1) ON CONFLICT DO NOTHING',
    );
    const settings = { target_fields: ['id', 'code', 'size', 'kind'], duplicate_check_fields: ['id'], import_type };
    const table = await site.importer(GUARDED, settings);
    await site.script(`CREATE UNIQUE INDEX ON ${table.table} (lower(code)) WHERE size > 0;
      INSERT INTO ${table.table} VALUES (1, 'a', 1, 0), (2, 'b', 1, 1)`);
    return table;
  }

  test.each(['insert', 'upsert'])(
    'of good rows for an %s leaves no dead rows in a table with constraints',
    async (type) => {
      const table = await guarded(type);
      const size = () => site.column(`SELECT pg_total_relation_size('${table.table}')::int`);
      const before = await size();
      const first = type === 'insert' ? 3 : 1;
      const lines = Array.from({ length: 2000 }, (_, at) => `${first + at},c${at},2,1`);
      expect((await table.validate(['id,code,size,kind', ...lines].join('\n'))).body.report.status).toBe('valid');
      expect(await size()).toEqual(before);
    },
  );

  test('that writes nothing finds a file valid exactly when the import takes it', async () => {
    const table = await guarded('upsert');
    const row = fc.tuple(
      fc.nat(4),
      fc.constantFrom('a', 'A', 'b', 'c', 'd', ''),
      fc.constantFrom(0, 1, 1, 2, 2, 3),
      fc.constantFrom(0, 1, 1, '', '', 2),
    );
    const files = fc.sample(fc.uniqueArray(row, { selector: ([id]) => id, minLength: 1, maxLength: 3 }), {
      seed: 18,
      numRuns: 25,
    });
    const statuses = new Set();
    for (const lines of files) {
      const file = ['id,code,size,kind', ...lines].join('\n');
      const isValid = (await table.validate(file)).body.report.status === 'valid';
      const { status } = await table.import(file);
      expect([file, status]).toEqual([file, isValid ? 200 : 422]);
      statuses.add(status);
    }
    expect(statuses.size).toBe(2);
  });
});
