import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, expect, test } from 'vitest';
import {
  counts,
  download,
  exported,
  exportedText,
  FORMATS,
  linesOf,
  sheetXml,
  unchanged,
  withSheetChanged,
} from './support/exporting.ts';
import { valueMap, valueRelation, widgets } from './support/lists.ts';
import { available, postgresUrl, program } from './support/needs.ts';
import { useSite } from './support/site.ts';

const site = useSite();
const LIBREOFFICE = program('soffice');
const FORM = `${widgets({ state: valueMap({ Good: 'G', Dead: 'D' }), species: valueRelation('species') })}
  <aliases><alias field="code" name="Tree number"/><alias field="state" name="État &amp; vigueur"/></aliases>`;
const RULE = { criteria_type: 'valid', code: 'old', label: 'Planted since 1900', condition: "planted > '1900-01-01'" };
let project;

const template = (query) =>
  download(site, project.path('action/template', { name: 'import', format: 'xlsx', ...query }));
const textsOf = (xml) => [...xml.matchAll(/<t[^>]*>([^<]*)<\/t>/g)].map(([, text]) => text);
const listsOf = (xml) =>
  [...xml.matchAll(/<dataValidation [^>]*sqref="(\w)2:.*?<formula1>(.*?)</g)].map((found) => found.slice(1));

beforeAll(async () => {
  await site.script(`
    CREATE TABLE species (id int PRIMARY KEY, name text);
    INSERT INTO species VALUES (1, 'Oak'), (2, 'Elm'), (3, 'Elm');
    CREATE TABLE trees (id serial PRIMARY KEY, code varchar(5) NOT NULL, state text, species int, planted date,
      girth float8, geom geometry(Point, 2154));
    INSERT INTO trees (code, state, species, planted, girth, geom) VALUES
      ('001', 'G', 1, '1850-01-02', 0.1::float8 + 0.2, 'POINT(770000.123 6280000.456)'),
      ('=2', 'D', 3, '2020-01-02', 2, 'POINT(770100 6280000)')`);
  const settings = {
    import_type: 'upsert',
    duplicate_check_fields: ['code'],
    rules: [{ ...RULE, severity: 'warning' }],
  };
  project = site.addProject({
    layers: [
      { name: 'trees', xml: FORM },
      { name: 'species', geom: '' },
    ],
    actions: [{ name: 'import', type: 'import', scope: 'layer', layers: ['trees'], import: settings }],
  });
});

test('fields go under their aliases, and keys as labels unless a label is ambiguous', async () => {
  expect(linesOf(await exportedText(site, project)).map((cells) => cells.slice(0, 3))).toEqual([
    ['État & vigueur', 'species', 'Tree number'],
    ['Good', 'Oak', "'001"],
    ['Dead', '3', "'=2"],
  ]);
});

test.each(FORMATS)('labels come back from %s, also after they were renamed', async (format) => {
  const file = await exported(site, project, format);
  await site.script("UPDATE species SET name = 'Holm oak' WHERE id = 1");
  const result = await project.upload('import', file);
  await site.script("UPDATE species SET name = 'Oak' WHERE id = 1");
  expect(counts(result)).toEqual(unchanged(2));
});

test("the template has lists, text formats, and the rules in the reader's language", async () => {
  const workbook = await template({ lang: 'fr' });
  const sheet = sheetXml(workbook);
  expect(textsOf(sheet)).toEqual([
    'État &amp; vigueur',
    'species',
    'Tree number',
    'planted',
    'girth',
    'longitude',
    'latitude',
  ]);
  expect(listsOf(sheet)).toEqual([
    ['A', 'lists!$A$1:$A$2'],
    ['B', 'lists!$B$1:$B$3'],
  ]);
  expect(textsOf(sheetXml(workbook, 3)).sort()).toEqual(['2', '3', 'Dead', 'Good', 'Oak']);
  expect(sheet).toMatch(/<col min="3"[^>]* style="1"/);
  expect(textsOf(sheetXml(workbook, 2))).toEqual(
    expect.arrayContaining(['Colonne C : Tree number', 'Obligatoire. Un texte d’au plus 5 caractères.', RULE.label]),
  );
});

test('a filled template imports', async () => {
  const cells = ['Dead', 'Oak', '007', '2021-02-03', '1.5', '3.9', '43.6'];
  const row = `<row r="2">${cells.map((text) => `<c t="inlineStr"><is><t>${text}</t></is></c>`).join('')}</row>`;
  const filled = withSheetChanged(await template(), (xml) => xml.replace('</sheetData>', `${row}</sheetData>`));
  expect(counts(await project.upload('import', filled))).toMatchObject({ inserted: 1, codes: [] });
  expect(await site.rows('DELETE FROM trees WHERE id > 2 RETURNING code, state, species')).toEqual([
    { code: '007', state: 'D', species: 1 },
  ]);
});

test.runIf(postgresUrl && available(LIBREOFFICE, 'LibreOffice'))(
  'an export that LibreOffice has saved keeps its lists, and is still untouched',
  async () => {
    const path = site.write('trees.xlsx', await exported(site, project, 'xlsx'));
    const profile = `-env:UserInstallation=file://${join(site.folder, 'office')}`;
    const saved = join(site.folder, 'saved');
    await promisify(execFile)(LIBREOFFICE, [profile, '--headless', '--convert-to', 'xlsx', '--outdir', saved, path]);
    const workbook = readFileSync(join(saved, 'trees.xlsx'));
    expect(listsOf(sheetXml(workbook))).toEqual([
      ['A', 'lists!$A$1:$A$2'],
      ['B', 'lists!$B$1:$B$3'],
    ]);
    await site.script("UPDATE trees SET state = 'D', species = 2");
    expect(counts(await project.upload('import', workbook))).toEqual(unchanged(2));
  },
  120_000,
);
