import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { connect as connectSocket } from 'node:net';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { type ConnectionOptions, checkServerIdentity } from 'node:tls';
import pg from 'pg';
import { Failure } from '../../common/failure.ts';
import { typeParsers } from '../types.ts';
import type { Parameters } from './parameters.ts';

const CANCEL_REQUEST_CODE = 80877102;

type PgPass = (connection: object, found: (password?: string) => void) => void;
const pgpass = createRequire(import.meta.url)('pgpass') as PgPass;

/** From `~/.pgpass`, which pg itself reads only with a deprecation warning. To libpq a socket's host is `localhost`. */
function passwordOnFile({ host, port, database, user }: pg.Client): Promise<string> {
  const connection = { host: host.startsWith('/') ? 'localhost' : host, port, database, user };
  return new Promise((resolve, reject) =>
    pgpass(connection, (password) =>
      password === undefined ? reject(new Error('The server asks for a password, and none is set')) : resolve(password),
    ),
  );
}

function certificateFile(named: string | undefined, usual: string): Buffer | undefined {
  if (named === 'system') return undefined;
  const path = named ?? join(homedir(), '.postgresql', usual);
  return named || existsSync(path) ? readFileSync(path) : undefined;
}

/** The ways to try, in order, for each of libpq's `sslmode`s. */
function tlsAttempts(parameters: Parameters, host: string): (ConnectionOptions | false)[] {
  const { env } = process;
  const mode = parameters.sslmode ?? env.PGSSLMODE ?? 'prefer';
  if (mode === 'disable' || host.startsWith('/')) return [false];
  const ca = certificateFile(parameters.sslrootcert ?? env.PGSSLROOTCERT, 'root.crt');
  const tls: ConnectionOptions = {
    ca,
    cert: certificateFile(parameters.sslcert ?? env.PGSSLCERT, 'postgresql.crt'),
    key: certificateFile(parameters.sslkey ?? env.PGSSLKEY, 'postgresql.key'),
    passphrase: parameters.sslpassword,
    rejectUnauthorized: mode.startsWith('verify') || (mode === 'require' && ca !== undefined),
    checkServerIdentity: (_, certificate) =>
      mode === 'verify-full' ? checkServerIdentity(host, certificate) : undefined,
  };
  if (mode === 'allow') return [false, tls];
  if (mode === 'prefer') return [tls, false];
  if (['require', 'verify-ca', 'verify-full'].includes(mode)) return [tls];
  throw new Failure(
    'invalid_settings',
    `Unknown sslmode "${mode}". Use disable, allow, prefer, require, verify-ca or verify-full.`,
  );
}

function defaultHost(port: string): string {
  const socketFolder = ['/var/run/postgresql', '/tmp'].find((folder) => existsSync(`${folder}/.s.PGSQL.${port}`));
  return process.env.PGHOST ?? socketFolder ?? 'localhost';
}

export async function connect(parameters: Parameters): Promise<pg.Client> {
  const port = parameters.port ?? process.env.PGPORT ?? '5432';
  const host = parameters.host ?? parameters.hostaddr ?? defaultHost(port);
  let refusal: unknown;
  for (const ssl of tlsAttempts(parameters, host)) {
    const client: pg.Client = new pg.Client({
      host: parameters.hostaddr ?? host,
      port: Number(port),
      database: parameters.dbname,
      user: parameters.user,
      password: parameters.password ?? (process.env.PGPASSWORD || (() => passwordOnFile(client))),
      options: parameters.options,
      application_name: parameters.application_name ?? 'qgs-actions',
      connectionTimeoutMillis: Number(parameters.connect_timeout ?? 10) * 1000,
      keepAlive: true,
      types: typeParsers,
      ssl,
    });
    // Whoever uses the client learns of a lost connection from its next statement.
    client.on('error', () => {});
    try {
      await client.connect();
      return client;
    } catch (error) {
      if (!(refusal instanceof pg.DatabaseError)) refusal = error;
      client.connection.stream.destroy();
    }
  }
  throw refusal;
}

/** Asks the server to stop the client's running statement. This needs no free connection slot. */
export function cancel(client: pg.Client): void {
  const { processID, secretKey } = client as unknown as { processID: number; secretKey: number };
  const request = Buffer.alloc(16);
  for (const [index, value] of [16, CANCEL_REQUEST_CODE, processID, secretKey].entries()) {
    request.writeInt32BE(value, index * 4);
  }
  const socket = client.host.startsWith('/')
    ? connectSocket(`${client.host}/.s.PGSQL.${client.port}`)
    : connectSocket(client.port, client.host);
  socket.setTimeout(5000, () => socket.destroy());
  socket.on('error', () => {}).end(request);
}
