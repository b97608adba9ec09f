import { describe, expect, test } from 'vitest';
import { ADMIN, as } from './support/client.ts';
import { useSite } from './support/site.ts';
import { children, deletesThrough, ITEMS, insertsThrough, scene, THREE, trigger, UPSERT } from './support/undoing.ts';

const site = useSite();
const PARTITIONS = `CREATE TABLE items (id serial PRIMARY KEY, code text, size int, import_metadata jsonb)
  PARTITION BY RANGE (id);
  CREATE TABLE low PARTITION OF items FOR VALUES FROM (0) TO (100);
  CREATE TABLE high PARTITION OF items DEFAULT;`;

describe('rows that others refer to stay', () => {
  test.each([
    ['a view', `${ITEMS} CREATE VIEW shown AS SELECT * FROM items; ${children('items')}`, 'shown'],
    [
      'a view of a view, with other names',
      `${ITEMS} CREATE VIEW first AS SELECT size, id AS fid, code FROM items;
       CREATE VIEW shown AS SELECT fid AS id, code, size FROM first; ${children('items', 'SET NULL')}`,
      'shown',
    ],
    [
      'a view that hides the column referred to',
      `${ITEMS} CREATE VIEW shown AS SELECT code, size FROM items; ${children('items')}`,
      'shown',
      'code',
    ],
    [
      'a union with triggers',
      `${ITEMS} CREATE VIEW shown AS SELECT id, code, size FROM items UNION ALL SELECT -1, 'none', 0;
       ${insertsThrough('shown')} ${deletesThrough('shown')} ${children('items')}`,
      'shown',
    ],
    ['a partition', `${PARTITIONS} ${children('items')}`, 'low'],
    ['a partitioned table', `${PARTITIONS} ${children('low')}`, 'items'],
  ])('in %s', async (_, sql, on, key) => {
    const items = await scene(site, sql, { load: { ...UPSERT, on, key } });
    const id = await items.load('load', THREE);
    await items.run("INSERT INTO notes SELECT id FROM items WHERE code = 'b'");
    expect(await items.refusal(id)).toContain('"notes" now refer to 1 row of the import (b)');
    await items.run('DELETE FROM notes');
    expect(await items.undone(id)).toEqual([3, 0]);
  });

  test('but rows of a view may refer to each other, and lie in two tables', async () => {
    const sql = `CREATE TABLE items (id serial PRIMARY KEY, code text UNIQUE, up text REFERENCES items (code) ON DELETE CASCADE);
      CREATE TABLE sizes (id int PRIMARY KEY REFERENCES items ON DELETE CASCADE, size int); ${children('sizes')}
      CREATE VIEW shown AS SELECT i.id, code, up, size FROM items i LEFT JOIN sizes s ON s.id = i.id;
      ${trigger('INSTEAD OF INSERT', 'shown', 'INSERT INTO items (code, up) VALUES (NEW.code, NEW.up) RETURNING id INTO NEW.id; INSERT INTO sizes VALUES (NEW.id, NEW.size); RETURN NEW')}
      ${deletesThrough('shown')}`;
    const items = await scene(site, sql, { shown: { target_fields: ['code', 'up', 'size'], unique_id_field: 'code' } });
    const id = await items.load('shown', 'code,up,size\na,,1\nb,a,2\nc,,3');
    await items.run("INSERT INTO notes SELECT id FROM items WHERE code = 'c'");
    expect(await items.refusal(id)).toContain('"notes" now refer to 1 row of the import (c)');
    await items.run('DELETE FROM notes');
    expect(await items.undone(id)).toEqual([3, 0]);
    expect((await items.dumpAll()).flat()).toEqual([]);
  });
});

describe('a later import’s rows stay', () => {
  const sql = `${ITEMS} CREATE VIEW shown AS SELECT id AS fid, code, size FROM items;`;
  const withId = { target_fields: ['id', 'code', 'size'], unique_id_field: 'code' };

  test('when it has imported a removed row again', async () => {
    const items = await scene(site, sql, { items: withId });
    const first = await items.load('items', 'id,code,size\n1,a,1\n2,b,2');
    await items.run('DELETE FROM items WHERE id = 2');
    await items.load('items', 'id,code,size\n2,b,2', { headers: as('sam', 'publishers') });
    expect(await items.refusal(first)).toContain('A later import has written 1 row of this one again ("code": b)');
  });

  test.each([
    ['the same layer', 'items', 'fid'],
    ['a view', 'shown', 'fid'],
    ['a view with another key', 'shown', 'code'],
  ])('when two of them, through %s, end on the same value', async (_, later, key) => {
    const items = await scene(site, `${sql} INSERT INTO items (code, size) VALUES ('a', 0)`, {
      items: UPSERT,
      shown: { ...UPSERT, key },
    });
    const ids = [await items.load('items', 'code,size\na,1')];
    for (const size of [2, 1]) ids.push(await items.load(later, `code,size\na,${size}`));
    expect(await items.refusal(ids[0])).toContain('("code": a)');
    for (const id of ids.reverse()) expect(await items.undone(id)).toEqual([0, 1]);
    expect(await items.values('size', 'items')).toEqual([0]);
  });
});

describe('an edit stays', () => {
  const VIEW = 'CREATE VIEW shown AS SELECT id, code, size FROM items;';

  test.each([
    ['a constant', "text DEFAULT 'new'", "'edited'"],
    ['a constant, emptied', "text DEFAULT 'new'", 'NULL'],
    ['the time', 'timestamptz DEFAULT now()', "'2020-01-01'"],
    ['an array', "int[] DEFAULT '{1,2}'", "'{1}'"],
    ['a new value for each row', 'uuid DEFAULT gen_random_uuid()', 'gen_random_uuid()'],
    ['an identity', 'int GENERATED BY DEFAULT AS IDENTITY', '99'],
    [
      'a constant, in a table rewritten since',
      'numeric(4,1) DEFAULT 5; ALTER TABLE items ALTER size TYPE oid; ALTER TABLE items ALTER size TYPE int',
      '6',
    ],
  ])('in a column added later, whose default is %s', async (_, definition, value) => {
    for (const on of ['items', 'shown']) {
      const items = await scene(site, ITEMS + VIEW.replace('size', 'note'), {
        load: { target_fields: ['code'], unique_id_field: 'code', on },
      });
      const edited = await items.load('load', 'code\na\nb');
      const untouched = await items.load('load', 'code\nc');
      await items.run(`ALTER TABLE items ADD extra ${definition}; UPDATE items SET extra = ${value} WHERE code = 'b'`);
      expect(await items.refusal(edited)).toContain('("code": b)');
      expect(await items.undone(untouched)).toEqual([1, 0]);
    }
  });

  test('in a column that the view does not show', async () => {
    const items = await scene(site, ITEMS + VIEW, { shown: UPSERT });
    const id = await items.load('shown', THREE);
    await items.run("UPDATE items SET note = 'edited' WHERE code = 'c'");
    expect(await items.refusal(id)).toContain('1 of its rows was changed or deleted ("code": c)');
  });
});

describe('with a trigger that notes the time of each update', () => {
  const sql = `${ITEMS} ALTER TABLE items ADD updated_at timestamptz;
    ${trigger('BEFORE INSERT OR UPDATE', 'items', 'NEW.updated_at = clock_timestamp(); RETURN NEW')}
    CREATE VIEW shown AS SELECT id, code, size FROM items;`;

  test.each([
    ['items', 'items'],
    ['shown', 'shown'],
    ['items', 'shown'],
    ['shown', 'items'],
  ])('imports through %s, then %s, are undone in reverse', async (first, later) => {
    const items = await scene(site, sql, { items: UPSERT, shown: UPSERT });
    const ids = [await items.load(first, THREE)];
    for (const size of [5, 6]) ids.unshift(await items.load(later, `code,size\na,${size}`));
    for (const id of ids) await items.undone(id);
    expect(await items.values('code', 'items')).toEqual([]);
  });

  test('an edit between two imports still refuses the first one’s undo', async () => {
    const items = await scene(site, sql, { items: UPSERT });
    const first = await items.load('items', THREE);
    await items.run("UPDATE items SET note = 'edited' WHERE code = 'a'");
    await items.undone(await items.load('items', 'code,size\na,5\nb,5'));
    expect(await items.refusal(first)).toContain('("code": a)');
  });
});

describe('the login filter', () => {
  const cfg = {
    loginFilteredLayers: { items: { layerId: 'items', filterAttribute: 'note', allow_multiple_acl_values: true } },
  };
  const settings = { ...UPSERT, target_fields: ['code', 'size', 'note'] };
  const sql = `${ITEMS} INSERT INTO items (code, size, note) VALUES ('a', 0, 'north')`;
  const member = (...groups) => as('pia', 'publishers', ...groups);

  test('refuses a user who has left the rows’ group, but no administrator', async () => {
    const items = await scene(site, sql, { items: settings }, { cfg });
    const id = await items.load('items', 'code,size,note\na,1,north\nb,1,all', { headers: member('north') });
    expect(await items.refusal(id, member('south'))).toContain('You may not change 1 row of the import ("code": a)');
    expect(await items.undone(id, ADMIN)).toEqual([1, 1]);
  });

  test('refuses to move a row back into a group that the user has left', async () => {
    const items = await scene(site, sql, { items: settings }, { cfg });
    const id = await items.load('items', 'code,size,note\na,1,south', { headers: member('north', 'south') });
    expect(await items.refusal(id, member('south'))).toContain('to a group that you are not in ("code": a)');
    expect(await items.undone(id, member('north', 'south'))).toEqual([0, 1]);
  });

  test('keeps another group’s id out of a refusal', async () => {
    const items = await scene(site, sql, { items: settings }, { cfg });
    const id = await items.load('items', 'code,size,note\nb,1,north', { headers: member('north') });
    await items.run("UPDATE items SET code = 'secret', note = 'south' WHERE code = 'b'");
    expect(await items.refusal(id, member('north'))).toContain('("id": 2)');
  });
});

describe('an undo is offered', () => {
  const VIEW = `${ITEMS} CREATE VIEW shown AS SELECT DISTINCT id, code, size FROM items;`;

  test.each([
    ['a trigger returns no key', VIEW + insertsThrough('shown', '') + deletesThrough('shown'), 'could not be found'],
    ['a view cannot delete', VIEW + insertsThrough('shown'), 'INSTEAD OF trigger'],
    [
      'a view does not show a new row',
      `${ITEMS} CREATE VIEW shown AS SELECT * FROM items WHERE size < 3`,
      'could not be found',
    ],
    [
      'a rule gives no rows back',
      `${VIEW} CREATE RULE add AS ON INSERT TO shown DO INSTEAD INSERT INTO items (code, size) VALUES (NEW.code, NEW.size)`,
      'could not be found',
    ],
    ['the layer’s key stays empty', 'CREATE TABLE shown (id int, code text, size int)', 'could not be found'],
    [
      'the layer’s key is not unique',
      'CREATE TABLE shown (id int NOT NULL DEFAULT 1, code text, size int)',
      'could not be found',
    ],
  ])('nowhere when %s', async (_, sql, reason) => {
    const items = await scene(site, sql, { shown: { target_fields: ['code', 'size'] } });
    const { body } = await items.upload('shown', THREE);
    expect([body.report.inserted, body.links]).toEqual([3, []]);
    expect((await items.get('action/imports')).body.imports).toMatchObject([{ undoable: false, links: [] }]);
    expect(await items.refusal(body.report.import_id)).toContain(reason);
  });

  test('and works, on a view with computed, generated and identity columns', async () => {
    const sql = `CREATE TABLE items (id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY, code text, size int,
        twice int GENERATED ALWAYS AS (size * 2) STORED);
      INSERT INTO items (code, size) VALUES ('a', 0);
      CREATE VIEW shown AS SELECT *, upper(code) AS loud, clock_timestamp() AS seen FROM items`;
    const items = await scene(site, sql, { shown: UPSERT });
    const before = await items.dumpAll();
    const { body } = await items.upload('shown', THREE);
    expect(body.links).toMatchObject([{ rel: 'undo' }, { rel: 'changes' }]);
    expect(await items.undone(body.report.import_id)).toEqual([2, 1]);
    expect(await items.dumpAll()).toEqual(before);
  });

  test('and works, on a view whose rules give its rows back', async () => {
    const sql = `${VIEW} CREATE RULE add AS ON INSERT TO shown DO INSTEAD
        INSERT INTO items (code, size) VALUES (NEW.code, NEW.size) RETURNING id, code, size;
      CREATE RULE remove AS ON DELETE TO shown DO INSTEAD DELETE FROM items WHERE id = OLD.id`;
    const items = await scene(site, sql, { shown: { target_fields: ['code', 'size'] } });
    expect(await items.undone(await items.load('shown', THREE))).toEqual([3, 0]);
    expect(await items.values('code', 'items')).toEqual([]);
  });

  test('but refused where a trigger only pretends to delete', async () => {
    const sql =
      VIEW +
      insertsThrough('shown') +
      trigger('INSTEAD OF DELETE', 'shown', "DELETE FROM items WHERE id = OLD.id AND code <> 'b'; RETURN OLD");
    const items = await scene(site, sql, { shown: UPSERT });
    expect(await items.refusal(await items.load('shown', THREE))).toContain('asked to ("code": b)');
  });
});

describe('a refusal names rows', () => {
  const hiding = (...names) => ({
    layer: {
      xml: `<fieldConfiguration>${names.map((name) => `<field name="${name}" configurationFlags="HideFromWms|HideFromWfs"/>`).join('')}</fieldConfiguration>`,
    },
  });

  test.each([
    ['by the user’s id, and a deleted one by its key', [], '("code": a, "id": 3)'],
    ['by the key when the id is hidden', ['code'], '("id": 1, 3)'],
    ['without a hidden key', ['id'], '("code": a, …)'],
    ['not at all when both are hidden', ['id', 'code'], '(their key is a hidden field)'],
  ])('%s', async (_, hidden, names) => {
    const items = await scene(site, ITEMS, { items: UPSERT }, hiding(...hidden));
    const id = await items.load('items', THREE);
    await items.run("UPDATE items SET size = 9 WHERE code = 'a'; DELETE FROM items WHERE code = 'c'");
    expect(await items.refusal(id)).toContain(`2 of its rows were changed or deleted ${names}`);
  });

  test('whose former values a constraint refuses, in the reader’s language', async () => {
    const items = await scene(site, `${ITEMS} INSERT INTO items (code, size) VALUES ('a', 5), ('b', -1)`, {
      items: UPSERT,
    });
    const id = await items.load('items', THREE);
    await items.run('ALTER TABLE items ADD CONSTRAINT positive CHECK (size > 0)');
    expect(await items.refusal(id, { ...ADMIN, 'Accept-Language': 'de' })).toBe(
      'Die Bedingung „positive“ der Tabelle lehnt die früheren Werte ab („code“: b). Es wurde nichts rückgängig gemacht.',
    );
  });
});
