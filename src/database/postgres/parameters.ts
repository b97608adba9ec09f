import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { Failure } from '../../common/failure.ts';
import { phrase, type Wording } from '../../messages/phrase.ts';

/** libpq's keywords: `host`, `port`, `dbname`, `user`, `password`, `sslmode`, `options`, ... */
export type Parameters = Record<string, string>;

const LOGIN = /(?:(?<user>[^:/?]*?)(?::(?<password>[^/?]*))?@)?/;
const SERVER = /(?<host>\[[^\]]*\]|[^:/?]*)(?::(?<port>\d+))?/;
const DATABASE = /(?:\/(?<dbname>[^?]*))?(?:\?(?<query>.*))?/;
/** Not read with `URL`, which refuses a user without a host, as in `postgres://me@/gis`. */
const DATABASE_URL = new RegExp(`^postgres(?:ql)?://${LOGIN.source}${SERVER.source}${DATABASE.source}$`);

function invalidUrl(): Failure {
  return new Failure('invalid_settings', phrase('database.invalidUrl'));
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw invalidUrl();
  }
}

export function parametersFromUrl(url: string): Parameters {
  const groups = DATABASE_URL.exec(url)?.groups;
  if (!groups) throw invalidUrl();
  const { query = '', host = '', ...others } = groups;
  const parameters: Parameters = {};
  for (const [keyword, value] of Object.entries({ ...others, host: host.replace(/^\[|\]$/g, '') })) {
    if (value) parameters[keyword] = decoded(value);
  }
  for (const pair of query.split('&')) {
    const [, keyword, value] = /^([^=]+)=(.+)$/.exec(pair) ?? [];
    if (keyword === 'ssl' && value === 'true') parameters.sslmode = 'require';
    else if (keyword && value) parameters[decoded(keyword)] = decoded(value);
  }
  return withService(parameters, (service) => phrase('database.unknownServiceInUrl', { service }));
}

/** As in libpq, a service supplies the parameters that are not given. */
export function withService(given: Parameters, explainUnknown: (service: string) => Wording): Parameters {
  const { service = process.env.PGSERVICE, ...own } = given;
  if (!service) return own;
  const listed = parametersFromService(service);
  if (!listed) throw new Failure('unknown_service', explainUnknown(service));
  return { ...listed, ...own };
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
function parametersFromService(service: string): Parameters | undefined {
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
