import { batchesOf } from '../database/cursor.ts';
import type { SqlValue, Transaction } from '../database/database.ts';
import { columnOf, type Select, select } from '../database/sql.ts';
import { FEATURE, type LayerData } from './layer-data.ts';
import type { Column } from './table.ts';

const BATCH_BYTES = 16 * 2 ** 20;
const MOST_BATCH_ROWS = 2000;
/** The types whose values are always short. */
const SHORT_TYPE = /^(int\d|float\d|numeric|bool|uuid|date|time(stamp)?(tz)?)$/;

function textBytesSql(column: Column): string {
  const value = columnOf(FEATURE, column);
  // A coordinate of eight bytes takes up to 24 as text.
  const bytes =
    column.baseType === 'geometry' ? `3::int8 * ST_MemSize(${value})` : `octet_length(${value}::text)::int8`;
  return `coalesce(${bytes}, 0)`;
}

/** Reads all that a query gives about the rows `FEATURE`. The larger the layer's largest row, the shorter the batches. */
export async function* rowBatches<Row>(
  transaction: Transaction,
  { table }: LayerData,
  query: Select,
  values: readonly SqlValue[] = [],
  mostRows = MOST_BATCH_ROWS,
): AsyncGenerator<Row[]> {
  const sizes = table.columns.filter(({ baseType }) => !SHORT_TYPE.test(baseType)).map(textBytesSql);
  const largest = select({
    columns: { bytes: `max(${[1, ...sizes].join(' + ')})::float8` },
    from: query.from,
    where: query.where,
  });
  const { rows } = await transaction.query<{ bytes: number | null }>(largest, values);
  const fitting = Math.ceil(BATCH_BYTES / (rows[0]?.bytes ?? 1));
  yield* batchesOf<Row>(transaction, select(query), values, Math.min(fitting, mostRows));
}
