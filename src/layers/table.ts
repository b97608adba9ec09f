import { Failure } from '../common/failure.ts';
import type { Queryable } from '../database/database.ts';
import { enclosed, identifier } from '../database/sql.ts';
import type { Layer, PostgresSource } from '../projects/project.ts';

export interface Column {
  name: string;
  /** For a cast. It leaves out a domain and a length, since an explicit cast would cut a longer text without a word. */
  castType: string;
  /** The name of its type, or of the type under its domain, such as `int4`. */
  baseType: string;
  /** PostgreSQL's type modifier, -1 without one. */
  modifier: number;
  isDomain: boolean;
  enumLabels: string[] | null;
  notNull: boolean;
  hasDefault: boolean;
  /** Its default comes from a sequence. */
  isSerial: boolean;
  isAlwaysIdentity: boolean;
  isGenerated: boolean;
}

export interface GeometryColumn {
  column: Column;
  /** In capitals and without dimensions. `GEOMETRY` takes every type. */
  type: string;
  srid: number;
  /** Whether the column fixes its type, and with it the dimensions. */
  isTyped: boolean;
  hasZ: boolean;
  hasM: boolean;
}

export interface TableInfo {
  /** Quoted and qualified, or a bracketed query. */
  sql: string;
  schema: string;
  name: string;
  oid?: number;
  isTable: boolean;
  columns: Column[];
  /** What names a feature on the map: the layer's key. */
  featureKeys: Column[];
  /** What finds a row again: the primary key, else the layer's key. */
  rowKeys: Column[];
  hasPrimaryKey: boolean;
  geometry?: GeometryColumn;
  hasTriggers: boolean;
  /** Something besides its columns' types and NOT NULL may refuse a row. */
  hasGuards: boolean;
}

export class MissingPart extends Failure {
  readonly part: 'table' | 'geometry column';

  constructor(part: MissingPart['part'], layer: Layer, cause: string) {
    const detail = `The ${part} of the layer "${layer.title}" does not exist. Create it, or correct the layer.`;
    super('invalid_project', detail, { cause });
    this.part = part;
  }
}

type Described = Pick<TableInfo, 'schema' | 'oid' | 'isTable' | 'hasTriggers' | 'hasGuards'> & {
  columns: (Column & { declared: string })[];
  primaryKey: string[];
};

const DESCRIBE = `
  SELECT n.nspname::text AS schema, c.oid, c.relkind IN ('r', 'p') AS "isTable",
    c.relkind <> 'r' OR c.relhasrules OR EXISTS (
      SELECT FROM pg_trigger WHERE tgrelid = c.oid AND NOT tgisinternal AND tgenabled <> 'D') AS "hasTriggers",
    c.relrowsecurity
      OR EXISTS (SELECT FROM pg_constraint WHERE conrelid = c.oid AND contype IN ('c', 'f', 'x'))
      OR EXISTS (SELECT FROM pg_index WHERE indrelid = c.oid AND NOT indisprimary
                 AND (indisunique OR indexprs IS NOT NULL)) AS "hasGuards",
    ARRAY(SELECT attname::text FROM pg_constraint k, unnest(conkey) WITH ORDINALITY AS key(number, place), pg_attribute
          WHERE k.conrelid = c.oid AND contype = 'p' AND attrelid = c.oid AND attnum = number ORDER BY place) AS "primaryKey",
    (SELECT coalesce(json_agg(json_build_object(
        'name', a.attname,
        'castType', format_type(base.oid, CASE WHEN base.typname ~ '^_?(varchar|bpchar|bit|varbit)$' THEN -1
                                               ELSE greatest(a.atttypmod, t.typtypmod) END),
        'declared', format_type(base.oid, greatest(a.atttypmod, t.typtypmod)),
        'baseType', base.typname,
        'modifier', greatest(a.atttypmod, t.typtypmod),
        'isDomain', t.typtype = 'd',
        'enumLabels', (SELECT json_agg(enumlabel ORDER BY enumsortorder) FROM pg_enum WHERE enumtypid = base.oid),
        'notNull', a.attnotnull OR t.typnotnull,
        'hasDefault', a.atthasdef OR a.attidentity <> '' OR t.typdefault IS NOT NULL,
        'isSerial', a.attidentity <> '' OR coalesce(pg_get_expr(d.adbin, d.adrelid) LIKE 'nextval(%', false),
        'isAlwaysIdentity', a.attidentity = 'a',
        'isGenerated', a.attgenerated <> '') ORDER BY a.attnum), '[]')
     FROM pg_attribute a
     JOIN pg_type t ON t.oid = a.atttypid
     JOIN pg_type base ON base.oid = CASE t.typtype WHEN 'd' THEN t.typbasetype ELSE t.oid END
     LEFT JOIN pg_attrdef d ON d.adrelid = a.attrelid AND d.adnum = a.attnum
     WHERE a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped) AS columns
  FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
  WHERE c.oid = to_regclass($1)`;

/** A query has no entry in the catalog, so its columns are read off one row of NULLs. */
async function describeQuery(database: Queryable, sql: string): Promise<Described> {
  const nulls = `(SELECT q.* FROM (SELECT) one LEFT JOIN (SELECT * FROM ${sql} q LIMIT 0) q ON true) blank`;
  const listed = await database.query<{ name: string }>(
    `SELECT json_object_keys(row_to_json(blank.*)) AS name FROM ${nulls}`,
  );
  const names = listed.rows.map(({ name }) => name);
  const typeNames = names.map(
    (name) => `(SELECT typname::text FROM pg_type WHERE oid = pg_typeof(blank.${identifier(name)}))`,
  );
  const { rows } = await database.query<{ types: string[] }>(
    `SELECT ARRAY[${typeNames.join()}] AS types FROM ${nulls}`,
  );
  const plain = { modifier: -1, isDomain: false, enumLabels: null, notNull: false, hasDefault: false, declared: '' };
  const columns = names.map((name, at) => {
    const baseType = rows[0]?.types[at] as string;
    const origin = { isSerial: false, isAlwaysIdentity: false, isGenerated: true };
    return { name, baseType, castType: identifier(baseType), ...plain, ...origin };
  });
  return { schema: '', isTable: false, hasTriggers: false, hasGuards: false, primaryKey: [], columns };
}

/** As the project says it, for a column that does not. */
export function sridOf(layer: Layer, source: PostgresSource): number {
  return source.srid ?? Number(/^EPSG:(\d+)$/.exec(layer.crs?.authid ?? '')?.[1] ?? 4326);
}

export function takesPoints(geometryType = ''): boolean {
  return /^(GEOMETRY|(MULTI)?POINT)Z?M?$/i.test(geometryType);
}

function geometryOf(layer: Layer, source: PostgresSource, column: Described['columns'][number]): GeometryColumn {
  const [, type, z, m, srid] = /\((\w+?)(Z?)(M?)(?:,(\d+))?\)$/.exec(column.declared) ?? [];
  return {
    column,
    type: (type ?? source.geometryType?.replace(/Z?M?$/, '') ?? 'geometry')
      .toUpperCase()
      .replace('UNKNOWN', 'GEOMETRY'),
    srid: srid ? Number(srid) : sridOf(layer, source),
    isTyped: type !== undefined,
    hasZ: !!z,
    hasM: !!m,
  };
}

export function relationOf({ schema, table, isQuery }: PostgresSource): string {
  if (isQuery) return enclosed(table.trim().slice(1, -1));
  return schema ? identifier(schema, table) : identifier(table);
}

export async function describeTable(database: Queryable, layer: Layer, source: PostgresSource): Promise<TableInfo> {
  const relation = relationOf(source);
  const described = source.isQuery
    ? await describeQuery(database, relation)
    : (await database.query<Described>(DESCRIBE, [relation])).rows[0];
  if (!described) throw new MissingPart('table', layer, `${relation} does not exist`);

  const { primaryKey, ...table } = described;
  const named = (names: string[]): Described['columns'] =>
    names.flatMap((name) => described.columns.find((column) => column.name === name) ?? []);
  const [geometryColumn] = named([source.geometryColumn ?? '']);
  if (source.geometryColumn && !geometryColumn)
    throw new MissingPart('geometry column', layer, `${relation} has no ${source.geometryColumn}`);
  const layerKeys = named(source.keys).length === source.keys.length ? named(source.keys) : [];
  return {
    ...table,
    sql: source.isQuery ? relation : identifier(described.schema, source.table),
    name: source.table,
    featureKeys: layerKeys.length > 0 ? layerKeys : named(primaryKey),
    rowKeys: primaryKey.length > 0 ? named(primaryKey) : layerKeys,
    hasPrimaryKey: primaryKey.length > 0,
    geometry: geometryColumn && geometryOf(layer, source, geometryColumn),
  };
}
