// A GIS file goes in by every entrance, and through history and undo like any other.
import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { expectAccessible, hasChromium, open, press, shown, useBrowser } from './support/browser.ts';
import { PUBLISHER } from './support/client.ts';
import { newDraft } from './support/drafts.ts';
import { filesAround, hasOgr2ogr, written } from './support/gis.ts';
import { ASYNC, execute, executeXml, jobEnd } from './support/jobs.ts';
import { useSite } from './support/site.ts';

const site = useSite({ server: { workers: 1 } });
const LAMBERT = ['-a_srs', 'EPSG:2154'];
const rowsOf = (name) => `name,wkt\n${name},POINT(770000.25 6280000.5)`;
const stored = (name) => [{ name, place: 'POINT(770000.25 6280000.5)' }];
let shapefile;
let geoPackage;

async function newTrees(action) {
  const columns = 'id serial PRIMARY KEY, name text, geom geometry(Point, 2154)';
  const trees = await site.importer(columns, { target_fields: ['name'] }, { action });
  return { ...trees, rows: () => trees.stored('name, ST_AsText(geom) AS place') };
}

function sendTogether(client, trees, files, headers = PUBLISHER) {
  const body = new FormData();
  for (const [name, bytes] of Object.entries(files)) body.append('file', new Blob([bytes]), name);
  return client.request(trees.path('action/service', { name: 'import' }), { method: 'POST', body, headers });
}

describe.runIf(hasOgr2ogr)('a GIS file', () => {
  beforeAll(async () => {
    shapefile = await written(site, 'trees.shp', { csv: rowsOf('Oak'), args: LAMBERT });
    geoPackage = await written(site, 'survey.gpkg', { csv: rowsOf('Ash'), args: [...LAMBERT, '-nln', 'north'] });
    // Large enough that the panel would preview only the start of a CSV.
    const csv = `name,note,wkt\nElm,"${'a line\n'.repeat(1000)}${'x'.repeat(1.2e6)}",POINT(770000.25 6280000.5)`;
    await written(site, 'survey.gpkg', { csv, into: geoPackage, args: [...LAMBERT, '-nln', 'south', '-update'] });
  });

  test('comes as several parts of one request, also as a job, and is undone', async () => {
    const trees = await newTrees();
    const { body } = await sendTogether(site, trees, filesAround(shapefile));
    expect(await trees.rows()).toEqual(stored('Oak'));
    expect((await trees.get('action/imports')).text).toContain('"trees.shp"');
    await trees.undo(body.report.import_id);
    expect(await trees.rows()).toEqual([]);
    const job = await sendTogether(site, trees, filesAround(shapefile), ASYNC);
    expect([(await jobEnd(site, job.body.jobID)).status, await trees.rows()]).toEqual(['successful', stored('Oak')]);
  });

  test('has its parts refused when they do not belong together, or pass the limit together', async () => {
    const trees = await newTrees();
    const files = filesAround(shapefile);
    const small = await site.serve({ server: { workers: 0 }, limits: { file_bytes: files['trees.prj'].length + 1 } });
    const many = Object.fromEntries(Array.from({ length: 21 }, (_, at) => [`trees.${at}`, 'x']));
    const answers = [
      await sendTogether(site, trees, { 'a.csv': rowsOf('Oak'), 'b.csv': rowsOf('Ash') }),
      await sendTogether(site, trees, { ...files, 'others.shp': files['trees.shp'] }),
      await sendTogether(site, trees, { ...files, ...many }),
      await sendTogether(small, trees, files),
    ];
    expect(answers.map(({ body }) => body.errors.code)).toEqual([
      ...Array(3).fill('invalid_request'),
      'limit_exceeded',
    ]);
  });

  test('becomes a draft, whose layer is chosen and whose cells are corrected afterwards', async () => {
    const trees = await newTrees();
    const draft = await newDraft(site, trees, readFileSync(geoPackage));
    expect(draft.made.body.errors.choices.source_layer.sort()).toEqual(['north', 'south']);
    await draft.patch({ settings: { source_layer: 'north' } });
    await draft.edit({ kind: 'cell', line: 1, column: 1, value: 'Yew' });
    await draft.post('import');
    expect(await trees.rows()).toEqual(stored('Yew'));
  });

  test('comes by its path on the command line', async () => {
    const trees = await newTrees();
    const run = (...args) => site.cli(['run', `main/${trees.name}`, 'import', '--file', ...args]);
    expect(await run(shapefile)).toMatchObject({ code: 0, stdout: expect.stringContaining('shapefile') });
    expect((await run(geoPackage, '--source-layer', 'north')).code).toBe(0);
    expect(await trees.rows()).toEqual([...stored('Oak'), ...stored('Ash')]);
  });

  test('comes by OGC API and by WPS, where an input chooses its layer', async () => {
    const trees = await newTrees();
    const id = `main.${trees.name}:import`;
    const mediaType = 'application/geopackage+sqlite3';
    const value = readFileSync(geoPackage, 'base64');
    const file = { value, encoding: 'base64', mediaType };
    expect((await execute(site, id, { inputs: { file } })).text).toMatch(/source_layer.*north.*south/);
    await execute(site, id, { inputs: { file, source_layer: 'north' } });
    const data = `<wps:Data><wps:ComplexData mimeType="${mediaType}" encoding="base64">${value}</wps:ComplexData></wps:Data>`;
    await site.request('/ows/', { method: 'POST', body: executeXml(id, { file: [data], source_layer: 'south' }) });
    expect(await trees.rows()).toEqual([...stored('Ash'), ...stored('Elm')]);
  });

  test('leaves an action’s own input its meaning, even under the name of a reading setting', async () => {
    const trees = await newTrees({ inputs: { source_layer: { type: 'string', enum: ['mine'] } } });
    const file =
      '<kml><Placemark><name>Oak</name><Point><coordinates>3.87,43.61</coordinates></Point></Placemark></kml>';
    const answer = await execute(site, `main.${trees.name}:import`, { inputs: { file, source_layer: 'mine' } });
    expect([answer.status, await trees.values('name')]).toEqual([200, ['Oak']]);
  });

  describe.runIf(hasChromium())('on the panel', () => {
    useBrowser();

    async function drop(trees, files) {
      const page = await open(site.url + trees.path('view/map'), { extraHTTPHeaders: PUBLISHER, expected: /400/ });
      await press(page, 'Actions');
      await page.locator('[data-action=import]').click();
      const chosen = Object.entries(files).map(([name, buffer]) => ({ name, buffer, mimeType: '' }));
      await page.setInputFiles('input[type=file]', chosen);
      return page;
    }

    test('is dropped as its separate files, and its missing CRS is asked for', async () => {
      const trees = await newTrees();
      const { 'trees.prj': _, ...files } = filesAround(shapefile);
      const page = await drop(trees, files);
      await shown(page, 'does not say which CRS');
      await page.getByLabel('CRS (EPSG code)').first().fill('2154');
      await page.keyboard.press('Enter');
      await shown(page, 'Oak');
      await press(page, 'Import');
      await shown(page, '1 row added');
      expect(await trees.rows()).toEqual(stored('Oak'));
    });

    test('has its layer chosen from a list', async () => {
      const trees = await newTrees();
      const page = await drop(trees, filesAround(geoPackage));
      await shown(page, 'several layers');
      await expectAccessible(page);
      await page.getByLabel('Layer of the file').first().selectOption('south');
      await shown(page, 'Elm');
      await press(page, 'Import');
      await shown(page, '1 row added');
      expect(await trees.rows()).toEqual(stored('Elm'));
    });
  });
});
