// A QGIS symbol as OpenLayers draws it.

import type ImageStyle from 'ol/style/Image.js';
import { Circle, Fill, Icon, RegularShape, Stroke, Style } from 'ol/style.js';
import type { Hatch, MapSymbol, SymbolLayer } from '../../../src/projects/symbology.ts';

interface Shape {
  points: number;
  /** These three are in halves of the marker's size. */
  radius?: number;
  inner?: number;
  drop?: number;
  angle?: number;
}

const SQUARE: Shape = { points: 4, angle: Math.PI / 4, radius: Math.SQRT2 };
const STAR: Shape = { points: 5, inner: 0.38 };
const X: Shape = { ...SQUARE, inner: 0 };
const SHAPES: Record<string, Shape> = {
  square: SQUARE,
  rectangle: SQUARE,
  diamond: { points: 4 },
  triangle: { points: 3, radius: 1.25, drop: 0.3 },
  equilateral_triangle: { points: 3 },
  pentagon: { points: 5 },
  hexagon: { points: 6 },
  octagon: { points: 8, angle: Math.PI / 8, radius: 1.08 },
  star: STAR,
  regular_star: STAR,
  cross: { points: 4, inner: 0 },
  cross2: X,
  x: X,
  line: { points: 2 },
};

function hatchPattern({ colour, width, spacing, angle }: Hatch): CanvasPattern | null {
  const tile = document.createElement('canvas');
  tile.width = 1;
  // OpenLayers lays a pattern out in the screen's own pixels.
  tile.height = Math.min(Math.max(Math.round(spacing * devicePixelRatio), 2), 1000);
  const context = tile.getContext('2d') as CanvasRenderingContext2D;
  context.fillStyle = colour;
  context.fillRect(0, 0, 1, width * devicePixelRatio);
  const pattern = context.createPattern(tile, 'repeat');
  pattern?.setTransform(new DOMMatrix().rotate(-angle));
  return pattern;
}

function strokeOf({ stroke, strokeWidth = 1, dash, cap, join }: SymbolLayer): Stroke | undefined {
  if (!stroke) return undefined;
  return new Stroke({ color: stroke, width: strokeWidth, lineDash: dash, lineCap: cap ?? 'butt', lineJoin: join });
}

function fillOf({ fill, hatch }: SymbolLayer): Fill | undefined {
  const color = hatch ? hatchPattern(hatch) : fill;
  return color ? new Fill({ color }) : undefined;
}

function markerOf(layer: SymbolLayer): ImageStyle {
  const { size = 8, angle = 0, offset: [right, down] = [0, 0], picture } = layer;
  const half = size / 2;
  const shape = SHAPES[layer.shape ?? ''];
  const placed = { rotation: (angle * Math.PI) / 180, displacement: [right, -down - half * (shape?.drop ?? 0)] };
  if (picture) return new Icon({ ...placed, src: picture.url, opacity: picture.opacity });
  const painted = { ...placed, fill: fillOf(layer), stroke: strokeOf(layer) };
  if (!shape) return new Circle({ ...painted, radius: half });
  return new RegularShape({
    ...painted,
    points: shape.points,
    angle: shape.angle,
    radius: half * (shape.radius ?? 1),
    radius2: shape.inner === undefined ? undefined : half * shape.inner,
  });
}

/** The lowest first. */
export function stylesOf(symbol: MapSymbol): Style[] {
  // A symbol that the page made up draws any kind of shape.
  if (!symbol.layers) return [new Style({ image: markerOf(symbol), fill: fillOf(symbol), stroke: strokeOf(symbol) })];
  return symbol.layers.map((layer) =>
    layer.kind === 'marker'
      ? new Style({ image: markerOf(layer) })
      : new Style({ fill: fillOf(layer), stroke: strokeOf(layer) }),
  );
}
