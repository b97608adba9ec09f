import { Failure } from '../../common/failure.ts';
import { type Queryable, SqlError, type Transaction } from '../../database/database.ts';
import { type Assignment, literal } from '../../database/sql.ts';
import { sqlFile } from '../../database/sql-file.ts';
import { plainColumn } from '../../layers/plain-column.ts';
import type { Column, TableInfo } from '../../layers/table.ts';
import { phrase } from '../../messages/phrase.ts';
import type { ImportSettings } from '../../projects/action.ts';
import { METADATA_COLUMN } from '../settings/columns.ts';
import type { Verdict } from './verdict.ts';

/** Who wrote a row, and when. */
export interface Stamp {
  readonly importId: string;
  readonly login: string;
  /** The database's local time, such as `2023-01-18T16:56:27`. */
  readonly time: string;
}

const NEW_COLUMN: Column = plainColumn(METADATA_COLUMN, 'jsonb', 'jsonb');

const NO_PRIVILEGE = '42501';

/** Whether an import would add the column: it is wanted, absent, and harmless. */
export async function needsMetadataColumn(
  database: Queryable,
  { isTable, columns, oid }: TableInfo,
  settings: Pick<ImportSettings, 'metadata'> | undefined,
): Promise<boolean> {
  if (settings?.metadata === false || !isTable || columns.some(({ name }) => name === METADATA_COLUMN)) return false;
  const { rows } = await database.query<{ mayAdd: boolean }>(sqlFile('imports/may-add-column'), [oid ?? 0]);
  return rows[0]?.mayAdd ?? false;
}

/** The only change that is ever made to the definition of a user's table. It never queues for long behind a lock. */
export async function addMetadataColumn(transaction: Transaction, table: TableInfo): Promise<void> {
  // An import that has just ended may have added it.
  const { rowCount } = await transaction.query('SELECT FROM pg_attribute WHERE attrelid = $1 AND attname = $2', [
    table.oid ?? 0,
    METADATA_COLUMN,
  ]);
  if (rowCount > 0) return;
  try {
    await transaction.script(`SET LOCAL lock_timeout = '5s';
      ALTER TABLE ${table.sql} ADD COLUMN IF NOT EXISTS ${METADATA_COLUMN} jsonb;
      SET LOCAL lock_timeout = DEFAULT`);
  } catch (error) {
    if (!(error instanceof SqlError) || error.sqlState !== NO_PRIVILEGE) throw error;
    throw new Failure('setup_required', phrase('imports.mayNotAddMetadata'), { cause: error });
  }
}

/** Adds the column within the import's own transaction, so that an import that fails leaves none behind. */
export async function withMetadataColumn(transaction: Transaction, verdict: Verdict): Promise<Verdict> {
  const { plan } = verdict.rows;
  const { table } = plan.target;
  if (!(await needsMetadataColumn(transaction, table, plan.settings))) return verdict;
  await addMetadataColumn(transaction, table);
  const target = { ...plan.target, table: { ...table, columns: [...table.columns, NEW_COLUMN] } };
  const rows = Object.freeze({ ...verdict.rows, plan: Object.freeze({ ...plan, target }) });
  return Object.freeze({ ...verdict, rows });
}

/** Nothing, for a table without the column. */
export function metadataAssignments(table: TableInfo, stamp: Stamp, action: 'I' | 'U'): Assignment[] {
  const column = table.columns.find(({ name }) => name === METADATA_COLUMN);
  if (!column) return [];
  const metadata = {
    import_login: stamp.login,
    // Editors' reports group rows by this name of Lizmap's, though no such table exists here.
    import_temp_table: `temp_${Date.parse(`${stamp.time}Z`) / 1000}_target`,
    import_time: stamp.time,
    action,
    import_id: stamp.importId,
  };
  return [[METADATA_COLUMN, `${literal(JSON.stringify(metadata))}::${column.castType}`]];
}
