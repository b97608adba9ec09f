import { asArray } from 'ol/color.js';
import type { FlatStyle } from 'ol/style/flat.js';
import { Circle, Fill, Style as OlStyle, Stroke } from 'ol/style.js';

type Style = Record<string, unknown>;

const BLUE = '#2563eb';
const SHAPES: Record<string, { points: number; angle?: number; inner?: number }> = {
  square: { points: 4, angle: Math.PI / 4 },
  diamond: { points: 4 },
  triangle: { points: 3 },
  pentagon: { points: 5 },
  hexagon: { points: 6 },
  star: { points: 5, inner: 0.45 },
  cross: { points: 4, inner: 0.2 },
  x: { points: 4, angle: Math.PI / 4, inner: 0.2 },
};

export function markerStyle(shape: string | undefined, radius: number, paint: Style): Style {
  const regular = SHAPES[shape ?? ''];
  const kind = regular ? 'shape' : 'circle';
  const outline = regular && {
    points: regular.points,
    angle: regular.angle ?? 0,
    radius2: regular.inner && radius * regular.inner,
  };
  const given = Object.entries({ radius, ...outline, ...paint }).filter(([, value]) => value !== undefined);
  return Object.fromEntries(given.map(([key, value]) => [`${kind}-${key}`, value]));
}

/** Real files hold names such as `lightred`, which are not colours. */
function colour(value: unknown, opacity: unknown = 1): number[] {
  const [red = 0, green = 0, blue = 0, alpha = 1] = asArray(
    typeof value === 'string' && CSS.supports('color', value) ? value : BLUE,
  );
  return [red, green, blue, alpha * Number(opacity)];
}

function fromOpenLayers2(style: Style): Style {
  const fill = style.fill === false ? {} : { 'fill-color': colour(style.fillColor, style.fillOpacity ?? 0.4) };
  const stroke =
    style.stroke === false
      ? {}
      : {
          'stroke-color': colour(style.strokeColor, style.strokeOpacity),
          'stroke-width': Number(style.strokeWidth ?? 1),
        };
  return {
    ...fill,
    ...stroke,
    ...markerStyle(style.graphicName as string, Number(style.pointRadius ?? 6), { ...fill, ...stroke }),
  };
}

export function plainStyle(main: string, strength = 0.2): FlatStyle {
  const marker = markerStyle('circle', 7, { 'fill-color': main, 'stroke-color': 'white', 'stroke-width': 2 });
  return { 'fill-color': colour(main, strength), 'stroke-color': main, 'stroke-width': 2.5, ...marker };
}

/** For a row that breaks a check. */
export function problemStyle(severity: 'error' | 'warning'): OlStyle[] {
  const rgb = severity === 'error' ? '220,38,38' : '217,150,6';
  const fillOf = (opacity: number): Fill => new Fill({ color: `rgba(${rgb},${opacity})` });
  const halo = new Circle({ radius: 15, fill: fillOf(0.22) });
  const dot = new Circle({ radius: 7, fill: fillOf(1), stroke: new Stroke({ color: 'white', width: 2 }) });
  const stroke = new Stroke({ color: `rgb(${rgb})`, width: 2.5 });
  return [new OlStyle({ image: halo }), new OlStyle({ image: dot, fill: fillOf(0.35), stroke })];
}

/** An action's style of either dialect. What it leaves out keeps a default, so that no result is invisible. */
export function flatStyleOf(style: Style = {}): FlatStyle {
  const keys = Object.keys(style);
  if (keys.length > 0 && !keys.some((key) => key.includes('-'))) return fromOpenLayers2(style);
  const own = Object.entries(style).map(([key, value]) => [
    key,
    key.endsWith('-color') && typeof value === 'string'
      ? colour(value, style[key.replace(/color$/, 'opacity')])
      : value,
  ]);
  const isCovered = (key: string): boolean =>
    keys.some((given) => (key.startsWith('circle') ? /^(circle|shape|icon)-/ : /^(fill|stroke)-/).test(given));
  return Object.fromEntries([...Object.entries(plainStyle(BLUE)).filter(([key]) => !isCovered(key)), ...own]);
}
