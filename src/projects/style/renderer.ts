import { all, first, type XmlElement } from '../../common/xml.ts';
import { phrase } from '../../messages/phrase.ts';
import type { Drawing, Rule, Symbology } from '../symbology.ts';
import { readLabels } from './labels.ts';
import type { StyleReading } from './reading.ts';
import { classRules, readRules } from './rules.ts';
import { readSymbol } from './symbol.ts';

const DRAWN_RENDERERS = ['singleSymbol', 'categorizedSymbol', 'graduatedSymbol', 'RuleRenderer', 'nullSymbol'];

function categoryValues(category: XmlElement): (string | null)[] | undefined {
  const listed = all(category, 'val').map(({ attributes }) => attributes.value ?? null);
  if (listed.length > 0) return listed;
  const { value, type } = category.attributes;
  return value && type !== 'NULL' ? [value] : undefined;
}

function readSymbology(renderer: XmlElement, reading: StyleReading): Symbology | undefined {
  const { type, attr = '' } = renderer.attributes;
  const symbols = all(renderer, 'symbols/symbol');
  const field = attr.replace(/^"([^"]*)"$/, '$1');
  const classes = (path: string) =>
    all(renderer, path).flatMap((element) => {
      const { symbol: name, label = '', render } = element.attributes;
      const symbol = readSymbol(
        symbols.find(({ attributes }) => attributes.name === name),
        reading,
      );
      return symbol ? [{ element, drawn: { label, visible: render !== 'false', symbol } }] : [];
    });
  if (type === 'categorizedSymbol') {
    const categories = classes('categories/category').map(({ element, drawn }) => ({
      values: categoryValues(element),
      ...drawn,
    }));
    if (categories.length > 0) return { kind: 'categorised', field, categories };
  }
  if (type === 'graduatedSymbol') {
    const ranges = classes('ranges/range').map(({ element: { attributes }, drawn }) => ({
      lower: Number(attributes.lower),
      upper: Number(attributes.upper),
      ...drawn,
    }));
    if (ranges.length > 0) return { kind: 'graduated', field, ranges };
  }
  const symbol = readSymbol(symbols[0], reading);
  return symbol && { kind: 'single', symbol };
}

/** QGIS keeps a field's name and an expression in the same attribute. */
function isFieldName(text: string, fields: string[]): boolean {
  return fields.includes(text) || /^("[^"]*"|[\p{L}\p{N}_ ]*)$/u.test(text);
}

function readRenderer(
  renderer: XmlElement | undefined,
  fields: string[],
  reading: StyleReading,
): { symbology?: Symbology; rules?: Rule[] } {
  if (!renderer) return {};
  const { type = '', attr = '' } = renderer.attributes;
  if (!DRAWN_RENDERERS.includes(type)) reading.approximate(phrase('drawing.renderer', { type }));
  const embedded = first(renderer, 'renderer-v2');
  if (embedded) {
    const inner = readRenderer(embedded, fields, reading);
    if (type !== 'invertedPolygonRenderer' || inner.symbology?.kind !== 'single') return inner;
    // An inverted polygon's fill lies outside it, so only its outline is true.
    const { stroke = 'rgba(60,60,60,1)', strokeWidth, dash } = inner.symbology.symbol;
    return { symbology: { kind: 'single', symbol: { kind: 'fill', stroke, strokeWidth, dash } } };
  }
  if (type === 'nullSymbol') return { rules: [] };
  const symbology = readSymbology(renderer, reading);
  if (type === 'RuleRenderer') return { symbology, rules: readRules(renderer, reading) };
  return { symbology, rules: symbology && !isFieldName(attr, fields) ? classRules(symbology, attr) : undefined };
}

/** How a `maplayer` is drawn. */
export function readStyle(layer: XmlElement, reading: StyleReading): { symbology?: Symbology; drawing: Drawing } {
  const fields = all(layer, 'aliases/alias').map(({ attributes }) => attributes.field ?? '');
  const { symbology, rules } = readRenderer(first(layer, 'renderer-v2'), fields, reading);
  const labels = readLabels(layer, reading);
  const diagrams = layer.children.flatMap((child) => all(child, 'DiagramCategory'));
  if (diagrams.some(({ attributes }) => attributes.enabled === '1')) reading.approximate(phrase('drawing.diagrams'));
  return { symbology, drawing: { rules, labels, approximations: reading.approximations } };
}
