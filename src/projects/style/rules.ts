import { all, first, type XmlElement } from '../../common/xml.ts';
import type { MapSymbol, Rule, Symbology } from '../symbology.ts';
import { type StyleReading, scaleRange } from './reading.ts';
import { readSymbol } from './symbol.ts';

export function readRules(renderer: XmlElement, reading: StyleReading): Rule[] {
  const symbols = new Map(all(renderer, 'symbols/symbol').map((symbol) => [symbol.attributes.name, symbol]));
  const rulesIn = (parent: XmlElement | undefined): Rule[] =>
    all(parent, 'rule').map((element) => {
      const { label = '', filter = '', symbol, checkstate, scalemindenom, scalemaxdenom } = element.attributes;
      const isElse = filter.trim().toUpperCase() === 'ELSE';
      return {
        label,
        filter: isElse ? undefined : filter.trim() || undefined,
        isElse,
        isActive: checkstate !== '0',
        scales: scaleRange(scalemindenom, scalemaxdenom),
        symbol: readSymbol(symbols.get(symbol), reading),
        children: rulesIn(element),
      };
    });
  return rulesIn(first(renderer, 'rules'));
}

function ruleOf(drawn: { label: string; visible: boolean; symbol: MapSymbol }, filter: string | undefined): Rule {
  const { label, visible, symbol } = drawn;
  return { label, filter, isElse: filter === undefined, isActive: visible, symbol, children: [] };
}

/** Categories or ranges of an expression's value, as rules. */
export function classRules(symbology: Symbology, expression: string): Rule[] | undefined {
  // The expression may end in a comment.
  const value = `(${expression}\n)`;
  if (symbology.kind === 'categorised') {
    const isValue = (text: string | null): string =>
      text === null ? `${value} IS NULL` : `${value} = '${text.replace(/['\\]/g, '$&$&')}'`;
    return symbology.categories.map((category) => ruleOf(category, category.values?.map(isValue).join(' OR ')));
  }
  if (symbology.kind === 'single') return undefined;
  return symbology.ranges.map((range, at) => {
    // A value on a border belongs to the first of the two ranges.
    const isTaken = symbology.ranges.slice(0, at).some(({ upper }) => upper === range.lower);
    return ruleOf(range, `${value} ${isTaken ? '>' : '>='} ${range.lower} AND ${value} <= ${range.upper}`);
  });
}
