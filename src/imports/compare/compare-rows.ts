import type { Transaction } from '../../database/database.ts';
import { anyOf, columnOf, exists, select } from '../../database/sql.ts';
import { rowsOf } from '../../layers/layer-data.ts';
import { type Phrase, phrase } from '../../messages/phrase.ts';
import { builtIn, DUPLICATE } from '../check/checks.ts';
import { flagRows } from '../check/problems.ts';
import { type Slot, textSql } from '../plan/slots.ts';
import { isTiedSql } from '../plan/tie.ts';
import { updatedColumns } from '../settings/columns.ts';
import { comparableValueSql, type StagedRows } from '../stage/staged-rows.ts';
import { MATCHES, matchKeyName, STAGED, STORED } from '../work-tables.ts';
import { isKeyReadableSql, isMatchedRowSql, joinConditions, keySubject, storedValueSql } from './keys.ts';

/** The staged row has a counterpart in the table. */
export const IS_MATCHED_SQL = exists({ from: MATCHES.from, where: `${MATCHES.line} = ${STAGED.line}` });

function flagDuplicates(transaction: Transaction, rows: StagedRows): Promise<StagedRows> {
  const from = `${rows.plan.target.table.sql} AS ${STORED}`;
  const queries = joinConditions(rows).map((where) =>
    select({ columns: { line: STAGED.line }, from: STAGED.from, where: exists({ from, where }) }),
  );
  const kind = { check: DUPLICATE, subject: keySubject(rows.plan) };
  return flagRows(transaction, rows, { kind, query: queries.join(' UNION ALL ') });
}

async function listMatches(transaction: Transaction, rows: StagedRows): Promise<void> {
  const { target, settings } = rows.plan;
  const keys = target.table.rowKeys.map((key, at) => [matchKeyName(at), columnOf(STORED, key)]);
  const differences = updatedColumns(settings).map(
    (column) => `${storedValueSql(column)} IS DISTINCT FROM ${comparableValueSql(rows, column)}`,
  );
  const queries = joinConditions(rows).map((on) =>
    select({
      columns: { line: STAGED.line, is_changed: anyOf(...differences), ...Object.fromEntries(keys) },
      from: `${STAGED.from} JOIN ${target.table.sql} AS ${STORED} ON ${on}`,
    }),
  );
  await transaction.query(`CREATE TEMP TABLE ${MATCHES.table} ON COMMIT DROP AS ${queries.join(' UNION ALL ')}`);
  await transaction.script(`ANALYZE ${MATCHES.table}`);
}

/** A reason for which a row has no one counterpart to change, and the query of the rows that have it. */
interface Mismatch {
  code: string;
  label: Phrase;
  query: string;
}

function severalMatches(): Mismatch {
  const query = select({ columns: [MATCHES.line], from: MATCHES.from, groupBy: MATCHES.line, having: 'count(*) > 1' });
  return { code: 'several_matches', label: phrase('checks.severalMatches'), query };
}

function unknownId(rows: StagedRows): Mismatch | undefined {
  const { settings, idSlot } = rows.plan;
  if (settings.importType.addsRows) return undefined;
  const query = select({
    columns: { line: STAGED.line },
    from: STAGED.from,
    where: [isKeyReadableSql(rows), `${textSql(idSlot as Slot)} IS NOT NULL`, `NOT ${IS_MATCHED_SQL}`],
  });
  return { code: 'unknown_id', label: phrase('checks.unknownId'), query };
}

function notEditable({ plan }: StagedRows): Mismatch | undefined {
  const { target, settings, editable } = plan;
  if (!editable && !target.source.filter && !settings.parent && !settings.within_feature) return undefined;
  const isEditable = exists({
    from: `${rowsOf(target, editable)} AS editable`,
    where: [isMatchedRowSql(target.table, 'editable'), isTiedSql(plan, 'editable')],
  });
  const query = select({ columns: [`DISTINCT ${MATCHES.line}`], from: MATCHES.from, where: `NOT ${isEditable}` });
  return { code: 'row_not_editable', label: phrase('checks.rowNotEditable'), query };
}

async function findMatches(transaction: Transaction, checked: StagedRows): Promise<StagedRows> {
  await listMatches(transaction, checked);
  const mismatches = [severalMatches(), unknownId(checked), notEditable(checked)];
  let rows = checked;
  for (const { code, label, query } of mismatches.filter((mismatch) => mismatch !== undefined)) {
    const kind = { check: builtIn('constraint', code, label), subject: keySubject(rows.plan) };
    rows = await flagRows(transaction, rows, { kind, query });
  }
  return rows;
}

/** Looks for each row in the table: as a duplicate, or as the row to change. The latter fills `MATCHES`. */
export function compareRows(transaction: Transaction, rows: StagedRows): Promise<StagedRows> {
  return rows.plan.settings.importType.changesRows ? findMatches(transaction, rows) : flagDuplicates(transaction, rows);
}
