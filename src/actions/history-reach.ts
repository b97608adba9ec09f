// Which part of a project's history a caller reaches.

import { denial } from '../access/denial.ts';
import type { Caller } from '../access/identity.ts';
import type { Owner } from '../access/owners.ts';
import type { Database } from '../database/database.ts';
import type { HistoryFilter } from '../imports/history/list-imports.ts';
import type { Action } from '../projects/action.ts';
import type { ProjectName } from '../projects/catalog.ts';
import type { Project } from '../projects/project.ts';
import type { Engine } from './engine.ts';
import { featureKeyOf, type HistoryQuery } from './history-query.ts';
import { openProject, permittedActions } from './resolve.ts';

export interface Reach {
  project: Project;
  mayRead(action: string, layerId?: string | null): boolean;
  owns(owner: Owner): Promise<boolean>;
}

const LONGEST_HISTORY = 1000;

/** What a caller may know of a project's imports: those of the actions that they may run, or all for an administrator. */
export async function reach(
  engine: Engine,
  caller: Caller,
  name: ProjectName,
  types: Action['type'][],
): Promise<Reach> {
  const project = await openProject(engine, caller, name);
  const actions = (await permittedActions(engine, caller, project)).filter(({ type }) => types.includes(type));
  const isAdministrator = engine.access.isAdministrator(caller);
  if (actions.length === 0 && !isAdministrator) throw denial(caller, "see this project's imports");
  return {
    project,
    mayRead: (action: string, layerId?: string | null): boolean =>
      isAdministrator || actions.some((own) => own.name === action && (!layerId || own.layers.includes(layerId))),
    owns: async (owner) => isAdministrator || engine.access.owns(caller, owner),
  };
}

/** History lies beside the rows, so a project may have it in several databases. */
export function historyFilters(
  { databases, access }: Engine,
  caller: Caller,
  project: Project,
  query: HistoryQuery = {},
): Map<Database, HistoryFilter> {
  const found = new Map<Database, HistoryFilter>();
  const clicked = { featureKey: featureKeyOf(project, query), actionLayerId: query.actionLayerId };
  for (const layer of project.layers.values()) {
    if (layer.source.kind !== 'postgres' || !access.maySee(caller, layer)) continue;
    if (query.layerId && layer.id !== query.layerId) continue;
    try {
      const database = databases.forConnection(layer.source.connection);
      const layerIds = [...(found.get(database)?.layerIds ?? []), layer.id];
      found.set(database, { ...clicked, layerIds, most: LONGEST_HISTORY });
    } catch {
      // Nothing can have been imported through a service that is unknown.
    }
  }
  return found;
}
