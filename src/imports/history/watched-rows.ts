// What the history watches of a row. Of a view's row, that includes what the view does not show.

import type { Queryable } from '../../database/database.ts';
import { allOf, columnOf, identifier, list } from '../../database/sql.ts';
import { describeTable } from '../../layers/describe-table.ts';
import type { LayerData } from '../../layers/layer-data.ts';
import { type BaseTable, type ColumnLineage, describeLineage, type Lineage, shareRows } from '../../layers/lineage.ts';
import type { Column, TableInfo } from '../../layers/table.ts';
import { METADATA_COLUMN } from '../settings/columns.ts';
import { fingerprintColumns } from './row-identity.ts';

export type WatchedColumn = Column & ColumnLineage;

export interface WatchedRows {
  readonly table: TableInfo;
  readonly lineage: Lineage;
  /** The table that the key comes from: the layer's own, or one under its view. */
  readonly home?: BaseTable;
  readonly shown: WatchedColumn[];
  /** Present where a view's row can be read in its home table too. */
  readonly beneath?: Beneath;
  /** The rows, with their shown and their hidden columns. */
  readonly sql: string;
}

export interface Beneath {
  readonly table: TableInfo;
  /** The home table's columns that the view leaves out, under names of ours. */
  readonly hidden: WatchedColumn[];
  /** Its `import_metadata`, if the view leaves that out. No fingerprint covers it, but a deleted row gets it back. */
  readonly metadata?: WatchedColumn;
  /** The view's columns that hold a unique key of the home table. */
  readonly link: WatchedColumn[];
}

const UNTRACED: ColumnLineage = { isInsertable: false, isUpdatable: false };

/** The column's name in the table that it comes from. */
export function originName(column: WatchedColumn): string {
  return column.origin?.column ?? column.name;
}

export function columnFrom(columns: WatchedColumn[], origin: ColumnLineage['origin']): WatchedColumn | undefined {
  if (!origin) return undefined;
  return columns.find(
    (column) => column.origin?.column === origin.column && shareRows(column.origin.table, origin.table),
  );
}

export function watchedColumns({ shown, beneath }: WatchedRows): WatchedColumn[] {
  return [...shown, ...(beneath?.hidden ?? [])];
}

/** The watched column that holds this column of the home table. */
export function homeColumn(watched: WatchedRows, name: string): WatchedColumn | undefined {
  return columnFrom(watchedColumns(watched), watched.home && { table: watched.home, column: name });
}

/** The row `homeAlias` of the home table lies under the view's row `alias`. */
export function isBeneathSql({ link }: Beneath, homeAlias: string, alias: string): string {
  return allOf(...link.map((column) => `${columnOf(homeAlias, originName(column))} = ${columnOf(alias, column)}`));
}

/**
 * The shown columns that a new fingerprint covers. A computed one, such as an age, may change by itself.
 * It is left out wherever all that an editor could change is watched anyway.
 */
export function comparedColumns({ table, lineage, shown, beneath }: WatchedRows): WatchedColumn[] {
  const isAllWatched = lineage.isDirect || (!!beneath && lineage.tables.length === 1);
  const names = fingerprintColumns(table).map(({ name }) => name);
  return shown.filter(({ name, origin }) => names.includes(name) && (origin || !isAllWatched));
}

async function describeBeneath(
  database: Queryable,
  { layer, source }: LayerData,
  home: BaseTable,
  shown: WatchedColumn[],
): Promise<Beneath | undefined> {
  const shownAs = (column: string): WatchedColumn | undefined => columnFrom(shown, { table: home, column });
  const uniqueKey = home.uniqueKeys.find((names) => names.every(shownAs));
  if (!uniqueKey || !home.isReadable) return undefined;
  const homeSource = { ...source, schema: home.schema, table: home.name, keys: [], geometryColumn: undefined };
  const table = await describeTable(database, layer, homeSource);
  const leftOut = table.columns
    .filter(({ name, isGenerated }) => !isGenerated && !shownAs(name))
    .map((column, at) => ({
      ...column,
      name: `qgs_hidden_${at}`,
      origin: { table: home, column: column.name },
      isInsertable: true,
      isUpdatable: !column.isAlwaysIdentity,
    }));
  const metadata = leftOut.find(({ origin }) => origin.column === METADATA_COLUMN);
  const hidden = leftOut.filter((column) => column !== metadata);
  return { table, hidden, metadata, link: uniqueKey.map(shownAs) as WatchedColumn[] };
}

function widenedSql(table: TableInfo, beneath: Beneath | undefined): string {
  if (!beneath?.hidden.length) return table.sql;
  const hidden = beneath.hidden.map((column) => `${columnOf('b', originName(column))} AS ${identifier(column.name)}`);
  return `(SELECT v.*, ${list(hidden)} FROM ${table.sql} v
           LEFT JOIN ${beneath.table.sql} b ON ${isBeneathSql(beneath, 'b', 'v')})`;
}

export async function watchRows(database: Queryable, target: LayerData): Promise<WatchedRows> {
  const { table } = target;
  const lineage = await describeLineage(database, table.oid ?? 0);
  const shown = table.columns.map((column) => ({ ...column, ...(lineage.columns.get(column.name) ?? UNTRACED) }));
  const home = lineage.columns.get(table.rowKeys[0]?.name ?? '')?.origin?.table;
  const beneath = home && home.oid !== table.oid ? await describeBeneath(database, target, home, shown) : undefined;
  return { table, lineage, home, shown, beneath, sql: widenedSql(table, beneath) };
}
