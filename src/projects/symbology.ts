/** Colours are CSS `rgba()`, sizes are pixels. */
export interface MapSymbol {
  kind: 'marker' | 'line' | 'fill';
  fill?: string;
  stroke?: string;
  strokeWidth?: number;
  dash?: number[];
  /** A marker's QGIS shape name, such as `circle`, `square` or `triangle`. */
  shape?: string;
  /** A marker's diameter. */
  size?: number;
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
