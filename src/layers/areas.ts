// `filter_by_polygon`: a user's area is the union of the polygons that name them or one of their groups.
import { Failure } from '../common/failure.ts';
import { SqlError } from '../database/database.ts';
import { arrayOf, columnOf, identifier, list, literal, select } from '../database/sql.ts';
import { phrase } from '../messages/phrase.ts';
import type { AreaFilter, Layer } from '../projects/project.ts';
import { declaresSrid, UNKNOWN_SRID } from './crs.ts';
import type { LayerData } from './layer-data.ts';
import type { GeometryColumn } from './table.ts';

/** The polygons of a filtered layer, as its own database can read them. */
export interface Areas {
  filter: AreaFilter;
  /** Of the filtered layer. */
  geometry: GeometryColumn;
  /** A subquery of `owners` and `shape`, in the filtered layer's CRS. It may leave out those that lack all of `names`. */
  polygonsSql(names?: string[]): string;
}

interface Polygon {
  owners: string;
  shape: string;
}

const POLYGON = 'qgs_polygon';
/** Braces come from an array. Unlike Lizmap we never cut a login, or two e-mail addresses would share their domain. */
const BETWEEN_NAMES = String.raw`\s*[,;{}]\s*`;
const BETWEEN_GROUPS = String.raw`[\s,;|/{}]+`;

function polygonRowsSql(filter: AreaFilter, { table }: LayerData, rows: string, srid: number): string {
  const { geometry, columns } = table;
  if (!geometry || !columns.some(({ name }) => name === filter.field)) {
    throw new Failure('invalid_project', `${table.sql} needs a geometry and the column ${identifier(filter.field)}`);
  }
  if (geometry.srid !== srid && [geometry.srid, srid].includes(UNKNOWN_SRID)) {
    throw new Failure('invalid_project', `the CRS of ${table.sql} or of the filtered layer is unknown`);
  }
  const straight = `ST_CurveToLine(ST_SetSRID(${columnOf(POLYGON, geometry.column)}::geometry, ${geometry.srid}))`;
  const placed = geometry.srid === srid ? straight : `ST_Transform(${straight}, ${srid})`;
  const owners = `${columnOf(POLYGON, filter.field)}::text`;
  return select({
    columns: { owners, shape: `ST_CollectionExtract(ST_MakeValid(${placed}), 3)` },
    from: `${rows} AS ${POLYGON}`,
    where: [`${owners} <> ''`, `${columnOf(POLYGON, geometry.column)} IS NOT NULL`],
  });
}

function copiedPolygonsSql(polygons: Polygon[], names?: string[]): string {
  const wanted = polygons.filter(({ owners }) => !names || names.some((name) => owners.includes(name)));
  const rows = wanted.map(({ owners, shape }) => `(${literal(owners)}, ${literal(shape)}::geometry)`);
  return `(SELECT * FROM (VALUES ${list(['(NULL::text, NULL::geometry)', ...rows])}) AS copied (owners, shape))`;
}

export function unreadableAreas(layer: Layer, cause?: unknown): Failure {
  return new Failure('invalid_project', phrase('lizmap.unreadableAreas', { layer: layer.title }), { cause });
}

/** `rows` is the subquery of the polygon layer. From another database, the polygons are copied. */
export async function readAreas(filtered: LayerData, polygons: LayerData, rows: string): Promise<Areas> {
  const filter = filtered.layer.protection.areaFilter as AreaFilter;
  const geometry = filtered.table.geometry as GeometryColumn;
  const query = polygonRowsSql(filter, polygons, rows, geometry.srid);
  if (polygons.database === filtered.database) return { filter, geometry, polygonsSql: () => `(${query})` };
  const copied = await polygons.database.query<Polygon>(`SELECT owners, shape::text FROM (${query}) AS ${POLYGON}`);
  return { filter, geometry, polygonsSql: (names) => copiedPolygonsSql(copied.rows, names) };
}

/** Such an error closes the layer only to those who need their area. */
export function isAreasError(error: unknown): boolean {
  return error instanceof Failure || error instanceof SqlError;
}

export function areasOf({ layer, areas }: LayerData): Areas {
  if (areas instanceof Failure) throw areas;
  if (!areas) throw unreadableAreas(layer);
  return areas;
}

function ownersSql({ filter }: Areas): string {
  const separators = filter.byLogin ? [BETWEEN_NAMES] : [BETWEEN_NAMES, BETWEEN_GROUPS];
  const lists = separators.map((pattern) => `regexp_split_to_array(btrim(${POLYGON}.owners), ${literal(pattern)})`);
  return `(${lists.join(' || ')})`;
}

function holdsSql({ filter, geometry }: Areas, area: string, value: string): string {
  const { column, srid } = geometry;
  // The bare column lets its index serve.
  const isBare = column.baseType === 'geometry' && declaresSrid(column);
  const shape = isBare ? value : `ST_SetSRID((${value})::geometry, ${srid})`;
  const tested = filter.usesCentroid ? `ST_Centroid(${shape})` : shape;
  return `${filter.relationship === 'contains' ? 'ST_Contains' : 'ST_Intersects'}(${area}, ${tested})`;
}

/** The area of these names holds `value`, which stands for the geometry column. NULL without an area or a shape. */
export function inAreaSql(areas: Areas, names: string[], value: string): string {
  const union = select({
    columns: [`ST_Union(${POLYGON}.shape)`],
    from: `${areas.polygonsSql(names)} AS ${POLYGON}`,
    where: `${ownersSql(areas)} && ${arrayOf(names.map(literal), 'text')}`,
  });
  return holdsSql(areas, `(${union})`, value);
}

/** An array of the names on each polygon that holds the row `alias` by itself. */
export function namesHoldingSql(areas: Areas, alias: string): string {
  const names = select({
    columns: [`DISTINCT unnest(${ownersSql(areas)})`],
    from: `${areas.polygonsSql()} AS ${POLYGON}`,
    where: holdsSql(areas, `${POLYGON}.shape`, columnOf(alias, areas.geometry.column)),
    orderBy: '1',
  });
  return `ARRAY(${names})`;
}
