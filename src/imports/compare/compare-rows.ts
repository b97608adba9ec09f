import type { Transaction } from '../../database/database.ts';
import { anyOf, columnOf, exists, select } from '../../database/sql.ts';
import { type Phrase, phrase } from '../../messages/phrase.ts';
import { builtIn, DUPLICATE } from '../check/checks.ts';
import { flagRows, hasProblemSql } from '../check/problems.ts';
import { completeRows } from '../form/complete-rows.ts';
import { checkForm } from '../form/constraints.ts';
import { isSetOnUpdate } from '../form/fills.ts';
import { type Slot, textSql } from '../plan/slots.ts';
import { updatedColumns } from '../settings/columns.ts';
import type { StagedRows } from '../stage/staged-rows.ts';
import { MATCHES, matchKeyName, STAGED, STORED } from '../work-tables.ts';
import { flagRowsOutsideArea } from './area.ts';
import { differsSql } from './differences.ts';
import {
  comparedRowsSql,
  IS_MATCHED_SQL,
  isKeyReadableSql,
  isMatchedRowSql,
  joinConditions,
  keySubject,
} from './keys.ts';
import { flagLookalikeKeys } from './lookalike-keys.ts';
import { flagNearDuplicates } from './near-duplicates.ts';
import { flagRowsLeavingReach, isEditableSql, warnOfUnseenRows } from './reach.ts';

/** Rows with these problems may share their key with any number of others. Matching them all would take quadratic time. */
const SHARED_KEY_CODES = ['repeated_id', 'repeated_key', 'missing_id'];

function flagDuplicates(transaction: Transaction, rows: StagedRows): Promise<StagedRows> {
  const from = comparedRowsSql(rows.plan);
  const queries = joinConditions(rows).map((where) =>
    select({ columns: { line: STAGED.line }, from: STAGED.from, where: exists({ from, where }) }),
  );
  const kind = { check: DUPLICATE, subject: keySubject(rows.plan) };
  return flagRows(transaction, rows, { kind, query: queries.join(' UNION ALL ') });
}

async function listMatches(transaction: Transaction, rows: StagedRows): Promise<void> {
  const { target, settings } = rows.plan;
  const keys = target.table.rowKeys.map((key, at) => [matchKeyName(at), columnOf(STORED, key)]);
  const compared = updatedColumns(settings).filter((column) => !isSetOnUpdate(settings, column));
  const differences = compared.map((column) => differsSql(rows, column));
  const queries = joinConditions(rows).map((on) =>
    select({
      columns: { line: STAGED.line, is_changed: anyOf(...differences), ...Object.fromEntries(keys) },
      from: `${STAGED.from} JOIN ${comparedRowsSql(rows.plan)} ON ${on}`,
      where: `NOT ${hasProblemSql(rows, SHARED_KEY_CODES)}`,
    }),
  );
  await transaction.query(`CREATE TEMP TABLE ${MATCHES.table} ON COMMIT DROP AS ${queries.join(' UNION ALL ')}`);
  await transaction.script(`ANALYZE ${MATCHES.table}`);
}

/** Flags the rows that have no one counterpart to change. */
function flagMismatch(
  transaction: Transaction,
  rows: StagedRows,
  code: string,
  label: Phrase,
  query: string,
): Promise<StagedRows> {
  const kind = { check: builtIn('constraint', code, label), subject: keySubject(rows.plan) };
  return flagRows(transaction, rows, { kind, query });
}

async function flagNotEditable(transaction: Transaction, rows: StagedRows): Promise<StagedRows> {
  const { table } = rows.plan.target;
  const isEditable = isEditableSql(rows.plan);
  // Asking for a lock brings in the table's row policies for updates.
  const lockable = select({ from: `${table.sql} AS ${STORED}`, where: isMatchedRowSql(table, STORED) });
  const isForbidden = table.hasRowSecurity && `${MATCHES.isChanged} AND NOT EXISTS (${lockable} FOR KEY SHARE)`;
  if (!isEditable && !isForbidden) return rows;
  const where = anyOf(isEditable && `NOT ${isEditable}`, isForbidden);
  const query = select({ columns: [`DISTINCT ${MATCHES.line}`], from: MATCHES.from, where });
  return flagMismatch(transaction, rows, 'row_not_editable', phrase('checks.rowNotEditable'), query);
}

/** How many rows of other groups have a key is not told. */
function flagSeveralMatches(transaction: Transaction, rows: StagedRows): Promise<StagedRows> {
  const query = select({
    columns: [MATCHES.line],
    from: MATCHES.from,
    where: `NOT ${hasProblemSql(rows, ['row_not_editable'], MATCHES.line)}`,
    groupBy: MATCHES.line,
    having: 'count(*) > 1',
  });
  return flagMismatch(transaction, rows, 'several_matches', phrase('checks.severalMatches'), query);
}

async function flagUnknownIds(transaction: Transaction, rows: StagedRows): Promise<StagedRows> {
  const { settings, idSlot } = rows.plan;
  if (settings.importType.addsRows) return rows;
  const query = select({
    columns: { line: STAGED.line },
    from: STAGED.from,
    where: [
      isKeyReadableSql(rows),
      `${textSql(idSlot as Slot)} IS NOT NULL`,
      `NOT ${hasProblemSql(rows, SHARED_KEY_CODES)}`,
      `NOT ${IS_MATCHED_SQL}`,
    ],
  });
  return flagMismatch(transaction, rows, 'unknown_id', phrase('checks.unknownId'), query);
}

async function findMatches(transaction: Transaction, checked: StagedRows): Promise<StagedRows> {
  await listMatches(transaction, checked);
  let rows = await completeRows(transaction, checked);
  rows = await flagNotEditable(transaction, rows);
  rows = await flagSeveralMatches(transaction, rows);
  rows = await flagUnknownIds(transaction, rows);
  return flagRowsLeavingReach(transaction, rows);
}

/** Looks for each row in the table: as a duplicate, or as the row to change. The latter fills `MATCHES`. */
export async function compareRows(transaction: Transaction, checked: StagedRows): Promise<StagedRows> {
  const { changesRows } = checked.plan.settings.importType;
  let rows = changesRows ? await findMatches(transaction, checked) : await flagDuplicates(transaction, checked);
  rows = await flagLookalikeKeys(transaction, rows);
  rows = await checkForm(transaction, rows);
  rows = await flagRowsOutsideArea(transaction, rows);
  rows = await flagNearDuplicates(transaction, rows);
  return warnOfUnseenRows(transaction, rows);
}
