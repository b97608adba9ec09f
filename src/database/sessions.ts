import { abortFailure, Failure, timeoutFailure } from '../common/failure.ts';
import { phrase } from '../messages/phrase.ts';
import {
  type Database,
  type QueryOptions,
  type QueryResult,
  SqlError,
  type SqlValue,
  type Transaction,
  type TransactionOptions,
  type WorkOptions,
} from './database.ts';
import type { Driver, Session } from './driver.ts';
import { RESTORE_SEARCH_PATH_SQL, searchFirstSql } from './search-path.ts';

/** A time limit and a caller's signal, as one reason to stop. */
class Deadline {
  reason?: Failure;
  onStop?: () => void;
  readonly #timer?: NodeJS.Timeout;
  readonly #signal?: AbortSignal;
  readonly #abort = (): void => this.#stop(abortFailure(this.#signal as AbortSignal));

  constructor({ timeoutMs, signal }: WorkOptions) {
    if (timeoutMs !== undefined) this.#timer = setTimeout(() => this.#stop(timeoutFailure(timeoutMs)), timeoutMs);
    this.#signal = signal;
    if (signal?.aborted) this.#abort();
    else signal?.addEventListener('abort', this.#abort);
  }

  check(): void {
    if (this.reason) throw this.reason;
  }

  disarm(): void {
    clearTimeout(this.#timer);
    this.#signal?.removeEventListener('abort', this.#abort);
  }

  #stop(reason: Failure): void {
    this.reason ??= reason;
    this.onStop?.();
  }
}

function transactionOn(session: Session, deadline: Deadline): Transaction {
  const guarded = async <T>(step: () => Promise<T>): Promise<T> => {
    deadline.check();
    return step().catch((error: unknown) => Promise.reject(deadline.reason ?? error));
  };
  async function* watched<T>(chunks: AsyncIterable<T> | Iterable<T>): AsyncIterable<T> {
    for await (const chunk of chunks) {
      deadline.check();
      yield chunk;
    }
  }
  const script = (sql: string): Promise<void> => guarded(() => session.script(sql));
  return {
    script,
    query: (sql, values = []) => guarded(() => session.query(sql, values)),
    copyIn: (target, chunks) => guarded(() => session.copyIn(target, watched(chunks))),
    ownTable: async (name) => `qgs_actions.${name}`,
    async savepoint(work, { discard = false } = {}) {
      const undo = 'ROLLBACK TO SAVEPOINT attempt; RELEASE SAVEPOINT attempt';
      await script('SAVEPOINT attempt');
      try {
        const result = await work();
        await script(discard ? undo : 'RELEASE SAVEPOINT attempt');
        return result;
      } catch (error) {
        // With the session lost, the first error is the one that explains it.
        await script(undo).catch(() => {});
        throw error;
      }
    },
  };
}

const BEGIN = 'BEGIN ISOLATION LEVEL READ COMMITTED';

/** Runs `work` between the scripts `begin` and `last`. Commits when it returns, and rolls back when it throws. */
async function committed<T>(
  session: Session,
  deadline: Deadline,
  { begin, last = 'SELECT' }: { begin: string; last?: string },
  work: () => Promise<T>,
): Promise<T> {
  try {
    await session.script(begin);
    const result = await work();
    // A commit is never interrupted, or its outcome would be unknown.
    deadline.disarm();
    deadline.check();
    // In a failed transaction a bare COMMIT rolls back and reports success; the SELECT makes that an error.
    await session.script(`${last}; COMMIT`);
    return result;
  } catch (error) {
    deadline.disarm();
    await session.script('ROLLBACK').catch(() => {});
    throw error;
  }
}

/** Everything that is the same for both drivers: transactions, time limits and cancelling. */
export function databaseOn(driver: Driver): Database {
  async function withSession<T>(
    options: TransactionOptions,
    work: (session: Session, deadline: Deadline) => Promise<T>,
  ): Promise<T> {
    const deadline = new Deadline(options);
    let session: Session | undefined;
    try {
      session = await driver.acquire(options);
      deadline.check();
      deadline.onStop = session.interrupt.bind(session);
      return await work(session, deadline);
    } catch (error) {
      throw deadline.reason ?? error;
    } finally {
      deadline.disarm();
      session?.release();
    }
  }

  function transaction<T>(options: TransactionOptions, work: (transaction: Transaction) => Promise<T>): Promise<T> {
    return withSession(options, async (session, deadline) => {
      // A click's function may have left a setting behind, such as a time zone, which must not colour this work.
      if (options.resetSession) await session.reset();
      const begin = `${BEGIN}${options.readOnly ? ' READ ONLY' : ''}`;
      const result = await committed(session, deadline, { begin }, () => work(transactionOn(session, deadline)));
      if (options.resetSession) await session.reset().catch(() => {});
      return result;
    });
  }

  function query<Row>(sql: string, values: readonly SqlValue[] = [], options: QueryOptions = {}) {
    const searchFirst = options.schemas?.length ? searchFirstSql(options.schemas) : undefined;
    // The embedded database is stopped by killing it, which must not race with an implicit commit.
    if (driver.kind === 'embedded' && (options.timeoutMs !== undefined || options.signal)) {
      return transaction({ ...options, resetSession: !!options.leftTraces }, async (inner) => {
        if (searchFirst) await inner.script(searchFirst);
        return inner.query<Row>(sql, values);
      });
    }
    return withSession(options, async (session, deadline): Promise<QueryResult<Row>> => {
      const run = (): Promise<QueryResult<Row>> => {
        deadline.check();
        return session.query<Row>(sql, values, options.prepare);
      };
      const scripts = searchFirst && { begin: `${BEGIN}; ${searchFirst}`, last: RESTORE_SEARCH_PATH_SQL };
      const result = await (scripts ? committed(session, deadline, scripts, run) : run());
      const [first] = result.rows as Record<string, unknown>[];
      if (first && options.leftTraces?.(first)) await session.reset().catch(() => {});
      return result;
    });
  }

  const { kind, label } = driver;
  return {
    kind,
    label,
    query,
    transaction,
    get withoutRole() {
      return this;
    },
    usage: () => driver.usage(),
    close: () => driver.close(),
  };
}

const DISK_FULL = ['53100', '53400'];
const UNTRANSLATABLE_CHARACTER = '22P05';
const QUERY_CANCELED = '57014';
/** A deadlock, a lack of memory or of connections, or a lock that was not granted in time. */
const BUSY = /^(40|53|55P03)/;
const INSUFFICIENT_PRIVILEGE = '42501';

/** Turns a server's error into a failure that anybody may read. Other errors pass unchanged. */
export function databaseFailure(error: unknown, fallback?: (cause: SqlError) => Failure): unknown {
  if (!(error instanceof SqlError)) return error;
  const options = { cause: error };
  const state = error.sqlState;
  if (DISK_FULL.includes(state)) return new Failure('storage_full', phrase('database.diskFull'), options);
  if (state === QUERY_CANCELED) return new Failure('timeout', phrase('database.stopped'), options);
  if (BUSY.test(state)) return new Failure('overloaded', phrase('database.busy'), options);
  if (state === UNTRANSLATABLE_CHARACTER)
    return new Failure('invalid_request', phrase('database.lacksCharacter'), options);
  if (fallback) return fallback(error);
  if (state === INSUFFICIENT_PRIVILEGE) return new Failure('database_error', phrase('database.lacksGrant'), options);
  return new Failure('database_error', phrase('database.error'), options);
}
