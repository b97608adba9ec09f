// How other commands reach the embedded database through the process that holds it. A connection is one lease.
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, openSync, rmSync } from 'node:fs';
import { connect, createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { unavailable } from '../driver.ts';
import type { Host } from './host.ts';
import type { Lease, Outcome, Statement } from './messages.ts';

const LONGEST_SOCKET_PATH = 100;

export function socketAddress(folder: string): string {
  if (process.platform === 'win32')
    return `\\\\.\\pipe\\qgs-actions-${createHash('sha256').update(folder).digest('hex')}`;
  const path = join(folder, 'socket');
  if (Buffer.byteLength(path) <= LONGEST_SOCKET_PATH || process.platform !== 'linux') return path;
  return `/proc/self/fd/${openSync(folder, 'r')}/socket`;
}

function send(socket: Socket, message: unknown): void {
  const body = serialize(message);
  const header = Buffer.alloc(4);
  header.writeUInt32BE(body.length);
  socket.write(Buffer.concat([header, body]));
}

async function* receive<Message>(socket: Socket): AsyncGenerator<Message, void> {
  let parts: Buffer[] = [];
  let size = 0;
  let needed = 4;
  try {
    for await (const data of socket) {
      parts.push(data);
      size += data.length;
      while (size >= needed) {
        const whole = Buffer.concat(parts);
        needed = 4 + whole.readUInt32BE();
        parts = [whole];
        if (size < needed) break;
        yield deserialize(whole.subarray(4, needed));
        parts = [whole.subarray(needed)];
        size -= needed;
        needed = 4;
      }
    }
  } catch {
    // A broken connection ends like a closed one.
  }
}

async function lend(host: Host, socket: Socket): Promise<void> {
  const gone = new AbortController();
  socket.on('error', () => {}).on('close', () => gone.abort());
  const lease = await host.lease(gone.signal).catch(() => void socket.destroy());
  if (!lease) return;
  socket.on('close', lease.interrupt);
  send(socket, 'granted');
  for await (const statement of receive<Statement>(socket)) send(socket, await lease.run(statement));
  socket.off('close', lease.interrupt);
  await lease.run({ kind: 'script', sql: 'ROLLBACK' });
  lease.release();
}

/** The socket's folder is open to its owner alone. Resolves to the function that stops sharing. */
export async function share(host: Host, address: string): Promise<() => Promise<void>> {
  if (process.platform !== 'win32') rmSync(address, { force: true });
  const guests = new Set<Promise<void>>();
  const server = createServer((socket) => {
    const visit = lend(host, socket).finally(() => guests.delete(visit));
    guests.add(visit);
  }).listen(address);
  await once(server, 'listening');
  if (process.platform !== 'win32') chmodSync(address, 0o600);
  return async () => {
    server.close();
    await Promise.all(guests);
  };
}

/** Undefined when the holder does not answer: it is starting, closing or dead. */
export async function borrow(address: string, signal?: AbortSignal): Promise<Lease | undefined> {
  const socket = connect(address).on('error', () => {});
  const hangUp = (): void => void socket.destroy();
  const answers = receive<Outcome>(socket);
  signal?.addEventListener('abort', hangUp);
  const { done } = await answers.next();
  signal?.removeEventListener('abort', hangUp);
  if (done) return undefined;
  return {
    async run(statement) {
      send(socket, statement);
      const { value } = await answers.next();
      if (!value) throw unavailable('the process that holds the embedded database has gone');
      return value;
    },
    interrupt: hangUp,
    release: hangUp,
  };
}
