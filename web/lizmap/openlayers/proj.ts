// Stands for `ol/proj.js`. Only Lizmap's copy of OpenLayers knows the project's projections.
import type { Coordinate } from 'ol/coordinate.js';
import type { ProjectionLike } from 'ol/proj.js';
import { lizMap } from '../lizmap-page.ts';

export const { transform, transformExtent } = lizMap.ol.proj;

export function toLonLat(coordinate: Coordinate, projection: ProjectionLike): Coordinate {
  return transform(coordinate, projection, 'EPSG:4326');
}
