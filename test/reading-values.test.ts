import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { postgresUrl } from './support/needs.ts';
import { collection, flagged, NAMES, POINT, rejectedRows, violation } from './support/reading.ts';
import { useSite } from './support/site.ts';
import { workbook } from './support/workbook.ts';

const site = useSite();

/** An import into one column `value` of this type, beside `name`. */
const valuesOf = (type, settings) =>
  site.importer(`id serial PRIMARY KEY, name text, value ${type}`, {
    target_fields: ['name', 'value'],
    allow_partial: true,
    ...settings,
  });
const csvOf = (...cells) => `name;value\n${cells.map((cell, at) => `row ${at};${cell}`).join('\n')}`;
const bookOf = (cells, options) =>
  workbook({ Data: [['name', 'value'], ...cells.map((cell, at) => [`row ${at}`, cell])] }, [], options);

test('markers of a missing value are named by the message, and then mean NULL', async () => {
  const heights = await valuesOf('real');
  const file = csvOf('12.5', 'NA', '-9999.0');
  const { label, settings } = violation(await heights.import(file), 'invalid_number');
  expect([label, settings]).toEqual([expect.stringContaining('"missing_values"'), ['missing_values']]);
  await heights.import(file, { missing_values: ['NA', -9999] });
  expect(await heights.values('value')).toEqual([12.5, null, null]);
});

describe('a column that a spreadsheet has mangled', () => {
  test('puts its other cells in doubt', async () => {
    const places = await site.importer(POINT, NAMES);
    const file = 'name;lon;lat\na;-12.345;45.5\nb;-13.456.789;44.5';
    const refused = await places.import(file, { partial: true });
    expect(flagged(refused)).toEqual({ 'error mangled_column': [2], 'error invalid_coordinate': [3] });
    expect(violation(refused, 'mangled_column').label).toMatch(/"lon".*-13\.456\.789.*"accept"/);
    expect(await site.count(places.table)).toBe(0);
    await places.import(file, { partial: true, accept: 'mangled_column' });
    expect(await places.values('name')).toEqual(['a']);
  });

  test.each([
    ['text', { 'error mangled_column': [2, 3] }],
    ['bigint', { 'error mangled_column': [2], 'error invalid_integer': [3] }],
    ['float8', {}],
  ])('is told by an id in scientific notation, as %s', async (type, expected) => {
    const codes = await valuesOf(type);
    expect(flagged(await codes.validate(csvOf('123457000000', '1,23457E+11')))).toEqual(expected);
  });
});

describe('times', () => {
  const UTC = "(value AT TIME ZONE 'UTC')::text";
  const changes = csvOf('2024-03-31 02:30', '2024-10-27 02:30', '2024-10-27 02:30+02:00', '2024-10-27 03:30');
  const expected = { 'error invalid_time': [2], 'warning repeated_hour': [3] };
  const instants = ['2024-10-27 01:30:00', '2024-10-27 00:30:00', '2024-10-27 02:30:00'];

  test('in the hour that clocks skip are errors, and in the one that they repeat warnings', async () => {
    const times = await valuesOf('timestamptz', { time_zone: 'Europe/Paris' });
    expect(flagged(await times.import(changes, { partial: true }))).toEqual(expected);
    expect(await times.values(UTC)).toEqual(instants);
    expect(flagged(await times.validate(csvOf('2024-03-31 02:30'), { time_zone: '+01:00' }))).toEqual({});
    expect((await times.validate(changes, { time_zone: 'Mars' })).body.errors.settings).toEqual(['time_zone']);
  });

  test('in an array follow the same rules', async () => {
    const times = await valuesOf('timestamptz[]', { time_zone: 'Europe/Paris' });
    const file = csvOf('{2024-03-31 02:30}', '{2024-01-01 12:00,2024-10-27 02:30}', '{2024-10-27 02:30+02}');
    expect(flagged(await times.validate(file))).toEqual(expected);
  });

  test.runIf(postgresUrl)("are in the database's zone by default", async () => {
    const times = await valuesOf('timestamptz');
    const [database] = await site.column('SELECT current_database()');
    await site.script(`ALTER DATABASE ${database} SET timezone = 'Europe/Paris'`);
    const inParis = (await site.serve()).project('main', times.name);
    const answer = await inParis.upload('import', changes, { partial: true });
    await site.script(`ALTER DATABASE ${database} RESET timezone`);
    expect(flagged(answer)).toEqual(expected);
    expect(await times.values(UTC)).toEqual(instants);
  });

  test('never lose a stated offset in a column without zones', async () => {
    const times = await valuesOf('timestamp');
    const file = csvOf('2024-07-01T12:00:00.5+05:45', '2024-07-01T12:00Z', '2024-07-01 12:00');
    expect(violation(await times.validate(file), 'invalid_time').settings).toEqual(['time_zone']);
    await times.import(file, { time_zone: 'Europe/Paris' });
    expect(await times.values('value::text')).toEqual([
      '2024-07-01 08:15:00.5',
      '2024-07-01 14:00:00',
      '2024-07-01 12:00:00',
    ]);
    const inParis = { time_zone: 'Europe/Paris' };
    const days = await valuesOf('date', inParis);
    const midnights = csvOf('2024-07-01T00:00+02:00', '2024-07-01T00:00+09:00');
    expect(flagged(await days.validate(midnights))).toEqual({ 'warning zone_dropped': [3] });
    const hours = await valuesOf('time', inParis);
    expect(flagged(await hours.validate(csvOf('08:00', '08:00Z')))).toEqual({ 'error invalid_time': [3] });
  });
});

describe('a workbook', () => {
  const formula = (value) => ['', `<f>6*2</f><v>${value}</v>`];
  const styled = (style, value) => [`s="${style}"`, `<v>${value}</v>`];
  const notAvailable = ['t="e"', '<v>#N/A</v>'];

  test("that awaits calculation does not give a formula's 0 as a value", async () => {
    const heights = await valuesOf('real');
    const cells = [formula(0), formula(12), 0];
    expect(flagged(await heights.validate(bookOf(cells, { awaitsCalculation: true })))).toEqual({
      'error unreadable_cell': [2],
    });
    expect(flagged(await heights.validate(bookOf(cells)))).toEqual({});
    const places = await site.importer(POINT, NAMES);
    const book = workbook(
      {
        Data: [
          ['name', 'x', 'y'],
          ['a', formula(0), 45],
        ],
      },
      [],
      { awaitsCalculation: true },
    );
    expect(flagged(await places.validate(book))).toEqual({ 'error unreadable_cell': [2] });
  });

  test('gives a padded number to text as it is shown, and to a number as it is', async () => {
    const book = bookOf([styled(3, 612345678), styled(2, 1004)]);
    const phones = await valuesOf('text');
    const numbers = await valuesOf('int');
    await phones.import(book);
    await numbers.import(book);
    expect(await phones.values('value')).toEqual(['06 12 34 56 78', '01004']);
    expect(await numbers.values('value')).toEqual([612345678, 1004]);
  });

  test('has dates before 1900, but no day 0 and no 29 February 1900', async () => {
    const days = await valuesOf('date');
    const answer = await days.import(bookOf([0, 60, -18109, 61].map((serial) => styled(1, serial))), { partial: true });
    expect(flagged(answer)).toEqual({ 'error unreadable_cell': [2, 3] });
    expect(await days.values('value::text')).toEqual(['1850-06-01', '1900-03-01']);
  });

  test('has whole numbers with the noise of binary sums', async () => {
    const counts = await valuesOf('int');
    const cells = [formula('110.00000000000001'), ['', '<v>28.999999999999996</v>'], ['', '<v>110.0000001</v>']];
    expect(flagged(await counts.import(bookOf(cells), { partial: true }))).toEqual({ 'error invalid_integer': [4] });
    expect(await counts.values('value')).toEqual([110, 29]);
  });

  test('has a line feed where its XML has CR LF', async () => {
    const parts = unzipSync(bookOf(['one\ntwo']));
    parts['xl/strings.xml'] = strToU8(strFromU8(parts['xl/strings.xml']).replace('\n', '\r\n'));
    const notes = await valuesOf('text');
    await notes.import(zipSync(parts));
    expect(await notes.values('value')).toEqual(['one\ntwo']);
  });

  test('has its hidden rows imported, and said', async () => {
    const notes = await valuesOf('text');
    expect(flagged(await notes.import(bookOf(['a', 'b'], { hiddenRows: [3] })))).toEqual({ 'warning hidden_row': [3] });
    expect(await notes.values('value')).toEqual(['a', 'b']);
  });

  test('has rejected rows that do not import until their cells are corrected', async () => {
    const notes = await valuesOf('text');
    const book = bookOf([notAvailable, ['', '<f>6*2</f>']]);
    const rejected = await rejectedRows(site, await notes.import(book));
    expect(flagged(await notes.import(rejected))).toEqual({ 'error unreadable_cell': [2, 3] });
    await notes.import(rejected.replace(/,#CORRECT!/, ',12'), { missing_values: '#N/A' });
    expect(await notes.values('value')).toEqual([null, '12']);
  });

  test('with two sheets that fit lists them as choices', async () => {
    const notes = await valuesOf('text');
    const rows = [
      ['name', 'value'],
      ['a', 'b'],
    ];
    const { errors } = (await notes.validate(workbook({ May: rows, June: rows }))).body;
    expect(errors.choices).toEqual({ sheet: ['May', 'June'] });
  });
});

test.each([
  ['numeric', '0.1234567890123456789012', '0.1234567890123456789012'],
  ['numeric', '25.100000000000001', '25.1'],
  ['text', '12345678901234567890', '12345678901234567890'],
  ['jsonb', '{"ids":[9007199254740993,"9007199254740993"]}', '{"ids": [9007199254740993, "9007199254740993"]}'],
])('a number in GeoJSON keeps its digits as %s: %s', async (type, json, stored) => {
  const numbers = await valuesOf(type);
  await numbers.import(collection([`{"type":"Feature","geometry":null,"properties":{"name":"a","value":${json}}}`]));
  expect(await numbers.values('value::text')).toEqual([stored]);
});
