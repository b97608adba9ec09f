import { denial } from '../access/denial.ts';
import type { Caller } from '../access/identity.ts';
import { Failure } from '../common/failure.ts';
import { isUuid } from '../common/text.ts';
import { findChanges, type PlacedChange } from '../imports/changes/kept-changes.ts';
import { phrase, type Wording } from '../messages/phrase.ts';
import type { ProjectName } from '../projects/catalog.ts';
import type { Project } from '../projects/project.ts';
import type { Engine } from './engine.ts';
import { historyFilters, reach } from './history-reach.ts';
import { actionsNamed } from './resolve.ts';
import type { Link } from './result.ts';

export const changesPath = (id: string): string => `/index.php/action/changes/${id}`;

export async function changesLink(
  { access }: Engine,
  caller: Caller,
  project: Project,
  id: string,
): Promise<Link<Wording>> {
  const href = await access.projectLink(caller, project, changesPath(id));
  return { rel: 'changes', href, type: 'text/csv', title: phrase('changes.link') };
}

/** Beside Lizmap, an administrator need not be above the filters. */
async function seesEveryRow(engine: Engine, caller: Caller, project: Project, actionName: string): Promise<boolean> {
  const actions = await actionsNamed(engine, project, actionName);
  const layerIds = actions.flatMap((action) => action.import?.layer ?? action.layers);
  // The action may be gone, and then any layer may have been its target.
  const layers = [...project.layers.values()].filter(({ id }) => actions.length === 0 || layerIds.includes(id));
  return layers.every((layer) => !engine.access.rowLimit(caller, layer, 'read'));
}

/** They hold rows that a filter may hide from others, so only their sender and administrators get them. */
export async function changesOf(
  engine: Engine,
  caller: Caller,
  name: ProjectName,
  id: string,
): Promise<AsyncGenerator<PlacedChange[]>> {
  const { project, mayRead, owns } = await reach(engine, caller, name, ['import', 'validate']);
  const databases = isUuid(id) ? historyFilters(engine, caller, project).keys() : [];
  for (const database of databases) {
    const found = await findChanges(database, project, id);
    if (!found) continue;
    const mayHave = mayRead(found.action) && (await owns(found));
    const isSender = await engine.access.owns(caller, found);
    if (mayHave && (isSender || (await seesEveryRow(engine, caller, project, found.action)))) return found.read();
    throw denial(caller, "download somebody else's rows");
  }
  throw new Failure('not_found', phrase('changes.notFound'));
}
