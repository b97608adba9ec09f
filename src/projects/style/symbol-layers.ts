import { all, first, type XmlElement } from '../../common/xml.ts';
import { phrase } from '../../messages/phrase.ts';
import type { SymbolLayer } from '../symbology.ts';
import { colour, inPixels, type Options, optionsOf, pixels, type StyleReading } from './reading.ts';
import { svgPicture } from './svg.ts';

interface Source {
  element: XmlElement;
  options: Options;
  opacity: number;
  reading: StyleReading;
}

/** In line widths. */
const DASHES: Record<string, number[]> = {
  dash: [4, 2],
  dot: [1, 2],
  'dash dot': [4, 2, 1, 2],
  'dash dot dot': [4, 2, 1, 2, 1, 2],
};
const CAPS: Record<string, SymbolLayer['cap']> = { flat: 'butt', square: 'square', round: 'round' };
const JOINS: Record<string, SymbolLayer['join']> = { bevel: 'bevel', miter: 'miter', round: 'round' };
/** The angles of the lines of Qt's brushes, which repeat every eight pixels. */
const BRUSH_ANGLES: Record<string, number[]> = {
  horizontal: [0],
  vertical: [90],
  cross: [0, 90],
  b_diagonal: [45],
  f_diagonal: [135],
  diagonal_x: [45, 135],
};
const BRUSH_PIXELS = 8;
const OPEN_SHAPES = ['cross', 'cross2', 'x', 'line'];
const CLOSED_SHAPES = ['circle', 'square', 'rectangle', 'diamond', 'triangle', 'equilateral_triangle', 'star'];
const DRAWN_SHAPES = [...OPEN_SHAPES, ...CLOSED_SHAPES, 'regular_star', 'pentagon', 'hexagon', 'octagon'];
const GREY = '128,128,128';

export function enabledLayersOf(symbol: XmlElement | undefined): XmlElement[] {
  return all(symbol, 'layer').filter(({ attributes }) => attributes.enabled !== '0');
}

export function strokeOf(options: Options, prefix: 'line' | 'outline', opacity: number): Partial<SymbolLayer> {
  const style = options[`${prefix}_style`] ?? 'solid';
  const stroke = colour(options[`${prefix}_color`], opacity);
  if (style === 'no' || !stroke) return {};
  const strokeWidth = pixels(options, `${prefix}_width`, 1);
  return { stroke, strokeWidth, dash: DASHES[style]?.map((length) => length * strokeWidth) };
}

function outlineOf({ options, opacity }: Source): Partial<SymbolLayer> {
  return { ...strokeOf(options, 'outline', opacity), join: JOINS[options.joinstyle ?? ''] };
}

function checkOffset({ options, reading }: Source): void {
  if (/[1-9]/.test(options.offset ?? '')) reading.approximate(phrase('drawing.offset'));
}

function simpleLine(source: Source): SymbolLayer[] {
  const { options, opacity } = source;
  checkOffset(source);
  const line: SymbolLayer = {
    kind: 'line',
    ...strokeOf(options, 'line', opacity),
    cap: CAPS[options.capstyle ?? ''],
    join: JOINS[options.joinstyle ?? ''],
  };
  if (options.use_custom_dash === '1') {
    line.dash = options.customdash?.split(';').map((length) => inPixels(length, options.customdash_unit));
  }
  return [line];
}

function simpleFill(source: Source): SymbolLayer[] {
  const { options, opacity, reading } = source;
  const { style = 'solid', color } = options;
  checkOffset(source);
  const outline: SymbolLayer = { kind: 'fill', ...outlineOf(source) };
  const fill = colour(color, opacity);
  if (style === 'no' || !fill) return [outline];
  if (style === 'solid') return [{ ...outline, fill }];
  const angles = BRUSH_ANGLES[style];
  if (!angles) {
    reading.approximate(phrase('drawing.symbolLayer', { type: style }));
    return [{ ...outline, fill: colour(color, opacity / 3) }];
  }
  const hatches = angles.map((angle): SymbolLayer => {
    const width = angle % 90 === 0 ? 1 : Math.SQRT1_2;
    return { kind: 'fill', hatch: { colour: fill, width, spacing: BRUSH_PIXELS * width, angle } };
  });
  return [...hatches, outline];
}

function linePatternFill({ element, options, opacity, reading }: Source): SymbolLayer[] {
  const spacing = pixels(options, 'distance', BRUSH_PIXELS);
  const angle = Number(options.angle) || 0;
  const lines = readSymbolLayers(first(element, 'symbol'), 'line', reading, opacity);
  if (lines.some(({ dash }) => dash)) reading.approximate(phrase('drawing.symbolLayer', { type: 'LinePatternFill' }));
  return lines.flatMap(({ stroke, strokeWidth: width = 1 }) =>
    stroke ? [{ kind: 'fill', hatch: { colour: stroke, width, spacing, angle } }] : [],
  );
}

function placedMarker({ options }: Source): SymbolLayer {
  const size = pixels(options, 'size', 8);
  const [right = 0, down = 0] = options.offset?.split(',').map((length) => inPixels(length, options.offset_unit)) ?? [];
  // An anchor is 0, 1 or 2: the start, the middle or the end.
  const shift = (anchor = '1'): number => ((1 - Number(anchor)) * size) / 2;
  return {
    kind: 'marker',
    size,
    angle: Number(options.angle) || 0,
    offset: [right + shift(options.horizontal_anchor_point), down + shift(options.vertical_anchor_point)],
  };
}

function simpleMarker(source: Source): SymbolLayer[] {
  const { options, opacity, reading } = source;
  const shape = options.name ?? 'circle';
  if (!DRAWN_SHAPES.includes(shape)) reading.approximate(phrase('drawing.shape', { shape }));
  return [{ ...placedMarker(source), ...outlineOf(source), shape, fill: colour(options.color, opacity) }];
}

function svgMarker(source: Source): SymbolLayer[] {
  const { options, opacity, reading } = source;
  const marker = placedMarker(source);
  const url = svgPicture(options, marker.size as number, reading);
  if (url) return [{ ...marker, picture: { url, opacity } }];
  return [{ ...marker, size: Math.min(marker.size as number, 12), fill: colour(options.color ?? GREY, opacity) }];
}

const READERS: Record<string, (source: Source) => SymbolLayer[]> = {
  SimpleMarker: simpleMarker,
  SvgMarker: svgMarker,
  SimpleLine: simpleLine,
  SimpleFill: simpleFill,
  LinePatternFill: linePatternFill,
};

/** Any other kind of symbol layer becomes a plain one of its colour. */
function plainLayer(source: Source, kind: SymbolLayer['kind']): SymbolLayer[] {
  const { element, options, opacity, reading } = source;
  const type = element.attributes.class ?? '?';
  reading.approximate(phrase('drawing.symbolLayer', { type }));
  const [inner] = enabledLayersOf(first(element, 'symbol')).map(optionsOf);
  const color = inner?.color ?? inner?.line_color ?? options.color ?? options.line_color ?? GREY;
  if (kind === 'marker') return [{ ...placedMarker(source), fill: colour(color, opacity) }];
  if (kind === 'line' || type.endsWith('Line')) return [{ kind: 'line', stroke: colour(color, opacity) }];
  // A pattern must not cover the layers below it.
  const isOpaque = type === 'GradientFill' || type === 'ShapeburstFill';
  return [{ kind, fill: colour(color, isOpaque ? opacity : opacity / 3) }];
}

/** The lowest first. */
export function readSymbolLayers(
  symbol: XmlElement | undefined,
  kind: SymbolLayer['kind'],
  reading: StyleReading,
  outerOpacity = 1,
): SymbolLayer[] {
  const opacity = outerOpacity * Number(symbol?.attributes.alpha ?? 1);
  reading.checkOverrides(first(symbol, 'data_defined_properties'));
  return enabledLayersOf(symbol).flatMap((element) => {
    const options = optionsOf(element);
    for (const key of ['size', 'line_width', 'outline_width', 'distance']) {
      if (Number(options[key]) > 0) reading.checkUnit(options[`${key}_unit`]);
    }
    reading.checkOverrides(first(element, 'data_defined_properties'));
    if (first(element, 'effect')?.attributes.enabled === '1') reading.approximate(phrase('drawing.effects'));
    const source = { element, options, opacity, reading };
    return READERS[element.attributes.class ?? '']?.(source) ?? plainLayer(source, kind);
  });
}
