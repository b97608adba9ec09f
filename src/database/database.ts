export { SqlError } from './sql-error.ts';

/** Arrays are sent as SQL arrays. Send JSON as its text. */
export type SqlValue = string | number | boolean | null | Uint8Array | readonly (string | number | null)[];

/**
 * Both drivers give the same types: `int2`, `int4`, `oid` and floats as numbers; `int8` and `numeric` as strings;
 * `bool`; `json` and `jsonb` parsed; `bytea` as Buffer; `timestamptz` as Date; arrays of these as arrays;
 * `date`, `timestamp` and the rest as PostgreSQL's text.
 */
export interface QueryResult<Row> {
  rows: Row[];
  rowCount: number;
}

export interface Queryable {
  /** Runs exactly one statement. */
  query<Row = Record<string, unknown>>(sql: string, values?: readonly SqlValue[]): Promise<QueryResult<Row>>;
}

export interface Transaction extends Queryable {
  /** Runs any number of statements, without parameters. */
  script(sql: string): Promise<void>;
  /**
   * Loads `target`, such as `staged (a, b)`, from chunks in COPY's text format, each of whole records.
   * An error thrown by `chunks` aborts the load and is rethrown as it is.
   */
  copyIn(target: string, chunks: Chunks): Promise<void>;
  /** Undoes `work` when it throws, or always with `discard`, and leaves the transaction usable. */
  savepoint<T>(work: () => Promise<T>, options?: { discard?: boolean }): Promise<T>;
  /**
   * The SQL name of one of our tables, such as `imports`. Unlike `qgs_actions.imports`, it also works under a layer's
   * `session_role`. Not for a read-only transaction, nor for COPY.
   */
  ownTable(name: string): Promise<string>;
}

export interface WorkOptions {
  /** For the whole call. Past it the running statement is stopped, all is rolled back, and `timeout` is thrown. */
  timeoutMs?: number;
  /** Stops the work in the same way, and throws the signal's reason if that is a `Failure`, else `cancelled`. */
  signal?: AbortSignal;
}

export interface QueryOptions extends WorkOptions {
  /** For this statement, they come before the session's search path. That costs two more round trips. */
  schemas?: readonly string[];
  /** Keep the statement prepared on its connection. For the few statements that run at every click. */
  prepare?: boolean;
  /** Says from the first row whether the statement left settings or temporary tables in its session. */
  leftTraces?: (row: Record<string, unknown>) => boolean;
}

export interface TransactionOptions extends WorkOptions {
  readOnly?: boolean;
  /** The work runs an editor's SQL, which may leave settings or temporary tables in the session. */
  resetSession?: boolean;
  /** Long work. It may take only part of the pool, so that clicks always find a connection. */
  bulk?: boolean;
  /** The table that bulk work may have to wait for. One table gets only part of the connections for bulk work. */
  lane?: string;
}

export interface Database extends Queryable {
  readonly kind: 'postgresql' | 'embedded';
  /** Names the database in logs. Holds no password. */
  readonly label: string;
  /** This database without a layer's `session_role`, for work on our own tables alone. */
  readonly withoutRole: Database;
  /** One statement in a transaction of its own, in one round trip. */
  query<Row = Record<string, unknown>>(
    sql: string,
    values?: readonly SqlValue[],
    options?: QueryOptions,
  ): Promise<QueryResult<Row>>;
  /**
   * Commits when `work` returns and rolls back when it throws. The isolation level is READ COMMITTED.
   * The embedded database has one session: inside `work`, use only the transaction that it is given.
   */
  transaction<T>(options: TransactionOptions, work: (transaction: Transaction) => Promise<T>): Promise<T>;
  usage(): PoolUsage;
  close(): Promise<void>;
}

export interface PoolUsage {
  busy: number;
  waiting: number;
}

/** How a QGIS layer names its database. */
export interface Connection {
  service?: string;
  host?: string;
  port?: string;
  dbname?: string;
  user?: string;
  password?: string;
  sslmode?: string;
  sslrootcert?: string;
  channel_binding?: string;
  require_auth?: string;
  authcfg?: string;
  session_role?: string;
}

export type Chunks = AsyncIterable<string | Uint8Array> | Iterable<string | Uint8Array>;
