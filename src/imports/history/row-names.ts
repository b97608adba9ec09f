// How a refusal names rows: by the user's own id, else by the key, and never by a hidden field.
import { quotedList } from '../../common/citing.ts';
import { excerpt } from '../../common/text.ts';
import { columnOf, select } from '../../database/sql.ts';
import { type Phrase, phrase, type Wording } from '../../messages/phrase.ts';
import { hasKeySql } from './row-identity.ts';
import { previousTextSql, type UndoWork, undoRefused } from './undo-work.ts';

export const MOST_NAMED = 20;

export interface NamedRows {
  count: number;
  /** Such as `"code": a, b`. */
  rows: Wording;
  /** The same, without the column's name where all rows are named by the same one. */
  ids: Wording;
}

/** An inserted row that is gone has only its key left. */
async function idsOf(work: UndoWork, keys: string[]): Promise<(string | null)[]> {
  const { idColumn, readableRows } = work.naming;
  if (!idColumn) return keys.map(() => null);
  if (work.keys.length === 1 && work.keys[0] === idColumn) return keys;
  const { rows } = await work.transaction.query<{ key: string; id: string | null }>(
    select({
      columns: {
        key: 'u.key',
        id: `coalesce(${columnOf('t', idColumn)}::text, ${previousTextSql(work, idColumn) ?? 'NULL'})`,
      },
      from: `${work.rows} u LEFT JOIN ${readableRows} t ON ${hasKeySql(work.keys, 't', 'u.key')}`,
      where: 'u.key = ANY ($1)',
    }),
    [keys],
  );
  return keys.map((key) => rows.find((row) => row.key === key)?.id ?? null);
}

/** `keys` are the first of `count` rows. */
export async function nameRows(work: UndoWork, keys: string[], count: number): Promise<NamedRows> {
  const { idColumn, showsKey } = work.naming;
  const ids = await idsOf(work, keys);
  const groups = [
    { columns: idColumn ? [idColumn] : [], values: ids.filter((id) => id !== null) },
    { columns: work.keys, values: keys.filter((_, at) => showsKey && ids[at] === null) },
  ].filter(({ values }) => values.length > 0);
  if (groups.length === 0) {
    const unnamed = phrase('history.unnamedRows');
    return { count, rows: unnamed, ids: unnamed };
  }
  const named = groups.flatMap(({ values }) => values).map((value) => excerpt(value));
  const more = named.length < count ? ['…'] : [];
  const labelled = groups.map(({ columns, values }) =>
    phrase('history.namedRows', {
      columns: quotedList(columns.map(({ name }) => name)),
      values: values.map((value) => excerpt(value)),
    }),
  );
  const rows = phrase('history.list', { items: [...labelled, ...more] });
  return { count, rows, ids: groups.length > 1 ? rows : phrase('history.list', { items: [...named, ...more] }) };
}

/** Refuses the undo if the query `keysSql` finds any row, and names the first ones. */
export async function refuseIfAny(
  work: UndoWork,
  keysSql: string,
  explain: (named: NamedRows) => Phrase,
  values: string[][] = [],
): Promise<void> {
  const { rows } = await work.transaction.query<{ key: string; count: number }>(
    select({
      columns: { key: 'key', count: '(count(*) OVER ())::int' },
      from: `(SELECT DISTINCT key FROM (${keysSql}) found) found`,
      orderBy: 'length(key), key',
      limit: MOST_NAMED,
    }),
    values,
  );
  const [first] = rows;
  if (!first) return;
  const keys = rows.map(({ key }) => key);
  throw undoRefused(explain(await nameRows(work, keys, first.count)));
}
