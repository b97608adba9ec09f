import type { Reader } from '../messages/language.ts';
import { render } from '../messages/render.ts';
import type { Layer } from '../projects/project.ts';
import type { LabelStyle } from '../projects/symbology.ts';
import { publishedDrawing } from './published.ts';
import { activeRules, type RuleView, scaleStepsOf } from './rules.ts';

/** What the page needs to draw a layer, besides its symbology. It holds no expression. */
export interface DrawingView {
  /** They come before the symbology. Each feature's `look` says which of them draw it. */
  rules?: RuleView[];
  scaleSteps: number[];
  labels?: LabelStyle;
  /** Sentences on what is drawn otherwise than in QGIS. */
  approximations: string[];
}

export function drawingView(layer: Layer, reader: Reader): DrawingView {
  const { rules, labels, approximations } = publishedDrawing(layer);
  return {
    rules:
      rules &&
      activeRules(rules).map(({ rule: { label, isElse, symbol }, depth }) => ({ label, isElse, depth, symbol })),
    scaleSteps: scaleStepsOf(rules ?? []),
    labels: labels?.style,
    approximations: approximations.map((sentence) => render(sentence, reader)),
  };
}
