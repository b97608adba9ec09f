import { describe, expect, test } from 'vitest';
import { broken } from './support/client.ts';
import { postgresUrl } from './support/needs.ts';
import { useSite } from './support/site.ts';

const site = useSite();

/** Imports each cell into a column of its own type, and gives the answer with the stored texts. */
async function store(type, cells, fields) {
  const table = await site.importer(`id serial PRIMARY KEY, n int, value ${type}`, {
    target_fields: ['n', 'value'],
    allow_partial: true,
  });
  const rows = cells.map((cell, at) => `${at};"${cell.replaceAll('"', '""')}"`);
  const answer = await table.import(['n;value', ...rows].join('\n'), { partial: true, ...fields });
  return { problems: broken(answer), stored: await table.values('value::text'), table };
}

describe('a cell is read by our rules', () => {
  test('for money, whatever the locale of the database', async () => {
    const { problems, table } = await store('money', ['12,50', '0,125']);
    expect(await table.values('value::numeric::text')).toEqual(['12.50', '0.13']);
    expect(problems).toEqual({ rounded: ['3'] });
  });

  test.each([
    ['date[]', '{03/04/2024}', '{2024-04-03}'],
    ['daterange', '[03/04/2024,05/04/2024)', '[2024-04-03,2024-04-05)'],
    ['inner_day', '03/04/2024', '2024-04-03'],
    ['outer_day', '03/04/2024', '2024-04-03'],
    ['outer_day[]', '["03/04/2024"]', '{2024-04-03}'],
  ])('for the dates in %s', async (type, cell, expected) => {
    await site.script(`DO $$ BEGIN
      CREATE DOMAIN inner_day AS date; CREATE DOMAIN outer_day AS inner_day;
      EXCEPTION WHEN duplicate_object THEN END $$`);
    expect((await store(type, [cell], { date_format: 'DD/MM/YYYY' })).stored).toEqual([expected]);
    expect((await store(type, [cell])).problems).toEqual({ ambiguous_date: ['2'] });
  });

  test('and is never cut to a length', async () => {
    await site.script('CREATE DOMAIN five AS varchar(5); CREATE DOMAIN code AS five');
    expect(await store('code', ['abcde', 'abcdef'])).toMatchObject({
      stored: ['abcde'],
      problems: { too_long: ['3'] },
    });
    expect(await store('varchar(2)[]', ['{ab}', '{a,abc}'])).toMatchObject({
      stored: ['{ab}'],
      problems: { too_long: ['3'] },
    });
    expect(await store('"char"', ['a', 'ab'])).toMatchObject({ stored: ['a'], problems: { invalid_value: ['3'] } });
  });

  test('or is refused where PostgreSQL would guess', async () => {
    await site.script('CREATE TYPE visit AS (number int, day date)');
    expect(await store('visit', ['(1,2024-04-03)', '(1,03/04/2024)'])).toMatchObject({
      stored: ['(1,2024-04-03)'],
      problems: { invalid_value: ['3'] },
    });
    expect(await store('interval', ['90 minutes', '01:30:00', '12', '1:30'])).toMatchObject({
      stored: ['01:30:00', '01:30:00'],
      problems: { ambiguous_duration: ['4', '5'] },
    });
  });
});

test.each([
  ['numeric(6, 2)', ['4e-2', '1.500', '0.000'], ['4e-3', '1.005', '1234e-3']],
  ['numeric(6, -2)', ['100', '0', '1.2e3'], ['149', '100.5']],
  ['numeric(4, 1)[]', ['{1.5,2}'], ['{1,2.25}']],
  ['real', ['16777216', '0.1'], ['16777217']],
  ['timestamp(0)', ['2024-04-03 10:00:00.000'], ['2024-04-03 10:00:01.6']],
  ['interval day', ['2 days', '1 week'], ['90 minutes', '1.5 days']],
  ['interval(0)', ['90 minutes'], ['1.6 seconds']],
])('%s warns of exactly the values that it rounds', async (type, kept, rounded) => {
  const { problems } = await store(type, [...kept, ...rounded], { decimal: '.' });
  expect(problems).toEqual({ rounded: rounded.map((_, at) => String(kept.length + at + 2)) });
});

test('a duration that is unreadable is not also called rounded', async () => {
  const { problems } = await store('interval day', ['soon', '90 minutes']);
  expect(problems).toEqual({ invalid_value: ['2'], rounded: ['3'] });
});

describe('a wide table', () => {
  async function wide(count, type) {
    const names = Array.from({ length: count }, (_, at) => `f${at}`);
    const columns = names.map((name) => `${name} ${type}`);
    return { names, table: await site.importer(`id serial PRIMARY KEY, ${columns}`, { target_fields: names }) };
  }

  test('names a duplicate in 101 fields', async () => {
    const { names, table } = await wide(101, 'int');
    const file = `${names}\n${names.map((_, at) => at)}`;
    await table.import(file);
    expect((await table.import(file)).body.report.duplicates).toEqual({ count: 1, ids: ['2'] });
  });

  // The embedded database would take most of a minute.
  test.runIf(postgresUrl)('takes 998 columns of numbers, and names a bad one', async () => {
    const { names, table } = await wide(998, 'real');
    const cells = names.map((_, at) => `${at}.515625`);
    const { body } = await table.import(`${names}\n${cells.with(700, 'x')}`);
    expect(body.report.violations.flatMap(({ examples }) => examples)).toEqual([
      { line: 2, column: 'f700', value: 'x' },
    ]);
    expect((await table.import(`${names}\n${cells.with(500, '')}`)).status).toBe(200);
    expect(await table.values('ARRAY[f0, f160, f500, f997]::float8[]')).toEqual([
      [0.515625, 160.515625, null, 997.515625],
    ]);
  });
});

describe('a key that only looks like another', () => {
  const upsert = { target_fields: ['name', 'size'], import_type: 'upsert', duplicate_check_fields: ['name'] };
  const LOOKALIKES = ['Che\u0302ne vert', 'Chêne\u00a0vert', 'Chêne vert\u200b'];

  test.each(LOOKALIKES)('is reported, whichever side has %j', async (odd) => {
    for (const [stored, sent] of [
      ['Chêne vert', odd],
      [odd, 'Chêne vert'],
    ]) {
      const table = await site.importer('id serial PRIMARY KEY, name text, size int', upsert);
      await table.import(`name,size\n${stored},1`);
      expect(broken(await table.import(`name,size\n${sent},2\nOrme,2`))).toEqual({ lookalike_key: ['2'] });
      expect((await table.import(`name,size\n${stored},3`)).body.report.updated).toBe(1);
    }
  });

  test('is reported when a file of plain ASCII gets it from an expression', async () => {
    const computed_fields = { name: `replace("name", '_', '\u00a0')` };
    const table = await site.importer('id serial PRIMARY KEY, name text, size int', { ...upsert, computed_fields });
    await table.import('name,size\nPin noir,1');
    expect(broken(await table.import('name,size\nPin_noir,2\nOrme,2'))).toEqual({ lookalike_key: ['2'] });
  });

  test('is reported within one file', async () => {
    const table = await site.importer('id serial PRIMARY KEY, name text, size int', upsert);
    const file = ['name,size', ...['Chêne vert', ...LOOKALIKES, 'Chene vert'].map((name) => `${name},1`)];
    expect(broken(await table.import(file.join('\n')))).toEqual({ lookalike_key: ['3', '4', '5'] });
  });
});
