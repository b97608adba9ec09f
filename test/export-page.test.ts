import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { expectAccessible, hasChromium, open, press, shown, useBrowser } from './support/browser.ts';
import { PUBLISHER } from './support/client.ts';
import { download, sheetXml } from './support/exporting.ts';
import { useSite } from './support/site.ts';

describe.runIf(hasChromium())('in the import panel', () => {
  const site = useSite();
  useBrowser();

  test('the layer and the workbook template are downloaded, and a refusal is shown', async () => {
    await site.script(`CREATE TABLE posts (id serial PRIMARY KEY, code text, geom geometry(PointM, 4326));
      INSERT INTO posts (code, geom) VALUES ('p1', 'POINT M(3 43 7)')`);
    const project = site.addProject({
      layers: ['posts'],
      actions: [{ name: 'load', type: 'import', scope: 'project', import: { layer: 'posts' } }],
    });
    const page = await open(site.url + project.path('view/map'), { extraHTTPHeaders: PUBLISHER, expected: /400/ });
    await press(page, 'Actions');
    await page.locator('[data-action=load]').click();

    const template = await page.getByRole('link', { name: 'Excel template' }).getAttribute('href');
    expect(sheetXml(await download(site, template))).toContain('<t>code</t>');

    await page.getByText('Export the layer').click();
    const [csv] = await Promise.all([page.waitForEvent('download'), press(page, 'CSV')]);
    expect(csv.suggestedFilename()).toBe('posts.csv');
    expect(readFileSync(await csv.path(), 'utf8')).toContain('p1,"SRID=4326;POINT M (3 43 7)",v');
    await press(page, 'GeoJSON');
    await shown(page, 'GeoJSON cannot hold');
    await expectAccessible(page);
  });
});
