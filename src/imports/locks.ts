import { SqlError, type Transaction } from '../database/database.ts';

/** A grant is missing, or the view is of a kind that cannot be locked in that way. */
const CANNOT_LOCK = ['42501', '0A000', '42809'];

/** Runs the first of these ways to lock a view's rows that the view allows. Gives the last error if it allows none. */
export async function takeFirstPossibleLock(
  transaction: Transaction,
  statements: string[],
): Promise<SqlError | undefined> {
  let lastError: SqlError | undefined;
  for (const statement of statements) {
    try {
      await transaction.savepoint(() => transaction.query(statement));
      return undefined;
    } catch (error) {
      if (!(error instanceof SqlError) || !CANNOT_LOCK.includes(error.sqlState)) throw error;
      lastError = error;
    }
  }
  return lastError;
}
