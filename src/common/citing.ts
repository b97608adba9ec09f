// How a message cites values and settings.

import type { CONTROLS } from '../messages/catalogue/controls.ts';
import { type Parameter, type Phrase, phrase, type Wording } from '../messages/phrase.ts';
import { nearest } from './nearest.ts';
import { excerpt } from './text.ts';

type ControlKey = keyof typeof CONTROLS;

/** The settings for which the import panel has a control. */
export type ControlledSetting = ControlKey extends `control.${infer Name}` ? Name : never;

/** What a message offers to settle a doubt, as data. */
export interface Remedies {
  /** The settings that the message names. */
  settings?: string[];
  /** By setting: the likely values, where there are only a few. */
  choices?: Record<string, string[]>;
}

/**
 * Names a setting, or in the panel the control that changes it. It comes with its quotation marks.
 * `choices` are not shown: `remediesOf` gives them.
 */
export function setting(name: ControlledSetting, choices?: readonly string[]): Phrase {
  const parameters = { name, control: { key: `control.${name}` } as const };
  return { key: 'common.setting', parameters: choices ? { ...parameters, choices } : parameters };
}

/** Names a setting that only an editor can change. */
export function actionSetting(name: string): Phrase {
  return phrase('common.setting', { name, control: name });
}

function settingsIn(parameter: Parameter | undefined): { name: string; choices?: string[] }[] {
  if (typeof parameter !== 'object') return [];
  if (!('key' in parameter)) return parameter.flatMap(settingsIn);
  if (parameter.key === 'common.setting') return [parameter.parameters as { name: string; choices?: string[] }];
  return Object.values(parameter.parameters ?? {}).flatMap(settingsIn);
}

/** Taken from the messages themselves, so that the text and the data cannot disagree. */
export function remediesOf(...wordings: (Wording | undefined)[]): Remedies {
  const named = wordings.flatMap(settingsIn);
  if (named.length === 0) return {};
  const settings = [...new Set(named.map(({ name }) => name))];
  const choices: Record<string, string[]> = {};
  for (const { name, choices: values } of named) {
    if (values?.length) choices[name] = [...new Set([...(choices[name] ?? []), ...values])];
  }
  return Object.keys(choices).length > 0 ? { settings, choices } : { settings };
}

/** Each value in the quotation marks of the reader's language. */
export function quotedList(values: readonly string[]): Phrase[] {
  return values.map((value) => phrase('common.quoted', { value: excerpt(value) }));
}

/** A sentence that offers the candidate which `name` most likely misspells, if any is close. */
export function suggestionFor(name: string, candidates: Iterable<string>): Phrase | undefined {
  const candidate = nearest(name, candidates);
  return candidate === undefined ? undefined : phrase('common.didYouMean', { candidate: excerpt(candidate) });
}
