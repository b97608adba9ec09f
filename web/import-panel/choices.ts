// Between what the user has set in the panel and the settings of a draft.
import type { FileOptions } from '../../src/projects/action.ts';
import type { Choices, Source } from './state.ts';

/** The server reads what was typed, and says what is wrong with it. The kind of position follows from the columns. */
export function settingsOf({ geometry: _geometry, ...settings }: Choices): FileOptions {
  return settings as FileOptions;
}

export function choicesOf({ source_srid, skip_lines, ...others }: FileOptions): Choices {
  return { ...others, source_srid: source_srid?.toString(), skip_lines: skip_lines?.map(String) } as Choices;
}

/** Those of the remembered choices that the user has not changed since. */
export function stillRemembered({ remembered = {} }: Source, choices: Choices): Choices | undefined {
  const kept = Object.entries(remembered).filter(([name, value]) => choices[name as keyof Choices] === value);
  return kept.length > 0 ? Object.fromEntries(kept) : undefined;
}
