// How the grid's rows look on the map. They differ by shape as well as by colour. grid.css has the same swatches.
import type Feature from 'ol/Feature.js';
import type LineString from 'ol/geom/LineString.js';
import Point from 'ol/geom/Point.js';
import { Circle, Fill, RegularShape, Stroke, Style } from 'ol/style.js';
import type { RowChange } from '../../import-panel/index.ts';

export interface Look {
  rgb: string;
  shape: 'circle' | 'diamond' | 'square';
  radius: number;
  isHollow?: boolean;
  /** What matters more is drawn on top. */
  zIndex: number;
}

export const LOOKS: Record<RowChange, Look> = {
  invalid: { rgb: '220,38,38', shape: 'circle', radius: 7, zIndex: 6 },
  deleted: { rgb: '134,25,143', shape: 'square', radius: 9, zIndex: 5 },
  missing: { rgb: '134,25,143', shape: 'square', radius: 8, isHollow: true, zIndex: 5 },
  updated: { rgb: '37,99,235', shape: 'diamond', radius: 9, zIndex: 4 },
  inserted: { rgb: '21,128,61', shape: 'circle', radius: 7, zIndex: 3 },
  left_out: { rgb: '123,135,148', shape: 'circle', radius: 5, isHollow: true, zIndex: 1 },
  skipped: { rgb: '123,135,148', shape: 'circle', radius: 5, isHollow: true, zIndex: 1 },
  unchanged: { rgb: '123,135,148', shape: 'circle', radius: 4, zIndex: 0 },
};

const fillOf = (rgb: string, opacity: number): Fill => new Fill({ color: `rgba(${rgb},${opacity})` });
const strokeOf = (rgb: string, width: number, lineDash?: number[]): Stroke =>
  new Stroke({ color: `rgb(${rgb})`, width, lineDash });
const WHITE = '255,255,255';
const AMBER = '217,150,6';

function styleOf({ rgb, shape, radius, isHollow, zIndex }: Look): Style {
  const paint = { radius, fill: fillOf(isHollow ? WHITE : rgb, 1), stroke: strokeOf(isHollow ? rgb : WHITE, 2) };
  const angle = shape === 'square' ? Math.PI / 4 : 0;
  return new Style({
    image: shape === 'circle' ? new Circle(paint) : new RegularShape({ ...paint, points: 4, angle }),
    fill: fillOf(rgb, isHollow ? 0.05 : 0.3),
    stroke: strokeOf(rgb, 2.5, isHollow ? [6, 6] : undefined),
    zIndex,
  });
}

function haloOf(rgb: string, opacity: number): Style {
  return new Style({ image: new Circle({ radius: 14, fill: fillOf(rgb, opacity) }), zIndex: 2 });
}

const made = new Map<string, Style[]>();

export function markStyle(change: RowChange, hasWarning: boolean): Style[] {
  const key = `${change} ${hasWarning}`;
  const known = made.get(key);
  if (known) return known;
  const styles = [styleOf(LOOKS[change])];
  if (change === 'invalid') styles.push(haloOf(LOOKS.invalid.rgb, 0.22));
  else if (hasWarning) styles.push(haloOf(AMBER, 0.45));
  made.set(key, styles);
  return styles;
}

/** A line from a ring where the row is stored. */
export const MOVE_STYLE = [
  new Style({ stroke: strokeOf(WHITE, 5), zIndex: 1 }),
  new Style({ stroke: strokeOf(LOOKS.updated.rgb, 2.5), zIndex: 2 }),
  new Style({
    geometry: (move) => new Point(((move as Feature).getGeometry() as LineString).getFirstCoordinate()),
    image: new Circle({ radius: 4, fill: fillOf(WHITE, 1), stroke: strokeOf(LOOKS.updated.rgb, 2) }),
    zIndex: 3,
  }),
];

/** A dark line with a white edge shows on any map. */
export const SELECTION_STYLE = [strokeOf(WHITE, 6), strokeOf('28,37,48', 2.5)].map(
  (stroke) => new Style({ image: new Circle({ radius: 14, fill: fillOf(WHITE, 0.05), stroke }), stroke }),
);
