// The traps of each GIS format: layers, CRS, code pages, cut names and curves.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { broken } from './support/client.ts';
import { filesAround, hasOgr2ogr, ods, written, zipOf } from './support/gis.ts';
import { useSite } from './support/site.ts';
import { workbook } from './support/workbook.ts';

const site = useSite();

const table = (type, columns = 'name text', settings = {}) =>
  site.importer(`id serial PRIMARY KEY, ${columns}${type && `, geom geometry(${type})`}`, {
    target_fields: columns.split(', ').map((column) => column.split(' ')[0]),
    ...settings,
  });
const codes = (answer) => answer.body.report?.violations.map(({ code }) => code) ?? answer.body.errors;
const question = ({ status, body }) => [status, body.errors?.settings, body.errors?.choices];
const LAMBERT = ['-a_srs', 'EPSG:2154'];
const OAK = 'name,wkt\nChêne,POINT(770000.25 6280000.5)';

describe.runIf(hasOgr2ogr)('a shapefile', () => {
  const shapefile = async (csv = OAK, args = [], types) =>
    filesAround(await written(site, 'trees.shp', { csv, types, args: [...LAMBERT, ...args] }));
  const without = (files, name) => Object.fromEntries(Object.entries(files).filter(([other]) => other !== name));

  test('is found among folders and litter, and its ESRI .prj is honoured', async () => {
    const files = Object.entries(await shapefile()).flatMap(([name, bytes]) => [
      [`Livraison/été/${name.toUpperCase()}`, bytes],
      [`__MACOSX/Livraison/été/._${name}`, 'litter'],
    ]);
    const trees = await table('Point, 4326');
    const answer = await trees.import(
      zipOf({ ...Object.fromEntries(files), 'read me.txt': 'Hello', 'plan.pdf': '%PDF-1' }),
    );
    expect(answer.body.report.detected).toMatchObject({ format: 'shapefile', archive: 'zip', source_srid: 2154 });
    const [expected] = await site.column(
      "SELECT ST_AsText(ST_Transform('SRID=2154;POINT(770000.25 6280000.5)'::geometry, 4326))",
    );
    expect(await trees.stored('name, ST_AsText(geom) AS place')).toEqual([{ name: 'Chêne', place: expected }]);
  });

  test('asks for a missing or unknown CRS, and keeps its own against source_srid', async () => {
    const files = await shapefile();
    const trees = await table('Point, 2154');
    const odd = files['trees.prj']
      .toString()
      .replace('700000', '712345')
      .replace(/RGF_1993_Lambert_93/, 'Site_grid');
    const bare = zipOf(without(files, 'trees.prj'));
    expect(question(await trees.import(bare))).toEqual([400, ['source_srid'], undefined]);
    expect((await trees.import(zipOf({ ...files, 'trees.prj': odd }))).body.errors.detail).toMatch(
      /Site_grid.*source_srid/,
    );
    expect(codes(await trees.validate(bare, { source_srid: 2154 }))).toEqual([]);
    expect(codes(await trees.validate(zipOf(files), { source_srid: 2154 }))).toEqual([]);
    expect(codes(await trees.import(zipOf(files), { source_srid: 3857 }))).toEqual(['contradicted_crs']);
    expect(await trees.values('ST_AsText(geom)')).toEqual(['POINT(770000.25 6280000.5)']);
  });

  test('takes its code page from the setting, a .cpg, a .cst or the language byte, or else judges it', async () => {
    const files = without(await shapefile('name,wkt\nPLACEHOLDERPLACEHOLDER,POINT(770000 6280000)'), 'trees.cpg');
    const trees = await table('Point, 2154');
    async function read(text, encoding, { language = 0, beside = {}, fields } = {}) {
      const dbf = Buffer.from(files['trees.dbf']);
      dbf[29] = language;
      dbf.write(iconv.encode(text, encoding).toString('latin1').padEnd(22), dbf.indexOf('PLACE'), 'latin1');
      const { body } = await trees.validate(zipOf({ ...files, 'trees.dbf': dbf, ...beside }), fields);
      return body.features?.[0].properties.name ?? body.errors.choices.encoding[0];
    }
    expect([
      await read('Plzeň', 'cp852', { language: 3, beside: { 'trees.cpg': '1252' }, fields: { encoding: 'cp852' } }),
      await read('Plzeň', 'windows-1250', { language: 3, beside: { 'trees.cpg': 'ANSI 1250\r\n' } }),
      await read('Plzeň', 'iso-8859-2', { beside: { 'trees.cst': 'ISO-8859-2' } }),
      await read('Plzeň', 'cp852', { language: 100 }),
      await read('Plzeň', 'utf-8', { language: 87 }),
      await read('cœur d’été', 'windows-1252', { language: 87 }),
      await read('Берёза белая', 'windows-1251'),
    ]).toEqual([...Array(5).fill('Plzeň'), 'cœur d’été', 'windows-1251']);
  });

  test('has a cut name matched only when one field fits, and says so', async () => {
    const one = zipOf(await shapefile('circumference,wkt\n120,POINT(770000 6280000)'));
    const trees = await table('Point, 2154', 'circumference int');
    expect([codes(await trees.import(one)), await trees.values('circumference')]).toEqual([['cut_name'], [120]]);
    const ambiguous = await table('Point, 2154', 'circumference_cm int, circumference_in int');
    expect(codes(await ambiguous.import(one))).toEqual(['missing_column', 'missing_column', 'doubtful_name']);
    const two = zipOf(await shapefile('circumference_old,circumference,wkt\n90,120,POINT(770000 6280000)'));
    expect(codes(await trees.validate(two))).toEqual(['missing_column', 'doubtful_name']);
    expect(codes(await trees.validate(two, { columns: { circumference: 'circumfe_1' } }))).toEqual([]);
  });

  test('keeps decimals as they were meant, and names the files that it lacks', async () => {
    const files = await shapefile('height,wkt\n25.1,POINT(770000 6280000)', [], 'Real,WKT');
    const trees = await table('Point, 2154', 'height numeric');
    expect((await trees.import(files['trees.shp'])).body.errors.detail).toContain('.shx, .dbf');
    expect((await trees.import(zipOf(without(files, 'trees.dbf')))).body.errors.detail).toContain('its file .dbf');
    await trees.import(zipOf(files));
    expect(await trees.values('height::text')).toEqual(['25.1']);
  });
});

describe.runIf(hasOgr2ogr)('a GeoPackage', () => {
  async function geoPackage(layers, args = LAMBERT) {
    let into;
    for (const [name, csv] of Object.entries(layers)) {
      const more = [...args, '-nln', name, ...(into ? ['-update'] : [])];
      into = await written(site, 'survey.gpkg', { csv, into, args: more });
    }
    return readFileSync(into);
  }

  test('gives the layer with the expected fields, or a list to choose from', async () => {
    const file = await geoPackage({
      layer_styles: 'name,styleQML\ndefault,<qgis/>',
      benches: 'colour,wkt\nred,POINT(770000 6280000)',
      trees: OAK,
      'old "trees"': 'name,age,wkt\nOrme,90,POINT(770001 6280001)',
    });
    const choices = { source_layer: ['benches', 'old "trees"', 'trees'] };
    const sorted = (answer) => [answer.status, { source_layer: answer.body.errors.choices.source_layer.sort() }];
    const trees = await table('Point, 2154');
    expect(sorted(await trees.import(file))).toEqual([400, choices]);
    expect(sorted(await trees.import(file, { source_layer: 'shrubs' }))).toEqual([400, choices]);
    await trees.import(file, { source_layer: 'Trees' });
    expect(await trees.values('name')).toEqual(['Chêne']);

    const aged = await table('Point, 2154', 'fid int, name text, age int');
    const answer = await aged.import(file);
    expect([answer.body.report.detected.source_layer, codes(answer)]).toEqual(['old "trees"', ['other_layers']]);
    expect(await aged.stored('fid, name, age')).toEqual([{ fid: 1, name: 'Orme', age: 90 }]);
  });

  test('keeps each feature’s own Z, and reports one without a geometry', async () => {
    const file = await geoPackage({ trees: 'name,wkt\na,\nb,POINT(770000 6280000)\nc,POINT Z(770001 6280001 12.5)' });
    const trees = await table('Point, 2154');
    const answer = await trees.import(file);
    expect(broken(answer)).toMatchObject({
      missing_coordinates: ['1'],
      dimension_dropped: expect.arrayContaining(['3']),
    });
    const link = answer.body.links.find(({ rel }) => rel === 'rejected-rows');
    expect((await site.request(link.href)).text).toMatch(/\n1,.*,1,a,\r\n$/);
  });

  test('has curves converted for a straight layer, and kept for a curved one', async () => {
    const arc =
      'CURVEPOLYGON(COMPOUNDCURVE(CIRCULARSTRING(770000 6280000,770010 6280010,770020 6280000),(770020 6280000,770000 6280000)))';
    const file = await geoPackage({ ponds: `name,wkt\na,"${arc}"` });
    const straight = await table('MultiPolygon, 2154');
    const curved = await table('CurvePolygon, 2154');
    expect([codes(await straight.import(file)), codes(await curved.import(file))]).toEqual([['curve_converted'], []]);
    expect([await straight.values('round(ST_Area(geom))::int'), await curved.values('ST_AsText(geom)')]).toEqual([
      [157],
      [arc],
    ]);
  });

  test('has a multi shape of one part taken by a layer of single shapes', async () => {
    const csv = 'name,wkt\none,"MULTIPOINT((770000 6280000))"\ntwo,"MULTIPOINT((770000 6280000),(770001 6280001))"';
    const trees = await table('Point, 2154');
    expect(broken(await trees.validate(await geoPackage({ trees: csv })))).toEqual({ wrong_geometry_type: ['2'] });
  });

  test('in a compound CRS is read by its horizontal part, and without a CRS is a question', async () => {
    const trees = await table('Point, 2154');
    const compound = await trees.validate(await geoPackage({ trees: OAK }, ['-a_srs', 'EPSG:5698']));
    expect(compound.body.report.detected.source_srid).toBe(2154);
    expect(question(await trees.validate(await geoPackage({ trees: OAK }, [])))).toEqual([
      400,
      ['source_srid'],
      undefined,
    ]);
  });

  test('has a text among its real numbers reported, not read as 0', async () => {
    const path = await written(site, 'trees.gpkg', { csv: 'height,alive\n1.5,1\n2,0', types: 'Real,Integer(Boolean)' });
    execFileSync('ogrinfo', ['-q', path, '-sql', "UPDATE trees SET height = 'tall', alive = 'maybe' WHERE fid = 2"]);
    const trees = await table('', 'height real, alive boolean');
    expect(broken(await trees.import(readFileSync(path)))).toEqual({ invalid_number: ['2'], invalid_boolean: ['2'] });
  });

  test('has a date that does not exist reported, not emptied', async () => {
    const path = await written(site, 'trees.gpkg', { csv: 'planted,n\n2024-03-04,1', types: 'Date,Integer' });
    const file = readFileSync(path);
    file.write('2024-33-04', file.indexOf('2024-03-04'));
    expect(broken(await (await table('', 'planted date')).import(file))).toEqual({ invalid_date: ['1'] });
  });
});

test.runIf(hasOgr2ogr).each([
  ['trees.tab', 4326, 'POINT(3.87 43.61)'],
  ['trees.tab', 25832, 'POINT(500000 5400000)'],
  ['trees.mif', 27700, 'POINT(400000 300000)'],
  ['trees.mif', 32631, 'POINT(500000 4800000)'],
])('%s in EPSG:%i, which MapInfo does not name, is recognised by its definition', async (name, srid, wkt) => {
  const path = await written(site, name, { csv: `name,wkt\na,${wkt}`, args: ['-a_srs', `EPSG:${srid}`] });
  const { body } = await (await table('Point, 4326')).validate(zipOf(filesAround(path)));
  expect(body.errors ?? [body.report.status, body.report.detected.source_srid]).toEqual(['valid', srid]);
});

test.runIf(hasOgr2ogr)('a DXF gives the whole drawing, or one of its layers', async () => {
  const csv = `Layer,wkt\nl'arbre,POINT(770000 6280000)\nfence,"LINESTRING(770000 6280000,770001 6280001)"`;
  const file = readFileSync(await written(site, 'plan.dxf', { csv }));
  const trees = await table('Point, 2154', 'layer text');
  expect(question(await trees.import(file))).toEqual([400, ['source_srid'], undefined]);
  const whole = await trees.import(file, { source_srid: 2154 });
  expect([broken(whole), whole.body.report.detected.source_layers.length]).toEqual([{ wrong_geometry_type: ['2'] }, 3]);
  await trees.import(file, { source_srid: 2154, source_layer: whole.body.report.detected.source_layers[1] });
  expect(await trees.values('ST_AsText(geom)')).toEqual(['POINT(770000 6280000)']);
});

describe('a KML', () => {
  const kml = (body) =>
    `<?xml version="1.0"?><!-- <gpx> --><kml xmlns="http://www.opengis.net/kml/2.2"><Document>${body}</Document></kml>`;
  const placemark = (name, shape, data = '') =>
    `<Placemark><name>${name}</name><ExtendedData>${data}</ExtendedData>${shape}</Placemark>`;
  const point = (coordinates) => `<Point><coordinates>${coordinates}</coordinates></Point>`;

  test('gives the fields of all its placemarks, and a Z of 0 on everything is no Z', async () => {
    const file = kml(
      placemark(
        'a',
        point('3.87,43.61,0'),
        '<Data name="code"><displayName>Code</displayName><value>007</value></Data>',
      ) +
        placemark(
          '<![CDATA[b & c]]>',
          point('\n 3.88, 43.62 \n'),
          '<SchemaData><SimpleData name="age">12</SimpleData></SchemaData>',
        ),
    );
    const trees = await table('Point, 4326', 'name text, code text, age int');
    expect(codes(await trees.import(zipOf({ 'doc.kml': file, 'files/icon.png': 'x' })))).toEqual([]);
    expect(await trees.stored(`name, code, age, ST_AsText(geom) AS place`)).toEqual([
      { name: 'a', code: '007', age: null, place: 'POINT(3.87 43.61)' },
      { name: 'b & c', code: null, age: 12, place: 'POINT(3.88 43.62)' },
    ]);
  });

  test('has its folders as layers, and one more for all of them', async () => {
    const folder = (name, coordinates) => `<Folder><name>${name}</name>${placemark(name, point(coordinates))}</Folder>`;
    const file = kml(
      folder('North', '3.87,43.61,57.5') + folder('South', '3.87,43.51') + folder('South', '3.87,43.41'),
    );
    const trees = await table('PointZ, 4326');
    expect(question(await trees.import(file))[2]).toEqual({ source_layer: ['North', 'South', 'South (2)', '(all)'] });
    await trees.import(file, { source_layer: '(all)' });
    expect(await trees.values('ST_Z(geom)')).toEqual([57.5, 0, 0]);
  });

  test('has coordinates with decimal commas refused', async () => {
    const trees = await table('Point, 4326');
    expect(broken(await trees.import(kml(placemark('a', point('3,87,43,61')))))).toEqual({ invalid_wkt: ['1'] });
  });
});

test('a GPX gives every segment of a track, and the layer that fits the table', async () => {
  const points = (...places) =>
    places.map(([lon, lat]) => `<trkpt lon="${lon}" lat="${lat}"><ele>5</ele></trkpt>`).join('');
  const file = iconv.encode(
    `<?xml version="1.0" encoding="ISO-8859-1"?><gpx version="1.1"><metadata><name>Walk</name></metadata>
    <wpt lon="3.1" lat="43.1"><name>Chêne</name><extensions><x:code>007</x:code></extensions></wpt>
    <trk><name>Path</name><trkseg>${points([3, 43], [3.1, 43])}</trkseg><trkseg/><trkseg>${points([3.2, 43], [3.3, 43.1])}</trkseg></trk></gpx>`,
    'latin1',
  );
  const paths = await table('MultiLineStringZ, 4326');
  const trees = await table('Point, 4326', 'name text, code text');
  const fixes = await table('PointZ, 4326', 'track_name text', { source_layer: 'track_points' });
  for (const layer of [paths, trees, fixes]) expect(codes(await layer.import(file))).toEqual([]);
  expect([
    await paths.values('ST_AsText(geom)'),
    await trees.stored('name, code'),
    await fixes.values('track_name'),
  ]).toEqual([
    ['MULTILINESTRING Z ((3 43 5,3.1 43 5),(3.2 43 5,3.3 43.1 5))'],
    [{ name: 'Chêne', code: '007' }],
    Array(4).fill('Path'),
  ]);
});

test('an ODS has its counted neighbours spelt out, and its padding passed over', async () => {
  const text = (value, more = '') =>
    `<table:table-cell office:value-type="string" ${more}><text:p>${value}</text:p></table:table-cell>`;
  const number = (value, shown, more = '') =>
    `<table:table-cell office:value-type="float" office:value="${value}" ${more}><text:p>${shown}</text:p></table:table-cell>`;
  const padding = '<table:table-cell table:number-columns-repeated="16380"/>';
  const row = (cells, count = 1) =>
    `<table:table-row table:number-rows-repeated="${count}">${cells}${padding}</table:table-row>`;
  const noted =
    '<table:table-cell table:number-rows-spanned="2"><office:annotation><text:p>note</text:p></office:annotation><text:p>a<text:s text:c="2"/>b</text:p><text:p>c</text:p></table:table-cell>';
  const file = ods(
    `<table:table table:name="Notes">${row(text('Hello'))}</table:table><table:table table:name="Trees">` +
      row(text('name') + text('low') + text('high') + text('code')) +
      row(text('twin') + number(1.234, '1,2', 'table:number-columns-repeated="2"') + number(7, '007'), 2) +
      row('', 5) +
      row(noted + number(2, '2')) +
      row(`<table:covered-table-cell/>${number(3, '3')}`) +
      `${row('', 1_048_000)}</table:table>`,
  );
  const trees = await table('', 'name text, low real, high real, code text');
  const { body } = await trees.import(file);
  expect([body.report.detected.sheet, body.features.map(({ source }) => source.line)]).toEqual([
    'Trees',
    [2, 3, 9, 10],
  ]);
  expect((await trees.stored('name, low, high, code')).map(Object.values)).toEqual([
    ['twin', 1.234, 1.234, '007'],
    ['twin', 1.234, 1.234, '007'],
    ['a  b\nc', 2, null, null],
    ['a  b\nc', 3, null, null],
  ]);
});

describe('an archive', () => {
  const CSV = 'name\nOak';
  const line = (name) =>
    JSON.stringify({ type: 'Feature', properties: { name }, geometry: null }, null, name === 'Elm' ? 1 : 0);

  test.each([
    ['csv', 'gzip', () => gzipSync(CSV)],
    ['csv', 'zip', () => zipOf({ 'data/export': CSV })],
    ['csv', 'gzip', () => gzipSync(zipOf({ 'trees.csv': CSV, 'benches.csv': 'colour\nred' }))],
    ['xlsx', 'zip', () => zipOf({ 'trees.xlsx': workbook({ Trees: [['name'], ['Oak']] }) })],
    ['geojsonl', 'gzip', () => gzipSync(`${line('Oak')}\r\n\n${line('Ash')}`)],
    ['geojsonl', 'gzip', () => gzipSync(`\x1e${line('Oak')}\n\x1e${line('Elm')}\n`)],
  ])('gives the %s in a %s', async (format, archive, content) => {
    const { body } = await (await table('')).validate(content());
    expect([body.report.detected, body.features[0].properties.name]).toEqual([
      expect.objectContaining({ format, archive }),
      'Oak',
    ]);
  });

  test('asks rather than pass over a file that it cannot read', async () => {
    const file = zipOf({ '2023/trees.csv': CSV, '2024/trees.csv': 'name\n\0\0' });
    const trees = await table('');
    expect(question(await trees.import(file))[2]).toEqual({ source_layer: ['2023/trees.csv', '2024/trees.csv'] });
    expect((await trees.import(file, { source_layer: '2024/trees.csv' })).body.errors.detail).toContain('NUL');
    expect((await trees.import(file, { source_layer: '2023/trees' })).status).toBe(200);
  });
});

test.each([
  ['.xls', '\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1'],
  ['a PDF', '%PDF-1.7'],
  ['a picture', '\x89PNG\r\n'],
  ['a raster', 'II*\0'],
  ['DWG', 'AC1032\0\0'],
  ['7z', '7z\xbc\xaf\x27\x1c'],
  ['tar', `${'trees.csv'.padEnd(257, '\0')}ustar\0`],
  ['not a GeoPackage', 'SQLite format 3\0'],
  ['XML or HTML', '<?xml version="1.0"?><OGRVRTDataSource/>'],
])('what is not read is named, with the way out: %s', async (name, start) => {
  const trees = await table('');
  const bytes = Buffer.from(start, 'latin1');
  for (const file of [bytes, gzipSync(bytes)]) {
    const { status, body } = await trees.import(file);
    expect([status, body.errors.detail]).toEqual([400, expect.stringMatching(`${name}.*CSV.*GeoPackage`)]);
  }
});
