import { Failure } from '../common/failure.ts';
import { type Chunks, SqlError, type Transaction } from '../database/database.ts';
import type { Plan } from './plan.ts';
import { RowEncoder } from './row-encoder.ts';
import { FINDINGS, STAGED } from './work-tables.ts';

async function checkSourceSrid(transaction: Transaction, { geometry, sourceSrid }: Plan): Promise<void> {
  if (!geometry || sourceSrid === 4326) return;
  const { rowCount } = await transaction.query('SELECT FROM spatial_ref_sys WHERE srid = $1', [sourceSrid]);
  if (rowCount > 0) return;
  throw new Failure('invalid_request', `The database knows no SRID ${sourceSrid}. Set "source_srid" to an EPSG code.`);
}

/** Loads the file's rows, while the database makes their geometries, and flags what reading them shows. */
export async function stage(transaction: Transaction, plan: Plan, onRows: (count: number) => void): Promise<number> {
  const { table } = plan.input;
  await checkSourceSrid(transaction, plan);
  const encoder = new RowEncoder(plan);
  const slots = plan.slots.staged.map((slot) => slot.name);
  const definitions = [...slots.map((name) => `${name} text`), ...(plan.geometry?.columns.definitions ?? [])];
  await transaction.script(`
    CREATE TEMP TABLE ${STAGED} (${['_line int4', ...definitions, '_unreadable int2[]', '_faults int2[]', '_notes jsonb']}) ON COMMIT DROP;
    CREATE TEMP TABLE ${FINDINGS} (line int4, fault int2, note text) ON COMMIT DROP`);

  let count = 0;
  async function* records(): AsyncGenerator<Buffer> {
    for await (const batch of table.rows()) {
      for (const row of batch) {
        if (encoder.encode(row)) continue;
        await plan.readers.conventions.survey();
        if (!encoder.encode(row)) throw new Error(`The survey has not settled line ${row.line}`);
      }
      count += batch.length;
      onRows(count);
      yield encoder.records.take();
    }
  }
  const copy = (chunks: Chunks): Promise<void> =>
    transaction.copyIn(`${STAGED} (${encoder.columns})`, chunks).catch((error: unknown) => {
      if (!(error instanceof SqlError && /^transform/i.test(error.message))) throw error;
      const detail = `Some coordinates cannot be projected from EPSG:${plan.sourceSrid} into the table's CRS. Check "source_srid".`;
      throw new Failure('unreadable_file', detail, { cause: error });
    });
  // Stored rows come through the same connection, which a running COPY would block.
  if (table.detected.format === 'table') for await (const chunk of records()) await copy([chunk]);
  else await copy(records());

  await transaction.script(`ANALYZE ${STAGED} (${['_line', '_unreadable', ...slots]})`);
  if (encoder.hasFaults) {
    await transaction.query(
      `INSERT INTO ${FINDINGS} SELECT _line, fault, _notes ->> fault::text
       FROM (SELECT _line, unnest(_faults) AS fault, _notes FROM ${STAGED} WHERE _faults IS NOT NULL) s`,
    );
  }
  return count;
}
