import { pipeline } from 'node:stream/promises';
import pg from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import { Failure } from '../../common/failure.ts';
import { Semaphore } from '../../common/semaphore.ts';
import {
  type Chunks,
  type PoolUsage,
  type QueryResult,
  SqlError,
  type SqlValue,
  type TransactionOptions,
} from '../database.ts';
import { type Driver, overloaded, RESET_SESSION, type Session, unavailable } from '../driver.ts';
import { fieldsOf } from '../sql-error.ts';
import { cancel, connect } from './connect.ts';
import { Lanes } from './lanes.ts';
import type { Parameters } from './parameters.ts';

export interface PoolOptions {
  poolSize: number;
  acquireTimeoutMs: number;
}

const IDLE_MS = 60_000;
const CANCEL_GRACE_MS = 2000;
const MOST_PREPARED = 200;
/** Ends the query of a client that died. Servers before 14, and those on Windows, refuse the setting. */
const CHECK_CLIENT = 'SET client_connection_check_interval = 1000';
// Classes of SQLSTATE.
const STALE_STATEMENT = /^(42|0A|26)/;
const LOST_CONNECTION = /^(08|57P)/;

class PooledSession implements Session {
  reusable = true;
  idleSince = 0;
  release: () => void = () => {};
  readonly #client: pg.Client;
  readonly #prepared = new Map<string, string>();
  #checksClient?: boolean;

  constructor(client: pg.Client) {
    this.#client = client;
    const lose = (): void => {
      this.reusable = false;
    };
    client.on('error', lose).on('end', lose);
  }

  async query<Row>(text: string, values: readonly SqlValue[], prepare = false): Promise<QueryResult<Row>> {
    const name = prepare ? this.#nameOf(text) : undefined;
    try {
      const { rows, rowCount } = await new Promise<pg.QueryResult>((resolve, reject) => {
        // Given a configuration object, pg would clone it slowly.
        const query = new pg.Query(text, values as unknown[], (error, result) =>
          error ? reject(error) : resolve(result),
        );
        // The extended protocol refuses a second statement, also when there are no values.
        const send = (): unknown => this.#client.query(Object.assign(query, { name, queryMode: 'extended' }));
        // Clicks that arrive together go out together, since each send may hand our processor to the server.
        if (prepare) setImmediate(send);
        else send();
      });
      return { rows, rowCount: rowCount ?? 0 };
    } catch (error) {
      // After a change of a table's types, a prepared statement would go on failing.
      if (name && STALE_STATEMENT.test((error as pg.DatabaseError).code ?? '')) this.reusable = false;
      throw this.#translate(error);
    }
  }

  async script(sql: string): Promise<void> {
    await this.#client.query(sql).catch((error: unknown) => Promise.reject(this.#translate(error)));
  }

  async copyIn(target: string, chunks: Chunks): Promise<void> {
    let sourceError: unknown;
    async function* source(): AsyncIterable<Uint8Array> {
      try {
        for await (const chunk of chunks) yield typeof chunk === 'string' ? Buffer.from(chunk) : chunk;
      } catch (error) {
        // Ending the COPY in order keeps the connection; the caller's rollback drops what it loaded.
        sourceError = error;
      }
    }
    await pipeline(source, this.#client.query(copyFrom(`COPY ${target} FROM STDIN`))).catch((error: unknown) => {
      this.reusable = false;
      throw sourceError ?? this.#translate(error);
    });
    if (sourceError) throw sourceError;
  }

  interrupt(): void {
    // A cancel request may arrive late, so the connection never serves anybody else.
    this.reusable = false;
    cancel(this.#client);
    setTimeout(() => this.#client.connection.stream.destroy(), CANCEL_GRACE_MS).unref();
  }

  async reset(): Promise<void> {
    if (this.#checksClient) return this.script(`${RESET_SESSION} ${CHECK_CLIENT}`);
    await this.script(RESET_SESSION);
    this.#checksClient ??= await this.script(CHECK_CLIENT).then(
      () => true,
      () => false,
    );
  }

  async end(): Promise<void> {
    await this.#client.end().catch(() => {});
  }

  #nameOf(text: string): string | undefined {
    const prepared = this.#prepared;
    if (!prepared.has(text) && prepared.size < MOST_PREPARED) prepared.set(text, `qgs_${prepared.size}`);
    return prepared.get(text);
  }

  #translate(error: unknown): Error {
    if (error instanceof pg.DatabaseError && !LOST_CONNECTION.test(error.code ?? '')) {
      return new SqlError(error.message, fieldsOf(error));
    }
    this.reusable = false;
    return unavailable(error);
  }
}

/** A pool of our own, since pg's can neither fall back from TLS as libpq does nor keep places for short work. */
export class PostgresDriver implements Driver {
  readonly kind = 'postgresql';
  readonly label: string;
  readonly #parameters: Parameters;
  readonly #options: PoolOptions;
  readonly #places: Semaphore;
  readonly #bulkPlaces: Semaphore;
  readonly #lanes: Lanes;
  readonly #sweeper = setInterval(() => this.#sweep(Date.now() - IDLE_MS), IDLE_MS).unref();
  #idle: PooledSession[] = [];
  #busy = 0;
  #closed = false;

  constructor(parameters: Parameters, options: PoolOptions) {
    const { host = 'local', port = '5432', dbname = '' } = parameters;
    this.label = `${host}:${port}/${dbname}`;
    this.#parameters = parameters;
    this.#options = options;
    this.#places = new Semaphore(options.poolSize);
    this.#bulkPlaces = new Semaphore(Math.max(1, Math.floor(options.poolSize / 2)));
    this.#lanes = new Lanes(Math.max(1, Math.floor(options.poolSize / 4)));
  }

  async acquire({ bulk, lane, signal, timeoutMs }: TransactionOptions): Promise<Session> {
    const waitMs = this.#options.acquireTimeoutMs;
    const taken: (() => void)[] = [];
    const leave = (): void => {
      for (const giveBack of taken.splice(0)) giveBack();
    };
    try {
      // This is the wait for the table's lock, but without a connection. Only the work's own time limit ends it.
      if (lane) taken.push(await this.#lanes.acquire(lane, { signal, waitMs: timeoutMs, busy: overloaded }));
      // Long work expects to queue behind other long work.
      if (bulk) taken.push(await this.#bulkPlaces.acquire({ signal, waitMs: waitMs * 30, busy: overloaded }));
      taken.push(await this.#places.acquire({ signal, waitMs, busy: overloaded }));
      const session = this.#takeIdle() ?? (await this.#open());
      this.#busy++;
      session.release = () => {
        this.#busy--;
        session.idleSince = Date.now();
        if (session.reusable && !this.#closed) this.#idle.push(session);
        else void session.end();
        leave();
      };
      return session;
    } catch (error) {
      leave();
      throw error;
    }
  }

  usage(): PoolUsage {
    return { busy: this.#busy, waiting: this.#places.waiting + this.#bulkPlaces.waiting + this.#lanes.waiting };
  }

  async close(): Promise<void> {
    this.#closed = true;
    clearInterval(this.#sweeper);
    await this.#sweep(Infinity);
  }

  #takeIdle(): PooledSession | undefined {
    let session = this.#idle.pop();
    while (session && !session.reusable) session = this.#idle.pop();
    return session;
  }

  async #open(): Promise<PooledSession> {
    const client = await connect(this.#parameters).catch((error: unknown) => {
      throw error instanceof Failure ? error : unavailable(error);
    });
    const session = new PooledSession(client);
    await session.reset().catch(async (error: unknown) => {
      await session.end();
      throw error;
    });
    return session;
  }

  async #sweep(before: number): Promise<void> {
    const stale = this.#idle.filter((session) => session.idleSince < before);
    this.#idle = this.#idle.filter((session) => session.idleSince >= before);
    await Promise.all(stale.map((session) => session.end()));
  }
}
