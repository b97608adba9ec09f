import { Cache } from '../common/cache.ts';
import { Failure } from '../common/failure.ts';
import { didYouMean } from '../common/nearest.ts';
import { excerpt } from '../common/text.ts';
import type { Database } from '../database/database.ts';
import type { Databases } from '../database/databases.ts';
import { allOf, enclosed, identifier, literal } from '../database/sql.ts';
import type { Layer, PostgresSource, Project } from '../projects/project.ts';
import { type Column, describeTable, type TableInfo } from './table.ts';

/** The rows that a user may reach: those whose attribute is one of the values. */
export interface RowLimit {
  attribute: string;
  values: string[];
  /** The attribute holds a comma list. */
  multipleValues: boolean;
}

/** A PostGIS layer with its database and its table. */
export interface LayerData {
  layer: Layer;
  source: PostgresSource;
  database: Database;
  table: TableInfo;
}

const DESCRIPTION_LIFE_MS = 5000;

export function findLayer(project: Project, id: string): Layer {
  const layer = project.layers.get(id);
  if (layer) return layer;
  throw new Failure('layer_not_found', `The project has no layer with the id "${excerpt(id)}".`);
}

/** As a person names it on the command line: by its id, or by its name. */
export function findLayerByName(project: Project, name: string, isVisible = (_layer: Layer) => true): Layer {
  const layers = [...project.layers.values()].filter(isVisible);
  const named = layers.filter((layer) => layer.name === name);
  const layer = project.layers.get(name) ?? (named.length === 1 ? named[0] : undefined);
  if (layer) return layer;
  const hint =
    named.length > 1
      ? ' Several have that name: give the id.'
      : didYouMean(
          name,
          layers.map((other) => other.name),
        );
  throw new Failure('layer_not_found', `There is not one layer "${excerpt(name)}" in the project.${hint}`);
}

export function postgresSource(layer: Layer): PostgresSource {
  if (layer.source.kind === 'postgres') return layer.source;
  throw new Failure('invalid_request', `The layer "${layer.title}" is not a PostgreSQL layer, which this needs.`);
}

export class Layers {
  readonly #databases: Databases;
  readonly #known = new Cache<Layer, LayerData>(DESCRIPTION_LIFE_MS);

  constructor(databases: Databases) {
    this.#databases = databases;
  }

  /** Clicks share a description for a few seconds. Whatever writes asks for a `fresh` one. */
  open(layer: Layer, { fresh = false } = {}): Promise<LayerData> {
    if (fresh) this.#known.forget(layer);
    return this.#known.get(layer, async () => {
      const source = postgresSource(layer);
      const database = this.#databases.forConnection(source.connection);
      return { layer, source, database, table: await describeTable(database, layer, source) };
    });
  }
}

function limitCondition({ attribute, values, multipleValues }: RowLimit): string {
  const [text, allowed] = [`${identifier(attribute)}::text`, `ARRAY[${values.map(literal).join()}]`];
  return multipleValues
    ? `regexp_split_to_array(btrim(${text}), E'\\\\s*,\\\\s*') && ${allowed}`
    : `${text} = ANY (${allowed})`;
}

/** A subquery of the layer's rows: those that pass its filter and the user's limit. */
export function rowsOf({ table, source }: LayerData, limit: RowLimit | undefined): string {
  const where = allOf(source.filter && enclosed(source.filter), limit && limitCondition(limit));
  return `(SELECT * FROM ${table.sql}${source.isQuery ? ' AS q' : ''} WHERE ${where})`;
}

/** The columns that users may see. */
export function shownColumns({ table, layer }: LayerData): Column[] {
  const isShape = ({ baseType }: Column): boolean => ['geometry', 'geography', 'raster'].includes(baseType);
  return table.columns.filter((column) => !isShape(column) && !layer.protection.hiddenFields.includes(column.name));
}
