import { once } from 'node:events';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { packagePath } from '../src/common/package-path.ts';
import { ADMIN, clientOf, formOf } from './support/client.ts';
import { useSiteBesideLizmap } from './support/lizmap.ts';
import { available, program } from './support/needs.ts';
import { launch, until } from './support/processes.ts';

const { site, lizmap } = useSiteBesideLizmap();
const php = program('php');
const nginx = program('nginx') ?? ['/usr/sbin/nginx'].find(existsSync);
const MANUAL = readFileSync(packagePath('docs/lizmap.md'), 'utf8');
const NGINX_BLOCK = /```nginx\n([^`]+)```/.exec(MANUAL)[1];
const inLizmap = (path) => join(lizmap.configDir, '../..', path);
const keyFile = () => join(lizmap.configDir, 'qgsactions.ini.php');
let installed;

beforeAll(async () => {
  chmodSync(join(lizmap.configDir, 'profiles.ini.php'), 0o640);
  installed = await site.cli(['lizmap', 'install'], { settings: { server: { port: 8080 } } });
});

test('lizmap install copies the module, makes a key as private as the passwords, and prints the steps of the manual', () => {
  expect(installed).toMatchObject({ code: 0, stderr: '' });
  const filesIn = (folder) => readdirSync(folder, { recursive: true }).sort();
  expect(filesIn(inLizmap('lizmap-modules/qgsactions'))).toEqual(filesIn(packagePath('lizmap/qgsactions')));
  expect(statSync(keyFile()).mode & 0o777).toBe(0o640);
  const printed = installed.stdout.replace(/^ {4}/gm, '');
  expect(printed).toContain(NGINX_BLOCK);
  expect(printed).toContain(`config_dir = "${lizmap.configDir}"`);
  expect(printed).toContain('php install/configurator.php qgsactions');
});

test('installing again keeps the key, and a folder that is no Lizmap is refused', async () => {
  const key = readFileSync(keyFile(), 'utf8');
  expect((await site.cli(['lizmap', 'install', site.folder])).code).toBe(0);
  expect(readFileSync(keyFile(), 'utf8')).toBe(key);

  const refused = await site.cli(['lizmap', 'install', lizmap.configDir]);
  expect(refused).toMatchObject({ code: 2, stderr: expect.stringContaining('is not an installed Lizmap') });
  expect(existsSync(join(lizmap.configDir, 'lizmap-modules'))).toBe(false);
});

test.runIf(available(php, 'PHP'))('PHP finds no mistake in the module', async () => {
  const folder = packagePath('lizmap/qgsactions');
  const files = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.php'));
  expect(files.length).toBeGreaterThan(0);
  for (const file of files) {
    const { code, stdout, stderr } = await launch(php, ['-n', '-l', join(folder, file)]).ended;
    expect([code, stdout + stderr]).toEqual([0, expect.stringMatching(/^No syntax errors/)]);
  }
});

test('a write and its undo have Lizmap clear its tiles, and the write stands if that fails', async () => {
  const asked = [];
  lizmap.serveOther = async (request, response) => {
    asked.push([request.url, request.headers['x-qgs-actions-key'], decodeURIComponent(await text(request))]);
    response.writeHead(asked.length > 2 ? 500 : 200).end();
  };
  const project = await site.importer('id serial PRIMARY KEY, size int', { target_fields: ['size'] });
  const headers = lizmap.logIn('pia');
  await project.validate('size\n1', { headers });
  expect((await project.import('size\nlarge', { headers })).status).toBe(422);
  expect(asked).toEqual([]);

  const { report } = (await project.import('size\n1', { headers })).body;
  await project.undo(report.import_id, headers);
  const clearing = [
    '/lizmap/index.php/qgsactions/default/clearcache',
    /key="(\w{64})"/.exec(readFileSync(keyFile(), 'utf8'))[1],
    `repository=main&project=${project.name}&names[]=${project.table}`,
  ];
  expect(asked).toEqual([clearing, clearing]);

  expect((await project.import('size\n2', { headers })).status).toBe(200);
  rmSync(keyFile());
  expect((await project.import('size\n3', { headers })).status).toBe(200);
  expect(await project.values('size')).toEqual([2, 3]);
});

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

async function startNginx(port, serverUrl) {
  const kinds = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'];
  const config = site.write(
    'nginx/nginx.conf',
    `daemon off; master_process off; pid nginx.pid; error_log stderr; events {}
    http {
      access_log off; ${kinds.map((kind) => `${kind}_temp_path ${kind};`).join(' ')}
      server {
        listen 127.0.0.1:${port};
        location ~ [^/]\\.php(/|$) { return 200 "PHP"; }
        ${NGINX_BLOCK.replace('http://127.0.0.1:8080', serverUrl)}
      }
    }`,
  );
  const started = launch(nginx, ['-p', join(site.folder, 'nginx'), '-e', 'stderr', '-c', config]);
  onTestFinished(() => started.stop());
  await until(() => {
    if (started.child.exitCode !== null) throw new Error(started.output.stderr);
    return fetch(`http://127.0.0.1:${port}/index.php`).catch(() => undefined);
  });
}

test.runIf(available(nginx, 'nginx'))(
  "the manual's nginx block gives us the action routes, and no others",
  async () => {
    const port = await freePort();
    const origin = `http://127.0.0.1:${port}`;
    const server = await site.serve({ server: { public_url: `${origin}/lizmap` } });
    await startNginx(port, server.url);
    const { request } = clientOf(origin);
    const project = await site.importer('id serial PRIMARY KEY, note text', { target_fields: ['note'] });
    const path = (route) => `/lizmap${project.path(route)}`;

    expect((await request(path('view/map'))).text).toBe('PHP');
    expect((await request(path('action/assets/lizmap.js'), { headers: {} })).text).toContain('lizMap.ol');
    expect((await request(path('action/offer'), { headers: ADMIN })).status).toBe(401);

    // More than the megabyte that nginx takes by default.
    const body = formOf(
      { name: 'import' },
      `note\n${Array.from({ length: 300 }, (_, at) => at + 'x'.repeat(4000)).join('\n')}`,
    );
    const headers = { ...lizmap.logIn('pia'), Origin: origin };
    const answer = await request(path('action/service'), { method: 'POST', body, headers });
    expect(answer.body.report.inserted).toBe(300);
    const undo = answer.body.links.find(({ rel }) => rel === 'undo').href;
    expect((await request(undo, { method: 'POST', headers })).body.status).toBe('undone');
  },
);
