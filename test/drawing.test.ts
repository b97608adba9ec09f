import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { drawn, hasChromium, open, press, shown, useBrowser } from './support/browser.ts';
import { ADMIN, as } from './support/client.ts';
import { hasOgr2ogr } from './support/gis.ts';
import { useSite } from './support/site.ts';

const site = useSite();

beforeAll(() =>
  site.script(`
    CREATE TABLE oaks (id serial PRIMARY KEY, name text, height int, owner text, geom geometry(Point, 4326));
    INSERT INTO oaks VALUES (1, 'Tall', 30, 'Ann', 'POINT(0 0)'), (2, 'Huge', 50, 'Bob', 'POINT(40 0)'),
      (3, 'Low', 2, 'Ann', 'POINT(-40 0)'), (4, NULL, NULL, 'Bob', 'POINT(0 40)')`),
);

const inXml = (text) => text.replaceAll('"', '&quot;').replaceAll('<', '&lt;');
const symbolLayer = (type, options) =>
  `<layer class="${type}">${Object.entries(options)
    .map(([key, value]) => `<prop k="${key}" v="${value}"/>`)
    .join('')}</layer>`;
const DOT = symbolLayer('SimpleMarker', { color: '0,0,255' });
const symbols = (layers) => `<symbols><symbol name="0" type="marker">${layers}</symbol></symbols>`;
const rule = (label, filter, more = '', children = '') =>
  `<rule label="${label}" filter="${inXml(filter)}" symbol="0" ${more}>${children}</rule>`;
const ruled = (...rules) =>
  `<renderer-v2 type="RuleRenderer"><rules>${rules.join('')}</rules>${symbols(DOT)}</renderer-v2>`;
const single = (layers) => `<renderer-v2 type="singleSymbol">${symbols(layers)}</renderer-v2>`;
const labelled = (expression) =>
  `<labeling type="simple"><settings><text-style isExpression="1" fieldName="${inXml(expression)}"/></settings></labeling>`;
const hiding = (field) => `<excludeAttributesWMS><attribute>${field}</attribute></excludeAttributesWMS>`;
const oaks = (id, xml) => ({ name: id, table: '"public"."oaks"', xml });
const file = (name, datasource, xml) => ({ name, provider: 'ogr', datasource, xml });

const layerOf = async (project, id) => (await project.get('view/project')).body.layers.find((one) => one.id === id);

/** For each feature: the labels of its rules in each band of scales, and its own label. */
async function looksOf(project, layerId, caller) {
  const { drawing } = await layerOf(project, layerId);
  const { body } = await project.get('view/features', { layerId, looks: 1 }, caller);
  return body.features.map(({ look }) => [
    look?.rules?.map((places) => places.map((place) => drawing.rules[place].label).join('+')),
    look?.label,
  ]);
}

async function warningsOf(project) {
  const { findings } = (await project.get('view/findings', {}, ADMIN)).body;
  return findings.map(({ code, message }) => `${code}: ${message}`);
}

describe('rules and labels', () => {
  test('follow nesting, scale ranges and else-rules, and a rule that is off keeps its features', async () => {
    const xml = ruled(
      rule('rest', 'ELSE'),
      rule('tall', 'height > 20', '', rule('huge', 'height > 40', 'scalemaxdenom="5000"') + rule('usual', 'ELSE')),
      `<rule label="group">${rule('off', 'height < 5', 'checkstate="0"')}</rule>`,
    );
    const project = site.addProject({ layers: [oaks('a', xml + labelled(`name || ' ' || (height / 4)`))] });
    expect((await layerOf(project, 'a')).drawing.scaleSteps).toEqual([5000]);
    expect(await looksOf(project, 'a')).toEqual([
      [['tall+usual', 'tall+usual'], 'Tall 7.5'],
      [['tall+huge', 'tall'], 'Huge 12.5'],
      [['', ''], 'Low 0.5'],
      [['rest', 'rest'], undefined],
    ]);
    expect(await warningsOf(project)).toEqual([]);
  });

  test('classes may come from an expression', async () => {
    const xml = `<renderer-v2 type="graduatedSymbol" attr="height / 10"><ranges>
      <range lower="0" upper="3" label="low" symbol="0"/><range lower="3" upper="9" label="high" symbol="0"/>
      </ranges>${symbols(DOT)}</renderer-v2>`;
    const looks = await looksOf(site.addProject({ layers: [oaks('a', xml)] }), 'a');
    expect(looks.map(([rules]) => rules[0])).toEqual(['low', 'high', 'low', '']);
  });

  test('give away no hidden field, and no layer that the caller may not see', async () => {
    const project = site.addProject({
      layers: [
        oaks('a', ruled(rule('Ann’s', `"OWNER" = 'Ann'`)) + labelled(`attribute('owner')`) + hiding('owner')),
        oaks('key', labelled('$id') + hiding('id')),
        oaks('reader', labelled(`aggregate('staff', 'max', height)`)),
        oaks('staff', ''),
      ],
      cfg: { layers: { staff: { id: 'staff', group_visibility: ['staff'] } } },
    });
    const nothing = Array(4).fill([undefined, undefined]);
    for (const id of ['a', 'key', 'reader']) expect(await looksOf(project, id)).toEqual(nothing);
    expect((await project.get('view/project')).text).not.toContain('Ann');
    expect((await looksOf(project, 'reader', as('sam', 'staff')))[0]).toEqual([undefined, '50']);
  });
});

describe('files', () => {
  const point = (x, properties) => ({ type: 'Feature', properties, geometry: { type: 'Point', coordinates: [x, 1] } });
  const BENCHES = {
    type: 'FeatureCollection',
    features: [point(1, { seats: 2, donor: 'Ann' }), point(2, { seats: 10, donor: 'Bob' }), point(3, { seats: 0 })],
  };

  test('a file layer has its filter, rules and labels, and its protections', async () => {
    site.write('projects/main/data/benches.geojson', BENCHES);
    const source = './data/benches.geojson|layername=benches|subset=seats > 0';
    const xml = ruled(rule('long', 'seats > 3'), rule('short', 'ELSE')) + labelled('seats * 2') + hiding('donor');
    const project = site.addProject({
      layers: [file('benches', source, xml), file('staff', source), file('filtered', source)],
      cfg: {
        layers: { benches: { id: 'benches', popup: true }, staff: { id: 'staff', group_visibility: ['staff'] } },
        loginFilteredLayers: { filtered: { layerId: 'filtered', filterAttribute: 'donor' } },
      },
    });
    expect(await looksOf(project, 'benches')).toEqual([
      [['short'], '4'],
      [['long'], '20'],
    ]);
    const { body } = await project.get('view/features', { layerId: 'benches', bbox: '1.5,0,5,5' });
    expect(body.features).toEqual([point(2, { seats: 10 })]);
    for (const layerId of ['staff', 'filtered']) {
      for (const route of ['view/features', 'view/extent']) {
        expect((await project.get(route, { layerId }, as('Ann', 'guests'))).status).toBe(403);
      }
    }
  });

  test.runIf(hasOgr2ogr)('a shapefile is read in its own CRS and code page', async () => {
    const into = join(site.folder, 'projects/main/ponds.shp');
    const from = site.write('ponds.geojson', point(3, { name: 'Łąka' }));
    execFileSync('ogr2ogr', ['-t_srs', 'EPSG:3857', '-lco', 'ENCODING=CP1250', into, from]);
    const project = site.addProject({ layers: [file('ponds', './ponds.shp', labelled('name'))] });
    const { body } = await project.get('view/features', { layerId: 'ponds', looks: 1 });
    expect(body.features).toMatchObject([{ geometry: { coordinates: [3, 1] }, look: { label: 'Łąka' } }]);
  });

  test('nothing outside the repository is read, and check says so', async () => {
    const outside = site.write('projects/other/benches.geojson', BENCHES);
    const picture = site.write('projects/other/secret.svg', '<svg viewBox="0 0 1 1"></svg>');
    const project = site.addProject({
      layers: [
        file('absolute', outside),
        file('relative', '../other/benches.geojson'),
        file('linked', './link.geojson'),
        oaks('marker', single(symbolLayer('SvgMarker', { name: './link.svg' }))),
      ],
    });
    symlinkSync(outside, join(site.folder, 'projects/main/link.geojson'));
    symlinkSync(picture, join(site.folder, 'projects/main/link.svg'));
    for (const layerId of ['absolute', 'relative', 'linked']) {
      expect((await project.get('view/features', { layerId })).status).toBe(404);
    }
    expect((await layerOf(project, 'marker')).symbology.symbol.layers[0].picture).toBeUndefined();
    expect(await warningsOf(project)).toEqual([
      ...Array(3).fill(expect.stringMatching(/^layer_not_drawn: .* lies outside the repository/)),
      expect.stringMatching(/^drawing_approximated: .* The SVG "link.svg" is drawn as a circle/),
    ]);
  });
});

describe.runIf(hasChromium())('the page', () => {
  useBrowser();

  test('stacks an SVG in its colour on a marker, lists the rules, and says what it cannot draw', async () => {
    site.write(
      'projects/main/svg/half.svg',
      `<svg viewBox="0 0 2 2" onload="console.error('ran')"><path d="M0 0h1v2H0z" fill="param(fill) #000"/></svg>`,
    );
    const stack =
      symbolLayer('SimpleMarker', { color: '0,0,255', size: 20 }) +
      symbolLayer('SvgMarker', { name: 'half.svg', color: '255,0,0,255', size: 20 });
    const xml = `<renderer-v2 type="RuleRenderer"><rules>${rule('Tall oaks', 'height = 30')}${rule('Odd', 'rand(1, 2) = 1')}
      </rules>${symbols(stack)}</renderer-v2>`;
    const project = site.addProject({ layers: [oaks('oaks', xml)] });
    const page = await open(site.url + project.path('view/map'));
    await drawn(page, 'oaks', 4);
    const colours = () =>
      page.evaluate(() => {
        const canvas = document.querySelector('.ol-layer canvas');
        const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
        const pixels = new Uint32Array(data.buffer);
        return [0xff0000ff, 0xffff0000].map((colour) => pixels.filter((pixel) => pixel === colour).length > 1000);
      });
    await expect.poll(colours, { timeout: 10_000 }).toEqual([true, true]);
    await shown(page, 'Tall oaks');
    await press(page, 'About oaks');
    await shown(page, 'The rule "Odd" cannot be worked out');
    expect(await warningsOf(project)).toEqual([expect.stringMatching(/The rule "Odd" .*rand/)]);
  });
});
