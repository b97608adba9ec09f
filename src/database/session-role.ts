// A datasource's `session_role`: the role under which QGIS reads and writes the layer.

import { Failure } from '../common/failure.ts';
import { phrase } from '../messages/phrase.ts';
import {
  type Database,
  type QueryOptions,
  type QueryResult,
  SqlError,
  type SqlValue,
  type Transaction,
  type TransactionOptions,
} from './database.ts';
import { searchFirstSql } from './search-path.ts';
import { identifier } from './sql.ts';
import { sqlFile } from './sql-file.ts';

async function takeRole(transaction: Transaction, role: string): Promise<void> {
  try {
    await transaction.script(`SET LOCAL ROLE ${identifier(role)}`);
  } catch (error) {
    if (!(error instanceof SqlError)) throw error;
    throw new Failure('setup_required', phrase('database.roleRefused'), { cause: error });
  }
}

/** The role needs no grant on our tables, which would show its members the imports of everybody. */
async function lendTable(transaction: Transaction, role: string, name: string): Promise<string> {
  const view = `pg_temp.qgs_actions_${name}`;
  const table = await transaction.ownTable(name);
  await transaction.script(sqlFile('session/lend-table', { view, table, role: identifier(role) }));
  return view;
}

/** The same database and pool, with each transaction under `role`. */
export function underRole(database: Database, role: string): Database {
  function transaction<T>(options: TransactionOptions, work: (transaction: Transaction) => Promise<T>): Promise<T> {
    // The reset drops the views of `lendTable`.
    const resetSession = options.resetSession || !options.readOnly;
    return database.transaction({ ...options, resetSession }, async (inner) => {
      await takeRole(inner, role);
      return work({ ...inner, ownTable: (name) => lendTable(inner, role, name) });
    });
  }

  function query<Row>(
    sql: string,
    values?: readonly SqlValue[],
    { timeoutMs, signal, leftTraces, schemas }: QueryOptions = {},
  ): Promise<QueryResult<Row>> {
    return database.transaction({ timeoutMs, signal, resetSession: !!leftTraces }, async (inner) => {
      await takeRole(inner, role);
      if (schemas?.length) await inner.script(searchFirstSql(schemas));
      return inner.query<Row>(sql, values);
    });
  }

  return { ...database, query, transaction };
}
