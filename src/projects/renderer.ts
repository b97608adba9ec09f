import { all, first, type XmlElement } from '../common/xml.ts';
import type { MapSymbol, Symbology } from './symbology.ts';

type Options = Record<string, string | undefined>;

const PIXELS_PER_UNIT: Record<string, number> = { MM: 96 / 25.4, Point: 96 / 72, Pixel: 1, Inch: 96 };
const DASHES: Record<string, number[]> = { dash: [4, 2], dot: [1, 2], 'dash dot': [4, 2, 1, 2] };

/** QGIS wrote `<prop k v>` before 3.26, and writes `<Option name value>` since. */
function optionsOf(layer: XmlElement): Options {
  return Object.fromEntries([
    ...all(layer, 'prop').map(({ attributes }) => [attributes.k, attributes.v]),
    ...all(layer, 'Option/Option').map(({ attributes }) => [attributes.name, attributes.value]),
  ]);
}

function colour(text: string | undefined, opacity: number): string | undefined {
  const [, red, green, blue, alpha = '255'] = /^(\d+),(\d+),(\d+)(?:,(\d+))?/.exec(text ?? '') ?? [];
  return red && `rgba(${red},${green},${blue},${Number(((Number(alpha) / 255) * opacity).toFixed(3))})`;
}

function pixels(options: Options, key: string, fallback: number): number {
  const size = Number(options[key]) * (PIXELS_PER_UNIT[options[`${key}_unit`] ?? 'MM'] ?? Number.NaN);
  return size > 0 ? Number(size.toFixed(2)) : fallback;
}

function strokeOf(options: Options, prefix: 'line' | 'outline', opacity: number): Partial<MapSymbol> {
  const style = options[`${prefix}_style`] ?? 'solid';
  const stroke = colour(options[`${prefix}_color`], opacity);
  if (style === 'no' || !stroke) return {};
  const strokeWidth = pixels(options, `${prefix}_width`, 1);
  return { stroke, strokeWidth, dash: DASHES[style]?.map((length) => length * strokeWidth) };
}

/** Flattens a symbol's layers, the upper over the lower, into one fill and one stroke. */
function readSymbol(symbol: XmlElement | undefined): MapSymbol | undefined {
  const kind = symbol?.attributes.type;
  if (kind !== 'marker' && kind !== 'line' && kind !== 'fill') return undefined;
  const opacity = Number(symbol?.attributes.alpha ?? 1);
  const flat: MapSymbol = { kind };
  for (const layer of all(symbol, 'layer').filter(({ attributes }) => attributes.enabled !== '0')) {
    const options = optionsOf(layer);
    Object.assign(flat, strokeOf(options, options.line_color ? 'line' : 'outline', opacity));
    if (kind !== 'line' && options.style !== 'no') {
      const isPattern = (options.style ?? 'solid') !== 'solid';
      // A picture is drawn over a marker's body, which keeps its own colour.
      const isOverlay = flat.fill !== undefined && layer.attributes.class === 'SvgMarker';
      if (!isOverlay) flat.fill = colour(options.color, isPattern ? opacity / 3 : opacity) ?? flat.fill;
    }
    if (kind === 'marker') {
      flat.size = Math.max(flat.size ?? 0, pixels(options, 'size', 8));
      if (layer.attributes.class === 'SimpleMarker') flat.shape ??= options.name;
    }
  }
  return flat.fill || flat.stroke ? flat : undefined;
}

function categoryValues(category: XmlElement): (string | null)[] | undefined {
  const listed = all(category, 'val').map(({ attributes }) => attributes.value ?? null);
  if (listed.length > 0) return listed;
  const { value, type } = category.attributes;
  return value && type !== 'NULL' ? [value] : undefined;
}

export function readSymbology(renderer: XmlElement | undefined): Symbology | undefined {
  if (!renderer) return undefined;
  const { type, attr = '' } = renderer.attributes;
  const embedded = first(renderer, 'renderer-v2');
  if (embedded) {
    const inner = readSymbology(embedded);
    // An inverted polygon's fill lies outside it, so only its outline is true.
    if (type !== 'invertedPolygonRenderer' || inner?.kind !== 'single') return inner;
    return {
      kind: 'single',
      symbol: { ...inner.symbol, fill: undefined, stroke: inner.symbol.stroke ?? 'rgba(60,60,60,1)' },
    };
  }
  const symbols = all(renderer, 'symbols/symbol');
  const field = attr.replace(/^"(.*)"$/, '$1');
  const classes = (path: string) =>
    all(renderer, path).flatMap((element) => {
      const { symbol: name, label = '', render } = element.attributes;
      const symbol = readSymbol(symbols.find(({ attributes }) => attributes.name === name));
      return symbol ? [{ element, drawn: { label, visible: render !== 'false', symbol } }] : [];
    });
  if (type === 'categorizedSymbol') {
    const categories = classes('categories/category').map(({ element, drawn }) => ({
      values: categoryValues(element),
      ...drawn,
    }));
    if (categories.length > 0) return { kind: 'categorised', field, categories };
  }
  if (type === 'graduatedSymbol') {
    const ranges = classes('ranges/range').map(({ element: { attributes }, drawn }) => ({
      lower: Number(attributes.lower),
      upper: Number(attributes.upper),
      ...drawn,
    }));
    if (ranges.length > 0) return { kind: 'graduated', field, ranges };
  }
  const symbol = readSymbol(symbols[0]);
  return symbol && { kind: 'single', symbol };
}
