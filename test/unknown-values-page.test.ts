import { describe, expect, test } from 'vitest';
import { expectAccessible, hasChromium, open, press, send, shown, useBrowser } from './support/browser.ts';
import { PUBLISHER } from './support/client.ts';
import { listed, valueMap, valueRelation } from './support/lists.ts';
import { useSite } from './support/site.ts';

const site = useSite();

describe.runIf(hasChromium())('unknown values in the panel', () => {
  useBrowser();

  test('are settled from a suggestion or a search, and remembered until their key is gone', async () => {
    await site.script(`CREATE TABLE species (id int PRIMARY KEY, name text);
      INSERT INTO species VALUES (1, 'Chêne vert'), (2, 'Tilleul'), (3, 'Érable')`);
    const form = { species: valueRelation('species'), state: valueMap({ Bon: 'B' }) };
    const trees = await listed(site, 'n int, species int, state text', form, { layers: [{ name: 'species' }] });
    const page = await open(site.url + trees.path('view/map'), {
      extraHTTPHeaders: PUBLISHER,
      expected: /status of 4/,
      viewport: { width: 1366, height: 650 },
    });
    const value = (text) => page.locator('.unknown-values').getByRole('group', { name: text });
    await press(page, 'Actions');
    await page.locator('[data-action=import]').click();
    await send(page, 'first.csv', 'n,species,state\n1,Chene verd,Bon\n2,Acer,?\n3,Chene verd,B');
    await value('"Acer", 1 row').getByRole('button', { name: 'Search' }).click();
    await page.getByLabel('Search the list').fill('era');
    await value('"Acer"').getByRole('button', { name: 'Érable' }).waitFor();
    await expectAccessible(page);
    await value('"Acer"').getByRole('button', { name: 'Érable' }).click();
    await value('"Chene verd", 2 rows').getByRole('button', { name: 'Chêne vert' }).click();
    await value('"?"').getByRole('button', { name: 'Search' }).click();
    await press(page, 'No value');
    await shown(page, 'The file is valid');
    await press(page, 'Import');
    await shown(page, 'Imported: 3 rows added');

    await send(page, 'second.csv', 'species,n\nAcer,4');
    await shown(page, '3 values are settled');
    await shown(page, 'The file is valid');
    await press(page, 'Import');
    await shown(page, 'Imported: 1 row added');
    expect(await trees.values('concat(species, state)')).toEqual(['1B', '3', '1B', '3']);

    await site.script('DELETE FROM species WHERE id = 3');
    await send(page, 'third.csv', 'species,n\nTilleul,5');
    await shown(page, '"Acer" cannot stand for "3"');
    await press(page, 'Forget what "Acer" means');
    await shown(page, 'The file is valid');
  });
});
