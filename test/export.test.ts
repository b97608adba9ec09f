import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { as, broken, formOf } from './support/client.ts';
import {
  counts,
  download,
  exported,
  exportedText,
  linesOf,
  sheetXml,
  unchanged,
  withSheetChanged,
} from './support/exporting.ts';
import { postgresUrl } from './support/needs.ts';
import { until } from './support/processes.ts';
import { useSite } from './support/site.ts';

const site = useSite();
const UPSERT = { import_type: 'upsert', duplicate_check_fields: ['code'], unique_id_field: 'code' };
const VERSION = expect.stringMatching(/^v[\da-f-]+$/);
const hiding = (...names) =>
  `<excludeAttributesWFS>${names.map((name) => `<attribute>${name}</attribute>`).join('')}</excludeAttributesWFS>`;

async function trees(settings = {}, options = {}) {
  const project = await site.importer(
    'id serial PRIMARY KEY, code text UNIQUE, note text, height numeric, planted date, geom geometry(Point, 4326)',
    { ...UPSERT, ...settings },
    options,
  );
  const change = (sql) => site.script(sql.replaceAll('$trees', project.table));
  await change(`INSERT INTO $trees (code, note, height, planted, geom) VALUES
    ('A', 'oak', 1.234, '2020-03-21', 'POINT(3.5 43.25)'), ('B', 'elm', 20, '2021-04-05', 'POINT(3.6 43.5)'),
    ('C', 'ash', 30, NULL, 'POINT(3.7 43.5)')`);
  return { ...project, change, csv: (query) => exportedText(site, project, 'csv', query) };
}

describe('the file', () => {
  test("CSV is in the dialect of the reader's spreadsheet, unless the action reads another", async () => {
    const project = await trees();
    expect(linesOf(await project.csv()).slice(0, 2)).toEqual([
      ['code', 'note', 'height', 'planted', 'longitude', 'latitude', 'row_version'],
      ['A', 'oak', '1.234', '2020-03-21', '3.5', '43.25', VERSION],
    ]);
    const french = await project.csv({ headers: { ...as('pia', 'publishers'), 'Accept-Language': 'fr' } });
    expect(french).toMatch(/^\ufeffcode;.*\r\nA;oak;"?1,234"?;2020-03-21;"?3,5/);
    expect(counts(await project.import(french.replace('oak', 'fir')))).toMatchObject({ updated: 1, codes: [] });
    expect(await project.values('height::text')).toEqual(['1.234', '20', '30']);
    const fixed = await trees({ delimiter: 'tab', decimal: '.', columns: { note: 'Remark' } });
    expect(await fixed.csv({ lang: 'de' })).toMatch(/^\ufeffcode\tRemark\t.*\r\nA\toak\t1\.234\t/);
  });

  test('no cell runs as a formula, or loses its zeros', async () => {
    const project = await trees();
    await project.change(`UPDATE $trees SET note = (ARRAY['=1+1', '007', '@a'])[id], height = -2`);
    const notes = linesOf(await project.csv()).map(([, note, height]) => `${note} ${height}`);
    expect(notes.slice(1)).toEqual(["'=1+1 -2", "'007 -2", "'@a -2"]);
    const sheet = sheetXml(await exported(site, project, 'xlsx'));
    expect(sheet).toContain('t="inlineStr"><is><t>=1+1</t>');
    expect(sheet).not.toContain('<f>');
  });

  test('an empty layer gives its headers, and an unknown format is refused', async () => {
    const project = await trees();
    await project.change('DELETE FROM $trees');
    expect(linesOf(await project.csv())).toHaveLength(1);
    expect(JSON.parse(await exportedText(site, project, 'geojson')).features).toEqual([]);
    expect(await exportedText(site, project, 'gpkg')).toMatch(/^SQLite.*row_version/s);
    await expect(exported(site, project, 'shp')).rejects.toThrow(/400.*Choose one of/);
    await expect(exported(site, project, 'csv', { name: 'validate' })).rejects.toThrow(/400.*not an import/);
  });

  // The embedded database can be open in only one process.
  test.runIf(postgresUrl)('the command writes the format that the name shows', async () => {
    const project = await trees();
    const output = join(site.folder, 'trees.geojson');
    const args = ['export', `main/${project.name}`, 'import', '--output'];
    expect(await site.cli([...args, output])).toMatchObject({ code: 0 });
    expect(JSON.parse(readFileSync(output, 'utf8')).features[0]).toEqual({
      type: 'Feature',
      properties: { code: 'A', note: 'oak', height: 1.234, planted: '2020-03-21', row_version: VERSION },
      geometry: { type: 'Point', coordinates: [3.5, 43.25] },
    });
  });
});

describe('who gets what', () => {
  test("only the rows of the layer's filter and of the user's group", async () => {
    const filter = { layerId: 'target', filterAttribute: 'note', filterPrivate: 'False' };
    const cfg = { loginFilteredLayers: { target: filter } };
    const project = await trees({}, { cfg, layer: { filter: 'height > 10' } });
    const headers = as('pia', 'publishers', 'oak', 'elm');
    expect(linesOf(await project.csv({ headers })).map(([code]) => code)).toEqual(['code', 'B']);
  });

  test("only the clicked feature's rows", async () => {
    const project = await trees({ parent_field: 'height' }, { action: { scope: 'feature' } });
    await project.change('UPDATE $trees SET height = 2 WHERE id > 1');
    const file = await project.csv({ featureId: '2' });
    expect(linesOf(file).map(([code]) => code)).toEqual(['code', 'B', 'C']);
    await expect(project.csv()).rejects.toThrow(/400.*belongs to one feature/);
  });

  test('a hidden field is left out and stays as it is, and a hidden key is encrypted', async () => {
    const settings = { import_type: 'update', target_fields: ['code', 'note', 'height'] };
    const project = await trees(settings, { layer: { xml: hiding('code', 'height') } });
    await project.change(`UPDATE $trees SET code = 'secret-' || code`);
    const file = await project.csv();
    expect(linesOf(file)[0]).toEqual(['code', 'note', 'longitude', 'latitude', 'row_version']);
    await project.change(`UPDATE $trees SET note = 'yew' WHERE id = 2`);
    const refused = await project.import(file.replace('elm', 'fir'));
    expect(counts(refused).codes).toEqual(['conflict']);
    const imported = await project.import(file.replace('oak', 'fir'));
    expect(await project.values("note || ' ' || height")).toEqual(['fir 1.234', 'yew 20', 'ash 30']);
    const links = [...refused.body.links, ...imported.body.links].filter(({ method }) => !method);
    const downloads = await Promise.all(links.map(({ href }) => download(site, href)));
    expect([file, refused.text, imported.text, ...downloads].join()).not.toContain('secret');
  });

  test('a neighbour is not named by its hidden key', async () => {
    const settings = { import_type: 'update', target_fields: ['code', 'note'], duplicate_distance: 3 };
    const project = await trees(settings, { layer: { xml: hiding('code') } });
    await project.change(`UPDATE $trees SET code = 'secret-' || code`);
    const refused = await project.import((await project.csv()).replace('3.6,43.5', '3.70001,43.5'));
    expect(refused.body.report.violations[0].examples[0].reason).toMatch(/m from .*line 4/);
    expect(refused.text).not.toContain('secret');
  });
});

describe('a stale export', () => {
  test("changes the rows that its user edited, and keeps a colleague's changes and deletions", async () => {
    const project = await trees();
    const file = await project.csv();
    await project.change(`UPDATE $trees SET note = 'yew' WHERE code = 'B'; DELETE FROM $trees WHERE code = 'C'`);
    const edited = `${file.replace('3.5,', '3.55,')}D,new,,,3.8,43.5,\r\n`;
    expect(counts(await project.import(edited))).toEqual({ inserted: 1, updated: 1, unchanged: 2, codes: [] });
    expect(await project.values("concat_ws(' ', code, note, ST_X(geom))")).toEqual([
      'A oak 3.55',
      'B yew 3.6',
      'D new 3.8',
    ]);
    expect(counts(await project.import(edited))).toEqual(unchanged(4));
  });

  test('is still known as untouched after a spreadsheet has rewritten its numbers and dates', async () => {
    const project = await trees();
    const resaved = (await project.csv())
      .replaceAll(',', ';')
      .replaceAll('.', ',')
      .replace(/(\d{4})-(\d\d)-(\d\d);/g, '$3/$2/$1;');
    await project.change(`UPDATE $trees SET note = 'yew'`);
    expect(counts(await project.import(resaved))).toEqual(unchanged(3));
  });

  test('reports, by line, the rows that were changed on both sides', async () => {
    const project = await trees({ allow_partial: true });
    const file = await project.csv();
    await project.change(`UPDATE $trees SET height = 21 WHERE code = 'B'; DELETE FROM $trees WHERE code = 'C'`);
    const edited = file.replace(/oak|elm|ash/g, 'fir');
    const { status, body } = await project.import(edited);
    expect(status).toBe(422);
    expect(body.report.violations).toMatchObject([
      { code: 'conflict', label: expect.stringContaining('changed both'), examples: [{ line: 3, value: 'B' }] },
      { code: 'conflict', label: expect.stringContaining('no longer has it'), examples: [{ line: 4 }] },
    ]);
    const partial = await project.import(edited, { partial: true });
    expect(await project.values('note')).toEqual(['fir', 'elm']);
    const rejected = (
      await download(site, partial.body.links.find(({ rel }) => rel === 'rejected-rows').href)
    ).toString();
    expect(counts(await project.import(rejected)).codes).toEqual(['conflict', 'conflict']);
    await project.import(rejected.replace(/v[\da-f-]{30,}/g, ''));
    expect(await project.values('note')).toEqual(['fir', 'fir', 'fir']);
  });

  test.runIf(postgresUrl)('does not overwrite a change that is committed while the import runs', async () => {
    const project = await trees();
    const file = (await project.csv()).replace('oak', 'fir');
    let importing;
    await site.database.transaction({}, async (colleague) => {
      await colleague.query(`UPDATE ${project.table} SET height = 2 WHERE code = 'A'`);
      importing = project.import(file);
      const waiting = "pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'";
      await until(() => site.count(waiting));
    });
    expect((await importing).body.errors.code).toBe('conflict');
    expect((await project.values("note || ' ' || height"))[0]).toBe('oak 2');
  });

  test('takes a copied row with a new key as a new row, but not one that lands on another row', async () => {
    const project = await trees();
    const [header, first] = (await project.csv()).split('\r\n');
    const withKey = (code) => `${header}\n${first.replace('A,', `${code},`)}`;
    expect(counts(await project.import(withKey('D')))).toMatchObject({ inserted: 1, codes: ['exported_row_added'] });
    expect(broken(await project.import(withKey('B')))).toEqual({ conflict: ['B'] });
    expect(
      broken(await project.import(withKey('A').slice(0, -1).concat('\n', first.replace('A,', 'E,')))),
    ).toMatchObject({
      invalid_row_version: ['A'],
    });
  });

  test('deletes the rows that its user removed, but never one that a colleague added or changed', async () => {
    const project = await trees({ missing_rows: 'delete', max_missing: 1 });
    const file = await project.csv();
    const withoutC = file.replace(/C,.*\r\n/, '');
    await project.change(`INSERT INTO $trees (code) VALUES ('D')`);
    expect(broken(await project.import(file))).toEqual({ stale_export: ['D'] });
    await project.change(`DELETE FROM $trees WHERE code = 'D'; UPDATE $trees SET note = 'yew' WHERE code <> 'A'`);
    expect(broken(await project.import(withoutC))).toEqual({ stale_export: ['C'] });
    await project.change(`UPDATE $trees SET note = 'ash' WHERE code = 'C'`);
    expect((await project.import(withoutC)).body.report).toMatchObject({ deleted: 1, unchanged: 2 });
    expect(await project.values('note')).toEqual(['oak', 'yew']);
  });

  test('shows its untouched rows as unchanged in a draft, on the map too', async () => {
    const project = await trees();
    const body = formOf({ name: 'import' }, (await project.csv()).replace('elm', 'fir'));
    const { id } = (await site.request(project.path('action/drafts'), { method: 'POST', body })).body;
    const { rows } = (await project.get(`action/drafts/${id}/rows`)).body;
    expect(rows.map(({ change }) => change)).toEqual(['unchanged', 'updated', 'unchanged']);
    expect((await project.get(`action/drafts/${id}/positions`)).text).toMatch(/3\.5,.*3\.6,.*3\.7,/);
  });

  test('adds only its new rows through an import that never updates', async () => {
    const project = await trees({ import_type: 'insert' });
    const file = `${await project.csv()}D,new,,,3.8,43.5,\r\n`;
    expect((await project.validate(file.replace('oak', 'fir'))).body.report.duplicates.ids).toEqual(['A']);
    expect(counts(await project.import(file))).toEqual({ inserted: 1, updated: 0, unchanged: 3, codes: [] });
  });
});

test("another program's column row_version, or the table's own, is an ordinary column", async () => {
  const project = await trees();
  await project.import("code,note,lon,lat,row_version\nA,'007,3.5,43.25,0x07D1");
  expect((await project.values('note'))[0]).toBe("'007");
  await project.change('ALTER TABLE $trees ADD row_version int DEFAULT 1');
  const file = await project.csv();
  expect(linesOf(file)[0]).toEqual(expect.arrayContaining(['row_version', 'qgs_row_version']));
  await project.change('UPDATE $trees SET row_version = 2');
  expect(counts(await project.import(file))).toEqual(unchanged(3));
});

test('the rejected rows of a workbook come as a workbook, which imports', async () => {
  const project = await trees();
  await project.change(`UPDATE $trees SET note = ' =007 ' WHERE code = 'A'`);
  const workbook = await exported(site, project, 'xlsx');
  const copy = await trees({
    rules: [{ criteria_type: 'valid', code: 'tall', label: 'Too short', condition: 'height > 5' }],
  });
  const { body } = await copy.import(withSheetChanged(workbook, (xml) => xml.replace(/v[\da-f-]{30,}/g, '')));
  const rejected = await download(site, body.links.find(({ rel }) => rel === 'rejected-workbook').href);
  expect(sheetXml(rejected)).toContain('Too short');
  await project.change('DELETE FROM $trees');
  expect(counts(await project.import(rejected))).toMatchObject({ inserted: 1 });
  expect(await project.stored('note, height::float8, planted')).toEqual([
    { note: ' =007 ', height: 1.234, planted: '2020-03-21' },
  ]);
});
