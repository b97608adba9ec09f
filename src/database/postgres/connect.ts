import { existsSync } from 'node:fs';
import { connect as connectSocket } from 'node:net';
import pg from 'pg';
import { typeParsers } from '../types.ts';
import { demandsOf, enforceDemands } from './authentication.ts';
import { completeParameters } from './keywords.ts';
import type { Parameters } from './parameters.ts';
import { passwordOnFile } from './password-file.ts';
import { tlsAttempts } from './tls.ts';

const CANCEL_REQUEST_CODE = 80877102;

/** What each value of `target_session_attrs` asks of the server. The others take any server. */
const SERVER_CONDITIONS: Record<string, string> = {
  'read-write': "NOT current_setting('transaction_read_only')::boolean",
  'read-only': "current_setting('transaction_read_only')::boolean",
  primary: 'NOT pg_is_in_recovery()',
  standby: 'pg_is_in_recovery()',
};

function defaultHost(port: string): string {
  const socketFolder = ['/var/run/postgresql', '/tmp'].find((folder) => existsSync(`${folder}/.s.PGSQL.${port}`));
  return socketFolder ?? 'localhost';
}

async function checkKindOfServer(client: pg.Client, kind = 'any'): Promise<void> {
  const condition = SERVER_CONDITIONS[kind];
  if (!condition) return;
  const { rows } = await client.query(`SELECT ${condition} AS fits`);
  if (!rows[0].fits) throw new Error(`The server is not ${kind}, as target_session_attrs demands`);
}

export async function connect(given: Parameters): Promise<pg.Client> {
  const parameters = completeParameters(given);
  const port = parameters.port ?? '5432';
  const host = parameters.host ?? parameters.hostaddr ?? defaultHost(port);
  const demands = demandsOf(parameters);
  let reported: unknown;
  for (const ssl of tlsAttempts(parameters, host)) {
    const client: pg.Client = new pg.Client({
      host: parameters.hostaddr ?? host,
      port: Number(port),
      database: parameters.dbname,
      user: parameters.user,
      password: parameters.password ?? (() => passwordOnFile(client, host, parameters.passfile)),
      options: parameters.options,
      application_name: parameters.application_name ?? 'qgs-actions',
      connectionTimeoutMillis: Number(parameters.connect_timeout ?? 10) * 1000,
      enableChannelBinding: !!ssl && parameters.channel_binding !== 'disable',
      keepAlive: true,
      types: typeParsers,
      ssl,
    });
    // Whoever uses the client learns of a lost connection from its next statement.
    client.on('error', () => {});
    enforceDemands(client, demands);
    try {
      await client.connect();
      await checkKindOfServer(client, parameters.target_session_attrs);
      return client;
    } catch (error) {
      // The server's own word explains more than the failure of the other way to connect.
      if (!(reported instanceof pg.DatabaseError)) reported = error;
      client.connection.stream.destroy();
    }
  }
  throw reported;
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
