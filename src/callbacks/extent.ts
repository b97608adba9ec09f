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

/** What a zoom callback goes to. Undefined when no feature has a geometry. */
export function extentOf(features: readonly { geometry?: Geometry | null }[]): Extent | undefined {
  const extent = emptyExtent();
  const addPositions = (value: unknown): void => {
    if (!Array.isArray(value)) return;
    if (typeof value[0] === 'number') extend(extent, value[0], value[1]);
    else value.forEach(addPositions);
  };
  const add = (geometry?: Geometry | null): void =>
    geometry?.type === 'GeometryCollection' ? geometry.geometries?.forEach(add) : addPositions(geometry?.coordinates);
  for (const { geometry } of features) add(geometry);
  return unlessEmpty(extent);
}
