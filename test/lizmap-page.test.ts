import { beforeAll, describe, expect, test } from 'vitest';
import { installModule } from '../src/lizmap/module.ts';
import { hasChromium, open, press, send, shown, useBrowser } from './support/browser.ts';
import { cellAt } from './support/grid.ts';
import { useSiteBesideLizmap } from './support/lizmap.ts';
import { addMapPage } from './support/lizmap-page.ts';
import { until } from './support/processes.ts';

const HEIGHT_RULE = { criteria_type: 'valid', code: 'height', label: 'Too high', condition: 'height < 40' };
const ON_TREES = { layers: ['trees'] };
const ACTIONS = [
  {
    name: 'load',
    title: 'Load trees',
    type: 'import',
    scope: 'layer',
    ...ON_TREES,
    import: { layer: 'trees', target_fields: ['height'], geometry_source: 'lonlat', rules: [HEIGHT_RULE] },
  },
  { name: 'audit', title: 'Audit', type: 'validate', scope: 'project', import: 'load' },
  { name: 'check_one', title: 'Check near here', type: 'validate', scope: 'feature', ...ON_TREES, import: 'load' },
  {
    name: 'reviewed',
    title: 'Propose trees',
    type: 'import',
    scope: 'project',
    lizmap_user_groups: ['publishers'],
    import: { layer: 'trees', target_fields: ['height'], geometry_source: 'lonlat', approval_groups: ['readers'] },
  },
  {
    name: 'echo',
    title: 'Echo',
    scope: 'feature',
    ...ON_TREES,
    function: 'echo',
    quotes_parameters: true,
    inputs: { word: { type: 'string', title: 'Word', free_text: true } },
    callbacks: [
      { method: 'select', layerId: 'trees' },
      { method: 'redraw', layerId: 'trees' },
    ],
  },
  { name: 'secret', title: 'Secret', scope: 'feature', ...ON_TREES, function: 'echo', lizmap_user_groups: ['admins'] },
];

describe.runIf(hasChromium())("our script in Lizmap's page, under a strict content policy", () => {
  const { site, lizmap } = useSiteBesideLizmap();
  useBrowser();
  let standIn;

  beforeAll(async () => {
    await site.script(`
      CREATE TABLE trees (id serial PRIMARY KEY, height int, geom geometry(Point, 4326));
      INSERT INTO trees (height, geom) VALUES (1, 'POINT(0 0)');
      CREATE FUNCTION echo(given json) RETURNS json LANGUAGE sql AS $$
        SELECT json_build_object('type', 'FeatureCollection', 'features', json_build_array(json_build_object(
          'type', 'Feature', 'geometry', ST_AsGeoJSON('POINT(1 1)'::geometry)::json,
          'properties', json_build_object('message', concat(given->>'word', ' at ', given->>'feature_id')))))
      $$`);
    // The project has no published action file at all.
    site.addProject({ name: 'town', layers: [{ name: 'trees', id: 'trees', geom: 'geom' }] });
    site.write('projects/main/town.private.qgs.action', ACTIONS);
    installModule(site.folder);
    const server = await site.serve({ server: { public_url: lizmap.url } });
    standIn = await addMapPage(lizmap, server.url);
  });

  async function openMap(login, { lang = 'en-US', ...options } = {}) {
    standIn.events.length = 0;
    const url = `${lizmap.url}/index.php/view/map?repository=main&project=town&lang=${lang}`;
    return open(url, { extraHTTPHeaders: lizmap.logIn(login), ...options });
  }
  const takenOver = (page) => until(() => page.evaluate('!!window.actionConfig'));
  const titlesOf = (locator) => locator.evaluateAll((buttons) => buttons.map(({ title }) => title));

  test('a bad file is shown in the grid, and a good one is imported, drawn past the cache, and undone', async () => {
    const page = await openMap('pia');
    await takenOver(page);
    await page.evaluate(`window.reports = []; standIn.showLayer('trees');
      lizMap.events.on({ actionResultReceived: ({ report, features }) =>
        reports.push([report.status, features[0] instanceof lizMap.ol.Feature]) })`);
    await page.locator('#sub-dock [data-action=load]').click();

    await send(page, 'bad.csv', 'height,lon,lat\n99,2,2');
    await shown(page, 'Too high');
    await press(page, 'Validate');
    await until(() => page.evaluate('reports.length > 0'));
    expect(await cellAt(page, 2, 0).textContent()).toContain('99');
    expect(await page.locator('.qgs-actions-grid [data-line]').count()).toBe(1);
    expect(standIn.events).toEqual([]);

    await send(page, 'good.csv', 'height,lon,lat\n12,2,2');
    await until(async () => (await cellAt(page, 2, 0).textContent()) === '12');
    await press(page, 'Import');
    await until(() => standIn.events.includes('redrawn'));
    expect(standIn.events.slice(0, 2)).toEqual(['cleared trees', 'redrawn']);
    expect(await site.column('SELECT height FROM trees ORDER BY id')).toEqual([1, 12]);
    expect(await page.evaluate('reports')).toEqual([
      ['rejected', true],
      ['imported', true],
    ]);

    await press(page, 'History');
    await press(page, 'Undo');
    await press(page, 'Undo');
    await until(() => standIn.events.filter((event) => event === 'cleared trees').length === 2);
    expect(await site.count('trees')).toBe(1);
  });

  test("a popup offers only what its user may run, asks for inputs, and keeps a message's text as text", async () => {
    const page = await openMap('rita');
    await takenOver(page);
    await page.evaluate(`standIn.showPopup('trees', '1')`);
    expect(await titlesOf(page.locator('.popup-action'))).toEqual(['Echo']);
    expect(await page.evaluate('actionConfig.map(({ name }) => name)')).toEqual(['echo']);
    expect(await page.locator('#button-qgs-actions').count()).toBe(0);

    await press(page, 'Echo');
    await page.getByLabel('Word').fill('<b>A & B</b>');
    await press(page, 'Run');
    expect(await page.locator('#lizmap-action-message').textContent()).toBe('<b>A & B</b> at 1');
    expect(await page.evaluate('lizMap.mainLizmap.action.selections')).toEqual([['trees', 1]]);
    await until(() => standIn.events.includes('redrawn'));
    expect(standIn.events[0]).toBe('cleared trees');

    await press(page, 'Echo');
    expect(await page.locator('#lizmap-action-message').count()).toBe(0);
  });

  test("the panel opens for a feature and for a script, in Lizmap's language", async () => {
    const page = await openMap('pia', { lang: 'fr-FR' });
    await takenOver(page);
    await page.evaluate(`standIn.showPopup('trees', '1')`);
    await press(page, 'Check near here');
    await shown(page, 'trees : 1');
    await press(page, 'Fermer');

    await page.evaluate(`lizMap.mainLizmap.action.runLizmapAction('audit', 'project')`);
    await send(page, 'bad.csv', 'height,lon,lat\nhaut,2,2');
    await shown(page, /pas un nombre/);
  });

  test('an approver who may run no import finds the draft in the dock', async () => {
    const sent = await site.project('main', 'town').upload('reviewed', 'height,lon,lat\n7,3,3', {
      headers: lizmap.logIn('pia'),
      fileName: 'proposal.csv',
    });
    expect(sent.status).toBe(202);
    const page = await openMap('rita');
    await page.locator('#button-qgs-actions').click();
    await page.getByText('proposal.csv').click();
    await press(page, 'Approve and import');
    await until(() => standIn.events.includes('redrawn'));
    expect(await site.column('SELECT height FROM trees')).toContain(7);
  });

  test.each([
    ['our server is down', 'pia', true, 'cannot be loaded'],
    ['our server refuses the user', 'otto', false, 'could not start'],
  ])("Lizmap's page stays as it is when %s", async (_, login, isDown, warning) => {
    standIn.isServerDown = isDown;
    const page = await openMap(login, { expected: /status of (502|403)/ });
    await until(async () => (await page.consoleMessages()).some((message) => message.text().includes(warning)));
    standIn.isServerDown = false;
    expect(await page.evaluate('lizMap.mainLizmap.action.runLizmapAction()')).toBe('the function of Lizmap');
    expect(await page.evaluate('document.adoptedStyleSheets.length')).toBe(0);
  });
});
