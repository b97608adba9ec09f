import { phrase } from '../../messages/phrase.ts';
import { longestRow, pastLimit, type ReadLimits } from '../table.ts';

const QUOTE = 0x22;
const COMMA = 0x2c;
const OPEN_BRACKET = 0x5b;
const BACKSLASH = 0x5c;
const CLOSE_BRACKET = 0x5d;
const OPEN_BRACE = 0x7b;
const CLOSE_BRACE = 0x7d;

/** Gives the end of a whole feature that starts there, if it knows that quickly. */
type EndOfKnown = (text: string, start: number) => number | undefined;

/** Cuts the members of `features` out of a JSON text as it streams by, and keeps what stands around them. */
export class FeatureCutter {
  /** The text without the features. */
  frame = '';
  readonly #limits: ReadLimits;
  readonly #endOfKnown?: EndOfKnown;
  #feature = '';
  #depth = 0;
  #inString = false;
  #escaped = false;
  #inFeatures = false;

  constructor(limits: ReadLimits, endOfKnown?: EndOfKnown) {
    this.#limits = limits;
    this.#endOfKnown = endOfKnown;
  }

  write(text: string): string[] {
    const features: string[] = [];
    let start = 0;
    const keep = (end: number): void => {
      if (this.#inFeatures) this.#feature += text.slice(start, end);
      else this.frame += text.slice(start, end);
      start = end;
    };
    for (let at = this.#inString ? this.#endOfString(text, 0) + 1 : 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === QUOTE) {
        at = this.#endOfString(text, at + 1);
      } else if (code === OPEN_BRACE || code === OPEN_BRACKET) {
        const end = this.#inFeatures && this.#depth === 2 ? this.#endOfKnown?.(text, at) : undefined;
        if (end) {
          at = end - 1;
          continue;
        }
        if (++this.#depth > this.#limits.nesting) throw pastLimit(phrase('geojson.tooDeep'), this.#limits, 'nesting');
        if (this.#depth !== 2 || code !== OPEN_BRACKET) continue;
        keep(at + 1);
        this.#inFeatures = /"features"\s*:\s*\[$/.test(this.frame.slice(-200));
      } else if (code === CLOSE_BRACE || code === CLOSE_BRACKET || code === COMMA) {
        if (this.#inFeatures && this.#depth === 2) {
          keep(at);
          if (this.#feature.trim()) features.push(this.#feature);
          this.#feature = '';
          if (code === COMMA) start++;
          else this.#inFeatures = false;
        }
        if (code !== COMMA) this.#depth--;
      }
    }
    keep(text.length);
    if (Math.max(this.#feature.length, this.frame.length) > longestRow(this.#limits)) {
      throw pastLimit(phrase('geojson.featureTooLarge'), this.#limits, 'cell_bytes');
    }
    return features;
  }

  /** The place of the quote that ends a string, or the text's length if the string goes on in the next piece. */
  #endOfString(text: string, start: number): number {
    let at = this.#escaped ? start + 1 : start;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === QUOTE) break;
      if (code === BACKSLASH) at++;
    }
    this.#inString = at >= text.length;
    this.#escaped = at > text.length;
    return Math.min(at, text.length);
  }
}
