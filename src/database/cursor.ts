import type { SqlValue, Transaction } from './database.ts';

let opened = 0;

/** A query's rows in batches, so that they are never all in memory. The cursor ends with the transaction. */
export async function* batchesOf<Row>(
  transaction: Transaction,
  sql: string,
  values: readonly SqlValue[] = [],
  size = 2000,
): AsyncGenerator<Row[]> {
  const name = `qgs_cursor_${++opened}`;
  await transaction.query(`DECLARE ${name} NO SCROLL CURSOR FOR ${sql}`, values);
  for (;;) {
    const { rows } = await transaction.query<Row>(`FETCH ${size} FROM ${name}`);
    if (rows.length > 0) yield rows;
    if (rows.length < size) break;
  }
  await transaction.query(`CLOSE ${name}`);
}

/** The database makes the next batch while the caller works on this one. That work must not wait for anything. */
export async function* fetchingAhead<Row>(batches: AsyncIterator<Row[]>): AsyncGenerator<Row[]> {
  let next = batches.next();
  try {
    for (let batch = await next; !batch.done; batch = await next) {
      next = batches.next();
      yield batch.value;
    }
  } finally {
    // A caller that leaves early must find the session free.
    await next;
  }
}
