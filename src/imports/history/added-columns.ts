// A column added since the import has no part in its fingerprints. A value entered there would be lost with its row.
import { allOf, anyOf, columnOf, literal, select } from '../../database/sql.ts';
import { sqlFile } from '../../database/sql-file.ts';
import { phrase } from '../../messages/phrase.ts';
import { refuseIfAny } from './row-names.ts';
import { type UndoWork, withStoredSql } from './undo-work.ts';
import { comparedColumns, isBeneathSql, type WatchedColumn, type WatchedRows } from './watched-rows.ts';

interface Addition {
  type: string;
  firstValues: string[];
  default: string | null;
  isVolatile: boolean;
  /** The id of the transaction that added it. */
  addedIn: string;
}

/** A default that differs by row, such as a new UUID, was written by the first command of one transaction. */
function isUnwrittenSinceSql({ table, beneath }: WatchedRows, addedIn: string): string {
  const home = table.isTable ? table : beneath?.table;
  if (!home) return 'false';
  const isFromThen = (alias: string): string => `${alias}.xmin = ${literal(addedIn)}::xid`;
  const firstCommand = `(SELECT min(a.cmin::text::int8) FROM ${home.sql} a WHERE ${isFromThen('a')})`;
  const isUnwritten = (alias: string): string =>
    allOf(isFromThen(alias), `${alias}.cmin::text::int8 = ${firstCommand}`);
  if (!beneath) return isUnwritten('t');
  return `EXISTS (SELECT FROM ${home.sql} b WHERE ${allOf(isBeneathSql(beneath, 'b', 't'), isUnwritten('b'))})`;
}

/** The row `t` has in this column what it was given when the column was added. */
async function isUntouchedSql({ transaction, watched }: UndoWork, column: WatchedColumn): Promise<string> {
  const value = columnOf('t', column);
  if (!column.origin) return `${value} IS NULL`;
  const { rows } = await transaction.query<Addition>(sqlFile('history/added-column'), [
    column.origin.table.oid,
    column.origin.column,
  ]);
  const addition = rows[0] as Addition;
  const equals = (expression: string): string => `${value}::text = (${expression})::${addition.type}::text`;
  if (addition.firstValues.length > 0) return anyOf(...addition.firstValues.map((text) => equals(literal(text))));
  return anyOf(
    `${value} IS NULL`,
    addition.default !== null && !addition.isVolatile && equals(addition.default),
    addition.isVolatile && isUnwrittenSinceSql(watched, addition.addedIn),
  );
}

export async function refuseFilledColumns(work: UndoWork): Promise<void> {
  const { watched } = work;
  const hidden = work.comparesHidden ? (watched.beneath?.hidden ?? []) : [];
  const added = [...comparedColumns(watched), ...hidden].filter((column) => !work.compared.includes(column));
  for (const column of added) {
    const filled = select({
      columns: ['u.key'],
      from: withStoredSql(work),
      where: ['u.previous IS NULL', `(${await isUntouchedSql(work, column)}) IS NOT TRUE`],
    });
    await refuseIfAny(work, filled, ({ count, rows }) => phrase('history.addedColumnFilled', { count, rows }));
  }
}
