import { Cache } from '../common/cache.ts';
import { Failure } from '../common/failure.ts';
import type { Logger } from '../common/log.ts';
import { phrase } from '../messages/phrase.ts';
import type { Connection, Database } from './database.ts';
import { EmbeddedDriver } from './embedded/driver.ts';
import { install } from './install.ts';
import { type PoolOptions, PostgresDriver } from './postgres/driver.ts';
import { type Parameters, parametersFromUrl, withService } from './postgres/parameters.ts';
import { underRole } from './session-role.ts';
import { databaseOn } from './sessions.ts';

export interface DatabasesOptions extends PoolOptions {
  /** Absent: the embedded database. */
  defaultUrl?: string;
  dataDir: string;
  /** Service name -> URL, or `default`. */
  services: Record<string, string>;
  /** Knows the logins of layers with `authcfg`. */
  logins?: { loginOf(id: string): Pick<Connection, 'user' | 'password'> | undefined };
  log: Logger;
}

const INSTALL_CHECK_MS = 60_000;

/** Gives the failure of a role that may not install, so that it can be cached. Other errors are thrown. */
async function tryToInstall(database: Database): Promise<Failure | undefined> {
  try {
    await install(database);
    return undefined;
  } catch (error) {
    if (error instanceof Failure && error.code === 'setup_required') return error;
    throw error;
  }
}

/** Every database that the projects name, each with one pool. Nothing connects before it is used. */
export class Databases {
  readonly default: Database;
  readonly #options: DatabasesOptions;
  readonly #pools = new Map<string, Database>();
  readonly #roles = new Map<Database, Map<string, Database>>();
  readonly #resolved = new WeakMap<Connection, Database>();
  readonly #installed = new Cache<Database, Failure | undefined>(INSTALL_CHECK_MS);

  constructor(options: DatabasesOptions) {
    this.#options = options;
    this.default = options.defaultUrl
      ? this.#pool(parametersFromUrl(options.defaultUrl))
      : databaseOn(new EmbeddedDriver(options.dataDir, options.log));
  }

  forConnection(connection: Connection): Database {
    let database = this.#resolved.get(connection);
    if (!database) {
      const { session_role, ...address } = connection;
      const parameters = this.#parametersOf(address);
      database = parameters ? this.#pool(parameters) : this.default;
      if (session_role) database = this.#underRole(database, session_role);
      // The login behind an `authcfg` may change.
      if (!connection.authcfg) this.#resolved.set(connection, database);
    }
    return database;
  }

  /** Installs our SQL on first use. With `optional`, a role that may not do so is no error, and gives false. */
  async ensureInstalled({ withoutRole: database }: Database, { optional = false } = {}): Promise<boolean> {
    const failure = await this.#installed.get(database, () => tryToInstall(database));
    if (!failure) return true;
    if (optional) return false;
    this.#installed.forget(database);
    throw failure;
  }

  all(): Database[] {
    return [...new Set([this.default, ...this.#pools.values()])];
  }

  async close(): Promise<void> {
    await Promise.all(this.all().map((database) => database.close()));
  }

  /** libpq's parameters for a layer, password included. Undefined for the embedded database. */
  #parametersOf({ authcfg, ...connection }: Connection): Parameters | undefined {
    const { services, defaultUrl, logins } = this.#options;
    const { service, dbname, host, user } = connection;
    if (service && Object.hasOwn(services, service)) {
      // The operator's choice is whole: nothing in the project file redirects it.
      const url = services[service] === 'default' ? defaultUrl : services[service];
      return url === undefined ? undefined : parametersFromUrl(url);
    }
    if (!service && !dbname && !host) throw new Failure('unknown_service', phrase('database.noneNamed'));
    const login = authcfg ? logins?.loginOf(authcfg) : undefined;
    if (authcfg && !login && !service && !user) {
      throw new Failure(
        'unknown_service',
        logins ? phrase('lizmap.unknownAuthcfg', { id: authcfg }) : phrase('database.authcfg'),
      );
    }
    const given = Object.fromEntries(Object.entries({ ...connection, ...login }).filter(([, value]) => value));
    return withService(given, (name) => phrase('database.unknownService', { service: name }));
  }

  /** Layers with the same role get the same object, since callers group layers by their database. */
  #underRole(database: Database, role: string): Database {
    const byRole = this.#roles.get(database) ?? new Map<string, Database>();
    const limited = byRole.get(role) ?? underRole(database, role);
    this.#roles.set(database, byRole.set(role, limited));
    return limited;
  }

  #pool(parameters: Parameters): Database {
    const key = JSON.stringify(Object.entries(parameters).sort());
    const database = this.#pools.get(key) ?? databaseOn(new PostgresDriver(parameters, this.#options));
    this.#pools.set(key, database);
    return database;
  }
}
