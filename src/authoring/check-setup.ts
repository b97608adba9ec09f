import { functionOf } from '../actions/editor-function.ts';
import { type FunctionPlace, usualFunctionHomes } from '../actions/function-place.ts';
import { suggestionFor } from '../common/citing.ts';
import type { Database } from '../database/database.ts';
import { pendingSteps } from '../database/install.ts';
import { identifier } from '../database/sql.ts';
import { sqlFile } from '../database/sql-file.ts';
import { phrase, sentences } from '../messages/phrase.ts';
import type { Action } from '../projects/action.ts';
import type { Diagnostics, Place } from './diagnostics.ts';

interface FunctionRow {
  name: string;
  mayRun: boolean;
  role: string;
}

interface DatabaseRights {
  mayCreate: boolean;
  mayUseTemp: boolean;
  mayWrite: boolean;
}

/** The editor's function exists, and we may call it. */
export async function checkFunction(
  database: Database,
  action: Action,
  diagnostics: Diagnostics,
  { schema, name } = functionOf(action),
): Promise<void> {
  const { rows } = await database.query<FunctionRow>(sqlFile('authoring/functions'), [schema]);
  const found = rows.find((row) => row.name === name);
  const place = [...(action.path ?? []), action.function ? 'function' : 'name'];
  if (!found) {
    const otherNames = rows.map((row) => row.name);
    const missing = phrase('authoring.missingFunction', { name: `${schema}.${name}`, database: database.label });
    const fix = suggestionFor(name, otherNames) ?? phrase('authoring.createFunction');
    diagnostics.add('error', 'missing_function', place, sentences(missing, fix));
  } else if (!found.mayRun) {
    const grants = [
      `GRANT USAGE ON SCHEMA ${identifier(schema)} TO ${found.role};`,
      `GRANT EXECUTE ON FUNCTION ${identifier(schema, name)}(json) TO ${found.role};`,
    ];
    diagnostics.add('error', 'missing_grant', place, phrase('authoring.functionGrant', { sql: grants.join(' ') }));
  }
}

/** The same for a `sql` action, whose usual function may lie in several schemas. */
export async function checkCall(where: FunctionPlace, action: Action, diagnostics: Diagnostics): Promise<void> {
  if (action.function) return checkFunction(where.database, action, diagnostics);
  const { name } = functionOf(action);
  const [schema = 'public', other] = await usualFunctionHomes(where);
  if (other) {
    const message = phrase('lizmap.twoFunctions', { called: `${schema}.${name}`, other: `${other}.${name}` });
    diagnostics.add('warning', 'two_functions', [...(action.path ?? []), 'name'], message);
  }
  await checkFunction(where.database, action, diagnostics, { schema, name });
}

async function rightsIn(database: Database): Promise<DatabaseRights> {
  const { rows } = await database.query<DatabaseRights>(sqlFile('authoring/database-rights'));
  return rows[0] as DatabaseRights;
}

/** Our own tables are there, or can be made, and we may write to them. */
export async function checkInstallation(database: Database, place: Place, diagnostics: Diagnostics): Promise<void> {
  // A layer's `session_role` makes temporary tables, but our own tables are the login's affair.
  const { mayUseTemp } = await rightsIn(database);
  const { mayCreate, mayWrite } = await rightsIn(database.withoutRole);
  const where = { database: database.label };
  if (!mayWrite) {
    diagnostics.add('error', 'missing_grant', place, phrase('authoring.schemaGrant', where));
  } else if (!mayUseTemp) {
    diagnostics.add('error', 'missing_grant', place, phrase('authoring.temporaryGrant', where));
  } else if ((await pendingSteps(database.withoutRole)).some(({ version }) => version)) {
    const fix = mayCreate ? phrase('authoring.firstUseInstalls') : phrase('authoring.migrateAsOwner');
    const message = sentences(phrase('authoring.tablesPending', where), fix);
    diagnostics.add(mayCreate ? 'warning' : 'error', 'setup_pending', place, message);
  }
}
