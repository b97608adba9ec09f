import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Failure } from '../../src/common/failure.ts';
import { parseKvpRequest, parseXmlRequest } from '../../src/http/wps/requests.ts';
import { endsOf, mayBeRoughSql, rough } from '../../src/lookups/folding.ts';
import { parsePostgresSource } from '../../src/projects/datasource.ts';
import { splitPair } from '../../src/tabular/values/coordinates.ts';
import { CellReaders } from '../../src/tabular/values/readers.ts';
import { plainPoint } from '../../src/tabular/values/shape.ts';
import { numberOf } from '../../src/tabular/values/short-decimal.ts';
import { parseWkt, WktError } from '../../src/tabular/values/wkt.ts';
import { useSite } from '../support/site.ts';

const site = useSite();
const SEEDED = { seed: 1, numRuns: 2000 };
const soup = (...pieces) => fc.array(fc.constantFrom(...pieces), { maxLength: 14 }).map((chosen) => chosen.join(''));

/** Reads a column, and gives each cell's value or its problem's code. */
async function column(type, cells, options = {}, delimiter = ',') {
  const table = {
    detected: { delimiter },
    async *rows() {
      yield cells.map((cell) => ({ cells: [cell] }));
    },
  };
  const readers = new CellReaders(table, options);
  const read = readers.reader(0, type);
  await readers.conventions.survey();
  return cells.map((cell) => read(cell)).map((reading) => reading.code ?? reading);
}

describe('cells', () => {
  test.each([
    ['number', ['1,234'], ['ambiguous_number']],
    ['number', ['1,234', '0,5'], ['1.234', '0.5']],
    ['number', ['1,234', '7.5'], ['1234', '7.5']],
    ['number', ['1.234', '1 234,5', '−,9'], ['1234', '1234.5', '-0.9']],
    [
      'number',
      ['1.234', '-59.333.333', 'NaN', '1,2,3'],
      ['1.234', 'invalid_number', 'invalid_number', 'invalid_number'],
    ],
    [
      'integer',
      ['12.0', '007', '1.5', '1.23457E+12', '1e3'],
      ['12', '007', 'invalid_integer', 'invalid_integer', '1000'],
    ],
    ['integer', ['12.000'], ['ambiguous_number']],
    [
      'date',
      ['03/04/2024', '05/05/2024', '3 avril 2024', '03/04/24'],
      ['ambiguous_date', '2024-05-05', '2024-04-03', 'ambiguous_date'],
    ],
    ['date', ['03/04/2024', '13/04/2024', '2024-04-03 10:00'], ['2024-04-03', '2024-04-13', 'invalid_date']],
    ['date', ['03/04/2024', '04/13/2024'], ['2024-03-04', '2024-04-13']],
    ['date', ['13/04/2024', '04/13/2024', '2024-04-13'], ['ambiguous_date', 'ambiguous_date', '2024-04-13']],
    ['timestamp', ['2024-04-03 1:05 PM', '2024-04-03T08:00+02:00'], ['2024-04-03 13:05:00', 'invalid_time']],
    [
      'latitude',
      ['43,5', "43°30'S", '3°E', "43°61'", '-43°S'],
      ['43.5', '-43.5', 'invalid_coordinate', 'invalid_coordinate', 'invalid_coordinate'],
    ],
  ])('a column of %s %j', async (type, cells, expected) => {
    expect(await column(type, cells)).toEqual(expected);
  });

  test('a setting settles a doubt, and a semicolon raises one', async () => {
    expect(await column('number', ['1,234'], { decimal: ',' })).toEqual(['1.234']);
    expect(await column('date', ['03/04/24'], { date_format: 'MM/DD/YY' })).toEqual(['2024-03-04']);
    expect(await column('number', ['1.234'], {}, ';')).toEqual(['ambiguous_number']);
  });

  test('a number, as any locale writes it, reads back equal', () =>
    fc.assert(
      fc.asyncProperty(
        fc.integer({ min: -1e12, max: 1e12 }),
        fc.constantFrom('en', 'fr', 'de', 'de-CH', 'sv'),
        async (cents, locale) => {
          const [read] = await column('number', [(cents / 100).toLocaleString(locale, { minimumFractionDigits: 2 })]);
          expect(Number(read)).toBe(cents / 100);
        },
      ),
      SEEDED,
    ));

  test.each([
    ['number', 'numeric', soup(...'0123-+., e', '000')],
    ['integer', 'numeric', soup(...'0123-.,e', '000')],
    ['longitude', 'numeric', soup(...'0149-.,°\'" WE')],
    [
      'timestamptz',
      'timestamptz',
      fc
        .tuple(soup('2024-', '02-', '29', '13/', '0000-', '1'), soup(' 10:30', ':59', ':60', '+14', 'Z', ' pm', '.5'))
        .map((parts) => parts.join('')),
    ],
    ['time', 'time', soup('10:30', '24:00', ':59', ' am', '+00', ',25')],
  ])('whatever is accepted as %s, PostgreSQL can cast', async (type, sqlType, cells) => {
    const readings = await column(type, fc.sample(cells, { seed: 1, numRuns: 20_000 }));
    const accepted = readings.filter((reading) => !/^(invalid|ambiguous)_/.test(reading));
    expect(accepted.length).toBeGreaterThan(0);
    expect(await site.column(`SELECT count(cell::${sqlType})::int FROM unnest($1::text[]) cell`, [accepted])).toEqual([
      accepted.length,
    ]);
  });

  test('a pair splits at its middle, or not at all', () => {
    const pairs = ['43.6, 3.8', '(43.6,3.8)', '43,6 3,8', '43,6; 3,8', "43°36'N 3°52'E", '43,6', '43,6,3,8'].map(
      splitPair,
    );
    expect(pairs.map((pair) => pair?.join('|'))).toEqual([
      '43.6|3.8',
      '43.6|3.8',
      '43,6|3,8',
      '43,6|3,8',
      "43°36'N|3°52'E",
      undefined,
      undefined,
    ]);
  });
});

describe('WKT', () => {
  const SHAPES = [
    'POINT Z (1 -2e3 +3)',
    'MULTIPOINT M (1 2 3, (4 5 6))',
    'MULTIPOLYGON(((0 0,1 0,1 1,0 0)),((5 5,6 5,6 6,5 5)))',
    'GEOMETRYCOLLECTION(POINT EMPTY,LINESTRING(1 2,.5 4.))',
    'CURVEPOLYGON(COMPOUNDCURVE(CIRCULARSTRING(0 0,1 1,2 0),(2 0,0 0)))',
    'TIN(((0 0 0,0 1 0,1 1 0,0 0 0)))',
  ];
  const damaged = fc
    .tuple(
      fc.constantFrom(...SHAPES),
      fc.nat(70),
      fc.nat(6),
      soup(..."(), 10-.e';", 'EMPTY', 'Z', 'POINT').map((text) => text.slice(0, 5)),
    )
    .map(([wkt, at, length, text]) => wkt.slice(0, at) + text + wkt.slice(at + length));

  test('whatever is accepted, PostGIS reads, and it holds nothing of SQL', async () => {
    const accepted = [...SHAPES, ...fc.sample(damaged, { seed: 1, numRuns: 30_000 })].flatMap((text) => {
      try {
        return [{ text, ...parseWkt(text) }];
      } catch (error) {
        expect(error).toBeInstanceOf(WktError);
        return [];
      }
    });
    expect(accepted.slice(0, SHAPES.length).map(({ text }) => text)).toEqual(SHAPES);
    expect(accepted.filter(({ text }) => /[';]|--/.test(text))).toEqual([]);
    const types = await site.column('SELECT GeometryType(ST_Force2D(wkt::geometry)) FROM unnest($1::text[]) wkt', [
      accepted.map(({ wkt }) => wkt),
    ]);
    expect(types).toEqual(accepted.map(({ type }) => type));
  });

  test('the fast path for plain points gives what the parser gives', async () => {
    const number = fc.oneof(fc.double({ min: -1e7, max: 1e7 }).map(String), soup('-', '.', '0', '17', '905', 'e'));
    const points = fc.sample(fc.tuple(fc.constantFrom('', ' '), number, number), { seed: 1, numRuns: 30_000 });
    const taken = points.map(([space, x, y]) => `POINT${space}(${x} ${y})`).filter(plainPoint);
    expect(taken.length).toBeGreaterThan(100);
    for (const text of taken) expect(plainPoint(text)).toEqual({ ...parseWkt(text), wkt: expect.any(String) });
    const stored = (read) =>
      site.column('SELECT wkt::geometry::text FROM unnest($1::text[]) wkt', [taken.map((text) => read(text).wkt)]);
    expect(await stored(plainPoint)).toEqual(await stored(parseWkt));
  });
});

test('the fast path for short decimals gives what Number gives', () => {
  const decimal = fc.stringMatching(/^-?[0-9]{0,9}\.?[0-9]{0,17}$/);
  const any = fc.oneof(decimal, soup('-', '.', '0', '17', '905', 'e', ' ', '+', ':', '/'));
  fc.assert(
    fc.property(any, (text) => Object.is(numberOf(text), Number(text))),
    { seed: 1, numRuns: 20_000 },
  );
});

test('the fast path for long lists never rules out a label that would match', async () => {
  const label = soup('a', 'Bc', '17', ' ', '-', 'é', 'e\u0301', 'Œ', 'ß', 'ﬁ', '’', '\t', '\u00a0', '\x01', 'Я', 'K');
  const labels = fc.sample(label, SEEDED);
  const [starts, ends] = [0, 1].map((side) => labels.map((text) => endsOf([rough(text)])[side][0]));
  const passing = (start, end) =>
    site.column(
      `SELECT text FROM unnest($1::text[], $2::text[], $3::text[]) AS label (text, start, ending)
       WHERE ${mayBeRoughSql('text', `ARRAY[${start}]`, `ARRAY[${end}]`)}`,
      [labels, starts, ends],
    );
  expect(await passing('start', 'ending')).toEqual(labels);
  expect((await passing("start || '?'", "ending || '?'")).length).toBeLessThan(labels.length);
});

describe('datasources', () => {
  test('read back as QGIS writes them', () =>
    fc.assert(
      fc.property(fc.string({ minLength: 1 }), fc.string({ minLength: 1 }), fc.string(), (password, table, filter) => {
        const escaped = (text, quote) => quote + text.replaceAll('\\', '\\\\').replaceAll(quote, `\\${quote}`) + quote;
        const source = parsePostgresSource(
          `dbname='gis' password=${escaped(password, "'")} key='"a","b"' table="s".${escaped(table, '"')} (geom) sql=${filter}`,
        );
        expect(source).toMatchObject({
          connection: { password },
          table,
          keys: ['a', 'b'],
          geometryColumn: 'geom',
          filter: filter.trim() || undefined,
        });
      }),
      SEEDED,
    ));

  test('of noise are refused or have a table', () =>
    fc.assert(
      fc.property(soup('table=', 'sql=', ...'"\'.()\\ =a'), (text) => parsePostgresSource(text)?.table !== ''),
      SEEDED,
    ));
});

test('WPS parameters of noise are read or refused', () => {
  const survives = (parse) => (text) => {
    try {
      return parse(text).inputs instanceof Map;
    } catch (error) {
      return error instanceof Failure;
    }
  };
  fc.assert(
    fc.property(soup('DataInputs=', 'RawDataOutput=', '@xlink:href=', '%3D', ...'=;@%&a+'), survives(parseKvpRequest)),
    SEEDED,
  );
  const tags = ['DataInputs', 'Input', 'Data', 'BoundingBoxData'].flatMap((name) => [`<${name}>`, `</${name}>`]);
  fc.assert(
    fc.property(
      soup(...tags, '&', '<', 'a').map((text) => `<Execute>${text}</Execute>`),
      survives(parseXmlRequest),
    ),
    SEEDED,
  );
});

test('no parser hangs on a very long cell', async () => {
  for (const unit of ['1', ' ', '1,', '(', '1 ', 'a', '"']) {
    const text = `1${unit.repeat(500_000)}x`;
    for (const type of ['number', 'integer', 'timestamp', 'latitude', 'uuid', 'boolean'])
      expect((await column(type, [text]))[0]).toMatch(/^invalid_/);
    expect(() => parseWkt(`LINESTRING(${text}`)).toThrow(WktError);
    expect(parsePostgresSource(text)).toBeUndefined();
  }
});
