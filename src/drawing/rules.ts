// Which rules draw a feature, as QGIS decides it.

import type { MapSymbol, Rule } from '../projects/symbology.ts';

/** A rule as the page knows it: without its filter. */
export interface RuleView {
  label: string;
  isElse: boolean;
  /** How many rules lie above it. */
  depth: number;
  symbol?: MapSymbol;
}

/** The rules and all below them, each before its children. */
export function flatRules(rules: Rule[]): Rule[] {
  return rules.flatMap((rule) => [rule, ...flatRules(rule.children)]);
}

/** In the order of `flatRules`, without the rules that are switched off. */
export function activeRules(rules: Rule[], depth = 0): { rule: Rule; depth: number }[] {
  return rules
    .filter(({ isActive }) => isActive)
    .flatMap((rule) => [{ rule, depth }, ...activeRules(rule.children, depth + 1)]);
}

/** The scale denominators at which a rule starts or ends, rising. */
export function scaleStepsOf(rules: Rule[]): number[] {
  const limits = flatRules(rules).flatMap(({ scales }) => [scales?.min, scales?.max]);
  return [...new Set(limits.filter((limit) => limit !== undefined))].sort((one, other) => one - other);
}

interface Outcome {
  drawn: Rule[];
  /** It keeps the feature from the else-rules beside it. */
  isTaken: boolean;
}

/** A rule that is switched off or out of scale draws nothing, but still takes its features. */
function outcomeOf(rule: Rule, matches: (rule: Rule) => boolean, scale: number, isParentShown: boolean): Outcome {
  if (!matches(rule)) return { drawn: [], isTaken: false };
  const { min = 0, max = Infinity } = rule.scales ?? {};
  const isShown = isParentShown && rule.isActive && scale >= min && scale <= max;
  const below = outcomeAmong(rule.children, matches, scale, isShown);
  return {
    drawn: isShown && rule.symbol ? [rule, ...below.drawn] : below.drawn,
    isTaken: below.isTaken || !rule.isActive || rule.symbol !== undefined,
  };
}

function outcomeAmong(rules: Rule[], matches: (rule: Rule) => boolean, scale: number, isShown: boolean): Outcome {
  const outcomes = (areElse: boolean): Outcome[] =>
    rules.filter(({ isElse }) => isElse === areElse).map((rule) => outcomeOf(rule, matches, scale, isShown));
  const plain = outcomes(false);
  const deciding = plain.some(({ isTaken }) => isTaken) ? plain : outcomes(true);
  return { drawn: deciding.flatMap(({ drawn }) => drawn), isTaken: deciding.some(({ isTaken }) => isTaken) };
}

/** The rules whose symbols a feature gets at this scale, the lowest first. */
export function drawingRules(rules: Rule[], matches: (rule: Rule) => boolean, scale: number): Rule[] {
  return outcomeAmong(rules, matches, scale, true).drawn;
}
