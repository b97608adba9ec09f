import { Failure } from '../common/failure.ts';
import { didYouMean } from '../common/nearest.ts';
import type { LayerData } from '../layers/layer-data.ts';
import type { Column, GeometryColumn } from '../layers/table.ts';
import { takesPoints } from '../layers/table.ts';
import type { Action, ImportSettings, Rule } from '../projects/action.ts';
import type { Project } from '../projects/project.ts';
import { moduleDestinations, moduleRules } from './module-tables.ts';

export const METADATA_COLUMN = 'import_metadata';

/** An action's import settings, completed from the module's tables and checked against the target table. */
export interface ResolvedSettings extends ImportSettings {
  import_type: NonNullable<ImportSettings['import_type']>;
  rules: Rule[];
  /** The columns that take a cell of the file. */
  fields: Column[];
  /** Absent when no geometry is imported. */
  geometry?: GeometryColumn;
  /** The column that takes the clicked feature's id. */
  parent?: Column;
  /** The columns on which a row of the file meets a row of the table. */
  matchColumns: Column[];
}

export class SettingsFailure extends Failure {
  /** Where the fault lies, within `import`. */
  readonly path: (string | number)[];
  readonly fault: string;

  constructor(action: Action, path: (string | number)[], detail: string) {
    super('invalid_action', `The action "${action.name}" is set up wrongly. ${detail}`);
    this.path = path;
    this.fault = detail;
  }
}

export function isOwnValue({ isGenerated, name, baseType }: Column): boolean {
  return !isGenerated && name !== METADATA_COLUMN && !['geometry', 'geography'].includes(baseType);
}

async function gather(
  project: Project,
  action: Action,
  { database, table }: LayerData,
): Promise<ImportSettings & { rules: Rule[] }> {
  const own = action.import ?? {};
  const listed = own.target_fields
    ? undefined
    : (await moduleDestinations(database, project)).find(
        (row) => row.schema === table.schema && row.table === table.name,
      );
  return {
    ...listed?.settings,
    ...own,
    rules: [...(own.rules ?? []), ...(await moduleRules(database, project, table))],
  };
}

/** With `ofStoredRows`, nothing is read from a file, so the settings that only a file needs may be absent. */
export async function resolveSettings(
  project: Project,
  action: Action,
  target: LayerData,
  ofStoredRows = false,
): Promise<ResolvedSettings> {
  const { table, layer, source } = target;
  const given = await gather(project, action, target);
  const refuse = (path: (string | number)[], detail: string): never => {
    throw new SettingsFailure(action, path, detail);
  };
  const columnAt = (name: string, ...path: (string | number)[]): Column =>
    table.columns.find((column) => column.name === name) ??
    refuse(
      path,
      `The table of "${layer.title}" has no column "${name}", which "${path[0]}" names.${didYouMean(
        name,
        table.columns.map((column) => column.name),
      )}`,
    );

  if (source.isQuery && !ofStoredRows)
    refuse(['layer'], `The layer "${layer.title}" is a query. Import into its table's layer.`);
  const names =
    given.target_fields ??
    (ofStoredRows
      ? table.columns.filter(isOwnValue).map(({ name }) => name)
      : refuse(
          [],
          'Give it "import.target_fields", or list its table in lizmap_import_module.import_csv_destination_tables.',
        ));
  if (!['lonlat', 'wkt', 'none', undefined].includes(given.geometry_source))
    refuse(['geometry_source'], '"geometry_source" must be lonlat, wkt or none.');
  const { import_type = 'insert', geometry_source } = given;
  if (!['insert', 'update', 'upsert'].includes(import_type))
    refuse(['import_type'], '"import_type" must be insert, update or upsert.');
  const geometry = geometry_source === 'none' ? undefined : table.geometry;
  if (geometry_source && geometry_source !== 'none' && !geometry) {
    refuse(['geometry_source'], `The layer "${layer.title}" has no geometry. Set "geometry_source" to "none".`);
  }
  if (geometry_source === 'lonlat' && !ofStoredRows && !takesPoints(geometry?.type)) {
    refuse(['geometry_source'], `The layer "${layer.title}" does not hold points. Set "geometry_source" to "wkt".`);
  }

  const isTied = action.scope === 'feature';
  const parent = isTied && given.parent_field ? columnAt(given.parent_field, 'parent_field') : undefined;
  if (isTied && given.within_feature && !table.geometry)
    refuse(['within_feature'], '"within_feature" needs a layer with a geometry.');
  if (isTied && given.within_feature && !geometry && !ofStoredRows)
    refuse(['within_feature'], '"within_feature" needs a geometry in the file.');
  const fields = [...new Set(names.map((name, at) => columnAt(name, 'target_fields', at)))].filter(
    (column) => column !== parent && column !== table.geometry?.column,
  );
  const computed = ofStoredRows
    ? undefined
    : fields.find((column) => column.isGenerated || column.name === METADATA_COLUMN);
  if (computed) refuse(['target_fields'], `The column "${computed.name}" is computed. Remove it from "target_fields".`);
  const written = [...fields, ...(geometry ? [geometry.column] : []), ...(parent ? [parent] : [])];
  if (written.length === 0 && !ofStoredRows) refuse(['target_fields'], 'It imports neither a field nor a geometry.');

  let matchColumns = given.duplicate_check_fields?.length
    ? given.duplicate_check_fields.map((name, at) => columnAt(name, 'duplicate_check_fields', at))
    : written;
  if (!geometry && matchColumns.includes(table.geometry?.column as Column)) {
    refuse(['duplicate_check_fields'], 'Rows cannot be compared on a geometry that is not imported.');
  }
  if (import_type === 'update') {
    const id = fields.find(({ name }) => name === given.unique_id_field);
    matchColumns = [
      id ?? refuse(['unique_id_field'], 'An update needs a "unique_id_field" that is among "target_fields".'),
    ];
  }
  if (import_type !== 'insert' && table.rowKeys.length === 0 && !ofStoredRows) {
    refuse(['import_type'], `Rows of "${layer.title}" cannot be updated, because its table has no primary key.`);
  }
  return {
    ...given,
    import_type,
    fields,
    geometry,
    parent,
    matchColumns,
    within_feature: isTied && given.within_feature,
  };
}

/** The table's columns that the file must have a header for. */
export function columnsFromFile({ fields, matchColumns, geometry, parent }: ResolvedSettings): Column[] {
  return [...new Set([...fields, ...matchColumns])].filter(
    (column) => column !== geometry?.column && column !== parent,
  );
}

/** Every name that the file must have a header for, besides its coordinates. */
export function namesFromFile(settings: ResolvedSettings): string[] {
  const id = settings.unique_id_field;
  return [...new Set([...(id ? [id] : []), ...columnsFromFile(settings).map(({ name }) => name)])];
}
