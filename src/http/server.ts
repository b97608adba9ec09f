import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import type { IncomingMessage, Server } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { type AddressInfo, isIPv6 } from 'node:net';
import { createSecureContext } from 'node:tls';
import { createAdaptorServer } from '@hono/node-server';
import { errorCode, Failure, messageOf } from '../common/failure.ts';
import { phrase, type Wording } from '../messages/phrase.ts';
import type { Runtime } from '../runtime/runtime.ts';
import type { Settings } from '../settings/schema.ts';
import { createApp } from './app.ts';

export interface Listening {
  url: string;
  /** Takes no new connections, and resolves once the open requests are answered. */
  drain(): Promise<void>;
  dropConnections(): void;
}

/** An upload may take as long as it likes, but not fall silent for this long. */
const SILENT_UPLOAD_MS = 120_000;
/** How long the rest of a refused body is taken in. A browser shows the answer only once it has sent everything. */
const LINGER_MS = 30_000;
/** Longer than a reverse proxy keeps an idle connection, so that it never sends on one that is just being closed. */
const KEEP_ALIVE_MS = 75_000;

/** The adapter's own clean-up stalls on a half-read body, and cuts the connection after promising to keep it. */
function discardUnreadBody(request: IncomingMessage): void {
  if (request.complete || request.destroyed) return;
  const { socket } = request;
  const timer = setTimeout(() => socket.destroy(), LINGER_MS).unref();
  request.removeAllListeners('data');
  request.once('close', () => clearTimeout(timer)).resume();
}

function tlsOptions({ tls_certificate, tls_key }: Settings['server']): { cert: Buffer; key: Buffer } | undefined {
  if (!tls_certificate && !tls_key) return undefined;
  const badTls = (cause: Wording): Failure => new Failure('invalid_settings', phrase('http.badTls', { cause }));
  if (!tls_certificate || !tls_key) throw badTls(phrase('http.halfTls'));
  try {
    const options = { cert: readFileSync(tls_certificate), key: readFileSync(tls_key) };
    createSecureContext(options);
    return options;
  } catch (error) {
    throw badTls(messageOf(error));
  }
}

/** The name under which this machine reaches the server. */
function hostOf(bind: string): string {
  if (bind === '0.0.0.0' || bind === '::') return 'localhost';
  return isIPv6(bind) ? `[${bind}]` : bind;
}

export async function listen(runtime: Runtime): Promise<Listening> {
  const { port, bind } = runtime.settings.server;
  const tls = tlsOptions(runtime.settings.server);
  const app = await createApp(runtime);
  const serverOptions = { requestTimeout: 0, headersTimeout: 60_000, keepAliveTimeout: KEEP_ALIVE_MS, ...tls };
  const adapter = { fetch: app.fetch, autoCleanupIncoming: false, serverOptions };
  const server = createAdaptorServer(tls ? { ...adapter, createServer: createTlsServer } : adapter) as Server;
  server.on('request', (request, response) => response.on('finish', () => discardUnreadBody(request)));
  server.setTimeout(SILENT_UPLOAD_MS, (socket) => {
    const request = (socket as { _httpMessage?: { req: { complete: boolean } } })._httpMessage?.req;
    if (!request?.complete) socket.destroy();
  });
  await once(server.listen(port, bind), 'listening').catch((error: unknown) => {
    const address = `${bind}:${port}`;
    const isInUse = errorCode(error) === 'EADDRINUSE';
    const detail = isInUse ? phrase('http.addressInUse', { address }) : phrase('http.cannotListen', { address });
    throw new Failure('invalid_settings', detail, { cause: error });
  });
  return {
    url: `${tls ? 'https' : 'http'}://${hostOf(bind)}:${(server.address() as AddressInfo).port}`,
    async drain() {
      // A client that keeps its connection busy would otherwise never let go of it.
      server.prependListener('request', (_, response) => response.setHeader('Connection', 'close'));
      const sweeper = setInterval(() => server.closeIdleConnections(), 100);
      await new Promise((resolve) => server.close(resolve));
      clearInterval(sweeper);
    },
    dropConnections: () => server.closeAllConnections(),
  };
}
