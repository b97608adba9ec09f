import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/common/package-path.ts';
import { FUNCTIONS } from '../../src/expressions/calls.ts';
import { compileExpression } from '../../src/expressions/compile.ts';
import { parseExpression } from '../../src/expressions/parser.ts';
import { rowOf } from '../../src/expressions/scope.ts';
import { inEnglish } from '../../src/messages/render.ts';
import { expression, FIELDS } from '../support/expression-generator.ts';

const columns = Object.entries({ ...FIELDS, extra: 'jsonb', height: 'int4' }).map(([name, baseType]) => ({
  name,
  baseType,
}));
const table = {
  sql: 'trees',
  columns,
  featureKeys: [],
  geometry: { column: { name: 'geom', baseType: 'geometry' }, srid: 2154 },
};
const scope = { row: rowOf(table, 'o'), layer: (name) => (name === 'trees' ? { table } : undefined) };

test.each([
  ['1 +', 'ends too early'],
  ['1 2', '"2" at character 3'],
  ["t = 'abc", 'character 5 is never closed'],
  ['heigth > 1', 'no field "heigth". Did you mean "height"?'],
  ['extra IS NULL', 'type jsonb'],
  ['soundex(t)', '"soundex" is not supported'],
  ['constructor(t)', '"constructor" is not supported'],
  ['left(t)', 'left(string, length)'],
  ['@map_scale', '@map_scale is not known'],
  ['t ~ u', 'written out'],
  ["t ~ '(a'", 'not a valid regular expression'],
  ["t ~ '\\\\p{L}'", '"\\p" is not supported'],
  ["regexp_substr(t, 'a|ab')", '"|" is not supported'],
  ["format_date(d, 'MMMM')", '"MMMM" is not supported'],
  ["aggregate('ponds', 'sum', i)", 'no layer "ponds"'],
  ["aggregate('trees', 'median', i)", '"median"'],
  ["current_value('t')", 'only in the filter'],
  ['d * 2', 'date, whole number'],
  ['$id', 'one whole number'],
  [`${'('.repeat(5000)}1${')'.repeat(5000)}`, 'too large'],
])('expression %# is refused with its reason', (text, reason) => {
  expect(inEnglish(compileExpression(text, scope).reason)).toContain(reason);
});

test('says what an expression reads, and whether it changes by itself', () => {
  const filter = "current_value('u') = t AND intersects(@current_geometry, make_point(1, 2))";
  expect(compileExpression(filter, { ...scope, formRow: rowOf(table, 'form') })).toMatchObject({
    fields: ['t'],
    usesGeometry: false,
    formFields: ['u'],
    usesFormGeometry: true,
    isVolatile: false,
    readsLayers: false,
  });
  const sum = "aggregate('trees', 'sum', i, t = attribute(@parent, 'u')) + $x + year(now())";
  expect(compileExpression(sum, scope)).toMatchObject({
    fields: ['u'],
    usesGeometry: true,
    isVolatile: true,
    readsLayers: true,
  });
});

test('BETWEEN takes its own AND', () => {
  expect(parseExpression('i NOT BETWEEN 1 + 1 AND 3 AND b')).toEqual(
    parseExpression('(NOT (i BETWEEN (1 + 1) AND 3)) AND b'),
  );
});

test('a damaged expression gives SQL or a reason, and never throws', () => {
  const damaged = fc
    .tuple(expression, fc.nat(), fc.nat(3), fc.string({ maxLength: 2 }))
    .map(([text, place, cut, added]) => {
      const at = place % text.length;
      return text.slice(0, at) + added + text.slice(at + cut);
    });
  const givesAnAnswer = (text) => {
    const { sql, reason } = compileExpression(text, scope, 'text');
    expect(sql ?? inEnglish(reason)).toMatch(/\w/);
  };
  fc.assert(fc.property(damaged, givesAnAnswer), { seed: 13, numRuns: 500 });
});

test('the manual lists every function', () => {
  const page = readFileSync(packagePath('docs/expressions.md'), 'utf8');
  expect([...FUNCTIONS.keys()].filter((name) => name !== '[]' && !page.includes(`\`${name}\``))).toEqual([]);
});
