import type { Failure } from '../../common/failure.ts';
import type { WorkOptions } from '../../database/database.ts';
import { exists, select } from '../../database/sql.ts';
import type { LayerData } from '../../layers/layer-data.ts';
import { type Phrase, phrase } from '../../messages/phrase.ts';
import { prepareForBulkWork } from '../session.ts';
import { refuseFilledColumns } from './added-columns.ts';
import { findBlockedRows } from './blocked-rows.ts';
import { refuseChanged, refuseTakenKeys } from './changed-rows.ts';
import { carryFingerprints, findOtherImports, refuseOverwritten } from './other-imports.ts';
import { type Reference, readReferences, referredKeysSql } from './references.ts';
import { Obstacle, revert, type UndoCounts } from './revert.ts';
import { hasKeySql } from './row-identity.ts';
import { MOST_NAMED, type NamedRows, nameRows, refuseIfAny } from './row-names.ts';
import { lockTable } from './table-lock.ts';
import { markUndone, openUndo, type UndoRequest } from './undo-record.ts';
import { type UndoWork, undoRefused } from './undo-work.ts';

/** The login filter holds for an undo as for an import. `only` is a condition on the row `u`. */
async function refuseOutside(work: UndoWork, only: string, explain: (named: NamedRows) => Phrase): Promise<void> {
  if (!work.editableRows) return;
  const { table } = work.watched;
  const isEditable = exists({ from: `${work.editableRows} t`, where: hasKeySql(work.keys, 't', 'u.key') });
  const outside = select({ columns: ['u.key'], from: `${work.rows} u`, where: [only, `NOT ${isEditable}`] });
  // These rows are as this user's import left or found them, so their ids are no secret.
  await refuseIfAny({ ...work, naming: { ...work.naming, readableRows: table.sql } }, outside, explain);
}

function referredTo({ name }: Reference, { count, ids }: NamedRows): Phrase {
  return phrase('history.rowsReferredTo', { table: name, count, rows: ids });
}

async function refuseReferred(work: UndoWork, references: Reference[]): Promise<void> {
  for (const reference of references.filter(({ isSearchable }) => isSearchable)) {
    await refuseIfAny(work, referredKeysSql(work, reference), (named) => referredTo(reference, named));
  }
}

async function explainObstacle(work: UndoWork, references: Reference[], obstacle: Obstacle): Promise<Failure> {
  const { reference, error } = obstacle;
  const { keys, isComplete } = await findBlockedRows(work, references, obstacle, MOST_NAMED);
  const named = await nameRows(work, keys, isComplete ? keys.length : Infinity);
  const rows = keys.length > 0 ? named.rows : phrase('history.rowsTogether');
  if (reference) {
    const isCounted = isComplete && keys.length > 0;
    const reason = phrase('history.someRowsReferredTo', { table: reference.name, rows });
    return undoRefused(isCounted ? referredTo(reference, named) : reason, error);
  }
  if (!error) return undoRefused(phrase('history.notReverted', { rows }));
  const { constraint } = error;
  if (constraint) return undoRefused(phrase('history.valuesRefusedBy', { constraint, rows }), error);
  return undoRefused(phrase('history.valuesRefused', { rows }), error);
}

async function checkAndRevert(work: UndoWork, references: Reference[], id: string): Promise<UndoCounts> {
  await refuseTakenKeys(work);
  await refuseChanged(work);
  await refuseOutside(work, 'NOT u.is_deleted', ({ count, rows }) =>
    phrase('history.rowsNotEditable', { count, rows }),
  );
  const others = await findOtherImports(work, id);
  await refuseOverwritten(work, others);
  await refuseFilledColumns(work);
  await refuseReferred(work, references);

  const counts = await revert(work, references);
  if (counts.restored === 0) return counts;
  await refuseOutside(work, 'u.previous IS NOT NULL', ({ count, rows }) =>
    phrase('history.rowsWouldLeave', { count, rows }),
  );
  if (work.watched.table.hasTriggers) await carryFingerprints(work, others);
  return counts;
}

/** Removes what an import inserted and restores what it updated: all of it, or nothing. */
export function undoImport(target: LayerData, request: UndoRequest, options: WorkOptions): Promise<UndoCounts> {
  const lane = String(target.table.oid);
  return target.database.transaction({ ...options, bulk: true, lane, resetSession: true }, async (transaction) => {
    await prepareForBulkWork(transaction);
    await lockTable(transaction, target.table);
    const work = await openUndo(transaction, target, request);
    const references = await readReferences(transaction, work.watched);
    try {
      const counts = await transaction.savepoint(() => checkAndRevert(work, references, request.id));
      await markUndone(transaction, request);
      return counts;
    } catch (error) {
      throw error instanceof Obstacle ? await explainObstacle(work, references, error) : error;
    }
  });
}
