// Real QGIS is the oracle: the same expressions on the same rows, in PyQGIS and in our SQL.
import { execFileSync, spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { packagePath } from '../../src/common/package-path.ts';
import { compileExpression } from '../../src/expressions/compile.ts';
import { rowOf } from '../../src/expressions/scope.ts';
import { inEnglish } from '../../src/messages/render.ts';
import { expression, FIELDS, row } from '../support/expression-generator.ts';
import { available } from '../support/needs.ts';
import { useSite } from '../support/site.ts';

const PYTHON = '/usr/bin/python3';
const hasQgis = available(spawnSync(PYTHON, ['-c', 'import qgis']).status === 0, 'PyQGIS');
const seed = Number(process.env.QGS_ACTIONS_TEST_SEED ?? 13);
const numRuns = Number(process.env.QGS_ACTIONS_TEST_EXPRESSIONS ?? 600);
const site = useSite();

const square = (x, y) => `POLYGON((${x} ${y},${x + 120} ${y},${x + 120} ${y + 80},${x} ${y + 80},${x} ${y}))`;
const numbered = (rows) => rows.map((values, at) => ({ id: at + 1, ...values }));
const layers = {
  trees: { shape: 'Point', fields: FIELDS, rows: numbered(fc.sample(row, { seed, numRuns: 12, unbiased: true })) },
  zones: {
    shape: 'Polygon',
    fields: { id: 'int4', name: 'text', size: 'int4' },
    rows: numbered([
      { name: 'a', size: 12, geom: square(700000, 6600000) },
      { name: 'B', size: 1, geom: square(700090, 6600000) },
      { name: 'abc', size: null, geom: square(700005, 6600005) },
      { name: null, size: 45, geom: square(700140, 6600010) },
    ]),
  },
  paths: {
    shape: 'LineString',
    fields: { id: 'int4' },
    rows: numbered([{ geom: 'LINESTRING(700000 6600000,700300 6600400)' }, { geom: null }]),
  },
};
const variables = { town: 'Laon', limit: '12' };
const measures = { ellipsoid: 'EPSG:7019', distanceUnit: 'km', areaUnit: 'ha', layerIsInMetres: true };

const NEAR = 'intersects($geometry, geometry(@parent))';
const WRITTEN = [
  ...['7/2', '1/0', '-2^2', '2^3^2', '1+2||3', "'a'+'b'", "'a'||NULL", "concat('a',NULL)", "'01' = 1", '1 IS 1'],
  ...['0.1+0.2 = 0.3', '(1=1) = true', '1 = 1 NOT IN (0)', 'NOT i NOT IN (2)', '1 /* one */ + 2 -- three', 'i // 2'],
  ...["length('😀')", "upper('straße')", "upper('chêne')", "'É' ILIKE 'é'", "1200000.0 || ' ' || 3000000.0", 'sqrt(i)'],
  ...['to_int(t) IS NULL', "t ~ '^\\\\d+$' AND to_int(t) > 5", 'coalesce(i, t)', 'i <= @limit', '@position_altitude'],
  ...['round(value:=r, places:=1)', 'sin(r) + cos(i) + tan(radians(j)) + degrees(r) + exp(i)', "attribute('t')"],
  ...["attribute($currentfeature, 'i')", "to_datetime('4.3.2024 9:05', 'd.M.yyyy H:mm')", 'length(uuid())'],
  ...["length(uuid('Id128'))", 'now() > m', 'd <= now()', 'z(make_point(1, 2, i))', 'x(centroid($geometry))'],
  "round(y(transform($geometry, 'EPSG:2154', 'EPSG:4326')), 7)",
  'area(buffer($geometry, 10))',
  ...['min', 'max', 'count', 'concatenate', 'array_agg'].map((name) => `aggregate('zones', '${name}', name, ${NEAR})`),
  ...['min', 'max', 'count', 'sum', 'mean'].map((name) => `aggregate('zones', '${name}', size, ${NEAR})`),
  "aggregate(layer:='zones', aggregate:='concatenate', expression:=name, concatenator:=', ', order_by:=size)",
  "aggregate('zones', 'count', id, size > attribute(@parent, 'i'))",
  "aggregate('trees', 'max', d)",
  "attribute(get_feature('zones', 'name', t), 'size')",
  "attribute(get_feature('zones', 'size', i), 'name')",
  "get_feature('zones', 'size', i) IS NULL",
  "within($geometry, geometry(get_feature('zones', 'id', 1)))",
  "overlay_intersects('zones')",
  "array_length(overlay_within('zones', name, size > 1))",
  "overlay_intersects('zones', name, filter:=id = 2)[0]",
].map((text) => ['trees', text]);
const OF_SHAPES = [
  '$area',
  '$length',
  '$perimeter',
  '$x',
  'area($geometry)',
  'length($geometry)',
  'perimeter($geometry)',
  'x($geometry)',
  'y_max($geometry) - x_min($geometry)',
  'x(point_on_surface($geometry))',
  "overlay_contains('trees')",
  'area(intersection($geometry, buffer(make_point(700100, 6600000), 30, 2)))',
].flatMap((text) => [
  ['zones', text],
  ['paths', text],
]);
const generated = [...new Set(fc.sample(expression, { seed, numRuns, unbiased: true }))].map((text) => ['trees', text]);

function tableOf(name) {
  const columns = Object.entries(layers[name].fields).map(([field, baseType]) => ({ name: field, baseType }));
  const geometry = { column: { name: 'geom', baseType: 'geometry' }, srid: 2154 };
  return { sql: name, columns, featureKeys: columns.slice(0, 1), geometry };
}

async function inSql(name, text) {
  const layer = (other) => ({ table: tableOf(other) });
  const compiled = compileExpression(text, { row: rowOf(tableOf(name), 'o'), variables, measures, layer });
  if (compiled.reason) return { reason: inEnglish(compiled.reason) };
  const value = compiled.type === 'datetime' ? `${compiled.sql}::timestamp` : compiled.sql;
  const query = `SELECT to_json(${value}) AS value FROM ${name} o ORDER BY id`;
  const values = await site.database
    .transaction({}, async (transaction) => {
      await transaction.script("SET LOCAL TimeZone = 'UTC'; SET LOCAL jit = off");
      return (await transaction.query(query)).rows.map((found) => found.value);
    })
    .catch((error) => error.message);
  return { values, type: compiled.type };
}

/** Where a result's type differs from row to row, ours is the one type that holds them all. */
function isSame(ours, theirs) {
  if (ours === null || theirs === null) return ours === theirs;
  if (Array.isArray(ours)) return ours.length === theirs.length && ours.every((item, at) => isSame(item, theirs[at]));
  if (typeof ours !== 'string') return typeof theirs !== 'string' && Math.abs(ours - theirs) <= 1e-9 * Math.abs(theirs);
  if (typeof theirs === 'number') return Number(ours) === theirs;
  return [String(theirs), `${theirs}T00:00:00`, `${theirs}.000`].includes(ours);
}

describe.skipIf(!hasQgis)('expressions give in SQL what they give in QGIS', () => {
  const inQgis = new Map();

  beforeAll(async () => {
    for (const [name, { fields, rows }] of Object.entries(layers)) {
      const columns = Object.entries(fields).map((field) => field.join(' '));
      await site.script(`CREATE TABLE ${name} (${columns.join()}, geom geometry)`);
      const records = rows.map((values) => ({ ...values, geom: values.geom && `SRID=2154;${values.geom}` }));
      await site.rows(`INSERT INTO ${name} SELECT * FROM json_populate_recordset(NULL::${name}, $1)`, [
        JSON.stringify(records),
      ]);
    }
    const expressions = [...WRITTEN, ...OF_SHAPES, ...generated];
    const output = execFileSync(PYTHON, [packagePath('test/fixtures/evaluate_expressions.py')], {
      input: JSON.stringify({ layers, variables, measures, expressions }),
      env: { ...process.env, QT_QPA_PLATFORM: 'offscreen', TZ: 'UTC' },
      stdio: 'pipe',
      maxBuffer: 2 ** 28,
    });
    for (const [at, results] of JSON.parse(output.toString()).entries()) inQgis.set(expressions[at], results);
  }, 120_000);

  async function outcomeOf(cases) {
    const refused = [];
    const differences = [];
    for (const entry of cases) {
      const [name, text] = entry;
      const { values, reason } = await inSql(name, text);
      const theirs = inQgis.get(entry);
      // A part such as to_int('a') makes QGIS fail on every row, and us only on those that reach it. The docs say so.
      if (theirs === 'a constant part fails') refused.push(`${text}: ${theirs}`);
      else if (reason) refused.push(`${text}: ${reason}`);
      else if (!Array.isArray(values) || !Array.isArray(theirs))
        differences.push(JSON.stringify({ text, values, theirs }));
      else {
        const at = values.findIndex((value, index) => !isSame(value, theirs[index]));
        if (at >= 0)
          differences.push(JSON.stringify({ text, ours: values[at], theirs: theirs[at], row: layers[name].rows[at] }));
      }
    }
    return { refused, differences };
  }

  test('known quirks, other layers and measures', async () => {
    expect(await outcomeOf([...WRITTEN, ...OF_SHAPES])).toEqual({ refused: [], differences: [] });
  });

  test('generated expressions', async () => {
    const { refused, differences } = await outcomeOf(generated);

    expect(differences).toEqual([]);
    expect(refused.length).toBeLessThan(generated.length * 0.25);
  }, 300_000);
});

test('a feature of another layer is found through its index', async () => {
  await site.script('CREATE TABLE species (id int4 PRIMARY KEY, name text); CREATE TABLE seen (species int4)');
  const table = (sql, ...columns) => ({
    sql,
    columns: columns.map(([name, baseType]) => ({ name, baseType })),
    featureKeys: [],
  });
  const { sql } = compileExpression("attribute(get_feature('species', 'id', species), 'name')", {
    row: rowOf(table('seen', ['species', 'int4']), 'o'),
    layer: () => ({ table: table('species', ['id', 'int4'], ['name', 'text']) }),
  });
  expect((await site.column(`EXPLAIN SELECT ${sql} FROM seen o`)).join()).toContain('species_pkey');
});
