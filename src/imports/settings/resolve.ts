import { quotedList } from '../../common/citing.ts';
import type { ExpressionContext } from '../../layers/expression-scope.ts';
import type { LayerData } from '../../layers/layer-data.ts';
import { type Column, type GeometryColumn, takesPoints } from '../../layers/table.ts';
import { phrase } from '../../messages/phrase.ts';
import type { Action, ImportSettings, Rule } from '../../projects/action.ts';
import { IMPORT_TYPES, type ImportType } from '../../projects/import-types.ts';
import type { Project } from '../../projects/project.ts';
import { type ImportExpressions, prepareExpressions } from '../form/expressions.ts';
import { changesMissingRows, type MissingPolicy, resolveMissingPolicy } from '../missing/missing-settings.ts';
import { isOwnValue, METADATA_COLUMN, writtenColumns } from './columns.ts';
import { type Context, columnNamed, refuse } from './context.ts';
import {
  describeImportFields,
  type FormUse,
  fillableFields,
  formUseOf,
  type ImportField,
  withPresence,
} from './fields.ts';
import { moduleDestinations, moduleRules } from './module-tables.ts';
import { parentLinks } from './parent-link.ts';

/** An action's import settings, completed from the module's tables and checked against the target table. */
export interface ResolvedSettings extends Readonly<ImportSettings> {
  readonly importType: ImportType;
  /** Those in SQL. */
  readonly rules: Rule[];
  readonly form: FormUse;
  /** Every field of the table, in the form's order. */
  readonly described: readonly ImportField[];
  readonly expressions: ImportExpressions;
  /** For whom the fields' lists are read. */
  readonly context: ExpressionContext;
  /** The columns that defaults and `computed_fields` fill. Set once the rows are completed. */
  readonly filled?: { readonly onInsert: readonly Column[]; readonly onUpdate: readonly Column[] };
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

async function gather(project: Project, action: Action, target: LayerData): Promise<ImportSettings> {
  const { table } = target;
  const database = target.database.withoutRole;
  const own = action.import ?? {};
  const destinations = own.target_fields ? [] : await moduleDestinations(database, project);
  const listed = destinations.find((row) => row.schema === table.schema && row.table === table.name);
  const rules = [...(own.rules ?? []), ...(await moduleRules(database, project, table))];
  return { ...listed?.settings, ...own, rules };
}

function fieldNames(context: Context, described: ImportField[]): string[] {
  const { given, target, ofStoredRows } = context;
  if (given.target_fields) return given.target_fields;
  if (ofStoredRows) return target.table.columns.filter(isOwnValue).map(({ name }) => name);
  return fillableFields(context, described);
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

function parentOf(project: Project, context: Context, clickedLayerId: string | undefined): Column | undefined {
  const links = parentLinks(project, context.action, clickedLayerId, context.target.layer.id);
  const [link] = links;
  if (links.length <= 1) return link && columnNamed(context, link.field, ['parent_field']);
  // An action that lists its fields has worked without a parent so far.
  if (context.given.target_fields) return undefined;
  const fields = quotedList(links.map(({ field }) => field));
  return refuse(context, [], phrase('form.severalRelations', { fields }));
}

function isGeometryRequired({ given, ofStoredRows }: Context, geometry: GeometryColumn | undefined): boolean {
  if (given.geometry_required !== false || given.within_feature) return true;
  return !ofStoredRows && !!geometry?.column.notNull;
}

/** A computed field is read from the file only if its expression uses it. */
function fieldsOf(
  context: Context,
  parent: Column | undefined,
  described: ImportField[],
  { computed }: ImportExpressions,
): Column[] {
  const isRead = ({ name }: Column): boolean => computed.get(name)?.fields.includes(name) ?? true;
  const named = fieldNames(context, described).map((name, at) => columnNamed(context, name, ['target_fields', at]));
  const geometryColumn = context.target.table.geometry?.column;
  const fields = [...new Set(named)].filter(
    (column) => column !== parent && column !== geometryColumn && isRead(column),
  );
  const generated = fields.find((column) => column.isGenerated || column.name === METADATA_COLUMN);
  if (generated && !context.ofStoredRows) {
    refuse(context, ['target_fields'], phrase('importSettings.computedColumn', { column: generated.name }));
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

/** The project that the action belongs to, and who runs it on which layer. */
export interface Surroundings extends ExpressionContext {
  /** Default: the action's first layer. */
  clickedLayerId?: string;
}

export async function resolveSettings(
  surroundings: Surroundings,
  action: Action,
  target: LayerData,
  ofStoredRows = false,
): Promise<ResolvedSettings> {
  const { project, clickedLayerId = action.layers[0] } = surroundings;
  const given = await gather(project, action, target);
  const context: Context = { action, target, given, ofStoredRows };
  if (target.source.isQuery && !ofStoredRows) {
    refuse(context, ['layer'], phrase('importSettings.queryLayer', { layer: target.layer.title }));
  }
  const isTied = action.scope === 'feature';
  const parent = parentOf(project, context, clickedLayerId);
  const described = describeImportFields(project, context);
  const expressions = await prepareExpressions(context, described, surroundings);
  const fields = fieldsOf(context, parent, described, expressions);
  const geometry = geometryOf(context);
  const withinFeature = isTied && given.within_feature;
  if (withinFeature) checkWithinFeature(context, geometry);
  const written = writtenColumns({ fields, geometry, parent });
  if (written.length === 0 && !ofStoredRows)
    refuse(context, ['target_fields'], phrase('importSettings.nothingImported'));
  const importType = importTypeOf(context);
  const matchColumns = matchColumnsOf(context, importType, written);
  const settings = {
    ...given,
    rules: (given.rules ?? []).filter((rule): rule is Rule => rule.condition !== undefined),
    form: formUseOf(given),
    described: withPresence(context, described, fields),
    expressions,
    context: surroundings,
    geometry_required: isGeometryRequired(context, geometry),
    importType,
    fields,
    geometry,
    parent,
    matchColumns,
    within_feature: withinFeature,
  };
  const missingPolicy = ofStoredRows ? undefined : await resolveMissingPolicy(action, target, settings);
  const allowsPartial = given.allow_partial && !changesMissingRows(missingPolicy);
  return Object.freeze({ ...settings, missingPolicy, allow_partial: allowsPartial });
}
