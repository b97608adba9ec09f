import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readFileSync } from 'node:fs';
import { get } from 'node:https';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { available, postgresUrl, program } from './support/needs.ts';
import { COMMAND, launch, listening } from './support/processes.ts';
import { useSite } from './support/site.ts';

const site = useSite();

test.runIf(available(program('openssl'), 'openssl'))('serves TLS, and never falls back to plain HTTP', async () => {
  const [tls_certificate, tls_key] = ['site.crt', 'site.key'].map((name) => join(site.folder, name));
  const subject = ['-subj', '/CN=site', '-addext', 'subjectAltName=IP:127.0.0.1'];
  execFileSync('openssl', ['req', '-x509', '-nodes', ...subject, '-out', tls_certificate, '-keyout', tls_key], {
    stdio: 'ignore',
  });
  const { url } = await site.serve({ server: { tls_certificate, tls_key } });
  const [response] = await once(get(`${url}/health`, { ca: readFileSync(tls_certificate) }), 'response');
  expect(response.resume().statusCode).toBe(200);
  for (const key of [undefined, tls_certificate, `${tls_key}.absent`]) {
    await expect(site.serve({ server: { tls_certificate, tls_key: key } })).rejects.toThrow('must name a certificate');
  }
});

test('reads the INI file of py-qgis-wps', async () => {
  const ini = site.write(
    'wps.ini',
    '[server]\nport = 8123\nparallelprocesses: 3\nmaxbuffersize = 2m\n[logging]\nlevel = WARNING\n',
  );
  const { stdout } = await launch(process.execPath, [COMMAND, 'serve', '--dump-config', '-c', ini]).ended;
  expect(stdout.split('\n')).toEqual(
    expect.arrayContaining(['port = 8123', 'workers = 3', 'request_bytes = 2097152', 'log_level = "warn"']),
  );
});

test('refuses to start as a user who does not exist', async () => {
  const { code, stderr } = await site.cli(['serve', '-u', 'no-such-user']);
  expect([code, stderr]).toEqual([2, expect.stringContaining('a user "no-such-user" that exists')]);
});

// The embedded database's folder is closed to other users.
test.runIf(process.getuid() === 0 && postgresUrl)('gives up root for the user that is named', async () => {
  chmodSync(site.folder, 0o755);
  const server = await listening(site.launch(['serve', '-u', 'nobody'], { settings: { log_level: 'info' } }));
  const status = readFileSync(`/proc/${server.child.pid}/status`, 'utf8');
  expect(status.match(/^(Uid|Gid|Groups):.*/gm).join()).not.toMatch(/\b0\b/);
  expect((await fetch(`${server.url}/health`)).status).toBe(200);
});
