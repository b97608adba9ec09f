import type { Queryable } from '../database/database.ts';
import { identifier, list } from '../database/sql.ts';
import { sqlFile } from '../database/sql-file.ts';
import { inputVariables } from '../imports/form/expressions.ts';
import { type ResolvedSettings, resolveSettings } from '../imports/settings/resolve.ts';
import { SettingsFailure } from '../imports/settings/settings-failure.ts';
import { needsMetadataColumn } from '../imports/write/metadata-column.ts';
import type { ExpressionContext } from '../layers/expression-scope.ts';
import type { LayerData } from '../layers/layer-data.ts';
import { phrase, sentences } from '../messages/phrase.ts';
import type { Action } from '../projects/action.ts';
import type { JsonPath } from '../projects/source-file.ts';
import { checkForm } from './check-form.ts';
import { checkLookups } from './check-lookups.ts';
import { checkRule } from './check-rules.ts';
import type { Diagnostics, Place } from './diagnostics.ts';

interface TableRights {
  role: string;
  isOwner: boolean;
  lacking: string[];
  /** Those that the role may not use. */
  sequences: string[];
}

async function checkGrants(
  database: Queryable,
  { table }: LayerData,
  { importType, metadata, missingPolicy }: ResolvedSettings,
  place: Place,
  diagnostics: Diagnostics,
): Promise<void> {
  const { rows } = await database.query<TableRights>(sqlFile('authoring/table-rights'), [table.oid ?? 0]);
  const { role, lacking, sequences, isOwner } = rows[0] as TableRights;
  if (lacking.length > 0) {
    const sql = `GRANT ${list(lacking)} ON ${table.sql} TO ${role};`;
    const needed = missingPolicy?.kind === 'delete' ? [...importType.grants, 'DELETE'] : importType.grants;
    if (lacking.some((right) => needed.includes(right))) {
      diagnostics.add('error', 'missing_grant', place, phrase('authoring.importGrant', { sql }));
    } else {
      diagnostics.add('warning', 'missing_grant', place, phrase('authoring.undoGrant', { sql }));
    }
  }
  if (importType.addsRows) {
    for (const sequence of sequences) {
      const sql = `GRANT USAGE ON SEQUENCE ${sequence} TO ${role};`;
      diagnostics.add('error', 'missing_grant', place, phrase('authoring.importGrant', { sql }));
    }
  }
  if (await needsMetadataColumn(database, table, { metadata })) {
    const fix = isOwner ? phrase('authoring.firstImportAdds') : phrase('authoring.migrateAsOwner');
    const message = sentences(phrase('authoring.metadataPending', { table: table.sql }), fix);
    diagnostics.add(isOwner ? 'warning' : 'error', 'setup_pending', place, message);
  }
}

async function checkIndex(
  database: Queryable,
  { table }: LayerData,
  { matchColumns }: ResolvedSettings,
  place: Place,
  diagnostics: Diagnostics,
): Promise<void> {
  const names = matchColumns.map(({ name }) => name);
  const { rowCount } = await database.query(sqlFile('authoring/leading-indexes'), [table.oid ?? 0, names]);
  if (rowCount > 0 || !table.isTable) return;
  const shape = names.find((name) => name === table.geometry?.column.name);
  const index = shape ? `USING gist (${identifier(shape)})` : `(${list(names.map((name) => identifier(name)))})`;
  const sql = `CREATE INDEX ON ${table.sql} ${index};`;
  diagnostics.add('warning', 'unindexed_duplicates', place, phrase('authoring.noIndex', { sql }));
}

function checkRequiredColumns(
  { table }: LayerData,
  { fields, geometry, parent, importType, expressions }: ResolvedSettings,
  place: Place,
  diagnostics: Diagnostics,
): void {
  // A trigger may fill any column.
  if (table.hasTriggers || !importType.addsRows) return;
  const written = [...fields, geometry?.column, parent];
  for (const column of table.columns) {
    const isFilled = expressions.defaults.has(column.name) || expressions.computed.has(column.name);
    if (!column.notNull || column.hasDefault || isFilled || written.includes(column)) continue;
    diagnostics.add('error', 'required_column', place, phrase('authoring.requiredColumn', { name: column.name }));
  }
}

/** An import's or a validation's settings, against the table that they are about. */
export async function checkTarget(
  context: ExpressionContext,
  action: Action,
  target: LayerData,
  diagnostics: Diagnostics,
): Promise<void> {
  const at = (...path: JsonPath): Place => (action.importPath ? [...action.importPath, ...path] : target.layer);
  let settings: ResolvedSettings;
  try {
    // A validation without settings can still check the stored rows.
    const ofStoredRows = action.type === 'validate' && !action.import?.target_fields;
    const variables = inputVariables(action, action.options);
    settings = await resolveSettings({ ...context, variables }, action, target, ofStoredRows);
  } catch (error) {
    if (!(error instanceof SettingsFailure)) throw error;
    diagnostics.add('error', 'invalid_import', at(...error.path), error.reason);
    return;
  }
  checkForm(action, target, settings, at(), diagnostics);
  await checkLookups(target, settings, at, diagnostics);
  await target.database.transaction({ readOnly: true, resetSession: true }, async (transaction) => {
    for (const rule of settings.rules) {
      const index = action.import?.rules?.indexOf(rule) ?? -1;
      const isOwn = index >= 0;
      await checkRule(transaction, target, settings, rule, isOwn ? at('rules', index, 'condition') : at(), diagnostics);
    }
    if (action.type !== 'import') return;
    checkRequiredColumns(target, settings, at('target_fields'), diagnostics);
    await checkGrants(transaction, target, settings, at(), diagnostics);
    await checkIndex(transaction, target, settings, at('duplicate_check_fields'), diagnostics);
  });
}
