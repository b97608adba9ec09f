import { quotedList } from '../../common/citing.ts';
import { anyOf, columnOf, sql } from '../../database/sql.ts';
import { phrase } from '../../messages/phrase.ts';
import { fingerprintColumns, fingerprintSql, hasKeySql } from './row-identity.ts';
import { refuseIfAny, type UndoWork, WRITTEN } from './undo-work.ts';

/** Locks the import's rows, and refuses if any is no longer as the import left it. */
export async function refuseChanged({ transaction, table, keys, compared }: UndoWork): Promise<void> {
  // A value in a column added since would be lost with its row.
  const added = fingerprintColumns(table).filter((column) => !compared.includes(column) && !column.hasDefault);
  const isFilled = anyOf(...added.map((column) => `${columnOf('t', column)} IS NOT NULL`));
  const present = sql`
    SELECT u.key, CASE WHEN u.previous IS NULL AND ${isFilled} THEN 0 ELSE ${fingerprintSql(compared, 't')} END AS fingerprint
    FROM ${WRITTEN} u JOIN ${table.sql} t ON ${hasKeySql(keys, 't', 'u.key')}
    ${table.isTable ? 'FOR UPDATE OF t' : ''}`;
  const changed = sql`
    SELECT u.key FROM ${WRITTEN} u LEFT JOIN (${present}) present USING (key)
    WHERE present.fingerprint IS DISTINCT FROM u.fingerprint`;
  const columns = quotedList(keys.map(({ name }) => name));
  await refuseIfAny(transaction, changed, (found) => phrase('history.rowsChanged', { ...found, columns }));
}
