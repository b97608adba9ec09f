import { SqlError } from '../database/database.ts';

/** The SQLSTATEs that one row's values can cause. A bad regular expression is not among them. */
export const ROW_ERROR = /^(21|22(?!01B)|23|38|44|P0|XX000)/;

export function isRowError(error: unknown): error is SqlError {
  return error instanceof SqlError && ROW_ERROR.test(error.sqlState);
}

const NO_PRIVILEGE = '42501';

/** The SQLSTATEs with which a table refuses a row. A row policy uses that of a missing grant. */
export const REFUSED_ROW = new RegExp(`${ROW_ERROR.source}|${NO_PRIVILEGE}`);

export function isRefusedRow(error: unknown): error is SqlError {
  const isPolicy =
    error instanceof SqlError && error.sqlState === NO_PRIVILEGE && error.routine === 'ExecWithCheckOptions';
  return isPolicy || isRowError(error);
}
