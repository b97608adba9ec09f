// An import's record, as an undo reads it and leaves it.
import type { Transaction } from '../../database/database.ts';
import { sqlFile } from '../../database/sql-file.ts';
import { type LayerData, type RowLimit, rowsOf } from '../../layers/layer-data.ts';
import type { Column } from '../../layers/table.ts';
import { phrase } from '../../messages/phrase.ts';
import { historyTables } from './own-tables.ts';
import { type Naming, type UndoWork, undoRefused, WRITTEN } from './undo-work.ts';
import { lockRecord } from './undoable.ts';
import { homeColumn, type WatchedColumn, type WatchedRows, watchRows } from './watched-rows.ts';

export interface UndoRequest {
  id: string;
  login: string;
  /** The action's `unique_id_field`. */
  idField?: string;
  /** The rows that the user may read, and those that they may change. */
  visible?: RowLimit;
  editable?: RowLimit;
}

function required(column: WatchedColumn | undefined, name: string): WatchedColumn {
  if (!column) throw undoRefused(phrase('history.lostColumn', { column: name }));
  return column;
}

/** An import may have written rows that the layer's own filters leave out. */
function rowsWithin(target: LayerData, limit: RowLimit | undefined): string {
  const source = { ...target.source, filter: undefined };
  return rowsOf({ ...target, source, table: { ...target.table, geometry: undefined } }, limit);
}

function namingOf(target: LayerData, watched: WatchedRows, keys: Column[], request: UndoRequest): Naming {
  const isShown = ({ name }: Column): boolean => !target.layer.protection.hiddenFields.includes(name);
  return {
    idColumn: watched.shown.find((column) => column.name === request.idField && isShown(column)),
    showsKey: keys.every(isShown),
    readableRows: rowsWithin(target, request.visible),
  };
}

/** Locks the record, refuses an import that cannot be undone whatever its rows hold, and unpacks those rows. */
export async function openUndo(transaction: Transaction, target: LayerData, request: UndoRequest): Promise<UndoWork> {
  const { record, hindrance } = await lockRecord(transaction, request.id);
  if (hindrance) throw undoRefused(hindrance);
  if (record.table_schema !== target.table.schema || record.table_name !== target.table.name) {
    throw undoRefused(phrase('history.otherTable'));
  }
  const watched = await watchRows(transaction, target);
  const shownAs = (name: string): WatchedColumn | undefined => watched.shown.find((column) => column.name === name);
  const keys = record.key_columns.map((name) => required(shownAs(name), name));
  const shown = record.fingerprint_columns.map((name) => required(shownAs(name), name));
  const hidden = (record.hidden_columns ?? []).map((name) => required(homeColumn(watched, name), name));
  await transaction.query(
    sqlFile('history/load-written', { ...(await historyTables(transaction)), written: WRITTEN }),
    [request.id],
  );
  await transaction.script(`ANALYZE ${WRITTEN}`);
  return {
    transaction,
    watched,
    keys,
    rows: WRITTEN,
    previous: [...record.previous_columns.map(shownAs), ...hidden, watched.beneath?.metadata],
    hasDeleted: record.report.deleted > 0,
    compared: [...shown, ...hidden],
    comparesHidden: !!record.hidden_columns,
    editableRows: request.editable && rowsWithin(target, request.editable),
    naming: namingOf(target, watched, keys, request),
  };
}

export async function markUndone(transaction: Transaction, { id, login }: UndoRequest): Promise<void> {
  const { imports, importRows } = await historyTables(transaction);
  await transaction.query(`DELETE FROM ${importRows} WHERE import_id = $1`, [id]);
  await transaction.query(`UPDATE ${imports} SET undone_at = now(), undone_by = $2 WHERE id = $1`, [id, login]);
}
