import { describe, expect, test } from 'vitest';
import { expectAccessible, hasChromium, open, press, send, shown, useBrowser } from './support/browser.ts';
import { as } from './support/client.ts';
import { cellAt, gridRows, openPanel } from './support/grid.ts';
import { useSite } from './support/site.ts';

const COLUMNS = 'id serial PRIMARY KEY, code text UNIQUE, size int';
const FIELDS = { target_fields: ['code', 'size'] };

async function typeInto(page, line, column, text) {
  await cellAt(page, line, column).click();
  await page.keyboard.type(`${text}\n`);
}

describe.runIf(hasChromium())('in the page, a draft', () => {
  const site = useSite();
  useBrowser();

  test('is uploaded once, and survives a reload at each step of its import', async () => {
    await site.script(`CREATE FUNCTION linger(p json) RETURNS json LANGUAGE sql AS $$
      SELECT '{"features": []}'::json FROM pg_sleep(3) $$`);
    const items = await site.importer(COLUMNS, FIELDS, { action: { function: 'linger' } });
    const page = await openPanel(site.url + items.path('view/map'));
    const uploads = [];
    page.on('request', (request) => /multipart/.test(request.headers()['content-type']) && uploads.push(request));
    await send(page, 'items.csv', 'code,taille\na,one\nb,2');
    await page.locator('select[name=size]').waitFor();
    await page.reload();
    await page.locator('select[name=size]').selectOption('taille');
    await shown(page, '1 of 2 rows has errors');
    await page.reload();
    await typeInto(page, 2, 1, '1');
    await shown(page, 'The file is valid');
    await press(page, 'Close');
    await page.reload();
    await press(page, 'Actions');
    await page.locator('[data-action=import]').click();
    await page.locator('.grid').getByText('1 edit').waitFor();

    await Promise.all([page.waitForResponse(/\/import\?/), press(page, 'Import')]);
    await page.getByRole('progressbar').waitFor();
    await page.reload();
    await shown(page, 'Imported: 2 rows added');
    await page.reload();
    await shown(page, 'Imported: 2 rows added');
    expect([await items.values('code || size'), uploads.length]).toEqual([['a1', 'b2'], 1]);
  });

  test('with edits stays when another file is chosen, and can be resumed or deleted', async () => {
    const items = await site.importer(COLUMNS, FIELDS);
    const page = await openPanel(site.url + items.path('view/map'));
    const names = async () => (await items.get('action/drafts')).body.drafts.map(({ file_name }) => file_name);
    await send(page, 'edited.csv', 'code,size\na,one');
    await typeInto(page, 2, 1, '1');
    await shown(page, 'The file is valid');
    await send(page, 'replaced.csv', 'code,size\nb,x');
    await shown(page, '1 of 1 row has errors');
    await send(page, 'last.csv', 'code,size\nc,3');
    await expect.poll(names, { timeout: 30_000 }).toEqual(['last.csv', 'edited.csv']);

    await page.locator('.drafts .draft', { hasText: 'edited.csv' }).click();
    await expect.poll(() => gridRows(page), { timeout: 30_000 }).toEqual([['2 New', 'a', '1']]);
    await press(page, 'Delete the draft of "last.csv"');
    await press(page, 'Delete the draft');
    await page.locator('.drafts').waitFor({ state: 'detached' });
    expect(await names()).toEqual(['edited.csv']);
  });

  test('is sent, rejected with a comment, corrected, and approved by another account', async () => {
    const upsert = { import_type: 'upsert', duplicate_check_fields: ['code'], approval_groups: ['chiefs'] };
    const items = await site.importer(COLUMNS, { ...FIELDS, ...upsert });
    await site.script(`INSERT INTO ${items.table} (code, size) VALUES ('a', 1)`);
    const url = site.url + items.path('view/map');
    const sender = await openPanel(url);
    await send(sender, 'items.csv', 'code,size\na,30');
    await press(sender, 'Send for approval');
    await shown(sender, 'Nothing is written until somebody approves it');
    await sender.locator('[role=grid][aria-readonly=true]').waitFor();

    const approver = await open(url, { extraHTTPHeaders: as('max', 'chiefs'), expected: /status of 409/ });
    const review = async (change) => {
      await approver.locator('#panel-drafts .draft').click();
      await approver.getByRole('gridcell', { name: change }).waitFor();
    };
    await press(approver, 'Drafts 1');
    await review('1 → 30');
    await expectAccessible(approver);
    await approver.getByLabel('Comment for the sender').fill('It is in <feet>');
    await press(approver, 'Reject');
    await shown(approver, 'There are no drafts');

    await sender.reload();
    await shown(sender, /max has rejected this file.*It is in <feet>/);
    await typeInto(sender, 2, 1, '9');
    await press(sender, 'Send for approval');
    await shown(sender, 'Nothing is written until somebody approves it');

    await approver.reload();
    await press(approver, 'Drafts 1');
    await review('1 → 9');
    await site.script(`UPDATE ${items.table} SET size = 2`);
    await approver.getByLabel('Comment for the sender').fill('Thanks');
    await press(approver, 'Approve and import');
    await approver.getByRole('gridcell', { name: '2 → 9' }).waitFor();
    expect(await items.values('size')).toEqual([2]);
    await press(approver, 'Approve and import');
    await shown(approver, /Imported: .*1 updated/);
    expect([await items.values('size'), await approver.locator('.drop').count()]).toEqual([[9], 0]);

    await sender.reload();
    await shown(sender, /Sent by pia, and approved by max.*Thanks/);
    await press(sender, 'History');
    await shown(sender, 'pia, approved by max');
  });
});
