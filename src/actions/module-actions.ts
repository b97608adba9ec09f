import { Cache } from '../common/cache.ts';
import { isObject } from '../common/json.ts';
import type { Database } from '../database/database.ts';
import { moduleDestinations } from '../imports/settings/module-tables.ts';
import { phrase } from '../messages/phrase.ts';
import { inEnglish } from '../messages/render.ts';
import type { Action, Callback } from '../projects/action.ts';
import { listAllActions } from '../projects/action-file.ts';
import type { Layer, Project } from '../projects/project.ts';
import type { Engine } from './engine.ts';

const TEMPLATES = [
  { name: 'import_csv', ownTitle: phrase('actions.importFile'), type: 'import', icon: 'icon-upload' },
  { name: 'validate_csv', ownTitle: phrase('actions.checkFile'), type: 'validate', icon: 'icon-check' },
] as const;

export const MODULE_ACTION_NAMES: readonly string[] = TEMPLATES.map(({ name }) => name);

/** One listing asks many times, and a change to the tables should still show at once. */
const recent = new Cache<Project, Action[]>(200);

/** An import that is written but left out for a fault, or a file in which none can be told, may be about any layer. */
function hasBrokenImport(project: Project): boolean {
  const { actions, diagnostics } = project;
  const written = listAllActions(project).filter(
    ({ raw }) => isObject(raw) && raw.type !== 'validate' && (raw.import || raw.type === 'import'),
  );
  return (
    diagnostics.some(({ code }) => ['json_syntax', 'invalid_action_file', 'unreadable_file'].includes(code)) ||
    written.length > actions.filter(({ type }) => type === 'import').length
  );
}

/** The editor's own action may be restricted, and one of ours would be a way round that. */
function hasOwnImport(project: Project, layer: Layer): boolean {
  const targetsOf = (action: Action): string[] => (action.import?.layer ? [action.import.layer] : action.layers);
  return (
    hasBrokenImport(project) ||
    project.actions.some((action) => action.type === 'import' && targetsOf(action).includes(layer.id))
  );
}

async function listedLayers({ databases, log }: Engine, project: Project): Promise<string[]> {
  const destinations = new Cache<Database, { schema: string; table: string }[]>(Infinity);
  const isListed = async (layer: Layer): Promise<boolean> => {
    const { source } = layer;
    if (source.kind !== 'postgres' || hasOwnImport(project, layer)) return false;
    try {
      const database = databases.forConnection(source.connection);
      const tables = await destinations.get(database, () => moduleDestinations(database.withoutRole, project));
      return tables.some(({ schema, table }) => schema === (source.schema || 'public') && table === source.table);
    } catch (error) {
      // A database that is down must not hide the project's other actions.
      log.debug({ err: error, layer: layer.id }, "the import module's tables cannot be read");
      return false;
    }
  };
  const layers = [...project.layers.values()];
  const verdicts = await Promise.all(layers.map(isListed));
  return layers.filter((_, at) => verdicts[at]).map(({ id }) => id);
}

/** The actions of the layers that `lizmap_import_module` lists, which need no action file. */
export function moduleActions(engine: Engine, project: Project): Promise<Action[]> {
  return recent.get(project, async () => {
    const listed = await listedLayers(engine, project);
    return TEMPLATES.flatMap((template): Action[] => {
      const isTaken = (id: string): boolean =>
        project.actions.some(({ name, layers }) => name === template.name && layers.includes(id));
      const layers = listed.filter((id) => !isTaken(id));
      if (layers.length === 0) return [];
      const title = inEnglish(template.ownTitle);
      const callbacks: Callback[] = [{ method: 'zoom' }];
      return [{ ...template, title, scope: 'layer', layers, callbacks, options: {}, inputs: {}, extra: {} }];
    });
  });
}
