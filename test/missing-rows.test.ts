import { describe, expect, test } from 'vitest';
import { as, broken } from './support/client.ts';
import { useSite } from './support/site.ts';
import { children, deletesThrough, ITEMS, insertsThrough, scene, trigger, UPSERT } from './support/undoing.ts';

const site = useSite();
const FILL = "INSERT INTO items (code, size, note) SELECT code, 1, 'old' FROM unnest('{a,b,c,d,e}'::text[]) code;";
const STORED = `${ITEMS} ALTER TABLE items ADD import_metadata jsonb; ${FILL}`;
const SYNC = { ...UPSERT, missing_rows: 'delete', max_missing: 1 };
const file = (codes) => ['code,size', ...[...codes].map((code) => `${code},1`)].join('\n');
const counts = ({ body: { report } }) => [report.inserted, report.updated, report.deleted, report.missing];

/** Expects the validation and the import to reject the file alike, and to change nothing. */
async function rejected(items, action, content, fields) {
  const before = await items.dumpAll();
  const validation = await items.upload(action, content, { ...fields, validate_only: true });
  const answer = await items.upload(action, content, fields);
  expect([answer.status, answer.body.report?.deleted], answer.text).toEqual([422, 0]);
  expect(validation.body.report).toEqual(answer.body.report);
  expect(await items.dumpAll()).toEqual(before);
  return answer;
}

describe('stored rows that the file lacks', () => {
  test.each([
    ['ignore', [1, 0, 0, 0], 'abcdef', /unchanged$/],
    ['report', [1, 0, 0, 1], 'abcdef', /lacks 1 stored row\.$/],
    ['delete', [1, 0, 1, 1], 'abcdf', /1 stored row that the file lacks was deleted/],
  ])('under "%s"', async (missing_rows, expected, left, message) => {
    const items = await scene(site, STORED, { items: { ...UPSERT, missing_rows } });
    expect(counts(await items.upload('items', file('abcdf'), { validate_only: true }))).toEqual(expected);
    expect(await items.values('code', 'items')).toEqual([...'abcde']);
    const answer = await items.upload('items', file('abcdf'));
    expect([counts(answer), answer.body.messages[0].text]).toEqual([expected, expect.stringMatching(message)]);
    expect(await items.values('code', 'items')).toEqual([...left]);
    expect((await items.get('action/imports')).body.imports).toMatchObject([
      { deleted: expected[2], missing: expected[3] },
    ]);
  });

  test('get the values of "set" once, and an undo takes those back', async () => {
    const missing_rows = { set: { note: "it's gone", size: null } };
    const items = await scene(
      site,
      STORED,
      { items: { ...UPSERT, import_type: 'update', missing_rows } },
      { layer: { filter: "note = 'old'" } },
    );
    const before = await items.dumpAll();
    const answer = await items.upload('items', file('abcd'));
    expect(counts(answer)).toEqual([0, 0, 0, 1]);
    expect(
      await items.values("concat_ws(' ', size, note, import_metadata ->> 'action')", "items WHERE code = 'e'"),
    ).toEqual(["it's gone U"]);
    expect(counts(await items.upload('items', file('abcd')))).toEqual([0, 0, 0, 0]);
    expect(await items.undone(answer.body.report.import_id)).toEqual([0, 1]);
    expect(await items.dumpAll()).toEqual(before);
  });

  test('are only the layer’s, the clicked feature’s and the user’s', async () => {
    await site.script(`CREATE TABLE parks (id int PRIMARY KEY); INSERT INTO parks VALUES (1), (2);
      CREATE TABLE benches (id serial PRIMARY KEY, code text, size int, park int REFERENCES parks, team text);
      INSERT INTO benches (code, size, park, team) VALUES ('kept', 1, 1, 'north'), ('gone', 1, 1, 'north'),
        ('filtered', 100, 1, 'north'), ('other park', 1, 2, 'north'), ('other team', 1, 1, 'south')`);
    const settings = { ...SYNC, layer: 'benches', parent_field: 'park' };
    const project = site.addProject({
      layers: [
        { name: 'parks', geom: '' },
        { name: 'benches', geom: '', filter: 'size < 100' },
      ],
      actions: [{ name: 'sync', type: 'import', scope: 'feature', layers: ['parks'], import: settings }],
      cfg: { loginFilteredLayers: { benches: { layerId: 'benches', filterAttribute: 'team' } } },
    });
    const answer = await project.upload('sync', 'code,size\nkept,1', {
      featureId: 1,
      headers: as('pia', 'publishers', 'north'),
    });
    expect(counts(answer)).toEqual([0, 0, 1, 1]);
    expect(await site.column('SELECT code FROM benches ORDER BY id')).toEqual([
      'kept',
      'filtered',
      'other park',
      'other team',
    ]);
  });
});

describe('a synchronisation is refused', () => {
  test.each(['delete', { set: { note: 'gone' } }])('past max_missing, for %j', async (missing_rows) => {
    const items = await scene(site, STORED, { items: { ...UPSERT, missing_rows } });
    const answer = await rejected(items, 'items', file('abcxyz'));
    expect([broken(answer), answer.body.report.missing]).toEqual([{ too_many_missing: ['d', 'e'] }, 2]);
    expect(answer.body.errors.detail).toContain('lacks 2 of 5 stored rows, but "max_missing" allows only 20%');
  });

  test.each(['CASCADE', 'SET NULL', 'NO ACTION'])('where rows refer to a missing one, with %s', async (action) => {
    const items = await scene(site, `${STORED} ${children('items', action)} INSERT INTO notes VALUES (4)`, {
      items: SYNC,
    });
    const answer = await rejected(items, 'items', file('abcf'));
    expect(broken(answer)).toEqual({ missing_row_referenced: ['d'] });
    expect(answer.body.errors.detail).toContain('Rows of "notes" refer to stored rows that the file lacks (d)');
  });

  test('where a row of the file refers to one, but not where the file drops that reference', async () => {
    const sql = `${STORED} ALTER TABLE items ADD up text REFERENCES items (code) ON DELETE CASCADE;
      UPDATE items SET up = 'e' WHERE code IN ('a', 'd')`;
    const items = await scene(site, sql, { items: { ...SYNC, target_fields: ['code', 'up'] } });
    expect(broken(await rejected(items, 'items', 'code,up\na,\nf,c'))).toEqual({ missing_row_referenced: ['c'] });
    const before = await items.dumpAll();
    expect(await items.undone(await items.load('items', 'code,up\na,\nf,a'))).toEqual([1, 5]);
    expect(await items.dumpAll()).toEqual(before);
  });

  test.each(["RAISE 'protected'", 'RETURN NULL'])('where a trigger keeps one, by %s', async (keeping) => {
    const sql = STORED + trigger('BEFORE DELETE', 'items', `IF OLD.code = 'd' THEN ${keeping}; END IF; RETURN OLD`);
    const items = await scene(site, sql, { items: SYNC });
    expect(broken(await rejected(items, 'items', file('a')))).toEqual({ missing_row_refused: ['d'] });
  });

  test('with a bad row, even as a partial import', async () => {
    const items = await scene(site, STORED, { items: { ...SYNC, allow_partial: true } });
    await rejected(items, 'items', `${file('abc')}\nd,many`);
    const { status, body } = await items.upload('items', `${file('abc')}\nd,many`, { partial: true });
    expect([status, body.errors.detail]).toEqual([400, expect.stringContaining('all rows or none')]);
    expect(await items.values('code', 'items')).toEqual([...'abcde']);
  });

  test.each([
    ['for an insert', '', { import_type: 'insert' }, 'update or upsert'],
    ['that sets an unknown field', '', { missing_rows: { set: { nte: 1 } } }, 'Did you mean "note"'],
    ['that sets the key', '', { missing_rows: { set: { id: 1 } } }, 'cannot set "id"'],
    ['that sets a wrong value', '', { missing_rows: { set: { size: 'none' } } }, 'cannot hold'],
    ['in a table that others inherit from', 'CREATE TABLE more (extra int) INHERITS (items)', {}, 'bring back whole'],
    [
      'through a view with triggers',
      `CREATE VIEW shown AS SELECT DISTINCT id, code, size FROM items; ${insertsThrough('shown')} ${deletesThrough('shown')}`,
      { on: 'shown' },
      'bring back whole',
    ],
  ])('%s', async (_, sql, settings, message) => {
    const items = await scene(site, STORED + sql, { items: { ...SYNC, ...settings } });
    expect((await items.upload('items', file('a'))).body.errors).toMatchObject({
      code: 'invalid_action',
      detail: expect.stringContaining(message),
    });
  });
});

describe('an undo brings deleted rows back', () => {
  test('so nothing is deleted by an import that could not be undone', async () => {
    const view = 'CREATE VIEW small AS SELECT * FROM items WHERE size < 5';
    const items = await scene(site, STORED + view, { small: SYNC });
    const before = await items.dumpAll();
    expect((await items.upload('small', `${file('abcd')}\nlarge,9`)).body.errors.code).toBe('conflict');
    expect(await items.dumpAll()).toEqual(before);
  });

  const sql = `CREATE TABLE items (id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY, code text UNIQUE, size int, note text,
      twice int GENERATED ALWAYS AS (size * 2) STORED, created timestamptz, ratio float8 DEFAULT 0.1::float8 + 0.2,
      tags text[] DEFAULT '{"a,b",NULL}', shape geometry(PointZ, 2154) DEFAULT 'SRID=2154;POINT(1.123456789012 2 3)',
      import_metadata jsonb DEFAULT '{"import_login": "lea"}');
    ${trigger('BEFORE INSERT', 'items', 'NEW.created = clock_timestamp(); RETURN NEW')} ${FILL}
    CREATE VIEW shown AS SELECT id AS fid, code, size, upper(code) AS loud FROM items;`;

  test.each([
    ['items', 'id'],
    ['shown', 'fid'],
  ])('whole, with their keys, through %s', async (on, key) => {
    const items = await scene(site, sql, { sync: { ...SYNC, on, key } });
    const before = await items.dumpAll();
    const id = await items.load('sync', 'code,size\na,2\nb,1\nf,1');
    expect(await items.values('code', 'items')).toEqual([...'abf']);
    expect(await items.undone(id)).toEqual([1, 4]);
    expect(await items.dumpAll()).toEqual(before);
  });

  test('and the import that made them can then be undone', async () => {
    const items = await scene(site, sql, { items: SYNC });
    const ids = [await items.load('items', file('abcdef')), await items.load('items', file('abcde'))];
    expect(await items.refusal(ids[0])).toContain('changed or deleted');
    expect([await items.undone(ids[1]), await items.undone(ids[0])]).toEqual([
      [0, 1],
      [1, 0],
    ]);
  });

  test.each([
    ['its key', "(5, 'new')", 'whose key another row has taken since ("code": new)'],
    ['a unique value of it', "(9, 'e')", '"items_code_key" of the table refuses the former values ("code": e)'],
  ])('unless another row has taken %s', async (_, row, message) => {
    const items = await scene(site, STORED, { items: SYNC });
    const id = await items.load('items', file('abc'));
    await items.run(`INSERT INTO items (id, code) VALUES ${row}`);
    expect(await items.refusal(id)).toContain(message);
  });
});
