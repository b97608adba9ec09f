import colourNames from 'color-name';
import { suggestionFor } from '../common/citing.ts';
import { isObject } from '../common/json.ts';
import { phrase, sentences } from '../messages/phrase.ts';
import type { InputDefinition } from '../projects/action.ts';
import { wholeMatch } from '../projects/action-checks.ts';
import { listAllActions } from '../projects/action-file.ts';
import { ICON_NAMES } from '../projects/icon-names.ts';
import { mediaFile } from '../projects/media.ts';
import type { Project } from '../projects/project.ts';
import type { JsonPath } from '../projects/source-file.ts';
import type { Diagnostics } from './diagnostics.ts';

const COLOUR_NAMES = [...Object.keys(colourNames), 'transparent'];
const COLOUR_NOTATION =
  /^(#([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})|(rgba?|hsla?|hwb|(ok)?l(ab|ch))\(\s*([-\d.]+(%|deg)?[\s,/]+){2,3}[-\d.]+(%|deg)?\s*\))$/i;
const ICONS = ICON_NAMES.map((name) => `icon-${name}`);
const TEXTS_WITH_QUOTES = ["'", "a'a", "1'1", "a' OR 'a"];

function isColour(text: string): boolean {
  return COLOUR_NOTATION.test(text) || COLOUR_NAMES.includes(text.toLowerCase());
}

function checkStyle(style: Record<string, unknown>, path: JsonPath, diagnostics: Diagnostics): void {
  const keys = Object.keys(style);
  if (keys.length > 0 && !keys.some((key) => key.includes('-'))) {
    diagnostics.add('warning', 'old_style', path, phrase('authoring.oldStyle'));
  }
  for (const [key, value] of Object.entries(style)) {
    if (!/color$/i.test(key) || typeof value !== 'string' || isColour(value)) continue;
    const fix = suggestionFor(value, COLOUR_NAMES) ?? phrase('authoring.writeColour');
    diagnostics.add('warning', 'bad_colour', [...path, key], sentences(phrase('authoring.badColour', { value }), fix));
  }
}

function checkIcon(project: Project, icon: string, path: JsonPath, diagnostics: Diagnostics): void {
  if (icon.startsWith('media/')) {
    if (mediaFile(project, icon)) return;
    diagnostics.add('warning', 'missing_icon', path, phrase('authoring.missingIcon', { icon }));
  } else if (!icon.split(' ').some((name) => ICONS.includes(name))) {
    const fix = suggestionFor(icon, ICONS) ?? phrase('authoring.useIcon');
    diagnostics.add('warning', 'missing_icon', path, sentences(phrase('authoring.unknownIcon', { icon }), fix));
  }
}

/** Styles and icons, also of the actions that have other mistakes. */
export function checkAppearance(project: Project, diagnostics: Diagnostics): void {
  for (const { path, raw } of listAllActions(project)) {
    if (!isObject(raw)) continue;
    if (isObject(raw.style)) checkStyle(raw.style, [...path, 'style'], diagnostics);
    if (typeof raw.icon === 'string' && raw.icon) checkIcon(project, raw.icon, [...path, 'icon'], diagnostics);
  }
}

function letsQuoteThrough({ pattern, free_text, enum: choices }: InputDefinition): boolean {
  if (pattern === undefined || free_text || choices) return false;
  return TEXTS_WITH_QUOTES.some((text) => wholeMatch(pattern).test(text));
}

/** A pattern is there to keep SQL out, and one such as `.*` does not. */
export function checkPatterns(project: Project, diagnostics: Diagnostics): void {
  for (const { inputs, path = [] } of project.actions) {
    for (const [name, input] of Object.entries(inputs)) {
      if (!letsQuoteThrough(input)) continue;
      const place = [...path, 'inputs', name, 'pattern'];
      diagnostics.add('warning', 'unsafe_input', place, phrase('authoring.loosePattern', { name }));
    }
  }
}
