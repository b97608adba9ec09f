// A FlatGeobuf geometry as WKT. JavaScript writes each double with as many digits as it takes to be exact.

import { type Dimensions, geometryText, tagOf } from '../gis/geometry-text.ts';
import type { FlatTable } from './flat-buffer.ts';

const FIELD = { ends: 0, xy: 1, z: 2, m: 3, type: 6, parts: 7 };
/** By their number in the format. */
const TYPES = [
  'GEOMETRY',
  'POINT',
  'LINESTRING',
  'POLYGON',
  'MULTIPOINT',
  'MULTILINESTRING',
  'MULTIPOLYGON',
  'GEOMETRYCOLLECTION',
  'CIRCULARSTRING',
  'COMPOUNDCURVE',
  'CURVEPOLYGON',
  'MULTICURVE',
  'MULTISURFACE',
  'CURVE',
  'SURFACE',
  'POLYHEDRALSURFACE',
  'TIN',
  'TRIANGLE',
];
const WITH_RINGS = ['POLYGON', 'MULTILINESTRING', 'TRIANGLE', 'TIN'];
const OF_POLYGONS = ['MULTIPOLYGON', 'MULTISURFACE', 'POLYHEDRALSURFACE'];
/** Shapefiles mark a missing measure by a number below this. */
const NO_MEASURE = -1e38;

interface Shape {
  type: string;
  ends: number[];
  xy: number[];
  z: number[];
  m: number[];
  parts: Shape[];
}

function shapeOf(table: FlatTable): Shape {
  return {
    type: TYPES[table.byte(FIELD.type)] ?? 'GEOMETRY',
    ends: table.integers(FIELD.ends),
    xy: table.doubles(FIELD.xy),
    z: table.doubles(FIELD.z),
    m: table.doubles(FIELD.m),
    parts: table.tables(FIELD.parts).map(shapeOf),
  };
}

const isGiven = (value: number): boolean => value > NO_MEASURE;

function hasValue(shape: Shape, axis: 'z' | 'm', isDeclared: boolean): boolean {
  return (
    shape[axis].some((value) => isGiven(value) && (isDeclared || value !== 0)) ||
    shape.parts.some((part) => hasValue(part, axis, isDeclared))
  );
}

function positionsOf({ xy, z, m }: Shape, { hasZ, hasM }: Dimensions): string[] {
  const positions: string[] = [];
  for (let index = 0; index < xy.length / 2; index++) {
    let position = `${xy[index * 2]} ${xy[index * 2 + 1]}`;
    if (hasZ) position += ` ${z[index]}`;
    if (hasM) position += ` ${m[index]}`;
    positions.push(position);
  }
  return positions;
}

function ringsOf(shape: Shape, positions: string[]): string[] {
  const ends = shape.ends.length > 0 ? shape.ends : [positions.length];
  return ends.map((end, index) => `(${positions.slice(ends[index - 1] ?? 0, end).join(',')})`);
}

/** What stands between the outer brackets. */
function membersOf(shape: Shape, dimensions: Dimensions): string[] {
  const { type, parts } = shape;
  if (parts.length > 0) {
    const unnamed = OF_POLYGONS.includes(type) ? 'POLYGON' : 'LINESTRING';
    return parts.map((part) => {
      const body = `(${membersOf(part, dimensions).join(',')})`;
      return part.type === unnamed && type !== 'GEOMETRYCOLLECTION' ? body : tagOf(part.type, dimensions) + body;
    });
  }
  const positions = positionsOf(shape, dimensions);
  if (type === 'MULTIPOINT') return positions.map((position) => `(${position})`);
  if (type === 'TIN') return ringsOf(shape, positions).map((ring) => `(${ring})`);
  return WITH_RINGS.includes(type) ? ringsOf(shape, positions) : positions;
}

/** A fast path. Most field data is points in two dimensions, which need none of a shape's lists. */
export function flatPointText(table: FlatTable, { hasZ, hasM }: Dimensions): string | undefined {
  if (hasZ || hasM || TYPES[table.byte(FIELD.type)] !== 'POINT') return undefined;
  if (table.double(FIELD.z, 0) || table.double(FIELD.m, 0)) return undefined;
  const x = table.double(FIELD.xy, 0);
  const y = table.double(FIELD.xy, 1);
  return Number.isFinite(x) && Number.isFinite(y) ? `POINT(${x} ${y})` : undefined;
}

/**
 * GDAL was asked for four dimensions, because a layer need not declare all that its features have.
 * So a Z or an M of 0 throughout counts only where the layer declares it.
 */
export function wktOf(table: FlatTable, declared: Dimensions, wantedType: string | undefined): string | null {
  const shape = shapeOf(table);
  // That is how an empty point is written.
  if (shape.type === 'POINT' && shape.xy.every(Number.isNaN)) return null;
  const dimensions = { hasZ: hasValue(shape, 'z', declared.hasZ), hasM: hasValue(shape, 'm', declared.hasM) };
  return geometryText(shape.type, membersOf(shape, dimensions), dimensions, wantedType);
}
