import { readdirSync } from 'node:fs';
import { Failure } from '../common/failure.ts';
import { packagePath } from '../common/package-path.ts';
import { phrase } from '../messages/phrase.ts';
import { type Database, type Queryable, SqlError, type Transaction } from './database.ts';
import { sqlFile } from './sql-file.ts';

interface Step {
  name: string;
  /** As `sqlFile` takes it. */
  file: string;
  /** Of a migration. A step without one is one of Lizmap's objects, which we can do without. */
  version?: number;
}

const MIGRATIONS: Step[] = readdirSync(packagePath('sql/migrations'))
  .sort()
  .map((name) => ({ name, file: `migrations/${name.replace(/\.sql$/, '')}`, version: Number.parseInt(name, 10) }));

const MODULE = 'lizmap_import_module';
const LIZMAP_OBJECTS = [
  'public.query_to_geojson',
  `${MODULE}.import_csv_is_given_type`,
  `${MODULE}.import_csv_destination_tables`,
  `${MODULE}.import_csv_field_rules`,
];

async function existing(database: Queryable, names: string[]): Promise<Set<string>> {
  const { rows } = await database.query<{ name: string }>(sqlFile('catalog/existing-objects'), [names]);
  return new Set(rows.map((row) => row.name));
}

export async function tableExists(database: Queryable, schema: string, table: string): Promise<boolean> {
  return (await existing(database, [`${schema}.${table}`])).size > 0;
}

/** What `install` would do. Changes nothing, and refuses a schema from a later release. */
export async function pendingSteps(database: Queryable): Promise<Step[]> {
  const present = await existing(database, ['qgs_actions.migrations', ...LIZMAP_OBJECTS]);
  let version = 0;
  if (present.has('qgs_actions.migrations')) {
    const { rows } = await database.query<{ max: number }>('SELECT max(version) FROM qgs_actions.migrations');
    version = rows[0]?.max ?? 0;
  }
  if (version > MIGRATIONS.length) {
    throw new Failure('schema_too_new', phrase('database.schemaTooNew', { version, known: MIGRATIONS.length }));
  }
  const absent = LIZMAP_OBJECTS.filter((name) => !present.has(name));
  return [...MIGRATIONS.slice(version), ...absent.map((name) => ({ name, file: `lizmap/${name.split('.')[1]}` }))];
}

/** The role lacks a grant, or the server is read-only. */
function isNotAllowed(error: unknown): boolean {
  return error instanceof SqlError && ['42501', '25006'].includes(error.sqlState);
}

/** Changes definitions in a short transaction: one process at a time, and never queueing for long behind a lock. */
export async function changeSchema<T>(database: Database, work: (transaction: Transaction) => Promise<T>): Promise<T> {
  return askingForSetUp(
    database.transaction({}, async (transaction) => {
      await transaction.script("SELECT pg_advisory_xact_lock(hashtext('qgs_actions')); SET LOCAL lock_timeout = '5s'");
      return work(transaction);
    }),
  );
}

function askingForSetUp<T>(work: Promise<T>): Promise<T> {
  return work.catch((error: unknown) => {
    if (!isNotAllowed(error)) throw error;
    throw new Failure('setup_required', phrase('database.setUpRequired'), { cause: error });
  });
}

/** Applies the pending migrations and adds Lizmap's objects where they are absent. Gives the names of the steps. */
export async function install(
  { withoutRole: database }: Database,
  isLeftOut = (_name: string) => false,
): Promise<string[]> {
  if ((await askingForSetUp(pendingSteps(database))).length === 0) return [];
  return changeSchema(database, async (transaction) => {
    const done: string[] = [];
    for (const { name, file, version } of await pendingSteps(transaction)) {
      if (isLeftOut(name)) continue;
      try {
        await transaction.savepoint(() => transaction.script(sqlFile(file)));
      } catch (error) {
        if (version === undefined && isNotAllowed(error)) continue;
        throw error;
      }
      if (version) await transaction.query('INSERT INTO qgs_actions.migrations (version) VALUES ($1)', [version]);
      done.push(name);
    }
    return done;
  });
}
