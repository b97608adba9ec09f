import { Cache } from '../common/cache.ts';
import { suggestionFor } from '../common/citing.ts';
import { Failure } from '../common/failure.ts';
import { excerpt } from '../common/text.ts';
import type { Database, Transaction, TransactionOptions } from '../database/database.ts';
import type { Databases } from '../database/databases.ts';
import { enclosed, select } from '../database/sql.ts';
import { phrase, sentences } from '../messages/phrase.ts';
import type { Layer, PostgresSource, Project } from '../projects/project.ts';
import { isPublishedField } from '../projects/publication.ts';
import { type Areas, isAreasError, readAreas, unreadableAreas } from './areas.ts';
import { declaresSrid, projectSrid } from './crs.ts';
import { describeTable } from './describe-table.ts';
import { mixedColumnFilter } from './mixed-column.ts';
import { limitCondition, type RowLimit } from './row-limit.ts';
import type { Column, TableInfo } from './table.ts';

export type { RowLimit };

/** A PostGIS layer with its database and its table. */
export interface LayerData {
  layer: Layer;
  source: PostgresSource;
  database: Database;
  table: TableInfo;
  /** Under `filter_by_polygon`: its polygons, or why they cannot be read. */
  areas?: Areas | Failure;
}

/** The alias of a layer's row, in the SQL that this folder writes about it. */
export const FEATURE = 'f';

const DESCRIPTION_LIFE_MS = 5000;

export function findLayer(project: Project, id: string): Layer {
  const layer = project.layers.get(id);
  if (layer) return layer;
  throw new Failure('layer_not_found', phrase('layers.unknownId', { id: excerpt(id) }));
}

/** As a person names it on the command line: by its id, or by its name. */
export function findLayerByName(project: Project, name: string, isVisible = (_layer: Layer) => true): Layer {
  const layers = [...project.layers.values()].filter(isVisible);
  const named = layers.filter((layer) => layer.name === name);
  const layer = project.layers.get(name) ?? (named.length === 1 ? named[0] : undefined);
  if (layer) return layer;
  if (named.length > 1) throw new Failure('layer_not_found', phrase('layers.ambiguousName', { name }));
  const names = layers.map((other) => other.name);
  const unknown = phrase('layers.unknownName', { name: excerpt(name) });
  throw new Failure('layer_not_found', sentences(unknown, suggestionFor(name, names)));
}

export function postgresSource(layer: Layer): PostgresSource {
  if (layer.source.kind === 'postgres') return layer.source;
  throw new Failure('invalid_request', phrase('layers.notPostgres', { layer: layer.title }));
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
      const data = await this.#describe(layer);
      const { areaFilter } = layer.protection;
      return areaFilter ? { ...data, areas: await this.#areas(data, areaFilter.polygonLayer) } : data;
    });
  }

  async #describe(layer: Layer): Promise<LayerData> {
    const source = postgresSource(layer);
    const database = this.#databases.forConnection(source.connection);
    const table = await describeTable(database, layer, source);
    const { geometry } = table;
    if (geometry && !declaresSrid(geometry.column)) geometry.srid = await projectSrid(database, layer, source);
    return { layer, source, database, table };
  }

  async #areas(filtered: LayerData, polygonLayer: Layer): Promise<Areas | Failure> {
    try {
      const polygons = await this.#describe(polygonLayer);
      return await readAreas(filtered, polygons, rowsOf(polygons, undefined));
    } catch (error) {
      if (!isAreasError(error)) throw error;
      return unreadableAreas(filtered.layer, error);
    }
  }
}

/** A subquery of the layer's rows: those that pass its filters and the user's limit. A table may be given a `sample`. */
export function rowsOf(data: LayerData, limit: RowLimit | undefined, sample = ''): string {
  const { table, source } = data;
  // A table gets no alias, since the editor's filter may use its name.
  const from = source.isQuery ? `${table.sql} AS q` : `${table.sql} ${sample}`;
  const where = [
    source.filter && enclosed(source.filter),
    table.geometry && mixedColumnFilter(source, table.geometry),
    limit && limitCondition(data, limit),
  ];
  return `(${select({ columns: ['*'], from, where })})`;
}

/** A read-only transaction for queries that give features. */
export function readLayer<T>(
  { database }: LayerData,
  options: TransactionOptions,
  work: (transaction: Transaction) => Promise<T>,
): Promise<T> {
  return database.transaction({ ...options, readOnly: true }, async (transaction) => {
    // PostGIS declares its functions so costly that PostgreSQL would spend seconds compiling a query of a few rows.
    await transaction.query('SET LOCAL jit = off');
    return work(transaction);
  });
}

/** The columns that users may see. */
export function shownColumns({ table, layer }: LayerData): Column[] {
  const isShape = ({ baseType }: Column): boolean => ['geometry', 'geography', 'raster'].includes(baseType);
  return table.columns.filter((column) => !isShape(column) && !layer.protection.hiddenFields.includes(column.name));
}

/** The fields that the map and QGIS processes may give. An action that names the layer may give all `shownColumns`. */
export function publishedFields(data: LayerData): string[] {
  const names = shownColumns(data).map(({ name }) => name);
  return names.filter((name) => isPublishedField(data.layer, name));
}
