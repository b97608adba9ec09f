import { functionOf } from '../actions/editor-function.ts';
import type { Engine } from '../actions/engine.ts';
import { allActions } from '../actions/resolve.ts';
import { asFailure } from '../common/failure.ts';
import { didYouMean } from '../common/nearest.ts';
import type { Database } from '../database/database.ts';
import { pendingSteps } from '../database/install.ts';
import { databaseFailure } from '../database/sessions.ts';
import { identifier } from '../database/sql.ts';
import { findLayer, type LayerData, rowsOf } from '../layers/layer-data.ts';
import type { Action } from '../projects/action.ts';
import type { Layer, Project } from '../projects/project.ts';
import { checkTarget } from './check-target.ts';
import type { Findings, Place } from './findings.ts';

async function checkFunction(database: Database, action: Action, findings: Findings): Promise<void> {
  const { schema, name } = functionOf(action);
  const { rows } = await database.query<{ name: string; mayRun: boolean; role: string }>(
    `SELECT proname::text AS name, quote_ident(current_user) AS role,
       has_function_privilege(p.oid, 'EXECUTE') AND has_schema_privilege(n.oid, 'USAGE') AS "mayRun"
     FROM pg_proc p JOIN pg_namespace n ON n.oid = pronamespace
     WHERE nspname::text = $1 AND pronargs - pronargdefaults <= 1 AND proargtypes[0] = 'json'::regtype`,
    [schema],
  );
  const found = rows.find((row) => row.name === name);
  const place = [...(action.path ?? []), action.function ? 'function' : 'name'];
  if (!found) {
    const hint =
      didYouMean(
        name,
        rows.map((row) => row.name),
      ) || ' Create it.';
    findings.add(
      'error',
      'missing_function',
      place,
      `The function ${schema}.${name}(json) does not exist in ${database.label}.${hint}`,
    );
  } else if (!found.mayRun) {
    const grants = `GRANT USAGE ON SCHEMA ${identifier(schema)} TO ${found.role}; GRANT EXECUTE ON FUNCTION ${identifier(schema, name)}(json) TO ${found.role};`;
    findings.add('error', 'missing_grant', place, `The function may not be called. Run: ${grants}`);
  }
}

async function checkInstallation(database: Database, place: Place, findings: Findings): Promise<void> {
  const { rows } = await database.query<{ mayCreate: boolean; mayUseTemp: boolean; mayWrite: boolean }>(
    `SELECT has_database_privilege(current_database(), 'CREATE') AS "mayCreate",
       has_database_privilege(current_database(), 'TEMP') AS "mayUseTemp",
       NOT EXISTS (SELECT FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace WHERE nspname = 'qgs_actions' AND relkind = 'r'
                   AND NOT (has_schema_privilege(n.oid, 'USAGE') AND has_table_privilege(c.oid, 'INSERT'))) AS "mayWrite"`,
  );
  const { mayCreate, mayUseTemp, mayWrite } = rows[0] as (typeof rows)[number];
  if (!mayUseTemp || !mayWrite) {
    const lacking = mayWrite ? 'TEMPORARY on the database' : 'rights on the schema qgs_actions';
    return findings.add(
      'error',
      'missing_grant',
      place,
      `The role lacks ${lacking} in ${database.label}. docs/production.md lists the grants.`,
    );
  }
  if (!(await pendingSteps(database)).some(({ version }) => version)) return;
  const fix = mayCreate
    ? 'First use installs them, as does "qgs-actions migrate".'
    : 'Run "qgs-actions migrate" as its owner.';
  findings.add(
    mayCreate ? 'warning' : 'error',
    'setup_pending',
    place,
    `The tables of qgs-actions are not yet in ${database.label}. ${fix}`,
  );
}

/** Changes nothing. */
export async function checkAgainstDatabase(engine: Engine, project: Project, findings: Findings): Promise<void> {
  async function attempt<T>(place: Place, work: () => Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      const { code, detail, cause } = asFailure(databaseFailure(error)).toBody({ withCause: true });
      const isSqlError = code === 'database_error' && cause;
      const message = isSqlError
        ? `The database answers: ${cause}. Correct the layer, or give the role that grant.`
        : `${detail}${cause ? ` (${cause})` : ''}`;
      findings.add('error', code === 'invalid_project' ? 'missing_table' : code, place, message);
      return undefined;
    }
  }

  const opened = new Map<Layer, LayerData | undefined>();
  for (const layer of project.layers.values()) {
    if (layer.source.kind !== 'postgres') continue;
    const data = await attempt(layer, () => engine.layers.open(layer, { fresh: true }));
    opened.set(layer, data);
    const limit = layer.protection.loginFilter && { ...layer.protection.loginFilter, values: ['all'] };
    if (data) await attempt(layer, () => data.database.query(`SELECT FROM ${rowsOf(data, limit)} f LIMIT 0`));
  }

  const written = new Set<Database>();
  for (const action of await allActions(engine, project)) {
    const dataOf = (id: string): LayerData[] => {
      const layer = findLayer(project, id);
      if (!opened.has(layer))
        findings.add(
          'error',
          'not_postgres',
          [...(action.path ?? []), 'layers'],
          `The layer "${layer.name}" is not a PostgreSQL layer, which actions need.`,
        );
      return [opened.get(layer) ?? []].flat();
    };
    const clicked = action.layers.flatMap(dataOf);
    const targets = action.type === 'sql' ? [] : action.import?.layer ? dataOf(action.import.layer) : clicked;
    const place = action.path ?? (clicked[0]?.layer as Layer);
    for (const { layer } of action.scope === 'feature'
      ? clicked.filter(({ table }) => table.featureKeys.length === 0)
      : []) {
      findings.add(
        'error',
        'no_key',
        place,
        `The layer "${layer.name}" has no key, which a feature action needs. Give its table a primary key.`,
      );
    }
    const callers = action.type === 'sql' ? clicked : action.function && action.type === 'import' ? targets : [];
    const databases =
      action.type === 'sql' && action.scope === 'project'
        ? [engine.databases.default]
        : callers.map(({ database }) => database);
    for (const database of new Set(databases)) await attempt(place, () => checkFunction(database, action, findings));
    for (const target of targets) {
      await attempt(place, () => checkTarget(project, action, target, findings));
      if (action.type !== 'import' || written.has(target.database)) continue;
      written.add(target.database);
      await attempt(place, () => checkInstallation(target.database, place, findings));
    }
  }
}
