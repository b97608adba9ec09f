// The sequences behind serial and identity columns. A file's own ids must not leave them behind.
import type { Transaction } from '../../database/database.ts';
import { columnOf, select } from '../../database/sql.ts';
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
import { drawsToPass, furthest, listSequences, movePast, type Sequence } from './sequence-moves.ts';
import { isWrittenSql, type Verdict } from './verdict.ts';
import { catchUpUnderView } from './view-sequences.ts';

export interface Serial extends Sequence {
  readonly column: Column;
}

async function serialsAmong(transaction: Transaction, table: TableInfo, columns: Column[]): Promise<Serial[]> {
  // A view's column does not show that it is a serial. Only the table's under it does.
  const candidates = columns.filter((column) => integerBits(column) && (column.isSerial || !table.isTable));
  if (candidates.length === 0) return [];
  const lineage = table.isTable ? undefined : await describeLineage(transaction, table.oid ?? 0);
  const wanted = candidates.map(({ name }) => {
    const origin = lineage?.columns.get(name)?.origin;
    return { name, tableOid: origin?.table.oid ?? table.oid ?? 0, nameInTable: origin?.column ?? name };
  });
  return (await listSequences(transaction, wanted)).map((sequence) => ({
    ...sequence,
    column: candidates.find(({ name }) => name === sequence.fills) as Column,
  }));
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
  await catchUpUnderView(transaction, plan);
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
    const label = phrase('checks.sequenceBehind', { column: serial.column.name, sequence: serial.name });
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
