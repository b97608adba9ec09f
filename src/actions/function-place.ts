// Where an editor's function is, and where it finds the names that it does not qualify.
import { Cache } from '../common/cache.ts';
import type { Database } from '../database/database.ts';
import { sqlFile } from '../database/sql-file.ts';
import { postgresSource } from '../layers/layer-data.ts';
import type { Action } from '../projects/action.ts';
import type { Layer } from '../projects/project.ts';
import type { Engine } from './engine.ts';

export const USUAL_FUNCTION = 'lizmap_get_data';

export interface FunctionPlace {
  database: Database;
  /** They come before the session's own search path. Empty where that is enough. */
  schemas: string[];
}

const LOOKUP_LIFE_MS = 5000;
const recentLookups = new Cache<Database, string[]>(LOOKUP_LIFE_MS);

function withPublic(schemas: string[]): string[] {
  const isUsual = schemas.every((schema) => schema === '' || schema === 'public');
  return isUsual ? [] : [...new Set([...schemas, 'public'])];
}

/** As in Lizmap: the layer's database and schema, or without a layer those of its default profile. */
export function functionPlace({ databases, lizmap }: Engine, layer: Layer | undefined): FunctionPlace {
  if (layer) {
    const { connection, schema } = postgresSource(layer);
    return { database: databases.forConnection(connection), schemas: withPublic([schema]) };
  }
  const profile = lizmap?.configuration.defaultProfile();
  if (!profile) return { database: databases.default, schemas: [] };
  return { database: databases.forConnection(profile.connection), schemas: withPublic(profile.searchPath) };
}

async function readHomes(database: Database): Promise<string[]> {
  const { rows } = await database.query<{ schema: string }>(sqlFile('actions/function-schemas'), [USUAL_FUNCTION]);
  return rows.map(({ schema }) => schema);
}

/** The schemas of the place that have the usual function. The first is the one to call: `public`, if it has one. */
export async function usualFunctionHomes({ database, schemas }: FunctionPlace): Promise<string[]> {
  const among = (homes: string[]): string[] =>
    [...new Set(['public', ...schemas])].filter((one) => homes.includes(one));
  const found = among(await recentLookups.get(database, () => readHomes(database)));
  // A function that is missing may be made at any moment.
  if (found.length === 0) recentLookups.forget(database);
  return found;
}

/** The action, with the function that it calls in this place. */
export async function withFunction(action: Action, place: FunctionPlace): Promise<Action> {
  if (action.function || place.schemas.length === 0) return action;
  const [schema = 'public'] = await usualFunctionHomes(place);
  return { ...action, function: { schema, name: USUAL_FUNCTION } };
}
