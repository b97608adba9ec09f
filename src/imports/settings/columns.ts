// Which columns an import reads and writes, by its settings.
import type { Column } from '../../layers/table.ts';
import type { ResolvedSettings } from './resolve.ts';

export const METADATA_COLUMN = 'import_metadata';

export function isOwnValue({ isGenerated, name, baseType }: Column): boolean {
  return !isGenerated && name !== METADATA_COLUMN && !['geometry', 'geography'].includes(baseType);
}

type Written = Pick<ResolvedSettings, 'fields' | 'geometry' | 'parent' | 'filled'>;

function columnsWith({ fields, geometry, parent }: Written, filled: readonly Column[] = []): Column[] {
  return [...new Set([...fields, geometry?.column, parent, ...filled])].filter((column) => column !== undefined);
}

/** The columns that a write fills. */
export function writtenColumns(settings: Written): Column[] {
  return columnsWith(settings, settings.filled?.onInsert);
}

/** The columns that an update sets. */
export function updatedColumns(settings: ResolvedSettings): Column[] {
  return columnsWith(settings, settings.filled?.onUpdate).filter(
    (column) => !settings.matchColumns.includes(column) && !column.isAlwaysIdentity,
  );
}

/** The table's columns that are read from the file. */
export function columnsFromFile({ fields, matchColumns, geometry, parent, expressions }: ResolvedSettings): Column[] {
  const columns = new Set([...fields, ...matchColumns.filter(({ name }) => !expressions.computed.has(name))]);
  return [...columns].filter((column) => column !== geometry?.column && column !== parent);
}

/** Every name that is read from the file, besides its coordinates. */
export function namesFromFile(settings: ResolvedSettings): string[] {
  const names = [...columnsFromFile(settings).map(({ name }) => name), ...settings.expressions.extraNames];
  return settings.unique_id_field ? [...new Set([settings.unique_id_field, ...names])] : names;
}

/** The header under which people know a name: its field's alias, if it has one. */
export function headerOfName({ described }: ResolvedSettings, name: string): string {
  return described.find((field) => field.name === name)?.header ?? name;
}
