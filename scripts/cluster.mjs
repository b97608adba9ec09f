// A throw-away PostgreSQL cluster from the installed programs, for the tests and the benchmark.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';

const DEBIAN = '/usr/lib/postgresql';

/** The path of one of PostgreSQL's programs, or undefined. */
export function postgresProgram(name) {
  const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort((one, other) => other - one) : [];
  const folders = [...versions.map((version) => join(DEBIAN, version, 'bin')), ...process.env.PATH.split(delimiter)];
  return folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** `prepare` may put files into the data folder before the server starts. */
export async function startCluster(settings = {}, prepare = () => {}) {
  if (!postgresProgram('initdb')) throw new Error("PostgreSQL's initdb is not installed.");
  const folder = mkdtempSync(join(tmpdir(), 'qgs-cluster-'));
  const data = join(folder, 'data');
  chmodSync(folder, 0o777);
  // PostgreSQL refuses to run as root.
  const asOwner = process.getuid() === 0 ? ['runuser', '-u', 'postgres', '--'] : [];
  const run = (...command) => {
    const [program, ...args] = [...asOwner, ...command];
    execFileSync(program, args, { cwd: folder, stdio: ['ignore', 'ignore', 'pipe'] });
  };
  const port = await freePort();
  const options = Object.entries({ port, unix_socket_directories: folder, max_connections: 200, ...settings });
  const control = (...args) => run(postgresProgram('pg_ctl'), '-D', data, '-l', join(folder, 'log'), '-w', ...args);
  const start = () => control('-o', options.map(([name, value]) => `-c ${name}=${value}`).join(' '), 'start');
  const crash = () => control('-m', 'immediate', 'stop');

  run(
    postgresProgram('initdb'),
    '-D',
    data,
    '-U',
    'postgres',
    '-A',
    'trust',
    '-E',
    'UTF8',
    '--locale=C.UTF-8',
    '--no-sync',
  );
  prepare({ data, run });
  start();
  return {
    url: `postgres://postgres@127.0.0.1:${port}/postgres`,
    start,
    crash,
    remove() {
      if (existsSync(join(data, 'postmaster.pid'))) crash();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
