import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { postgresUrl } from './support/needs.ts';
import { flagged, NAMES, POINT, rejectedRows, violation } from './support/reading.ts';
import { useSite } from './support/site.ts';

const site = useSite();
const NOTES = 'id serial PRIMARY KEY, name text, note text';
const BOTH = { target_fields: ['name', 'note'], allow_partial: true };

describe('quotes', () => {
  test('that are ditto marks swallow no row in silence', async () => {
    const places = await site.importer(POINT, NAMES);
    const file = 'name,lon,lat\noak,5,45\n",5,46\n",5,47\nash,5,48';
    const refused = await places.import(file);
    expect(flagged(refused)).toEqual({ 'error rows_in_cell': [3] });
    expect(violation(refused, 'rows_in_cell').choices).toEqual({ accept: ['rows_in_cell'] });
    expect(flagged(await places.validate('name,lon,lat\n"big oak,5,45\npipe 12",5,46'))).toEqual({
      'error rows_in_cell': [2],
    });
    expect(flagged(await places.import(file, { accept: ['rows_in_cell'] }))).toEqual({ 'warning rows_in_cell': [3] });
    expect(await places.values('name')).toEqual(['oak', ',5,46', 'ash']);
  });

  test('around an address, or after a folder, are plain CSV', async () => {
    const notes = await site.importer(NOTES, BOTH);
    expect(flagged(await notes.import('name,note\na,"12 rue Haute\nNîmes, France"\n"C:\\","D:\\"'))).toEqual({});
    expect(await notes.values('note')).toEqual(['12 rue Haute\nNîmes, France', 'D:\\']);
  });

  test.each([
    [String.raw`"the \"old\" oak"`, 'the "old" oak'],
    [String.raw`"5\""`, '5"'],
    [String.raw`"a\",b in C:\new\\"`, 'a",b in C:\\new\\'],
  ])('after a backslash need "escape": %s', async (cell, value) => {
    const notes = await site.importer(NOTES, BOTH);
    const file = `name,note\na,${cell}\n`;
    expect((await notes.import(file)).body.errors).toMatchObject({
      code: 'unreadable_file',
      detail: expect.stringMatching(/Line 2 .*"escape"/),
      settings: ['escape'],
      choices: { escape: ['\\'] },
    });
    await notes.import(file, { escape: '\\' });
    expect(await notes.values('note')).toEqual([value]);
  });
});

describe('a row that is no data', () => {
  test.each([
    ['name,note\n#loc+name,#loc+type\na,well', 2],
    ['name,note\nNAME,Note\na,well', 2],
    ['name,note\n,(cm)\na,12\nb,14', 2],
    ['name,note,depth\nNom,Hauteur,Profondeur\na,12,1\nb,14,2', 2],
    ['name,note,depth\nNom,(m),Profondeur\na,12,1\nb,14,2', 2],
    ['name,note\n----,----\na,well', 2],
    ['name,note\na,12\nb,14\nTotal,26', 4],
    [`name,note,kind\n${Array.from({ length: 9000 }, (_, at) => `tree ${at},1,oak\n`).join('')}Summe,9000,`, 9002],
  ])('is flagged until "skip_lines" lists it (%#)', async (file, line) => {
    const notes = await site.importer(NOTES, BOTH);
    const refused = await notes.validate(file);
    expect(flagged(refused)).toEqual({ 'error not_data': [line] });
    expect(violation(refused, 'not_data').settings).toEqual(['skip_lines']);
    const { report } = (await notes.validate(file, { skip_lines: line })).body;
    expect([report.status, report.rows]).toEqual(['valid', refused.body.report.rows - 1]);
  });

  test('does not get the blame put on its coordinates', async () => {
    const places = await site.importer(POINT, NAMES);
    const file = 'name,lon,lat\n,degrees_east,degrees_north\na,5,45\nb,5,46';
    expect(flagged(await places.validate(file))).toEqual({ 'error not_data': [2] });
  });

  test.each([
    'name,note\nShell,12\nEsso,14\nTotal,13',
    'name,note\n#abcdef,#fed\na,b',
    'name,note,size\na,NA,n/a\nb,1,2\nc,3,4',
  ])('is told from data that only resembles one: %j', async (file) => {
    const notes = await site.importer(NOTES, BOTH);
    expect(flagged(await notes.validate(file))).toEqual({});
  });

  test('does not import from the rejected rows until it is corrected', async () => {
    const notes = await site.importer(NOTES, BOTH);
    const rejected = await rejectedRows(site, await notes.import('name,note\na,12\nb,14\nTotal,26', { partial: true }));
    expect(flagged(await notes.import(rejected))).toEqual({ 'error malformed_row': [2] });
    expect(await notes.values('name')).toEqual(['a', 'b']);
  });
});

test("rejected rows come back whole under an action's own skip_lines and escape", async () => {
  const sizes = await site.importer(`${NOTES}, size int`, {
    target_fields: ['name', 'size'],
    skip_lines: [2],
    escape: '\\',
  });
  const rejected = await rejectedRows(
    site,
    await sizes.import(`name,size\nunits,none\n${String.raw`"a \"b\" \\"`},big`),
  );
  await sizes.import(rejected.replace(',big', ',7'));
  expect(await sizes.stored('name, size')).toEqual([{ name: 'a "b" \\', size: 7 }]);
});

test('rows may all lack the same last cells, if those are not used', async () => {
  const places = await site.importer(POINT, NAMES);
  expect((await places.import('name,lon,lat,status\na,5,45\nb,5,46')).body.report.inserted).toBe(2);
  expect(flagged(await places.validate('name,lon,lat,status\nc,5,45\nd,5,46,new'))).toEqual({
    'error malformed_row': [2],
  });
  expect(flagged(await places.validate('lon,lat,name\n5,45\n5,46'))).toEqual({ 'error malformed_row': [2, 3] });
});

describe('an encoding', () => {
  test.each([
    ['Plzeň', 'windows-1250'],
    ['Třebíč', 'windows-1250'],
    ['Łódź', 'windows-1250'],
    ['Москва', 'windows-1251'],
    ['Eskişehir Kadıköy', 'windows-1254'],
    ['Forêt', 'cp850'],
  ])('is offered with a word of the file: %s', async (name, encoding) => {
    const notes = await site.importer(NOTES, NAMES);
    const file = iconv.encode(`name\n${name}`, encoding);
    const answer = await notes.validate(file);
    const { label, detail, choices } = answer.body.errors ?? violation(answer, 'doubtful_encoding');
    expect(choices.encoding).toContain(encoding);
    expect(label ?? detail).toContain(`${encoding} ("${name.split(' ')[0]}")`);
    expect(flagged(await notes.import(file, { encoding }))).toEqual({});
    expect(await notes.values('name')).toEqual([name]);
  });

  test('is not doubted in western languages, even mixed', async () => {
    const notes = await site.importer(NOTES, NAMES);
    for (const names of ['Chêne à l’été', 'Forlì però', 'Größe 3 m³', 'Røros\nPeña\nSão João\nSète', 'Þórshöfn']) {
      expect(flagged(await notes.validate(iconv.encode(`name\n${names}`, 'windows-1252')))).toEqual({});
    }
  });
});

// The embedded database belongs to one process.
test.runIf(postgresUrl)('each reading setting is a flag of the command line', async () => {
  const columns = `${POINT}, size real, seen timestamptz`;
  const places = await site.importer(columns, { target_fields: ['name', 'size', 'seen'] });
  const rows = ['skip', 'these', String.raw`"a \"b\"",1°30'O,45,NA,2024-07-01 12:00`, 'c,0,0,-9999,'];
  const file = site.write('flags.csv', `name,lon,lat,size,seen\n${rows.join('\n')}`);
  const flags =
    '--missing-values NA --missing-values -9999 --skip-lines 2,3 --escape \\ --time-zone Asia/Tokyo --hemisphere-o west --accept zero_position';
  const { code } = await site.cli(['run', `main/${places.name}`, 'import', '--file', file, ...flags.split(' ')]);
  expect(code).toBe(0);
  expect(await places.stored("name, size, (seen AT TIME ZONE 'UTC')::text AS seen, ST_X(geom) AS x")).toEqual([
    { name: 'a "b"', size: null, seen: '2024-07-01 03:00:00', x: -1.5 },
    { name: 'c', size: null, seen: null, x: 0 },
  ]);
});
