import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { freePort } from '../scripts/cluster.mjs';
import { hasChromium, open, useBrowser } from './support/browser.ts';
import { ADMIN, as, PUBLISHER } from './support/client.ts';
import { available, program } from './support/needs.ts';
import { launch } from './support/processes.ts';
import { useSite } from './support/site.ts';

const site = useSite();
const FRAME = { bbox: '2,45,4,47', width: 200, height: 200 };

describe('the way to QGIS Server', () => {
  const asked = [];
  let isBroken = false;
  const listener = createServer((request, response) => {
    asked.push({
      query: Object.fromEntries(new URL(request.url, 'http://qgis').searchParams),
      headers: request.headers,
    });
    response
      .writeHead(200, { 'Content-Type': isBroken ? 'text/xml' : 'image/png' })
      .end(isBroken ? '<secret/>' : 'png');
  });
  let project;
  afterAll(() => listener.close());

  beforeAll(async () => {
    await once(listener.listen(0, '127.0.0.1'), 'listening');
    const server = await site.serve({ qgis: { server_url: `http://127.0.0.1:${listener.address().port}/ows` } });
    const layers = [
      { name: 'Open trees', id: 'open', xml: '<shortname>trees</shortname>' },
      'staff',
      'filtered',
      { name: 'twin', id: 'public_twin' },
      { name: 'twin', id: 'other_twin' },
      'unpublished',
    ];
    const item = (id) => `<layer-tree-layer id="${id}"/>`;
    const { name } = site.addProject({
      layers,
      tree: `${['open', 'staff', 'filtered', 'public_twin'].map(item).join('')}<layer-tree-group name="hidden">${item('unpublished')}${item('other_twin')}</layer-tree-group>`,
      cfg: {
        layers: { staff: { id: 'staff', group_visibility: ['staff'] } },
        loginFilteredLayers: { filtered: { layerId: 'filtered', filterAttribute: 'team' } },
      },
    });
    project = server.project('main', name);
  });

  test('passes on nothing but the layers, the box and the size', async () => {
    const extra = { SLD_BODY: '<x/>', MAP: '/etc/passwd', FILTER: 'trees:1=1', REQUEST: 'GetFeatureInfo' };
    const answer = await project.get(
      'view/picture',
      { layerId: 'open', ...FRAME, ...extra },
      { ...PUBLISHER, Cookie: 'a=b' },
    );
    expect([answer.text, answer.headers.get('cache-control')]).toEqual(['png', 'no-store']);
    expect(asked.at(-1).query).toEqual({
      SERVICE: 'WMS',
      VERSION: '1.1.1',
      REQUEST: 'GetMap',
      MAP: expect.stringMatching(/projects\/main\/p\d+\.qgs$/),
      LAYERS: 'trees',
      STYLES: '',
      SRS: 'EPSG:4326',
      BBOX: '2,45,4,47',
      WIDTH: '200',
      HEIGHT: '200',
      DPI: '96',
      FORMAT: 'image/png',
      TRANSPARENT: 'true',
    });
    expect(Object.keys(asked.at(-1).headers).filter((name) => /cookie|lizmap/.test(name))).toEqual([]);
  });

  test.each(['picture', 'legend'])(
    'gives no %s of a layer that is restricted or filtered for the caller',
    async (route) => {
      const status = async (layerId, caller) =>
        (await project.get(`view/${route}`, { layerId, ...FRAME }, caller)).status;
      const count = asked.length;
      const refused = ['staff', 'filtered', 'public_twin', 'unpublished', 'trees'].map((id) => status(id, PUBLISHER));
      expect([await Promise.all(refused), asked.length]).toEqual([[403, 404, 404, 404, 404], count]);
      expect([await status('staff', as('sam', 'staff')), await status('filtered', ADMIN)]).toEqual([200, 200]);
    },
  );

  test('refuses a picture that is too large, and tells only an administrator why QGIS Server failed', async () => {
    const picture = (frame, caller) => project.get('view/picture', { layerId: 'open', ...FRAME, ...frame }, caller);
    expect((await picture({ width: 5000 })).status).toBe(400);
    isBroken = true;
    const [user, administrator] = [await picture({}), await picture({}, ADMIN)];
    expect([user.body.errors.code, user.text.includes('secret')]).toEqual(['map_server_failed', false]);
    expect(administrator.body.errors.cause).toContain('<secret/>');
  });
});

describe.runIf(available(program('qgis_mapserver'), 'QGIS Server') && hasChromium())(
  'with the real QGIS Server',
  () => {
    useBrowser();
    const CRS = '<spatialrefsys><authid>EPSG:4326</authid></spatialrefsys>';
    const RED_FILL = `<srs>${CRS}</srs><renderer-v2 type="RuleRenderer">
    <rules><rule label="Everywhere" symbol="0"/></rules><symbols><symbol name="0" type="fill" alpha="1">
    <layer class="SimpleFill" enabled="1"><prop k="color" v="255,0,0,255"/></layer></symbol></symbols></renderer-v2>`;
    const ring = [
      [-170, -80],
      [170, -80],
      [170, 80],
      [-170, 80],
      [-170, -80],
    ];

    test('the page shows a file layer and its legend, and keeps no old picture', async () => {
      const port = await freePort();
      const qgis = launch(program('qgis_mapserver'), [`127.0.0.1:${port}`], {
        env: { QT_QPA_PLATFORM: 'offscreen', HOME: site.folder },
      });
      try {
        const datasource = site.write('projects/main/zone.geojson', { type: 'Polygon', coordinates: [ring] });
        const { name } = site.addProject({ layers: [{ name: 'zone', provider: 'ogr', datasource, xml: RED_FILL }] });
        const server = await site.serve({ qgis: { server_url: `http://127.0.0.1:${port}/` } });
        const project = server.project('main', name);
        await expect
          .poll(async () => (await project.get('view/legend', { layerId: 'zone' })).status, {
            timeout: 60_000,
            interval: 500,
          })
          .toBe(200);

        const page = await open(server.url + project.path('view/map'));
        const middlePixel = () =>
          page.evaluate(() => {
            const canvas = document.querySelector('.ol-layer canvas');
            return canvas && [...canvas.getContext('2d').getImageData(canvas.width / 2, canvas.height / 2, 1, 1).data];
          });
        await expect.poll(middlePixel, { timeout: 30_000 }).toEqual([255, 0, 0, 255]);
        const height = await page
          .getByAltText('Legend of zone')
          .evaluate((image) => image.decode().then(() => image.height));
        // One line of text.
        expect(height).toBeGreaterThan(10);
        expect(height).toBeLessThan(35);
        await page.getByRole('checkbox', { name: 'zone' }).uncheck();
        const askedAgain = page.waitForResponse(/view\/picture/);
        await page.getByRole('checkbox', { name: 'zone' }).check();
        expect((await askedAgain).status()).toBe(200);
        // Else a late request would meet the stopped server.
        await page.close();
      } finally {
        await qgis.stop('SIGKILL');
      }
    });
  },
);
