import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { as, broken } from './support/client.ts';
import { postgresUrl } from './support/needs.ts';
import { useSite } from './support/site.ts';

const site = useSite();
const TREES = 'id serial PRIMARY KEY, code text, size real, seen timestamptz, geom geometry(Point, 2154)';
const HEADER = 'code,size,seen,x,y';

async function trees(settings, options) {
  const base = { target_fields: ['code', 'size', 'seen'], source_srid: 2154, duplicate_check_fields: ['code'] };
  const table = await site.importer(TREES, { ...base, import_type: 'upsert', ...settings }, options);
  await site.script(`INSERT INTO ${table.table} (code, size, seen, geom) VALUES
    ('A', 1, '2024-04-03 10:00:00.123456Z', ST_Point(700000.123456, 6600000, 2154)),
    ('B', 2, '2024-04-03 10:00:00.9Z', ST_Point(700100, 6600000, 2154)),
    ('C', 3, NULL, ST_Point(700200, 6600000, 2154))`);
  return table;
}

const linkOf = ({ links }, rel) => links.find((link) => link.rel === rel)?.href;

describe('the changes of an update', () => {
  const file = `${HEADER}\nA,1.5,,700000.123456,6600000\nB,2,2024-04-03T10:00:00.9Z,700103,6600004\nD,4,,700300,6600000`;
  const expected = [
    {
      kind: 'updated',
      line: 2,
      id: 'A',
      fields: { size: { old: 1, new: 1.5 }, seen: { old: expect.stringContaining('00:00.123456'), new: null } },
      moved_m: null,
    },
    { kind: 'updated', line: 3, id: 'B', fields: {}, moved_m: expect.closeTo(5, 1) },
    {
      kind: 'deleted',
      line: null,
      id: 'C',
      fields: { id: { old: 3, new: null }, code: { old: 'C', new: null }, size: { old: 3, new: null } },
      moved_m: null,
    },
  ];

  test('are in the report of a validation and of an import, as a download, and later in the history', async () => {
    const table = await trees({ missing_rows: 'delete', max_missing: 0.5 });
    const validation = (await table.validate(file)).body;
    const imported = (await table.import(file)).body;
    expect([validation.report.changes, imported.report.changes]).toEqual([expected, expected]);

    const csv = (await site.request(linkOf(validation, 'changes'))).text.split('\r\n');
    expect(csv.slice(0, 2)).toEqual(['kind,line,id,field,old,new,moved_m', 'updated,2,A,size,1,1.5,']);
    expect(csv[3]).toMatch(/^updated,3,B,,,,5\.00\d$/);

    const [entry] = (await table.get('action/imports')).body.imports;
    const { body } = await site.request(`${linkOf(entry, 'changes')}&format=json&limit=2`);
    expect(body).toMatchObject({ count: 3, changes: expected.slice(0, 2) });
    expect(body.changes.map(({ from, to }) => [from[0].toFixed(2), to?.length])).toEqual([
      ['3.00', undefined],
      ['3.00', 2],
    ]);
    expect((await site.request(linkOf(entry, 'changes'), { headers: as('olga', 'publishers') })).status).toBe(403);
  });

  // The embedded database has room for one process only.
  test.runIf(postgresUrl)('are printed by the command line, and written to a file', async () => {
    const table = await trees({ missing_rows: 'report' });
    const changes = join(site.folder, 'changes.csv');
    const args = [
      'run',
      `main/${table.name}`,
      'validate',
      '--file',
      site.write('trees.csv', file),
      '--changes',
      changes,
    ];
    const { stdout } = await site.cli(args);
    expect(stdout).toMatch(
      /A \(line 2\): size 1 → 1\.5, seen "2024.*" → .*\n +B \(line 3\): moved by 5\.00\d m\n +C is not in the file/,
    );
    expect(readFileSync(changes, 'utf8')).toContain('missing,,C,,,,');
  });

  test('hold nothing of a hidden field', async () => {
    const xml = '<excludeAttributesWMS><attribute>size</attribute></excludeAttributesWMS>';
    const { body } = await (await trees({}, { layer: { xml } })).validate(file);
    expect(Object.keys(body.report.changes[0].fields)).toEqual(['seen']);
  });

  test('leave out what an export has only rounded, and keep the exact values', async () => {
    const table = await trees();
    const rounded = (size) =>
      `${HEADER}\nA,${size},2024-04-03T10:00:00.123Z,700000.1235,6600000\nB,2,2024-04-03T10:00:00Z,700100,6600000`;
    expect((await table.import(rounded(1))).body.report).toMatchObject({ updated: 0, unchanged: 2, changes: [] });
    await table.import(rounded(9));
    expect((await table.stored("size, ST_X(geom) AS x, to_char(seen, 'US') AS micros"))[0]).toEqual({
      size: 9,
      x: 700000.123456,
      micros: '123456',
    });
    const later = `${HEADER}\nA,9,2024-04-03T10:00:01Z,700000.126,6600000`;
    expect((await table.validate(later)).body.report.changes).toMatchObject([{ fields: { seen: {} }, moved_m: 0.003 }]);
  });

  test('of a shape count from its vertex that moves furthest', async () => {
    const table = await site.importer('id int PRIMARY KEY, geom geometry(MultiLineString, 4326)', {
      target_fields: ['id'],
      import_type: 'upsert',
      duplicate_check_fields: ['id'],
      geometry_tolerance: 0.5,
    });
    const line = (y) => `id,wkt\n1,"LINESTRING(1 1,2 ${y},3 1)"`;
    await table.import(line(2));
    expect((await table.validate(line(2.000004))).body.report.unchanged).toBe(1);
    expect((await table.validate(line(2.00001))).body.report.changes[0].moved_m).toBeCloseTo(1.106, 2);
  });
});

describe('duplicates', () => {
  const reasons = ({ body }) => body.report.violations[0].examples.map(({ line, reason }) => [line, reason]);
  const near = `${HEADER}\nN1,,,700002.123456,6600000\nN2,,,700500,6600000\nN3,,,700500,6600001\nfar,,,700104,6600000`;

  test('are skipped on request, while an error still rejects the file', async () => {
    const table = await trees({ import_type: 'insert', on_duplicate: 'skip' });
    const file = `${HEADER}\nA,9,,700900,6600000\nD,4,,700300,6600000`;
    expect((await table.import(`${file}\nE,x,,700400,6600000`)).body.report).toMatchObject({
      status: 'rejected',
      invalid: 1,
    });
    expect((await table.import(file)).body.report).toMatchObject({
      status: 'imported',
      inserted: 1,
      skipped: 1,
      invalid: 0,
      duplicates: { count: 1, ids: ['2'] },
    });
    expect(await table.values('size')).toEqual([1, 2, 3, 4]);
  });

  test('by distance name their neighbour and how far it is', async () => {
    const answer = await (
      await trees({ import_type: 'insert', duplicate_distance: 3, unique_id_field: 'code' })
    ).import(near);
    expect(answer.body.report.duplicates).toEqual({ count: 3, ids: ['N1', 'N2', 'N3'] });
    expect(reasons(answer)).toEqual([
      [2, '2 m from the stored row A'],
      [3, '1 m from N3, on line 4'],
      [4, '1 m from N2, on line 3'],
    ]);
  });

  test('by distance keep the first of two neighbours where they are skipped', async () => {
    const table = await trees({ import_type: 'insert', duplicate_distance: 3, on_duplicate: 'skip' });
    await table.import(near);
    expect(await table.values('code')).toEqual(['A', 'B', 'C', 'N2', 'far']);
  });

  test('by distance never include a row and its own stored self', async () => {
    const table = await trees({ duplicate_distance: 3 });
    expect(broken(await table.import(`${HEADER}\nB,2,,700101,6600000`))).toEqual({});
    expect((await table.click('validate')).body.report.status).toBe('valid');
    expect(reasons(await table.validate(`${HEADER}\nB,2,,700199,6600000`))).toEqual([[2, '1 m from the stored row C']]);
    await site.script(`UPDATE ${table.table} SET geom = ST_Point(700199, 6600000, 2154) WHERE code = 'B'`);
    expect(broken(await table.click('validate'))).toEqual({ near_duplicate: ['2', '3'] });
  });
});

test('an upsert may point a stored row at one that it adds', async () => {
  const table = await site.importer('id int PRIMARY KEY, parent int REFERENCES $self', {
    target_fields: ['id', 'parent'],
    import_type: 'upsert',
    duplicate_check_fields: ['id'],
  });
  await table.import('id,parent\n1,');
  expect((await table.validate('id,parent\n1,2\n2,')).body.report.status).toBe('valid');
  const { body } = await table.import('id,parent\n1,2\n2,');
  expect(await table.values('parent')).toEqual([2, null]);
  expect((await table.undo(body.report.import_id)).body).toMatchObject({ removed: 1, restored: 1 });
});
