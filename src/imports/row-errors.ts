import { SqlError } from '../database/database.ts';

/** The SQLSTATEs that one row's values can cause. A bad regular expression is not among them. */
export const ROW_ERROR = /^(21|22(?!01B)|23|38|44|P0|XX000)/;

export function isRowError(error: unknown): error is SqlError {
  return error instanceof SqlError && ROW_ERROR.test(error.sqlState);
}
