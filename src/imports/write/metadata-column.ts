import { changeSchema } from '../../database/install.ts';
import { type Assignment, literal } from '../../database/sql.ts';
import type { LayerData } from '../../layers/layer-data.ts';
import type { TableInfo } from '../../layers/table.ts';
import { METADATA_COLUMN } from '../settings/columns.ts';

/** Who wrote a row, and when. */
export interface Stamp {
  readonly importId: string;
  readonly login: string;
  /** The database's local time, such as `2023-01-18T16:56:27`. */
  readonly time: string;
}

export function lacksMetadataColumn({ isTable, columns }: TableInfo): boolean {
  return isTable && !columns.some(({ name }) => name === METADATA_COLUMN);
}

/** The only change that is ever made to a user's table. */
export async function addMetadataColumn({ database, table }: LayerData): Promise<void> {
  await changeSchema(database, (transaction) =>
    transaction.query(`ALTER TABLE ${table.sql} ADD COLUMN IF NOT EXISTS ${METADATA_COLUMN} jsonb`),
  );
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
