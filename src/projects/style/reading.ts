// What the readers of a layer's style share.

import { all, type XmlElement } from '../../common/xml.ts';
import { type Phrase, phrase } from '../../messages/phrase.ts';
import { optionIn, optionText } from '../form/options.ts';
import type { LayerFiles } from '../repository-file.ts';
import type { ScaleRange } from '../symbology.ts';

export type Options = Record<string, string | undefined>;

const PIXELS_PER_UNIT: Record<string, number> = { MM: 96 / 25.4, Point: 96 / 72, Pixel: 1, Inch: 96 };

/** The reading of one layer's style. It gathers what cannot be drawn as in QGIS. */
export class StyleReading {
  readonly files: LayerFiles;
  readonly #approximations = new Map<string, Phrase>();

  constructor(files: LayerFiles) {
    this.files = files;
  }

  get approximations(): Phrase[] {
    return [...this.#approximations.values()];
  }

  approximate(sentence: Phrase): void {
    this.#approximations.set(JSON.stringify(sentence), sentence);
  }

  checkUnit(unit: string | undefined): void {
    if (unit && !PIXELS_PER_UNIT[unit]) this.approximate(phrase('drawing.mapUnits'));
  }

  /** `holder` is the element that lists the settings which an expression or a field overrides. */
  checkOverrides(holder: XmlElement | undefined): void {
    const properties = all(optionIn(holder?.children[0], 'properties'), 'Option');
    for (const property of properties.filter((one) => optionText(one, 'active') === 'true')) {
      this.approximate(phrase('drawing.override', { name: property.attributes.name ?? '' }));
    }
  }
}

/** QGIS wrote `<prop k v>` before 3.26, and writes `<Option name value>` since. */
export function optionsOf(layer: XmlElement): Options {
  return Object.fromEntries([
    ...all(layer, 'prop').map(({ attributes }) => [attributes.k, attributes.v]),
    ...all(layer, 'Option/Option').map(({ attributes }) => [attributes.name, attributes.value]),
  ]);
}

export function colour(text: string | undefined, opacity: number): string | undefined {
  const [, red, green, blue, alpha = '255'] = /^(\d+),(\d+),(\d+)(?:,(\d+))?/.exec(text ?? '') ?? [];
  return red && `rgba(${red},${green},${blue},${Number(((Number(alpha) / 255) * opacity).toFixed(3))})`;
}

/** 0 for a length that is missing or in map units. */
export function inPixels(length: string | undefined, unit = 'MM'): number {
  return Number((Number(length) * (PIXELS_PER_UNIT[unit] ?? 0)).toFixed(2)) || 0;
}

export function pixels(options: Options, key: string, fallback: number): number {
  const size = inPixels(options[key], options[`${key}_unit`]);
  return size > 0 ? size : fallback;
}

/** 0 stands for no limit. */
export function scaleRange(min: string | undefined, max: string | undefined): ScaleRange | undefined {
  const range = { min: Number(min) || undefined, max: Number(max) || undefined };
  return range.min || range.max ? range : undefined;
}
