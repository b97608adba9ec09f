import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { broken } from './support/client.ts';
import { HYDRANTS, installHydrants } from './support/hydrants.ts';
import { hasSharedFiles, sharedPath } from './support/needs.ts';
import { useSite } from './support/site.ts';

const site = useSite({ services: { PG_SERVICE: 'default', 'lizmap-import': 'default' } });
const real = (...parts) => readFileSync(sharedPath('real', ...parts));

describe.runIf(hasSharedFiles())('other people’s files', () => {
  test('the fire hydrant project runs unchanged', async () => {
    const project = await installHydrants(site);
    const click = { layerId: HYDRANTS, featureId: 2592251664 };
    const { body } = await project.click('buffer_150', click, {});
    const { layerId } = body.callbacks.find(({ method }) => method === 'select');
    const selected = await site.request(project.path('view/features', { layerId }), {
      json: body.features[0].geometry,
    });
    expect(selected.body.numberMatched).toBe(38);
    expect((await project.click('closest_fire_station', click, {})).body.messages[0].text).toBe('East station, 368 m');
    expect(site.runtime.catalog.get({ repository: 'hydrants', project: 'fire_hydrant_actions' }).diagnostics).toEqual(
      [],
    );
  });

  test('every action file parses, two of them in the old syntax', () => {
    const projects = readdirSync(sharedPath('real/actions')).map((file) => {
      const text = real('actions', file).toString();
      const layers = [...new Set(text.match(/\w+_[\da-f]{8}_\w{27}/g))];
      const { name } = site.addProject({ layers, actions: text });
      const project = site.runtime.catalog.get({ repository: 'main', project: name });
      expect(project.actions).toHaveLength(text.match(/"name"/g).length);
      return project;
    });
    expect(projects.flatMap(({ diagnostics }) => diagnostics.map(({ code }) => code))).toEqual([
      'old_syntax',
      'old_syntax',
    ]);
  });

  test('the import module’s samples give the listed results', async () => {
    cpSync(sharedPath('real/import_module'), join(site.folder, 'projects/module'), { recursive: true });
    const isType = 'lizmap_import_module.import_csv_is_given_type';
    const rules = [
      ['not_null', 'genus', 'genus IS NOT NULL'],
      ['not_null', 'leaf', 'leaf_type IS NOT NULL'],
      ['format', 'integer', `${isType}(height, 'integer')`],
      ['format', 'wkt', `${isType}(wkt, 'wkt')`],
      ['valid', 'height', 'height BETWEEN 1.0 AND 30.0'],
      ['valid', 'kind', "genus IN ('Cupressus', 'Platanus')"],
    ];
    const script = `CREATE SCHEMA demo;
      CREATE TABLE demo.trees (id serial PRIMARY KEY, geom geometry(Point, 4326), height varchar, leaf_type varchar, genus varchar, tree_code text);
      INSERT INTO lizmap_import_module.import_csv_destination_tables
      VALUES (1, 'demo', 'trees', 'module', 'import', '{height, genus, leaf_type, tree_code}', 'lonlat', 'tree_code', '{genus, tree_code}', 'insert');
      INSERT INTO lizmap_import_module.import_csv_field_rules (target_table_schema, target_table_name, criteria_type, code, label, condition)
      VALUES ${rules.map(([type, code, condition]) => `('demo', 'trees', '${type}', '${code}', '${code}', $$${condition}$$)`)}`;
    expect(await site.cli(['sql', site.write('module.sql', script)])).toMatchObject({ code: 0 });
    const send = (name) => site.project('module', 'import').upload('import_csv', real('import_module', name));

    expect(broken(await send('trees_to_import_wrong_format.csv'))).toEqual({
      genus: ['PLA_021'],
      leaf: ['CUP_021', 'CUP_023', 'PLA_026'],
      integer: ['PLA_026'],
      wkt: ['CUP_022', 'PLA_027'],
      height: ['PLA_024'],
      kind: ['PLA_027'],
    });
    expect((await send('trees_to_import_with_no_duplicates.csv')).body.report.inserted).toBe(7);
    const { status, body } = await send('trees_to_import.csv');
    expect([status, body.report.duplicates]).toEqual([
      422,
      { count: 7, ids: [0, 1, 2, 3, 4, 5, 6].map((digit) => `CUP_02${digit}`) },
    ]);
    await site.script(`UPDATE lizmap_import_module.import_csv_destination_tables SET import_type = 'update';
      DELETE FROM lizmap_import_module.import_csv_field_rules WHERE code = 'wkt'`);
    expect((await send('trees_to_update.csv')).body.report.updated).toBe(3);
    expect(await site.count('demo.trees')).toBe(7);
  });

  test('1,010 trees go into EPSG:2154 and come back within a millimetre', async () => {
    const trees = await site.importer('id int PRIMARY KEY, haut_tot real, geom geometry(Point, 2154)', {
      target_fields: ['id', 'haut_tot'],
    });
    const file = real('csv/fr_saint_quentin_trees_plain.csv');
    const { body } = await trees.import(file);
    const metres = parse(file, { columns: true }).map(({ longitude, latitude }, at) => {
      const [x, y] = body.features[at].geometry.coordinates;
      return Math.hypot(x - longitude, y - latitude) * 111_320;
    });
    expect([metres.length, body.numberReturned]).toEqual([1010, 1010]);
    expect(Math.max(...metres)).toBeLessThan(0.001);
    expect(body).toMatchObject({ messages: [{ level: 'success' }], callbacks: [{ method: 'redraw' }] });
  });

  const BANDOL = [5.749815526, 43.140491048];
  test.each([
    ['br_anac_airfields_cp1252_dms', 505, [-67.898056, -9.868333], 'text', { value: 'Nome' }, 'Plácido de Castro'],
    [
      'br_anac_airfields_cp1252_dms',
      505,
      [-67.898056, -9.868333],
      'date',
      { value: 'Validade do Registro', longitude: 'LONGEOPOINT', latitude: 'LATGEOPOINT' },
      '2028-08-23',
    ],
    [
      'br_inmet_stations_decimal_comma',
      567,
      [-38.703333, -17.963056],
      'real',
      { value: 'VL_ALTITUDE', longitude: 'VL_LONGITUDE', latitude: 'VL_LATITUDE' },
      20.93,
    ],
    [
      'ca_weather_stations_title_rows',
      300,
      [-123.28, 48.87],
      'text',
      { value: 'Name', longitude: 'Longitude (Decimal Degrees)', latitude: 'Latitude (Decimal Degrees)' },
      'ACTIVE PASS',
    ],
    ['fr_sncf_stations_latlon_column', 300, BANDOL, 'boolean', { value: 'voyageurs', latlon: 'c_geo' }, true],
    ['fr_sncf_stations_latlon_column', 300, BANDOL, 'boolean', { value: 'fret', wkt: 'geo_shape' }, false],
    [
      'fr_sncf_stations_latlon_column',
      300,
      BANDOL,
      'int',
      { value: 'code_uic', longitude: 'x_l93', latitude: 'y_l93' },
      87755223,
    ],
    ['us_nyc_subway_wkt_bom', 470, [-74.000308, 40.732255], 'text', { value: 'LINE' }, 'B-D-F-M'],
    ['fr_carpool_stops_leading_zeros', 300, [5.34272, 45.954232], 'text', { value: 'insee' }, '01004'],
  ])('%s gives %i rows', async (name, rows, position, type, columns, value) => {
    const table = await site.importer(`id serial PRIMARY KEY, value ${type}, geom geometry(Point, 4326)`, {
      target_fields: ['value'],
    });
    const { body } = await table.import(real(`csv/${name}.csv`), {
      columns,
      source_srid: columns.latitude === 'y_l93' ? 2154 : 4326,
    });
    expect([body.errors?.detail, await site.count(table.table)]).toEqual([undefined, rows]);
    expect(body.features[0]).toMatchObject({
      properties: { value },
      geometry: { coordinates: position.map((degrees) => expect.closeTo(degrees, 5)) },
    });
  });

  test('shifted columns and packed coordinates are never stored', async () => {
    const table = await site.importer('id serial PRIMARY KEY, geom geometry(Point, 4326)', { target_fields: [] });
    const shifted = await table.import(real('csv/br_inmet_rs_shifted_columns.csv'), {
      columns: { longitude: 'VL_LONGITUDE', latitude: 'VL_LATITUDE' },
    });
    expect(shifted.body.report.violations[0].examples[0].reason).toMatch(/^Line 2 has 9 cells, but the header names 8/);
    expect((await table.import(real('csv/ca_weather_stations_title_rows.csv'))).body.errors.detail).toContain(
      'out of range for degrees',
    );
    expect(await site.count(table.table)).toBe(0);
  });
});
