import { describe, expect, test } from 'vitest';
import {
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
import { addOrchard } from './support/orchard.ts';
import { until } from './support/processes.ts';
import { useSite } from './support/site.ts';

const site = useSite();
const VIEW = 'lizMap.mainLizmap.map.getView()';

const openProject = (project, options) =>
  open(site.url + project.path('view/map'), { extraHTTPHeaders: ADMIN, ...options });
const cells = (page, place) => page.locator(`.row-table td:nth-child(${place + 1})`).allInnerTexts();
const tableHas = (page, place, texts) => expect.poll(() => cells(page, place), { timeout: 20_000 }).toEqual(texts);

describe.runIf(hasChromium())('the map page', () => {
  useBrowser();

  test('refreshes the popup and the table after a write', async () => {
    const page = await openProject(await addOrchard(site), { expected: /status of 404/ });
    const popup = page.locator('#popup');
    await press(page, 'Table of trees');
    await press(page, 'Kind');
    await tableHas(page, 2, ['Apple', 'Pear', 'Walnut']);
    await press(page, 'Show row 3');
    await popup.getByText('Sprayed').waitFor();
    await expectAccessible(page);

    await press(page, 'Grow');
    await popup.getByRole('cell', { name: '11' }).waitFor();
    await tableHas(page, 4, ['9', '', '11']);
    await press(page, 'Show as a table');
    await tableHas(page, 1, ['Ada']);
    await press(page, 'Erase the result');
    await page.locator('.row-table').waitFor({ state: 'detached' });

    await press(page, 'Add visits');
    await send(page, 'visits.csv', 'remark\nWatered');
    await press(page, 'Import');
    await popup.getByText('Watered').waitFor();
    await press(page, 'Show in the table');
    await tableHas(page, 3, ['Watered']);

    await press(page, 'Table of trees');
    await page.locator('.row-table [aria-current]').getByText('Ada').waitFor();
    await until(() => page.evaluate(`!!${sourceOf('trees')}.getFeatureById(1)`));
    await press(page, 'Fell');
    await tableHas(page, 1, ['Bo', 'Cy']);
    await popup.waitFor({ state: 'hidden' });
    await until(() => page.evaluate(`!${sourceOf('trees')}.getFeatureById(1)`));
  });

  test('picks the nearest feature, and keeps the popup in sight', async () => {
    const page = await openProject(await addOrchard(site), { viewport: { width: 390, height: 750 }, hasTouch: true });
    const popup = page.locator('#popup');
    await until(() => page.url().includes('bbox='));
    await drawn(page, 'trees', 3);
    const ada = `${sourceOf('trees')}.getFeatureById(1).getGeometry().getCoordinates()`;
    const centreOnAda = async (resolution, pixelsEast) => {
      await page.evaluate(`${VIEW}.cancelAnimations(); ${VIEW}.setResolution(${resolution}); ${VIEW}.setCenter(${ada});
        ${VIEW}.adjustCenter([${pixelsEast * resolution}, 0]); lizMap.mainLizmap.map.renderSync()`);
    };
    // At this scale the three symbols overlap, and Ada's is the lowest.
    await centreOnAda(80, 0);
    await page.locator('#map').tap();
    await popup.getByText('Walnut').waitFor();
    expect((await popup.getByText('Add visits').boundingBox()).width).toBeGreaterThan(40);

    await centreOnAda(1, 600);
    await until(async () => (await popup.boundingBox()).x > 0);
    await press(page, 'Close');
    await centreOnAda(1, -70);
    await page.locator('#map').press('Enter');
    await popup.getByText('Walnut').waitFor();
  });

  test('writes nothing once the session has ended, and comes back to the same view after a login', async () => {
    const orchard = await addOrchard(site);
    await site.runtime.accounts.add('zoé', ['publishers'], 'a long password');
    const next = encodeURIComponent(orchard.path('view/map'));
    const page = await open(`${site.url}/login?next=${next}`, { expected: /status of 401/ });
    const logIn = async () => {
      await page.getByLabel('Login').fill('zoé');
      await page.getByLabel('Password').fill('a long password');
      await press(page, 'Log in');
      await page.getByRole('link', { name: 'Jobs' }).waitFor();
    };
    const view = () => page.evaluate(`[...${VIEW}.getCenter(), ${VIEW}.getResolution()].map(Math.round)`);
    await logIn();
    await drawn(page, 'trees', 3);
    await until(() => page.url().includes('bbox='));
    await pick(page, 'trees', 2);
    await shown(page, 'Dying');
    await page.getByRole('checkbox', { name: 'trees' }).uncheck();

    await site.rows("UPDATE qgs_actions.tokens SET expires_at = now() WHERE login = 'zoé'");
    await press(page, 'Grow');
    await shown(page, 'Your session has ended');
    expect(await site.column(`SELECT height FROM ${orchard.schema}.trees WHERE id = 2`)).toEqual([9]);
    expect(await page.locator('.bar').innerText()).not.toContain('zoé');
    const before = await view();
    await page.locator('#message').getByRole('link', { name: 'Log in' }).click();
    await logIn();
    expect(await page.getByRole('checkbox', { name: 'trees' }).isChecked()).toBe(false);
    expect(await view()).toEqual(before);
  });

  test('does not lose a running action, a short drawing, a form’s values or a layer', async () => {
    await site.script(`CREATE FUNCTION object(p json) RETURNS json LANGUAGE plpgsql AS $$ BEGIN RAISE 'Not today'; END $$;
      CREATE TABLE spots AS SELECT 1 AS id, ST_Point(3, 43, 4326)::geometry(Point, 4326) AS geom`);
    const ofProject = { scope: 'project', function: 'object' };
    const project = site.addProject({
      crs: 'EPSG:3857',
      layers: ['spots'],
      actions: [
        { name: 'slow', ...ofProject, inputs: { word: { type: 'string', pattern: '[a-z-]+' } } },
        { name: 'area', ...ofProject, geometry: 'polygon' },
      ],
    });
    const page = await openProject(project, { expected: /status of 4\d\d|ERR_FAILED/ });
    await page.route(/view\/features/, (route) => route.abort());
    await page.reload();
    await shown(page, 'Not drawn');
    await page.unroute(/view\/features/);
    await drawn(page, 'spots', 1);
    await page.getByText('Not drawn').waitFor({ state: 'detached' });

    const held = [];
    await page.route(/action\/service/, (route) => held.push(route));
    await press(page, 'Actions');
    const slow = page.locator('[data-action=slow]');
    await slow.click();
    await page.getByLabel('word').fill('A1');
    expect(await page.getByLabel('word').evaluate((input) => input.validationMessage)).toContain('[a-z-]+');
    await page.getByLabel('word').fill('a-b');
    await press(page, 'Run');
    await until(() => held.length === 1);
    await slow.click();
    await shown(page, 'is still running');

    await page.locator('[data-action=area]').click();
    const corner = (x, y) => page.locator('#map').click({ position: { x, y }, delay: 20 });
    await corner(300, 400);
    await corner(600, 400);
    await press(page, 'Finish');
    await shown(page, 'at least 3 points');
    await corner(600, 600);
    await press(page, 'Finish');
    await until(() => held.length === 2);
    expect(held[1].request().postDataJSON().wkt).toMatch(/^POLYGON\(\(([^,]+,){3}[^,]+\)\)$/);

    await held[0].continue();
    await shown(page, 'Not today');
    await slow.click();
    expect(await page.getByLabel('word').inputValue()).toBe('a-b');
  });
});
