// Flags every row that shares its id or its key with another, since nothing says which of them is right.
import { quotedList } from '../../common/citing.ts';
import type { Transaction } from '../../database/database.ts';
import { list, select } from '../../database/sql.ts';
import { sqlFile } from '../../database/sql-file.ts';
import type { Column } from '../../layers/table.ts';
import { phrase } from '../../messages/phrase.ts';
import { isKeyReadableSql, keySubject } from '../compare/keys.ts';
import { subjectOf, textSql } from '../plan/slots.ts';
import { headerOfName } from '../settings/columns.ts';
import type { ResolvedSettings } from '../settings/resolve.ts';
import { comparableValueSql, type StagedRows } from '../stage/staged-rows.ts';
import { STAGED } from '../work-tables.ts';
import { builtIn, type Check, type Subject } from './checks.ts';
import { noteSql } from './notes.ts';
import { flagRows } from './problems.ts';

interface Repeat {
  check: Check;
  subject: Subject;
  keys: string[];
  where: string;
}

async function flagRepeats(transaction: Transaction, rows: StagedRows, repeat: Repeat): Promise<StagedRows> {
  const { check, subject, where } = repeat;
  const keys = list(repeat.keys);
  // Sorting hashes is several times faster than grouping the keys, and nearly always shows that all differ.
  const having = `count(*) > count(DISTINCT hash_record_extended(ROW(${keys}), 1))`;
  const { rowCount } = await transaction.query(select({ from: STAGED.from, where, having }));
  if (rowCount === 0) return rows;
  const note = noteSql('checks.sameAsLine', { line: 'other_line' });
  const query = sqlFile('imports/find-repeats', { keys, where, note });
  return flagRows(transaction, rows, { kind: { check, subject }, query, hasNotes: true });
}

export async function flagRepeatedIds(transaction: Transaction, rows: StagedRows): Promise<StagedRows> {
  const { idSlot } = rows.plan;
  if (!idSlot || !rows.mayRepeat.id) return rows;
  const id = idSlot.column ? comparableValueSql(rows, idSlot.column) : textSql(idSlot);
  return flagRepeats(transaction, rows, {
    check: builtIn('structure', 'repeated_id', phrase('checks.repeatedId', { header: idSlot.header })),
    subject: subjectOf(idSlot),
    keys: [id],
    where: `${id} IS NOT NULL`,
  });
}

/** Two equal observations may both be real, unless the editor has said what makes a row unique. */
function repeatedKeyCheck(settings: ResolvedSettings): Check {
  const { duplicate_check_fields, importType, matchColumns } = settings;
  if (!duplicate_check_fields?.length && !importType.changesRows) {
    return builtIn('structure', 'repeated_row', phrase('checks.repeatedRow'), 'warning');
  }
  const columns = quotedList(matchColumns.map(({ name }) => headerOfName(settings, name)));
  return builtIn('structure', 'repeated_key', phrase('checks.repeatedKey', { columns }));
}

export async function flagRepeatedKeys(transaction: Transaction, rows: StagedRows): Promise<StagedRows> {
  const { idSlot, matchSlots, settings } = rows.plan;
  // Rows with the same key then have the same id, or none, and have been flagged for it.
  if (idSlot && matchSlots.includes(idSlot)) return rows;
  // A geometry has no 64-bit hash, and its bytes are equal exactly when it is.
  const hashable = (column: Column): string =>
    column === settings.geometry?.column ? `ST_AsEWKB(${STAGED.geometry})` : comparableValueSql(rows, column);
  const keys = settings.matchColumns.filter((column) => column !== settings.parent).map(hashable);
  // Where the clicked feature is the whole key, all rows would change the same stored one.
  if (keys.length === 0 && settings.importType.changesRows) keys.push('0::int');
  if (keys.length === 0 || !rows.mayRepeat.key) return rows;
  return flagRepeats(transaction, rows, {
    check: repeatedKeyCheck(settings),
    subject: keySubject(rows.plan),
    keys,
    where: isKeyReadableSql(rows),
  });
}
