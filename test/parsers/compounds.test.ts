import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CellReaders } from '../../src/tabular/values/readers.ts';
import { useSite } from '../support/site.ts';

const site = useSite();

/** Gives each cell's literal, or its problem's code. */
async function column(kind, type, cells, options = {}) {
  const file = {
    async *rows() {
      yield cells.map((cell, line) => ({ line, cells: [cell] }));
    },
  };
  const readers = new CellReaders(file, options);
  const read = readers[kind](0, type);
  await readers.conventions.survey();
  return cells.map((cell) => read(cell)).map((reading) => reading.code ?? reading);
}

test.each([
  [
    'text',
    ['{a, "b c",NULL}', '["a",null]', '(2:a,b)', 'a', '{}'],
    ['{"a","b c",NULL}', '{"a",NULL}', '{"a","b"}', '{"a"}', '{}'],
  ],
  ['text', ['a, b', '(3:a,b)', '{a,}', '{a}{b}', '{{a},b}', '[a]'], Array(6).fill('invalid_array')],
  [
    'integer',
    ['[9007199254740993]', '{{1,2},{3,4}}', '{1,x}'],
    ['{"9007199254740993"}', '{{"1","2"},{"3","4"}}', 'invalid_number'],
  ],
  ['date', ['{03/04/2024}'], ['ambiguous_date']],
  ['date', ['{03/04/2024}', '["13/04/2024"]'], ['{"2024-04-03"}', '{"2024-04-13"}']],
  ['boolean', ['{ja,nein,WAHR,falsch}'], ['{"true","false","true","false"}']],
  ['uuid', ['uuid:6BA7B810-9DAD-11D1-80B4-00C04FD430C8'], ['{"6ba7b810-9dad-11d1-80b4-00c04fd430c8"}']],
])('an array of %s: %j', async (type, cells, expected) => {
  expect(await column('arrayReader', type, cells)).toEqual(expected);
});

test("a range's bounds follow the date format", async () => {
  const cells = ['[03/04/2024,05/04/2024)', '(,"03/04/2024"]', 'empty', '03/04/2024'];
  expect(await column('rangeReader', 'date', cells, { date_format: 'DD/MM/YYYY' })).toEqual([
    '["2024-04-03","2024-04-05")',
    '(,"2024-04-03"]',
    'empty',
    'invalid_range',
  ]);
});

test('any array of texts reads back equal, as PostgreSQL and JSON write it', async () => {
  const text = fc.string({ unit: fc.constantFrom(...'a ,"\\{}[]\n', 'NULL') });
  const lists = fc.sample(fc.array(fc.option(text), { maxLength: 4 }), { seed: 1, numRuns: 300 });
  const asJson = lists.map((list) => JSON.stringify(list));
  const asPostgres = await site.column(
    'SELECT ARRAY(SELECT jsonb_array_elements_text(list::jsonb))::text FROM unnest($1::text[]) list',
    [asJson],
  );
  const literals = await column('arrayReader', 'text', [...asJson, ...asPostgres]);
  const stored = await site.column('SELECT to_jsonb(list::text[]) FROM unnest($1::text[]) list', [literals]);
  expect(stored).toEqual([...lists, ...lists]);
});
