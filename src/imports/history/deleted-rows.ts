// How an undo brings back the rows that an import deleted.
import { type Assignment, anyOf, assignments, columnOf, identifier, list, select } from '../../database/sql.ts';
import { METADATA_COLUMN } from '../settings/columns.ts';
import { hasKeySql } from './row-identity.ts';
import { previousTextSql, previousValueSql, type Reversal } from './undo-work.ts';
import { homeColumn, originName, type WatchedColumn, type WatchedRows } from './watched-rows.ts';

/** The relation that takes the rows back, and its name for each column. */
interface Destination {
  sql: string;
  nameOf(column: WatchedColumn): string;
  columns: WatchedColumn[];
}

/** Whether a row deleted here can be given back with all its values, its key included. */
export function canBringBack(watched: WatchedRows): boolean {
  const { home, lineage, beneath, shown } = watched;
  // A trigger or a rule may give the row a new key. A row of a child table would come back in the parent.
  if (!home || !lineage.isDirect || home.hasChildTables) return false;
  if (beneath && home.isWritable) return true;
  const isShown = (name: string): boolean => shown.includes(homeColumn(watched, name) as WatchedColumn);
  return home.columns.every(({ name, isGenerated }) => isGenerated || name === METADATA_COLUMN || isShown(name));
}

function destinationOf(reversal: Reversal): Destination {
  const { table, home, beneath, shown } = reversal.watched;
  const direct = home?.isWritable ? beneath : undefined;
  const recorded = reversal.previous.filter((column) => column !== undefined);
  const insertable = recorded.filter((column) => column.isInsertable && (direct || shown.includes(column)));
  // A view may show one column twice.
  const columns = [...new Map(insertable.map((column) => [originName(column), column])).values()];
  if (direct) return { sql: direct.table.sql, nameOf: originName, columns };
  return { sql: table.sql, nameOf: ({ name }) => name, columns };
}

export function bringBackSql(reversal: Reversal): string {
  const { sql, nameOf, columns } = destinationOf(reversal);
  const rows = select({
    columns: columns.map((column) => previousValueSql(reversal, column) as string),
    from: `${reversal.rows} u`,
    where: 'u.is_deleted',
  });
  return `INSERT INTO ${sql} (${list(columns.map((column) => identifier(nameOf(column))))}) OVERRIDING SYSTEM VALUE ${rows}`;
}

/** A trigger takes them for new rows, and may have overwritten such a column as `created_at`. */
export async function correctBroughtBack(reversal: Reversal): Promise<void> {
  const { sql, nameOf, columns } = destinationOf(reversal);
  const updatable = columns.filter(({ isUpdatable }) => isUpdatable);
  const values = updatable.map((column): Assignment => [nameOf(column), previousValueSql(reversal, column) as string]);
  const differences = updatable.map(
    (column) => `${columnOf('t', nameOf(column))}::text IS DISTINCT FROM ${previousTextSql(reversal, column)}`,
  );
  const keys = reversal.keys.map((key) => ({ ...key, name: nameOf(key) }));
  await reversal.transaction.query(
    `UPDATE ${sql} t SET ${assignments(values)} FROM ${reversal.rows} u
     WHERE u.is_deleted AND ${hasKeySql(keys, 't', 'u.key')} AND ${anyOf(...differences)}`,
  );
}
