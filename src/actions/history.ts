import { denial } from '../access/access.ts';
import type { Caller } from '../access/identity.ts';
import { Failure } from '../common/failure.ts';
import { isUuid } from '../common/text.ts';
import { databaseFailure } from '../database/sessions.ts';
import { importsWithChanges } from '../imports/changes/kept-changes.ts';
import { type ImportRecord, type ListedImport, readEdits, readHistory } from '../imports/history/list-imports.ts';
import { findRejectedRows } from '../imports/history/rejected-rows.ts';
import type { UndoCounts } from '../imports/history/revert.ts';
import { undoImport } from '../imports/history/undo.ts';
import { moduleDestinations } from '../imports/settings/module-tables.ts';
import { findLayer, type LayerData, postgresSource } from '../layers/layer-data.ts';
import { clearTiles } from '../lizmap/tile-cache.ts';
import { ENGLISH_READER, type Reader } from '../messages/language.ts';
import { phrase, type Wording } from '../messages/phrase.ts';
import { render } from '../messages/render.ts';
import type { Callback } from '../projects/action.ts';
import type { ProjectName } from '../projects/catalog.ts';
import type { Project } from '../projects/project.ts';
import { changesLink } from './changes.ts';
import type { Engine } from './engine.ts';
import { type HistoryQuery, shownFeatureId } from './history-query.ts';
import { historyFilters, reach } from './history-reach.ts';
import { undoLink } from './import-action.ts';
import { listRejectedRuns, type RejectedEntry } from './rejected-runs.ts';
import { actionsNamed } from './resolve.ts';
import { type Link, type Message, renderLink } from './result.ts';

export const editsPath = (id: string): string => `/index.php/action/imports/${id}/edits`;

export interface HistoryEntry extends ImportRecord {
  /** Lead to undo, to the changes and to the edits, where the caller may use them. */
  links: Link[];
}

export interface History {
  imports: HistoryEntry[];
  rejected: RejectedEntry[];
}

export interface UndoResult extends UndoCounts {
  import_id: string;
  status: 'undone';
  messages: Message[];
  callbacks: Callback[];
}

async function records(
  engine: Engine,
  caller: Caller,
  project: Project,
  only: HistoryQuery & { id?: string },
): Promise<ListedImport[]> {
  const found: ListedImport[] = [];
  for (const [database, filter] of historyFilters(engine, caller, project, only)) {
    found.push(...(await readHistory(database, project, { ...filter, id: only.id })));
  }
  return found.sort((one, other) => Date.parse(other.record.imported_at) - Date.parse(one.record.imported_at));
}

async function listImports(
  engine: Engine,
  caller: Caller,
  name: ProjectName,
  query: HistoryQuery,
  reader: Reader,
): Promise<HistoryEntry[]> {
  const { project, mayRead, owns } = await reach(engine, caller, name, ['import']);
  const visible = (await records(engine, caller, project, query)).filter(({ record }) =>
    mayRead(record.action, record.action_layer_id),
  );
  const withChanges = new Set<string>();
  const ids = visible.map(({ record }) => record.id);
  for (const database of historyFilters(engine, caller, project, query).keys()) {
    for (const id of await importsWithChanges(database, ids)) withChanges.add(id);
  }
  return Promise.all(
    visible.map(async ({ record, owner }): Promise<HistoryEntry> => {
      const shown = { ...record, feature_id: await shownFeatureId(engine, project, record) };
      if (!(await owns(owner))) return { ...shown, links: [] };
      const links: Link<Wording>[] = [];
      if (record.undoable) links.push(await undoLink(engine, caller, project, record.id));
      if (withChanges.has(record.id)) links.push(await changesLink(engine, caller, project, record.id));
      if (record.edit_count > 0) {
        const href = await engine.access.projectLink(caller, project, editsPath(record.id));
        links.push({ rel: 'edits', href, type: 'application/json', title: phrase('drafts.editsLink') });
      }
      return { ...shown, links: links.map((link) => renderLink(link, reader)) };
    }),
  );
}

export async function listHistory(
  engine: Engine,
  caller: Caller,
  name: ProjectName,
  query: HistoryQuery = {},
  reader: Reader = ENGLISH_READER,
): Promise<History> {
  return {
    imports: await listImports(engine, caller, name, query, reader),
    rejected: await listRejectedRuns(engine, caller, name, query, reader),
  };
}

/** The field by which the action names rows, if the project still has that action. */
async function idFieldOf(
  engine: Engine,
  project: Project,
  record: ImportRecord,
  { database, table }: LayerData,
): Promise<string | undefined> {
  const action = (await actionsNamed(engine, project, record.action)).find(
    ({ layers }) => !record.action_layer_id || layers.includes(record.action_layer_id),
  );
  if (action?.import?.unique_id_field || action?.import?.target_fields) return action.import.unique_id_field;
  const destinations = await moduleDestinations(database.withoutRole, project);
  return destinations.find((row) => row.schema === table.schema && row.table === table.name)?.settings.unique_id_field;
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
  const [found] = isUuid(id) ? await records(engine, caller, project, { id }) : [];
  if (!found) throw new Failure('import_not_found', phrase('history.importNotFound'));
  const { record, owner } = found;
  if (!mayRead(record.action, record.action_layer_id) || !(await owns(owner))) {
    throw denial(caller, "undo somebody else's import");
  }

  const target = await engine.layers.open(findLayer(project, record.layer_id), { fresh: true });
  await engine.databases.ensureInstalled(target.database);
  const options = { signal, timeoutMs: engine.settings.limits.import_seconds * 1000 };
  const request = {
    id,
    login: caller.identity.login,
    idField: await idFieldOf(engine, project, record, target),
    visible: engine.access.rowLimit(caller, target.layer, 'read'),
    editable: engine.access.rowLimit(caller, target.layer, 'change'),
  };
  const counts = await undoImport(target, request, options).catch((error: unknown) =>
    Promise.reject(databaseFailure(error)),
  );
  const callbacks: Callback[] = [{ method: 'redraw', layerId: record.layer_id }];
  await clearTiles(engine, project, callbacks);
  const text = render(phrase('history.undone', { ...counts, layer: target.layer.title }), reader);
  return {
    import_id: id,
    status: 'undone',
    ...counts,
    messages: [{ level: 'success', text }],
    callbacks,
  };
}

/** Like rejected rows, they hold values of a user's own file. */
export async function importEdits(engine: Engine, caller: Caller, name: ProjectName, id: string): Promise<object[]> {
  const { project, mayRead, owns } = await reach(engine, caller, name, ['import']);
  const [found] = isUuid(id) ? await records(engine, caller, project, { id }) : [];
  if (!found) throw new Failure('import_not_found', phrase('history.importNotFound'));
  const { record, owner } = found;
  if (!mayRead(record.action, record.action_layer_id) || !(await owns(owner))) {
    throw denial(caller, "download somebody else's rows");
  }
  if (record.edit_count === 0) return [];
  const { connection } = postgresSource(findLayer(project, record.layer_id));
  return readEdits(engine.databases.forConnection(connection), id);
}

/** They hold a user's own file, so only that user and administrators get them. */
export async function rejectedRows(
  engine: Engine,
  caller: Caller,
  name: ProjectName,
  id: string,
): Promise<AsyncGenerator<Buffer>> {
  const { project, mayRead, owns } = await reach(engine, caller, name, ['import', 'validate']);
  const databases = isUuid(id) ? historyFilters(engine, caller, project).keys() : [];
  for (const database of databases) {
    const found = await findRejectedRows(database, project, id);
    if (!found) continue;
    if (mayRead(found.action) && (await owns(found))) return found.read();
    throw denial(caller, "download somebody else's rows");
  }
  throw new Failure('not_found', phrase('history.rejectedRowsExpired'));
}
