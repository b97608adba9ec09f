import { once } from 'node:events';
import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { createServer, get } from 'node:http';
import { join } from 'node:path';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { packagePath } from '../src/common/package-path.ts';
import { ADMIN, as, broken, PUBLISHER } from './support/client.ts';
import { addWork, execute } from './support/jobs.ts';
import { useSite } from './support/site.ts';

const keys = await generateKeyPair('ES256');
const keySet = { keys: [await exportJWK(keys.publicKey)] };
const site = useSite((own) => ({
  server: { workers: 1 },
  access: {
    repositories: { closed: ['staff'] },
    oidc: {
      issuer: 'https://id.example',
      audience: 'maps',
      jwks_file: own.write('keys.json', keySet),
      groups_claim: 'realm.roles',
    },
  },
}));
const ROW = 'text,size\nrow,1';
let work;

beforeAll(async () => {
  work = await addWork(site);
});

const loginOf = async (headers, client = site) => {
  const { status, body } = await client.project('main', 'work').click('note', {}, headers);
  return body.features?.[0].properties.user_login ?? status;
};
const basic = (login, password) => ({ Authorization: `Basic ${btoa(`${login}:${password}`)}` });
const bearer = async (claims, key = keys.privateKey) => {
  const usual = {
    iss: 'https://id.example',
    aud: 'maps',
    exp: Date.now() / 1000 + 60,
    preferred_username: 'ola',
    realm: { roles: ['publishers'] },
  };
  return {
    Authorization: `Bearer ${await new SignJWT({ ...usual, ...claims }).setProtectedHeader({ alg: 'ES256' }).sign(key)}`,
  };
};
const quiet = (changes) => site.serve({ ...changes, server: { workers: 0, ...changes.server } });

describe('identity', () => {
  test('a local account works by Basic, by token and by session, until it is revoked', async () => {
    expect(
      (await site.cli(['user', 'add', 'lou', '--groups', 'a,publishers', '--password-stdin'], { input: 'p:ss word\n' }))
        .code,
    ).toBe(0);
    const token = { Authorization: `Bearer ${(await site.cli(['user', 'token', 'lou'])).stdout.trim()}` };
    const login = await site.request('/login', {
      method: 'POST',
      headers: {},
      body: new URLSearchParams({ login: 'lou', password: 'p:ss word', next: '//elsewhere.example' }),
    });
    expect([login.headers.get('location'), login.headers.get('set-cookie')]).toEqual([
      '/index.php/view/',
      expect.stringMatching(/HttpOnly; SameSite=Lax/),
    ]);
    const session = { Cookie: login.headers.get('set-cookie').split(';')[0] };
    const everyWay = () => Promise.all([basic('lou', 'p:ss word'), token, session].map((headers) => loginOf(headers)));
    expect(await everyWay()).toEqual(['lou', 'lou', 'lou']);
    expect(
      JSON.stringify(await site.rows('SELECT * FROM qgs_actions.users NATURAL FULL JOIN qgs_actions.tokens')),
    ).not.toMatch(/p:ss|qgsa_/);

    await site.cli(['user', 'token', 'lou', '--revoke']);
    await site.request('/logout', { method: 'POST', headers: session });
    expect(await everyWay()).toEqual(['lou', 401, 'anonymous']);
    await site.cli(['user', 'remove', 'lou']);
    expect(await everyWay()).toEqual([401, 401, 'anonymous']);
  });

  test('guessing is slowed, also in parallel', async () => {
    const statuses = await Promise.all(
      Array.from({ length: 12 }, (_, guess) => loginOf(basic('nobody', `guess ${guess}`))),
    );
    expect(statuses).toContain(429);
    expect(statuses.filter((status) => status === 401).length).toBeLessThan(8);
  });

  test('an OIDC token counts only when it is current, ours and properly signed', async () => {
    expect(
      (await work.upload('import', ROW, { headers: await bearer({}) })).body.features[0].properties.import_metadata
        .import_login,
    ).toBe('ola');
    const wrong = [{ exp: 1 }, { exp: undefined }, { aud: 'mail' }, { iss: 'https://other.example' }].map((claims) =>
      bearer(claims),
    );
    for (const headers of [...wrong, bearer({}, (await generateKeyPair('ES256')).privateKey)])
      expect(await loginOf(await headers)).toBe(401);
  });

  test('OIDC keys are fetched from their address, and an outage there is not blamed on the token', async () => {
    let status = 500;
    const provider = createServer((_, response) => response.writeHead(status).end(JSON.stringify(keySet)));
    await once(provider.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => provider.close().closeAllConnections());
    const oidc = { jwks_file: undefined, jwks_url: `http://127.0.0.1:${provider.address().port}/keys` };
    const other = await quiet({ access: { oidc } });
    expect(await loginOf(await bearer({}), other)).toBe(503);
    status = 200;
    expect(await loginOf(await bearer({}), other)).toBe('ola');
    expect(await loginOf(await bearer({}, (await generateKeyPair('ES256')).privateKey), other)).toBe(401);
  });

  test('proxy headers from an address that is not listed count for nothing', async () => {
    const other = await quiet({ access: { trusted_proxies: [] } });
    expect([
      await loginOf(ADMIN, other),
      (await other.project('main', 'work').upload('import', ROW, { headers: ADMIN })).status,
    ]).toEqual(['anonymous', 401]);
  });
});

describe('the default policy', () => {
  test('lists on an action hide and forbid it, and a repository can be closed', async () => {
    const note = { scope: 'project', function: 'public.note' };
    const actions = [
      { ...note, name: 'open' },
      { ...note, name: 'listed', lizmap_user_groups: ['crew'], lizmap_user: ['ivo'] },
    ];
    const [project, closed] = [site.addProject({ actions }), site.addProject({ actions, repository: 'closed' })];
    const rights = async (headers) => [
      (await project.get('view/project', {}, headers)).body.actions.length,
      (await project.click('listed', {}, headers)).status,
    ];
    expect(await Promise.all([{}, PUBLISHER, as('ivo'), as('eli', 'x', 'crew')].map(rights))).toEqual([
      [1, 401],
      [1, 403],
      [2, 200],
      [2, 200],
    ]);
    expect([(await closed.click('open')).status, (await closed.click('open', {}, as('sam', 'staff'))).status]).toEqual([
      403, 200,
    ]);
  });

  test('what a Lizmap project protects stays protected', async () => {
    await site.script(`CREATE TABLE plots (id int PRIMARY KEY, team text, secret text, size int, geom geometry(Point, 4326));
      INSERT INTO plots SELECT id, team, 'classified', 99, ST_Point(1, 1, 4326) FROM unnest('{"red, blue", blue, all}'::text[]) WITH ORDINALITY t(team, id)`);
    const table = '"public"."plots"';
    const settings = {
      target_fields: ['id', 'size'],
      unique_id_field: 'id',
      import_type: 'update',
      geometry_source: 'none',
    };
    const project = site.addProject({
      layers: [
        { name: 'plots', xml: '<excludeAttributesWFS><attribute>secret</attribute></excludeAttributesWFS>' },
        { name: 'grouped', table },
        { name: 'fenced', table },
      ],
      tree: '<layer-tree-layer id="plots"/><layer-tree-layer id="fenced"/><layer-tree-group name="Staff"><layer-tree-layer id="grouped"/></layer-tree-group>',
      cfg: {
        layers: { Staff: { group_visibility: 'staff, other' } },
        loginFilteredLayers: {
          plots: { layerId: 'plots', filterAttribute: 'team', filterPrivate: 'False', allow_multiple_acl_values: true },
        },
        filter_by_polygon: { layers: [{ layer: 'fenced' }] },
      },
      actions: [
        {
          name: 'look',
          scope: 'feature',
          layers: ['plots', 'grouped', 'fenced'],
          function: 'public.note',
          callbacks: [{ method: 'redraw', layerId: 'grouped' }],
        },
        { name: 'update', type: 'import', scope: 'layer', layers: ['plots'], import: settings },
        {
          name: 'audit',
          type: 'validate',
          scope: 'layer',
          layers: ['plots'],
          import: { rules: [{ code: 'told', condition: "secret = ''" }] },
        },
      ],
    });
    const headers = as('rae', 'red', 'publishers');
    const answers = {
      listing: await project.get('view/project', {}, headers),
      features: await project.get('view/features', { layerId: 'plots' }, headers),
      click: await project.click('look', { layerId: 'plots', featureId: 1 }, headers),
      audit: await project.click('audit', {}, headers),
      update: await project.upload('update', 'id,size\n1,5', { headers }),
    };
    for (const { status, text } of Object.values(answers))
      expect([status, text]).toEqual([200, expect.not.stringMatching(/classified|grouped|fenced|service=/)]);
    expect([answers.features.body.features.map(({ id }) => id), broken(answers.audit)]).toEqual([
      [1, 3],
      { told: ['1', '3'] },
    ]);
    expect(broken(await project.upload('update', 'id,size\n2,5', { headers }))).toEqual({ row_not_editable: ['2'] });
    const status = async (layerId, featureId, who) => [
      (await project.click('look', { layerId, featureId }, who)).status,
      (await project.get('view/features', { layerId, featureId }, who)).status,
    ];
    expect([
      await status('plots', 2, headers),
      await status('grouped', 1, headers),
      await status('grouped', 1, as('sam', 'staff')),
      await status('fenced', 1, ADMIN),
    ]).toEqual([
      [404, 404],
      [403, 403],
      [200, 200],
      [403, 403],
    ]);
  });

  test('a rules file in py-qgis-wps’s form narrows it', async () => {
    site.write('rules/more/crew.yml', '- { allow: "main.work:*", groups: crew, maps: "main/*" }');
    const other = await quiet({
      access: { rules_file: site.write('rules/policy.yml', 'deny: all\ninclude_policies: ["more/*.yml"]') },
    });
    expect([await loginOf(PUBLISHER, other), await loginOf(as('eli', 'crew'), other)]).toEqual([403, 'eli']);
    expect((await other.project('main', 'work').upload('import', ROW, { headers: as('eli', 'crew') })).status).toBe(
      403,
    );
  });
});

describe('a custom policy', () => {
  test('from outside the package changes the prefix, the links and the permissions', async () => {
    mkdirSync(join(site.folder, 'node_modules'));
    symlinkSync(packagePath('.'), join(site.folder, 'node_modules/qgs-actions'));
    cpSync(packagePath('examples/office-policy.mjs'), join(site.folder, 'policy.mjs'));
    const policy = (config) => ({
      server: { workers: 0 },
      access_policy: { policy_class: './policy.mjs#OfficePolicy', config },
    });
    expect(await site.cli(['serve'], { settings: policy({ prefix: 5 }) })).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('"prefix"'),
    });

    const office = await site.spawnServer(policy({ prefix: '/office', reserved: { ':import': 'surveyors' } }));
    const listed = async (headers) =>
      (await office.request('/office/processes', { headers })).body.processes.filter(({ id }) =>
        id.includes(':import'),
      );
    expect([
      (await office.request('/processes')).status,
      await listed(PUBLISHER),
      await listed(as('sue', 'surveyors')),
    ]).toEqual([404, [], []]);
    const [process] = await listed(as('sue', 'surveyors', 'publishers'));
    expect(process.links[0].href).toBe(`${office.url}/office/processes/main.work:import?via=office`);
    const pages = [
      await office.request(`/office${work.path('view/map')}`),
      await office.request(`/office${work.path('view/project')}`),
    ];
    const links = pages.flatMap(({ text }) => text.match(/"\/[^"]*"/g));
    expect([links.length > 10, links.filter((link) => !/^"\/office\/.*via=office/.test(link))]).toEqual([true, []]);
    await office.stop();
  });

  test('sees no credentials, may be async, and denies when it throws', async () => {
    const source = `export default class {
      setup(app) { app.get('/services-seen', (c) => c.json(this.executor.services)); }
      async executePermission({ headers, identity }) {
        if (identity.login === 'boom') throw new Error('Broken');
        return !headers.cookie && !headers['x-lizmap-user'];
      }
    }`;
    const other = await quiet({ access_policy: { policy_class: site.write('throwing.mjs', source) } });
    expect([await loginOf({ ...PUBLISHER, Cookie: 'a=b' }, other), await loginOf(as('boom'), other)]).toEqual([
      'pia',
      403,
    ]);
    expect((await other.request('/services-seen')).body).toContainEqual({ name: 'main', title: 'main' });
  });
});

describe('the web’s basics', () => {
  test.each([
    { Origin: 'https://elsewhere.example' },
    { Origin: 'null' },
    { 'Sec-Fetch-Site': 'cross-site' },
    { 'Sec-Fetch-Site': 'same-site' },
  ])('%j runs nothing, whatever the credentials', async (foreign) => {
    const headers = { ...ADMIN, ...foreign };
    const before = await site.count('notes');
    const answers = [
      await work.click('note', {}, headers),
      await work.get('action/service', { name: 'note' }, headers),
      await work.upload('import', 'text,size\nforeign,1', { headers }),
      await execute(site, 'main.work:note', {}, headers),
      await site.request('/ows/?service=WPS&request=Execute&version=1.0.0&identifier=main.work:note', { headers }),
    ];
    expect([answers.map(({ status }) => status), await site.count('notes')]).toEqual([
      [403, 403, 403, 403, 403],
      before,
    ]);
    expect((await work.get('view/map', {}, headers)).status).toBe(200);
  });

  test('CORS is off unless configured, and links follow the public URL', async () => {
    const headers = { ...PUBLISHER, Origin: 'https://maps.example', 'Sec-Fetch-Site': 'cross-site' };
    expect((await site.request('/', { headers })).headers.has('access-control-allow-origin')).toBe(false);
    const other = await quiet({
      server: { cors_origins: ['https://maps.example'], public_url: 'https://gis.example/actions/' },
    });
    const answer = await other.request('/', { headers });
    expect([answer.headers.get('access-control-allow-origin'), answer.body.links[0].href]).toEqual([
      'https://maps.example',
      'https://gis.example/actions/',
    ]);
    expect([await loginOf(headers, other), answer.headers.get('x-content-type-options')]).toEqual(['pia', 'nosniff']);
  });

  test('a foreign host name is refused on loopback', async () => {
    const response = await new Promise((resolve) =>
      get(`${site.url}/health`, { headers: { Host: 'rebound.example' } }, resolve),
    );
    expect(response.resume().statusCode).toBe(403);
  });

  test('media/ has no way out', async () => {
    site.write('projects/main/media/pin.svg', '<svg/>');
    symlinkSync(site.write('outside.txt', 'outside'), join(site.folder, 'projects/main/media/link.txt'));
    const media = (path) => work.get('view/media/getMedia', { path });
    expect((await media('media/pin.svg')).headers.get('content-security-policy')).toContain('sandbox');
    for (const path of [
      'work.qgs',
      'media/../work.qgs',
      'media/link.txt',
      join(site.folder, 'outside.txt'),
      'media',
      'media/\0',
    ]) {
      expect((await media(path)).status).toBe(404);
    }
  });
});
