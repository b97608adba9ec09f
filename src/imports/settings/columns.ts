// Which columns an import reads and writes, by its settings.
import type { Column } from '../../layers/table.ts';
import type { ResolvedSettings } from './resolve.ts';

export const METADATA_COLUMN = 'import_metadata';

export function isOwnValue({ isGenerated, name, baseType }: Column): boolean {
  return !isGenerated && name !== METADATA_COLUMN && !['geometry', 'geography'].includes(baseType);
}

/** The columns that a write fills. */
export function writtenColumns(settings: Pick<ResolvedSettings, 'fields' | 'geometry' | 'parent'>): Column[] {
  const { fields, geometry, parent } = settings;
  return [...fields, geometry?.column, parent].filter((column) => column !== undefined);
}

/** The columns that an update sets. */
export function updatedColumns(settings: ResolvedSettings): Column[] {
  return writtenColumns(settings).filter(
    (column) => !settings.matchColumns.includes(column) && !column.isAlwaysIdentity,
  );
}

/** The table's columns that the file must have a header for. */
export function columnsFromFile({ fields, matchColumns, geometry, parent }: ResolvedSettings): Column[] {
  const columns = new Set([...fields, ...matchColumns]);
  return [...columns].filter((column) => column !== geometry?.column && column !== parent);
}

/** Every name that the file must have a header for, besides its coordinates. */
export function namesFromFile(settings: ResolvedSettings): string[] {
  const names = columnsFromFile(settings).map(({ name }) => name);
  return settings.unique_id_field ? [...new Set([settings.unique_id_field, ...names])] : names;
}
