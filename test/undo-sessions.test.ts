// Undo beside other sessions and roles, which the embedded database does not have.

import pg from 'pg';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { broken } from './support/client.ts';
import { postgresUrl } from './support/needs.ts';
import { useSite } from './support/site.ts';
import {
  children,
  deletesThrough,
  ITEMS,
  insertsThrough,
  scene,
  serveAsGuest,
  THREE,
  UPSERT,
} from './support/undoing.ts';

describe.runIf(postgresUrl)('on PostgreSQL', () => {
  const site = useSite();
  const TABLE = `${ITEMS} ALTER TABLE items ADD import_metadata jsonb;`;
  const grant = (on) => `GRANT USAGE ON SCHEMA $s TO PUBLIC; GRANT USAGE ON ALL SEQUENCES IN SCHEMA $s TO PUBLIC;
    GRANT ALL ON ${on} TO PUBLIC;`;
  const hideAll = (table) => `ALTER TABLE ${table} ENABLE ROW LEVEL SECURITY;`;
  let guest;

  beforeAll(async () => {
    guest = await serveAsGuest(site);
  });
  afterAll(() => guest.dropRole());

  /** Runs `sql` in a transaction that stays open. */
  async function begin({ schema }, sql) {
    const client = new pg.Client(site.settings.database);
    await client.connect();
    onTestFinished(() => client.end());
    await client.query(`BEGIN; SET LOCAL search_path = ${schema}; ${sql}`);
    return { commit: () => client.query('COMMIT') };
  }

  const untilWaiting = (count) =>
    vi.waitFor(
      async () =>
        expect(
          await site.count("pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'"),
        ).toBe(count),
      { timeout: 20_000 },
    );

  test.each([
    ['row security hides, and that cascade', children('items') + hideAll('notes') + grant('items, notes'), 'items'],
    [
      'row security hides, and that are emptied',
      children('items', 'SET NULL') + hideAll('notes') + grant('items, notes'),
      'items',
    ],
    [
      'row security hides, and that restrict',
      children('items', 'RESTRICT') + hideAll('notes') + grant('items, notes'),
      'items',
    ],
    ['the role may not read', children('items') + grant('items'), 'items'],
    [
      'lie under the one view that the role may use',
      `${children('items')} CREATE VIEW shown AS SELECT * FROM items; ${grant('shown')}`,
      'shown',
    ],
  ])('an undo spares the referring rows that %s', async (_, sql, on) => {
    const items = await scene(site, TABLE + sql, { load: { ...UPSERT, on } }, { server: guest });
    const id = await items.load('load', THREE);
    await items.run("INSERT INTO notes SELECT id FROM items WHERE code <> 'b'");
    expect(await items.refusal(id)).toContain('"notes" now refer to 2 rows of the import (a, c)');
    await items.run('DELETE FROM notes');
    expect(await items.undone(id)).toEqual([3, 0]);
  });

  test('a role that may use only a view catches up the sequence under it', async () => {
    const sql = `CREATE SCHEMA $s_closed; ${TABLE} CREATE VIEW shown AS SELECT * FROM items;
      INSERT INTO items (id, code) VALUES (1, 'x'), (2, 'y'); ${grant('shown')}
      ALTER TABLE items SET SCHEMA $s_closed`;
    const items = await scene(site, sql, { load: { ...UPSERT, on: 'shown' } }, { server: guest });
    await items.load('load', THREE);
    expect(await site.column(`SELECT id FROM ${items.schema}.shown ORDER BY id`)).toEqual([1, 2, 3, 4, 5]);
  });

  test('an undo spares hidden rows of its own table, and names only the first of many', async () => {
    const sql = `${TABLE} ALTER TABLE items ADD up int REFERENCES items ON DELETE CASCADE; ${hideAll('items')}
      CREATE POLICY own ON items USING (note IS NULL); ${grant('items')}`;
    const items = await scene(site, sql, { items: UPSERT }, { server: guest });
    const lines = Array.from({ length: 60 }, (_, at) => `r${at},${at}`);
    const id = await items.load('items', ['code,size', ...lines].join('\n'));
    await items.run("INSERT INTO items (up, note) SELECT id, 'hidden' FROM items WHERE size >= 30");
    expect(await items.refusal(id)).toMatch(/"items" now refer to rows of the import \("code": r30, .*r49, …\)/);
  });

  test('an undo is not offered to a role that may not delete', async () => {
    const sql = `${TABLE} ${grant('items')} REVOKE DELETE ON items FROM PUBLIC`;
    const items = await scene(site, sql, { items: UPSERT }, { server: guest });
    const { body } = await items.upload('items', THREE);
    expect(body.links).toEqual([]);
    expect(await items.refusal(body.report.import_id)).toContain('needs a grant');
  });

  const SYNC = { ...UPSERT, missing_rows: 'delete', max_missing: 1 };
  const FILLED = `${TABLE} INSERT INTO items (code, size, note) VALUES ('a', 1, 'north'), ('z', 1, 'north');`;

  test('a synchronisation spares the referring rows that row security hides', async () => {
    const sql = `${FILLED} ${children('items')} INSERT INTO notes VALUES (2); ${hideAll('notes')} ${grant('items, notes')}`;
    const items = await scene(site, sql, { items: SYNC }, { server: guest });
    for (const validate_only of [true, false]) {
      expect(broken(await items.upload('items', THREE, { validate_only }))).toEqual({ missing_row_referenced: ['z'] });
    }
    expect([await items.values('code', 'items'), await items.values('item', 'notes')]).toEqual([['a', 'z'], [2]]);
  });

  test('a role that has only a view deletes through it only if it shows the whole row', async () => {
    const sql = `${FILLED} CREATE VIEW whole AS SELECT * FROM items; CREATE VIEW part AS SELECT id, code, size FROM items;
      ${grant('whole, part')}`;
    const items = await scene(site, sql, { whole: SYNC, part: SYNC }, { server: guest });
    const before = await items.dumpAll();
    expect((await items.upload('part', THREE)).body.errors.detail).toContain('bring back whole');
    expect(await items.undone(await items.load('whole', THREE))).toEqual([2, 1]);
    expect(await items.dumpAll()).toEqual(before);
  });

  test('a synchronisation spares a missing row that an editor moves out of the layer meanwhile', async () => {
    const items = await scene(site, FILLED, { items: SYNC }, { layer: { filter: "note = 'north'" } });
    const edit = await begin(items, "UPDATE items SET note = 'south' WHERE code = 'z'");
    const upload = items.upload('items', THREE);
    await untilWaiting(1);
    await edit.commit();
    expect((await upload).body.errors.code).toBe('conflict');
    expect(await items.values('code', 'items')).toEqual(['a', 'z']);
  });

  test('check says that a synchronisation needs the grant to delete', async () => {
    const items = await scene(site, `${FILLED} ${grant('items')} REVOKE DELETE ON items FROM PUBLIC`, { items: SYNC });
    const { stdout } = await site.cli(['check'], {
      settings: { database: guest.databaseUrl },
    });
    expect(stdout).toMatch(new RegExp(`Importing needs a grant.*GRANT DELETE ON "${items.schema}"`));
  });

  const TRIGGERS = insertsThrough('shown') + deletesThrough('shown');

  test.each([
    ['a plain view', 'SELECT id, code, size FROM items', ''],
    ['a view with triggers', 'SELECT DISTINCT id, code, size FROM items', TRIGGERS],
    [
      'a view of two tables',
      'WITH i AS (SELECT * FROM items) SELECT id, code, size FROM i LEFT JOIN notes ON item = id',
      TRIGGERS,
    ],
  ])('an undo through %s waits for an edit, and then refuses', async (_, query, triggers) => {
    const items = await scene(site, `${TABLE} ${children('items')} CREATE VIEW shown AS ${query}; ${triggers}`, {
      shown: UPSERT,
    });
    const id = await items.load('shown', THREE);
    const edit = await begin(items, "UPDATE items SET size = 9 WHERE code = 'b'");
    const undoing = items.undo(id);
    await untilWaiting(1);
    await edit.commit();
    expect((await undoing).body.errors.detail).toContain('changed or deleted ("code": b)');
    expect(await items.values('size', 'items')).toEqual([1, 3, 9]);
  });

  test.each([
    ['a view of a view', 'shown'],
    ['a partition', 'part'],
  ])('imports through a table and through %s take turns', async (_, other) => {
    const sql = `CREATE TABLE items (id serial PRIMARY KEY, code text, size int, import_metadata jsonb) PARTITION BY RANGE (id);
      CREATE TABLE part PARTITION OF items DEFAULT;
      CREATE VIEW first AS SELECT * FROM part; CREATE VIEW shown AS SELECT * FROM first`;
    const settings = { target_fields: ['code', 'size'] };
    const items = await scene(site, sql, { items: settings, [other]: settings });
    const gate = await begin(items, 'LOCK TABLE items IN SHARE MODE');
    const uploads = ['items', other].map((action) => items.upload(action, THREE));
    await untilWaiting(2);
    await gate.commit();
    expect((await Promise.all(uploads)).map(({ status }) => status).sort()).toEqual([200, 422]);
    expect(await items.values('code', 'items')).toEqual(['a', 'b', 'c']);
  });
});
