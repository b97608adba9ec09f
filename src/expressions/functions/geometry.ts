import { list, literal } from '../../database/sql.ts';
import { asReal, cannotConvert, withSrid } from '../conversions.ts';
import { computed, type Value, type ValueType } from '../value.ts';
import { constantText, type Definition, type Definitions, unsupportedArgument } from './definition.ts';

export function geometrySql(value: Value): string {
  if (value.type !== 'geometry') throw cannotConvert(value, 'geometry');
  return value.sql;
}

/** Both with one SRID, and with their coordinates as they are: QGIS transforms nothing unless it is told to. */
function pairOf(first: Value, second: Value): string {
  geometrySql(first);
  geometrySql(second);
  const srid = first.srid || second.srid || 0;
  return list([withSrid(first, srid), withSrid(second, srid)]);
}

function ofGeometry(type: ValueType, sqlOf: (geometry: string) => string): Definition {
  return {
    parameters: ['geometry'],
    compile: (compilation, value) => {
      const sql = compilation.sharing([geometrySql(value)], sqlOf);
      return computed(type, sql, { srid: type === 'geometry' ? value.srid : undefined });
    },
  };
}

function ofPair(type: ValueType, sqlName: string): Definition {
  return {
    parameters: ['geometry1', 'geometry2'],
    compile: (_, first, second) => {
      const srid = type === 'geometry' ? first.srid || second.srid : undefined;
      return computed(type, `${sqlName}(${pairOf(first, second)})`, { srid });
    },
  };
}

/** Of the centroid, unless the geometry is a point. */
function coordinate(sqlName: string): (geometry: string) => string {
  return (geometry) =>
    `${sqlName}(CASE WHEN ST_GeometryType(${geometry}) = 'ST_Point' THEN ${geometry} ELSE ST_Centroid(${geometry}) END)`;
}

function ownCoordinate(sqlName: string): Definition {
  return {
    parameters: [],
    compile: (compilation) => {
      const geometry = compilation.feature.geometry();
      const point = compilation.sharing(
        [geometry.sql],
        (g) => `CASE WHEN ST_Dimension(${g}) = 0 THEN ST_GeometryN(${g}, 1) END`,
      );
      return computed('real', `${sqlName}(${point})`);
    },
  };
}

function sridOf(code: Value): number {
  const text = constantText(code, 'transform');
  const srid = /^EPSG:(\d{4,5})$/i.exec(text)?.[1];
  if (!srid) throw unsupportedArgument('transform', text);
  return Number(srid);
}

export const GEOMETRY_FUNCTIONS: Definitions = {
  $x: ownCoordinate('ST_X'),
  $y: ownCoordinate('ST_Y'),
  $z: ownCoordinate('ST_Z'),
  x: ofGeometry('real', coordinate('ST_X')),
  y: ofGeometry('real', coordinate('ST_Y')),
  z: ofGeometry('real', (g) => `ST_Z(CASE WHEN ST_GeometryType(${g}) = 'ST_Point' THEN ${g} END)`),
  x_min: ofGeometry('real', (g) => `ST_XMin(${g})`),
  x_max: ofGeometry('real', (g) => `ST_XMax(${g})`),
  y_min: ofGeometry('real', (g) => `ST_YMin(${g})`),
  y_max: ofGeometry('real', (g) => `ST_YMax(${g})`),
  num_points: ofGeometry('integer', (g) => `ST_NPoints(${g})::int8`),
  is_valid: ofGeometry('boolean', (g) => `ST_IsValid(${g}, 0)`),
  is_empty: ofGeometry('boolean', (g) => `ST_IsEmpty(${g})`),
  centroid: ofGeometry('geometry', (g) => `ST_Centroid(${g})`),
  point_on_surface: ofGeometry('geometry', (g) => `ST_PointOnSurface(${g})`),
  start_point: ofGeometry('geometry', (g) => `ST_GeometryN(ST_Points(${g}), 1)`),
  end_point: ofGeometry('geometry', (g) => `ST_GeometryN(ST_Points(${g}), ST_NPoints(${g}))`),
  intersects: ofPair('condition', 'ST_Intersects'),
  disjoint: ofPair('condition', 'ST_Disjoint'),
  contains: ofPair('condition', 'ST_Contains'),
  within: ofPair('condition', 'ST_Within'),
  touches: ofPair('condition', 'ST_Touches'),
  crosses: ofPair('condition', 'ST_Crosses'),
  overlaps: ofPair('condition', 'ST_Overlaps'),
  distance: ofPair('real', 'ST_Distance'),
  intersection: ofPair('geometry', 'ST_Intersection'),
  is_empty_or_null: {
    parameters: ['geometry'],
    takesNull: true,
    compile: (_, value) =>
      computed('boolean', value.type === 'null' ? 'true' : `ST_IsEmpty(${geometrySql(value)}) IS NOT FALSE`),
  },
  buffer: {
    parameters: ['geometry', 'distance', 'segments?'],
    compile: (compilation, value, distance, segments?: Value) => {
      const count = segments ? constantText(segments, 'buffer') : '8';
      if (!/^[1-9]\d{0,2}$/.test(count)) throw unsupportedArgument('buffer', count);
      const sql = `ST_Buffer(${geometrySql(value)}, ${asReal(distance, compilation)}, ${literal(`quad_segs=${count}`)})`;
      return computed('geometry', sql, { srid: value.srid });
    },
  },
  make_point: {
    parameters: ['x', 'y', 'z?'],
    compile: (compilation, ...coordinates) => {
      const reals = coordinates.filter(Boolean).map((value) => asReal(value, compilation));
      return computed('geometry', `ST_MakePoint(${list(reals)})`, { srid: 0 });
    },
  },
  geom_from_wkt: {
    parameters: ['text'],
    compile: (_, text) =>
      computed('geometry', `ST_GeomFromText(${literal(constantText(text, 'geom_from_wkt'))}, 0)`, { srid: 0 }),
  },
  transform: {
    parameters: ['geometry', 'source_auth_id', 'dest_auth_id'],
    compile: (_, value, source, destination) => {
      geometrySql(value);
      const srid = sridOf(destination);
      return computed('geometry', `ST_Transform(${withSrid(value, sridOf(source))}, ${srid})`, { srid });
    },
  },
};
