// libpq's parameters, against a cluster of this test's own with TLS and a role for each way to log in.
import { once } from 'node:events';
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { postgresProgram, startCluster } from '../scripts/cluster.mjs';
import { openRuntime } from '../src/index.ts';
import { available, postgresUrl, program } from './support/needs.ts';

const RULES = `host all by_scram all scram-sha-256
host all by_md5 all md5
host all by_text all password
host all postgres all trust
`;
const ROLES = `CREATE USER by_scram PASSWORD 'secret'; CREATE USER by_text PASSWORD 'secret';
  SET password_encryption = md5; CREATE USER by_md5 PASSWORD 'secret'`;
const WHERE_AM_I = `SELECT current_database() || CASE WHEN ssl THEN ' with TLS' ELSE ' without TLS' END AS place
  FROM pg_stat_ssl WHERE pid = pg_backend_pid()`;

async function withDatabase(database, work) {
  const runtime = await openRuntime({ database, log_level: 'silent' });
  return work(runtime.databases.default).finally(() => runtime.close());
}

/** Where the URL leads, or why it does not. */
function outcome(url) {
  return withDatabase(url, (database) => database.query(WHERE_AM_I)).then(
    ({ rows }) => rows[0].place,
    (error) => `${error.code}: ${error.cause?.message ?? error.message}`,
  );
}

const hasPrograms = () => available(postgresProgram('initdb') && program('openssl'), 'initdb and openssl');

describe.runIf(postgresUrl && hasPrograms())('a connection', () => {
  let cluster;
  let certificate;
  let folder;
  let port;

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'qgs-connections-'));
    cluster = await startCluster({ ssl: 'on', fsync: 'off' }, ({ data, run }) => {
      certificate = join(data, 'server.crt');
      const files = ['-out', certificate, '-keyout', join(data, 'server.key')];
      run('openssl', 'req', '-x509', '-nodes', '-subj', '/CN=localhost', ...files);
      writeFileSync(join(data, 'pg_hba.conf'), RULES);
    });
    port = new URL(cluster.url).port;
    await withDatabase(cluster.url, async (database) => {
      await database.transaction({}, (transaction) => transaction.script(ROLES));
      await database.query('CREATE DATABASE other');
    });
  });
  afterAll(() => {
    cluster?.remove();
    rmSync(folder, { recursive: true, force: true });
  });
  afterEach(() => vi.unstubAllEnvs());

  const as = (user, query) =>
    outcome(`postgres://${user}:secret@localhost:${port}/postgres?hostaddr=127.0.0.1&${query}`);

  test.each([
    ['by_scram', 'channel_binding=require', /^postgres with TLS/],
    ['by_scram', 'channel_binding=require&sslmode=disable', /^database_unavailable: channel_binding/],
    ['by_md5', 'channel_binding=require', /^database_unavailable: channel_binding/],
    ['postgres', 'channel_binding=require', /^database_unavailable: channel_binding/],
    ['by_scram', 'channel_binding=disable', /^postgres with TLS/],
    ['by_scram', 'channel_binding=requir', /^invalid_settings: .*"require"/],
    ['by_scram', 'require_auth=scram-sha-256', /^postgres/],
    ['by_md5', 'require_auth=scram-sha-256,md5', /^postgres/],
    ['by_md5', 'require_auth=scram-sha-256', /^database_unavailable: .*"md5"/],
    ['by_text', 'require_auth=!password', /^database_unavailable: .*"password"/],
    ['postgres', 'require_auth=scram-sha-256', /^database_unavailable: .*"none"/],
    ['postgres', 'require_auth=!password', /^postgres/],
    ['postgres', 'require_auth=none,!md5', /^invalid_settings: .*cannot mix/],
    ['postgres', 'require_auth=scram', /^invalid_settings: .*"scram-sha-256"/],
    ['postgres', 'sslmode=verify-ca', /^invalid_settings: .*needs a root certificate/],
    ['postgres', 'sslmode=verify-full', /^database_unavailable: self.signed/],
    ['postgres', 'sslrootcert=system', /^database_unavailable: self.signed/],
    ['postgres', 'sslrootcert=system&sslmode=require', /^invalid_settings: .*verify-full/],
    ['postgres', 'sslrootcert=absent.crt&sslmode=require', /^invalid_settings: ENOENT/],
    ['postgres', 'sslmod=require', /^invalid_settings: .*Did you mean "sslmode"/],
    ['postgres', 'gssencmode=require', /^invalid_settings: .*gssencmode/],
    ['postgres', 'requirepeer=postgres', /^invalid_settings: .*not supported/],
    ['postgres', 'target_session_attrs=read-write&keepalives_idle=5', /^postgres/],
    ['postgres', 'target_session_attrs=standby', /^database_unavailable: .*not standby/],
  ])('as %s with %s', async (user, query, expected) => {
    vi.stubEnv('HOME', folder);
    expect(await as(user, query)).toMatch(expected);
  });

  test("trusts the system's authorities, for the right host name only", async () => {
    vi.stubEnv('SSL_CERT_FILE', certificate);
    expect(await as('postgres', 'sslrootcert=system')).toBe('postgres with TLS');
    expect(await outcome(`${cluster.url}?sslrootcert=system`)).toMatch(/^database_unavailable: Hostname/);
  });

  test("takes libpq's variables where the URL is silent", async () => {
    vi.stubEnv('PGREQUIREAUTH', 'scram-sha-256');
    expect(await as('by_md5', '')).toMatch(/^database_unavailable: .*require_auth/);
    expect(await as('by_md5', 'require_auth=md5')).toBe('postgres with TLS');
  });

  test('follows the service of a URL, whose own parts come first', async () => {
    const [services, passfile] = [join(folder, 'services.conf'), join(folder, 'passwords')];
    writeFileSync(services, `[far]\nhost=127.0.0.1\nport=${port}\nuser=by_scram\ndbname=other\npassfile=${passfile}`);
    writeFileSync(passfile, '*:*:*:by_scram:secret\n', { mode: 0o600 });
    vi.stubEnv('PGSERVICEFILE', services);
    expect(await outcome('postgres://?service=far')).toBe('other with TLS');
    expect(await outcome('postgres:///postgres?service=far&sslmode=disable')).toBe('postgres without TLS');
    expect(await outcome('postgres://?service=unheard')).toMatch(/^unknown_service: .*"unheard"/);
    chmodSync(passfile, 0o644);
    expect(await outcome('postgres://?service=far')).toMatch(/others may read it/);
  });

  test('sends no password to a server that asks for it in a forbidden way', async () => {
    const ASK_FOR_PLAIN_PASSWORD = Buffer.from([0x52, 0, 0, 0, 8, 0, 0, 0, 3]);
    let received = '';
    let closed;
    const server = createServer((socket) => {
      closed = once(socket, 'close');
      socket.once('data', () => socket.write(ASK_FOR_PLAIN_PASSWORD));
      socket.on('data', (data) => {
        received += data;
      });
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    onTestFinished(() => server.close());
    const url = `postgres://me:secret@127.0.0.1:${server.address().port}/gis?sslmode=disable&require_auth=scram-sha-256`;
    expect(await outcome(url)).toMatch(/^database_unavailable: .*require_auth/);
    await closed;
    expect([received.includes('gis'), received.includes('secret')]).toEqual([true, false]);
  });
});
