import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { beforeAll, describe, expect, test } from 'vitest';
import { packagePath } from '../src/common/package-path.ts';
import { as } from './support/client.ts';
import { attribute, execute, executeXml } from './support/jobs.ts';
import { available, hasSharedFiles, program } from './support/needs.ts';
import { xmlErrors } from './support/ogc-schemas.ts';
import { until } from './support/processes.ts';
import { qgs } from './support/qgs.ts';
import { useSite } from './support/site.ts';

const qgis = {
  expose: ['native:*', 'gdal:*'],
  providers_path: packagePath('test/fixtures/providers'),
  vector_extension: 'geojson',
};
const site = useSite({ server: { workers: 2 }, qgis });
const NORTH = as('nora', 'north');
const MAP = '?MAP=main/town';

async function overOgc(id, inputs, query = MAP, client = site) {
  const { status, body } = await execute(client, id, { inputs, response: 'document' }, NORTH, query);
  return status === 200 ? body : { status, detail: body.detail };
}
const overWps = async (id, inputs) =>
  (await site.request(`/ows/${MAP}`, { method: 'POST', body: executeXml(id, inputs), headers: NORTH })).text;
const download = async (href) => (await site.request(href, { headers: {} })).body.features;

describe.runIf(available(program('qgis_process'), 'QGIS'))('QGIS Processing', () => {
  beforeAll(async () => {
    await site.script(`CREATE TABLE wells (id int PRIMARY KEY, zone text, owner text, geom geometry(Point, 2154));
      INSERT INTO wells VALUES (1, 'north', 'Secret', 'SRID=2154;POINT(700000 6600000)'), (2, 'south', 'Secret', 'SRID=2154;POINT(700500 6600000)')`);
    const hidden = '<fieldConfiguration><field name="owner" configurationFlags="HideFromWfs"/></fieldConfiguration>';
    site.addProject({
      name: 'town',
      layers: [
        { name: 'wells', xml: hidden },
        { name: 'private', table: '"public"."wells"' },
        { name: 'tucked', table: '"public"."wells"' },
        { name: 'picture', table: '"public"."wells"' },
      ],
      tree: '<layer-tree-group name="hidden"><layer-tree-layer id="tucked"/></layer-tree-group>',
      cfg: {
        loginFilteredLayers: { wells: { layerId: 'wells', filterAttribute: 'zone' } },
        layers: { private: { group_visibility: ['staff'] }, picture: { popup: 'False' } },
      },
    });
  });

  test('publishes what is exposed and not hidden, to those who are logged in', async () => {
    const ids = (await site.request('/processes')).body.processes.map(({ id }) => id);
    expect(ids.filter((id) => !/^(native|gdal):/.test(id)).sort()).toEqual([
      'desktop:greet',
      'model:centres',
      'script:double',
      'server:greet',
    ]);
    expect(ids).toContain('native:buffer');
    expect(ids).not.toContain('native:filedownloader');
    expect((await site.request('/processes', { headers: {} })).body.processes).toEqual([]);
    expect(Object.keys((await site.request('/processes/server:greet')).body.inputs)).toEqual(['NAME']);
    expect(
      (await site.request(`/processes/native:buffer${MAP}`, { headers: NORTH })).body.inputs.INPUT.schema.enum,
    ).toEqual(['wells', 'picture']);
    expect((await site.request('/processes/gdal:buffervectors')).body.inputs).not.toHaveProperty('OPTIONS');
  });

  test.runIf(hasSharedFiles())('describes its algorithms in WPS’s schema', async () => {
    const { text } = await site.request(
      `/ows/${MAP}&service=WPS&request=DescribeProcess&version=1.0.0&identifier=all`,
      { headers: NORTH },
    );
    expect(await xmlErrors(text)).toEqual([]);
  });

  test('buffers only the rows and fields that the caller may see, over both protocols', async () => {
    const inputs = { INPUT: 'wells', DISTANCE: 10, END_CAP_STYLE: 'Square', OUTPUT: 'Safety zone' };
    const results = await overOgc('native:buffer', inputs);
    for (const href of [results.OUTPUT.href, attribute(await overWps('native:buffer', inputs), 'href')]) {
      const features = await download(href);
      expect(features.map(({ properties }) => properties)).toEqual([{ id: 1, zone: 'north' }]);
      expect(features[0].geometry.coordinates.flat(2)).toContainEqual([700010, 6600010]);
    }
    expect((await site.request(results.qgis_project.href)).text).toMatch(
      /<datasource>\.\/OUTPUT\.geojson[\s\S]*<layername>Safety zone/,
    );
  });

  test('gets no attributes of a layer that has neither a popup nor WFS', async () => {
    const features = await download((await overOgc('native:centroids', { INPUT: 'picture' })).OUTPUT.href);
    expect(features.map(({ properties }) => properties)).toEqual([{}, {}]);
  });

  test('runs a model, a script and both kinds of plugin, over both protocols', async () => {
    const [centres] = Object.values(await overOgc('model:centres', { shapes: 'wells' }));
    expect(await download(centres.href)).toHaveLength(1);
    expect(await download(attribute(await overWps('model:centres', { shapes: 'wells' }), 'href'))).toHaveLength(1);
    expect(await overOgc('script:double', { NUMBER: 21 })).toEqual({ TWICE: 42 });
    expect(await overOgc('server:greet', { NAME: '--x="y"' })).toEqual({ GREETING: 'Hello, --x="y"' });
    expect(await overWps('desktop:greet', { NAME: 'a &lt; b' })).toContain('Hello, a &lt; b');
  });

  test('takes GeoJSON without a project, and a project that is stored in PostgreSQL', async () => {
    const INPUT = {
      type: 'FeatureCollection',
      features: [
        {
          type: 'Feature',
          properties: { note: '<OGRVRTDataSource>' },
          geometry: { type: 'Point', coordinates: [1, 2] },
        },
      ],
    };
    expect(await download((await overOgc('native:centroids', { INPUT }, '')).OUTPUT.href)).toMatchObject(
      INPUT.features,
    );
    await site.script('CREATE TABLE qgis_projects (name text, metadata jsonb, content bytea)');
    await site.rows("INSERT INTO qgis_projects VALUES ('kept', NULL, $1)", [
      zipSync({ 'kept.qgs': Buffer.from(qgs(['wells'])) }),
    ]);
    const map = `?MAP=${encodeURIComponent('postgresql://?service=main&schema=public&project=kept')}`;
    expect(await download((await overOgc('native:centroids', { INPUT: 'wells' }, map)).OUTPUT.href)).toHaveLength(2);
  });

  test('lets no client name a path, a hidden layer, a hidden parameter or an expression', async () => {
    const own = site.write('own.geojson', { type: 'FeatureCollection', features: [] });
    const answers = [
      await overOgc('native:buffer', { INPUT: own }),
      await overOgc('native:buffer', { INPUT: 'private' }),
      await overOgc('native:buffer', { INPUT: 'tucked' }),
      await overOgc('native:buffer', { INPUT: 'wells', OUTPUT: join(site.folder, 'out.gpkg') }),
      await overOgc('native:buffer', { INPUT: 'wells', DISTANCE: 'expression:1' }),
      await overOgc('native:buffer', { INPUT: 'layer:wells?select=id%3D1' }),
      await overOgc('native:reprojectlayer', { INPUT: 'wells', TARGET_CRS: `PROJ:+init=${own}` }),
      await overOgc('server:greet', { NAME: 'x', WORD: 'Bye' }),
    ];
    expect(answers.map(({ status }) => status)).toEqual(answers.map(() => 400));
    expect((await overOgc('native:extractbyexpression', {})).status).toBe(404);
  });

  test('is killed at its time limit', async () => {
    const answer = await execute(site, 'server:greet', { inputs: { NAME: 'sleeper' } }, NORTH, '?timeout=18');
    expect(answer.status).toBe(504);
    expect((await site.request(`/jobs/${answer.headers.get('x-job-id')}/logs`, { headers: NORTH })).text).toContain(
      'Greeting now',
    );
  });

  test('gives WMS references and takes expressions where the operator says so', async () => {
    await site.runtime.jobs.workers.stop(0);
    const other = await site.serve({
      qgis: { allow_expressions: true, wms_response_uri: 'https://maps.example/ows?MAP={map_url}' },
    });
    const { OUTPUT, qgis_project } = await overOgc(
      'native:centroids',
      { INPUT: 'layer:wells?select=id%3D5' },
      `${MAP}&expire=6`,
      other,
    );
    const [, id] = /MAP=wps-results:(.+)\/results\.qgs&layers=OUTPUT$/.exec(OUTPUT.href);
    expect(await download(qgis_project.href.replace('results.qgs', 'OUTPUT.geojson'))).toEqual([]);
    const published = join(site.settings.data_dir, 'results', id, 'results.qgs');
    expect(existsSync(published)).toBe(true);
    await until(() => !existsSync(published));
  });
});

test('without QGIS everything else works', async () => {
  const other = await site.serve({ server: { workers: 0 }, qgis: { command: join(site.folder, 'absent') } });
  expect(await other.request('/processes')).toMatchObject({ status: 200, body: { processes: [] } });
});
