import { SqlError } from '../../database/database.ts';
import { hasKeySql } from './row-identity.ts';
import type { Reversal } from './undo-work.ts';
import { isBeneathSql } from './watched-rows.ts';

/** A grant is missing, or the view is of a kind that cannot be locked in that way. */
const CANNOT_LOCK = ['42501', '0A000', '42809'];

/** The ways to keep editors off a view's rows, the best first. */
function lockStatements({ watched, keys, rows }: Reversal): string[] {
  const { table, lineage, beneath } = watched;
  const joined = `${rows} u JOIN ${table.sql} t ON ${hasKeySql(keys, 't', 'u.key')}`;
  const counted = (query: string): string => `SELECT count(*) FROM (${query}) locked`;
  const throughView = counted(`SELECT FROM ${joined} FOR UPDATE OF t`);
  // This locks every table under the view. Readers go on.
  const wholeTables = `LOCK TABLE ${table.sql} IN EXCLUSIVE MODE`;
  if (lineage.isDirect) return [throughView, wholeTables];
  if (!beneath) return [wholeTables, throughView];
  const inHome = counted(
    `SELECT FROM ${joined} JOIN ${beneath.table.sql} b ON ${isBeneathSql(beneath, 'b', 't')} FOR UPDATE OF b`,
  );
  return lineage.tables.length === 1 ? [inHome, wholeTables, throughView] : [wholeTables, throughView, inHome];
}

/** Waits for edits of a view's rows that are under way, and keeps later ones out until the transaction ends. */
export async function lockViewRows(reversal: Reversal): Promise<void> {
  const { transaction } = reversal;
  const statements = lockStatements(reversal);
  for (const statement of statements) {
    try {
      await transaction.savepoint(() => transaction.query(statement));
      return;
    } catch (error) {
      const mayTryAnother = error instanceof SqlError && CANNOT_LOCK.includes(error.sqlState);
      if (!mayTryAnother || statement === statements.at(-1)) throw error;
    }
  }
}
