import { first, type XmlElement } from '../../common/xml.ts';
import { phrase } from '../../messages/phrase.ts';
import type { Drawing, LabelStyle } from '../symbology.ts';
import { colour, inPixels, type Options, type StyleReading, scaleRange } from './reading.ts';

/** By QGIS's numbers. */
const AROUND_POINT = ['0', '6'];
const OFFSET_FROM_POINT = '1';
const ALONG_LINE = ['2', '3', '7'];
const LINE_FLAGS = { above: 2, below: 4 };
/** On Qt's scale of weights. */
const DEMI_BOLD = 63;
const CASES: Record<string, string> = { 1: 'upper', 2: 'lower' };

function fontOf({ fontItalic, fontWeight, fontSize, fontSizeUnit = 'Point', fontFamily = '' }: Options): string {
  const slant = fontItalic === '1' ? 'italic' : 'normal';
  const weight = Number(fontWeight) >= DEMI_BOLD ? 'bold' : 'normal';
  const family = fontFamily.replace(/[^\p{L}\p{N} -]/gu, '') || 'Open Sans';
  return `${slant} ${weight} ${inPixels(fontSize, fontSizeUnit) || 13}px "${family}", sans-serif`;
}

function bufferOf(buffer: Options): LabelStyle['buffer'] {
  const bufferColour = colour(buffer.bufferColor, Number(buffer.bufferOpacity ?? 1));
  if (buffer.bufferDraw !== '1' || !bufferColour) return undefined;
  return { colour: bufferColour, width: inPixels(buffer.bufferSize, buffer.bufferSizeUnits) || 2 };
}

function placeOf(settings: Options): Pick<LabelStyle, 'placement' | 'side' | 'offset'> {
  const { placement = '0', placementFlags, quadOffset = '4', xOffset, yOffset, offsetUnits } = settings;
  const distance = inPixels(settings.dist, settings.distUnits);
  if (AROUND_POINT.includes(placement)) return { placement: 'beside', side: [1, -1], offset: [distance, -distance] };
  if (placement === OFFSET_FROM_POINT) {
    // The nine quadrants are numbered row by row, from the upper left.
    const quadrant = Number(quadOffset);
    return {
      placement: 'over',
      side: [(quadrant % 3) - 1, Math.floor(quadrant / 3) - 1],
      offset: [inPixels(xOffset, offsetUnits), inPixels(yOffset, offsetUnits)],
    };
  }
  if (!ALONG_LINE.includes(placement)) return { placement: 'over', side: [0, 0], offset: [0, 0] };
  const flags = Number(placementFlags);
  if (flags & LINE_FLAGS.above) return { placement: 'alongLine', side: [0, -1], offset: [0, -distance] };
  if (flags & LINE_FLAGS.below) return { placement: 'alongLine', side: [0, 1], offset: [0, distance] };
  return { placement: 'alongLine', side: [0, 0], offset: [0, 0] };
}

function expressionOf({ fieldName = '', isExpression, capitalization = '' }: Options): string {
  const text = isExpression === '1' ? fieldName : `"${fieldName.replaceAll('"', '""')}"`;
  const changeCase = CASES[capitalization];
  return changeCase ? `${changeCase}(${text}\n)` : text;
}

export function readLabels(layer: XmlElement, reading: StyleReading): Drawing['labels'] {
  const labeling = first(layer, 'labeling');
  if (!labeling || layer.attributes.labelsEnabled === '0') return undefined;
  if (labeling.attributes.type === 'rule-based') reading.approximate(phrase('drawing.labelRules'));
  const settingsAt = (path: string): Options => first(labeling, `settings/${path}`)?.attributes ?? {};
  const text = settingsAt('text-style');
  const rendering = settingsAt('rendering');
  if (!text.fieldName || rendering.drawLabels === '0') return undefined;

  reading.checkUnit(text.fontSizeUnit);
  reading.checkOverrides(first(labeling, 'settings/dd_properties'));
  const hasBackground = settingsAt('text-style/background').shapeDraw === '1';
  if (hasBackground || settingsAt('text-style/shadow').shadowDraw === '1') {
    reading.approximate(phrase('drawing.labelDecoration'));
  }
  const style: LabelStyle = {
    font: fontOf(text),
    colour: colour(text.textColor, Number(text.textOpacity ?? 1)) ?? 'rgba(0,0,0,1)',
    buffer: bufferOf(settingsAt('text-style/text-buffer')),
    ...placeOf(settingsAt('placement')),
    scales: rendering.scaleVisibility === '1' ? scaleRange(rendering.scaleMin, rendering.scaleMax) : undefined,
  };
  return { expression: expressionOf(text), style };
}
