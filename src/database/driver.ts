import { Failure } from '../common/failure.ts';
import { phrase } from '../messages/phrase.ts';
import type { Chunks, Database, PoolUsage, QueryResult, SqlValue, TransactionOptions } from './database.ts';
import { sqlFile } from './sql-file.ts';

/** A connection, lent to one piece of work. */
export interface Session {
  query<Row>(sql: string, values: readonly SqlValue[], prepare?: boolean): Promise<QueryResult<Row>>;
  script(sql: string): Promise<void>;
  copyIn(target: string, chunks: Chunks): Promise<void>;
  /** Makes the running statement fail soon, if there is one. */
  interrupt(): void;
  /** Forgets settings and temporary tables. */
  reset(): Promise<void>;
  release(): void;
}

export interface Driver {
  readonly kind: Database['kind'];
  readonly label: string;
  acquire(options: TransactionOptions): Promise<Session>;
  usage(): PoolUsage;
  close(): Promise<void>;
}

export const RESET_SESSION = sqlFile('session/reset');

export function overloaded(): Failure {
  return new Failure('overloaded', phrase('database.poolBusy'));
}

export function unavailable(cause: unknown): Failure {
  return new Failure('database_unavailable', phrase('database.unavailable'), { cause });
}
