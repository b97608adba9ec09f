// The sequences behind serial and identity columns. A file's own ids must not leave them behind.
import type { Transaction } from '../../database/database.ts';
import { columnOf, select } from '../../database/sql.ts';
import { sqlFile } from '../../database/sql-file.ts';
import { integerBits } from '../../layers/feature-id.ts';
import { describeLineage } from '../../layers/lineage.ts';
import type { Column, TableInfo } from '../../layers/table.ts';
import { phrase } from '../../messages/phrase.ts';
import { builtIn } from '../check/checks.ts';
import { flagRows } from '../check/problems.ts';
import type { Plan } from '../plan/plan.ts';
import { writtenColumns } from '../settings/columns.ts';
import { type StagedRows, valueSql } from '../stage/staged-rows.ts';
import { STAGED, STORED } from '../work-tables.ts';
import { isWrittenSql, type Verdict } from './verdict.ts';

/** Without the right to set a sequence, it is moved by drawing at most this many numbers. */
const MOST_DRAWS = 2_000_000n;

export interface Serial {
  readonly column: Column;
  /** Quoted and qualified. */
  readonly sequence: string;
  readonly increment: bigint;
  /** The number that it will give next, as far as the role may know. */
  readonly next: bigint;
  /** The last number that it can give. */
  readonly end: bigint;
  readonly mayAdvance: boolean;
  readonly maySet: boolean;
  readonly isUnique: boolean;
}

type SerialRow = Pick<Serial, 'sequence' | 'mayAdvance' | 'maySet' | 'isUnique'> &
  Record<'name' | 'increment' | 'next' | 'least' | 'greatest', string>;

async function serialsAmong(transaction: Transaction, table: TableInfo, columns: Column[]): Promise<Serial[]> {
  // A view's column does not show that it is a serial. Only the table's under it does.
  const candidates = columns.filter((column) => integerBits(column) && (column.isSerial || !table.isTable));
  if (candidates.length === 0) return [];
  const lineage = table.isTable ? undefined : await describeLineage(transaction, table.oid ?? 0);
  const origins = candidates.map(({ name }) => lineage?.columns.get(name)?.origin);
  const { rows } = await transaction.query<SerialRow>(sqlFile('imports/list-sequences'), [
    candidates.map(({ name }) => name),
    origins.map((origin) => origin?.table.oid ?? table.oid ?? 0),
    origins.map((origin, at) => origin?.column ?? (candidates[at] as Column).name),
  ]);
  return rows.map((row) => ({
    ...row,
    column: candidates.find(({ name }) => name === row.name) as Column,
    increment: BigInt(row.increment),
    next: BigInt(row.next),
    end: BigInt(row.increment.startsWith('-') ? row.least : row.greatest),
  }));
}

/** The value that lies furthest in the sequence's direction. Undefined when there is none. */
async function furthest(
  transaction: Transaction,
  { increment, end }: Serial,
  { value, from, where }: { value: string; from: string; where?: string },
): Promise<bigint | undefined> {
  const isRising = increment > 0n;
  // The sequence can never meet a value past its end.
  const isInReach = `${value} ${isRising ? '<' : '>'} ${end}`;
  const query = select({
    columns: { found: `${isRising ? 'max' : 'min'}(${value})::text` },
    from,
    where: [where, isInReach],
  });
  const found = (await transaction.query<{ found: string | null }>(query)).rows[0]?.found;
  return found ? BigInt(found) : undefined;
}

/** How many more numbers the sequence would give before it is past the value. */
function drawsToPass({ next, increment }: Serial, value: bigint | undefined): bigint {
  if (value === undefined || (value - next) * increment < 0n) return 0n;
  return (value - next) / increment + 1n;
}

/** Gives false when the role may not move the sequence that far. */
async function movePast(transaction: Transaction, serial: Serial, value: bigint | undefined): Promise<boolean> {
  if (drawsToPass(serial, value) === 0n) return true;
  if (!serial.mayAdvance) return false;
  // Drawing tells where the sequence really stands, so that it is never set back.
  const drawn = await transaction.query<{ number: string }>('SELECT nextval($1::regclass)::text AS number', [
    serial.sequence,
  ]);
  const draws = drawsToPass({ ...serial, next: BigInt(drawn.rows[0]?.number as string) + serial.increment }, value);
  if (draws === 0n) return true;
  if (serial.maySet) {
    await transaction.query('SELECT setval($1::regclass, $2::int8)', [serial.sequence, String(value)]);
    return true;
  }
  if (draws > MOST_DRAWS) return false;
  const drawMany = 'SELECT count(nextval($1::regclass)) FROM generate_series(1, $2::int8)';
  await transaction.query(drawMany, [serial.sequence, String(draws)]);
  return true;
}

function furthestStored(transaction: Transaction, { target }: Plan, serial: Serial): Promise<bigint | undefined> {
  const from = `${target.table.sql} AS ${STORED}`;
  return furthest(transaction, serial, { value: columnOf(STORED, serial.column), from });
}

/** The serial columns of a table that the write leaves to their sequence. */
function unwrittenSerials(transaction: Transaction, { target, settings }: Plan): Promise<Serial[]> {
  const written = writtenColumns(settings);
  const unwritten = target.table.columns.filter((column) => column.isSerial && !written.includes(column));
  return serialsAmong(transaction, target.table, settings.importType.addsRows ? unwritten : []);
}

/** Each with the number that the write would draw first. No sequence moves. */
export async function predictSerials(transaction: Transaction, plan: Plan): Promise<Serial[]> {
  const predicted: Serial[] = [];
  for (const serial of await unwrittenSerials(transaction, plan)) {
    const stored = serial.isUnique ? await furthestStored(transaction, plan, serial) : undefined;
    predicted.push({ ...serial, next: serial.next + drawsToPass(serial, stored) * serial.increment });
  }
  return predicted;
}

/** A sequence that an earlier load has left behind would make the table refuse good rows. */
export async function catchUpSequences(transaction: Transaction, plan: Plan): Promise<void> {
  for (const serial of await unwrittenSerials(transaction, plan)) {
    if (serial.isUnique) await movePast(transaction, serial, await furthestStored(transaction, plan, serial));
  }
}

/** Moves each sequence past the ids that the file has brought. Where the role may not, the report warns. */
export async function advanceSequences(transaction: Transaction, verdict: Verdict): Promise<StagedRows> {
  const { target, settings } = verdict.rows.plan;
  const written = { from: STAGED.from, where: isWrittenSql(verdict) };
  let { rows } = verdict;
  for (const serial of await serialsAmong(transaction, target.table, [...settings.fields])) {
    const value = valueSql(rows, serial.column);
    const id = await furthest(transaction, serial, { ...written, value });
    if (await movePast(transaction, serial, id)) continue;
    const label = phrase('checks.sequenceBehind', { column: serial.column.name, sequence: serial.sequence });
    const query = select({
      columns: { line: STAGED.line },
      from: STAGED.from,
      where: [written.where, `${value} = ${id}`],
    });
    const check = builtIn('constraint', 'sequence_behind', label, 'warning');
    rows = await flagRows(transaction, rows, { kind: { check }, query });
  }
  return rows;
}
