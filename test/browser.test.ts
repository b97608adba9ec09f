import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { packagePath } from '../src/common/package-path.ts';
import {
  bundled,
  drawn,
  expectAccessible,
  hasChromium,
  open,
  pick,
  press,
  send,
  shown,
  sourceOf,
  useBrowser,
} from './support/browser.ts';
import { ADMIN } from './support/client.ts';
import { HYDRANTS, installHydrants } from './support/hydrants.ts';
import { addWork } from './support/jobs.ts';
import { hasSharedFiles } from './support/needs.ts';
import { listening, until } from './support/processes.ts';
import { useSite } from './support/site.ts';

const MARKUP = '<img src=x onerror=alert(1)>';
const site = useSite({ server: { workers: 1 }, services: { PG_SERVICE: 'default' }, limits: { map_features: 5000 } });
let demoLink;

const openProject = (project, options) =>
  open(site.url + project.path('view/map'), { extraHTTPHeaders: ADMIN, ...options });

const sample = (name) => readFileSync(packagePath(`projects/demo/media/samples/${name}`));

describe.runIf(hasChromium())('the map', () => {
  useBrowser();
  beforeAll(async () => {
    await addWork(site);
    const demo = await listening(site.launch(['demo'], { settings: { server: { workers: 0 } } }));
    demoLink = await until(() => /http:\S+/.exec(demo.output.stdout)?.[0]);
  });

  test('runs an action at each scope, and a second click erases its result', async () => {
    const page = await open(demoLink);
    await pick(page, 'hydrants_demo', 1);
    await shown(page, 'Flow (m³/h)');
    await page.locator('.popup-action').first().click();
    await page.getByLabel('Distance (m)').fill('100');
    await expectAccessible(page);
    await press(page, 'Run');
    const count = /^(\d+) buildings lie within 100 m/.exec(await page.locator('#lizmap-action-message').innerText())[1];
    await shown(page, `Buildings: ${count} selected`);
    expect(await page.title()).toMatch(/^Select the buildings within reach \(1\)/);
    await expectAccessible(page);
    await page.locator('.popup-action').first().click();
    expect(
      await page.evaluate(
        '[lizMap.mainLizmap.action.actionLayer.getSource().isEmpty(), document.querySelector("#message").innerText]',
      ),
    ).toEqual([true, '']);

    await press(page, 'About Hydrants');
    await page.locator('.layer-info [data-action=uncovered_buildings]').click();
    await shown(page, 'buildings are more than 150 m from a hydrant');
    await press(page, 'Actions');
    await page.locator('[data-action=survey_area]').click();
    for (const [x, y] of [
      [300, 300],
      [600, 300],
      [600, 600],
      [300, 300],
    ])
      await page.locator('#map').click({ position: { x, y }, delay: 20 });
    await shown(page, /The area covers [\d.]+ ha/);
    expect(await page.locator('.action-details th').allInnerTexts()).toEqual(['Buildings', 'Trees']);
    await expectAccessible(page);
  });

  test('takes a bad file, then a good one, and undoes it', async () => {
    const page = await open(demoLink);
    await drawn(page, 'trees_demo', 84);
    await press(page, 'Actions');
    await page.locator('[data-action=import_trees]').click();
    await send(page, 'bad.csv', sample('trees_broken_rules.csv'));
    await press(page, 'Validate');
    await shown(page, '4 of 9 rows have errors');
    await press(page, 'B004');
    const offset = `(({ map, action }) => Math.hypot(...action.actionLayer.getSource().getFeatureById('B004').getGeometry().getCoordinates()
      .map((value, at) => value - map.getView().getCenter()[at])))(lizMap.mainLizmap)`;
    await until(async () => (await page.evaluate(offset)) < 20);
    await expectAccessible(page);
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('link', { name: 'Rejected rows' }).click(),
    ]);
    expect(readFileSync(await download.path(), 'utf8')).toContain('A tree cannot stand in the river');

    await send(page, 'good.csv', sample('trees_new.csv'));
    await press(page, 'Import');
    await shown(page, 'Imported: 18 rows added');
    const isDrawn = `!!${sourceOf('trees_demo')}.getFeatureById(85)`;
    await until(() => page.evaluate(isDrawn));
    await press(page, 'History');
    await shown(page, 'demo · 18 rows added');
    await press(page, 'Undo');
    await press(page, 'Undo');
    await shown(page, 'Import undone: 18 rows removed');
    await until(async () => !(await page.evaluate(isDrawn)));
  });

  test('on a phone and in French, remembers a corrected mapping', async () => {
    const page = await open(demoLink, { locale: 'fr', viewport: { width: 390, height: 800 } });
    for (const isFirstVisit of [true, false]) {
      await press(page, 'Actions');
      await page.locator('[data-action=import_trees]').click();
      await send(page, 'arbres.csv', 'code;genre;height;planted;x;y\nZ1;Acer;3,5;2020-01-31;770000;6280300');
      if (isFirstVisit) {
        await press(page, 'Utiliser « genre »');
        await page.locator('.missing').waitFor({ state: 'detached' });
        await page.getByLabel('SCR (code EPSG)').fill('2154');
        await page.keyboard.press('Tab');
      }
      await press(page, 'Valider');
      await shown(page, 'Le fichier est valide');
      await shown(page, 'height · virgule décimale');
      expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(390);
      await expectAccessible(page);
      await press(page, 'Fermer');
      await page.reload();
    }
  });

  test('gives scripts Lizmap’s API, and never lets a slow answer replace a later one', async () => {
    await site.script(`CREATE FUNCTION spot(p json) RETURNS json LANGUAGE sql AS $$
      SELECT json_build_object('features', json_build_array(json_build_object('type', 'Feature', 'properties', p, 'geometry', ST_Point(1, 1 / (p ->> 'n')::int, 4326)))) $$`);
    const style = { graphicName: 'square', fillColor: 'lightred', pointRadius: 6 };
    const project = site.addProject({
      crs: 'EPSG:3857',
      layers: [{ name: 'notes', geom: '' }],
      actions: [{ name: 'spot', scope: 'project', function: 'spot', style, inputs: { n: { type: 'integer' } } }],
    });
    site.write(
      `projects/main/media/js/${project.name}/listen.js`,
      `window.seen = [];
      lizMap.events.on({
        uicreated: () => seen.push([actionConfig[0].name, lizMap.mainLizmap.projection, lizMap.getLayerConfigById('notes')[0]]),
        actionResultReceived: ({ features: [feature] }) => seen.push([feature.get('n'), Math.round(feature.getGeometry().getCoordinates()[0])]),
        actionFailed: ({ error }) => seen.push(error.code) && lizMap.addMessage('<b>Mine</b>', 'info', true).attr('id', 'mine'),
      });`,
    );
    const page = await openProject(project, { expected: /status of 500/ });
    await until(() => page.evaluate('window.seen?.length'));
    await page.route(/action\/service/, async (route) => {
      if (route.request().postDataJSON().options.n === 1) await until(() => page.evaluate('seen.length > 1'));
      await route.continue();
    });
    const run = (n) => `lizMap.mainLizmap.action.runLizmapAction('spot', 'project', null, null, null, { n: ${n} })`;
    await page.evaluate(`Promise.all([${run(1)}, ${run(2)}]).then(() => ${run(0)})`);
    expect(await page.evaluate('seen')).toEqual([['spot', 'EPSG:3857', 'notes'], [2, 111319], 'action_failed']);
    await shown(page, 'division by zero');
    expect(await page.locator('#mine b').innerText()).toBe('Mine');

    const entry = site.write(
      'other-page.js',
      `import Map from 'ol/Map.js'; import View from 'ol/View.js'; import { connectActions } from '${packagePath('dist/client/index.js')}';
      window.connected = connectActions({ map: new Map({ view: new View() }), url: '', repository: 'main', project: '${project.name}' });`,
    );
    await page.evaluate(await bundled(entry));
    const received = `connected.then((client) => new Promise((resolve) => {
      client.events.on({ actionResultReceived: ({ features }) => resolve(features[0].get('n')) });
      client.runLizmapAction('spot', 'project', null, null, null, { n: 3 }); }))`;
    expect(await page.evaluate(received)).toBe(3);
  });

  test('shows markup as text, lists what it cannot draw, and says when it thins a layer', async () => {
    await site.script(`CREATE TABLE marks (id serial PRIMARY KEY, size int, text text, geom geometry(Point, 4326));
      INSERT INTO marks (text, geom) SELECT '${MARKUP}', ST_Point(n % 100, n / 100, 4326) FROM generate_series(1, 8000) n`);
    const project = site.addProject({
      layers: [
        { name: MARKUP, id: 'marks', table: '"public"."marks"' },
        { name: 'shapes', provider: 'ogr', datasource: './a.shp' },
      ],
      actions: [
        {
          name: 'say',
          title: MARKUP,
          scope: 'project',
          function: 'note',
          options: { seconds: 0, message: MARKUP, message_html: `<i>safe</i>${MARKUP}` },
        },
        { name: 'load', type: 'import', scope: 'layer', layers: ['marks'], import: { target_fields: ['size'] } },
      ],
    });
    // Chromium remarks on a handler as soon as the sanitiser parses it.
    const page = await openProject(project, { expected: /status of 404|inline event handler/ });
    await shown(page, /Showing [\d,]+ of 8,000 features/);
    await shown(page, 'Not drawn: Its file is missing');
    await press(page, 'Actions');
    await page.locator('[data-action=say]').click();
    expect([
      await page.locator('#lizmap-action-message').innerText(),
      await page.locator('.action-details i').innerText(),
    ]).toEqual([MARKUP, 'safe']);
    expect(await page.locator('[onerror]').count()).toBe(0);
    await page.locator('[data-action=load]').click();
    await send(page, MARKUP, `size,x,y,${MARKUP}\n${MARKUP},1,1,`);
    await press(page, 'Validate');
    await shown(page, '1 of 1 row has errors');
    expect([await page.locator('img').count(), await page.locator('.import-panel').getByText(MARKUP).count()]).toEqual([
      0, 8,
    ]);
  });

  test('draws a layer when it and its group are ticked', async () => {
    const page = await open(demoLink);
    const visible = () =>
      page.evaluate(`['hydrants_demo', 'stations_demo', 'trees_demo'].map((id) =>
        lizMap.mainLizmap.map.getAllLayers().find((layer) => layer.get('layerId') === id).getVisible())`);
    await page.getByRole('checkbox', { name: 'Hydrants' }).uncheck();
    expect(await visible()).toEqual([false, true, true]);
    await page.getByRole('checkbox', { name: 'Fire safety' }).uncheck();
    expect(await visible()).toEqual([false, false, true]);
    await page.getByRole('checkbox', { name: 'Fire safety' }).check();
    expect(await visible()).toEqual([false, true, true]);
  });

  test('sends each type of input as it was filled in', async () => {
    const inputs = {
      kind: { type: 'string', enum: ['a', 'b  c'] },
      other: { type: 'string', enum: ['a', 'b'] },
      sure: { type: 'boolean' },
      day: { type: 'date' },
      size: { type: 'number' },
    };
    const options = { seconds: 0, other: 'b', sure: true };
    const project = site.addProject({
      actions: [{ name: 'ask', scope: 'project', function: 'note', inputs, options }],
    });
    const page = await openProject(project);
    await press(page, 'Actions');
    await page.locator('[data-action=ask]').click();
    await page.locator('[name=kind]').selectOption({ index: 2 });
    await page.getByLabel('day').fill('2024-03-04');
    const [request] = await Promise.all([page.waitForRequest(/action\/service/), press(page, 'Run')]);
    expect(request.postDataJSON().options).toEqual({ kind: 'b  c', other: 'b', sure: true, day: '2024-03-04' });
  });

  test('leaves a hidden project out of the list', async () => {
    site.addProject({ name: 'listed' });
    site.addProject({ name: 'unlisted', cfg: { options: { hideProject: 'True' } } });
    const page = await open(`${site.url}/index.php/view/`, { extraHTTPHeaders: ADMIN });
    const links = (name) => page.locator(`a[href$="project=${name}"]`).count();
    expect([await links('listed'), await links('unlisted')]).toEqual([1, 0]);
  });

  test('draws XYZ and WMS layers', async () => {
    const asked = [];
    const tiles = createServer((request, response) => {
      asked.push(request.url);
      response.setHeader('Content-Type', 'image/svg+xml');
      response.end('<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"><circle r="99"/></svg>');
    });
    await once(tiles.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => tiles.close().closeAllConnections());
    const url = `http://127.0.0.1:${tiles.address().port}`;
    const project = site.addProject({
      crs: 'EPSG:3857',
      layers: [
        { name: 'streets', provider: 'wms', datasource: `type=xyz&url=${url}/%7Bz%7D/%7Bx%7D/%7By%7D.png&zmax=18` },
        { name: 'soils', provider: 'wms', datasource: `layers=a&layers=b&styles&styles&url=${url}/wms?MAP%3Dsoil` },
      ],
    });
    const page = await openProject(project);
    await page.waitForFunction('window.lizMap?.mainLizmap');
    await page.evaluate(
      `new Promise((resolve) => { lizMap.mainLizmap.map.once('rendercomplete', resolve); lizMap.mainLizmap.map.render(); })`,
    );
    expect(asked).toContainEqual(expect.stringMatching(/^\/\d+\/\d+\/\d+\.png$/));
    const wms = new URL(
      asked.find((path) => path.startsWith('/wms')),
      url,
    ).searchParams;
    expect(Object.fromEntries(wms)).toMatchObject({ MAP: 'soil', REQUEST: 'GetMap', LAYERS: 'a,b', CRS: 'EPSG:3857' });
  });

  test('sends each kind of drawing as WKT', async () => {
    const click =
      (...places) =>
      async (page) => {
        for (const [x, y] of places) await page.locator('#map').click({ position: { x, y }, delay: 20 });
      };
    const drag = async ({ mouse }) => {
      await mouse.move(700, 400);
      await mouse.down();
      await mouse.move(900, 400, { steps: 3 });
      await mouse.move(900, 600, { steps: 3 });
      await mouse.up();
    };
    const drawings = {
      point: [click([400, 400]), /^POINT\([^,]+\)$/],
      line: [click([300, 400], [500, 500], [500, 500]), /^LINESTRING\([^,]+,[^,]+\)$/],
      box: [click([350, 350], [550, 450]), /^POLYGON\(\(([^,]+,){4}[^,]+\)\)$/],
      circle: [click([400, 450], [450, 450]), /^POLYGON\(\(([^,]+,){64}[^,]+\)\)$/],
      freehand: [drag, /^POLYGON\(\(([^,]+,){3,}[^,]+\)\)$/],
    };
    const project = site.addProject({
      crs: 'EPSG:3857',
      actions: Object.keys(drawings).map((name) => ({ name, geometry: name, scope: 'project', function: 'note' })),
    });
    const page = await openProject(project);
    await press(page, 'Actions');
    for (const [name, [draw, wkt]] of Object.entries(drawings)) {
      await page.locator(`[data-action=${name}]`).click();
      const [response] = await Promise.all([page.waitForResponse(/action\/service/), draw(page)]);
      expect([name, response.status(), response.request().postDataJSON().wkt]).toEqual([
        name,
        200,
        expect.stringMatching(wkt),
      ]);
    }
  });

  test('imports a large file, finds the import again after a reload, and cancels it', async () => {
    const page = await openProject(site.project('main', 'work'));
    await press(page, 'Actions');
    await page.locator('[data-action="slow.import"]').click();
    await press(page, 'Run');
    await send(
      page,
      'large.csv',
      `text,size\n${Array.from({ length: 600 }, (_, at) => `${'large'.repeat(2000)},${at}`).join('\n')}`,
    );
    await press(page, 'Import');
    await shown(page, 'Writing the rows · 55 %');
    if (site.settings.database) await page.reload();
    await shown(page, 'Writing the rows · 55 %');
    await press(page, 'Cancel');
    await shown(page, 'Cancelling…');
    await shown(page, 'Cancelled. Nothing was written.');
    expect(await site.count("notes WHERE text LIKE 'large%'")).toBe(0);
    for (const path of ['/jobs.html', '/', '/login']) {
      await page.goto(site.url + path);
      await expectAccessible(page);
    }
  });

  test.runIf(hasSharedFiles())('draws the fire hydrant project, whose buffer selects 38 buildings', async () => {
    const page = await openProject(await installHydrants(site));
    await pick(page, HYDRANTS, 2592251664);
    await page.getByTitle('Buildings in the fire hydrant area (150m)').click();
    await shown(page, 'Do you want to select buildings within 150m');
    await press(page, 'Run');
    await shown(page, ': 38 selected');
  });
});
