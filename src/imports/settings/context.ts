import { suggestionFor } from '../../common/citing.ts';
import type { LayerData } from '../../layers/layer-data.ts';
import type { Column } from '../../layers/table.ts';
import { phrase, sentences, type Wording } from '../../messages/phrase.ts';
import type { Action, ImportSettings } from '../../projects/action.ts';
import type { JsonPath } from '../../projects/source-file.ts';
import { SettingsFailure } from './settings-failure.ts';

/** What each step of resolving looks at. */
export interface Context {
  action: Action;
  target: LayerData;
  given: ImportSettings;
  /** Nothing is read from a file, so the settings that only a file needs may be absent. */
  ofStoredRows: boolean;
}

export function refuse({ action }: Context, path: JsonPath, reason: Wording): never {
  throw new SettingsFailure(action, path, reason);
}

export function columnNamed(context: Context, name: string, path: JsonPath): Column {
  const { table, layer } = context.target;
  const column = table.columns.find((candidate) => candidate.name === name);
  if (column) return column;
  const missing = phrase('importSettings.noColumn', { layer: layer.title, column: name, setting: String(path[0]) });
  const names = table.columns.map((candidate) => candidate.name);
  return refuse(context, path, sentences(missing, suggestionFor(name, names)));
}
