import type { Queryable } from '../database/database.ts';
import { identifier } from '../database/sql.ts';
import { type ResolvedSettings, resolveSettings, SettingsFailure } from '../imports/settings.ts';
import { lacksMetadataColumn } from '../imports/table-setup.ts';
import type { LayerData } from '../layers/layer-data.ts';
import type { Action } from '../projects/action.ts';
import type { Project } from '../projects/project.ts';
import type { JsonPath } from '../projects/source-file.ts';
import { checkRule } from './check-rules.ts';
import type { Findings, Place } from './findings.ts';

type PlaceOf = (...path: JsonPath) => Place;

async function checkGrants(
  database: Queryable,
  { table }: LayerData,
  { import_type }: ResolvedSettings,
  place: Place,
  findings: Findings,
): Promise<void> {
  const { rows } = await database.query<{ role: string; lacking: string[]; sequences: string[]; isOwner: boolean }>(
    `SELECT quote_ident(current_user) AS role, pg_has_role(relowner, 'USAGE') AS "isOwner",
       ARRAY(SELECT right_ FROM unnest('{INSERT, UPDATE, DELETE}'::text[]) right_ WHERE NOT has_table_privilege(c.oid, right_)) AS lacking,
       ARRAY(SELECT s.oid::regclass::text FROM pg_depend d JOIN pg_class s ON s.oid = d.objid
             WHERE d.refobjid = c.oid AND d.deptype = 'a' AND CASE s.relkind WHEN 'S' THEN NOT has_sequence_privilege(s.oid, 'USAGE, UPDATE') END) AS sequences
     FROM pg_class c WHERE c.oid = $1`,
    [table.oid ?? 0],
  );
  const { role, lacking, sequences, isOwner } = rows[0] as (typeof rows)[number];
  const needed = { insert: ['INSERT'], update: ['UPDATE'], upsert: ['INSERT', 'UPDATE'] }[import_type];
  const refuse = (isNeeded: boolean, grant: string): void =>
    findings.add(
      isNeeded ? 'error' : 'warning',
      'missing_grant',
      place,
      `${isNeeded ? 'Importing' : 'Undoing'} needs a grant. Run: GRANT ${grant} TO ${role};`,
    );
  if (lacking.length > 0)
    refuse(
      lacking.some((right) => needed.includes(right)),
      `${lacking.join(', ')} ON ${table.sql}`,
    );
  for (const sequence of import_type === 'update' ? [] : sequences) refuse(true, `USAGE ON SEQUENCE ${sequence}`);
  if (!lacksMetadataColumn(table)) return;
  const fix = isOwner
    ? 'The first import adds it, as does "qgs-actions migrate".'
    : 'Run "qgs-actions migrate" as its owner.';
  findings.add(
    isOwner ? 'warning' : 'error',
    'setup_pending',
    place,
    `${table.sql} has no column import_metadata yet. ${fix}`,
  );
}

async function checkIndex(
  database: Queryable,
  { table }: LayerData,
  { matchColumns }: ResolvedSettings,
  place: Place,
  findings: Findings,
): Promise<void> {
  const names = matchColumns.map(({ name }) => name);
  const { rowCount } = await database.query(
    `SELECT FROM pg_index JOIN pg_attribute ON attrelid = indrelid AND attnum = indkey[0]
     WHERE indrelid = $1 AND indisvalid AND indpred IS NULL AND attname::text = ANY ($2)`,
    [table.oid ?? 0, names],
  );
  if (rowCount > 0 || !table.isTable) return;
  const shape = table.geometry && names.includes(table.geometry.column.name) && table.geometry.column.name;
  const index = shape ? `USING gist (${identifier(shape)})` : `(${names.map((name) => identifier(name)).join(', ')})`;
  findings.add(
    'warning',
    'unindexed_duplicates',
    place,
    `No index finds duplicates, so each import reads the whole table. Run: CREATE INDEX ON ${table.sql} ${index};`,
  );
}

function checkRequiredColumns(
  { table }: LayerData,
  { fields, geometry, parent, import_type }: ResolvedSettings,
  place: Place,
  findings: Findings,
): void {
  const written = [...fields, geometry?.column, parent];
  for (const column of table.hasTriggers || import_type === 'update' ? [] : table.columns) {
    if (!column.notNull || column.hasDefault || written.includes(column)) continue;
    findings.add(
      'error',
      'required_column',
      place,
      `The table needs a value in "${column.name}". Add it to "target_fields", or give it a default.`,
    );
  }
}

/** An import's or a validation's settings, against the table that they are about. */
export async function checkTarget(
  project: Project,
  action: Action,
  target: LayerData,
  findings: Findings,
): Promise<void> {
  const at: PlaceOf = (...path) => (action.importPath ? [...action.importPath, ...path] : target.layer);
  let settings: ResolvedSettings;
  try {
    // A validation without settings can still check the stored rows.
    settings = await resolveSettings(
      project,
      action,
      target,
      action.type === 'validate' && !action.import?.target_fields,
    );
  } catch (error) {
    if (!(error instanceof SettingsFailure)) throw error;
    findings.add('error', 'invalid_import', at(...error.path), error.fault);
    return;
  }
  await target.database.transaction({ readOnly: true, resetSession: true }, async (transaction) => {
    for (const [index, rule] of settings.rules.entries()) {
      const isOwn = index < (action.import?.rules?.length ?? 0);
      await checkRule(transaction, target, settings, rule, isOwn ? at('rules', index, 'condition') : at(), findings);
    }
    if (action.type !== 'import') return;
    checkRequiredColumns(target, settings, at('target_fields'), findings);
    await checkGrants(transaction, target, settings, at(), findings);
    await checkIndex(transaction, target, settings, at('duplicate_check_fields'), findings);
  });
}
