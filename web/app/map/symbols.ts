import type { FeatureLike } from 'ol/Feature.js';
import type { StyleFunction } from 'ol/style/Style.js';
import type { DrawingView } from '../../../src/drawing/view.ts';
import type { LayerView } from '../../../src/http/map/project-view.ts';
import type { Look } from '../../../src/layers/look.ts';
import type { MapSymbol } from '../../../src/projects/symbology.ts';
import { say } from '../words.ts';
import { stylesOf } from './symbol-styles.ts';

export interface LegendClass {
  label: string;
  symbol: MapSymbol;
  visible: boolean;
  takes(value: unknown): boolean;
}

/** The property under which a feature on the map keeps its `Look`. */
export const LOOK = 'qgs:look';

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

export function classField({ symbology, drawing }: LayerView): string {
  return symbology && !drawing.rules && symbology.kind !== 'single' ? symbology.field : '';
}

export function lookOf(feature: FeatureLike): Look {
  return feature.get(LOOK) ?? {};
}

/** Which of a look's lists of rules holds at this scale. */
export function bandOf({ scaleSteps }: DrawingView, scale: number): number {
  return scaleSteps.filter((step) => step < scale).length;
}

export function layerStyle(layer: LayerView, scaleOf: (resolution: number) => number): StyleFunction {
  const { drawing } = layer;
  // A feature whose class or rule cannot be worked out is still drawn.
  const plain = stylesOf(fallbackSymbol(layer));
  if (drawing.rules) {
    const styles = drawing.rules.map(({ symbol }) => (symbol ? stylesOf(symbol) : []));
    return (feature, resolution) => {
      const places = lookOf(feature).rules?.[bandOf(drawing, scaleOf(resolution))];
      return places?.flatMap((place) => styles[place] ?? []) ?? plain;
    };
  }
  const field = classField(layer);
  const classes = classesOf(layer).map((one) => ({ ...one, styles: stylesOf(one.symbol) }));
  return (feature) => {
    const value = field ? feature.get(field) : null;
    if (value === undefined) return plain;
    const found = classes.find((one) => one.takes(value));
    return found?.visible ? found.styles : undefined;
  };
}
