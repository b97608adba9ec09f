import { historyFilters, reach } from '../actions/history-reach.ts';
import { Failure } from '../common/failure.ts';
import { isUuid } from '../common/text.ts';
import { exists } from '../database/sql.ts';
import { readHistory } from '../imports/history/list-imports.ts';
import { hasKeySql } from '../imports/history/row-identity.ts';
import { FEATURE, type LayerData } from '../layers/layer-data.ts';
import { phrase } from '../messages/phrase.ts';
import type { RowCondition } from './row-page.ts';
import type { Viewer } from './viewer.ts';

const KEY_COLUMNS = 'SELECT unnest(key_columns) AS name FROM qgs_actions.imports WHERE id = $1';
const WRITTEN_KEYS =
  'SELECT unnest(keys) AS key FROM qgs_actions.import_rows WHERE import_id = $1::uuid AND NOT is_deleted';

/** The import must be one that the history shows this user. */
async function requireImport({ engine, caller, project }: Viewer, { layer }: LayerData, id: string): Promise<void> {
  const { mayRead } = await reach(engine, caller, { repository: project.repository, project: project.name }, [
    'import',
  ]);
  const filters = isUuid(id) ? historyFilters(engine, caller, project, { layerId: layer.id }) : [];
  for (const [database, filter] of filters) {
    const [found] = await readHistory(database, project, { ...filter, id });
    if (found && mayRead(found.record.action, found.record.action_layer_id)) return;
  }
  throw new Failure('import_not_found', phrase('history.importNotFound'));
}

/** The rows that an import added or updated. */
export async function importCondition(viewer: Viewer, data: LayerData, id: string): Promise<RowCondition> {
  await requireImport(viewer, data, id);
  await viewer.engine.databases.ensureInstalled(data.database);
  const history = data.database.withoutRole;
  const { rows: names } = await history.query<{ name: string }>(KEY_COLUMNS, [id], viewer.work);
  const keys = names.flatMap(({ name }) => data.table.columns.find((column) => column.name === name) ?? []);
  if (keys.length === 0 || keys.length < names.length) throw new Failure('invalid_request', phrase('rows.untraceable'));

  const amongKeys = (keysSql: string): string =>
    exists({ from: `(${keysSql}) written`, where: hasKeySql(keys, FEATURE, 'written.key') });
  if (history === data.database) return { sql: amongKeys(WRITTEN_KEYS), values: [id] };
  // A layer's `session_role` may not read the history, so it is handed the keys.
  const asJson = `SELECT coalesce(json_agg(key), '[]')::text AS keys FROM (${WRITTEN_KEYS}) written`;
  const { rows } = await history.query<{ keys: string }>(asJson, [id], viewer.work);
  return { sql: amongKeys('SELECT json_array_elements_text($1::text::json) AS key'), values: [rows[0]?.keys ?? '[]'] };
}
