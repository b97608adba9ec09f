import { describe, expect, test } from 'vitest';
import { expectAccessible, hasChromium, open, press, send, shown, useBrowser } from './support/browser.ts';
import { PUBLISHER } from './support/client.ts';
import { useSite } from './support/site.ts';
import { UPSERT } from './support/undoing.ts';

describe.runIf(hasChromium())('in the import panel', () => {
  const site = useSite();
  useBrowser();

  test('a synchronisation is rejected, then imported, listed and undone', async () => {
    await site.script(`CREATE TABLE items (id serial PRIMARY KEY, code text, size int);
      INSERT INTO items (code, size) SELECT code, 1 FROM unnest('{a,b,c,d,e}'::text[]) code`);
    const settings = { ...UPSERT, layer: 'items', missing_rows: 'delete' };
    const project = site.addProject({
      layers: [{ name: 'items', geom: '' }],
      actions: [{ name: 'sync', type: 'import', scope: 'project', import: settings }],
    });
    const page = await open(site.url + project.path('view/map'), { extraHTTPHeaders: PUBLISHER, expected: /422/ });
    await press(page, 'Actions');
    await page.locator('[data-action=sync]').click();
    await send(page, 'cut.csv', 'code,size\na,1');
    await press(page, 'Import');
    await shown(page, 'The file lacks 4 of 5 stored rows');

    await send(page, 'whole.csv', 'code,size\na,1\nb,1\nc,1\nd,2');
    await press(page, 'Import');
    await shown(page, '1 updated, 1 deleted');
    await press(page, 'History');
    await page.locator('.history li', { hasText: 'cut.csv' }).getByText('Rejected', { exact: true }).waitFor();
    expect(await page.locator('.history strong').allTextContents()).toEqual(['whole.csv', 'cut.csv']);
    await expectAccessible(page);
    await press(page, 'Undo');
    await press(page, 'Undo');
    await shown(page, '2 restored');
    expect(await site.column('SELECT code || size FROM items ORDER BY id')).toEqual(['a1', 'b1', 'c1', 'd1', 'e1']);
  });
});
