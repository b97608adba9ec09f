// Imports that the release recorded on views, triggers and domains. Runs in CI, or with QGS_ACTIONS_TEST_RELEASE=1.
import { describe, expect, test } from 'vitest';
import { clientOf } from './support/client.ts';
import { postgresUrl } from './support/needs.ts';
import { launch, listening } from './support/processes.ts';
import { installRelease, RELEASED_COMMIT } from './support/release.ts';
import { useSite } from './support/site.ts';
import { commandOf } from './support/surface.ts';
import { deletesThrough, ITEMS, insertsThrough, scene, THREE, trigger, UPSERT } from './support/undoing.ts';

const isWanted = process.env.CI || process.env.QGS_ACTIONS_TEST_RELEASE;

describe.runIf(isWanted && postgresUrl)(`imports recorded by ${RELEASED_COMMIT}`, () => {
  const site = useSite();

  test('are undone, or no longer offer an undo that cannot work', { timeout: 900_000 }, async () => {
    const sql = `CREATE DOMAIN whole AS int; CREATE DOMAIN rank AS whole;
      ${ITEMS} ALTER TABLE items ADD updated_at timestamptz, ADD rank rank DEFAULT 1;
      ${trigger('BEFORE INSERT OR UPDATE', 'items', 'NEW.updated_at = clock_timestamp(); RETURN NEW')}
      CREATE VIEW shown AS SELECT id, code, size, upper(code) AS loud FROM items;
      CREATE VIEW keyless AS SELECT DISTINCT id, code, size FROM items;
      ${insertsThrough('keyless', '')} ${deletesThrough('keyless')}`;
    const items = await scene(site, sql, { items: UPSERT, shown: UPSERT, keyless: UPSERT });
    const command = commandOf(await installRelease(RELEASED_COMMIT));
    const settings = site.writeSettings({ log_level: 'info' });
    const server = await listening(launch(process.execPath, [command, 'serve', '-c', settings], { cwd: site.folder }));
    const released = clientOf(server.url).project('main', items.name);
    const load = async (action, content) => (await released.upload(action, content)).body.report.import_id;
    const ids = [];
    let keyless;
    try {
      ids.unshift(await load('items', THREE));
      ids.unshift(await load('items', 'code,size\na,5'));
      ids.unshift(await load('shown', 'code,size\nd,1'));
      ids.unshift(await load('shown', 'code,size\nd,2'));
      keyless = await load('keyless', 'code,size\nz,1');
    } finally {
      await server.stop();
    }

    for (const id of ids) await items.undone(id);
    expect(await items.values('code', 'items')).toEqual(['z']);
    expect(await items.refusal(keyless)).toContain('could not be found');
    expect((await items.get('action/imports')).body.imports[0]).toMatchObject({ id: keyless, undoable: false });
  });
});
