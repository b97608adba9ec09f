import { Failure } from '../common/failure.ts';
import type { Queryable } from '../database/database.ts';
import { arrayOf, columnOf, identifier } from '../database/sql.ts';
import { sqlFile } from '../database/sql-file.ts';
import { phrase } from '../messages/phrase.ts';
import type { Layer, PostgresSource } from '../projects/project.ts';
import { UNKNOWN_SRID } from './crs.ts';
import { plainColumn } from './plain-column.ts';
import { type Column, type GeometryColumn, relationOf, type TableInfo } from './table.ts';

export class MissingPart extends Failure {
  readonly part: 'table' | 'geometry column';

  constructor(part: MissingPart['part'], layer: Layer, cause: string) {
    const key = part === 'table' ? 'layers.missingTable' : 'layers.missingGeometryColumn';
    super('invalid_project', phrase(key, { layer: layer.title }), { cause });
    this.part = part;
  }
}

/** `declared` is the type with its modifier, such as `geometry(PointZ,2154)`. */
type DescribedColumn = Column & { declared: string };

type Described = Pick<TableInfo, 'schema' | 'oid' | 'isTable' | 'hasTriggers' | 'hasGuards' | 'hasRowSecurity'> & {
  columns: DescribedColumn[];
  primaryKey: string[];
};

function queryColumn(name: string, baseType: string): DescribedColumn {
  return { ...plainColumn(name, baseType, identifier(baseType)), declared: '', isGenerated: true };
}

/** A query has no entry in the catalog, so its columns are read off one row of NULLs. */
async function describeQuery(database: Queryable, query: string): Promise<Described> {
  const nulls = `(SELECT q.* FROM (SELECT) AS one LEFT JOIN (SELECT * FROM ${query} AS q LIMIT 0) AS q ON true) AS blank`;
  const listed = await database.query<{ name: string }>(
    `SELECT json_object_keys(row_to_json(blank.*)) AS name FROM ${nulls}`,
  );
  const names = listed.rows.map(({ name }) => name);
  const typeNames = names.map(
    (name) => `(SELECT typname FROM pg_type WHERE oid = pg_typeof(${columnOf('blank', name)}))`,
  );
  const typed = await database.query<{ types: string[] }>(
    `SELECT ${arrayOf(typeNames, 'text')} AS types FROM ${nulls}`,
  );
  const columns = names.map((name, at) => queryColumn(name, typed.rows[0]?.types[at] as string));
  return {
    schema: '',
    isTable: false,
    hasTriggers: false,
    hasGuards: false,
    hasRowSecurity: false,
    primaryKey: [],
    columns,
  };
}

/** Where the column declares no SRID, the caller asks the project for one. */
function geometryOf(source: PostgresSource, column: DescribedColumn): GeometryColumn {
  const [, type, z, m, srid] = /\((\w+?)(Z?)(M?)(?:,(\d+))?\)$/.exec(column.declared) ?? [];
  const typeName = type ?? source.geometryType?.replace(/Z?M?$/, '') ?? 'geometry';
  const undeclaredSrid = column.baseType === 'geography' ? 4326 : UNKNOWN_SRID;
  return {
    column,
    type: typeName.toUpperCase().replace('UNKNOWN', 'GEOMETRY'),
    srid: srid ? Number(srid) : undeclaredSrid,
    isTyped: type !== undefined,
    hasZ: !!z,
    hasM: !!m,
  };
}

export async function describeTable(database: Queryable, layer: Layer, source: PostgresSource): Promise<TableInfo> {
  const relation = relationOf(source);
  const described = source.isQuery
    ? await describeQuery(database, relation)
    : (await database.query<Described>(sqlFile('catalog/describe-table'), [relation])).rows[0];
  if (!described) throw new MissingPart('table', layer, `${relation} does not exist`);

  const { primaryKey, ...table } = described;
  const named = (names: string[]): DescribedColumn[] =>
    names.flatMap((name) => described.columns.find((column) => column.name === name) ?? []);
  const [geometryColumn] = named([source.geometryColumn ?? '']);
  if (source.geometryColumn && !geometryColumn) {
    throw new MissingPart('geometry column', layer, `${relation} has no ${source.geometryColumn}`);
  }
  const layerKeys = named(source.keys).length === source.keys.length ? named(source.keys) : [];
  return {
    ...table,
    sql: source.isQuery ? relation : identifier(described.schema, source.table),
    name: source.table,
    featureKeys: layerKeys.length > 0 ? layerKeys : named(primaryKey),
    rowKeys: primaryKey.length > 0 ? named(primaryKey) : layerKeys,
    hasPrimaryKey: primaryKey.length > 0,
    geometry: geometryColumn && geometryOf(source, geometryColumn),
  };
}
