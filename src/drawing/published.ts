// What a layer's drawing may tell everybody who sees the layer.

import { NotCompiled } from '../expressions/not-compiled.ts';
import { tokensOf } from '../expressions/tokens.ts';
import { phrase } from '../messages/phrase.ts';
import type { Layer } from '../projects/project.ts';
import { classFieldOf } from '../projects/publication.ts';
import type { Drawing } from '../projects/symbology.ts';
import { flatRules } from './rules.ts';

/** Texts count too, since `attribute` takes a field's name as one. */
function namesHiddenField({ protection, fields, form }: Layer, expression: string): boolean {
  const { hiddenFields } = protection;
  if (hiddenFields.length === 0) return false;
  const aliases = [...fields, ...form.fields].filter(({ name }) => hiddenFields.includes(name));
  const names = [...hiddenFields, ...aliases.flatMap(({ alias }) => alias || [])].map((name) => name.toLowerCase());
  try {
    return tokensOf(expression).some(({ value }) => names.includes(value.toLowerCase()));
  } catch (error) {
    if (error instanceof NotCompiled) return true;
    throw error;
  }
}

/** A legend by a hidden field would list its values. */
export function hasHiddenLegend(layer: Layer): boolean {
  const classField = classFieldOf(layer);
  if (classField !== undefined && layer.protection.hiddenFields.includes(classField)) return true;
  return flatRules(layer.drawing.rules ?? []).some(({ filter }) => filter && namesHiddenField(layer, filter));
}

/** Without the rules and labels that would give a hidden field away. */
export function publishedDrawing(layer: Layer): Drawing {
  const drawing = { ...layer.drawing };
  if (hasHiddenLegend(layer)) {
    drawing.rules = undefined;
    drawing.approximations = [...drawing.approximations, phrase('drawing.hiddenSymbols')];
  }
  if (drawing.labels && namesHiddenField(layer, drawing.labels.expression)) {
    drawing.labels = undefined;
    drawing.approximations = [...drawing.approximations, phrase('drawing.hiddenLabels')];
  }
  return drawing;
}
