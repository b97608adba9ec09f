import { identifier, list, literal } from './sql.ts';

const FORMER_PATH = "'qgs_actions.former_search_path'";

/** A script. Until the transaction ends, names are looked for in these schemas first, and then where they were before. */
export function searchFirstSql(schemas: readonly string[]): string {
  const first = literal(list(schemas.map((schema) => identifier(schema))));
  return `
    SELECT set_config(${FORMER_PATH}, current_setting('search_path'), true);
    SELECT set_config('search_path', concat_ws(', ', ${first}, nullif(current_setting('search_path'), '')), true)`;
}

/** Ends `searchFirstSql`, for the session too: a function that puts back the path that it found would make ours last. */
export const RESTORE_SEARCH_PATH_SQL = `SELECT set_config('search_path', current_setting(${FORMER_PATH}), false)`;
