// One geometry column may hold several kinds of shape, or several SRIDs. QGIS then makes a layer of each.
import { allOf, anyOf, identifier, list, literal } from '../database/sql.ts';
import type { PostgresSource } from '../projects/project.ts';
import { declaresSrid } from './crs.ts';
import type { GeometryColumn } from './table.ts';

/** As in QGIS, a layer takes all the types of its family. */
const FAMILIES = [
  ['Point', 'MultiPoint'],
  ['LineString', 'MultiLineString', 'CircularString', 'CompoundCurve', 'MultiCurve'],
  ['Polygon', 'MultiPolygon', 'CurvePolygon', 'MultiSurface', 'PolyhedralSurface', 'Tin', 'Triangle'],
  ['GeometryCollection'],
];

function familyOf(geometryType = ''): string[] | undefined {
  const name = geometryType.toLowerCase().replace(/(25d|z?m?)$/, '');
  return FAMILIES.find((family) => family.some((type) => type.toLowerCase() === name));
}

/**
 * The condition that keeps the shapes of the datasource's `type` and `srid`, if the column can hold others.
 * A row without a shape, or a shape without an SRID, belongs to no other layer, so it is kept.
 */
export function mixedColumnFilter(
  source: PostgresSource,
  { column, isTyped, type }: GeometryColumn,
): string | undefined {
  const shape = `${identifier(column.name)}::geometry`;
  const family = isTyped && type !== 'GEOMETRY' ? undefined : familyOf(source.geometryType);
  const srid = declaresSrid(column) ? undefined : source.srid;
  if (!family && !srid) return undefined;
  const isOfLayer = allOf(
    family && `ST_GeometryType(${shape}) IN (${list(family.map((name) => literal(`ST_${name}`)))})`,
    srid !== undefined && `ST_SRID(${shape}) IN (0, ${srid})`,
  );
  return anyOf(`${identifier(column.name)} IS NULL`, isOfLayer);
}
