// The staged columns of a geometry, from which the database makes `_geom`.
import type { GeometryColumn } from '../../layers/table.ts';
import type { GeometryPlan } from '../plan/geometry-plan.ts';

/** For each type of several parts, the types that become one of its parts. */
export const PART_TYPES: Record<string, RegExp> = {
  MULTIPOINT: /^POINT$/,
  MULTILINESTRING: /^LINESTRING$/,
  MULTIPOLYGON: /^POLYGON$/,
  MULTICURVE: /^(COMPOUNDCURVE|CIRCULARSTRING)$/,
  MULTISURFACE: /^CURVEPOLYGON$/,
};

/** For each straight type, the curved ones that become it when their arcs are cut into segments. */
export const CURVED_TYPES: Record<string, RegExp> = {
  LINESTRING: /^(CIRCULARSTRING|COMPOUNDCURVE)$/,
  MULTILINESTRING: /^(CIRCULARSTRING|COMPOUNDCURVE|MULTICURVE)$/,
  POLYGON: /^CURVEPOLYGON$/,
  MULTIPOLYGON: /^(CURVEPOLYGON|MULTISURFACE)$/,
};

const SHAPE_COLUMNS = { _shape: 'geometry', _place: 'text' };
const POINT_COLUMNS = { _x: 'float8', _y: 'float8', _place: 'text' };
const POINT_Z_COLUMNS = { ...POINT_COLUMNS, _z: 'float8' };

/** A Z comes from a column of its own, or, for a table that keeps it, after a pair. */
export function mayHaveZ({ input, target }: GeometryPlan): boolean {
  return input.z !== undefined || (target.hasZ && (input.kind === 'latlon' || input.kind === 'lonlat_pair'));
}

/** Name -> type, in the order of the cells that `GeometryReader` gives. */
export function copiedGeometryColumns(geometry: GeometryPlan | undefined): Record<string, string> {
  if (!geometry) return {};
  if (geometry.input.kind === 'wkt') return SHAPE_COLUMNS;
  return mayHaveZ(geometry) ? POINT_Z_COLUMNS : POINT_COLUMNS;
}

function dimensionsOf({ hasZ, hasM }: GeometryColumn): string {
  if (hasZ) return hasM ? '4D' : '3DZ';
  return hasM ? '3DM' : '2D';
}

function geometrySql(geometry: GeometryPlan): string {
  const { input, target, srid } = geometry;
  const hasZ = mayHaveZ(geometry);
  const point = hasZ ? 'coalesce(ST_MakePoint(_x, _y, _z), ST_MakePoint(_x, _y))' : 'ST_MakePoint(_x, _y)';
  const isShape = input.kind === 'wkt';
  let shape = isShape ? '_shape' : `ST_SetSRID(${point}, ${srid})`;
  if (isShape && target.type in CURVED_TYPES) shape = `ST_CurveToLine(${shape})`;
  // Each shape may name an SRID of its own.
  if (isShape || srid !== target.srid) shape = `ST_Transform(${shape}, ${target.srid})`;
  if (target.type in PART_TYPES) shape = `ST_Multi(${shape})`;
  if (target.isTyped && (isShape || hasZ || target.hasZ || target.hasM))
    shape = `ST_Force${dimensionsOf(target)}(${shape})`;
  return shape;
}

export function geometryDefinitions(geometry: GeometryPlan | undefined): string[] {
  if (!geometry) return [];
  const copied = Object.entries(copiedGeometryColumns(geometry)).map(([name, type]) => `${name} ${type}`);
  return [...copied, `_geom geometry GENERATED ALWAYS AS (${geometrySql(geometry)}) STORED`];
}
