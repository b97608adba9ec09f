// Stands for `ol/geom/Polygon.js`. Lizmap publishes the class, but not its functions.
import type { Extent } from 'ol/extent.js';
import type Circle from 'ol/geom/Circle.js';
import type Polygon from 'ol/geom/Polygon.js';
import { lizMap } from '../lizmap-page.ts';

function polygonOf(corners: number[][]): Polygon {
  return new lizMap.ol.geom.Polygon([[...corners, ...corners.slice(0, 1)]]);
}

export function fromExtent([west = 0, south = 0, east = 0, north = 0]: Extent): Polygon {
  return polygonOf([
    [west, south],
    [west, north],
    [east, north],
    [east, south],
  ]);
}

export function fromCircle(circle: Circle, sides: number): Polygon {
  const [x = 0, y = 0] = circle.getCenter();
  const radius = circle.getRadius();
  const angles = Array.from({ length: sides }, (_, side) => (2 * Math.PI * side) / sides);
  return polygonOf(angles.map((angle) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)]));
}
