import colourNames from 'color-name';
import { isObject } from '../common/json.ts';
import { didYouMean } from '../common/nearest.ts';
import { wholeMatch } from '../projects/action-checks.ts';
import { listActions } from '../projects/action-file.ts';
import { ICON_NAMES } from '../projects/icon-names.ts';
import { mediaFile } from '../projects/media.ts';
import type { Project } from '../projects/project.ts';
import type { JsonPath } from '../projects/source-file.ts';
import type { Findings } from './findings.ts';

const COLOUR_NAMES = [...Object.keys(colourNames), 'transparent'];
const COLOUR_NOTATION =
  /^(#([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})|(rgba?|hsla?|hwb|(ok)?l(ab|ch))\(\s*([-\d.]+(%|deg)?[\s,/]+){2,3}[-\d.]+(%|deg)?\s*\))$/i;
const ICONS = ICON_NAMES.map((name) => `icon-${name}`);

function checkStyle(style: Record<string, unknown>, path: JsonPath, findings: Findings): void {
  const keys = Object.keys(style);
  if (keys.length > 0 && !keys.some((key) => key.includes('-'))) {
    findings.add(
      'warning',
      'old_style',
      path,
      'This is an OpenLayers 2 style. It works; the current keys are such as "fill-color" and "stroke-width".',
    );
  }
  for (const [key, value] of Object.entries(style)) {
    if (
      !/color$/i.test(key) ||
      typeof value !== 'string' ||
      COLOUR_NOTATION.test(value) ||
      COLOUR_NAMES.includes(value.toLowerCase())
    )
      continue;
    const hint = didYouMean(value, COLOUR_NAMES) || ' Write a CSS colour, such as "#3388ff".';
    findings.add('warning', 'bad_colour', [...path, key], `"${value}" is not a colour, so a default is drawn.${hint}`);
  }
}

function checkIcon(project: Project, icon: string, path: JsonPath, findings: Findings): void {
  if (icon.startsWith('media/')) {
    if (!mediaFile(project, icon))
      findings.add(
        'warning',
        'missing_icon',
        path,
        `The icon "${icon}" does not exist. Put it in the repository's media folder.`,
      );
  } else if (!icon.split(' ').some((name) => ICONS.includes(name))) {
    const hint = didYouMean(icon, ICONS) || ' Use a Bootstrap 2 name such as "icon-leaf", or a media/ path.';
    findings.add('warning', 'missing_icon', path, `The icon "${icon}" is unknown, so a default is shown.${hint}`);
  }
}

/** Styles and icons, also of the actions that have other faults. */
export function checkAppearance(project: Project, findings: Findings): void {
  for (const { path, raw } of listActions(project.actionFile?.value)) {
    if (!isObject(raw)) continue;
    if (isObject(raw.style)) checkStyle(raw.style, [...path, 'style'], findings);
    if (typeof raw.icon === 'string' && raw.icon) checkIcon(project, raw.icon, [...path, 'icon'], findings);
  }
}

/** A pattern is there to keep SQL out, and one such as `.*` does not. */
export function checkPatterns(project: Project, findings: Findings): void {
  for (const { inputs, path = [] } of project.actions) {
    for (const [name, { pattern, free_text, enum: choices }] of Object.entries(inputs)) {
      if (
        pattern === undefined ||
        free_text ||
        choices ||
        !["'", "a'a", "1'1", "a' OR 'a"].some((text) => wholeMatch(pattern).test(text))
      )
        continue;
      const message = `The pattern of "${name}" lets a quote through. Narrow it, or set "free_text": true if your function quotes the value.`;
      findings.add('warning', 'unsafe_input', [...path, 'inputs', name, 'pattern'], message);
    }
  }
}
