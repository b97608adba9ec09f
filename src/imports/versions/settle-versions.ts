// Keeps a stale export from undoing what others have done since.
import type { Transaction } from '../../database/database.ts';
import { allOf, exists, literal, select } from '../../database/sql.ts';
import { type Phrase, phrase } from '../../messages/phrase.ts';
import { builtIn, type Check } from '../check/checks.ts';
import { flagRows, hasProblemSql } from '../check/problems.ts';
import { IS_MATCHED_SQL, isMatchedRowSql, keySubject } from '../compare/keys.ts';
import { scopeSql } from '../missing/find-missing.ts';
import { changesMissingRows } from '../missing/missing-settings.ts';
import { missingViolation, nameMissingRows } from '../missing/missing-violation.ts';
import { type Slot, textSql } from '../plan/slots.ts';
import type { StagedRows } from '../stage/staged-rows.ts';
import { MATCHES, MISSING, PROBLEMS, STAGED, STORED, UNTOUCHED } from '../work-tables.ts';
import type { Mark } from './marked-file.ts';
import { HASH_MODULUS, storedHashSql } from './versioned.ts';

const PARTS = ['mark', 'stored', 'whole'] as const;

function partSql({ plan }: StagedRows, part: (typeof PARTS)[number]): string {
  return `split_part(${textSql(plan.versions?.slot as Slot)}, ' ', ${PARTS.indexOf(part) + 1})`;
}

function isMarkedSql(rows: StagedRows, mark: Mark): string {
  return `${partSql(rows, 'mark')} = ${literal(mark)}`;
}

/** The row `STORED` is as it was exported, if the staged row has a version. Undefined for a file without versions. */
export function isAsExportedSql(rows: StagedRows): string | undefined {
  const { versions, target } = rows.plan;
  return versions && `coalesce(${storedHashSql(target, versions.settings, STORED)} = ${partSql(rows, 'stored')}, true)`;
}

function flag(transaction: Transaction, rows: StagedRows, check: Check, where: string): Promise<StagedRows> {
  const query = select({ columns: { line: STAGED.line }, from: STAGED.from, where });
  return flagRows(transaction, rows, { kind: { check, subject: keySubject(rows.plan) }, query });
}

function conflict(label: Phrase): Check {
  return builtIn('constraint', 'conflict', label);
}

/** The same change on both sides is no conflict. */
async function flagConflicts(transaction: Transaction, given: StagedRows): Promise<StagedRows> {
  const { table } = given.plan.target;
  const wouldOverwrite = exists({
    from: `${MATCHES.from} JOIN ${table.sql} AS ${STORED} ON ${isMatchedRowSql(table, STORED)}`,
    where: [`${MATCHES.line} = ${STAGED.line}`, MATCHES.isChanged, `NOT ${isAsExportedSql(given)}`],
  });
  const isExplained = hasProblemSql(given, ['repeated_id', 'repeated_key', 'missing_id', 'row_not_editable']);
  const isEdited = `${isMarkedSql(given, 'edited')} AND NOT ${isExplained}`;
  const isRekeyed = `${isMarkedSql(given, 'rekeyed')} AND NOT ${isExplained}`;
  let rows = await flag(transaction, given, conflict(phrase('export.conflict')), allOf(isEdited, wouldOverwrite));
  rows = await flag(transaction, rows, conflict(phrase('export.otherRow')), allOf(isRekeyed, wouldOverwrite));
  return flag(transaction, rows, conflict(phrase('export.deleted')), allOf(isEdited, `NOT ${IS_MATCHED_SQL}`));
}

function warnOfAddedRows(transaction: Transaction, rows: StagedRows): Promise<StagedRows> {
  const { addsRows, changesRows } = rows.plan.settings.importType;
  const label = phrase(changesRows ? 'export.addedAsNew' : 'export.onlyAdds');
  const where = allOf(String(addsRows), isMarkedSql(rows, 'rekeyed'), changesRows && `NOT ${IS_MATCHED_SQL}`);
  return flag(transaction, rows, builtIn('constraint', 'exported_row_added', label, 'warning'), where);
}

function sumSql(hashes: string): string {
  return `(SELECT coalesce(sum(('x' || lpad(hash, 16, '0'))::bit(64)::int8), 0) FROM (${hashes}) AS hashes)`;
}

/**
 * The rows that the file lacks must be just those that its user has removed, as they were then. Together with the
 * rows that the file has kept, they then add up to the whole export. A row that somebody has added or changed does not.
 */
async function guardMissingRows(transaction: Transaction, rows: StagedRows, storedHash: string): Promise<StagedRows> {
  const { plan, missing } = rows;
  if (!missing?.count || missing.violation || !changesMissingRows(missing.policy)) return rows;
  const isKept = `${partSql(rows, 'mark')} IN ('untouched', 'edited')`;
  const kept = select({ columns: { hash: partSql(rows, 'stored') }, from: STAGED.from, where: isKept });
  const isMatched = exists({ from: MATCHES.from, where: isMatchedRowSql(plan.target.table, STORED) });
  const lacking = select({ columns: { hash: storedHash }, from: scopeSql(plan), where: `NOT ${isMatched}` });
  const whole = `lpad(to_hex(((${sumSql(kept)} + ${sumSql(lacking)}) % ${HASH_MODULUS})::int8), 12, '0')`;
  const isStale = exists({ from: STAGED.from, where: [isKept, `${partSql(rows, 'whole')} <> ${whole}`] });
  const found = await transaction.query<{ isStale: boolean }>(select({ columns: { isStale } }));
  if (!found.rows[0]?.isStale) return rows;
  const named = await nameMissingRows(transaction, plan, MISSING.table);
  const violation = missingViolation('stale_export', phrase('export.staleMissing'), named);
  return Object.freeze({ ...rows, missing: { ...missing, violation } });
}

/** Nothing is written for them, so whatever is wrong with them stops nothing. */
async function dropUntouchedRows(transaction: Transaction, rows: StagedRows): Promise<StagedRows> {
  const isUntouched = isMarkedSql(rows, 'untouched');
  for (const { from, line } of rows.plan.settings.importType.changesRows ? [PROBLEMS, MATCHES] : [PROBLEMS]) {
    await transaction.query(
      `DELETE FROM ${from} USING ${STAGED.from} WHERE ${line} = ${STAGED.line} AND ${isUntouched}`,
    );
  }
  const columns = {
    [UNTOUCHED.line]: STAGED.line,
    [UNTOUCHED.geometry]: rows.plan.geometry ? STAGED.geometry : 'NULL::text',
  };
  const moved = select({ columns, from: STAGED.from, where: isUntouched });
  await transaction.query(`CREATE TEMP TABLE ${UNTOUCHED.table} ON COMMIT DROP AS ${moved}`);
  const { rowCount } = await transaction.query(`DELETE FROM ${STAGED.from} WHERE ${isUntouched}`);
  return Object.freeze({ ...rows, untouched: rowCount });
}

/** Comes after the missing rows are found. */
export async function settleVersions(transaction: Transaction, compared: StagedRows): Promise<StagedRows> {
  const { versions, target } = compared.plan;
  if (!versions) return compared;
  const { settings } = versions;
  let rows = await guardMissingRows(transaction, compared, storedHashSql(target, settings, STORED));
  rows = await dropUntouchedRows(transaction, rows);
  const damaged = builtIn('format', 'invalid_row_version', phrase('export.damagedVersion'));
  rows = await flag(transaction, rows, damaged, isMarkedSql(rows, 'damaged'));
  if (settings.importType.changesRows) rows = await flagConflicts(transaction, rows);
  return warnOfAddedRows(transaction, rows);
}
