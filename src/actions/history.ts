import { denial } from '../access/access.ts';
import type { Caller } from '../access/identity.ts';
import { Failure } from '../common/failure.ts';
import { isUuid } from '../common/text.ts';
import type { Database } from '../database/database.ts';
import { databaseFailure } from '../database/sessions.ts';
import { type ImportRecord, readHistory } from '../imports/history/records.ts';
import { findRejectedRows } from '../imports/history/rejected-rows.ts';
import type { UndoCounts } from '../imports/history/revert.ts';
import { undoImport } from '../imports/history/undo.ts';
import { findLayer } from '../layers/layer-data.ts';
import { ENGLISH_READER, type Reader } from '../messages/language.ts';
import { phrase } from '../messages/phrase.ts';
import { render } from '../messages/render.ts';
import type { Action, Callback } from '../projects/action.ts';
import type { ProjectName } from '../projects/catalog.ts';
import type { Project } from '../projects/project.ts';
import type { Engine } from './engine.ts';
import { undoPath } from './import-action.ts';
import { openProject, permittedActions } from './resolve.ts';
import type { Link, Message } from './result.ts';

export interface HistoryEntry extends ImportRecord {
  /** Leads to undo, where the caller may use it. */
  links: Link[];
}

export interface UndoResult extends UndoCounts {
  import_id: string;
  status: 'undone';
  messages: Message[];
  callbacks: Callback[];
}

interface Reach {
  project: Project;
  mayRead(action: string, layerId?: string | null): boolean;
  owns(login: string): boolean;
}

const LONGEST_HISTORY = 1000;

/** What a caller may know of a project's imports: those of the actions that they may run, or all for an administrator. */
async function reach(engine: Engine, caller: Caller, name: ProjectName, types: Action['type'][]): Promise<Reach> {
  const project = await openProject(engine, caller, name);
  const actions = (await permittedActions(engine, caller, project)).filter(({ type }) => types.includes(type));
  const isAdministrator = engine.access.isAdministrator(caller);
  if (actions.length === 0 && !isAdministrator) throw denial(caller, "see this project's imports");
  return {
    project,
    mayRead: (action: string, layerId?: string | null): boolean =>
      isAdministrator || actions.some((own) => own.name === action && (!layerId || own.layers.includes(layerId))),
    owns: (login: string): boolean => isAdministrator || login === caller.identity.login,
  };
}

/** History lies beside the rows, so a project may have it in several databases. */
function layersByDatabase({ databases, access }: Engine, caller: Caller, project: Project): Map<Database, string[]> {
  const found = new Map<Database, string[]>();
  for (const layer of project.layers.values()) {
    if (layer.source.kind !== 'postgres' || !access.maySee(caller, layer)) continue;
    try {
      const database = databases.forConnection(layer.source.connection);
      found.set(database, [...(found.get(database) ?? []), layer.id]);
    } catch {
      // Nothing can have been imported through a service that is unknown.
    }
  }
  return found;
}

async function records(
  engine: Engine,
  caller: Caller,
  project: Project,
  only: { id?: string; layerId?: string },
): Promise<ImportRecord[]> {
  const found: ImportRecord[] = [];
  for (const [database, ids] of layersByDatabase(engine, caller, project)) {
    const layerIds = only.layerId ? ids.filter((id) => id === only.layerId) : ids;
    if (layerIds.length === 0) continue;
    found.push(...(await readHistory(database, project, { id: only.id, layerIds, most: LONGEST_HISTORY })));
  }
  return found.sort((one, other) => Date.parse(other.imported_at) - Date.parse(one.imported_at));
}

export async function listImports(
  engine: Engine,
  caller: Caller,
  name: ProjectName,
  layerId?: string,
  reader: Reader = ENGLISH_READER,
): Promise<HistoryEntry[]> {
  const { project, mayRead, owns } = await reach(engine, caller, name, ['import']);
  const visible = (await records(engine, caller, project, { layerId })).filter((record) =>
    mayRead(record.action, record.action_layer_id),
  );
  const title = render(phrase('history.undoLink'), reader);
  return Promise.all(
    visible.map(async (record): Promise<HistoryEntry> => {
      if (!record.undoable || !owns(record.login)) return { ...record, links: [] };
      const href = await engine.access.projectLink(caller, project, undoPath(record.id));
      return { ...record, links: [{ rel: 'undo', href, method: 'POST', title }] };
    }),
  );
}

export async function undo(
  engine: Engine,
  caller: Caller,
  name: ProjectName,
  id: string,
  signal?: AbortSignal,
  reader: Reader = ENGLISH_READER,
): Promise<UndoResult> {
  const { project, mayRead, owns } = await reach(engine, caller, name, ['import']);
  const [record] = isUuid(id) ? await records(engine, caller, project, { id }) : [];
  if (!record) throw new Failure('import_not_found', phrase('history.importNotFound'));
  if (!mayRead(record.action, record.action_layer_id) || !owns(record.login))
    throw denial(caller, "undo somebody else's import");

  const target = await engine.layers.open(findLayer(project, record.layer_id), { fresh: true });
  await engine.databases.ensureInstalled(target.database);
  const options = { signal, timeoutMs: engine.settings.limits.import_seconds * 1000 };
  const counts = await undoImport(target, id, caller.identity.login, options).catch((error: unknown) =>
    Promise.reject(databaseFailure(error)),
  );
  const text = render(phrase('history.undone', { ...counts, layer: target.layer.title }), reader);
  return {
    import_id: id,
    status: 'undone',
    ...counts,
    messages: [{ level: 'success', text }],
    callbacks: [{ method: 'redraw', layerId: record.layer_id }],
  };
}

/** They hold a user's own file, so only that user and administrators get them. */
export async function rejectedRows(
  engine: Engine,
  caller: Caller,
  name: ProjectName,
  id: string,
): Promise<AsyncGenerator<Buffer>> {
  const { project, mayRead, owns } = await reach(engine, caller, name, ['import', 'validate']);
  const databases = isUuid(id) ? layersByDatabase(engine, caller, project).keys() : [];
  for (const database of databases) {
    const found = await findRejectedRows(database, project, id);
    if (!found) continue;
    if (mayRead(found.action) && owns(found.login)) return found.read();
    throw denial(caller, "download somebody else's rows");
  }
  throw new Failure('not_found', phrase('history.rejectedRowsExpired'));
}
