import { phrase } from '../../messages/phrase.ts';
import { longestRow, pastLimit, type ReadLimits } from '../table.ts';

/** Cuts the members of `features` out of a JSON text as it streams by, and keeps what stands around them. */
export class FeatureCutter {
  /** The text without the features. */
  frame = '';
  readonly #limits: ReadLimits;
  #feature = '';
  #depth = 0;
  #inString = false;
  #escaped = false;
  #inFeatures = false;

  constructor(limits: ReadLimits) {
    this.#limits = limits;
  }

  write(text: string): string[] {
    const features: string[] = [];
    let start = 0;
    const keep = (end: number): void => {
      if (this.#inFeatures) this.#feature += text.slice(start, end);
      else this.frame += text.slice(start, end);
      start = end;
    };
    for (let at = 0; at < text.length; at++) {
      const char = text[at];
      if (this.#inString) {
        this.#inString = this.#escaped || char !== '"';
        this.#escaped = !this.#escaped && char === '\\';
      } else if (char === '"') this.#inString = true;
      else if (char === '{' || char === '[') {
        if (++this.#depth > this.#limits.nesting) throw pastLimit(phrase('geojson.tooDeep'), this.#limits, 'nesting');
        if (this.#depth !== 2 || char !== '[') continue;
        keep(at + 1);
        this.#inFeatures = /"features"\s*:\s*\[$/.test(this.frame.slice(-200));
      } else if (char === '}' || char === ']' || char === ',') {
        if (this.#inFeatures && this.#depth === 2) {
          keep(at);
          if (this.#feature.trim()) features.push(this.#feature);
          this.#feature = '';
          if (char === ',') start++;
          else this.#inFeatures = false;
        }
        if (char !== ',') this.#depth--;
      }
    }
    keep(text.length);
    if (Math.max(this.#feature.length, this.frame.length) > longestRow(this.#limits)) {
      throw pastLimit(phrase('geojson.featureTooLarge'), this.#limits, 'cell_bytes');
    }
    return features;
  }
}
