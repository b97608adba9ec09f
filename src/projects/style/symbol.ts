import type { XmlElement } from '../../common/xml.ts';
import type { MapSymbol } from '../symbology.ts';
import { colour, optionsOf, pixels, type StyleReading } from './reading.ts';
import { enabledLayersOf, readSymbolLayers, strokeOf } from './symbol-layers.ts';

/** Flattens a symbol's layers, the upper over the lower, into one fill and one stroke. */
function summaryOf(symbol: XmlElement, kind: MapSymbol['kind']): MapSymbol {
  const opacity = Number(symbol.attributes.alpha ?? 1);
  const flat: MapSymbol = { kind };
  for (const layer of enabledLayersOf(symbol)) {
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
  return flat;
}

export function readSymbol(symbol: XmlElement | undefined, reading: StyleReading): MapSymbol | undefined {
  const kind = symbol?.attributes.type;
  if (!symbol || (kind !== 'marker' && kind !== 'line' && kind !== 'fill')) return undefined;
  return { ...summaryOf(symbol, kind), layers: readSymbolLayers(symbol, kind, reading) };
}
