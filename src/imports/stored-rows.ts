import { batchesOf } from '../database/cursor.ts';
import type { SqlValue, Transaction } from '../database/database.ts';
import { identifier } from '../database/sql.ts';
import { featureIdSql } from '../layers/feature-id.ts';
import { shapeSql } from '../layers/geojson.ts';
import { type LayerData, type RowLimit, rowsOf } from '../layers/layer-data.ts';
import { cleanCell, type Table } from '../tabular/table.ts';
import { cellTypeOf } from './column-types.ts';
import type { ResolvedSettings } from './settings.ts';

/** The header of each stored row's feature id. */
export const FEATURE_ID = 'feature id';

/** A layer's rows as if they were a file, so that they go through the very same checks. `where` is over `f`. */
export function storedTable(
  transaction: Transaction,
  data: LayerData,
  { limit, where, values }: { limit?: RowLimit; where: string; values: SqlValue[] },
): Table {
  const { geometry, featureKeys } = data.table;
  const columns = data.table.columns.filter((column) => column !== geometry?.column);
  const cells = [
    ...columns.map(({ name }) => `f.${identifier(name)}::text`),
    featureIdSql(featureKeys, 'f'),
    ...(geometry ? [`ST_AsText(${shapeSql(geometry, 'f')}, 17)`] : []),
  ];
  const order = featureKeys.map(({ name }) => `f.${identifier(name)}`).join() || '1';
  const sql = `SELECT ARRAY[${cells}] AS cells FROM ${rowsOf(data, limit)} f WHERE ${where} ORDER BY ${order}`;
  const numeric = columns.map((column) => ['number', 'integer'].includes(cellTypeOf(column).type));
  const shapeHeader = columns.some(({ name }) => name === 'wkt') ? 'feature geometry' : 'wkt';
  return {
    detected: { format: 'table' },
    headers: [...columns.map(({ name }) => name), FEATURE_ID, ...(geometry ? [shapeHeader] : [])],
    geometry: geometry && { index: columns.length + 1, srid: geometry.srid },
    async *rows() {
      let line = 0;
      for await (const batch of batchesOf<{ cells: (string | null)[] }>(transaction, sql, values)) {
        yield batch.map((row) => ({ line: ++line, cells: row.cells.map((cell) => cleanCell(cell ?? '')), numeric }));
      }
    },
  };
}

/** Leaves out what concerns only files. Rows are named by their key unless the table has the id column and shows it. */
export function settingsForStoredRows(settings: ResolvedSettings, { table, layer }: LayerData): ResolvedSettings {
  const id = settings.unique_id_field;
  const hasId = table.columns.some(({ name }) => name === id) && !layer.protection.hiddenFields.includes(id as string);
  const fallback = table.featureKeys.length > 0 ? FEATURE_ID : undefined;
  return {
    ...settings,
    columns: undefined,
    unique_id_field: hasId ? id : fallback,
    import_type: 'insert',
    matchColumns: settings.duplicate_check_fields?.length ? settings.matchColumns : [],
  };
}
