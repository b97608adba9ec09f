import { openAsBlob } from 'node:fs';
import { appendFile } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, describe, expect, test } from 'vitest';
import { formOf } from './support/client.ts';
import { postgresUrl } from './support/needs.ts';
import { useSite } from './support/site.ts';

const ANSWER_BYTES = 64 * 2 ** 20;
/** Two tests move several hundred megabytes, which takes minutes. CI runs them once. */
const runsLargest = !!process.env.QGS_ACTIONS_TEST_LARGE;

describe.skipIf(!postgresUrl)('large answers, under a heap of 384 MB', () => {
  const site = useSite();
  let server;
  let project;

  beforeAll(async () => {
    // 513 vertices each, which is 135 MB of GeoJSON in all.
    await site.script(`CREATE TABLE parcels (id serial PRIMARY KEY, geom geometry(Polygon, 4326));
      INSERT INTO parcels (geom)
      SELECT ST_Translate(disc, n % 100 / 100.0, n / 100 / 100.0)
      FROM ST_Buffer(ST_Point(3, 43), 0.004, 128) AS disc, generate_series(0, 9999) AS n`);
    const { name } = site.addProject({ layers: ['parcels'] });
    server = await site.spawnServer({}, { env: { NODE_OPTIONS: '--max-old-space-size=384' } });
    project = server.project('main', name);
  }, 120_000);

  /** Asks for the features, and for /health until they have come. */
  async function load(query) {
    let isWaiting = true;
    const answer = fetch(new URL(project.path('view/features', { layerId: 'parcels', ...query }), server.url))
      .then((response) => response.text())
      .finally(() => {
        isWaiting = false;
      });
    const health = [];
    while (isWaiting) {
      health.push((await server.request('/health')).status);
      await sleep(50);
    }
    const text = await answer;
    expect(new Set(health)).toEqual(new Set([200]));
    return { bytes: text.length, page: JSON.parse(text) };
  }

  test('a view of 10,000 large polygons is simplified', async () => {
    const { bytes, page } = await load({ bbox: '2.9,42.9,4.1,44.1' });
    expect(page).toMatchObject({ numberReturned: 10_000, simplified: true, trimmed: false });
    expect(bytes).toBeLessThan(ANSWER_BYTES / 8);
  }, 120_000);

  test('without a view they are exact, and cut by bytes', async () => {
    const { bytes, page } = await load({});
    expect(page).toMatchObject({ numberMatched: 10_000, simplified: false, trimmed: true });
    expect(page.features[0].geometry.coordinates[0]).toHaveLength(513);
    expect(bytes).toBeLessThanOrEqual(ANSWER_BYTES);
  }, 120_000);

  /** Imports `count` lines, and then checks the stored rows, which all break a rule that only warns. */
  async function importAndCheck(columns, header, count, lineAt) {
    const rules = [{ code: 'never', condition: 'n < 0', severity: 'warning' }];
    const target_fields = header.split(',').filter((name) => name !== 'wkt');
    const { name, table } = await site.importer(columns, { target_fields, duplicate_check_fields: ['n'], rules });
    const path = site.write(`${table}.csv`, `${header}\n`);
    for (let n = 0; n < count; n++) await appendFile(path, `${lineAt(n)}\n`);
    const target = server.project('main', name);
    const body = formOf({ name: 'import' }, await openAsBlob(path));
    const imported = await server.request(target.path('action/service'), { method: 'POST', body });
    for (const answer of [imported, await target.click('validate')]) {
      expect(answer.body).toMatchObject({ numberMatched: count, report: { rows: count } });
      expect(answer.body.numberReturned).toBeGreaterThan(0);
      expect(answer.body.messages.at(-1).text).toContain('trimmed');
      expect(answer.text.length).toBeLessThan(ANSWER_BYTES);
    }
    expect(await site.count(table)).toBe(count);
  }

  test.runIf(runsLargest)(
    '6,000 large polygons are imported and checked',
    async () => {
      const [wkt] = await site.column('SELECT ST_AsText(geom, 9) FROM parcels WHERE id = 1');
      await importAndCheck(
        'id serial PRIMARY KEY, n int, geom geometry(Polygon, 4326)',
        'n,wkt',
        6000,
        (n) => `${n},"${wkt}"`,
      );
    },
    300_000,
  );

  test.runIf(runsLargest)(
    '36 cells of 15 MiB are imported and checked',
    async () => {
      const story = 'x'.repeat(15 * 2 ** 20);
      await importAndCheck('id serial PRIMARY KEY, n int, story text', 'n,story', 36, (n) => `${n},${story}`);
    },
    600_000,
  );
});
