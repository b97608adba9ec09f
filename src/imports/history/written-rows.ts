// Records which rows an import writes, so that it can be undone.
import { SqlError, type Transaction } from '../../database/database.ts';
import { columnOf, list } from '../../database/sql.ts';
import { sqlFile } from '../../database/sql-file.ts';
import { integerBits } from '../../layers/feature-id.ts';
import type { Column } from '../../layers/table.ts';
import { STORED } from '../work-tables.ts';
import type { Recording } from './recording.ts';
import { fingerprintSql, keySql } from './row-identity.ts';

export interface RecordedWrite {
  /** An INSERT or an UPDATE of the table under the alias `STORED`, without RETURNING. */
  statement: string;
  /** For an update: the expression that gives a row's former values. */
  previous?: string;
  /** How many of the first keys to give back. */
  mostKeys: number;
}

export interface Written {
  count: number;
  /** The first keys, in the order of writing. Empty where they are not known. */
  keys: string[];
}

const NOT_SUPPORTED = '0A000';

function isOneInteger(keys: Column[]): keys is [Column] {
  return keys.length === 1 && !!integerBits(keys[0] as Column);
}

/** Gathered as numbers, keys take less memory and time. */
function returnedKeySql(keys: Column[]): string {
  return isOneInteger(keys) ? `${columnOf(STORED, keys[0])}::${keys[0].baseType}` : keySql(keys, STORED);
}

async function writeReturning(
  transaction: Transaction,
  { importId, table, compared }: Recording,
  { statement, previous, mostKeys }: RecordedWrite,
): Promise<Written> {
  const isNumbered = isOneInteger(table.rowKeys) && !previous;
  const query = sqlFile(isNumbered ? 'history/record-numbered-rows' : 'history/record-written-rows', {
    importRows: await transaction.ownTable('import_rows'),
    write: statement,
    returning: list([
      `${returnedKeySql(table.rowKeys)} AS key`,
      `${fingerprintSql(compared, STORED)} AS fingerprint`,
      previous && `${previous} AS previous`,
    ]),
    previous: previous ? 'array_agg(previous)' : 'NULL',
    mostKeys,
  });
  const { rows } = await transaction.query<Written>(query, [importId]);
  return rows[0] as Written;
}

async function writeOnly(transaction: Transaction, { statement }: RecordedWrite): Promise<Written> {
  return { count: (await transaction.query(statement)).rowCount, keys: [] };
}

export async function writeAndRecord(
  transaction: Transaction,
  recording: Recording,
  write: RecordedWrite,
): Promise<Written> {
  if (recording.table.rowKeys.length === 0) return writeOnly(transaction, write);
  if (!recording.hasRules) return writeReturning(transaction, recording, write);
  try {
    return await transaction.savepoint(() => writeReturning(transaction, recording, write));
  } catch (error) {
    // Most rules keep a statement from giving back its rows. The write then does without an undo.
    if (!(error instanceof SqlError) || error.sqlState !== NOT_SUPPORTED) throw error;
    const imports = await transaction.ownTable('imports');
    await transaction.query(`UPDATE ${imports} SET has_lost_rows = true WHERE id = $1`, [recording.importId]);
    return writeOnly(transaction, write);
  }
}
