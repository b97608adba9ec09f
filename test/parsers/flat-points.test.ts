import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FlatTable } from '../../src/tabular/gdal/flat-buffer.ts';
import { flatPointText, wktOf } from '../../src/tabular/gdal/flat-geometry.ts';
import { FlatWriter } from '../../src/tabular/gdal/flat-writer.ts';

const POINT = 1;
const MULTIPOINT = 4;
const NO_MEASURE = -1e39;

function tableOf({ type, xy, z, m }) {
  const doubles = (value) => ({ kind: 'doubles', value });
  const fields = { 1: doubles(xy), 2: doubles(z), 3: doubles(m), 6: { kind: 'byte', value: type } };
  return new FlatTable(new FlatWriter().message(fields), 4);
}

test('the fast path for the points that GDAL reads gives what the plain one gives', () => {
  const coordinate = fc.oneof(fc.double(), fc.constantFrom(3.87, -0, Number.NaN));
  const axis = fc.constantFrom([], [0], [0], [-0], [12.5], [Number.NaN], [NO_MEASURE]);
  const isDeclared = fc.constantFrom(false, false, false, true);
  const shape = fc.record({
    type: fc.constantFrom(POINT, POINT, MULTIPOINT),
    xy: fc.oneof(fc.tuple(coordinate, coordinate), fc.constant([])),
    z: axis,
    m: axis,
  });
  const wantedType = fc.constantFrom('POINT', 'MULTIPOINT', undefined);
  const cases = fc.tuple(shape.map(tableOf), fc.record({ hasZ: isDeclared, hasM: isDeclared }), wantedType);
  const taken = fc
    .sample(cases, { seed: 18, numRuns: 3000 })
    .filter(([table, declared]) => flatPointText(table, declared));
  expect(taken.length).toBeGreaterThan(100);
  for (const [table, declared, wanted] of taken)
    expect(flatPointText(table, declared)).toBe(wktOf(table, declared, wanted));
});
