import type { VNode } from 'preact';
import type { LayerView } from '../../../src/http/map/project-view.ts';
import type { MapSymbol } from '../../../src/projects/symbology.ts';
import { classesOf, type LegendClass } from '../map/symbols.ts';
import { say } from '../words.ts';

const CIRCLE = 'M4 9a5 5 0 1 0 10 0a5 5 0 1 0-10 0';
const MARKER_OUTLINES: Record<string, string> = {
  square: 'M4 4h10v10H4z',
  triangle: 'M9 3l6 11H3z',
  diamond: 'M9 2l7 7-7 7-7-7z',
};

function outlineOf({ kind, shape = '' }: MapSymbol): string {
  if (kind === 'line') return 'M2 13L16 5';
  if (kind === 'fill') return 'M2 3h14v12H2z';
  return MARKER_OUTLINES[shape] ?? CIRCLE;
}

export function Swatch({ symbol }: { symbol: MapSymbol }): VNode {
  const { kind, fill = 'none', stroke = 'none', strokeWidth = 1 } = symbol;
  const isLine = kind === 'line';
  return (
    <svg class="swatch" viewBox="0 0 18 18" aria-hidden="true">
      <path
        d={outlineOf(symbol)}
        fill={isLine ? 'none' : fill}
        stroke={stroke}
        stroke-width={Math.min(strokeWidth, isLine ? 4 : 1.5)}
      />
    </svg>
  );
}

export function legendClassesOf(layer: LayerView): LegendClass[] {
  return layer.source.kind === 'postgres' && layer.geometry !== 'none' && !layer.hasLegendPicture
    ? classesOf(layer)
    : [];
}

export function Legend({ layer }: { layer: LayerView }): VNode | null {
  const classes = legendClassesOf(layer).filter(({ label, visible }) => label && visible);
  if (classes.length === 0) return null;
  return (
    <ul class="legend">
      {classes.map(({ symbol, label }) => (
        <li>
          <Swatch symbol={symbol} />
          {label}
        </li>
      ))}
    </ul>
  );
}

/** QGIS Server draws it at twice its size. */
export function LegendPicture({ url, layer }: { url: string; layer: LayerView }): VNode {
  return (
    <div class="legend">
      <img srcset={`${url} 2x`} src={url} loading="lazy" alt={say('page.legendOf', { layer: layer.title })} />
    </div>
  );
}
