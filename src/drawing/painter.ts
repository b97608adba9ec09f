// Has the database work out a layer's rules and labels. The page learns only what to draw, never a field's value.

import { arrayOf } from '../database/sql.ts';
import { compileExpression } from '../expressions/compile.ts';
import type { Scope } from '../expressions/scope.ts';
import { type ExpressionContext, layerRow, layerScope } from '../layers/expression-scope.ts';
import { FEATURE, type LayerData } from '../layers/layer-data.ts';
import type { Look, Painter } from '../layers/look.ts';
import { type Phrase, phrase } from '../messages/phrase.ts';
import type { Layer } from '../projects/project.ts';
import type { Rule } from '../projects/symbology.ts';
import { publishedDrawing } from './published.ts';
import { activeRules, drawingRules, flatRules, scaleStepsOf } from './rules.ts';

const LONGEST_LABEL = 500;

/** `matches` has a 1 or a 0 for each of the `tested` rules. */
function rulesByBand(rules: Rule[], tested: Rule[], matches: string): number[][] {
  const steps = scaleStepsOf(rules);
  const shown = activeRules(rules).map(({ rule }) => rule);
  const isMatch = (rule: Rule): boolean => !rule.filter || matches[tested.indexOf(rule)] === '1';
  return [0, ...steps].map((start, band) => {
    const middle = (start + (steps[band] ?? start + 2)) / 2;
    return drawingRules(rules, isMatch, middle).map((rule) => shown.indexOf(rule));
  });
}

export function painterOf(layer: Layer, scope: Scope): Painter {
  const { rules, labels } = publishedDrawing(layer);
  const leftOut: Painter['leftOut'] = [];
  const sqlOf = (expression: string, wanted: 'boolean' | 'text', message: Phrase): string | undefined => {
    const compiled = compileExpression(expression, scope, wanted);
    if ('reason' in compiled) leftOut.push({ message, reason: compiled.reason });
    // `$id` reads the key without naming it.
    else if (compiled.fields.some((name) => layer.protection.hiddenFields.includes(name))) leftOut.push({ message });
    else return compiled.sql;
    return undefined;
  };

  const tested = flatRules(rules ?? []).filter(({ filter }) => filter);
  const tests = tested.map(({ filter = '', label }) =>
    sqlOf(filter, 'boolean', phrase('drawing.ruleNotCompiled', { label })),
  );
  const hasUnknownRule = tests.includes(undefined);
  const digits = tests.map((test) => `CASE WHEN ${test ?? 'false'} THEN '1' ELSE '0' END`);
  const label = labels && sqlOf(labels.expression, 'text', phrase('drawing.labelsNotCompiled'));
  const labelText = label ? `coalesce(left(${label}, ${LONGEST_LABEL}), '')` : "''";

  const known = new Map<string, Look['rules']>();
  function rulesOf(matches: string): Look['rules'] {
    if (rules && !known.has(matches)) {
      const bands = rulesByBand(rules, tested, matches);
      known.set(matches, hasUnknownRule && bands.flat().length === 0 ? undefined : bands);
    }
    return known.get(matches);
  }

  return {
    sql: rules || label ? `array_to_string(${arrayOf(digits, 'text')}, '') || ${labelText}` : undefined,
    lookOf: (text) => ({ rules: rulesOf(text.slice(0, tests.length)), label: text.slice(tests.length) || undefined }),
    leftOut,
  };
}

/** For the row `FEATURE` of a PostGIS layer. */
export async function tablePainter(context: ExpressionContext, data: LayerData): Promise<Painter> {
  const { rules = [], labels } = publishedDrawing(data.layer);
  const expressions = [...flatRules(rules).map(({ filter }) => filter), labels?.expression];
  const scope = await layerScope(
    context,
    data,
    expressions.filter((expression) => expression !== undefined),
  );
  return painterOf(data.layer, { ...scope, row: layerRow(data, FEATURE) });
}
