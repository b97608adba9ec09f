import fc from 'fast-check';
import { unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { counts, exported, FORMATS, unchanged } from './support/exporting.ts';
import { useSite } from './support/site.ts';

const site = useSite();
const RUNS = {
  seed: Number(process.env.QGS_ACTIONS_TEST_SEED ?? 14),
  numRuns: Number(process.env.QGS_ACTIONS_TEST_RUNS ?? 3),
};

const TEXTS = [
  ...['', ' ', 'NULL', "'", "''", "'NULL", "'s-Hertogenbosch", ' a ', "a '", '\ta', 'a\r\nb', 'a\nb\n', '"', 'a;b,c'],
  ...[
    '=1+1',
    "'=1",
    '+33 4',
    '-',
    '@a',
    '007',
    '1.50',
    '12/3',
    '1e5',
    'TRUE',
    'NA',
    '#N/A',
    '_x0041_',
    '\x01<&>',
    '🌳',
  ],
];
const text = fc.oneof(fc.constantFrom(...TEXTS), fc.string(), fc.string({ unit: 'grapheme' }));
const moment = fc
  .date({ min: new Date('1500-01-01'), max: new Date('2200-01-01'), noInvalidDate: true })
  .map((date) => date.toISOString().slice(0, 19));
const preciseMoment = fc.tuple(moment, fc.constantFrom('', '.5', '.123456')).map((parts) => parts.join(''));
const float = fc.oneof(
  fc.constantFrom(0.1 + 0.2, 1.234, -1e-7, 1e21),
  fc.double({ noNaN: true, noDefaultInfinity: true }),
);
const arrayOf = (member) =>
  fc
    .array(fc.option(member), { maxLength: 3 })
    .map((items) => `{${items.map((item) => (item === null ? 'NULL' : `"${`${item}`.replace(/["\\]/g, '\\$&')}"`))}}`);

/** Column -> its type and its values. */
const COLUMNS = {
  note: ['text', text],
  big: ['int8', fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n })],
  ratio: ['float8', float],
  height: ['float4', fc.integer({ min: -9999, max: 9999 }).map((number) => number / 1000)],
  price: ['numeric', fc.constantFrom('1.234', '-0.50', '12345678901234567890.123456789', '100000000000000000000')],
  alive: ['bool', fc.boolean()],
  day: ['date', moment.map((iso) => iso.slice(0, 10))],
  seen: ['timestamp', preciseMoment],
  stamp: ['timestamptz', fc.tuple(preciseMoment, fc.constantFrom('Z', '+05:30')).map((parts) => parts.join(''))],
  hour: ['time', preciseMoment.map((iso) => iso.slice(11))],
  tags: ['text[]', arrayOf(text)],
  sizes: ['float8[]', arrayOf(float)],
  extra: [
    'jsonb',
    fc.oneof(fc.constantFrom('"a"', 'null', '-1', '{"n": 12345678901234567890}'), fc.json({ maxDepth: 2 })),
  ],
  token: ['uuid', fc.uuid()],
};
const NAMES = Object.keys(COLUMNS);

const xy = fc.tuple(
  fc.double({ min: 700_000, max: 800_000, noNaN: true }),
  fc.double({ min: 6.3e6, max: 6.4e6, noNaN: true }),
);
const ring = ([x, y], size) => `(${x} ${y},${x + size} ${y},${x + size} ${y + size},${x} ${y})`;
const SHAPES = {
  Point: xy.map(([x, y]) => `POINT(${x} ${y})`),
  PointZ: xy.map(([x, y]) => `POINT Z(${x} ${y} ${x / 7000})`),
  MultiLineStringZ: xy.map(
    ([x, y]) => `MULTILINESTRING Z((${x} ${y} 1.5,${x + 1} ${y} 2),(${x} ${y + 1} 0,${x} ${y + 2} -3))`,
  ),
  MultiPolygon: xy.map(
    ([x, y]) => `MULTIPOLYGON((${ring([x, y], 90)},${ring([x + 50, y + 9], 9)}),(${ring([x + 99, y], 9)}))`,
  ),
};

const nullable = (values) => fc.option(values, { freq: 8 });
const layer = fc.constantFrom(...Object.keys(SHAPES)).chain((type) =>
  fc.record({
    type: fc.constant(type),
    lang: fc.constantFrom('en', 'fr'),
    reading: fc.constantFrom({}, { decimal: ',' }, { missing_values: ['NA', '0'], escape: '\\', skip_lines: [1, 2] }),
    rows: fc.array(fc.tuple(nullable(SHAPES[type]), ...NAMES.map((name) => nullable(COLUMNS[name][1]))), {
      minLength: 5,
      maxLength: 15,
    }),
  }),
);

async function layerOf(type, rows, settings = {}) {
  const definitions = NAMES.map((name) => `${name} ${COLUMNS[name][0]}`);
  const project = await site.importer(`id serial PRIMARY KEY, ${definitions}, geom geometry(${type}, 2154)`, {
    import_type: 'upsert',
    duplicate_check_fields: ['id'],
    geometry_required: false,
    ...settings,
  });
  const places = NAMES.map((name, at) => `$${at + 2}::text::${COLUMNS[name][0]}`);
  for (const row of rows) {
    const values = Array.from({ length: NAMES.length + 1 }, (_, at) => (row[at] == null ? null : String(row[at])));
    await site.rows(
      `INSERT INTO ${project.table} (geom, ${NAMES}) VALUES (ST_GeomFromText($1, 2154), ${places})`,
      values,
    );
  }
  return project;
}

async function expectSameValues(project, format, query, count) {
  const file = await exported(site, project, format, query);
  expect(counts(await project.import(file))).toEqual(unchanged(count));
  expect(counts(await project.import(withEveryRowEdited(file, format)))).toEqual(unchanged(count));
  await site.script(`UPDATE ${project.table} SET note = 'a colleague was here'`);
  expect(counts(await project.import(file))).toEqual(unchanged(count));
}

/** Changes the hash of the cells, so that the import takes every row for an edited one and reads all its values. */
function withEveryRowEdited(file, format) {
  const edited = (bytes) =>
    Buffer.from(
      Buffer.from(bytes)
        .toString('latin1')
        .replace(/(v[\da-f]{12})-[\da-f]{12}-/g, '$1-000000000000-'),
      'latin1',
    );
  if (format !== 'xlsx') return edited(file);
  return zipSync(Object.fromEntries(Object.entries(unzipSync(file)).map(([path, part]) => [path, edited(part)])));
}

test.each(FORMATS)('a generated layer comes back unchanged from %s', (format) =>
  fc.assert(
    fc.asyncProperty(layer, async ({ type, lang, reading, rows }) => {
      await expectSameValues(await layerOf(type, rows, reading), format, { lang }, rows.length);
    }),
    { ...RUNS, endOnFailure: true },
  ),
);

test.each(FORMATS)('difficult texts, and a shape too long for one cell, come back from %s', async (format) => {
  const line = Array.from({ length: 3000 }, (_, at) => `${700_000 + at / 7} ${6_300_000 + at / 3}`);
  const rows = [...TEXTS.map((note) => [null, note]), [`LINESTRING(${line})`, ' word'.repeat(9000)]];
  await expectSameValues(await layerOf('LineString', rows), format, {}, rows.length);
});

test.each(['csv', 'xlsx', 'gpkg'])(
  'curves and M values come back from %s, and GeoJSON refuses them',
  async (format) => {
    const arc = 'CIRCULARSTRING M(700000 6300000 1,700001 6300001 2,700002 6300000 3)';
    const project = await layerOf('CompoundCurveM', [[`COMPOUNDCURVE M(${arc},(700002 6300000 3,700009 6300000 4))`]]);
    await expect(exported(site, project, 'geojson')).rejects.toThrow(/400.*GeoJSON cannot hold/);
    await expectSameValues(project, format, {}, 1);
  },
);

test.each(FORMATS)('values that no import reads do not stop an untouched %s', async (format) => {
  const project = await layerOf('Polygon', [
    [
      'POLYGON((0 0,1 1,1 0,0 1,0 0))',
      'a',
      1,
      'NaN',
      '-Infinity',
      'NaN',
      true,
      'infinity',
      '0044-03-15 BC',
      'infinity',
    ],
    ['POLYGON EMPTY'],
  ]);
  expect(counts(await project.import(await exported(site, project, format)))).toEqual(unchanged(2));
});
