import type { Phrase } from '../messages/phrase.ts';

/** How one feature is drawn. */
export interface Look {
  /**
   * For each band of scales between the layer's `scaleSteps`, the places in its `rules` of those that draw the feature.
   * Absent when the feature gets a plain symbol.
   */
  rules?: number[][];
  label?: string;
}

export interface Painter {
  /** A text about the scope's row. Absent for a layer without rules and labels. */
  sql?: string;
  /** Reads that text. */
  lookOf(text: string): Look;
  /** The reason is only for editors: it may name what a visitor may not see. */
  leftOut: { message: Phrase; reason?: Phrase }[];
}
