import { suggestionFor } from '../../common/citing.ts';
import type { LayerData } from '../../layers/layer-data.ts';
import { type Column, type GeometryColumn, takesPoints } from '../../layers/table.ts';
import { phrase, sentences, type Wording } from '../../messages/phrase.ts';
import type { Action, ImportSettings, Rule } from '../../projects/action.ts';
import { IMPORT_TYPES, type ImportType } from '../../projects/import-types.ts';
import type { Project } from '../../projects/project.ts';
import type { JsonPath } from '../../projects/source-file.ts';
import { changesMissingRows, type MissingPolicy, resolveMissingPolicy } from '../missing/missing-settings.ts';
import { isOwnValue, METADATA_COLUMN, writtenColumns } from './columns.ts';
import { moduleDestinations, moduleRules } from './module-tables.ts';
import { SettingsFailure } from './settings-failure.ts';

/** An action's import settings, completed from the module's tables and checked against the target table. */
export interface ResolvedSettings extends Readonly<ImportSettings> {
  readonly importType: ImportType;
  readonly rules: Rule[];
  /** The columns that take a cell of the file. */
  readonly fields: readonly Column[];
  /** Absent when no geometry is imported. */
  readonly geometry?: GeometryColumn;
  /** The column that takes the clicked feature's id. */
  readonly parent?: Column;
  /** The columns on which a row of the file meets a row of the table. */
  readonly matchColumns: readonly Column[];
  /** Absent when the rows that a file lacks are ignored. */
  readonly missingPolicy?: MissingPolicy;
}

/** What each step of resolving looks at. */
interface Context {
  action: Action;
  target: LayerData;
  given: ImportSettings;
  /** Nothing is read from a file, so the settings that only a file needs may be absent. */
  ofStoredRows: boolean;
}

function refuse({ action }: Context, path: JsonPath, reason: Wording): never {
  throw new SettingsFailure(action, path, reason);
}

function columnNamed(context: Context, name: string, path: JsonPath): Column {
  const { table, layer } = context.target;
  const column = table.columns.find((candidate) => candidate.name === name);
  if (column) return column;
  const missing = phrase('importSettings.noColumn', { layer: layer.title, column: name, setting: String(path[0]) });
  const names = table.columns.map((candidate) => candidate.name);
  return refuse(context, path, sentences(missing, suggestionFor(name, names)));
}

async function gather(
  project: Project,
  action: Action,
  target: LayerData,
): Promise<ImportSettings & { rules: Rule[] }> {
  const { table } = target;
  const database = target.database.withoutRole;
  const own = action.import ?? {};
  const destinations = own.target_fields ? [] : await moduleDestinations(database, project);
  const listed = destinations.find((row) => row.schema === table.schema && row.table === table.name);
  const rules = [...(own.rules ?? []), ...(await moduleRules(database, project, table))];
  return { ...listed?.settings, ...own, rules };
}

function fieldNames(context: Context): string[] {
  const { given, target, ofStoredRows } = context;
  if (given.target_fields) return given.target_fields;
  if (ofStoredRows) return target.table.columns.filter(isOwnValue).map(({ name }) => name);
  return refuse(context, [], phrase('importSettings.noTargetFields'));
}

function importTypeOf(context: Context): ImportType {
  const { given, target, ofStoredRows } = context;
  const name = given.import_type ?? 'insert';
  // The module's tables may hold any text.
  if (!Object.hasOwn(IMPORT_TYPES, name)) refuse(context, ['import_type'], phrase('importSettings.badImportType'));
  const importType = IMPORT_TYPES[name];
  if (importType.changesRows && target.table.rowKeys.length === 0 && !ofStoredRows) {
    refuse(context, ['import_type'], phrase('importSettings.noKey', { layer: target.layer.title }));
  }
  return importType;
}

function geometryOf(context: Context): GeometryColumn | undefined {
  const { given, target, ofStoredRows } = context;
  const source = given.geometry_source;
  const { geometry } = target.table;
  const layer = target.layer.title;
  const path = ['geometry_source'];
  if (source === undefined) return geometry;
  if (source === 'none') return undefined;
  if (source !== 'lonlat' && source !== 'wkt') refuse(context, path, phrase('importSettings.badGeometrySource'));
  if (!geometry) refuse(context, path, phrase('importSettings.noGeometry', { layer }));
  if (source === 'lonlat' && !ofStoredRows && !takesPoints(geometry.type)) {
    refuse(context, path, phrase('importSettings.notPoints', { layer }));
  }
  return geometry;
}

function checkWithinFeature(context: Context, geometry: GeometryColumn | undefined): void {
  if (!context.target.table.geometry) refuse(context, ['within_feature'], phrase('importSettings.withinNeedsLayer'));
  if (!geometry && !context.ofStoredRows) refuse(context, ['within_feature'], phrase('importSettings.withinNeedsFile'));
}

function fieldsOf(context: Context, parent: Column | undefined): Column[] {
  const named = fieldNames(context).map((name, at) => columnNamed(context, name, ['target_fields', at]));
  const geometryColumn = context.target.table.geometry?.column;
  const fields = [...new Set(named)].filter((column) => column !== parent && column !== geometryColumn);
  const computed = fields.find((column) => column.isGenerated || column.name === METADATA_COLUMN);
  if (computed && !context.ofStoredRows) {
    refuse(context, ['target_fields'], phrase('importSettings.computedColumn', { column: computed.name }));
  }
  return fields;
}

function matchColumnsOf(context: Context, importType: ImportType, written: Column[]): Column[] {
  const { given, target } = context;
  const listed = (given.duplicate_check_fields ?? []).map((name, at) =>
    columnNamed(context, name, ['duplicate_check_fields', at]),
  );
  const geometryColumn = target.table.geometry?.column;
  if (geometryColumn && listed.includes(geometryColumn) && !written.includes(geometryColumn)) {
    refuse(context, ['duplicate_check_fields'], phrase('importSettings.geometryNotImported'));
  }
  if (importType.matchesOn === 'duplicate_check_fields') return listed.length > 0 ? listed : written;
  const id = written.find(({ name }) => name === given.unique_id_field);
  return [id ?? refuse(context, ['unique_id_field'], phrase('importSettings.updateNeedsId'))];
}

export async function resolveSettings(
  project: Project,
  action: Action,
  target: LayerData,
  ofStoredRows = false,
): Promise<ResolvedSettings> {
  const given = await gather(project, action, target);
  const context: Context = { action, target, given, ofStoredRows };
  if (target.source.isQuery && !ofStoredRows) {
    refuse(context, ['layer'], phrase('importSettings.queryLayer', { layer: target.layer.title }));
  }
  const isTied = action.scope === 'feature';
  const parent = isTied && given.parent_field ? columnNamed(context, given.parent_field, ['parent_field']) : undefined;
  const fields = fieldsOf(context, parent);
  const geometry = geometryOf(context);
  const withinFeature = isTied && given.within_feature;
  if (withinFeature) checkWithinFeature(context, geometry);
  const written = writtenColumns({ fields, geometry, parent });
  if (written.length === 0 && !ofStoredRows)
    refuse(context, ['target_fields'], phrase('importSettings.nothingImported'));
  const importType = importTypeOf(context);
  const matchColumns = matchColumnsOf(context, importType, written);
  const settings = { ...given, importType, fields, geometry, parent, matchColumns, within_feature: withinFeature };
  const missingPolicy = ofStoredRows ? undefined : await resolveMissingPolicy(action, target, settings);
  const allowsPartial = given.allow_partial && !changesMissingRows(missingPolicy);
  return Object.freeze({ ...settings, missingPolicy, allow_partial: allowsPartial });
}
