import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ADMIN, as, broken } from './support/client.ts';
import { useSite } from './support/site.ts';
import { workbook } from './support/workbook.ts';

const site = useSite();
const ITEMS = 'id serial PRIMARY KEY, code text, size int, note text';
const UPSERT = { target_fields: ['code', 'size'], duplicate_check_fields: ['code'], import_type: 'upsert' };
const counts = ({ body: { report } }) => [report.inserted, report.updated, report.unchanged];

describe('update and upsert', () => {
  test('count truly, changes to and from NULL included, and a validation previews that', async () => {
    const items = await site.importer(ITEMS, UPSERT);
    await items.import('code,size\nsame,1\ngrows,1\nempties,1\nfills,\n,7');
    const file = 'code,size\nsame,1.0\ngrows,2\nempties,\nfills,3\nnew,4\n,8';
    expect(counts(await items.validate(file))).toEqual([1, 4, 1]);
    const answer = await items.import(file);
    expect(counts(answer)).toEqual([1, 4, 1]);
    expect(answer.body.features.map(({ id, source }) => [source.line, id])).toEqual([
      [3, 2],
      [4, 3],
      [5, 4],
      [6, 6],
      [7, 5],
    ]);
    expect(await items.values("concat(size, import_metadata ->> 'action')")).toEqual([
      '1I',
      '2U',
      'U',
      '3U',
      '8U',
      '4I',
    ]);
  });

  test('report a key that two rows of the file, or of the table, share', async () => {
    const items = await site.importer(ITEMS, UPSERT);
    await site.script(`INSERT INTO ${items.table} (code) VALUES ('twin'), ('twin')`);
    expect(broken(await items.import('code,size\na,1\ntwin,1\na,2'))).toEqual({
      repeated_key: ['2', '4'],
      several_matches: ['3'],
    });
  });

  test('an update needs known ids, of any type, and stays inside the layer', async () => {
    const settings = {
      target_fields: ['id', 'size'],
      unique_id_field: 'id',
      import_type: 'update',
      geometry_source: 'none',
    };
    const items = await site.importer('id text PRIMARY KEY, size int, geom geometry(Point, 4326)', settings, {
      layer: { filter: 'size < 100' },
    });
    await site.script(`INSERT INTO ${items.table} VALUES ('a', 1, ST_Point(1, 2, 4326)), ('b', 100, NULL)`);
    expect(broken(await items.import('id,size\na,2\nb,2\nc,2'))).toEqual({
      row_not_editable: ['b'],
      unknown_id: ['c'],
    });
    expect(counts(await items.import('id,size\na,2'))).toEqual([0, 1, 0]);
    expect(await items.values('concat(size, ST_AsText(geom))')).toEqual(['2POINT(1 2)', '100']);
  });
});

describe('rejected rows and templates', () => {
  test('come back as a CSV with reasons and no formulas, which can be fixed and sent again', async () => {
    const items = await site.importer(ITEMS, { target_fields: ['code', 'size'], allow_partial: true });
    const { body } = await items.import('code;size\nfine;1\n=SUM(A1);x\n"two\nlines";-5;extra\n@é;-3x', {
      partial: true,
    });
    expect(body.report).toMatchObject({ status: 'partial', inserted: 1, skipped: 3 });
    const { href } = body.links.find(({ rel }) => rel === 'rejected-rows');
    const { text } = await site.request(href);
    expect(text).toMatch(
      /^rejected_line;rejected_reason;code;size\r\n3;"""size"": The value is not a number\. If it stands for no value, list it in ""missing_values""\.";'=SUM\(A1\);x\r\n4;/,
    );
    expect((await site.request(href, { headers: as('other', 'publishers') })).status).toBe(403);
    await items.import(text.replace(';x\r', ';2\r').replace(';extra', '').replace('-3x', '-3'));
    expect(await items.values("code || ' ' || size")).toEqual(['fine 1', '=SUM(A1) 2', 'two\nlines -5', '@é -3']);
  });

  /** Rejects the row named `bad`, renames it, and sends it again with no other change. */
  async function sentAgain(settings, content, fields) {
    const items = await site.importer(
      'id serial PRIMARY KEY, code text, size numeric, day date, geom geometry(Point, 2154)',
      {
        target_fields: ['code', 'size', 'day'],
        geometry_source: 'none',
        rules: [{ code: 'named', condition: "code <> 'bad'" }],
        ...settings,
      },
    );
    const { links } = (await items.validate(content, fields)).body;
    const { text } = await site.request(links.find(({ rel }) => rel === 'rejected-rows').href);
    // Decoding the answer has dropped its byte order mark.
    expect((await items.import(`\ufeff${text.replace('bad', 'é')}`)).status).toBe(200);
    return items.values("concat_ws(' ', code, size::float8, day, ST_AsText(geom))");
  }

  test.each([
    [
      'other rows have settled',
      {},
      'code,size,day\nbad,1.234,03/04/2024\nfine,"0,5",13/04/2024',
      {},
      'é 1234 2024-04-03',
    ],
    ['other rows have shown to be decimals', {}, 'code;size;day\nbad;1,234;\nfine;0,5;', {}, 'é 1.234'],
    [
      'the request has settled',
      {},
      'code,size,day\nbad,1.234,03/04/24',
      { decimal: ',', date_format: 'MM/DD/YY' },
      'é 1234 2024-03-04',
    ],
    [
      'a workbook holds as numbers, whatever the action expects of a CSV',
      { decimal: ',', delimiter: 'tab', encoding: 'windows-1252' },
      workbook({
        Data: [
          ['code', 'size', 'day'],
          ['bad', 1.234],
        ],
      }),
      {},
      'é 1.234',
    ],
  ])('keep the values that %s', async (_, settings, content, fields, stored) => {
    expect(await sentAgain(settings, content, fields)).toEqual([stored]);
  });

  test('keep a GeoJSON feature’s geometry and CRS', async () => {
    const geometry = { type: 'Point', coordinates: [700000, 6600000] };
    const features = [{ type: 'Feature', geometry, properties: { code: 'bad', size: 1.5, day: null } }];
    const file = JSON.stringify({ features, crs: { properties: { name: 'EPSG:2154' } } });
    expect(await sentAgain({ geometry_source: 'lonlat' }, file)).toEqual(['é 1.5 POINT(700000 6600000)']);
  });

  test('a partial import needs the editor’s leave', async () => {
    const items = await site.importer(ITEMS, { target_fields: ['size'] });
    expect((await items.import('size\n1\nx', { partial: true })).body.errors.detail).toContain('allow_partial');
  });

  test('a template, once filled, imports', async () => {
    const items = await site.importer(`${ITEMS}, geom geometry(Point, 4326)`, {
      target_fields: ['size'],
      unique_id_field: 'ref',
      columns: { size: ['Taille', 'Size'] },
    });
    const { text } = await items.get('action/template', { name: 'import' });
    expect(text).toBe('ref,Taille,longitude,latitude\r\n');
    expect((await items.import(`${text}a,1,2,3`)).status).toBe(200);
  });
});

describe('history and undo', () => {
  test('record who imported what, and only its author or an administrator undoes it', async () => {
    const items = await site.importer(ITEMS, UPSERT);
    const id = (await items.import('code,size\na,1', { fileName: 'é <b>.csv' })).body.report.import_id;
    await items.import('code,size\nb,x');
    expect((await items.get('action/imports')).body.imports).toMatchObject([
      {
        id,
        login: 'pia',
        file_name: 'é <b>.csv',
        inserted: 1,
        file_checksum: expect.stringMatching(/^[\da-f]{64}$/),
        links: [{ rel: 'undo' }],
      },
    ]);
    expect((await items.undo(id, as('other', 'publishers'))).status).toBe(403);
    expect((await items.undo(id, ADMIN)).body).toMatchObject({
      removed: 1,
      restored: 0,
      callbacks: [{ method: 'redraw' }],
    });
    expect((await items.undo(id)).body.errors.detail).toContain('already been undone');
    expect((await items.get('action/imports')).body.imports[0]).toMatchObject({ undone_by: 'ada', links: [] });
    expect((await items.undo('nonsense')).status).toBe(404);
  });

  test.each([
    ['changed', "UPDATE $t SET note = 'edited' WHERE id = 2", /changed or deleted \("id": 2\)/],
    ['deleted', 'DELETE FROM $t WHERE id = 2', /changed or deleted \("id": 2\)/],
    ['given a new column', 'ALTER TABLE $t ADD extra int; UPDATE $t SET extra = 1 WHERE id = 2', /"id": 2/],
    [
      'referred to',
      'CREATE TABLE $t_notes (item int REFERENCES $t ON DELETE CASCADE); INSERT INTO $t_notes VALUES (2)',
      /_notes" now refer to 1 row of the import \(2\)/,
    ],
  ])('refuse, naming it, when a row has been %s', async (_, change, message) => {
    const items = await site.importer(ITEMS, UPSERT);
    const { body } = await items.import('code,size\na,1\nb,2');
    await site.script(change.replaceAll('$t', items.table));
    const before = await items.stored();
    const { status, body: refusal } = await items.undo(body.report.import_id);
    expect([status, refusal.errors.detail]).toEqual([409, expect.stringMatching(message)]);
    expect(await items.stored()).toEqual(before);
  });

  test('work with a key of two columns, and with rows that refer to each other', async () => {
    const columns = 'a text, b int, parent int, PRIMARY KEY (a, b), FOREIGN KEY (a, parent) REFERENCES $self';
    const items = await site.importer(columns, { target_fields: ['a', 'b', 'parent'] }, { layer: { key: 'a,b' } });
    const { body } = await items.import('a,b,parent\n"x,""{",2,1\n"x,""{",1,');
    expect((await items.undo(body.report.import_id)).body.removed).toBe(2);
  });

  test('any imports, undone in reverse, leave the table as it was', async () => {
    const columns = `${ITEMS}, ratio float8, seen timestamptz DEFAULT now(), geom geometry(Point, 2154), import_metadata jsonb`;
    const items = await site.importer(columns, { ...UPSERT, target_fields: ['code', 'size', 'note', 'ratio'] });
    await site.script(
      `INSERT INTO ${items.table} (code, note, ratio) VALUES ('a', 'NULL', 0.1::float8 + 0.2), ('b', E'{"\\\\ ', 'NaN'), ('c', '', NULL)`,
    );
    const original = await items.stored();
    const row = fc.tuple(
      fc.constantFrom('a', 'b', 'c', 'd', 'e', ''),
      fc.option(fc.integer()),
      fc.string().map((text) => `"${text.replaceAll('"', '""')}"`),
      fc.double({ min: 1000, max: 1e9, noNaN: true }),
      fc.double({ min: 1, max: 6, noNaN: true }),
      fc.constant(46),
    );
    const file = fc.uniqueArray(row, { minLength: 1, selector: ([code]) => code });
    await fc.assert(
      fc.asyncProperty(fc.array(file, { minLength: 1, maxLength: 3 }), async (files) => {
        const ids = [];
        for (const rows of files)
          ids.unshift((await items.import(['code,size,note,ratio,x,y', ...rows].join('\n'))).body.report.import_id);
        for (const id of ids) expect((await items.undo(id)).status).toBe(200);
        expect(await items.stored()).toEqual(original);
      }),
      { seed: 1, numRuns: 12 },
    );
  });
});

describe('the tables of Lizmap’s import module', () => {
  test.each([
    ['a new installation', ''],
    [
      'an old installation',
      `ALTER TABLE lizmap_import_module.import_csv_destination_tables DROP duplicate_check_fields, DROP import_type;
       ALTER TABLE lizmap_import_module.import_csv_field_rules DROP lizmap_repository, DROP lizmap_project`,
    ],
  ])('of %s give a layer its actions, with no action file', async (_, downgrade) => {
    await site.cli(['migrate']);
    const table = downgrade ? 'older' : 'newer';
    const project = site.addProject({ layers: [table] });
    await site.script(`${downgrade};
      CREATE TABLE ${table} (id serial PRIMARY KEY, size text, geom geometry(Point, 4326));
      CREATE TABLE ${table}_zone AS SELECT ST_MakeEnvelope(0, 0, 9, 9, 4326) AS geom;
      INSERT INTO lizmap_import_module.import_csv_destination_tables
        (table_schema, table_name, lizmap_repository, lizmap_project, target_fields, geometry_source, unique_id_field)
      VALUES ('public', '${table}', 'main', '${project.name}', '{size}', 'lonlat', 'ref');
      INSERT INTO lizmap_import_module.import_csv_field_rules (target_table_schema, target_table_name, criteria_type, code, label, condition, join_table)
      VALUES ('public', '${table}', 'valid', 'inside', 'Inside', 'ST_Intersects(o.geom, t.geom)', 'public.${table}_zone')`);
    if (!downgrade) {
      await site.script(`INSERT INTO lizmap_import_module.import_csv_field_rules
        VALUES (DEFAULT, 'public', '${table}', 'main', 'another', 'valid', 'elsewhere', 'Elsewhere', NULL, 'false')`);
    }
    expect((await project.get('view/project')).body.actions.map(({ name }) => name)).toEqual([
      'import_csv',
      'validate_csv',
    ]);
    expect(broken(await project.upload('validate_csv', 'ref,size,longitude,latitude\nin,1,1,1\nout,1,20,1'))).toEqual({
      inside: ['out'],
    });
    expect((await project.upload('import_csv', 'ref,size,longitude,latitude\nin,1,1,1')).body.report.inserted).toBe(1);

    // The editor's restricted import is left out for its typo, which must not open a way round it.
    const restricted = { name: 'own', type: 'import', scope: 'layr', layers: [table], lizmap_user: ['ada'] };
    site.write(`projects/main/${project.name}.qgs.action`, [restricted]);
    expect((await project.get('view/project')).body.actions).toEqual([]);
  });
});
