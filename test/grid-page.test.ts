import { describe, expect, test } from 'vitest';
import { expectAccessible, hasChromium, open, pick, press, send, shown, useBrowser } from './support/browser.ts';
import { PUBLISHER } from './support/client.ts';
import { cellAt, gridRows, marksOn, openPanel, pixelOf } from './support/grid.ts';
import { listed, valueMap } from './support/lists.ts';
import { useSite } from './support/site.ts';

const COLUMNS = 'code text UNIQUE, size int, state text, geom geometry(Point, 4326)';
const RULES = [{ code: 'small', label: 'Too large', condition: 'size < 10' }];
const LAPTOP = { viewport: { width: 1366, height: 650 } };
const soon = (read) => expect.poll(read, { timeout: 30_000 });

describe.runIf(hasChromium())('the grid', () => {
  const site = useSite();
  useBrowser();

  const newTrees = (settings) =>
    listed(site, COLUMNS, { state: valueMap({ Good: 'G', Poor: 'P' }) }, { settings: { rules: RULES, ...settings } });
  const panelOf = (trees, options = LAPTOP) => openPanel(site.url + trees.path('view/map'), options);

  test('corrects bad cells by keyboard and by mouse, and the import stores the corrections', async () => {
    const trees = await newTrees();
    const page = await panelOf(trees);
    const rows = ['a,x1,Good', 'b,2,zzz', 'c,99,Good', 'd,99,Poor', 'e,50,Good', 'f,6,Good'];
    await send(page, 'trees.csv', `code,size,state,x,y\n${rows.map((row, at) => `${row},3.00${at},43`).join('\n')}`);
    await shown(page, '5 of 6 rows have errors');
    await page.getByLabel('Filter by rule').selectOption({ label: 'Too large (3)' });
    await soon(() => marksOn(page)).toEqual(['4 invalid', '5 invalid', '6 invalid']);
    await cellAt(page, 4, 1).click();
    await press(page, 'Replace…');
    await page.getByLabel('replace each "99" with').fill('9');
    await page.keyboard.press('Enter');
    await soon(() => gridRows(page)).toEqual([['6 Error', 'e', '50', 'Good', '3.004', '43']]);
    await press(page, 'Leave out');
    await shown(page, '2 of 5 rows have errors');

    await press(page, 'Error 2');
    await soon(async () => (await gridRows(page)).length).toBe(2);
    await page.getByRole('grid').focus();
    for (const key of ['ArrowDown', 'ArrowRight', '7', 'Escape', '1', 'Enter']) await page.keyboard.press(key);
    await soon(async () => (await gridRows(page)).length).toBe(1);
    for (const key of ['ArrowRight', 'Enter']) await page.keyboard.press(key);
    const list = page.getByRole('grid').getByRole('combobox');
    expect(await list.locator('option').allTextContents()).toEqual(['zzz', '(empty)', 'Good', 'Poor']);
    await expectAccessible(page);
    await list.selectOption('Poor');
    await shown(page, 'The file is valid');

    await cellAt(page, 7, 1).click();
    await page.keyboard.press('Delete');
    await shown(page, 'In the file: 6');
    await page.keyboard.press('Control+z');
    await soon(() => cellAt(page, 7, 1).innerText()).toBe('6');
    await press(page, 'Import');
    await shown(page, 'Imported: 5 rows added');
    expect(await trees.values('code || size || state')).toEqual(['a1G', 'b2P', 'c9G', 'd9P', 'f6G']);
    await press(page, 'History');
    await shown(page, /5 rows added.* · 4 edits/);
  });

  test('shows each kind of change, on the map too, before an import, after it and from the history', async () => {
    const upsert = { import_type: 'upsert', duplicate_check_fields: ['code'], unique_id_field: 'code' };
    const trees = await newTrees({ ...upsert, missing_rows: 'delete', max_missing: 0.5 });
    await site.script(`INSERT INTO ${trees.table} (code, size, state, geom)
      SELECT chr(97 + n), 1, 'G', ST_Point(3 + n / 1000.0, 43, 4326) FROM generate_series(0, 3) n`);
    const page = await panelOf(trees);
    await send(
      page,
      'a.csv',
      'code,size,state,x,y\na,2,,3,43\nb,1,Good,3.001,43.001\nc,1,Good,3.002,43\nz,1,Good,3.004,43',
    );
    await soon(() => marksOn(page)).toEqual([
      '0 deleted',
      '2 updated',
      '3 move',
      '3 updated',
      '4 unchanged',
      '5 inserted',
    ]);
    await soon(async () => (await gridRows(page)).map((row) => row.slice(0, 4))).toEqual([
      ['2 Changed', 'a', '1 → 2', 'Good → emptied'],
      ['3 Changed 111 m', 'b', '1', 'Good'],
      ['4 Unchanged', 'c', '1', 'Good'],
      ['5 New', 'z', '1', 'Good'],
      ['Deleted', 'd', '1', expect.any(String)],
    ]);
    const legend = page.locator('.qgs-row-legend li');
    expect(await legend.allInnerTexts()).toEqual(['New', 'Changed', 'Deleted', 'Unchanged', 'Move']);

    const [x, y] = await pixelOf(page, 4);
    await page.mouse.click(x, y);
    await page.locator('[data-line="4"][aria-selected=true]').waitFor();
    await pixelOf(page, 4);
    await page.mouse.down();
    await page.mouse.move(x, y - 40, { steps: 3 });
    await page.mouse.up();
    await shown(page, /Moved by [\d.]+ m/);
    // The map's marks are fetched after the grid's rows.
    await soon(() => marksOn(page)).toContain('4 move');
    const [, droppedY] = await pixelOf(page, 4);
    expect(Math.abs(droppedY - (y - 40))).toBeLessThan(2);

    await press(page, 'Import');
    await shown(page, 'Changes made by "a.csv"');
    const afterwards = ['0 deleted', '2 updated', '3 move', '3 updated', '4 move', '4 updated'];
    await soon(() => marksOn(page)).toEqual([...afterwards, '5 inserted']);
    expect(await trees.values('code || (ST_Y(geom) > 43)')).toEqual(['afalse', 'btrue', 'ctrue', 'zfalse']);
    await press(page, 'Hide the changes');
    await soon(() => marksOn(page)).toEqual([]);
    await press(page, 'History');
    await page.locator('.history').getByRole('button', { name: 'Changes' }).click();
    await soon(() => marksOn(page)).toEqual(afterwards);
    expect((await gridRows(page))[0].slice(0, 4)).toEqual(['2 Changed', 'a', 'G → emptied', '1 → 2']);
  });

  test('on a phone, goes from the report to a row far down, and draws only the rows on screen', async () => {
    const trees = await newTrees();
    const page = await panelOf(trees, { viewport: { width: 390, height: 760 }, hasTouch: true });
    const rows = Array.from({ length: 450 }, (_, at) => `k${at},${at === 330 ? 20 : 1},Good,3,43`);
    await send(page, 'long.csv', `code,size,state,x,y\n${rows.join('\n')}`);
    await page.locator('.ids button').tap();
    await page.locator('[data-line="332"] [aria-selected=true].error').waitFor();
    expect((await gridRows(page)).length).toBeLessThan(30);
    await press(page, 'Edit');
    await page.keyboard.type('2\n');
    await page.keyboard.press('Control+End');
    await page.locator('[data-line="451"][aria-selected=true]').waitFor();
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(390);
    await expectAccessible(page);
    await press(page, 'Import');
    await shown(page, 'Imported: 450 rows added');
    expect(await site.column(`SELECT code FROM ${trees.table} WHERE size = 2`)).toEqual(['k330']);
  });

  test("a feature's history lists only its own imports", async () => {
    await site.script(`CREATE TABLE wells (id serial PRIMARY KEY, geom geometry(Point, 4326));
      CREATE TABLE visits (id serial PRIMARY KEY, well int, size int);
      INSERT INTO wells (geom) VALUES (ST_Point(3, 43, 4326)), (ST_Point(4, 44, 4326))`);
    const settings = { layer: 'visits', target_fields: ['size'], parent_field: 'well' };
    const project = site.addProject({
      crs: 'EPSG:3857',
      layers: ['wells', { name: 'visits', geom: '' }],
      actions: [{ name: 'visit', type: 'import', scope: 'feature', layers: ['wells'], import: settings }],
    });
    for (const featureId of [1, 2]) {
      await project.upload('visit', 'size\n1', { layerId: 'wells', featureId, fileName: `good${featureId}.csv` });
      await project.upload('visit', 'size\nx', { layerId: 'wells', featureId, fileName: `bad${featureId}.csv` });
    }
    const page = await open(site.url + project.path('view/map'), { extraHTTPHeaders: PUBLISHER });
    await pick(page, 'wells', 1);
    await page.locator('.popup-action').click();
    await press(page, 'History');
    await soon(() => page.locator('.history strong').allTextContents()).toEqual(['bad1.csv', 'good1.csv']);
  });
});
