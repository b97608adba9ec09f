import type { FeatureLike } from 'ol/Feature.js';
import { flatStylesToStyleFunction } from 'ol/render/canvas/style.js';
import type { StyleFunction } from 'ol/style/Style.js';
import type { LayerView } from '../../../src/http/map/project-view.ts';
import type { MapSymbol } from '../../../src/projects/symbology.ts';
import { markerStyle } from '../../client/result-style.ts';
import { say } from '../words.ts';

export interface LegendClass {
  label: string;
  symbol: MapSymbol;
  visible: boolean;
  takes(value: unknown): boolean;
}

const FALLBACK_COLOURS = ['37,99,235', '217,119,6', '5,150,105', '190,24,93', '124,58,237', '8,145,178'];

const FALLBACK_KINDS: Partial<Record<LayerView['geometry'], MapSymbol['kind']>> = { line: 'line', point: 'marker' };

function fallbackSymbol({ id, geometry }: LayerView): MapSymbol {
  const hash = [...id].reduce((sum, letter) => sum + letter.charCodeAt(0), 0);
  const colour = FALLBACK_COLOURS[hash % FALLBACK_COLOURS.length];
  const kind = FALLBACK_KINDS[geometry] ?? 'fill';
  return {
    kind,
    fill: `rgba(${colour},${kind === 'marker' ? 0.9 : 0.3})`,
    stroke: `rgb(${colour})`,
    strokeWidth: kind === 'line' ? 2 : 1,
    size: 9,
  };
}

export function classesOf(layer: LayerView): LegendClass[] {
  const { symbology } = layer;
  if (symbology?.kind === 'categorised') {
    const classes = symbology.categories.map(({ values, label, ...drawn }) => ({
      ...drawn,
      label: label || values?.join(', ') || say('page.other'),
      takes: (value: unknown) => !values || values.includes(value === null ? null : String(value)),
      isCatchAll: !values,
    }));
    return classes.sort((one, other) => Number(one.isCatchAll) - Number(other.isCatchAll));
  }
  if (symbology?.kind === 'graduated') {
    return symbology.ranges.map(({ lower, upper, ...drawn }) => ({
      ...drawn,
      takes: (value) => value !== null && Number(value) >= lower && Number(value) <= upper,
    }));
  }
  return [{ label: '', symbol: symbology?.symbol ?? fallbackSymbol(layer), visible: true, takes: () => true }];
}

function styleOf({ kind, fill, stroke, strokeWidth = 1, dash, shape, size = 8 }: MapSymbol): StyleFunction {
  const paint = {
    ...(fill ? { 'fill-color': fill } : {}),
    ...(stroke ? { 'stroke-color': stroke, 'stroke-width': strokeWidth } : {}),
  };
  const radius = (size / 2) * (shape === 'square' ? Math.SQRT2 : 1);
  const lines = kind === 'marker' ? {} : { ...paint, ...(dash ? { 'stroke-line-dash': dash } : {}) };
  return flatStylesToStyleFunction([{ ...lines, ...markerStyle(shape, radius, paint) }]);
}

export function classField({ symbology }: LayerView): string {
  return symbology && symbology.kind !== 'single' ? symbology.field : '';
}

export function layerStyle(layer: LayerView): StyleFunction {
  const field = classField(layer);
  const classes = classesOf(layer).map((one) => ({ ...one, style: styleOf(one.symbol) }));
  // A class that depends on an expression cannot be worked out here, and such features are still drawn.
  const unclassed = styleOf(fallbackSymbol(layer));
  return (feature: FeatureLike, resolution) => {
    const value = field ? feature.get(field) : null;
    if (value === undefined) return unclassed(feature, resolution);
    const found = classes.find((one) => one.takes(value));
    return found?.visible ? found.style(feature, resolution) : undefined;
  };
}
