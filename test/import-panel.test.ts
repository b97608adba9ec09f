import { utimesSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { packagePath } from '../src/common/package-path.ts';
import {
  bundled,
  expectAccessible,
  hasChromium,
  open,
  pick,
  press,
  send,
  shown,
  useBrowser,
} from './support/browser.ts';
import { PUBLISHER } from './support/client.ts';
import { holdBack, openPanel } from './support/grid.ts';
import { until } from './support/processes.ts';
import { useSite } from './support/site.ts';

const site = useSite();
const COLUMNS = 'id serial PRIMARY KEY, name text, size int, seen date, geom geometry(Point, 4326)';
const RULES = [
  { code: 'small', label: 'Too large', condition: 'size < 10' },
  { code: 'even', label: 'An odd size', condition: 'size % 2 = 0', severity: 'warning' },
];
const GOOD = 'name,size,x,y\na,2,3,43\nb,4,3.01,43';
const MARKERS = 'lizMap.mainLizmap.action.actionLayer.getSource().getFeatures()';

const newImporter = (settings) =>
  site.importer(COLUMNS, { target_fields: ['name', 'size'], rules: RULES, ...settings });

const panelOf = (importer, options) => openPanel(site.url + importer.path('view/map'), options);

describe.runIf(hasChromium())('the import panel', () => {
  useBrowser();

  test('imports a file in a bare page with its own map, its own styles and a strict content policy', async () => {
    const importer = await newImporter();
    const entry = site.write(
      'bare.js',
      `import GeoJSON from 'ol/format/GeoJSON.js';
      import VectorLayer from 'ol/layer/Vector.js';
      import Map from 'ol/Map.js';
      import VectorSource from 'ol/source/Vector.js';
      import View from 'ol/View.js';
      import { mount } from '${packagePath('dist/web/import-panel.js')}';
      const source = new VectorSource();
      const view = new View({ center: [0, 0], zoom: 1 });
      new Map({ target: 'map', view, layers: [new VectorLayer({ source })] });
      const format = new GeoJSON({ featureProjection: view.getProjection() });
      const redrawn = [];
      const panel = mount(document.getElementById('dock'), {
        baseUrl: '${importer.path('action/')}',
        map: {
          show: (markers) => source.addFeatures(markers.map((marker) => format.readFeature(marker))),
          clear: () => source.clear(),
          zoomTo: (marker) => view.fit(format.readGeometry(marker.geometry)),
          redraw: (layerId) => redrawn.push(layerId),
        },
      });
      panel.open({ action: { name: 'import', title: 'Load', type: 'import' }, layerId: 'target' });
      window.bare = { panel, source, view, redrawn };`,
    );
    const files = {
      'bare.js': await bundled(entry),
      'bare.css': `html { font-size: 10px } #map, #dock { width: 420px; height: 500px; float: left }
        #dock { letter-spacing: 5px; color: pink; text-align: right } button, h2, .footer { display: none !important }`,
      'bare.html': `<!doctype html><html lang="en"><title>Bare</title><link rel="stylesheet" href="bare.css">
        <div id="map"></div><div id="dock"></div><p class="notice">Host</p><script src="bare.js"></script>`,
    };
    const page = await open('about:blank', { extraHTTPHeaders: PUBLISHER });
    await page.route(/bare\.\w+$/, (route) => {
      const name = route.request().url().split('/').at(-1);
      const contentType = { js: 'text/javascript', css: 'text/css', html: 'text/html' }[name.split('.')[1]];
      const headers = { 'Content-Security-Policy': "default-src 'self'" };
      return route.fulfill({ body: files[name], contentType: `${contentType}; charset=utf-8`, headers });
    });
    await page.goto(`${site.url}/bare.html`);

    await send(page, 'bad.csv', 'name,size,x,y\na,20,3,43\nb,4,4,43');
    await press(page, 'Validate');
    await shown(page, '1 of 2 rows has errors');
    await page.locator('button.id').first().click();
    expect(await page.evaluate('[bare.source.getFeatures().length, Math.round(bare.view.getCenter()[0])]')).toEqual([
      1, 333958,
    ]);
    await send(page, 'good.csv', GOOD);
    await press(page, 'Import');
    await shown(page, 'Imported: 2 rows added');
    expect(await importer.values('name')).toEqual(['a', 'b']);
    expect(await page.evaluate('[bare.source.getFeatures().length, bare.redrawn]')).toEqual([2, ['target']]);

    const styleOf = (text) =>
      page.getByText(text, { exact: true }).evaluate((element) => {
        const { fontSize, letterSpacing, color, textAlign, paddingLeft } = getComputedStyle(element);
        return [fontSize, letterSpacing, color, textAlign, paddingLeft];
      });
    expect(await styleOf('Load')).toEqual(['15.5px', 'normal', 'rgb(28, 37, 48)', 'start', '0px']);
    expect(await styleOf('Host')).toEqual(['10px', 'normal', 'rgb(0, 0, 0)', 'start', '0px']);
    await page.evaluate('bare.panel.dispose()');
    expect(await page.evaluate('[dock.childNodes.length, bare.source.isEmpty()]')).toEqual([0, true]);
  });

  test('keeps a running import through a double click, the history, another file and a closed panel', async () => {
    const importer = await newImporter();
    const page = await panelOf(importer);
    const release = await holdBack(page, /drafts\/.*\/import/);
    await send(page, 'first.csv', GOOD);
    await page.getByRole('button', { name: 'Import', exact: true }).dblclick();
    await press(page, 'History');
    await shown(page, 'Nothing has been imported here yet');
    await send(page, 'second.csv', GOOD);
    await shown(page, 'header on line 1');
    await press(page, 'Close');
    await page.locator('[data-action=import]').click();
    await page.getByRole('progressbar').waitFor();
    await press(page, 'Close');
    release();
    await shown(page, /2 rows imported into/);

    await page.locator('[data-action=import]').click();
    await shown(page, 'Result for "first.csv"');
    await shown(page, 'Imported: 2 rows added');
    await shown(page, 'pia · 2 rows added');
    expect(await site.count(importer.table)).toBe(2);
    await press(page, 'Undo');
    await shown(page, 'Undo the import of "first.csv"?');
    await expectAccessible(page);
    await page.keyboard.press('Escape');
    await page.getByRole('dialog').waitFor({ state: 'detached' });
    await shown(page, 'Imported: 2 rows added');
    expect(await site.count(importer.table)).toBe(2);
  });

  test('remembers a CRS and a date order that worked, shows them, and forgets them', async () => {
    const page = await panelOf(await newImporter({ target_fields: ['name', 'size', 'seen'] }));
    const crs = page.getByLabel('CRS (EPSG code)');
    const choose = async (name) => {
      await send(page, name, 'name,size,seen,x,y\na,2,03/04/2020,770000,6280300');
      await shown(page, name);
      await page.locator('.file-step[aria-busy=false]').waitFor();
    };
    await choose('one.csv');
    await crs.fill('32701');
    await press(page, 'Validate');
    await shown(page, '1 of 1 row has errors');
    await choose('two.csv');
    expect(await crs.inputValue()).toBe('4326');

    await page.getByText('How the file is read').click();
    await page.getByLabel('Dates').selectOption('MM/DD/YYYY');
    // The click comes while the typed code is still being tried.
    const release = await holdBack(page, /drafts\/.*\/preview/);
    await crs.fill('2154');
    await press(page, 'Validate');
    release();
    await shown(page, 'The file is valid');
    await choose('three.csv');
    await shown(page, 'CRS (EPSG code): 2154 · Dates: MM/DD/YYYY');
    await press(page, 'Forget');
    await choose('four.csv');
    expect([await crs.inputValue(), await page.locator('.remembered').count()]).toEqual(['4326', 0]);
  });

  test('keeps the box of a mistyped CRS, and never lets a remembered one override that of a file', async () => {
    const importer = await newImporter();
    const page = await panelOf(importer, { expected: /status of 400/ });
    const crs = page.getByLabel('CRS (EPSG code)');
    const geoJson = (code, coordinates) =>
      JSON.stringify({
        type: 'FeatureCollection',
        crs: { type: 'name', properties: { name: `EPSG:${code}` } },
        features: [{ type: 'Feature', properties: { name: 'a', size: 2 }, geometry: { type: 'Point', coordinates } }],
      });
    await send(page, 'wrong.geojson', geoJson(3857, [770000, 6280300]));
    await crs.fill('2l54');
    await crs.press('Enter');
    await page.locator('.file-step .notice.error').waitFor();
    await crs.fill('2154');
    await press(page, 'Validate');
    await shown(page, 'The file is valid');
    await send(page, 'right.geojson', geoJson(3857, [333958, 5311972]));
    await press(page, 'Import');
    await shown(page, 'Imported: 1 row added');
    expect(await importer.values('round(ST_Y(geom))::int')).toEqual([43]);
  });

  test('draws warnings apart from errors, explains a marker on a click, and erases markers with their file', async () => {
    const importer = await newImporter();
    await site.script(`INSERT INTO ${importer.table} (name, size, geom)
      VALUES ('a', 20, ST_Point(3, 43, 4326)), ('b', 3, ST_Point(3.01, 43, 4326))`);
    const page = await panelOf(importer);
    await page.locator('[data-action=validate]').click();
    await press(page, 'Check the stored rows');
    await shown(page, '1 of 2 rows has errors');
    expect(await page.evaluate(`${MARKERS}.map((one) => one.getStyle()[1].getStroke().getColor()).sort()`)).toEqual([
      'rgb(217,150,6)',
      'rgb(220,38,38)',
    ]);
    await until(() => page.evaluate('!lizMap.mainLizmap.map.getView().getAnimating()'));
    await pick(page, 'target', 2);
    expect(await page.locator('.picked .warning li').allInnerTexts()).toEqual([expect.stringMatching(/^An odd size/)]);
    await send(page, 'next.csv', GOOD);
    await until(() => page.evaluate(`${MARKERS}.length === 0`));
    expect(await page.locator('.outcome').count()).toBe(0);
  });

  test('names the feature that rows will go to', async () => {
    await site.script(`CREATE TABLE wells (id serial PRIMARY KEY, name text, geom geometry(Point, 4326));
      CREATE TABLE visits (id serial PRIMARY KEY, well int, size int);
      INSERT INTO wells (name, geom) VALUES ('North', ST_Point(3, 43, 4326))`);
    const settings = { layer: 'visits', target_fields: ['size'], parent_field: 'well' };
    const project = site.addProject({
      layers: ['wells', { name: 'visits', geom: '' }],
      actions: [{ name: 'visit', type: 'import', scope: 'feature', layers: ['wells'], import: settings }],
    });
    const page = await open(site.url + project.path('view/map'), { extraHTTPHeaders: PUBLISHER });
    await pick(page, 'wells', 1);
    await page.locator('.popup-action').click();
    expect(await page.locator('.import-panel h2 small').innerText()).toBe('wells: North');
  });

  test('tells a changed file from a cut connection, and answers Cancel', async () => {
    const importer = await newImporter();
    const page = await panelOf(importer, { expected: /net::ERR_/ });
    const path = site.write('rows.csv', GOOD);
    await page.context().setOffline(true);
    await page.setInputFiles('input[type=file]', path);
    await shown(page, 'The server cannot be reached');
    await page.context().setOffline(false);
    site.write('rows.csv', `${GOOD}\nc,6,3,43`);
    utimesSync(path, 1, 1);
    await press(page, 'Validate');
    await shown(page, 'The file has changed or moved since you chose it');

    await holdBack(page, /drafts\/.*\/import/);
    await send(page, 'rows.csv', GOOD);
    await press(page, 'Import');
    await press(page, 'Cancel');
    await shown(page, 'The request was stopped');
    expect(await site.count(importer.table)).toBe(0);
  });
});
