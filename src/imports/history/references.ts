// The foreign keys that refer to the rows. Even one that cascades refuses: we must not reach other people's rows.
import type { Queryable } from '../../database/database.ts';
import { anyOf, arrayOf, columnOf, exists, identifier, select } from '../../database/sql.ts';
import { sqlFile } from '../../database/sql-file.ts';
import { hasKeySql } from './row-identity.ts';
import { previousTextSql, type Reversal, withStoredSql } from './undo-work.ts';
import { homeColumn, originName, type WatchedColumn, type WatchedRows } from './watched-rows.ts';

/** PostgreSQL's letters for NO ACTION, RESTRICT, CASCADE, SET NULL and SET DEFAULT. */
type KeyAction = 'a' | 'r' | 'c' | 'n' | 'd';

interface ForeignKey {
  constraint: string;
  /** Of the table that refers. */
  schema: string;
  name: string;
  /** The table that refers and the one referred to, each with its partitions. */
  theirTables: number[];
  ourTables: number[];
  isFromBaseTable: boolean;
  onDelete: KeyAction;
  onUpdate: KeyAction;
  mayRead: boolean;
  hidesRows: boolean;
  isOneToOne: boolean;
  pairs: { theirs: string; ours: string }[];
}

export interface Reference extends ForeignKey {
  /** It comes from the home table. */
  isSelf: boolean;
  /** It comes from a table that holds more columns of the view's own rows. */
  isPart: boolean;
  /** The columns referred to, if all are watched. */
  referred?: WatchedColumn[];
  /** A query can find the rows that refer, or some of them. */
  isSearchable: boolean;
}

function classify(key: ForeignKey, watched: WatchedRows): Reference {
  const { home, table, lineage } = watched;
  const isHome = (tables: number[]): boolean => table.isTable || tables.includes(home?.oid ?? 0);
  const isSelf = key.isFromBaseTable && isHome(key.theirTables);
  const isPart = key.isFromBaseTable && !isSelf && key.isOneToOne && !lineage.isDirect;
  const columns = key.pairs.flatMap(({ ours }) => homeColumn(watched, ours) ?? []);
  const referred = isHome(key.ourTables) && columns.length === key.pairs.length ? columns : undefined;
  return { ...key, isSelf, isPart, referred, isSearchable: !!referred && key.mayRead && !isPart };
}

export async function readReferences(database: Queryable, watched: WatchedRows): Promise<Reference[]> {
  const { home, lineage } = watched;
  const written = home && lineage.isDirect ? [home] : lineage.tables;
  const { rows } = await database.query<ForeignKey>(sqlFile('history/references'), [written.map(({ oid }) => oid)]);
  return rows.map((key) => classify(key, watched));
}

/** The keys of the rows that others refer to, by a value that would go. For a reference that is searchable. */
export function referredKeysSql(reversal: Reversal, reference: Reference): string {
  const { schema, name, pairs, referred = [] } = reference;
  const changes = referred.map((column) => {
    const previous = previousTextSql(reversal, column);
    return previous && `${columnOf('t', column)}::text IS DISTINCT FROM ${previous}`;
  });
  const homeKeys = reversal.keys.map((key) => ({ ...key, name: originName(key) }));
  const isOwn = exists({ from: `${reversal.rows} own`, where: hasKeySql(homeKeys, 'r', 'own.key') });
  const isReferredTo = exists({
    from: `${identifier(schema, name)} r`,
    where: [
      ...referred.map((column, at) => `${columnOf('r', pairs[at]?.theirs as string)} = ${columnOf('t', column)}`),
      reference.isSelf &&
        reversal.keys.every(({ origin }) => origin?.table === reversal.watched.home) &&
        `NOT ${isOwn}`,
    ],
  });
  return select({
    columns: ['u.key'],
    from: withStoredSql(reversal),
    where: [
      anyOf('u.previous IS NULL', ...changes),
      reversal.watched.table.isTable && `t.tableoid = ANY (${arrayOf(reference.ourTables, 'oid')})`,
      isReferredTo,
    ],
  });
}
