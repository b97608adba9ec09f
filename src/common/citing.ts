// How a message cites values and settings.

import type { CONTROLS } from '../messages/catalogue/controls.ts';
import { type Phrase, phrase } from '../messages/phrase.ts';
import { nearest } from './nearest.ts';
import { excerpt } from './text.ts';

type ControlKey = keyof typeof CONTROLS;

/** The settings for which the import panel has a control. */
export type ControlledSetting = ControlKey extends `control.${infer Name}` ? Name : never;

/** Names a setting, or in the panel the control that changes it. It comes with its quotation marks. */
export function setting(name: ControlledSetting): Phrase {
  return phrase('common.setting', { name, control: { key: `control.${name}` } });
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
