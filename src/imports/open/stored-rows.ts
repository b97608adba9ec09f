import type { SqlValue, Transaction } from '../../database/database.ts';
import { arrayOf, columnOf, list } from '../../database/sql.ts';
import { featureIdSql } from '../../layers/feature-id.ts';
import { shapeSql } from '../../layers/geojson.ts';
import { shownId } from '../../layers/hidden-key.ts';
import { FEATURE, type LayerData, type RowLimit, rowsOf } from '../../layers/layer-data.ts';
import { rowBatches } from '../../layers/row-batches.ts';
import { IMPORT_TYPES } from '../../projects/import-types.ts';
import { cleanCell, type Table } from '../../tabular/table.ts';
import { testedColumns } from '../form/fills.ts';
import { cellTypeOf } from '../plan/cell-types.ts';
import type { ResolvedSettings } from '../settings/resolve.ts';
import { matchHeaders, type OpenedFile } from './open-file.ts';

/** The header of each stored row's feature id. */
export const FEATURE_ID = 'feature id';

export interface Selection {
  limit?: RowLimit;
  /** About the row `FEATURE`. */
  where: string;
  values: SqlValue[];
}

function storedTable(transaction: Transaction, data: LayerData, { limit, where, values }: Selection): Table {
  const { geometry, featureKeys } = data.table;
  const columns = data.table.columns.filter((column) => column !== geometry?.column);
  const headers = [...columns.map(({ name }) => name), FEATURE_ID];
  const cells = [...columns.map((column) => `${columnOf(FEATURE, column)}::text`), featureIdSql(featureKeys, FEATURE)];
  if (geometry) {
    headers.push(headers.includes('wkt') ? 'feature geometry' : 'wkt');
    cells.push(`ST_AsText(${shapeSql(geometry, FEATURE)}, 17)`);
  }
  const query = {
    columns: { cells: arrayOf(cells, 'text') },
    from: `${rowsOf(data, limit)} AS ${FEATURE}`,
    where,
    orderBy: list(featureKeys.map((key) => columnOf(FEATURE, key))) || '1',
  };
  const numeric = columns.map((column) => ['number', 'integer'].includes(cellTypeOf(column).type));
  const idIndex = headers.indexOf(FEATURE_ID, columns.length);
  const readCell = (cell: string | null, index: number): string | null =>
    cleanCell(cell !== null && index === idIndex ? shownId(data, cell) : (cell ?? ''));
  return {
    headers,
    geometry: geometry && { index: headers.length - 1, srid: geometry.srid },
    async *rows() {
      let line = 0;
      for await (const batch of rowBatches<{ cells: (string | null)[] }>(transaction, data, query, values)) {
        yield batch.map((row) => ({ line: ++line, cells: row.cells.map(readCell), numeric }));
      }
    },
  };
}

/** A layer's rows as if they were a file, so that they go through the very same checks. */
export function openStoredRows(
  transaction: Transaction,
  data: LayerData,
  settings: ResolvedSettings,
  selection: Selection,
): OpenedFile {
  return Object.freeze({ ...matchHeaders(storedTable(transaction, data, selection), settings, {}), isStored: true });
}

/** Leaves out what concerns only files. Rows are named by their key unless the table has the id column and shows it. */
export function settingsForStoredRows(settings: ResolvedSettings, target: LayerData): ResolvedSettings {
  const { table, layer } = target;
  const id = settings.unique_id_field;
  const hasId = table.columns.some(({ name }) => name === id) && !layer.protection.hiddenFields.includes(id as string);
  // The form's constraints may read any field.
  const tested = testedColumns(settings, { target }).filter((column) => column !== table.geometry?.column);
  const fallback = table.featureKeys.length > 0 ? FEATURE_ID : undefined;
  return Object.freeze({
    ...settings,
    fields: [...new Set([...settings.fields, ...tested])].filter((column) => column !== settings.parent),
    columns: undefined,
    unique_id_field: hasId ? id : fallback,
    importType: IMPORT_TYPES.insert,
    matchColumns: settings.duplicate_check_fields?.length ? settings.matchColumns : [],
  });
}
