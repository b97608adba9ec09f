import { takeFirstPossibleLock } from '../locks.ts';
import { hasKeySql } from './row-identity.ts';
import type { Reversal } from './undo-work.ts';
import { isBeneathSql } from './watched-rows.ts';

/** The ways to keep editors off the rows, the best first. */
function lockStatements({ watched, keys, rows }: Reversal): string[] {
  const { table, lineage, beneath } = watched;
  const joined = `${rows} u JOIN ${table.sql} t ON ${hasKeySql(keys, 't', 'u.key')}`;
  const counted = (query: string): string => `SELECT count(*) FROM (${query}) locked`;
  const throughLayer = counted(`SELECT FROM ${joined} FOR UPDATE OF t`);
  // This locks every table under the view. Readers go on.
  const wholeTables = `LOCK TABLE ${table.sql} IN EXCLUSIVE MODE`;
  if (table.isTable) return [throughLayer];
  if (lineage.isDirect) return [throughLayer, wholeTables];
  if (!beneath) return [wholeTables, throughLayer];
  const inHome = counted(
    `SELECT FROM ${joined} JOIN ${beneath.table.sql} b ON ${isBeneathSql(beneath, 'b', 't')} FOR UPDATE OF b`,
  );
  return lineage.tables.length === 1 ? [inHome, wholeTables, throughLayer] : [wholeTables, throughLayer, inHome];
}

/** Waits for edits of the rows that are under way, and keeps later ones out until the transaction ends. */
export async function lockRows(reversal: Reversal): Promise<void> {
  const error = await takeFirstPossibleLock(reversal.transaction, lockStatements(reversal));
  if (error) throw error;
}
