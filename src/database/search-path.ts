import { identifier, list, literal } from './sql.ts';

/** Until the transaction ends, names are looked for in these schemas first, and then where they were before. */
export function searchFirstSql(schemas: readonly string[]): string {
  const first = literal(list(schemas.map((schema) => identifier(schema))));
  return `SELECT set_config('search_path', concat_ws(', ', ${first}, nullif(current_setting('search_path'), '')), true)`;
}
