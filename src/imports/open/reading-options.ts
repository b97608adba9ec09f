import type { FileOptions } from '../../projects/action.ts';

function joined<Item>(ofAction: Item[] = [], requested: Item[] = []): Item[] {
  return [...new Set([...ofAction, ...requested])];
}

/** A request's settings take the place of the action's, but its lists add to the action's lists. */
export function readingOptions(settings: FileOptions, requested: FileOptions): FileOptions {
  return {
    ...settings,
    ...requested,
    missing_values: joined(settings.missing_values, requested.missing_values),
    skip_lines: joined(settings.skip_lines, requested.skip_lines),
    accept: joined(settings.accept, requested.accept),
  };
}
