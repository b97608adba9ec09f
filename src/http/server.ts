import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import type { Server } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { type AddressInfo, isIPv6 } from 'node:net';
import { createAdaptorServer } from '@hono/node-server';
import { errorCode, Failure } from '../common/failure.ts';
import type { Runtime } from '../runtime/runtime.ts';
import { createApp } from './app.ts';

export interface Listening {
  url: string;
  /** Takes no new connections, and resolves once the open requests are answered. */
  drain(): Promise<void>;
  dropConnections(): void;
}

/** An upload may take as long as it likes, but not fall silent for this long. */
const SILENT_UPLOAD_MS = 120_000;

export async function listen(runtime: Runtime): Promise<Listening> {
  const { port, bind, tls_certificate, tls_key } = runtime.settings.server;
  const app = await createApp(runtime);
  const serverOptions = { requestTimeout: 0, headersTimeout: 60_000 };
  const server = createAdaptorServer(
    tls_certificate && tls_key
      ? {
          fetch: app.fetch,
          createServer: createTlsServer,
          serverOptions: { ...serverOptions, cert: readFileSync(tls_certificate), key: readFileSync(tls_key) },
        }
      : { fetch: app.fetch, serverOptions },
  ) as Server;
  server.setTimeout(SILENT_UPLOAD_MS, (socket) => {
    const request = (socket as { _httpMessage?: { req: { complete: boolean } } })._httpMessage?.req;
    if (!request?.complete) socket.destroy();
  });
  await once(server.listen(port, bind), 'listening').catch((error: unknown) => {
    const cause = errorCode(error) === 'EADDRINUSE' ? 'is in use' : 'cannot be listened on';
    throw new Failure(
      'invalid_settings',
      `The address ${bind}:${port} ${cause}. Choose another with --port or --bind.`,
      { cause: error },
    );
  });
  const host = /^(0\.0\.0\.0|::)$/.test(bind) ? 'localhost' : isIPv6(bind) ? `[${bind}]` : bind;
  return {
    url: `${tls_certificate && tls_key ? 'https' : 'http'}://${host}:${(server.address() as AddressInfo).port}`,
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
