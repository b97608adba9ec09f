import { CATALOGUE } from './catalogue.ts';
import { ENGLISH_READER } from './language.ts';
import type { Wording } from './phrase.ts';
import { createRenderer, type Render } from './renderer.ts';

export const render: Render = createRenderer(CATALOGUE);

/** For logs, and for the `message` of an error. */
export function inEnglish(wording: Wording): string {
  return render(wording, ENGLISH_READER);
}
