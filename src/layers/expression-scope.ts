// What the names in a layer's QGIS expressions stand for: its fields, the project's variables and the other layers.

import { Failure } from '../common/failure.ts';
import { loadLayersOf } from '../expressions/compile.ts';
import { type Measures, type Row, rowOf, type Scope, type Variable } from '../expressions/scope.ts';
import { phrase } from '../messages/phrase.ts';
import type { Layer, Project } from '../projects/project.ts';
import { FEATURE, type LayerData, type RowLimit, rowsOf } from './layer-data.ts';

/** Who an expression is evaluated for. */
export interface ExpressionContext {
  project: Project;
  open(layer: Layer): Promise<LayerData>;
  /** The rows of another layer that the expression may read. It throws a `Failure` for a layer that it may not. */
  limitOf?(layer: Layer): RowLimit | undefined;
  /** Whether the user may be shown a layer's labels. Default: yes. */
  maySee?(layer: Layer): boolean;
  user?: { login: string; groups: readonly string[] };
  /** They come before the project's and the layer's. */
  variables?: Readonly<Record<string, Variable>>;
}

/** A scope but for its row. */
export type LayerScope = Omit<Scope, 'row'>;

const LOGIN_VARIABLES = ['user_account_name', 'user_full_name', 'cloud_username', 'lizmap_user'];

/** As QGIS finds a layer: by its id, else by its name. */
export function layerByReference(project: Project, reference: string): Layer | undefined {
  return project.layers.get(reference) ?? [...project.layers.values()].find(({ name }) => name === reference);
}

/** The row `alias` of a layer's table. Its fields also go by their aliases. */
export function layerRow({ layer, table }: LayerData, alias: string): Row {
  const row = rowOf(table, alias);
  const aliases = new Map(layer.form.fields.map((field) => [field.name, field.alias]));
  return { ...row, fields: row.fields.map(({ name, baseType }) => ({ name, baseType, alias: aliases.get(name) })) };
}

function variablesOf(
  { project, user, variables }: ExpressionContext,
  { layer, table }: LayerData,
): Record<string, Variable> {
  return {
    project_title: project.title,
    project_basename: project.name,
    project_crs: project.crs?.authid ?? null,
    layer: layer.id,
    layer_id: layer.id,
    layer_name: layer.name,
    layer_crs: table.geometry ? `EPSG:${table.geometry.srid}` : null,
    ...project.variables,
    ...layer.form.variables,
    // Lizmap's plugin saves empty values for its variables in the project.
    ...Object.fromEntries(LOGIN_VARIABLES.map((name) => [name, user?.login ?? null])),
    lizmap_user_groups: user?.groups.join(',') ?? null,
    ...variables,
  };
}

function measuresOf(project: Project, layer: Layer): Measures {
  return { ...project.measurement, layerIsInMetres: /\+units=m(\s|$)/.test(layer.crs?.proj4 ?? '') };
}

async function otherLayer(
  context: ExpressionContext,
  data: LayerData,
  layer: Layer,
): Promise<ReturnType<NonNullable<Scope['layer']>>> {
  try {
    const limit = context.limitOf?.(layer);
    const other = await context.open(layer);
    if (other.database !== data.database) return { reason: phrase('form.otherDatabase') };
    return { table: { ...other.table, sql: rowsOf(other, limit) } };
  } catch (error) {
    // A database that is down must not pass for an expression that cannot be compiled.
    if (!(error instanceof Failure) || error.status > 500) throw error;
    return { reason: error.detail };
  }
}

/** The scope for these expressions of a layer. It knows the other layers that they name. */
export async function layerScope(
  context: ExpressionContext,
  data: LayerData,
  expressions: readonly string[],
  formRow?: Row,
): Promise<LayerScope> {
  const others = new Map<string, ReturnType<NonNullable<Scope['layer']>>>();
  const scope: LayerScope = {
    variables: variablesOf(context, data),
    measures: measuresOf(context.project, data.layer),
    layer: (reference) => others.get(reference),
    formRow,
  };
  for (const expression of expressions) {
    await loadLayersOf(
      expression,
      { ...scope, row: { ...layerRow(data, FEATURE), takesOtherNames: true } },
      async (reference) => {
        const layer = layerByReference(context.project, reference);
        if (layer) others.set(reference, await otherLayer(context, data, layer));
      },
    );
  }
  return scope;
}
