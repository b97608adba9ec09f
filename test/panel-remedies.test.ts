import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { expectAccessible, hasChromium, open, press, send, shown, useBrowser } from './support/browser.ts';
import { PUBLISHER } from './support/client.ts';
import { useSite } from './support/site.ts';
import { workbook } from './support/workbook.ts';

const site = useSite();
const COLUMNS = 'id serial PRIMARY KEY, name text, size real, geom geometry(PointZ, 4326)';
const STORED = "concat_ws(' ', name, size, ST_AsText(geom))";

async function panelWith(content) {
  const trees = await site.importer(COLUMNS, { target_fields: ['name', 'size'], missing_values: ['-'] });
  const page = await open(site.url + trees.path('view/map'), {
    extraHTTPHeaders: PUBLISHER,
    expected: /status of 4/,
    viewport: { width: 1366, height: 650 },
  });
  await press(page, 'Actions');
  await page.locator('[data-action=import]').click();
  await send(page, 'trees', content);
  const offer = (control, value) =>
    page
      .locator('.remedies')
      .getByRole('group', { name: control })
      .getByRole('button', { name: value, exact: true })
      .click();
  const finish = async () => {
    await press(page, 'Import');
    await page.getByRole('button', { name: 'Undo', exact: true }).waitFor();
    return trees.values(STORED);
  };
  return { page, offer, finish };
}

describe.runIf(hasChromium())('the panel offers, under a message, the setting that it names', () => {
  useBrowser();

  test('for each violation of a report', async () => {
    const rows = ['Nom;(m);Est;Nord;', 'a;NA;3;43;5', 'b;-;0;0;6', `c;2;1°30'O;47;7`, 'd;3;4;44;8', 'e;4;5;45;9'];
    const { page, offer, finish } = await panelWith(`name;size;x;y;alt\n${rows.join('\n')}`);
    await page.getByLabel('Altitude or Z').selectOption('alt');
    await press(page, 'Import');
    await shown(page, 'list it in "Texts for no value"');
    await expectAccessible(page);
    await offer('Lines to leave out', '2');
    await offer('Texts for no value', 'NA');
    await offer('Accept anyway', 'Positions at 0, 0');
    await offer('Meaning of O', 'West');
    await shown(page, 'is accepted as it is');
    expect(await finish()).toEqual([
      'a POINT Z (3 43 5)',
      'b POINT Z (0 0 6)',
      'c 2 POINT Z (-1.5 47 7)',
      'd 3 POINT Z (4 44 8)',
      'e 4 POINT Z (5 45 9)',
    ]);
  });

  test('and a click on Import that still waits does not write with a setting chosen after it', async () => {
    const { page, offer, finish } = await panelWith('name;size;x;y;alt\na;NA;3;43;5\nb;2;3;44;6');
    await shown(page, 'list it in "Texts for no value"');
    let release;
    const held = new Promise((resolve) => {
      release = resolve;
    });
    await page.route(/drafts\/[^/]+\/preview/, (route) => held.then(() => route.continue()));
    await page.getByLabel('Altitude or Z').selectOption('alt');
    await press(page, 'Import');
    await offer('Texts for no value', 'NA');
    release();
    await page.getByText('list it in "Texts for no value"').first().waitFor({ state: 'detached' });
    await page.getByLabel('Altitude or Z').selectOption({ index: 0 });
    expect(await finish()).toEqual(['a POINT Z (3 43 0)', 'b 2 POINT Z (3 44 0)']);
  });

  test('for two sheets that fit', async () => {
    const headers = ['name', 'size', 'x', 'y', 'z'];
    const { page, offer, finish } = await panelWith(
      workbook({ May: [headers, ['a', 1, 3, 43, 5]], June: [headers, ['b', 2, 3, 43, 5]] }),
    );
    await shown(page, 'all have the expected columns');
    const sheets = () => page.locator('select[name=sheet] option').allTextContents();
    await expect.poll(sheets, { timeout: 30_000 }).toEqual(['Detected', 'May', 'June']);
    await offer('Sheet', 'June');
    await page.locator('.preview').waitFor();
    expect(await finish()).toEqual(['b 2 POINT Z (3 43 5)']);
  });

  test('for a doubtful encoding before anything is sent, and for two geometries', async () => {
    const { page, offer, finish } = await panelWith(
      iconv.encode('name,size,wkt,x,y\nPlzeň,1,POINT(1 2),5,45', 'windows-1250'),
    );
    await shown(page, 'which gives "Plzeò"');
    await offer('Encoding', 'windows-1250');
    await press(page, 'Import');
    await offer('Columns', 'Geometry: wkt');
    await shown(page, 'lacks the Z');
    expect(await finish()).toEqual(['Plzeň 1 POINT Z (1 2 0)']);
  });
});
