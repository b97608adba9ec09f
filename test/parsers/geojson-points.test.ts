import fc from 'fast-check';
import { expect, test } from 'vitest';
import { propertiesOf, rowOf } from '../../src/tabular/geojson/feature-row.ts';
import { PointPattern } from '../../src/tabular/geojson/point-pattern.ts';

const LIMITS = { cell_bytes: 2 ** 20 };

const mostly = (usual, ...odd) =>
  fc.oneof({ weight: 30, arbitrary: usual }, { weight: 1, arbitrary: fc.constantFrom(...odd) });
const digits = (most) => fc.stringMatching(new RegExp(`^[0-9]{1,${most}}$`), { size: 'max' });
const number = mostly(
  fc.oneof(
    fc.stringMatching(/^-?(0|[1-9][0-9]{0,3})(\.[0-9]{1,8})?$/),
    fc
      .tuple(fc.constantFrom('1', '-9', '0.', '0.00000', '-0.000000', '43.'), digits(24))
      .map((parts) => parts.join('')),
    fc.constantFrom('0', '-0', '0.0', '-0.0', '10', '25.0', '25.100000000000001', '9007199254740993', '0.000001'),
  ),
  ...['1e3', '01', '1.', '.5', '+1', '-', 'NaN', '"1"'],
);
const scalar = mostly(
  fc.oneof(number, fc.constantFrom('null', 'true', 'false', '""', '"NULL"', '" a "', '"é, }"', '"12"', '"null"')),
  ...['"a\\"b"', '"\\u0000"', '"\ud800"', '"😀"', '"a\tb"', '[1]', '{"a":1}', 'nul'],
);
const space = mostly(fc.constantFrom('', ' ', '\r\n\t'), '\u00a0', ',');

/** The members' names, in their order. */
const layout = fc.record({
  members: fc
    .subarray(['id', 'geometry_name'])
    .chain((more) => fc.shuffledSubarray(['type', 'properties', 'geometry', ...more], { minLength: 3 + more.length })),
  properties: fc.shuffledSubarray(['id', 'a', 'a.b', 'h (m)', 'é$', '__proto__', 'x"\\']),
  isTypeFirst: fc.boolean(),
  dimensions: fc.constantFrom(2, 3),
});

function featureText({ members, properties, isTypeFirst, dimensions }, nextScalar, nextNumber, gap) {
  const object = (names, textOf) =>
    `{${gap}${names.map((name) => `${JSON.stringify(name)}${gap}:${gap}${textOf(name)}`).join(`,${gap}`)}${gap}}`;
  const position = () => `[${gap}${Array.from({ length: dimensions }, nextNumber).join(`${gap},`)}]`;
  const texts = {
    type: () => '"Feature"',
    properties: () => object(properties, nextScalar),
    geometry: () =>
      object(isTypeFirst ? ['type', 'coordinates'] : ['coordinates', 'type'], (name) =>
        name === 'type' ? '"Point"' : position(),
      ),
  };
  return gap + object(members, (name) => (texts[name] ?? nextScalar)());
}

test('the pattern of a point gives the row that parsing gives, or leaves the feature to the parser', () => {
  const seen = { read: 0, left: 0 };
  const many = (arbitrary) => fc.array(arbitrary, { minLength: 10, maxLength: 10 });
  const property = fc.property(layout, many(scalar), many(number), space, (names, scalars, numbers, gap) => {
    const one = () => '1';
    const sample = JSON.parse(featureText(names, one, one, ''));
    const pattern = PointPattern.like(sample);
    const headers = ['of another feature', ...Object.keys(propertiesOf(sample))];
    const [values, coordinates] = [scalars.values(), numbers.values()];
    const text = featureText(
      names,
      () => values.next().value,
      () => coordinates.next().value,
      gap,
    );
    const row = pattern.rowReader(headers, LIMITS)(text, 7);
    expect(pattern.matches(text)).toBe(!!row);
    seen[row ? 'read' : 'left']++;
    if (row) expect(row).toEqual(rowOf(JSON.parse(text), text, 7, headers, LIMITS));
  });
  fc.assert(property, { seed: 18, numRuns: 2000 });
  expect(Math.min(seen.read, seen.left)).toBeGreaterThan(200);
});

test.each([
  ['a CRS of its own', { crs: 'EPSG:2154' }],
  ['a CRS on its geometry', { geometry: { type: 'Point', coordinates: [1, 2], crs: 'EPSG:2154' } }],
  [
    'a line',
    {
      geometry: {
        type: 'LineString',
        coordinates: [
          [1, 2],
          [3, 4],
        ],
      },
    },
  ],
  ['a nested property', { properties: { a: [1] } }],
  ['a very long name', { properties: { ['a'.repeat(50_000)]: 1 } }],
])('a feature with %s gives no pattern', (_, members) => {
  const point = { type: 'Feature', properties: { a: 1 }, geometry: { type: 'Point', coordinates: [1, 2] } };
  expect(PointPattern.like(point)).toBeDefined();
  expect(PointPattern.like({ ...point, ...members })).toBeUndefined();
});
