import type { Phrase } from '../messages/phrase.ts';

/** Parallel lines. `angle` is in degrees, against the clock from horizontal. */
export interface Hatch {
  colour: string;
  width: number;
  spacing: number;
  angle: number;
}

/** Colours are CSS `rgba()`, sizes are pixels. */
export interface SymbolLayer {
  kind: 'marker' | 'line' | 'fill';
  fill?: string;
  stroke?: string;
  strokeWidth?: number;
  dash?: number[];
  /** A marker's QGIS shape name, such as `circle`, `square` or `triangle`. */
  shape?: string;
  /** A marker's diameter. */
  size?: number;
  cap?: 'butt' | 'square' | 'round';
  join?: 'bevel' | 'miter' | 'round';
  hatch?: Hatch;
  /** Of a marker, in degrees with the clock. */
  angle?: number;
  /** Of a marker's middle, to the right and down. */
  offset?: [number, number];
  /** An SVG as a `data:` URL. It is only ever shown as an image, in which no script runs. */
  picture?: { url: string; opacity: number };
}

/** Its own members sum it up as one fill and one stroke. */
export interface MapSymbol extends SymbolLayer {
  /** The lowest first. */
  layers?: SymbolLayer[];
}

/** Scale denominators. */
export interface ScaleRange {
  min?: number;
  max?: number;
}

export interface Rule {
  label: string;
  /** A QGIS expression. Without one, the rule takes every feature. */
  filter?: string;
  /** It takes the features that the rules beside it leave. */
  isElse: boolean;
  isActive: boolean;
  scales?: ScaleRange;
  symbol?: MapSymbol;
  children: Rule[];
}

export interface LabelStyle {
  /** As in CSS. */
  font: string;
  colour: string;
  buffer?: { colour: string; width: number };
  placement: 'over' | 'beside' | 'alongLine';
  /** Which side of its point the label takes: -1, 0 or 1, to the right and down. */
  side: [number, number];
  offset: [number, number];
  scales?: ScaleRange;
}

/** What a layer's style holds beyond its `Symbology`. */
export interface Drawing {
  /** They come before the symbology. Classes by an expression are rules too. */
  rules?: Rule[];
  labels?: { expression: string; style: LabelStyle };
  /** Whole sentences on what the page draws otherwise than QGIS. */
  approximations: Phrase[];
}

export type Symbology =
  | { kind: 'single'; symbol: MapSymbol }
  | {
      kind: 'categorised';
      field: string;
      /** A category without `values` takes every value that no other names. */
      categories: { values?: (string | null)[]; label: string; visible: boolean; symbol: MapSymbol }[];
    }
  | {
      kind: 'graduated';
      field: string;
      ranges: { lower: number; upper: number; label: string; visible: boolean; symbol: MapSymbol }[];
    };
