import { batchesOf, fetchingAhead } from '../database/cursor.ts';
import type { SqlValue, Transaction } from '../database/database.ts';
import { columnOf, type Select, select } from '../database/sql.ts';

export interface SizedQuery extends Select {
  /** Alias -> expression. A row's size is that of all these as text. */
  columns: Record<string, string>;
  values?: readonly SqlValue[];
  mostBytes: number;
}

export interface SizedRows<Row> {
  rows: Row[];
  /** What is left of `mostBytes`, for a further query. */
  bytesLeft: number;
  /** Rows were left out because of their size. */
  isTrimmed: boolean;
}

interface Measures {
  qgs_bytes: number;
  /** The bytes of the rows so far, with this one. */
  qgs_total: number;
}

/** What a row takes in an answer besides its values: a feature's keys, and an encrypted id. */
const ROW_OVERHEAD_BYTES = 160;
const BATCH_ROWS = 500;

/** A row that does not fit comes with only its measures, so that its values never leave the database. */
function measuredSql(query: SizedQuery): string {
  const { mostBytes } = query;
  const names = Object.keys(query.columns);
  const lengths = names.map((name) => `coalesce(octet_length(${columnOf('r', name)}::text), 0)::float8`);
  // OFFSET keeps each value from being worked out twice, once to measure it and once to send it.
  const sized = select({
    columns: ['r.*', `${[ROW_OVERHEAD_BYTES, ...lengths].join(' + ')} AS qgs_bytes`],
    from: `(${select(query)} OFFSET 0) r`,
  });
  // A row that is too large by itself is passed over, and does not shut out those after it.
  const total = `sum(CASE WHEN qgs_bytes <= ${mostBytes} THEN qgs_bytes ELSE 0 END) OVER (ROWS UNBOUNDED PRECEDING)`;
  const summed = select({ columns: ['s.*', `${total} AS qgs_total`], from: `(${sized}) s` });
  const fits = `greatest(qgs_bytes, qgs_total) <= ${mostBytes}`;
  const values = names.map((name) => [name, `CASE WHEN ${fits} THEN ${columnOf('t', name)} END`]);
  return select({
    columns: { ...Object.fromEntries(values), qgs_bytes: 'qgs_bytes', qgs_total: 'qgs_total' },
    from: `(${summed}) t`,
  });
}

/**
 * The query's first rows, as many as fit in `mostBytes`. The database measures them, and sends no others.
 * Each is given to `convert` as it arrives, in batches between which other requests are served.
 */
export async function rowsWithinBytes<Row, Converted>(
  transaction: Transaction,
  query: SizedQuery,
  convert: (row: Row) => Converted,
): Promise<SizedRows<Converted>> {
  const { mostBytes } = query;
  const found: SizedRows<Converted> = { rows: [], bytesLeft: mostBytes, isTrimmed: false };
  const batches = batchesOf<Row & Measures>(transaction, measuredSql(query), query.values, BATCH_ROWS);
  for await (const batch of fetchingAhead(batches)) {
    for (const row of batch) {
      if (row.qgs_total > mostBytes) return { ...found, isTrimmed: true };
      if (row.qgs_bytes > mostBytes) found.isTrimmed = true;
      else found.rows.push(convert(row));
      found.bytesLeft = mostBytes - row.qgs_total;
    }
  }
  return found;
}
