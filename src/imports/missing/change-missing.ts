// Deletes the missing rows, or sets values in them. That needs the care of an undo, and uses its parts.
import { Failure } from '../../common/failure.ts';
import type { Transaction } from '../../database/database.ts';
import { arrayOf, literal, select } from '../../database/sql.ts';
import { phrase, type Wording } from '../../messages/phrase.ts';
import { findBlockedRows } from '../history/blocked-rows.ts';
import { type Recording, recordMissingRows, refreshFingerprints } from '../history/recording.ts';
import { type Reference, readReferences, referredKeysSql } from '../history/references.ts';
import { Obstacle, revert } from '../history/revert.ts';
import { hasKeySql } from '../history/row-identity.ts';
import { lockRows } from '../history/row-locks.ts';
import { MOST_NAMED } from '../history/row-names.ts';
import type { Reversal } from '../history/undo-work.ts';
import { type WatchedColumn, watchRows } from '../history/watched-rows.ts';
import type { Plan } from '../plan/plan.ts';
import type { Violation } from '../report/report.ts';
import type { StagedRows } from '../stage/staged-rows.ts';
import { MISSING, STORED } from '../work-tables.ts';
import { metadataAssignments, type Stamp } from '../write/metadata-column.ts';
import { type MissingRows, scopeSql } from './find-missing.ts';
import { changesMissingRows, type MissingPolicy } from './missing-settings.ts';
import { missingViolation, type NamedMissing, nameMissingRows } from './missing-violation.ts';

/** The missing rows cannot be deleted or set. */
class MissingRowsBlocked extends Error {
  readonly violation: Violation<Wording>;

  constructor(violation: Violation<Wording>) {
    super('The missing rows cannot be changed');
    this.violation = violation;
  }
}

/** To the parts of an undo, a row without previous values is one to delete, and the values to set are previous ones. */
async function asReversal(
  transaction: Transaction,
  plan: Plan,
  policy: MissingPolicy,
  stamp: Stamp,
): Promise<Reversal> {
  const { table } = plan.target;
  const watched = await watchRows(transaction, plan.target);
  const shownAs = (name: string): WatchedColumn => watched.shown.find((one) => one.name === name) as WatchedColumn;
  const values = [
    ...policy.values.map(({ column, textSql }) => ({ name: column.name, textSql })),
    ...metadataAssignments(table, stamp, 'U').map(([name, value]) => ({ name, textSql: `${value}::text` })),
  ];
  const texts = values.map(({ textSql }) => textSql);
  const previous = policy.kind === 'set' ? arrayOf(texts, 'text') : 'NULL::text[]';
  return {
    transaction,
    watched,
    keys: table.rowKeys.map(({ name }) => shownAs(name)),
    rows: `(${select({ columns: { key: 'key', previous, is_deleted: 'false' }, from: MISSING.table })})`,
    previous: policy.kind === 'set' ? values.map(({ name }) => shownAs(name)) : [],
  };
}

/** An editor may have moved a row to another feature or group since it was found missing. */
async function requireInScope(transaction: Transaction, plan: Plan, { count }: MissingRows): Promise<void> {
  const isSameRow = hasKeySql(plan.target.table.rowKeys, STORED, MISSING.key);
  const { rows } = await transaction.query<{ found: number }>(
    `SELECT count(*)::int AS found FROM ${MISSING.from} JOIN ${scopeSql(plan)} ON ${isSameRow}`,
  );
  if (rows[0]?.found !== count) throw new Failure('conflict', phrase('missing.changedMeanwhile'));
}

function citedIds({ count, ids }: NamedMissing, isComplete: boolean): Wording[] {
  if (ids.length === 0) return [phrase('history.rowsTogether')];
  return count > MOST_NAMED || !isComplete ? [...ids.slice(0, MOST_NAMED), '…'] : ids;
}

function blocked(named: NamedMissing, reference: Reference | undefined, isComplete = true): MissingRowsBlocked {
  const rows = citedIds(named, isComplete);
  if (!reference)
    return new MissingRowsBlocked(missingViolation('missing_row_refused', phrase('missing.refused', { rows }), named));
  const label = phrase('missing.referredTo', { table: reference.name, rows });
  return new MissingRowsBlocked(missingViolation('missing_row_referenced', label, named));
}

async function refuseReferred(plan: Plan, reversal: Reversal, references: Reference[]): Promise<void> {
  for (const reference of references.filter(({ isSearchable }) => isSearchable)) {
    const named = await nameMissingRows(reversal.transaction, plan, `(${referredKeysSql(reversal, reference)})`);
    if (named.count > 0) throw blocked(named, reference);
  }
}

async function explainObstacle(
  plan: Plan,
  reversal: Reversal,
  references: Reference[],
  obstacle: Obstacle,
): Promise<MissingRowsBlocked> {
  const { keys, isComplete } = await findBlockedRows(reversal, references, obstacle, MOST_NAMED);
  const listed = `(SELECT unnest(${arrayOf(keys.map(literal), 'text')}) AS key)`;
  return blocked(await nameMissingRows(reversal.transaction, plan, listed), obstacle.reference, isComplete);
}

/** Whether the write includes a change to missing rows. */
export function hasMissingToChange({ missing }: StagedRows): boolean {
  return !!missing && missing.count > 0 && changesMissingRows(missing.policy) && !missing.violation;
}

/**
 * Comes after the file's rows are written, since those may have dropped or added a reference to a missing row.
 * A trial has no `recording`.
 */
export async function changeMissingRows(
  transaction: Transaction,
  rows: StagedRows,
  stamp: Stamp,
  recording?: Recording,
): Promise<void> {
  const { plan, missing } = rows;
  if (!missing || !hasMissingToChange(rows)) return;
  const reversal = await asReversal(transaction, plan, missing.policy, stamp);
  const references = await readReferences(transaction, reversal.watched);
  const isDeleting = missing.policy.kind === 'delete';
  try {
    await transaction.savepoint(async () => {
      await lockRows(reversal);
      await requireInScope(transaction, plan, missing);
      await refuseReferred(plan, reversal, references);
      if (recording) await recordMissingRows(transaction, recording, { isDeleting });
      await revert(reversal, references);
    });
  } catch (error) {
    throw error instanceof Obstacle ? await explainObstacle(plan, reversal, references, error) : error;
  }
  if (recording && !isDeleting) await refreshFingerprints(transaction, recording);
}

/** Runs the write. If the missing rows then cannot be changed, it is rolled back and runs again to reject the file. */
export async function rejectingIfBlocked<T>(rows: StagedRows, write: (rows: StagedRows) => Promise<T>): Promise<T> {
  try {
    return await write(rows);
  } catch (error) {
    if (!(error instanceof MissingRowsBlocked) || !rows.missing) throw error;
    return write(Object.freeze({ ...rows, missing: { ...rows.missing, violation: error.violation } }));
  }
}
