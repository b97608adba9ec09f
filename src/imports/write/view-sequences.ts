// The sequences of the tables under a view, which need not show the columns that they fill.
import type { Transaction } from '../../database/database.ts';
import { columnOf, identifier } from '../../database/sql.ts';
import { type BaseTable, columnShowing, describeLineage, type Lineage } from '../../layers/lineage.ts';
import type { TableInfo } from '../../layers/table.ts';
import type { Plan } from '../plan/plan.ts';
import { writtenColumns } from '../settings/columns.ts';
import { STORED } from '../work-tables.ts';
import { furthest, listSequences, movePast } from './sequence-moves.ts';

interface StoredValues {
  value: string;
  from: string;
}

/** The table is asked first, because the view may hide rows. Undefined where the role can read neither. */
function storedValues(view: TableInfo, lineage: Lineage, table: BaseTable, column: string): StoredValues | undefined {
  if (table.isReadable) {
    const from = `${identifier(table.schema, table.name)} AS ${STORED}`;
    return { value: columnOf(STORED, column), from };
  }
  const shown = columnShowing(lineage, view.columns, table.oid, column);
  return shown && { value: columnOf(STORED, shown), from: `${view.sql} AS ${STORED}` };
}

/** Moves past the stored ids each sequence that new rows of the view will draw from. */
export async function catchUpUnderView(transaction: Transaction, { target, settings }: Plan): Promise<void> {
  if (target.table.isTable || !settings.importType.addsRows) return;
  const lineage = await describeLineage(transaction, target.table.oid ?? 0);
  const written = writtenColumns(settings);
  const writtenTables = new Set(written.flatMap(({ name }) => lineage.columns.get(name)?.origin?.table ?? []));
  for (const table of writtenTables) {
    const unwritten = table.columns
      .filter(({ name }) => !columnShowing(lineage, written, table.oid, name))
      .map(({ name }) => ({ name, tableOid: table.oid, nameInTable: name }));
    for (const sequence of await listSequences(transaction, unwritten)) {
      const stored = storedValues(target.table, lineage, table, sequence.fills);
      if (!stored || !sequence.isUnique || !sequence.fillsInteger) continue;
      await movePast(transaction, sequence, await furthest(transaction, sequence, stored));
    }
  }
}
