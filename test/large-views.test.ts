import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, describe, expect, test } from 'vitest';
import { postgresUrl } from './support/needs.ts';
import { useSite } from './support/site.ts';

const ANSWER_BYTES = 64 * 2 ** 20;

describe.skipIf(!postgresUrl)('10,000 large polygons, under a heap of 384 MB', () => {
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

  test('a view of them all is simplified', async () => {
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
});
