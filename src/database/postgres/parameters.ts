import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { Failure } from '../../common/failure.ts';

/** libpq's keywords: `host`, `port`, `dbname`, `user`, `password`, `sslmode`, `options`, ... */
export type Parameters = Record<string, string>;

export function parametersFromUrl(url: string): Parameters {
  const parts =
    /^postgres(?:ql)?:\/\/(?:([^:/?]*?)(?::([^/?]*))?@)?(\[[^\]]*\]|[^:/?]*)(?::(\d+))?(?:\/([^?]*))?(?:\?(.*))?$/.exec(
      url,
    );
  const invalid = new Failure(
    'invalid_settings',
    'A database URL must look like postgres://user:password@host:5432/name, with special characters percent-encoded.',
  );
  if (!parts) throw invalid;
  const [, user, password, host, port, dbname, query] = parts;
  const pairs = (query ?? '').split('&').map((pair) => /^([^=]*)=?(.*)$/.exec(pair)?.slice(1) ?? []);
  const named = Object.entries({ user, password, host: host?.replace(/^\[|\]$/g, ''), port, dbname });
  try {
    return Object.fromEntries(
      [...named, ...pairs]
        .filter(([, value]) => value)
        .map(([key, value]) => [key, decodeURIComponent(value as string)]),
    );
  } catch {
    throw invalid;
  }
}

function serviceFiles(): string[] {
  const { PGSERVICEFILE, PGSYSCONFDIR } = process.env;
  const systemFolders = PGSYSCONFDIR ? [PGSYSCONFDIR] : ['/etc/postgresql-common', '/etc/sysconfig/pgsql', '/etc'];
  return [
    PGSERVICEFILE || join(homedir(), '.pg_service.conf'),
    ...systemFolders.map((folder) => join(folder, 'pg_service.conf')),
  ];
}

/** Read as libpq does, not as INI: a value runs to the end of its line, so a password may hold `#` or `;`. */
export function parametersFromService(service: string): Parameters | undefined {
  for (const file of serviceFiles().filter((path) => existsSync(path))) {
    const lines = readFileSync(file, 'utf8')
      .split('\n')
      .map((line) => line.trim());
    const start = lines.indexOf(`[${service}]`);
    if (start < 0) continue;
    const parameters: Parameters = {};
    for (const line of lines.slice(start + 1)) {
      if (line.startsWith('[')) break;
      const [, key, value] = /^(\w+)\s*=\s*(.*)$/.exec(line) ?? [];
      if (key && value) parameters[key] ??= value;
    }
    return parameters;
  }
  return undefined;
}
