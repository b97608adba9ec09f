// A generated layer, written by the system's ogr2ogr, imports equal to its source, as far as each format can hold it.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { filesAround, hasOgr2ogr, packed, written } from './support/gis.ts';
import { postgresUrl } from './support/needs.ts';
import { useSite } from './support/site.ts';

const site = useSite();

const COLUMNS = {
  n: ['Integer', 'integer'],
  label: ['String', 'text'],
  big: ['Integer64', 'bigint'],
  size: ['Real', 'float8'],
  day: ['Date', 'date'],
  seen: ['DateTime', 'timestamptz'],
};
const ALL = Object.keys(COLUMNS);
const SHAPES = ['POINT', 'POINTZ', 'LINESTRING', 'MULTILINESTRING', 'POLYGON', 'MULTIPOLYGON', 'MULTIPOINT'];
// MapInfo has no Z, and its writer splits a multipoint into several features.
const MAPINFO_SHAPES = SHAPES.filter((shape) => !['POINTZ', 'MULTIPOINT'].includes(shape));

/** `error`: how far the writer moves a coordinate. `digits`: how many it keeps of a number. */
const FORMATS = [
  { name: 'layer.gpkg', format: 'gpkg', shapes: [...SHAPES, 'LINESTRINGZM', 'POINTM'] },
  { name: 'layer.fgb', format: 'flatgeobuf', shapes: [...SHAPES, 'LINESTRINGZM'] },
  {
    name: 'layer.shp',
    format: 'shapefile',
    shapes: [...SHAPES, 'POINTM'],
    fields: ['n', 'label', 'big', 'size', 'day'],
    digits: 14,
    args: ['-lco', 'ENCODING=UTF-8'],
  },
  {
    name: 'layer.gdb',
    format: 'filegdb',
    fields: ['n', 'label', 'size', 'day', 'seen'],
    error: 1e-4,
    args: ['-f', 'OpenFileGDB'],
  },
  {
    name: 'layer.tab',
    format: 'mapinfo',
    shapes: MAPINFO_SHAPES,
    fields: ['n', 'label', 'size', 'day'],
    hasNulls: false,
    error: 0.02,
    args: ['-lco', 'ENCODING=CP1252'],
  },
  {
    name: 'layer.mif',
    format: 'mapinfo',
    shapes: MAPINFO_SHAPES,
    fields: ['n', 'label', 'size', 'day'],
    hasNulls: false,
    digits: 14,
    error: 1e-7,
    args: ['-lco', 'ENCODING=CP1252'],
  },
  {
    name: 'layer.dxf',
    format: 'dxf',
    shapes: ['POINT', 'POINTZ', 'LINESTRING', 'POLYGON'],
    fields: [],
    error: 1e-7,
    settings: { source_srid: 2154 },
  },
  {
    name: 'layer.kml',
    format: 'kml',
    srid: 4326,
    fields: ['n', 'label', 'size', 'day', 'seen'],
    digits: 14,
    error: 1e-12,
    args: ['-f', 'KML'],
  },
  {
    name: 'layer.kmz',
    format: 'kml',
    srid: 4326,
    fields: ['n', 'label', 'size', 'day'],
    digits: 14,
    error: 1e-12,
    args: ['-f', 'LIBKML'],
  },
  {
    name: 'layer.gpx',
    format: 'gpx',
    srid: 4326,
    shapes: ['POINT', 'LINESTRING', 'MULTILINESTRING'],
    fields: ['n', 'label', 'size', 'day', 'seen'],
    digits: 14,
    error: 1e-12,
    args: ['-dsco', 'GPX_USE_EXTENSIONS=YES'],
  },
  {
    name: 'layer.geojsonl',
    format: 'geojsonl',
    srid: 4326,
    digits: 14,
    error: 1e-12,
    args: ['-lco', 'COORDINATE_PRECISION=15'],
  },
  { name: 'layer.ods', format: 'ods', shapes: [undefined], fields: ['n', 'label', 'big', 'size', 'day'], digits: 14 },
];

const fraction = fc.integer({ min: 1, max: 2 ** 30 }).map((count) => count / (2 ** 30 + 7));
// In a File Geodatabase, GDAL cannot tell the last second of 1969 from the first of 1970.
const instant = fc
  .integer({ min: -2e9, max: 4e9 })
  .filter((seconds) => seconds !== -1)
  .map((seconds) => new Date(seconds * 1000).toISOString());
const feature = fc.record({
  label: fc.stringMatching(/^[A-Zé][a-zèœ0-9 ,;'<&"]{0,12}[a-zç]$/),
  big: fc.bigInt({ min: -(2n ** 63n) + 1n, max: 2n ** 63n - 1n }).map(String),
  size: fraction.map((share) => share * 900 + 1),
  day: instant.map((text) => text.slice(0, 10)),
  seen: instant,
  place: fc.tuple(fraction, fraction),
  empty: fc.subarray(['big', 'size', 'day', 'seen'], { maxLength: 2 }),
});

function wktOf(shape, srid, [east, north], n) {
  const [x, y, unit] = srid === 4326 ? [3 + east, 43 + north, 1e-3] : [7e5 + east * 1e5, 63e5 + north * 1e5, 100];
  const [, type, dimensions] = /^(.*?)(ZM|Z|M)?$/.exec(shape);
  const more = [...(dimensions ?? '')].map((_, at) => ` ${n + at + 1.5}`).join('');
  const path = (...steps) => `(${steps.map(([dx, dy]) => `${x + dx * unit} ${y + dy * unit}${more}`)})`;
  const ring = (from, to) => path([from, from], [from, to], [to, to], [to, from], [from, from]);
  const bodies = {
    POINT: path([0, 0]),
    MULTIPOINT: `(${path([0, 0])},${path([1, 1])})`,
    LINESTRING: path([0, 0], [1, 2], [3, 1]),
    MULTILINESTRING: `(${path([0, 0], [1, 2])},${path([4, 4], [5, 6], [7, 7])})`,
    POLYGON: `(${ring(0, 3)},${ring(1, 2)})`,
    MULTIPOLYGON: `((${ring(0, 3)},${ring(1, 2)}),(${ring(5, 6)}))`,
  };
  return `${type} ${dimensions ?? ''}${bodies[type]}`;
}

const quoted = (value) => (value === null ? '' : `"${String(value).replaceAll('"', '""')}"`);

async function roundTrip(kind, shape, features) {
  const { name, srid = 2154, fields = ALL, hasNulls = true, error = 0, digits = 17, args = [] } = kind;
  const rows = features.map(({ place, empty, ...values }, n) => ({
    ...values,
    ...(hasNulls && n > 0 && Object.fromEntries(empty.map((field) => [field, null]))),
    n: n + 1,
    wkt: shape && wktOf(shape, srid, place, n),
  }));
  // A CSV of one column is not recognised as one.
  const given = [...(fields.length > 0 ? fields : ['n']), ...(shape ? ['wkt'] : [])];
  const path = await written(site, name, {
    csv: [given, ...rows.map((row) => given.map((field) => quoted(row[field])))].join('\n'),
    types: given.map((field) => COLUMNS[field]?.[0] ?? 'WKT').join(),
    args: [...args, ...(shape ? ['-a_srs', `EPSG:${srid}`, '-nlt', shape] : [])],
  });
  const columns = fields.map((field) => `${field} ${COLUMNS[field][1]}`);
  if (shape) columns.push(`geom geometry(${shape}, ${srid})`);
  const layer = await site.importer(['id serial PRIMARY KEY', ...columns].join(), {
    target_fields: fields,
    ...kind.settings,
  });

  const { body } = await layer.import(packed(filesAround(path)));
  expect(body.errors).toBeUndefined();
  expect([body.report.detected.format, body.report.inserted, body.report.violations]).toEqual([
    kind.format,
    rows.length,
    [],
  ]);

  const tests = fields.map((field) =>
    field === 'size'
      ? `(t.size IS NOT DISTINCT FROM s.size OR abs(t.size / s.size - 1) < 1e-${digits})`
      : `t.${field} IS NOT DISTINCT FROM s.${field}`,
  );
  if (shape) {
    const source = `ST_GeomFromText(s.wkt, ${srid})`;
    const beyondPlane = (geometry) =>
      `(SELECT array_agg(ARRAY[round(ST_Z(p.geom)::numeric, 3), ST_M(p.geom)::numeric] ORDER BY path) FROM ST_DumpPoints(${geometry}) p)`;
    tests.push(`ST_NPoints(t.geom) = ST_NPoints(${source})`, `${beyondPlane('t.geom')} = ${beyondPlane(source)}`);
    // Some formats turn a ring around, so the points are compared as sets.
    tests.push(
      `ST_HausdorffDistance(ST_Points(t.geom), ST_Points(${source})) <= ${error}`,
      `abs(ST_Area(t.geom) - ST_Area(${source})) <= ST_Area(${source}) / 100`,
    );
  }
  const record = [...Object.entries(COLUMNS).map(([field, [, type]]) => `${field} ${type}`), 'wkt text'];
  const differing = await site.rows(
    `SELECT s.*, t::text AS stored FROM json_to_recordset($1) s(${record}) LEFT JOIN ${layer.table} t ON ${fields.includes('n') ? 't.n' : 't.id'} = s.n
     WHERE (${tests.join(' AND ')}) IS NOT TRUE`,
    [JSON.stringify(rows)],
  );
  expect(differing).toEqual([]);
}

describe.runIf(hasOgr2ogr).each(FORMATS)('$name', (kind) => {
  // The embedded database is slow, and reading does not depend on the database.
  const shapes = (kind.shapes ?? SHAPES).slice(0, postgresUrl ? undefined : 1);
  test.each(shapes)('with %s imports equal to its source', async (shape) => {
    const seed = Number(process.env.QGS_ACTIONS_TEST_SEED ?? 14) + (shape?.length ?? 0);
    const layer = fc.array(feature, { minLength: 8, maxLength: 20 });
    await fc.assert(
      fc.asyncProperty(layer, (features) => roundTrip(kind, shape, features)),
      { seed, numRuns: 1, endOnFailure: true },
    );
  });
});
