import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import type { LayerView } from '../../../src/http/map/project-view.ts';
import type { MapSymbol } from '../../../src/projects/symbology.ts';
import type { ProjectApi } from '../../api/project-api.ts';
import { classesOf } from '../map/symbols.ts';
import { say } from '../words.ts';
import { Swatch } from './swatch.tsx';

interface LegendEntry {
  label: string;
  /** A rule that only groups others has none. */
  symbol?: MapSymbol;
  depth: number;
}

function entriesOf(layer: LayerView): LegendEntry[] {
  const { source, geometry, drawing } = layer;
  if ((source.kind !== 'postgres' && source.kind !== 'file') || geometry === 'none') return [];
  if (!drawing.rules) return classesOf(layer).flatMap((one) => (one.visible ? [{ ...one, depth: 0 }] : []));
  return drawing.rules
    .map((rule) => ({ ...rule, label: rule.label || (rule.isElse ? say('page.other') : '') }))
    .filter(({ label, symbol }) => label || symbol);
}

/** The symbol of a layer that has only one. It stands beside the layer's name, in place of a legend. */
export function soleSymbolOf(layer: LayerView): MapSymbol | undefined {
  if (layer.hasLegendPicture && layer.drawing.approximations.length > 0) return undefined;
  const [first, second] = entriesOf(layer);
  return first && !second && !first.label ? first.symbol : undefined;
}

/** QGIS Server's picture where it draws the layer, and our own list otherwise or if that fails. */
export function Legend({ layer, api }: { layer: LayerView; api: ProjectApi }): VNode | null {
  const hasFailed = useSignal(false);
  if (soleSymbolOf(layer)) return null;
  if (layer.hasLegendPicture && !hasFailed.value) {
    const onError = (): void => {
      hasFailed.value = true;
    };
    const alt = say('page.legendOf', { layer: layer.title });
    // It is drawn at twice its size. A `src` beside `srcset` would count as the picture for plain screens.
    return (
      <div class="legend">
        <img srcset={`${api.legendUrl(layer.id)} 2x`} loading="lazy" alt={alt} onError={onError} />
      </div>
    );
  }
  const entries = entriesOf(layer);
  if (entries.length === 0) return null;
  return (
    <ul class="legend">
      {entries.map(({ symbol, label, depth }) => (
        <li style={{ marginLeft: `${depth}em` }}>
          {symbol && <Swatch symbol={symbol} />}
          {label}
        </li>
      ))}
    </ul>
  );
}

/** What the page draws otherwise than QGIS. `found` is what the server told with the features. */
export function Approximations({ layer, found = [] }: { layer: LayerView; found?: string[] }): VNode | null {
  const sentences = [...new Set([...layer.drawing.approximations, ...found])];
  if (layer.isDrawnByQgis || layer.source.kind === 'unsupported' || sentences.length === 0) return null;
  return (
    <section class="approximations">
      <h3>{say('page.approximated')}</h3>
      <ul class="muted">
        {sentences.map((sentence) => (
          <li>{sentence}</li>
        ))}
      </ul>
    </section>
  );
}
