import { select, sql } from '../../database/sql.ts';
import { phrase } from '../../messages/phrase.ts';
import { fingerprintSql } from './row-identity.ts';
import { lockRows } from './row-locks.ts';
import { refuseIfAny } from './row-names.ts';
import { type UndoWork, withStoredSql } from './undo-work.ts';

/** A deleted row can only come back under its own key. */
export async function refuseTakenKeys(work: UndoWork): Promise<void> {
  if (!work.hasDeleted) return;
  const taken = select({ columns: ['u.key'], from: withStoredSql(work), where: 'u.is_deleted' });
  await refuseIfAny(work, taken, ({ count, rows }) => phrase('history.keysTaken', { count, rows }));
}

/** Locks the import's rows, and refuses if any is no longer as the import left it. */
export async function refuseChanged(work: UndoWork): Promise<void> {
  const { isTable } = work.watched.table;
  // A table's rows are locked and compared in one pass.
  if (!isTable) await lockRows(work);
  const present = select({
    columns: { key: 'u.key', fingerprint: fingerprintSql(work.compared, 't') },
    from: withStoredSql(work),
  });
  const changed = sql`
    SELECT u.key FROM ${work.rows} u LEFT JOIN (${present} ${isTable ? 'FOR UPDATE OF t' : ''}) present USING (key)
    WHERE present.fingerprint IS DISTINCT FROM u.fingerprint`;
  await refuseIfAny(work, changed, ({ count, rows }) => phrase('history.rowsChanged', { count, rows }));
}
