import { describe, expect, test } from 'vitest';
import { collection, crs, flagged, NAMES, POINT, violation } from './support/reading.ts';
import { useSite } from './support/site.ts';

const site = useSite();
const WKT = 'ST_AsText(geom, 6)';
const withGeometry = (type) => `id serial PRIMARY KEY, name text, geom geometry(${type})`;

test.each([
  [4326, 'name,x,y\na,0,0.0'],
  [2154, 'name,x,y\na,0,0'],
  [3857, 'name,wkt\na,POINT(0 0)'],
])('a position at 0, 0 in EPSG:%i is an error until it is accepted', async (srid, file) => {
  const places = await site.importer(withGeometry(`Point, ${srid}`), { ...NAMES, source_srid: srid });
  const refused = await places.import(file);
  expect(flagged(refused)).toEqual({ 'error zero_position': [2] });
  expect(violation(refused, 'zero_position')).toMatchObject({
    settings: ['accept'],
    choices: { accept: ['zero_position'] },
  });
  expect(flagged(await places.import(file, { accept: 'zero_position' }))).toMatchObject({
    'warning zero_position': [2],
  });
  expect(await places.values(WKT)).toEqual(['POINT(0 0)']);
});

describe('two geometries in a row', () => {
  const differing = 'name,wkt,x,y\na,POINT(1 2),5,45\nb,POINT(5.0004 45),5.0001,45';

  test('are a question where they differ, which either setting answers', async () => {
    const places = await site.importer(POINT, NAMES);
    const asked = await places.import(differing);
    expect(flagged(asked)).toEqual({ 'error two_geometries': [2, 3] });
    expect(violation(asked, 'two_geometries').label).toContain('"geometry_source"');
    await places.import(differing, { columns: { wkt: 'wkt' } });
    expect(await places.values(WKT)).toEqual(['POINT(1 2)', 'POINT(5.0004 45)']);
    const byAxes = await site.importer(POINT, { ...NAMES, geometry_source: 'lonlat' });
    expect(flagged(await byAxes.import(differing))).toEqual({});
  });

  test('pass in silence where they agree, or where the table cannot take the second', async () => {
    const places = await site.importer(POINT, NAMES);
    const rows = [
      'a,POINT(3.871234567 43.611234567),3.87123,43.61123',
      'b,SRID=2154;POINT(700000 6600000),3,46.5',
      'c,"POLYGON((0 0,9 0,9 9,0 0))",6,3',
      'd,,5,45',
    ];
    expect(flagged(await places.import(`name,wkt,x,y\n${rows.join('\n')}`))).toEqual({});
    expect(await site.count(places.table)).toBe(4);
  });
});

test('a pair is read in the order that its mapping says, and a header that says otherwise is a warning', async () => {
  const places = await site.importer(POINT, NAMES);
  const file = 'name,coordonneesXY\na,"[3.87,43.61]"';
  expect(flagged(await places.validate(file, { columns: { latlon: 'coordonneesXY' } }))).toEqual({
    'warning axis_order': [1],
  });
  expect(flagged(await places.import(file, { columns: { lonlat: 'coordonneesXY' } }))).toEqual({});
  expect(await places.values(WKT)).toEqual(['POINT(3.87 43.61)']);
});

test("ODK's four numbers, and a pair that ends a text, are a position", async () => {
  const places = await site.importer(withGeometry('PointZ, 4326'), { ...NAMES, columns: { latlon: 'gps' } });
  const rows = [
    'a,-1.2921 36.8219 1795.0 4.9',
    'b,"12 High Street\nLeeds (53.8, -1.55)"',
    'c,"Gate: 43.61, 3.87"',
    'd,43 36 49',
  ];
  const answer = await places.import(`name,gps\n${rows.join('\n')}`, { partial: true });
  expect(flagged(answer)).toEqual({ 'error invalid_coordinate': [6], 'warning dimension_added': [3, 5] });
  expect(await places.values(WKT)).toEqual([
    'POINT Z (36.8219 -1.2921 1795)',
    'POINT Z (-1.55 53.8 0)',
    'POINT Z (3.87 43.61 0)',
  ]);
});

test('the text before a pair never takes its sign or its hemisphere', async () => {
  const places = await site.importer(POINT, { ...NAMES, columns: { latlon: 'gps' } });
  const rows = ['a;Gate -43.61, 3.87', 'b;S 43.61, 3.87', 'c;POINT (3.87, 43.61)'];
  const answer = await places.import(`name;gps\n${rows.join('\n')}`, { partial: true });
  expect(flagged(answer)).toEqual({ 'error invalid_coordinate': [4] });
  expect(await places.values(WKT)).toEqual(['POINT(3.87 -43.61)', 'POINT(3.87 -43.61)']);
});

test('a column of Z is read by its name or by its mapping, and is never dropped in silence', async () => {
  const places = await site.importer(withGeometry('PointZ, 4326'), NAMES);
  expect(flagged(await places.import('name,x,y,z\na,3.87,43.61,57.2'))).toEqual({});
  const mapped = { columns: { z: 'alt' }, partial: true };
  const answer = await places.import('name;x;y;alt\nb;3;43;1,5\nc;3;44;high', mapped);
  expect(violation(answer, 'invalid_number').examples).toMatchObject([{ line: 3, column: 'alt', value: 'high' }]);
  expect(await places.values('ST_Z(geom)')).toEqual([57.2, 1.5]);
  const flat = await site.importer(POINT, NAMES);
  expect(flagged(await flat.import('name,x,y,alt\na,3,43,5', mapped))).toEqual({ 'warning dimension_dropped': [2] });
});

test('a key of the action\'s "columns" that nothing reads is a warning', async () => {
  const places = await site.importer(POINT, { ...NAMES, columns: { longitud: 'east' } });
  const answer = await places.import('name,x,y\na,3,43');
  expect(answer.body.report.status).toBe('imported');
  expect(violation(answer, 'unknown_column_key').label).toMatch(/"longitud".*Did you mean "longitude"/);
});

test('longitudes from 180 to 360 are western ones, with a warning', async () => {
  const places = await site.importer(withGeometry('Geometry, 4326'), NAMES);
  const points = await places.import('name,lon,lat\na,181.62,-20.42\nb,361,5', { partial: true });
  expect(flagged(points)).toEqual({ 'error coordinates_out_of_range': [3], 'warning longitude_wrapped': [2] });
  await places.import('name,wkt\nc,"LINESTRING(350.1 10,360 11)"');
  expect(await places.values('ST_AsText(geom, 17)')).toEqual(['POINT(-178.38 -20.42)', 'LINESTRING(-9.9 10,0 11)']);
});

test('the hemisphere O is read once a setting says what it means', async () => {
  const places = await site.importer(POINT, NAMES);
  const file = `name;lon;lat\na;1°30'O;47°15'N`;
  expect(violation(await places.import(file), 'invalid_coordinate').choices).toEqual({
    hemisphere_o: ['west', 'east'],
  });
  await places.import(file, { hemisphere_o: 'west' });
  await places.import(file, { hemisphere_o: 'east' });
  expect(await places.values(WKT)).toEqual(['POINT(-1.5 47.25)', 'POINT(1.5 47.25)']);
});

test('WKB in hex reads back equal, in each form that PostGIS writes', async () => {
  const shapes = [
    'POINT(3.87 43.61)',
    'MULTIPOINT Z (1 2 3,4 5 6)',
    'LINESTRING M (1 2 3,4 5 6)',
    'MULTIPOLYGON ZM (((0 0 1 2,1 0 1 2,1 1 1 2,0 0 1 2)))',
    'GEOMETRYCOLLECTION(POINT(1 2),MULTILINESTRING((1 2,3 4)))',
    'CURVEPOLYGON(COMPOUNDCURVE(CIRCULARSTRING(0 0,1 1,2 0),(2 0,0 0)))',
  ];
  const rows = await site.column(
    `SELECT format('%s %s,%s', at, form, hex) FROM unnest($1::text[]) WITH ORDINALITY AS shape (wkt, at),
       ST_GeomFromText(wkt, 4326) AS geom,
       unnest(ARRAY[geom::text, ST_AsHEXEWKB(geom, 'XDR'), ST_AsBinary(geom)::text]) WITH ORDINALITY AS written (hex, form)
     ORDER BY at, form`,
    [shapes],
  );
  const places = await site.importer('id serial PRIMARY KEY, name text, geom geometry', NAMES);
  const answer = await places.import(`name,geom\n${rows.join('\n')}\ncut,${rows[0].slice(4, -2)}`, { partial: true });
  expect(flagged(answer)).toEqual({ 'error invalid_wkt': [20] });
  const expected = await site.column('SELECT ST_AsText(wkt::geometry) FROM unnest($1::text[]) wkt', [shapes]);
  expect(await places.values('ST_AsText(geom)')).toEqual(expected.flatMap((wkt) => [wkt, wkt, wkt]));
});

test('a "crs" counts on the geometry, on the feature, in a cell, and as the first part of a compound', async () => {
  const places = await site.importer(POINT, NAMES);
  const geometry = (members = '') => `{"type":"Point",${members}"coordinates":[700000,6600000]}`;
  const feature = (name, shape, members = '') =>
    `{"type":"Feature",${members}"properties":{"name":"${name}"},"geometry":${shape}}`;
  const lambert = crs('EPSG:2154');
  await places.import(
    collection([feature('a', geometry(lambert)), feature('b', geometry(), lambert)], crs('EPSG:3857')),
  );
  await places.import(collection([feature('c', geometry())], crs('urn:ogc:def:crs,crs:EPSG::2154,crs:EPSG::5720')));
  await places.import(collection([feature('d', geometry())], crs('urn:ogc:def:crs:EPSG:6.18:2154')));
  await places.import(`name\tgeom\ne\t${geometry(lambert)}`);
  expect(await places.values(WKT)).toEqual(Array(5).fill('POINT(3 46.5)'));
});

test('a curve is converted for a table of straight shapes, with a warning', async () => {
  const ponds = await site.importer(withGeometry('MultiPolygon, 4326'), NAMES);
  const rows = ['a;CURVEPOLYGON(CIRCULARSTRING(1 1,3 1,1 1))', 'b;CIRCULARSTRING(1 1,2 2,3 1)'];
  const answer = await ponds.import(`name;wkt\n${rows.join('\n')}`, { partial: true });
  expect(flagged(answer)).toEqual({ 'error wrong_geometry_type': [3], 'warning curve_converted': [2] });
  expect(await ponds.values('ST_Area(geom)')).toEqual([expect.closeTo(Math.PI, 2)]);
});
