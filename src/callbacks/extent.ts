import type { Geometry } from 'geojson';
import type { Extent } from '../projects/project.ts';

/** Grows `extent` in place to hold the point. */
export function extend(extent: Extent, x: number, y: number): void {
  if (x < extent[0]) extent[0] = x;
  if (y < extent[1]) extent[1] = y;
  if (x > extent[2]) extent[2] = x;
  if (y > extent[3]) extent[3] = y;
}

export const emptyExtent = (): Extent => [Infinity, Infinity, -Infinity, -Infinity];

export const unlessEmpty = (extent: Extent): Extent | undefined => (extent[0] <= extent[2] ? extent : undefined);

function addPositions(extent: Extent, value: unknown): void {
  if (!Array.isArray(value)) return;
  if (typeof value[0] === 'number') extend(extent, value[0], value[1]);
  else for (const inner of value) addPositions(extent, inner);
}

function addGeometry(extent: Extent, geometry?: Geometry | null): void {
  if (geometry?.type !== 'GeometryCollection') addPositions(extent, geometry?.coordinates);
  else for (const member of geometry.geometries ?? []) addGeometry(extent, member);
}

/** What a zoom callback goes to. Undefined when no feature has a geometry. */
export function extentOf(features: readonly { geometry?: Geometry | null }[]): Extent | undefined {
  const extent = emptyExtent();
  for (const { geometry } of features) addGeometry(extent, geometry);
  return unlessEmpty(extent);
}
