import { setting } from '../../common/citing.ts';
import { Failure } from '../../common/failure.ts';
import { type Chunks, SqlError, type Transaction } from '../../database/database.ts';
import { list } from '../../database/sql.ts';
import { sqlFile } from '../../database/sql-file.ts';
import { phrase } from '../../messages/phrase.ts';
import { CellReaders } from '../../tabular/values/readers.ts';
import { ProblemKinds } from '../check/problem-kinds.ts';
import type { Plan } from '../plan/plan.ts';
import { markedFile } from '../versions/marked-file.ts';
import { STAGED } from '../work-tables.ts';
import { geometryDefinitions } from './geometry-columns.ts';
import { flagMangledColumns } from './mangled-columns.ts';
import { RowEncoder } from './row-encoder.ts';
import { slotColumns } from './slot-columns.ts';
import type { StagedRows } from './staged-rows.ts';

/** What PostGIS and PROJ raise. */
const INTERNAL_ERROR = 'XX000';

async function copyRows(transaction: Transaction, plan: Plan, columns: string[], chunks: Chunks): Promise<void> {
  try {
    await transaction.copyIn(`${STAGED.table} (${list(columns)})`, chunks);
  } catch (error) {
    // The shapes have been read already, so all that is left to fail is their projection.
    if (!plan.geometry || !(error instanceof SqlError) || error.sqlState !== INTERNAL_ERROR) throw error;
    const detail = phrase('imports.cannotProject', { srid: plan.geometry.srid, setting: setting('source_srid') });
    throw new Failure('unreadable_file', detail, { cause: error });
  }
}

/** Loads the file's rows, while the database makes their geometries, and notes the problems that reading them shows. */
export async function stageRows(
  transaction: Transaction,
  plan: Plan,
  onRows: (count: number) => void,
): Promise<StagedRows> {
  const columns = slotColumns(plan.slots);
  const slotNames = columns.map(({ name }) => name);
  const definitions = [...columns.map(({ name, type }) => `${name} ${type}`), ...geometryDefinitions(plan.geometry)];
  await transaction.script(sqlFile('imports/create-staging', { columns: list(['_line int4', ...definitions]) }));

  const session = await transaction.query<{ zone: string }>("SELECT current_setting('TimeZone') AS zone");
  const readers = new CellReaders(plan.file, { ...plan.settings, ...plan.requested }, session.rows[0]?.zone);
  const kinds = new ProblemKinds();
  const encoder = new RowEncoder(plan, readers, kinds);
  let count = 0;
  async function* records(): AsyncGenerator<Buffer> {
    for await (const batch of markedFile(plan).rows()) {
      for (const row of batch) {
        if (encoder.encode(row)) continue;
        await readers.conventions.survey();
        if (!encoder.encode(row)) throw new Error(`The survey has not settled line ${row.line}`);
      }
      count += batch.length;
      onRows(count);
      if (encoder.records.isWorthSending) yield encoder.records.take();
    }
    yield encoder.records.take();
  }
  if (plan.isStored) {
    // Stored rows come through the same connection, which a running COPY would block.
    for await (const chunk of records()) await copyRows(transaction, plan, encoder.columns, [chunk]);
  } else {
    await copyRows(transaction, plan, encoder.columns, records());
  }

  const analyze = transaction.script(`ANALYZE ${STAGED.table} (${list(['_line', '_unreadable', ...slotNames])})`);
  const [id, key] = await Promise.all([encoder.idSieve.mayRepeat(), encoder.keySieve.mayRepeat(), analyze]);
  if (encoder.hasProblems) await transaction.query(sqlFile('imports/list-read-problems'));
  await flagMangledColumns(transaction, plan, readers, kinds);
  return Object.freeze({
    plan,
    count,
    problemKinds: kinds.toList(),
    slotsWithNulls: encoder.slotsWithNulls,
    slotsWithUnreadable: encoder.slotsWithUnreadable,
    mayRepeat: { id, key },
    asCopied: { asciiSlots: encoder.asciiSlots },
    hasOnlyPoints: encoder.geometry?.hasOnlyPoints ?? true,
    extent4326: encoder.geometry?.extent4326,
    conventions: readers.conventions,
  });
}
