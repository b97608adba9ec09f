import { createReadStream, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import type pg from 'pg';

interface PgPass {
  getFileName(): string;
  getPassword(connection: object, file: NodeJS.ReadableStream, found: (password?: string) => void): void;
}

// The package's front door knows only PGPASSFILE, not the keyword `passfile`.
const pgpass = createRequire(import.meta.url)('pgpass/lib/helper.js') as PgPass;

const OPEN_TO_OTHERS = 0o077;

/** From `~/.pgpass`, which pg itself reads only with a deprecation warning. To libpq a socket's host is `localhost`. */
export async function passwordOnFile(client: pg.Client, host: string, path = pgpass.getFileName()): Promise<string> {
  const missing = 'The server asks for a password, and none is set';
  const file = statSync(path, { throwIfNoEntry: false });
  if (!file?.isFile()) throw new Error(missing);
  if (process.platform !== 'win32' && file.mode & OPEN_TO_OTHERS) {
    throw new Error(`${missing}. ${path} is ignored, since others may read it`);
  }
  const { port, database, user } = client;
  const connection = { host: host.startsWith('/') ? 'localhost' : host, port, database, user };
  const password = await new Promise<string | undefined>((resolve) =>
    pgpass.getPassword(connection, createReadStream(path), resolve),
  );
  if (password === undefined) throw new Error(missing);
  return password;
}
