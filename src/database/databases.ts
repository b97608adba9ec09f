import { Cache } from '../common/cache.ts';
import { Failure } from '../common/failure.ts';
import type { Logger } from '../common/log.ts';
import type { Connection, Database } from './database.ts';
import { EmbeddedDriver } from './embedded/driver.ts';
import { install } from './install.ts';
import { type PoolOptions, PostgresDriver } from './postgres/driver.ts';
import { type Parameters, parametersFromService, parametersFromUrl } from './postgres/parameters.ts';
import { databaseOn } from './sessions.ts';

export interface DatabasesOptions extends PoolOptions {
  /** Absent: the embedded database. */
  defaultUrl?: string;
  dataDir: string;
  /** Service name -> URL, or `default`. */
  services: Record<string, string>;
  log: Logger;
}

const INSTALL_CHECK_MS = 60_000;

/** Every database that the projects name, each with one pool. Nothing connects before it is used. */
export class Databases {
  readonly default: Database;
  readonly #options: DatabasesOptions;
  readonly #pools = new Map<string, Database>();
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
      const parameters = this.parametersOf(connection);
      database = parameters ? this.#pool(parameters) : this.default;
      this.#resolved.set(connection, database);
    }
    return database;
  }

  /** libpq's parameters for a layer, password included. Undefined for the embedded database. */
  parametersOf({ service, authcfg, ...explicit }: Connection): Parameters | undefined {
    const { services, defaultUrl } = this.#options;
    if (service && Object.hasOwn(services, service)) {
      // The operator's choice is whole: nothing in the project file redirects it.
      const url = services[service] === 'default' ? defaultUrl : services[service];
      return url === undefined ? undefined : parametersFromUrl(url);
    }
    const listed = service ? parametersFromService(service) : {};
    if (!listed) {
      const fix = `Add it to [services] in the settings (${service} = "default", or a URL) or to pg_service.conf.`;
      throw new Failure('unknown_service', `The database service "${service}" is unknown. ${fix}`);
    }
    if (!service && !explicit.dbname && !explicit.host) {
      throw new Failure('unknown_service', 'The layer names neither a database service nor a database.');
    }
    if (authcfg && !service && !explicit.user) {
      const fix = "Use a service in the layer's datasource instead.";
      throw new Failure('unknown_service', `The layer's login is kept in QGIS's own store (authcfg). ${fix}`);
    }
    return { ...listed, ...Object.fromEntries(Object.entries(explicit).filter(([, value]) => value)) };
  }

  /** Installs our SQL on first use. With `optional`, a role that may not do so is no error, and gives false. */
  async ensureInstalled(database: Database, { optional = false } = {}): Promise<boolean> {
    const refusal = await this.#installed.get(database, () =>
      install(database).then(
        () => undefined,
        (error: unknown) =>
          error instanceof Failure && error.code === 'setup_required' ? error : Promise.reject(error),
      ),
    );
    if (!refusal || optional) return !refusal;
    this.#installed.forget(database);
    throw refusal;
  }

  all(): Database[] {
    return [...new Set([this.default, ...this.#pools.values()])];
  }

  async close(): Promise<void> {
    await Promise.all(this.all().map((database) => database.close()));
  }

  #pool(parameters: Parameters): Database {
    const key = JSON.stringify(Object.entries(parameters).sort());
    const database = this.#pools.get(key) ?? databaseOn(new PostgresDriver(parameters, this.#options));
    this.#pools.set(key, database);
    return database;
  }
}
